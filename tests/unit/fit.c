#include "support/model_ring.h"

enum { CHECKED = 500 };

static double error_against(const polymap_map *map, const polymap_map *sampler,
                            const polymap_taylor *truth)
{
    double *pairs = model_pairs(sampler, truth, 1, CHECKED);
    double error = NAN;
    OK(polymap_map_compare(ctx, map, pairs, CHECKED, NULL, 0, &error, NULL, NULL));
    free(pairs);
    return error;
}

static const struct {
    int dimension;
    model_kind kind;
} cases[] = {{2, WITH_RF}, {4, WITH_RF}, {6, WITH_RF}, {6, WITHOUT_RF}};

START_TEST(fitting_beats_matching_and_reports_its_error)
{
    polymap_taylor *truth = model_taylor(cases[_i].dimension, 5, cases[_i].kind, 14);
    polymap_map *matched = model_map(truth, POLYMAP_METHOD_KICKS, 3, 0);
    polymap_map *over_region = model_map(truth, POLYMAP_METHOD_KICKS, 3, 1);
    double *pairs = model_pairs(matched, truth, 1, 3000);
    pairs[5 * 2 * cases[_i].dimension - 1] = NAN;
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 3, 0);
    polymap_map *to_pairs = NULL;
    OK(polymap_map_fit(ctx, cases[_i].dimension, pairs, 3000, options, &to_pairs));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "dropped 1 of"));
    NEAR(polymap_map_figure(to_pairs, POLYMAP_FIGURE_PAIRS_HELD_OUT), 299, 0);
    NEAR(polymap_map_figure(to_pairs, POLYMAP_FIGURE_TUNE_X), model_tunes[0], 1e-4);
    NEAR(polymap_map_figure(to_pairs, POLYMAP_FIGURE_REGION_X) / model_region[0], 1, 0.03);
    ck_assert_int_eq(polymap_map_keeps_energy(to_pairs), cases[_i].kind == WITHOUT_RF);
    polymap_map *fitted[] = {over_region, to_pairs};
    for (int i = 0; i < COUNT_OF(fitted); i++) {
        const double error = error_against(fitted[i], matched, truth);
        BELOW(error, 0.9 * error_against(matched, matched, truth));
        NEAR(polymap_map_figure(fitted[i], POLYMAP_FIGURE_ERROR) / error, 1, 0.25);
        polymap_map_free(fitted[i]);
    }
    free(pairs);
    polymap_options_free(options);
    polymap_map_free(matched);
    polymap_taylor_free(truth);
}
END_TEST

START_TEST(a_tolerance_picks_the_lowest_order_and_drops_terms)
{
    polymap_taylor *truth = model_taylor(4, 6, WITH_RF, 15);
    polymap_map *third = model_map(truth, POLYMAP_METHOD_KICKS, 3, 1);
    polymap_map *fourth = model_map(truth, POLYMAP_METHOD_KICKS, 4, 1);
    const double tolerance = 0.7 * polymap_map_figure(third, POLYMAP_FIGURE_ERROR);
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 1);
    polymap_map *chosen = NULL;
    OK(polymap_options_set_tolerance(ctx, options, 1e-14));
    FAILS(polymap_map_from_taylor(ctx, truth, options, &chosen), POLYMAP_ETOLERANCE, "order 6");
    OK(polymap_options_set_tolerance(ctx, options, tolerance));
    double *pairs = model_pairs(third, truth, 1, 3000);
    OK(_i ? polymap_map_fit(ctx, 4, pairs, 3000, options, &chosen)
          : polymap_map_from_taylor(ctx, truth, options, &chosen));
    ck_assert_int_eq(polymap_map_order(chosen), 4);
    BELOW(error_against(chosen, third, truth), tolerance);
    BELOW(polymap_map_figure(chosen, POLYMAP_FIGURE_OPERATIONS),
          polymap_map_figure(fourth, POLYMAP_FIGURE_OPERATIONS) - 1);
    free(pairs);
    polymap_map *all[] = {third, fourth, chosen};
    for (int i = 0; i < COUNT_OF(all); i++)
        polymap_map_free(all[i]);
    polymap_options_free(options);
    polymap_taylor_free(truth);
}
END_TEST

