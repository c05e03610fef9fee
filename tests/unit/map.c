/* Laws that every polynomial map obeys, for the paper's factors, matched kicks and fitted kicks. */
#include "support/model_ring.h"

enum { KINDS = 3 };

static polymap_map *map_of_kind(int kind)
{
    polymap_taylor *taylor = model_taylor(6, 3, WITH_RF, 13);
    polymap_map *map =
        model_map(taylor, kind == 0 ? POLYMAP_METHOD_PAPER : POLYMAP_METHOD_KICKS, 0, kind != 1);
    polymap_taylor_free(taylor);
    return map;
}

START_TEST(the_jacobian_is_symplectic_at_the_edge_of_the_region)
{
    polymap_map *map = map_of_kind(_i);
    double points[20][6];
    model_points(map, 1, points[0], 20);
    for (int i = 0; i < 20; i++) {
        double jacobian[36];
        OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, points[i], jacobian, NULL));
        BELOW(symplectic_error(6, jacobian), 1e-13);
    }
    polymap_map_free(map);
}
END_TEST

START_TEST(going_backward_returns_to_the_start)
{
    polymap_map *map = map_of_kind(_i);
    polymap_options *backward = model_options(POLYMAP_METHOD_KICKS, 0, 0);
    OK(polymap_options_set_direction(ctx, backward, POLYMAP_BACKWARD));
    double start[60];
    double points[60];
    model_points(map, 0.1, start, 10);
    memcpy(points, start, sizeof points);
    OK(polymap_map_track(ctx, map, NULL, points, 10, 6, 1, 1000, NULL));
    ck_assert(largest_difference(points, start, 60) > 1e-4);
    OK(polymap_map_track(ctx, map, backward, points, 10, 6, 1, 1000, NULL));
    BELOW(largest_difference(points, start, 60), 1e-13);
    polymap_options_free(backward);
    polymap_map_free(map);
}
END_TEST

static void apply_affine(const double *matrix, const double *before, const double *after, double *z)
{
    double image[6];
    for (int i = 0; i < 6; i++) {
        image[i] = after ? after[i] : 0;
        for (int j = 0; j < 6; j++)
            image[i] += matrix[6 * i + j] * (z[j] - (before ? before[j] : 0));
    }
    memcpy(z, image, sizeof image);
}

START_TEST(the_factors_one_by_one_make_the_map)
{
    polymap_map *map = map_of_kind(_i);
    double whole[6];
    double u[6];
    double entrance[6];
    double exit_orbit[6];
    double into[36];
    double out_of[36];
    model_points(map, 1, whole, 1);
    memcpy(u, whole, sizeof u);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, whole, 1, 6, 1));
    OK(polymap_map_get_factor_frame(ctx, map, entrance, into, out_of, exit_orbit));
    apply_affine(into, entrance, NULL, u);
    for (size_t factor = 0; factor < polymap_map_factor_count(map); factor++) {
        /* A flow conserves its own generator. */
        polymap_series *h = NULL;
        double values[2];
        OK(polymap_map_factor_generator(ctx, map, factor, &h));
        OK(polymap_series_evaluate(ctx, h, u, &values[0]));
        OK(polymap_map_factor_apply(ctx, map, factor, POLYMAP_FORWARD, u));
        OK(polymap_series_evaluate(ctx, h, u, &values[1]));
        NEAR(values[1] / values[0], 1, 1e-9);
        polymap_series_free(h);
    }
    apply_affine(out_of, NULL, exit_orbit, u);
    BELOW(largest_difference(u, whole, 6), 1e-15);
    FAILS(polymap_map_factor_apply(ctx, map, 99, POLYMAP_FORWARD, u), POLYMAP_EINVAL, "no factor");
    polymap_map_free(map);
}
END_TEST

START_TEST(a_map_knows_its_tunes_and_its_region)
{
    polymap_map *map = map_of_kind(2 * _i);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X), model_tunes[0], 1e-12);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y), model_tunes[1], 1e-12);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_S), model_tunes[2], 1e-12);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_REGION_Y), model_region[1], 0);
    double floquet[36];
    OK(polymap_map_get_floquet(ctx, map, floquet, NULL));
    NEAR(floquet[0] * floquet[0], 40, 1e-9);
    NEAR(floquet[14] * floquet[14], 8, 1e-9);
    enum { COUNT = 2000 };
    static double points[COUNT][6];
    static double amplitudes[COUNT];
    double orbit[6];
    double reach[6] = {0};
    model_points(map, 1, points[0], COUNT);
    OK(polymap_map_get_orbit(ctx, map, orbit));
    OK(polymap_map_amplitudes(ctx, map, points[0], COUNT, 6, 1, amplitudes));
    NEAR(largest_magnitude(amplitudes, COUNT), 0.9995, 0.0005);
    for (int i = 0; i < 6 * COUNT; i++)
        reach[i % 6] =
            largest_magnitude((double[]){reach[i % 6], points[i / 6][i % 6] - orbit[i % 6]}, 2);
    NEAR(reach[2] / model_region[1], 0.97, 0.03);
    NEAR(reach[5] / model_region[2], 0.97, 0.03);
    polymap_map_free(map);
}
END_TEST

Suite *map_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("map", &tests);
    tcase_add_loop_test(tests, the_jacobian_is_symplectic_at_the_edge_of_the_region, 0, KINDS);
    tcase_add_loop_test(tests, going_backward_returns_to_the_start, 0, KINDS);
    tcase_add_loop_test(tests, the_factors_one_by_one_make_the_map, 0, KINDS);
    tcase_add_loop_test(tests, a_map_knows_its_tunes_and_its_region, 0, 2);
    return suite;
}
