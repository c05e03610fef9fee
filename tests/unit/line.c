#include "support/lattices.h"

/* A cell with one of everything, off its axis. */
static polymap_line *new_mixed_line(double beta)
{
    polymap_line *line = new_cells(beta, 1);
    const double normal[] = {1e-3, 0.02, 1, 30}, skew[] = {-2e-3, 0.05, -2, 10};
    OK(polymap_line_add_multipole(ctx, line, normal, skew, 4));
    OK(polymap_line_add_cavity(ctx, line, 1e-3, 2e8, 0.7));
    OK(polymap_line_add_bend(ctx, line, 1, -0.9));
    return line;
}

static const double off_axis[6] = {0.004, -0.01, 0.006, 0.008, 0.02, 0.001};

/* The largest difference of terms of one order, relative to those terms. */
static double map_difference(const polymap_taylor *a, const polymap_taylor *b)
{
    enum { MOST_TERMS = 462, MOST_ORDER = 5 };
    double errors[6 * MOST_ORDER] = {0};
    for (int k = 0; k < 6; k++) {
        double left[MOST_TERMS], right[MOST_TERMS];
        OK(polymap_taylor_get_terms(ctx, a, k, left, MOST_TERMS));
        OK(polymap_taylor_get_terms(ctx, b, k, right, MOST_TERMS));
        for (int order = 1; order <= MOST_ORDER; order++) {
            const size_t first = order == 1 ? 0 : polymap_term_count(6, order - 1);
            const size_t count = polymap_term_count(6, order) - first;
            errors[k * MOST_ORDER + order - 1] =
                largest_difference(left + first, right + first, count) /
                (1 + largest_magnitude(left + first, count));
        }
    }
    return largest_magnitude(errors, 6 * MOST_ORDER);
}

static double miss_at(const polymap_line *line, const polymap_taylor *taylor, double amplitude)
{
    const double direction[6] = {1, 0.6, -0.8, 0.5, 9, 0.2};
    double tracked[6], mapped[6];
    for (int k = 0; k < 6; k++)
        tracked[k] = mapped[k] = off_axis[k] + amplitude * direction[k];
    through_line(line, tracked, 1);
    OK(polymap_taylor_evaluate(ctx, taylor, mapped, 1, 6, 1));
    return largest_difference(tracked, mapped, 6);
}

START_TEST(a_map_misses_the_rays_by_the_next_order)
{
    const int order = 2 * _i + 1;
    const double amplitude = (double[]){2e-4, 2e-4, 2e-3, 6e-3}[_i]; /* clear of rounding */
    polymap_line *line = new_mixed_line(0.6);
    polymap_taylor *taylor = line_map(line, off_axis, order);
    ck_assert_int_eq(polymap_taylor_variables(taylor), POLYMAP_VARIABLES_MADX);
    NEAR(log2(miss_at(line, taylor, 2 * amplitude) / miss_at(line, taylor, amplitude)), order + 1,
         0.3);
    polymap_taylor_free(taylor);
    polymap_line_free(line);
}
END_TEST

static polymap_series *output_of(const polymap_taylor *taylor, int output, int degree)
{
    polymap_series *series = NULL;
    OK(polymap_series_create(ctx, 6, degree, &series));
    for (size_t i = 1; i < polymap_term_count(6, degree); i++) {
        int exponents[6];
        double value = 0;
        OK(polymap_term_exponents(ctx, 6, i, exponents));
        OK(polymap_taylor_get_term(ctx, taylor, output, exponents, &value));
        /* In units of 0.01, where the terms of all orders are of size 1 or less. */
        int sum = 0;
        for (int k = 0; k < 6; k++)
            sum += exponents[k];
        OK(polymap_series_set_term(ctx, series, exponents, value * pow(0.01, sum - 1)));
    }
    return series;
}

START_TEST(maps_keep_the_poisson_brackets)
{
    enum { ORDER = 5, BRACKET_TERMS = 210 };
    polymap_line *line = new_mixed_line(_i == 0 ? 0.3 : 1);
    polymap_taylor *taylor = line_map(line, off_axis, ORDER);
    polymap_series *outputs[6];
    for (int k = 0; k < 6; k++)
        outputs[k] = output_of(taylor, k, ORDER);
    for (int i = 0; i < 6; i++) {
        for (int j = i + 1; j < 6; j++) {
            polymap_series *bracket = NULL;
            double terms[BRACKET_TERMS];
            OK(polymap_series_bracket(ctx, outputs[i], outputs[j], &bracket));
            OK(polymap_series_get_terms(ctx, bracket, terms, BRACKET_TERMS));
            terms[0] -= j == (i ^ 1);
            BELOW(largest_magnitude(terms, BRACKET_TERMS), 1e-11);
            polymap_series_free(bracket);
        }
        polymap_series_free(outputs[i]);
    }
    polymap_taylor_free(taylor);
    polymap_line_free(line);
}
END_TEST

