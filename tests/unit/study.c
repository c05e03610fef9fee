#include "support/model_ring.h"

START_TEST(a_linear_maps_tunes_come_back_from_2048_turns)
{
    enum { COUNT = 5 };
    polymap_taylor *taylor = model_taylor(6, 1, (model_kind)_i, 40);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    double rows[COUNT][6];
    double tunes[COUNT][2];
    double diffusion[COUNT];
    model_points(map, 1, rows[0], COUNT);
    rows[0][0] = 2;
    OK(polymap_context_set_threads(ctx, 2));
    OK(polymap_frequency_map(ctx, map, NULL, rows[0], COUNT, 2048, tunes[0], diffusion));
    ck_assert(isnan(tunes[0][0]) && isnan(diffusion[0]));
    for (int i = 1; i < COUNT; i++) {
        BELOW(largest_difference(tunes[i], model_tunes, 2), 1e-12);
        BELOW(diffusion[i], -11);
    }
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(the_strongest_line_is_found_among_others)
{
    enum { TURNS = 2048 };
    static double q[TURNS];
    static double p[TURNS];
    uint64_t seed = (uint64_t)_i;
    const double tune = 0.6 + 0.3 * fabs(random_uniform(&seed));
    for (int n = 0; n < TURNS; n++) {
        q[n] = 5 + cos(2 * M_PI * tune * n + 1) + 0.4 * cos(2 * M_PI * 0.55 * n);
        p[n] = -sin(2 * M_PI * tune * n + 1);
    }
    double found = 0;
    OK(polymap_signal_tune(ctx, q, p, TURNS, &found));
    NEAR(found, tune, 1e-9);
    OK(polymap_signal_tune(ctx, q, NULL, TURNS, &found));
    NEAR(found, 1 - tune, 1e-9);
    OK(polymap_signal_tune(ctx, (double[16]){0}, NULL, 16, &found));
    ck_assert(isnan(found));
}
END_TEST

/* From a twentieth of a bin to eight bins away, on an ellipse off the origin, with a harmonic. */
START_TEST(a_tune_near_zero_or_a_half_is_right_or_nan)
{
    enum { TURNS = 256 };
    uint64_t seed = (uint64_t)_i;
    for (int step = 0; step < 24; step++) {
        const double bins = 0.05 * pow(1.25, step);
        const double tune = _i / 2 % 2 ? 0.5 + (_i % 2 ? bins : -bins) / TURNS
                            : _i % 2   ? bins / TURNS
                                       : 1 - bins / TURNS;
        const double phase = M_PI * random_uniform(&seed);
        const double harmonic = _i < 4 ? 0 : 0.01;
        double q[TURNS];
        double p[TURNS];
        for (int n = 0; n < TURNS; n++) {
            const double angle = 2 * M_PI * tune * n + phase;
            q[n] = 3 + 1.2 * cos(angle) + harmonic * cos(3 * angle);
            p[n] = -sin(angle) / 1.2;
        }
        double found = 0;
        OK(polymap_signal_tune(ctx, q, p, TURNS, &found));
        if (isnan(found) && bins < (harmonic > 0 ? 3 : 0.5))
            ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "more turns"));
        else
            NEAR(found, tune, (harmonic > 0 ? 0.01 * bins : 1e-5) / TURNS);
    }
}
END_TEST

/* A linear ring loses a particle when sqrt(beta emittance) times its amplitude meets the wall. */
START_TEST(a_linear_rings_aperture_is_its_wall)
{
    enum { RAYS = 3, STEPS = 200 };
    polymap_taylor *taylor = NULL;
    OK(polymap_taylor_create(ctx, 4, 1, &taylor));
    for (int q = 0; q < 4; q += 2) {
        double rows[2][5] = {{0}};
        rows[0][1 + q] = rows[1][2 + q] = cos(2 + q);
        rows[0][2 + q] = 25 * sin(2 + q);
        rows[1][1 + q] = -sin(2 + q) / 25;
        OK(polymap_taylor_set_terms(ctx, taylor, q, rows[0], 5));
        OK(polymap_taylor_set_terms(ctx, taylor, q + 1, rows[1], 5));
    }
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 0);
    OK(polymap_options_set_aperture(ctx, options, 0.05, 0.08));
    double amplitudes[STEPS];
    double apertures[RAYS];
    double mean = 0;
    for (int i = 0; i < STEPS; i++)
        amplitudes[i] = 0.1 * (i + 1);
    OK(polymap_dynamic_aperture(ctx, map, options, 1e-6, 4e-6, 0, RAYS, amplitudes, STEPS, 100,
                                NULL, apertures, &mean));
    for (int ray = 0; ray < RAYS; ray++) {
        const double angle = M_PI / 8 * (ray + 1);
        NEAR(apertures[ray], fmin(10 / cos(angle), 8 / sin(angle)) - 0.05, 0.05);
    }
    NEAR(mean, (apertures[0] + apertures[1] + apertures[2]) / 3, 1e-14);
    polymap_options_free(options);
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(a_survivor_beyond_a_loss_does_not_count)
{
    double mean = 0;
    const double amplitudes[] = {1, 2, 3};
    const int64_t completed[] = {100, 40, 100};
    OK(polymap_ray_apertures(ctx, 1, amplitudes, 3, completed, 100, NULL, &mean));
    NEAR(mean, 1, 0);
    OK(polymap_ray_apertures(ctx, 1, amplitudes, 3, completed, 40, NULL, &mean));
    NEAR(mean, 3, 0);
}
END_TEST

Suite *study_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("study", &tests);
    tcase_add_loop_test(tests, a_linear_maps_tunes_come_back_from_2048_turns, 0, 2);
    tcase_add_loop_test(tests, the_strongest_line_is_found_among_others, 0, 4);
    tcase_add_loop_test(tests, a_tune_near_zero_or_a_half_is_right_or_nan, 0, 8);
    tcase_add_test(tests, a_linear_rings_aperture_is_its_wall);
    tcase_add_test(tests, a_survivor_beyond_a_loss_does_not_count);
    return suite;
}
