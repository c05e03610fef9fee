#include "base/scan.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum { LONGEST_NUMBER = 400 };

static bool is_space(char c)
{
    return c == ' ' || c == '\t' || c == '\n';
}

const char *pm_skip_blanks(const char *text)
{
    while (is_space(*text))
        text++;
    return text;
}

bool pm_take(const char **text, const char *phrase)
{
    const char *at = pm_skip_blanks(*text);
    for (; *phrase; phrase++) {
        if (*phrase == ' ')
            at = pm_skip_blanks(at);
        else if (pm_lower(*at++) != *phrase)
            return false;
    }
    *text = at;
    return true;
}

const char *pm_find(const char *text, const char *phrase)
{
    for (; *text; text++)
        if (pm_lower(*text) == *phrase && pm_take(&text, phrase))
            return text;
    return NULL;
}

static const char *skip_digits(const char *text)
{
    while (pm_is_digit(*text))
        text++;
    return text;
}

static bool is_sign(char c)
{
    return c == '+' || c == '-';
}

bool pm_take_integer(const char **text, int *value)
{
    const char *start = pm_skip_blanks(*text);
    const char *digit = start + is_sign(*start);
    const char *end = skip_digits(digit);
    if (end == digit || end - digit > 9 || *end == '.')
        return false;
    for (*value = 0; digit < end; digit++)
        *value = 10 * *value + (*start == '-' ? '0' - *digit : *digit - '0');
    *text = end;
    return true;
}

static const char *skip_exponent(const char *text, bool after_point)
{
    if (*text && strchr("eEdDqQ", *text) && pm_is_digit(text[1 + is_sign(text[1])]))
        return skip_digits(text + 1 + is_sign(text[1]));
    /* Fortran drops the letter before an exponent of three digits. */
    if (after_point && is_sign(*text) && skip_digits(text + 1) == text + 4 && text[4] != '.')
        return text + 4;
    return text;
}

/* Most numbers in a map's file are exponents, which need no rounding and so no strtod. */
static bool is_small_whole(const char *digit, const char *end, double *value)
{
    int whole = 0;
    for (int count = 0; count < 9 && digit < end && pm_is_digit(*digit); count++)
        whole = 10 * whole + (*digit++ - '0');
    if (digit < end && *digit == '.')
        for (digit++; digit < end && *digit == '0';)
            digit++;
    *value = whole;
    return digit == end;
}

bool pm_take_number(const char **text, double *value)
{
    const char *start = pm_skip_blanks(*text);
    const char *digits = start + is_sign(*start);
    const char *end = digits;
    if (pm_is_letter(*digits)) {
        const bool nan = pm_take(&end, "nan");
        if (!(nan || pm_take(&end, "infinity") || pm_take(&end, "inf")) || pm_is_letter(*end))
            return false;
        *value = nan ? NAN : *start == '-' ? -INFINITY : INFINITY;
        *text = end;
        return true;
    }
    end = skip_digits(digits);
    const bool point = *end == '.';
    const char *mantissa_end = point ? skip_digits(end + 1) : end;
    end = skip_exponent(mantissa_end, point);
    if (mantissa_end - digits == point || end - start > LONGEST_NUMBER || *end == '.' ||
        pm_is_letter(*end))
        return false;
    *text = end;
    if (is_small_whole(digits, end, value)) {
        *value = *start == '-' ? -*value : *value;
        return true;
    }
    char copy[LONGEST_NUMBER + 2];
    const size_t length = (size_t)(mantissa_end - start);
    const char *exponent = mantissa_end + (end > mantissa_end && !is_sign(*mantissa_end));
    memcpy(copy, start, length);
    copy[length] = 'e';
    memcpy(copy + length + 1, exponent, (size_t)(end - exponent));
    copy[length + 1 + (size_t)(end - exponent)] = '\0';
    *value = pm_strtod(copy, NULL);
    return true;
}

int pm_take_numbers(const char **text, double *values, int most)
{
    int count = 0;
    for (; count < most && pm_take_number(text, &values[count]); count++) {
        const char *next = pm_skip_blanks(*text);
        if (*next == ',' || *next == ';')
            *text = next + 1;
    }
    return count;
}

static const char *closing_quote(const char *field)
{
    if (*field == '"')
        return strchr(field + 1, '"');
    /* TFS has single quotes too. One that does not end a word is only an apostrophe. */
    const char *closing = *field == '\'' ? strchr(field + 1, '\'') : NULL;
    return closing && (!closing[1] || is_space(closing[1])) ? closing : NULL;
}

int pm_split_fields(const char *line, char separator, pm_field *fields, int most)
{
    int count = 0;
    int filled = 0;
    for (const char *at = pm_skip_blanks(line); *at; at = pm_skip_blanks(at + (*at != '\0'))) {
        const char *closing = closing_quote(at);
        const char *start = closing ? pm_skip_blanks(at + 1) : at;
        for (at = closing ? closing : at;
             *at && (separator == ' ' ? !is_space(*at) : *at != separator);)
            at++;
        const char *end = closing ? closing : at;
        while (end > start && is_space(end[-1]))
            end--;
        if (count == most && end > start)
            return most + 1;
        if (count < most)
            fields[count++] = (pm_field){start, (size_t)(end - start)};
        filled = end > start ? count : filled;
    }
    return filled;
}

bool pm_field_is(pm_field field, const char *lower_case)
{
    for (size_t i = 0; i < field.length; i++)
        if (pm_lower(field.start[i]) != lower_case[i])
            return false;
    return lower_case[field.length] == '\0';
}

bool pm_field_number(pm_field field, double *value)
{
    char copy[LONGEST_NUMBER + 1];
    if (field.length > LONGEST_NUMBER)
        return false;
    memcpy(copy, field.start, field.length);
    copy[field.length] = '\0';
    char *comma = strchr(copy, ',');
    if (comma && pm_is_digit(comma[1]))
        *comma = '.';
    const char *rest = copy;
    return pm_take_number(&rest, value) && *rest == '\0';
}
