#include "formats/da_block.h"

#include <math.h>
#include <string.h>

bool pm_is_da_header(const char *line)
{
    return pm_find(line, ", nv =") && (pm_find(line, ", no =") || pm_find(line, ", mo ="));
}

static int setting(const char *line, const char *name)
{
    const char *rest = pm_find(line, name);
    int value = 0;
    return rest && pm_take_integer(&rest, &value) ? value : 0;
}

polymap_status pm_read_da_header(const pm_listing *listing, pm_da_header *header)
{
    const char *line = listing->line;
    *header = (pm_da_header){setting(line, pm_find(line, ", mo =") ? ", mo =" : ", no ="),
                             setting(line, ", nv ="), setting(line, ", np =")};
    if (header->order < 0 || header->variables < 1 || header->knobs < 0 ||
        header->variables + header->knobs > PM_FILE_VARIABLES)
        return pm_expected(listing, "an order, and from 1 to 16 variables and knobs");
    return POLYMAP_OK;
}

static bool sum_to(const int *exponents, int order)
{
    long long sum = 0;
    for (int k = 0; k < PM_FILE_VARIABLES; k++)
        sum += exponents[k];
    return sum == order;
}

/* Exponents with blanks between, and then MAD-NG's powers of knobs, such as 7^1. */
static bool take_spaced(const char *rest, pm_da_header header, int *exponents)
{
    for (int k = 0; k < header.variables; k++)
        if (!pm_take_integer(&rest, &exponents[k]))
            return false;
    for (int variable = 0; pm_take_integer(&rest, &variable);)
        if (variable <= header.variables || variable > header.variables + header.knobs ||
            !pm_take(&rest, "^") || !pm_take_integer(&rest, &exponents[variable - 1]))
            return false;
    return pm_is_blank(rest);
}

/* Fortran's 4X,18(2I2,1X), where a second exponent of two digits touches the first. */
static bool take_columns(const char *rest, int variables, int *exponents)
{
    const size_t length = strlen(rest);
    for (int k = 0; k < variables; k++) {
        const size_t at = 4 + (size_t)k / 2 * 5 + (size_t)k % 2 * 2;
        if (at + 2 > length || !pm_is_digit(rest[at + 1]) ||
            !(rest[at] == ' ' || pm_is_digit(rest[at])))
            return false;
        exponents[k] = (rest[at] == ' ' ? 0 : 10 * (rest[at] - '0')) + rest[at + 1] - '0';
    }
    return true;
}

static bool is_one_number(const char *line, double *value)
{
    return pm_take_number(&line, value) && pm_is_blank(line);
}

/* Rows are "count value order exponents", which PTC and SixTrack follow with the value again, or
 * "order value exponents". */
static polymap_status read_row(pm_listing *listing, pm_da_header header, int output, int count,
                               bool closed)
{
    const char *rest = listing->line;
    int first = 0;
    int order = 0;
    double value = 0;
    int exponents[PM_FILE_VARIABLES] = {0};
    if (!pm_take_integer(&rest, &first) || !pm_take_number(&rest, &value))
        return pm_expected(listing, "a term: a whole number, a real coefficient and the exponents");
    if (!closed || !take_spaced(rest, header, exponents) || !sum_to(exponents, first)) {
        if (!pm_take_integer(&rest, &order) ||
            !((take_spaced(rest, header, exponents) && sum_to(exponents, order)) ||
              (take_columns(rest, header.variables, exponents) && sum_to(exponents, order))))
            return pm_expected(listing,
                               "a term with an exponent for each variable, which sum to its order");
        if (closed && first != count + 1)
            return pm_expected(listing, "the next term's number");
        double precise = 0;
        if (closed && (!pm_next_line(listing) || !is_one_number(listing->line, &precise) ||
                       fabs(precise - value) > 1e-9 * fabs(value)))
            return pm_expected(listing, "the coefficient again");
        value = closed ? precise : value;
    }
    return output < 0
               ? POLYMAP_OK
               : pm_add_term(listing, output, exponents, header.variables + header.knobs, value);
}

static bool is_heading(const char *line)
{
    const char *rest = pm_skip_blanks(line);
    return *rest == '\0' || *rest == '*' || pm_take(&rest, "--") || pm_take(&rest, "|i|") ||
           (pm_take(&rest, "i") && !pm_is_da_header(line)) || pm_take(&rest, "no =");
}

