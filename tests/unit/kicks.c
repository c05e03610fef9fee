#include "support/lattices.h"
#include "support/model_ring.h"

#include "kicks/kick.h"
#include "kicks/split.h"

/* Every table of angles: the kicks' generators sum to phi again, with no great cancellation. */
START_TEST(a_split_polynomial_sums_to_itself)
{
    static const size_t counts[][4] = {{3, 4, 4, 4},      {4, 6, 8, 6},     {5, 9, 12, 9},
                                       {6, 12, 18, 12},   {7, 16, 27, 16},  {8, 20, 36, 20},
                                       {9, 25, 48, 25},   {10, 30, 64, 30}, {11, 36, 80, 36},
                                       {12, 42, 100, 42}, {13, 49, 125, 49}};
    for (int kind = 0; kind < 4; kind++) {
        pm_arena arena = {0};
        pm_splitter splitter;
        pm_product product;
        ck_assert(pm_splitter_init(&splitter, &arena, kind < 3 ? 2 * kind + 2 : 6, _i,
                                   kind < 3 ? PM_NO_ENERGY : 4 + _i % 2, NULL));
        ck_assert(pm_product_init(&product, &arena, &splitter, 1, _i % 2));
        ck_assert_uint_eq(splitter.kick_count, counts[_i - 1][kind]);
        const size_t count = splitter.algebra.count;
        uint64_t seed = 8;
        for (size_t i = 0; i < count; i++)
            product.phi[i] = pm_splitter_holds(&splitter, i) ? random_uniform(&seed) : 0;
        pm_split(&splitter, &product);
        double *generator = pm_doubles(&arena, count);
        for (size_t j = 0; j < splitter.kick_count; j++) {
            pm_kick_generator(&product.kicks[j], splitter.algebra, generator);
            pm_series_add(count, -1, generator, product.phi);
        }
        BELOW(largest_magnitude(product.phi, count), 1e-11);
        pm_arena_release(&arena);
    }
}
END_TEST

static void check_expansion(const polymap_taylor *taylor, const polymap_map *map, int order)
{
    polymap_taylor *expansion = NULL;
    OK(polymap_map_to_taylor(ctx, map, order, &expansion));
    for (int k = 0; k <= order; k++)
        BELOW(order_difference(taylor, expansion, k), 1e-9);
    polymap_taylor_free(expansion);
}

