/* Each element and a small ring, at a low and a high speed, against PTC. */
#include "support/lattices.h"

#include <stdio.h>

enum { CASES = 18, MOST_NUMBERS = 12, ORDER = 3, TERMS = 84 };

typedef struct {
    polymap_line *line;
    int pieces;      /* into which quadrupoles and sextupoles are cut */
    bool integrated; /* holds an element that is not solved exactly */
    size_t ray_count;
    double before[2][6], after[2][6];
    bool is_ring;
    double terms[6][TERMS];
} reference;

static bool starts(const char *row, const char *word)
{
    return strncmp(row, word, strlen(word)) == 0;
}

static size_t read_numbers(char *row, double *numbers)
{
    size_t count = 0;
    for (char *next = strchr(row, ' '); next && *next == ' ' && count < MOST_NUMBERS;)
        numbers[count++] = strtod(next, &next);
    return count;
}

static void add_multipole(polymap_line *line, const double *pairs, size_t count)
{
    double normal[MOST_NUMBERS], skew[MOST_NUMBERS];
    for (size_t n = 0; n < count; n++) {
        normal[n] = pairs[2 * n];
        skew[n] = pairs[2 * n + 1];
    }
    OK(polymap_line_add_multipole(ctx, line, normal, skew, count));
}

static void add_term(reference *ptc, const double *numbers)
{
    int exponents[6];
    for (int k = 0; k < 6; k++)
        exponents[k] = (int)numbers[k + 1];
    size_t index = 0;
    OK(polymap_term_index(ctx, 6, exponents, &index));
    ptc->terms[(int)numbers[0]][index] = numbers[7];
    ptc->is_ring = true;
}

static void read_row(reference *ptc, char *row)
{
    double v[MOST_NUMBERS] = {0};
    const size_t count = read_numbers(row, v);
    ptc->integrated |= starts(row, "quadrupole") || starts(row, "sextupole");
    if (starts(row, "line"))
        OK(polymap_line_create(ctx, v[0], &ptc->line));
    else if (starts(row, "drift"))
        OK(polymap_line_add_drift(ctx, ptc->line, v[0]));
    else if (starts(row, "bend"))
        OK(polymap_line_add_bend(ctx, ptc->line, v[0], v[1]));
    else if (starts(row, "quadrupole"))
        for (int i = 0; i < ptc->pieces; i++)
            OK(polymap_line_add_quadrupole(ctx, ptc->line, v[0] / ptc->pieces, v[1]));
    else if (starts(row, "sextupole"))
        for (int i = 0; i < ptc->pieces; i++)
            OK(polymap_line_add_sextupole(ctx, ptc->line, v[0] / ptc->pieces, v[1]));
    else if (starts(row, "multipole"))
        add_multipole(ptc->line, v, count / 2);
    else if (starts(row, "cavity"))
        OK(polymap_line_add_cavity(ctx, ptc->line, v[0], v[1], v[2]));
    else if (starts(row, "repeat"))
        OK(polymap_line_add_line(ctx, ptc->line, ptc->line, (size_t)v[0] - 1));
    else if (starts(row, "term"))
        add_term(ptc, v);
    else if (starts(row, "ray")) {
        memcpy(ptc->before[ptc->ray_count], v, sizeof ptc->before[0]);
        memcpy(ptc->after[ptc->ray_count++], v + 6, sizeof ptc->after[0]);
    }
}

static reference read_case(int wanted, int pieces)
{
    reference ptc = {.pieces = pieces};
    FILE *file = fopen("tests/data/elements/ptc.txt", "r");
    ck_assert_ptr_nonnull(file);
    char row[1024];
    for (int index = 0; fgets(row, sizeof row, file); index += starts(row, "end"))
        if (index == wanted)
            read_row(&ptc, row);
    fclose(file);
    ck_assert_uint_eq(ptc.ray_count, 2);
    return ptc;
}

static double ray_error(reference ptc)
{
    double errors[2];
    through_line(ptc.line, ptc.before[0], 2);
    for (int i = 0; i < 2; i++)
        errors[i] = largest_difference(ptc.before[i], ptc.after[i], 6);
    polymap_line_free(ptc.line);
    return largest_magnitude(errors, 2);
}

START_TEST(rays_match)
{
    const reference whole = read_case(_i, 1);
    BELOW(ray_error(whole), whole.integrated ? 5e-8 : 1e-13);
    /* What is left is the integrator's error, so it goes when the magnets are cut up. */
    if (whole.integrated)
        BELOW(ray_error(read_case(_i, 16)), whole.is_ring ? 2e-12 : 1e-13);
}
END_TEST

START_TEST(closed_orbit_and_map_of_a_ring_match)
{
    reference ptc = read_case((_i + 1) * CASES / 2 - 1, 1);
    ck_assert(ptc.is_ring);
    double orbit[6] = {0};
    OK(polymap_line_closed_orbit(ctx, ptc.line, orbit));
    polymap_taylor *taylor = line_map(ptc.line, orbit, ORDER);
    for (int k = 0; k < 6; k++) {
        double terms[TERMS];
        OK(polymap_taylor_get_terms(ctx, taylor, k, terms, TERMS));
        NEAR(orbit[k], ptc.terms[k][0], 1e-10);
        for (int order = 1; order <= ORDER; order++) {
            const size_t first = polymap_term_count(6, order - 1);
            const size_t count = polymap_term_count(6, order) - first;
            const double size = largest_magnitude(ptc.terms[k] + first, count);
            BELOW(largest_difference(terms + first, ptc.terms[k] + first, count), 1e-7 * size);
        }
    }
    polymap_taylor_free(taylor);
    polymap_line_free(ptc.line);
}
END_TEST

Suite *line_ptc_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("line_ptc", &tests);
    tcase_add_loop_test(tests, rays_match, 0, CASES);
    tcase_add_loop_test(tests, closed_orbit_and_map_of_a_ring_match, 0, 2);
    return suite;
}
