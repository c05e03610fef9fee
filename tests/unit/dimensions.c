/* Maps in more than six variables. */
#include "support/model_ring.h"
#include "support/oscillators.h"

enum { MOST = POLYMAP_MAX_VARIABLES, COUNT = 109 };

static void accept_all(void)
{
    OK(polymap_context_set_dimension_limit(ctx, MOST));
}

static void draw_points(double *rows, size_t numbers, double size)
{
    uint64_t seed = numbers;
    for (size_t i = 0; i < numbers; i++)
        rows[i] = size * random_uniform(&seed);
}

static double error_at(const polymap_map *map, double size)
{
    oscillators ring = {polymap_map_dimension(map), 0};
    const size_t numbers = COUNT * (size_t)ring.dimension;
    double mapped[COUNT * MOST], exact[COUNT * MOST];
    draw_points(mapped, numbers, size);
    draw_points(exact, numbers, size);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, mapped, COUNT, ring.dimension, 1));
    through_oscillators(&ring, exact, COUNT);
    return largest_difference(mapped, exact, numbers);
}

static void check_symplectic_and_reversible(const polymap_map *map, double size)
{
    const int dimension = polymap_map_dimension(map);
    double start[MOST], point[MOST], matrix[MOST * MOST];
    draw_points(start, (size_t)dimension, size);
    OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, start, matrix, point));
    BELOW(symplectic_error(dimension, matrix), 1e-12);
    OK(polymap_map_apply(ctx, map, POLYMAP_BACKWARD, point, 1, dimension, 1));
    BELOW(largest_difference(point, start, (size_t)dimension), 1e-13 * size);
}

static void check_bits_on_every_kernel(const polymap_map *map)
{
    static const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    const int dimension = polymap_map_dimension(map);
    const size_t numbers = COUNT * (size_t)dimension;
    double alone[COUNT * MOST], together[COUNT * MOST];
    draw_points(alone, numbers, 0.05);
    for (double *z = alone; z < alone + numbers; z += dimension)
        OK(polymap_map_track(ctx, map, NULL, z, 1, dimension, 1, 2, NULL));
    for (int k = 0; k < COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED)
            continue;
        draw_points(together, numbers, 0.05);
        OK(polymap_map_track(ctx, map, NULL, together, COUNT, dimension, 1, 2, NULL));
        BELOW(largest_difference(together, alone, numbers), 0);
    }
}

static const struct {
    int dimension, order;
} sizes[] = {{8, 3},  {10, 3}, {12, 3}, {8, 5},
#ifndef __SANITIZE_ADDRESS__ /* where these would take minutes */
             {10, 5}, {12, 5}, {8, 7}
#endif
};

START_TEST(matched_kicks_are_the_input_through_their_order_and_symplectic)
{
    const int dimension = sizes[_i].dimension, order = sizes[_i].order;
    polymap_taylor *input = NULL, *expansion = NULL;
    polymap_map *map = NULL;
    OK(oscillator_taylor(ctx, dimension, order, &input));
    OK(polymap_map_from_taylor(ctx, input, NULL, &map));
    ck_assert_int_eq(polymap_map_order(map), order);
    OK(polymap_map_to_taylor(ctx, map, order, &expansion));
    for (int n = 1; n <= order; n++)
        BELOW(order_difference(input, expansion, n), 1e-9);
    NEAR(log2(error_at(map, 0.1) / error_at(map, 0.05)), order + 1, 0.3);
    check_symplectic_and_reversible(map, 0.1);
    check_bits_on_every_kernel(map);
    polymap_map_free(map);
    polymap_taylor_free(expansion);
    polymap_taylor_free(input);
}
END_TEST

START_TEST(a_lie_map_gives_back_the_taylor_map_that_was_factored)
{
    polymap_taylor *input = NULL, *back = NULL;
    polymap_lie *lie = NULL;
    OK(oscillator_taylor(ctx, 8 + 2 * _i, 3, &input));
    OK(polymap_lie_from_taylor(ctx, input, NULL, &lie));
    OK(polymap_lie_to_taylor(ctx, lie, 3, &back));
    for (int n = 1; n <= 3; n++)
        BELOW(order_difference(input, back, n), 1e-12);
    polymap_taylor_free(back);
    polymap_lie_free(lie);
    polymap_taylor_free(input);
}
END_TEST