START_TEST(kicks_expand_to_their_input)
{
    static const struct {
        int dimension, highest;
        model_kind kind;
    } cases[] = {{2, 11, WITH_RF}, {4, 7, WITH_RF}, {6, 5, WITH_RF}, {6, 5, WITHOUT_RF}};
    polymap_taylor *taylor =
        model_taylor(cases[_i].dimension, cases[_i].highest, cases[_i].kind, 9);
    for (int order = 1; order <= cases[_i].highest; order++) {
        polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, order, 0);
        ck_assert_int_eq(polymap_map_order(map), order);
        check_expansion(taylor, map, order);
        polymap_map_free(map);
    }
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(the_error_falls_with_the_next_power_of_the_amplitude)
{
    polymap_taylor *taylor = model_taylor(4, 7, WITH_RF, 10);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, _i, 0);
    double errors[2];
    for (int i = 0; i < 2; i++) {
        double *pairs = model_pairs(map, taylor, 0.1 * (i + 1), 100);
        OK(polymap_map_compare(ctx, map, pairs, 100, (double[]){1, 0, 0, 0}, 1, &errors[i], NULL,
                               NULL));
        free(pairs);
    }
    NEAR(log2(errors[1] / errors[0]), _i + 1, 0.1);
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(a_map_without_rf_keeps_its_energy_and_its_slip)
{
    enum { COUNT = 20, TURNS = 1000 };
    polymap_taylor *taylor = model_taylor(6, 3, WITHOUT_RF, 11);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, _i);
    ck_assert(polymap_map_keeps_energy(map));
    ck_assert_uint_eq(polymap_map_factor_count(map), 9);
    double start[COUNT][6];
    double early[COUNT][6];
    double late[COUNT][6];
    model_points(map, 0.1, start[0], COUNT);
    memcpy(early, start, sizeof start);
    memcpy(late, start, sizeof start);
    for (int i = 0; i < COUNT; i++)
        late[i][4] += 1e9;
    OK(polymap_map_track(ctx, map, NULL, early[0], COUNT, 6, 1, TURNS, NULL));
    OK(polymap_map_track(ctx, map, NULL, late[0], COUNT, 6, 1, TURNS, NULL));
    for (int i = 0; i < COUNT; i++) {
        ck_assert_mem_eq(&early[i][5], &start[i][5], sizeof(double));
        ck_assert_mem_eq(early[i], late[i], 4 * sizeof(double));
        NEAR((early[i][4] - start[i][4]) / TURNS, 0.25, 1e-3);
    }
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(maps_without_a_floquet_form_work_too)
{
    const double c = cos(2);
    const double s = sin(2);
    const double k = 1e-3;
    const double l = sqrt(1 - k * k);
    const double matrices[][16] = {
        {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1},          /* the identity */
        {1, 7, 0, 0, 0, 1, 0, 0, 0, 0, 1, 7, 0, 0, 0, 1},          /* a drift */
        {2, 30, 0, 0, 0.1, 2, 0, 0, 0, 0, c, s, 0, 0, -s, c},      /* unstable in one plane */
        {-1, 0, 0, 0, 0.2, -1, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 2},    /* a half-integer; a magnifier */
        {0, 0, 1, 0, 0, 0, 0, 1, -1, 0, 0, 0, 0, -1, 0, 0},        /* the planes exchanged */
        {c, s, 0, 0, -s, c, 0, 0, 0, 0, c, s, 0, 0, -s, c},        /* equal tunes */
        {l * c, l * s, k * c, k * s, -l * s, l * c, -k * s, k * c, /* the same, coupled */
         -k * c, -k * s, l * c, l * s, k * s, -k * c, -l * s, l * c}};
    polymap_lie *lie = model_lie(4, 5, WITH_RF, 12);
    polymap_taylor *taylor = NULL;
    OK(polymap_lie_set_matrix(ctx, lie, matrices[_i]));
    OK(polymap_lie_set_orbits(ctx, lie, (double[]){0, 0, 1e-3, 0}, (double[]){2e-3, 0, 0, 1e-4}));
    OK(polymap_lie_to_taylor(ctx, lie, 4, &taylor));
    polymap_map *matched = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_map *fitted = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0.005);
    check_expansion(taylor, matched, 4);
    BELOW(polymap_map_figure(fitted, POLYMAP_FIGURE_ERROR), 1e-6);
    polymap_map_free(matched);
    polymap_map_free(fitted);
    polymap_taylor_free(taylor);
    polymap_lie_free(lie);
}
END_TEST

START_TEST(the_identity_changes_nothing)
{
    polymap_taylor *identity = NULL;
    OK(polymap_taylor_identity(ctx, 6, 3, &identity));
    polymap_map *map = model_map(identity, (polymap_method)(_i % 2), 0, _i >= 2);
    const double start[6] = {0.01, 0.002, -0.03, 0.004, 0.5, -0.006};
    double point[6];
    memcpy(point, start, sizeof point);
    OK(polymap_map_track(ctx, map, NULL, point, 1, 6, 1, 1000, NULL));
    BELOW(largest_difference(point, start, 6), 0);
    polymap_map_free(map);
    polymap_taylor_free(identity);
}
END_TEST

