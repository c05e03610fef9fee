#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* uselocale changes this thread alone. glibc and musl make the "C" locale without allocating. */
typedef struct {
    locale_t plain, host;
} locale_switch;

static locale_switch use_c_locale(void)
{
    locale_switch saved = {.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0)};
    if (saved.plain)
        saved.host = uselocale(saved.plain);
    return saved;
}

static void restore_locale(locale_switch saved)
{
    if (saved.plain) {
        uselocale(saved.host);
        freelocale(saved.plain);
    }
}

size_t pm_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    const locale_switch saved = use_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    restore_locale(saved);
    if (length < 0) {
        buffer[0] = '\0';
        return 0;
    }
    return (size_t)length < size ? (size_t)length : size - 1;
}

size_t pm_format(char *buffer, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t length = pm_vformat(buffer, size, format, arguments);
    va_end(arguments);
    return length;
}

double pm_strtod(const char *text, char **end)
{
    const locale_switch saved = use_c_locale();
    const double value = strtod(text, end);
    restore_locale(saved);
    return value;
}

const char *pm_error_text(int error, char *buffer, size_t size)
{
    const locale_switch saved = use_c_locale();
    if (saved.plain)
        pm_format(buffer, size, "%s", strerror_l(error, saved.plain));
    else
        pm_format(buffer, size, "error %d", error);
    restore_locale(saved);
    return buffer;
}