START_TEST(fitted_kicks_beat_matched_ones_over_their_region)
{
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    polymap_map *matched = NULL, *fitted = NULL;
    OK(match_oscillators(ctx, 8, 2, &matched));
    OK(oscillator_taylor(ctx, 8, 5, &taylor));
    OK(oscillator_options(ctx, (oscillators){8, 0}, 3, 0.2, &options));
    if (_i == 0)
        OK(fit_oscillators(ctx, (oscillators){8, 0}, 3, 0.2, &fitted));
    else
        OK(polymap_map_from_taylor(ctx, taylor, options, &fitted));
    BELOW(error_at(fitted, 0.08), 0.2 * error_at(matched, 0.08));
    BELOW(polymap_map_figure(fitted, POLYMAP_FIGURE_ERROR), 1e-4);
    check_symplectic_and_reversible(fitted, 0.1);
    polymap_map_free(fitted);
    polymap_map_free(matched);
    polymap_options_free(options);
    polymap_taylor_free(taylor);
}
END_TEST

/* The signal comes from the closed form. */
START_TEST(each_plane_has_its_tune)
{
    enum { DIMENSION = 12, TURNS = 1024 };
    const polymap_figure figures[] = {POLYMAP_FIGURE_TUNE_X, POLYMAP_FIGURE_TUNE_Y,
                                      POLYMAP_FIGURE_TUNE_3, POLYMAP_FIGURE_TUNE_4,
                                      POLYMAP_FIGURE_TUNE_5, POLYMAP_FIGURE_TUNE_6};
    polymap_map *map = NULL;
    OK(match_oscillators(ctx, DIMENSION, 2, &map));
    for (size_t plane = 0; plane < DIMENSION / 2; plane++) {
        double z[DIMENSION] = {0}, q[TURNS], p[TURNS], tune = 0;
        z[2 * plane] = 1e-6;
        for (int turn = 0; turn < TURNS; turn++) {
            q[turn] = z[2 * plane], p[turn] = z[2 * plane + 1];
            through_oscillators(&(oscillators){DIMENSION, 0}, z, 1);
        }
        OK(polymap_signal_tune(ctx, q, p, TURNS, &tune));
        NEAR(polymap_map_figure(map, figures[plane]), tune, 1e-6);
    }
    polymap_map_free(map);
}
END_TEST

/* exp(:0.3 q4^2 p5:) adds 0.6 q4 p5 to p4, and takes 0.3 q4^2 from q5. */
START_TEST(a_chain_with_a_generator_is_stored_and_tracks_as_its_parts_do)
{
    enum { DIMENSION = 10 };
    polymap_series *h = NULL;
    polymap_map *ring = NULL, *kick = NULL, *chain = NULL, *loaded = NULL;
    OK(match_oscillators(ctx, DIMENSION, 2, &ring));
    OK(polymap_series_create(ctx, DIMENSION, 3, &h));
    OK(polymap_series_set_term(ctx, h, (int[DIMENSION]){[6] = 2, [9] = 1}, 0.3));
    OK(polymap_map_from_generator(ctx, h, NULL, &kick));
    OK(polymap_map_chain(ctx, (const polymap_map *[]){ring, kick}, (int64_t[]){2, 1}, 2, &chain));
    OK(polymap_map_save(ctx, chain, temporary_path("ten.pmap")));
    OK(polymap_map_load(ctx, temporary_path("ten.pmap"), &loaded));
    double z[DIMENSION], wanted[DIMENSION];
    draw_points(z, DIMENSION, 0.1);
    draw_points(wanted, DIMENSION, 0.1);
    OK(polymap_map_apply(ctx, loaded, POLYMAP_FORWARD, z, 1, DIMENSION, 1));
    OK(polymap_map_track(ctx, ring, NULL, wanted, 1, DIMENSION, 1, 2, NULL));
    wanted[7] += 0.6 * wanted[6] * wanted[9];
    wanted[8] -= 0.3 * wanted[6] * wanted[6];
    BELOW(largest_difference(z, wanted, DIMENSION), 1e-15);
    check_symplectic_and_reversible(loaded, 0.1);
    polymap_map_free(loaded);
    polymap_map_free(chain);
    polymap_map_free(kick);
    polymap_map_free(ring);
    polymap_series_free(h);
}
END_TEST

