/* What Debian's static libraries ask of glibc and of gfortran's run time, and musl lacks. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int checked_vsnprintf(char *text, size_t size, int flag, size_t room, const char *format,
                      va_list values) __asm__("__vsnprintf_chk");
int checked_snprintf(char *text, size_t size, int flag, size_t room, const char *format,
                     ...) __asm__("__snprintf_chk");
int checked_vfprintf(FILE *file, int flag, const char *format,
                     va_list values) __asm__("__vfprintf_chk");
int checked_fprintf(FILE *file, int flag, const char *format, ...) __asm__("__fprintf_chk");
void concatenate(size_t size, char *to, size_t first_size, const char *first, size_t second_size,
                 const char *second) __asm__("_gfortran_concat_string");
void xerbla_(void);
int checked_printf(int flag, const char *format, ...) __asm__("__printf_chk");
char *checked_strncpy(char *to, const char *from, size_t size,
                      size_t room) __asm__("__strncpy_chk");
void checked_longjmp(jmp_buf place, int value) __asm__("__longjmp_chk");
void register_cancel(void) __asm__("__pthread_register_cancel");
void unregister_cancel(void) __asm__("__pthread_unregister_cancel");
void unwind_next(void) __asm__("__pthread_unwind_next");

int checked_vsnprintf(char *text, size_t size, int flag, size_t room, const char *format,
                      va_list values)
{
    (void)flag, (void)room;
    return vsnprintf(text, size, format, values);
}

int checked_snprintf(char *text, size_t size, int flag, size_t room, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const int length = checked_vsnprintf(text, size, flag, room, format, values);
    va_end(values);
    return length;
}

int checked_vfprintf(FILE *file, int flag, const char *format, va_list values)
{
    (void)flag;
    return vfprintf(file, format, values);
}

int checked_fprintf(FILE *file, int flag, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const int length = checked_vfprintf(file, flag, format, values);
    va_end(values);
    return length;
}

int checked_printf(int flag, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const int length = checked_vfprintf(stdout, flag, format, values);
    va_end(values);
    return length;
}

char *checked_strncpy(char *to, const char *from, size_t size, size_t room)
{
    return strncpy(to, from, size < room ? size : room);
}

void checked_longjmp(jmp_buf place, int value)
{
    longjmp(place, value);
}

void concatenate(size_t size, char *to, size_t first_size, const char *first, size_t second_size,
                 const char *second)
{
    for (size_t i = 0; i < size; i++)
        to[i] = (char)(i < first_size                 ? first[i]
                       : i - first_size < second_size ? second[i - first_size]
                                                      : ' ');
}

/* LAPACK's own would print through gfortran's run time. */
void xerbla_(void)
{
    abort();
}

/* No test cancels a thread. */
void register_cancel(void)
{
}

void unregister_cancel(void)
{
}

void unwind_next(void)
{
    abort();
}