/* In slopes a drift is linear: x gains L x', and the path L sqrt(1 + x'^2 + y'^2). */
START_TEST(a_map_in_slopes_takes_and_gives_slopes)
{
    polymap_taylor *drift = NULL;
    OK(polymap_taylor_identity(ctx, 6, 5, &drift));
    OK(polymap_taylor_set_variables(ctx, drift, POLYMAP_VARIABLES_ELEGANT));
    OK(polymap_taylor_set_term(ctx, drift, 0, (int[]){0, 1, 0, 0, 0, 0}, 2));
    OK(polymap_taylor_set_term(ctx, drift, 2, (int[]){0, 0, 0, 1, 0, 0}, 2));
    static const struct {
        int x, y;
        double term;
    } path[] = {{0, 0, 2}, {2, 0, 1}, {0, 2, 1}, {4, 0, -0.25}, {2, 2, -0.5}, {0, 4, -0.25}};
    for (int i = 0; i < COUNT_OF(path); i++)
        OK(polymap_taylor_set_term(ctx, drift, 4, (int[]){0, path[i].x, 0, path[i].y, 0, 0},
                                   path[i].term));
    polymap_map *map = model_map(drift, POLYMAP_METHOD_KICKS, 0, 0);
    double point[6] = {1e-3, 2e-3, 0, -1e-3, 5, 3e-3};
    const double wanted[6] = {5e-3, 2e-3, -2e-3, -1e-3, 5 + 2 * sqrt(1 + 5e-6), 3e-3};
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, point, 1, 6, 1));
    BELOW(largest_difference(point, wanted, 6), 1e-12);
    polymap_taylor *expansion = NULL;
    OK(polymap_map_to_taylor(ctx, map, 5, &expansion));
    for (int order = 0; order <= 5; order++)
        BELOW(order_difference(drift, expansion, order), 1e-11);
    polymap_taylor_free(expansion);
    polymap_map_free(map);
    polymap_taylor_free(drift);
}
END_TEST

/* The octupole is amid drifts, or quadrupoles, or skew quadrupoles too, or beside a weak sextupole.
 * The drifts are exact, so the map is only nearly a kick. The paper's factors keep to their planes,
 * so they are left out of the coupled line. */
START_TEST(one_strong_octupole_errs_about_as_its_taylor_map)
{
    enum { COUNT = 200 };
    const int setting = _i % 4;
    polymap_line *line = NULL;
    OK(polymap_line_create(ctx, 1, &line));
    for (int side = 0; side < 2; side++) {
        OK(polymap_line_add_drift(ctx, line, 1.5));
        if (setting > 0)
            OK(polymap_line_add_multipole(ctx, line, (double[]){0, 0.4, setting == 3 ? 0.01 : 0},
                                          (double[]){0, setting == 2 ? 0.2 : 0, 0}, 3));
        OK(polymap_line_add_drift(ctx, line, 0.7));
        if (side == 0)
            OK(polymap_line_add_multipole(ctx, line, (double[]){0, 0, 0, 2e4}, NULL, 4));
    }
    polymap_taylor *taylor = line_map(line, NULL, _i / 4 == 1 ? 5 : 3);
    polymap_map *map =
        model_map(taylor, _i / 4 == 2 ? POLYMAP_METHOD_PAPER : POLYMAP_METHOD_KICKS, 0, 0);
    /* The energy times the kick's square has order 6: zero in the Taylor map, but open in ours. */
    const double delta = _i / 4 == 1 ? 0 : 1e-3;
    static double rows[3][6 * COUNT];
    for (int i = 0; i < 3; i++)
        OK(polymap_sample_box(ctx, 6, (double[]){2e-3, 1e-3, 2e-3, 1e-3, 0, delta}, NULL, NULL,
                              rows[i], COUNT));
    through_line(line, rows[0], COUNT);
    OK(polymap_taylor_evaluate(ctx, taylor, rows[1], COUNT, 6, 1));
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, rows[2], COUNT, 6, 1));
    BELOW(largest_difference(rows[2], rows[0], COUNT_OF(rows[0])),
          5 * largest_difference(rows[1], rows[0], COUNT_OF(rows[0])));
    polymap_map_free(map);
    polymap_taylor_free(taylor);
    polymap_line_free(line);
}
END_TEST

Suite *kicks_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("kicks", &tests);
    tcase_add_loop_test(tests, a_split_polynomial_sums_to_itself, 1, POLYMAP_MAX_KICK_ORDER + 1);
    tcase_add_loop_test(tests, kicks_expand_to_their_input, 0, 4);
    tcase_add_loop_test(tests, the_error_falls_with_the_next_power_of_the_amplitude, 1, 6);
    tcase_add_loop_test(tests, a_map_without_rf_keeps_its_energy_and_its_slip, 0, 2);
    tcase_add_loop_test(tests, maps_without_a_floquet_form_work_too, 0, 7);
    tcase_add_loop_test(tests, the_identity_changes_nothing, 0, 4);
    tcase_add_test(tests, a_map_in_slopes_takes_and_gives_slopes);
    tcase_add_loop_test(tests, one_strong_octupole_errs_about_as_its_taylor_map, 0, 10);
    return suite;
}
