/* The taylor elements of a Bmad lattice. Each starts as the identity, and terms replace its own. */
#include "formats/bmad_attributes.h"
#include "formats/format.h"

#include <string.h>

static const char *const coordinates[PM_RING_DIMENSION] = {"x", "px", "y", "py", "z", "pz"};

static bool is_name_character(char c)
{
    return pm_is_letter(c) || pm_is_digit(c) || c == '_' || c == '.';
}

static const char *skip_name(const char *text)
{
    while (is_name_character(*text))
        text++;
    return text;
}

/* What follows "name: taylor", or NULL. */
static const char *after_definition(const char *line)
{
    const char *rest = skip_name(pm_skip_blanks(line));
    return pm_take(&rest, ": taylor") && !is_name_character(*rest) ? rest : NULL;
}

static bool recognises(const char *line)
{
    return after_definition(line);
}

/* The length of the text before the first of `stops` that is outside a string. */
static size_t span_outside_strings(const char *text, const char *stops)
{
    const char *at = text;
    for (; *at && !strchr(stops, *at); at++) {
        const char *closing = *at == '"' || *at == '\'' ? strchr(at + 1, *at) : NULL;
        at = closing ? closing : at;
    }
    return (size_t)(at - text);
}

/* Copies a statement without its comments and ampersands, with '\n' between its lines. It goes on
 * while a line ends in one of , & ( { =. */
static polymap_status gather(pm_listing *listing, const char *rest, char *statement)
{
    for (char last = '\0';; rest = listing->line) {
        const size_t length = span_outside_strings(rest, "!;");
        for (size_t i = 0; i < length; i++) {
            *statement++ = (char)(rest[i] == '&' ? ' ' : rest[i]);
            last = (char)(rest[i] == ' ' || rest[i] == '\t' ? last : rest[i]);
        }
        *statement++ = '\n';
        *statement = '\0';
        if (!last || !strchr(",&({=", last) || rest[length] == ';')
            return POLYMAP_OK;
        if (!pm_next_line(listing))
            return pm_expected(listing, "the rest of the taylor element");
    }
}

/* One digit for each factor, blanks allowed. */
static void take_factors(const char **rest, int *exponents)
{
    for (*rest = pm_skip_blanks(*rest); **rest >= '1' && **rest <= '6';
         *rest = pm_skip_blanks(*rest + 1))
        exponents[**rest - '1']++;
}

static polymap_status read_braces(pm_listing *listing, const char **rest)
{
    int output = 0;
    int exponents[PM_RING_DIMENSION] = {0};
    double value = 0;
    if (pm_take(rest, "s")) {
        pm_leave_out(pm_last_map(listing), "spin", SIZE_MAX);
        *rest += strcspn(*rest, "}");
        return pm_take(rest, "}") ? POLYMAP_OK : pm_expected(listing, "the end of a spin term");
    }
    bool good = pm_take_integer(rest, &output) && output >= 1 && output <= PM_RING_DIMENSION &&
                pm_take(rest, ":") && pm_take_number(rest, &value);
    if (good && pm_take(rest, "|")) {
        take_factors(rest, exponents);
    } else {
        good = good && pm_take(rest, ",");
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            good = good && pm_take_integer(rest, &exponents[k]);
    }
    if (!good || !pm_take(rest, "}"))
        return pm_expected(
            listing,
            "a term such as {4: 2.73, 0 0 2 0 0 1} or {4: 2.73 | 336}, with a plain number");
    return pm_add_term(listing, output - 1, exponents, PM_RING_DIMENSION, value);
}

static bool take_value(const char **rest, double *value)
{
    return pm_take(rest, "=") && pm_take_number(rest, value) &&
           (pm_is_blank(*rest) || *pm_skip_blanks(*rest) == ',');
}

static polymap_status read_attribute(pm_listing *listing, const char **rest)
{
    double *entrance = pm_last_map(listing)->entrance;
    if (pm_take(rest, "{"))
        return read_braces(listing, rest);
    if (pm_take(rest, "ref_orbit = ("))
        return pm_take_numbers(rest, entrance, PM_RING_DIMENSION) == PM_RING_DIMENSION &&
                       pm_take(rest, ")")
                   ? POLYMAP_OK
                   : pm_expected(listing, "six plain numbers in ref_orbit");
    for (int k = 0; k < PM_RING_DIMENSION; k++) {
        const char *after = *rest;
        if (pm_take(&after, coordinates[k]) && pm_take(&after, "_ref")) {
            *rest = after;
            return take_value(rest, &entrance[k])
                       ? POLYMAP_OK
                       : pm_expected(listing, "a plain number for the reference orbit");
        }
    }
    if (pm_take(rest, "tt") && **rest >= '1' && **rest <= '6') {
        const int output = *(*rest)++ - '1';
        int exponents[PM_RING_DIMENSION] = {0};
        double value = 0;
        take_factors(rest, exponents);
        return take_value(rest, &value)
                   ? pm_add_term(listing, output, exponents, PM_RING_DIMENSION, value)
                   : pm_expected(listing, "a term such as tt4336 = 2.73, with a plain number");
    }
    const char *name = pm_skip_blanks(*rest);
    pm_judge_bmad_attribute(pm_last_map(listing),
                            (pm_field){name, (size_t)(skip_name(name) - name)}, skip_name(name));
    for (int depth = 0;; ++*rest) {
        *rest += span_outside_strings(*rest, ",(){}");
        if (!**rest || (depth <= 0 && **rest == ','))
            break;
        depth += (**rest == '(' || **rest == '{') - (**rest == ')' || **rest == '}');
    }
    return POLYMAP_OK;
}

