/* Numbers to and from text, with a decimal point whatever the host's locale. */
#ifndef PM_BASE_TEXT_H
#define PM_BASE_TEXT_H

#include "base/fpenv.h"

#include <locale.h>
#include <stdarg.h>
#include <stddef.h>

#define PM_PRINTF(string, first) __attribute__((format(printf, string, first)))

/* These change this thread alone. glibc and musl make the "C" locale without allocating. */
typedef struct {
    locale_t plain, host;
    pm_fpenv fpenv;
    pm_x87 x87;
} pm_locale;

pm_locale pm_use_c_locale(void);
void pm_restore_locale(pm_locale saved);

/* As snprintf, but they return the length that was stored. `size` is at least 1. */
size_t pm_format(char *buffer, size_t size, const char *format, ...) PM_PRINTF(3, 4);
size_t pm_vformat(char *buffer, size_t size, const char *format, va_list arguments) PM_PRINTF(3, 0);

double pm_strtod(const char *text, char **end);

/* The system's words for an errno, in English, stored in `buffer`. */
const char *pm_error_text(int error, char *buffer, size_t size);

#endif
