/* Words, fields and numbers within a line, whatever the locale. */
#ifndef PM_BASE_SCAN_H
#define PM_BASE_SCAN_H

#include <stdbool.h>
#include <stddef.h>

static inline bool pm_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char pm_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool pm_is_letter(char c)
{
    return pm_lower(c) >= 'a' && pm_lower(c) <= 'z';
}

const char *pm_skip_blanks(const char *text);

static inline bool pm_is_blank(const char *line)
{
    return *pm_skip_blanks(line) == '\0';
}

/* These skip blanks, and move `text` past what they take. On false they leave it alone. */

/* `phrase` is in lower case and matches either; a blank in it matches any run of blanks, or none.
 */
bool pm_take(const char **text, const char *phrase);
/* Up to nine digits, with a sign. */
bool pm_take_integer(const char **text, int *value);
/* As C or Fortran write it: 1., .5, 1D-3, 0.1-100, NaN, Inf. The next may touch it by its sign. */
bool pm_take_number(const char **text, double *value);

/* Takes up to `most` numbers, with blanks, commas or semicolons between, and says how many. */
int pm_take_numbers(const char **text, double *values, int most);

/* What follows the first match of a phrase in the text, or NULL. */
const char *pm_find(const char *text, const char *phrase);

typedef struct {
    const char *start;
    size_t length;
} pm_field;

/* Splits at `separator`, where ' ' stands for any run of blanks. Fields lose their quotes and outer
 * blanks, and empty ones at the end are dropped. Returns most + 1 if there are more than `most`. */
int pm_split_fields(const char *line, char separator, pm_field *fields, int most);

bool pm_field_is(pm_field field, const char *lower_case);

/* The whole field is one number, with a decimal point or a decimal comma. */
bool pm_field_number(pm_field field, double *value);

#endif