/* Henon's map with a steering error: a rotation in each plane, then a thin sextupole. */
static int henon_turn(void *user, double *rows, size_t count)
{
    for (double *z = rows; z < rows + 4 * count; z += 4) {
        for (int q = 0; q < 4; q += 2) {
            const double angle = 2 * M_PI * model_tunes[q / 2];
            const double position = z[q] * cos(angle) + z[q + 1] * sin(angle);
            z[q + 1] = z[q + 1] * cos(angle) - z[q] * sin(angle);
            z[q] = position;
        }
        z[1] += 1e-3 + z[0] * z[0] - z[2] * z[2];
        z[3] -= 2 * z[0] * z[2];
    }
    return user ? 7 : 0;
}

/* Henon's map as elegant would see it: p = x' / sqrt(1 + x'^2 + y'^2). */
static int henon_turn_in_slopes(void *user, double *rows, size_t count)
{
    for (double *z = rows; z < rows + 4 * count; z += 4) {
        const double secant = sqrt(1 + z[1] * z[1] + z[3] * z[3]);
        z[1] /= secant;
        z[3] /= secant;
        henon_turn(user, z, 1);
        const double cosine = sqrt(1 - z[1] * z[1] - z[3] * z[3]);
        z[1] /= cosine;
        z[3] /= cosine;
    }
    return 0;
}

/* At these angles, slopes and momenta differ by 1e-7. */
START_TEST(a_hosts_function_is_probed_and_fitted_with_its_symmetry)
{
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 4, 1);
    polymap_map *map = NULL;
    const polymap_turn_fn turn = _i ? henon_turn_in_slopes : henon_turn;
    if (_i)
        OK(polymap_options_set_variables(ctx, options, POLYMAP_VARIABLES_ELEGANT));
    FAILS(polymap_map_fit_function(ctx, 4, henon_turn, ctx, NULL, 0, options, &map),
          POLYMAP_ECALLBACK, "with 7");
    OK(polymap_map_fit_function(ctx, 4, turn, NULL, NULL, 0, options, &map));
    double points[3][4] = {{0}, {0.01, 0.005, 0, 0}, {0.01, 0.005, 0.002, -0.001}};
    double wanted[3][4];
    OK(polymap_map_get_orbit(ctx, map, points[0]));
    memcpy(wanted, points, sizeof wanted);
    turn(NULL, wanted[0], 3);
    BELOW(largest_difference(wanted[0], points[0], 4), 1e-9);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, points[0], 3, 4, 1));
    BELOW(largest_difference(wanted[0], points[0], 12), 1e-9);
    BELOW(fabs(points[1][2]) + fabs(points[1][3]), 0);
    polymap_map_free(map);
    polymap_options_free(options);
}
END_TEST

START_TEST(points_from_a_box_or_from_twiss_values_serve_a_fit)
{
    enum { COUNT = 1500 };
    static double pairs[COUNT][12];
    static double points[COUNT][6];
    polymap_taylor *truth = model_taylor(6, 3, WITHOUT_RF, 16);
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 3, 0.1);
    double orbit[6];
    OK(polymap_taylor_get_entrance(ctx, truth, orbit));
    OK(_i ? polymap_sample_box(ctx, 6, (double[]){1e-3, 2e-4, 1e-3, 2e-5, 0, 2e-4}, orbit, options,
                               points[0], COUNT)
          : polymap_sample_twiss(ctx, (double[]){40, -1.2, 8, 0.8, -1.5, 0, 0, 0, 0}, orbit,
                                 options, points[0], COUNT));
    for (int i = 0; i < COUNT; i++) {
        memcpy(pairs[i], points[i], sizeof points[i]);
        memcpy(pairs[i] + 6, points[i], sizeof points[i]);
        BELOW(fabs(points[i][2] - orbit[2]), _i ? 1e-3 : 0.1 * model_region[1]);
    }
    OK(polymap_taylor_evaluate(ctx, truth, pairs[0] + 6, COUNT, 12, 1));
    polymap_map *map = NULL;
    OK(polymap_map_fit(ctx, 6, pairs[0], COUNT, options, &map));
    BELOW(polymap_map_figure(map, POLYMAP_FIGURE_ERROR), 1e-4);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y), model_tunes[1], 1e-5);
    polymap_map_free(map);
    polymap_options_free(options);
    polymap_taylor_free(truth);
}
END_TEST