START_TEST(a_plain_table_has_an_exponent_for_each_variable)
{
    polymap_taylor *taylor = NULL, *back = NULL;
    OK(oscillator_taylor(ctx, 8 + 2 * _i, 2, &taylor));
    OK(polymap_taylor_write(ctx, taylor, "table", temporary_path("wide.map")));
    OK(polymap_taylor_read(ctx, temporary_path("wide.map"), &back));
    ck_assert_int_eq(polymap_taylor_dimension(back), 8 + 2 * _i);
    BELOW(order_difference(taylor, back, 1) + order_difference(taylor, back, 2), 0);
    FAILS(polymap_taylor_write(ctx, taylor, "ptc", temporary_path("wide.map")),
          POLYMAP_EUNSUPPORTED, "variables");
    polymap_taylor_free(back);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(a_host_gets_no_more_variables_than_it_accepts)
{
    polymap_taylor *taylor = NULL, *no_taylor = NULL;
    polymap_map *map = NULL, *no_map = NULL;
    OK(oscillator_taylor(ctx, 10, 2, &taylor));
    OK(polymap_map_from_taylor(ctx, taylor, NULL, &map));
    OK(polymap_taylor_write(ctx, taylor, "table", temporary_path("wide.map")));
    OK(polymap_map_save(ctx, map, temporary_path("wide.pmap")));
    OK(polymap_context_set_dimension_limit(ctx, 6 + 2 * _i));
    const char *const remedy = "polymap_context_set_dimension_limit";
    FAILS(polymap_map_load(ctx, temporary_path("wide.pmap"), &no_map), POLYMAP_EUNSUPPORTED,
          remedy);
    ck_assert_int_ne(polymap_map_load(NULL, temporary_path("wide.pmap"), &no_map), POLYMAP_OK);
    ck_assert_int_ne(polymap_taylor_read(ctx, temporary_path("wide.map"), &no_taylor), POLYMAP_OK);
    ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), remedy));
    FAILS(polymap_taylor_create(ctx, 10, 2, &no_taylor), POLYMAP_EINVAL, remedy);
    ck_assert(!no_map && !no_taylor);
    FAILS(polymap_context_set_dimension_limit(ctx, 14), POLYMAP_EINVAL, "14");
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(orders_and_methods_beyond_the_limits_are_refused)
{
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    polymap_map *map = NULL;
    FAILS(polymap_taylor_create(ctx, 8, 10, &taylor), POLYMAP_ELIMIT, "9");
    FAILS(polymap_taylor_create(ctx, 12, 8, &taylor), POLYMAP_ELIMIT, "7");
    FAILS(fit_oscillators(ctx, (oscillators){8, 0}, 8, 0.1, &map), POLYMAP_ELIMIT, "7");
    FAILS(fit_oscillators(ctx, (oscillators){10, 0}, 6, 0.1, &map), POLYMAP_ELIMIT, "5");
    FAILS(fit_oscillators(ctx, (oscillators){12, 1}, 2, 0.1, &map), POLYMAP_ELIMIT, "12");
    OK(oscillator_taylor(ctx, 8, 3, &taylor));
    OK(oscillator_options(ctx, (oscillators){8, 0}, 3, 0.1, &options));
    OK(polymap_options_set_method(ctx, options, POLYMAP_METHOD_PAPER));
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &map), POLYMAP_EUNSUPPORTED, "six");
    OK(polymap_options_set_method(ctx, options, POLYMAP_METHOD_LENSES));
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &map), POLYMAP_EUNSUPPORTED, "six");
    polymap_options_free(options);
    polymap_taylor_free(taylor);
}
END_TEST

Suite *dimensions_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("dimensions", &tests);
    tcase_add_checked_fixture(tests, accept_all, NULL);
    tcase_add_loop_test(tests, matched_kicks_are_the_input_through_their_order_and_symplectic, 0,
                        COUNT_OF(sizes));
    tcase_add_loop_test(tests, a_lie_map_gives_back_the_taylor_map_that_was_factored, 0, 3);
    tcase_add_loop_test(tests, fitted_kicks_beat_matched_ones_over_their_region, 0, 2);
    tcase_add_test(tests, each_plane_has_its_tune);
    tcase_add_test(tests, a_chain_with_a_generator_is_stored_and_tracks_as_its_parts_do);
    tcase_add_loop_test(tests, a_plain_table_has_an_exponent_for_each_variable, 0, 3);
    tcase_add_loop_test(tests, a_host_gets_no_more_variables_than_it_accepts, 0, 2);
    tcase_add_test(tests, orders_and_methods_beyond_the_limits_are_refused);
    return suite;
}