static polymap_status read_element(pm_listing *listing, char *statement)
{
    const char *name = pm_skip_blanks(listing->line);
    PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_BMAD,
                        (pm_field){name, (size_t)(skip_name(name) - name)}));
    pm_last_map(listing)->has_entrance = pm_last_map(listing)->later_terms_replace = true;
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        PM_TRY(pm_add_product(listing, k, k, -1, -1, 1));
    pm_listing ahead = *listing;
    PM_TRY(gather(&ahead, after_definition(name), statement));
    /* The listing follows the attributes line by line, so that an error names the right one. */
    for (const char *rest = statement, *counted = statement; !pm_is_blank(rest);) {
        if (!pm_take(&rest, ","))
            return pm_expected(listing, "a comma between attributes");
        for (rest = pm_skip_blanks(rest); counted < rest; counted++)
            if (*counted == '\n' && listing->line_number < ahead.line_number)
                (void)pm_next_line(listing);
        PM_TRY(read_attribute(listing, &rest));
    }
    listing->line = ahead.line;
    listing->line_number = ahead.line_number;
    const char *next = pm_peek_line(listing);
    if (pm_take(&next, "{") || pm_take(&next, ","))
        return pm_expected(listing, "a comma or & at the end of a line that is continued");
    return POLYMAP_OK;
}

static bool names_element(pm_field target, const char *name)
{
    size_t same = 0;
    while (same < target.length && pm_lower(target.start[same]) == pm_lower(name[same]))
        same++;
    /* A pattern is taken to match if it does up to its first wildcard. */
    return same == target.length ? !name[same] : strchr("*%", target.start[same]) != NULL;
}

/* Statements such as "name[x_offset] = 0.01" change an element that was defined earlier. */
static void read_settings(pm_listing *listing)
{
    for (const char *rest = listing->line;; rest++) {
        (void)pm_take(&rest, "taylor ::");
        pm_field target = {pm_skip_blanks(rest), 0};
        target.length = strcspn(target.start, "[ \t=,:;!");
        const char *name = target.start + target.length;
        const bool bracketed = pm_take(&name, "[");
        name = pm_skip_blanks(name);
        const char *value = skip_name(name);
        const pm_field attribute = {name, (size_t)(value - name)};
        if (bracketed && pm_take(&value, "]") && *pm_skip_blanks(value) == '=')
            for (size_t i = 0; i < listing->map_count; i++)
                if (names_element(target, listing->maps[i].name))
                    pm_judge_bmad_attribute(&listing->maps[i], attribute, value);
        rest += span_outside_strings(rest, "!;");
        if (*rest != ';')
            return;
    }
}

static polymap_status read_lattice(pm_listing *listing)
{
    pm_arena scratch = {0};
    char *statement = pm_arena_alloc(&scratch, (size_t)(listing->end - listing->text) + 1, 1);
    polymap_status status = statement ? POLYMAP_OK : pm_out_of_memory(listing->context);
    listing->product_note = "multiplying the taylor elements in the sequence of their definitions; "
                            "the lattice's line and its other elements are not read";
    while (status == POLYMAP_OK && pm_next_line(listing)) {
        if (recognises(listing->line))
            status = read_element(listing, statement);
        read_settings(listing);
    }
    pm_arena_release(&scratch);
    return status;
}

static polymap_status print_element(pm_printer *printer, const polymap_taylor *taylor)
{
    pm_print(printer, "map: taylor");
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        pm_print(printer, ",\n  %s_ref = %.17g", coordinates[k], taylor->entrance[k]);
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        for (size_t i = 0; i < taylor->algebra.count; i++) {
            const uint8_t *e = taylor->basis.monomials[i].exponents;
            if (pm_taylor_output(taylor, k)[i] != 0 || i == (size_t)k + 1)
                pm_print(printer, ",\n  {%d: % .16e, %d %d %d %d %d %d}", k + 1,
                         pm_taylor_output(taylor, k)[i], e[0], e[1], e[2], e[3], e[4], e[5]);
        }
    pm_print(printer, "\n");
    return POLYMAP_OK;
}

const pm_map_format pm_bmad_format = {.name = "bmad",
                                      .expansion = "its reference orbit",
                                      .recognises = recognises,
                                      .read = read_lattice,
                                      .print = print_element,
                                      .variables = POLYMAP_VARIABLES_BMAD};
