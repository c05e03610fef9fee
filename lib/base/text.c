#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

pm_locale pm_use_c_locale(void)
{
    pm_locale saved = {.plain = newlocale(LC_ALL_MASK, "C", (locale_t)0),
                       .fpenv = pm_fpenv_enter()};
    saved.x87 = pm_x87_enter();
    if (saved.plain)
        saved.host = uselocale(saved.plain);
    return saved;
}

void pm_restore_locale(pm_locale saved)
{
    pm_x87_leave(&saved.x87);
    pm_fpenv_leave(saved.fpenv);
    if (saved.plain) {
        uselocale(saved.host);
        freelocale(saved.plain);
    }
}

size_t pm_vformat(char *buffer, size_t size, const char *format, va_list arguments)
{
    const pm_locale saved = pm_use_c_locale();
    const int length = vsnprintf(buffer, size, format, arguments);
    pm_restore_locale(saved);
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
    const pm_locale saved = pm_use_c_locale();
    const double value = strtod(text, end);
    pm_restore_locale(saved);
    return value;
}

#ifdef LACKS_STRERROR_L
#define strerror_l(error, locale) strerror(error)
#endif

const char *pm_error_text(int error, char *buffer, size_t size)
{
    const pm_locale saved = pm_use_c_locale();
    if (saved.plain)
        pm_format(buffer, size, "%s", strerror_l(error, saved.plain));
    else
        pm_format(buffer, size, "error %d", error);
    pm_restore_locale(saved);
    return buffer;
}