polymap_status pm_read_da_block(pm_listing *listing, pm_da_header header, int output, bool closed)
{
    int count = 0;
    for (pm_listing next = *listing; pm_next_line(&next); next = *listing) {
        const char *rest = next.line;
        int first = 0;
        const bool numbered = pm_take_integer(&rest, &first);
        if (count > 0 && !numbered &&
            (!closed || pm_is_blank(next.line) || pm_is_da_header(next.line))) {
            /* Blank lines between rows do not end the block. */
            rest = pm_peek_line(listing);
            if (!pm_is_blank(next.line) || !pm_take_integer(&rest, &first) ||
                !pm_take_number(&rest, &(double){0}) || pm_is_da_header(rest))
                return POLYMAP_OK;
            while (pm_is_blank(next.line) && pm_next_line(&next))
                continue;
        }
        *listing = next;
        if (pm_find(next.line, "all components"))
            return output < 0 ? POLYMAP_OK : pm_add_term(listing, output, NULL, 0, 0);
        if (first < 0)
            return -first == count ? POLYMAP_OK : pm_expected(listing, "minus the number of terms");
        if (count > 0 || !is_heading(next.line))
            PM_TRY(read_row(listing, header, output, count++, closed));
    }
    if (count > 0 && !closed)
        return POLYMAP_OK;
    (void)pm_next_line(listing);
    return pm_expected(listing, "more terms, or the line that closes the block");
}

static size_t count_blocks(pm_listing listing)
{
    size_t count = 0;
    while (pm_next_line(&listing))
        count += pm_is_da_header(listing.line);
    return count;
}

/* With icase=4, PTC follows the map with the time of flight, as a fifth block. Where the count fits
 * either way, the memory slot INA tells: each map's first block has the same. */
static bool has_fifth_blocks(pm_listing listing)
{
    const size_t count = count_blocks(listing);
    int slots[6] = {0};
    for (int block = 0; block < 6 && pm_next_line(&listing);)
        if (pm_is_da_header(listing.line))
            slots[block++] = setting(listing.line, ", ina =");
    return count % 5 == 0 && (count % 4 != 0 || (slots[5] == slots[0] && slots[4] != slots[0]));
}

polymap_status pm_read_da_maps(pm_listing *listing, polymap_variables variables)
{
    int outputs = 0;
    int output = 0;
    pm_da_header header = {0};
    const bool may_have_time = variables == POLYMAP_VARIABLES_PTC && has_fifth_blocks(*listing);
    listing->dimension_is_used = true;
    while (pm_next_line(listing)) {
        PM_TRY(pm_read_entrance(listing));
        if (pm_find(listing->line, "dimensional tpsa"))
            return pm_expected(listing, "a real map; a complex c_damap must be printed as a damap");
        if (!pm_is_da_header(listing->line)) {
            if (listing->map_count > 0 &&
                (pm_find(listing->line, "spin") || pm_find(listing->line, "quaternion")))
                pm_leave_out(pm_last_map(listing), "spin", SIZE_MAX);
            continue;
        }
        const int earlier = header.variables;
        PM_TRY(pm_read_da_header(listing, &header));
        if (output == outputs) {
            const int dimension = listing->dimension                     ? listing->dimension
                                  : header.variables < PM_RING_DIMENSION ? header.variables
                                                                         : PM_RING_DIMENSION;
            if (dimension > header.variables || dimension == 1 || dimension == 3 ||
                header.variables - dimension > POLYMAP_MAX_KNOBS)
                return pm_expected(listing,
                                   "2, 4, 5 or 6 phase-space variables, and at most 10 knobs");
            PM_TRY(pm_begin_map(listing, dimension, variables, (pm_field){0}));
            pm_last_map(listing)->knobs = header.variables - dimension;
            /* Tracy's order is only an upper bound. */
            pm_last_map(listing)->order = variables == POLYMAP_VARIABLES_TRACY ? 0 : header.order;
            outputs =
                dimension + dimension % 2 +
                (dimension == PM_TRANSVERSE && header.variables == dimension && may_have_time);
            output = 0;
        } else if (header.variables != earlier) {
            return pm_expected(listing, "as many variables as in the block before");
        }
        const bool is_spare = outputs % 2 != 0 && output == PM_TRANSVERSE;
        if (is_spare)
            pm_leave_out(pm_last_map(listing), "a fifth block (PTC's time of flight)", SIZE_MAX);
        PM_TRY(pm_read_da_block(listing, header, is_spare ? -1 : output, true));
        output++;
    }
    if (output == outputs)
        return POLYMAP_OK;
    const bool may_have_knobs = output % 2 == 0 && !listing->dimension;
    return pm_fail(listing->context, may_have_knobs ? POLYMAP_EAMBIGUOUS : POLYMAP_EFORMAT,
                   "%.600s, line %zu: expected %d polynomials, found %d: the file is cut short or "
                   "is not a map%s",
                   listing->name, listing->line_number, outputs, output,
                   may_have_knobs
                       ? ". If its other variables are knobs, give the dimension (--dimension)"
                       : "");
}

void pm_print_da_exponents(pm_printer *printer, const pm_monomial *monomial, int variables,
                           const char *within_pair)
{
    pm_print(printer, "%5d   ", monomial->degree);
    for (int k = 0; k < variables; k += 2)
        pm_print(printer, " %2d%s%d", monomial->exponents[k],
                 monomial->exponents[k + 1] < 10 ? " " : within_pair, monomial->exponents[k + 1]);
    pm_print(printer, "\n");
}
