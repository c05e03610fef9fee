/* The maps that MaryLie and MaryLie/IMPACT print in their logs. */
#include "formats/marylie.h"

#include "formats/format.h"

polymap_status pm_begin_marylie_map(pm_listing *listing)
{
    PM_TRY(pm_begin_map(listing, PM_RING_DIMENSION, POLYMAP_VARIABLES_MARYLIE, (pm_field){0}));
    pm_listed_map *map = pm_last_map(listing);
    map->is_lie = map->has_entrance = map->later_terms_replace = true;
    map->order = 3;
    map->note = "assuming MaryLie's static units, with a scale length of 1 m";
    return POLYMAP_OK;
}

bool pm_take_matrix_entry(const char *line, int *i, int *j, double *value)
{
    return pm_take_integer(&line, i) && pm_take_integer(&line, j) && *i >= 1 &&
           *i <= PM_RING_DIMENSION && *j >= 1 && *j <= PM_RING_DIMENSION &&
           (*line == ' ' || *line == '\t') && pm_take_number(&line, value) && pm_is_blank(line);
}

polymap_status pm_add_generator_term(pm_listing *listing, int index, double value, int *exponents)
{
    if (index < 1 ||
        polymap_term_exponents(NULL, PM_RING_DIMENSION, (size_t)index, exponents) != POLYMAP_OK)
        return pm_expected(listing, "a Giorgilli index");
    if (index < POLYMAP_PAPER_FIRST_INDEX)
        return value == 0 ? POLYMAP_OK : pm_expected(listing, "generators of degree 3 or more");
    return pm_add_term(listing, PM_GENERATOR, exponents, PM_RING_DIMENSION, value);
}

static bool recognises(const char *line)
{
    return pm_take(&line, "matrix for map is");
}

static void skip_to_text(pm_listing *listing)
{
    while (pm_next_line(listing) && pm_is_blank(listing->line))
        continue;
}

static polymap_status read_matrix(pm_listing *listing)
{
    for (int i = 0; i < PM_RING_DIMENSION; i++) {
        double row[PM_RING_DIMENSION];
        skip_to_text(listing);
        const char *rest = listing->line;
        if (!rest || pm_take_numbers(&rest, row, PM_RING_DIMENSION) != PM_RING_DIMENSION)
            return pm_expected(listing, "six numbers of the matrix");
        for (int j = 0; j < PM_RING_DIMENSION; j++)
            PM_TRY(pm_add_product(listing, i, j, -1, -1, row[j]));
    }
    skip_to_text(listing);
    if (!listing->line || !pm_find(listing->line, "full precision"))
        return POLYMAP_OK;
    int i = 0;
    int j = 0;
    double value = 0;
    for (skip_to_text(listing);
         listing->line && pm_take_matrix_entry(listing->line, &i, &j, &value);
         skip_to_text(listing))
        PM_TRY(pm_add_product(listing, i - 1, j - 1, -1, -1, value));
    return POLYMAP_OK;
}

/* "f( 28)=f( 30 00 00 )=value", whose six digits repeat the index. */
static polymap_status read_generator_term(pm_listing *listing)
{
    const char *rest = listing->line;
    int index = 0;
    int pairs[PM_RING_DIMENSION / 2];
    int exponents[PM_RING_DIMENSION] = {0};
    double value = 0;
    bool good = pm_take(&rest, "f(") && pm_take_integer(&rest, &index) && pm_take(&rest, ") = f(");
    for (int k = 0; k < PM_RING_DIMENSION / 2; k++)
        good = good && pm_take_integer(&rest, &pairs[k]);
    if (!good || !pm_take(&rest, ") =") || !pm_take_number(&rest, &value) || !pm_is_blank(rest))
        return pm_expected(listing, "a term such as f( 28)=f( 30 00 00 )= 0.5");
    PM_TRY(pm_add_generator_term(listing, index, value, exponents));
    for (int k = 0; k < PM_RING_DIMENSION / 2; k++)
        if (pairs[k] != 10 * exponents[2 * k] + exponents[2 * k + 1])
            return pm_expected(listing, "the exponents that belong to the index");
    return POLYMAP_OK;
}

static polymap_status read_generators(pm_listing *listing)
{
    for (const char *next = pm_peek_line(listing); pm_take(&next, "f(");
         next = pm_peek_line(listing)) {
        skip_to_text(listing);
        PM_TRY(read_generator_term(listing));
    }
    /* MaryLie/IMPACT ends with the sixth power of the energy. */
    const pm_term *last =
        pm_last_map(listing)->count ? &listing->terms[listing->term_count - 1] : NULL;
    if (!*pm_peek_line(listing) && !(last && last->exponents[PM_RING_DIMENSION - 1] == 6))
        pm_last_map(listing)->note = "the log ends with the map's terms, so it may be cut "
                                     "short; assuming static units, with a scale length of 1 m";
    return POLYMAP_OK;
}

/* What should follow a matrix and does not, or NULL. */
static const char *missing_after_matrix(const pm_listing *listing)
{
    if (!listing->line || !pm_find(listing->line, "generating polynomial"))
        return "the generating polynomial after the matrix";
    if (pm_find(listing->line, "resonance") || pm_find(pm_peek_line(listing), "resonance basis"))
        return "the generating polynomial in the Cartesian basis (it has a resonance basis)";
    return NULL;
}

/* A print that is no whole map is passed over, unless the log has nothing else. */
static polymap_status read_log(pm_listing *listing)
{
    pm_listing partial = *listing;
    listing->product_note = "multiplying the log's maps in the sequence in which they were "
                            "printed; that is wrong if a later one includes an earlier one";
    for (bool more = pm_next_line(listing); more; more = listing->line) {
        if (!recognises(listing->line)) {
            (void)pm_next_line(listing);
            continue;
        }
        PM_TRY(pm_begin_marylie_map(listing));
        PM_TRY(read_matrix(listing));
        const char *missing = missing_after_matrix(listing);
        if (missing) {
            partial = *listing;
            listing->term_count = listing->maps[--listing->map_count].first;
        } else {
            PM_TRY(read_generators(listing));
        }
    }
    if (partial.line_number == 0)
        return POLYMAP_OK;
    if (listing->map_count == 0)
        return pm_expected(&partial, missing_after_matrix(&partial));
    pm_note(listing->context, "%.200s, line %zu: passing over a print that lacks %s", listing->name,
            partial.line_number, missing_after_matrix(&partial));
    return POLYMAP_OK;
}

const pm_map_format pm_marylie_format = {.name = "marylie",
                                         .expansion = "the design orbit",
                                         .recognises = recognises,
                                         .read = read_log,
                                         .variables = POLYMAP_VARIABLES_MARYLIE};