enum { TOO_FEW, FLAT, ON_A_GRID, DAMPED, NOT_CANONICAL, UNRELATED, FAULTS };

static void spoil(int fault, const polymap_taylor *truth, double *pair, uint64_t *seed)
{
    if (fault == FLAT)
        pair[3] = 0.1 * pair[2];
    if (fault == ON_A_GRID)
        pair[0] = pair[0] > 0 ? 0.01 : -0.01;
    memcpy(pair + 4, pair, 4 * sizeof *pair);
    OK(polymap_taylor_evaluate(ctx, truth, pair + 4, 1, 4, 1));
    if (fault == DAMPED)
        pair[5] *= 0.95;
    if (fault == NOT_CANONICAL)
        pair[5] *= 1 + 20 * pair[6];
    if (fault == UNRELATED)
        pair[4] = 0.01 * random_uniform(seed);
}

START_TEST(unsuitable_pairs_are_told_what_to_change)
{
    static const struct {
        polymap_status status;
        const char *advice;
    } wanted[FAULTS] = {
        {POLYMAP_EINVAL, "lower the order to"}, {POLYMAP_ENUMERIC, "coordinate 4 (py)"},
        {POLYMAP_ENUMERIC, "different values"}, {POLYMAP_ESYMPLECTIC, "damping"},
        {POLYMAP_ESYMPLECTIC, "slopes"},        {POLYMAP_ESYMPLECTIC, "symplectic"}};
    const size_t count = _i == TOO_FEW ? 100 : 2000;
    polymap_taylor *truth = model_taylor(4, 7, WITH_RF, 17);
    polymap_map *map = model_map(truth, POLYMAP_METHOD_KICKS, 1, 0);
    double *pairs = model_pairs(map, truth, 0.5, count);
    polymap_map_free(map);
    map = NULL;
    uint64_t seed = 1;
    for (size_t i = 0; i < count; i++)
        spoil(_i, truth, pairs + 8 * i, &seed);
    FAILS(polymap_map_fit(ctx, 4, pairs, count, NULL, &map), wanted[_i].status, wanted[_i].advice);
    ck_assert_ptr_null(map);
    free(pairs);
    polymap_taylor_free(truth);
}
END_TEST

static int stop_halfway(void *user, double fraction)
{
    double *last = user;
    ck_assert(fraction >= *last && fraction <= 1);
    *last = fraction;
    return fraction > 0.5;
}

START_TEST(a_build_is_the_same_on_any_threads_and_can_be_cancelled)
{
    polymap_taylor *truth = model_taylor(6, 3, WITH_RF, 18);
    double points[2][6];
    for (int i = 0; i < 2; i++) {
        OK(polymap_context_set_threads(ctx, 1 + 2 * i));
        polymap_map *map = model_map(truth, POLYMAP_METHOD_KICKS, 0, 1);
        model_points(map, 1, points[i], 1);
        OK(polymap_map_track(ctx, map, NULL, points[i], 1, 6, 1, 10, NULL));
        polymap_map_free(map);
    }
    ck_assert_mem_eq(points[0], points[1], sizeof points[0]);
    double last = 0;
    polymap_map *map = NULL;
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 1);
    OK(polymap_context_set_progress(ctx, stop_halfway, &last));
    FAILS(polymap_map_from_taylor(ctx, truth, options, &map), POLYMAP_ECANCELLED, "cancelled");
    ck_assert_ptr_null(map);
    polymap_options_free(options);
    polymap_taylor_free(truth);
}
END_TEST

Suite *fit_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("fit", &tests);
    tcase_add_loop_test(tests, fitting_beats_matching_and_reports_its_error, 0, COUNT_OF(cases));
    tcase_add_loop_test(tests, a_tolerance_picks_the_lowest_order_and_drops_terms, 0, 2);
    tcase_add_loop_test(tests, a_hosts_function_is_probed_and_fitted_with_its_symmetry, 0, 2);
    tcase_add_loop_test(tests, points_from_a_box_or_from_twiss_values_serve_a_fit, 0, 2);
    tcase_add_loop_test(tests, unsuitable_pairs_are_told_what_to_change, 0, FAULTS);
    tcase_add_test(tests, a_build_is_the_same_on_any_threads_and_can_be_cancelled);
    return suite;
}