START_TEST(maps_of_ranges_concatenate_to_the_whole)
{
    polymap_line *line = new_mixed_line(0.6);
    const size_t end = polymap_line_element_count(line);
    const size_t cut = _i == 0 ? 0 : _i == 1 ? 4 : end;
    double middle[6];
    memcpy(middle, off_axis, sizeof middle);
    OK(polymap_line_apply(ctx, line, 0, cut, middle, 1, 6, 1));
    polymap_taylor *first = NULL, *second = NULL, *both = NULL;
    OK(polymap_line_to_taylor(ctx, line, 0, cut, off_axis, 5, &first));
    OK(polymap_line_to_taylor(ctx, line, cut, end, middle, 5, &second));
    OK(polymap_taylor_compose(ctx, first, second, &both));
    polymap_taylor *whole = line_map(line, off_axis, 5);
    BELOW(map_difference(whole, both), 1e-12);
    polymap_taylor_free(whole);
    polymap_taylor_free(both);
    polymap_taylor_free(second);
    polymap_taylor_free(first);
    polymap_line_free(line);
}
END_TEST

START_TEST(magnets_become_drifts_as_they_weaken)
{
    const double strength = (double[]){1e-14, -1e-100, 5e-324, 0}[_i];
    polymap_line *magnets = NULL, *drift = NULL;
    OK(polymap_line_create(ctx, 0.5, &magnets));
    OK(polymap_line_add_bend(ctx, magnets, 1, strength));
    OK(polymap_line_add_quadrupole(ctx, magnets, 0.5, strength));
    OK(polymap_line_add_sextupole(ctx, magnets, 0.25, strength));
    OK(polymap_line_add_multipole(ctx, magnets, NULL, NULL, 3));
    OK(polymap_line_create(ctx, 0.5, &drift));
    OK(polymap_line_add_drift(ctx, drift, polymap_line_length(magnets)));
    polymap_taylor *a = line_map(magnets, off_axis, 5), *b = line_map(drift, off_axis, 5);
    BELOW(map_difference(a, b), 1e-12);
    polymap_taylor_free(a);
    polymap_taylor_free(b);
    polymap_line_free(magnets);
    polymap_line_free(drift);
}
END_TEST

START_TEST(particles_do_not_depend_on_their_company_or_layout)
{
    enum { COUNT = 71, LOST = 40 };
    polymap_line *line = new_mixed_line(0.9);
    double rows[COUNT][6], columns[6 * COUNT];
    uint64_t seed = 1;
    for (int i = 0; i < COUNT; i++)
        for (int k = 0; k < 6; k++)
            rows[i][k] = columns[k * COUNT + i] =
                i == LOST && k == 1 ? 1.5 : 0.01 * random_uniform(&seed);
    OK(polymap_context_set_threads(ctx, 2));
    OK(polymap_line_apply(ctx, line, 0, polymap_line_element_count(line), columns, COUNT, 1,
                          COUNT));
    for (int i = 0; i < COUNT; i++) {
        through_line(line, rows[i], 1);
        for (int k = 0; k < 6; k++)
            ck_assert(i == LOST ? isnan(columns[k * COUNT + i])
                                : columns[k * COUNT + i] == rows[i][k]);
    }
    polymap_line_free(line);
}
END_TEST

START_TEST(without_rf_the_orbit_closes_at_the_given_energy)
{
    polymap_line *ring = new_cells(0.5, RING_CELLS);
    double orbit[6] = {0, 0, 0, 0, 0.25, 1e-3}, turned[6];
    OK(polymap_line_closed_orbit(ctx, ring, orbit));
    ck_assert(orbit[0] > 1e-3 && orbit[4] == 0.25 && orbit[5] == 1e-3);
    memcpy(turned, orbit, sizeof turned);
    through_line(ring, turned, 1);
    BELOW(largest_difference(turned, orbit, 4), 1e-14);
    polymap_line_free(ring);
}
END_TEST

START_TEST(added_lines_are_copies)
{
    polymap_line *line = NULL, *kicker = NULL;
    OK(polymap_line_create(ctx, 1, &line));
    OK(polymap_line_create(ctx, 1, &kicker));
    OK(polymap_line_add_multipole(ctx, kicker, NULL, (double[]){0.125}, 1));
    OK(polymap_line_add_line(ctx, line, kicker, 0));
    OK(polymap_line_add_line(ctx, line, kicker, 3));
    polymap_line_free(kicker);
    OK(polymap_line_add_line(ctx, line, line, 1));
    ck_assert_uint_eq(polymap_line_element_count(line), 6);
    double point[6] = {0};
    through_line(line, point, 1);
    ck_assert_double_eq(point[3], 0.75);
    polymap_line_free(line);
}
END_TEST

static int stop(void *user, double fraction)
{
    (void)user;
    return fraction > 0.5;
}

START_TEST(failures_name_their_cause_and_change_nothing)
{
    polymap_line *line = NULL, *slow = new_cells(0.1, 1);
    FAILS(polymap_line_create(ctx, 1.5, &line), POLYMAP_EINVAL, "beta");
    FAILS(polymap_line_create(ctx, 0, &line), POLYMAP_EINVAL, "beta");
    FAILS(polymap_line_add_drift(ctx, NULL, 1), POLYMAP_EINVAL, "'line'");
    line = new_cells(1, RING_CELLS);
    FAILS(polymap_line_add_drift(ctx, line, NAN), POLYMAP_EINVAL, "length");
    FAILS(polymap_line_add_bend(ctx, line, 1, 30), POLYMAP_EINVAL, "radians");
    FAILS(polymap_line_add_sextupole(ctx, line, 0, 1), POLYMAP_EINVAL, "multipole");
    FAILS(polymap_line_add_quadrupole(ctx, line, 1, 1e300), POLYMAP_EINVAL, "too strong");
    FAILS(polymap_line_add_cavity(ctx, line, 1, INFINITY, 0), POLYMAP_EINVAL, "frequency");
    FAILS(polymap_line_add_multipole(ctx, line, NULL, NULL, 33), POLYMAP_EINVAL, "at most 32");
    FAILS(polymap_line_add_multipole(ctx, line, NULL, (double[]){NAN}, 1), POLYMAP_EINVAL, "skew");
    FAILS(polymap_line_add_line(ctx, line, slow, 1), POLYMAP_EINVAL, "speeds differ");
    FAILS(polymap_line_add_line(ctx, line, line, SIZE_MAX), POLYMAP_ELIMIT, "at most");
    ck_assert_uint_eq(polymap_line_element_count(line), 60);

    polymap_taylor *taylor = NULL;
    double backward[6] = {0, 1.5};
    FAILS(polymap_line_to_taylor(ctx, line, 0, 61, NULL, 1, &taylor), POLYMAP_EINVAL, "range");
    FAILS(polymap_line_apply(ctx, line, 2, 1, backward, 1, 6, 1), POLYMAP_EINVAL, "range");
    FAILS(polymap_line_to_taylor(ctx, line, 0, 60, NULL, 0, &taylor), POLYMAP_EINVAL, "order");
    FAILS(polymap_line_to_taylor(ctx, line, 2, 60, backward, 1, &taylor), POLYMAP_ENUMERIC,
          "element 2");
    FAILS(polymap_line_closed_orbit(ctx, line, backward), POLYMAP_ENUMERIC, "no closed orbit");
    ck_assert_double_eq(backward[1], 1.5);
    OK(polymap_context_set_progress(ctx, stop, NULL));
    FAILS(polymap_line_to_taylor(ctx, line, 0, 60, NULL, 1, &taylor), POLYMAP_ECANCELLED, "");
    ck_assert_ptr_null(taylor);
    polymap_line_free(line);
    polymap_line_free(slow);
}
END_TEST

Suite *line_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("line", &tests);
    tcase_add_loop_test(tests, a_map_misses_the_rays_by_the_next_order, 0, 4);
    tcase_add_loop_test(tests, maps_keep_the_poisson_brackets, 0, 2);
    tcase_add_loop_test(tests, maps_of_ranges_concatenate_to_the_whole, 0, 3);
    tcase_add_loop_test(tests, magnets_become_drifts_as_they_weaken, 0, 4);
    tcase_add_test(tests, particles_do_not_depend_on_their_company_or_layout);
    tcase_add_test(tests, without_rf_the_orbit_closes_at_the_given_energy);
    tcase_add_test(tests, added_lines_are_copies);
    tcase_add_test(tests, failures_name_their_cause_and_change_nothing);
    return suite;
}
