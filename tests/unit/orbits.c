/* Rings whose stable orbit is away from the origin, and hosts whose turns differ. */
#include "support/model_ring.h"

/* Linear arcs with dispersion, and then a cavity. `drift` is added to px, once more on each call.
 */
typedef struct {
    double slip, amplitude, wavenumber, phase, loss, drift, wall;
    int calls;
} rf_ring;

static const double dispersion = 1.5;

static void through_arcs(const rf_ring *ring, double *z)
{
    z[0] -= dispersion * z[5];
    z[4] += ring->slip * z[5] - dispersion * z[1];
    for (int q = 0; q < 4; q += 2) {
        const double angle = 2 * M_PI * model_tunes[q / 2];
        const double position = z[q] * cos(angle) + 10 * z[q + 1] * sin(angle);
        z[q + 1] = z[q + 1] * cos(angle) - z[q] * sin(angle) / 10;
        z[q] = position;
    }
    z[0] += dispersion * z[5];
    z[4] += dispersion * z[1];
}

static int rf_turn(void *user, double *rows, size_t count)
{
    rf_ring *ring = user;
    for (double *z = rows; z < rows + 6 * count; z += 6) {
        through_arcs(ring, z);
        z[5] += ring->amplitude * sin(ring->phase + ring->wavenumber * z[4]) - ring->loss;
        z[1] += ring->drift * ring->calls;
        if (ring->wall > 0 && hypot(z[0], z[2]) > ring->wall)
            z[0] = NAN;
    }
    ring->calls++;
    return 0;
}

static polymap_map *chain_of(const rf_ring *ring)
{
    polymap_taylor *arcs = NULL;
    OK(polymap_taylor_create(ctx, 6, 1, &arcs));
    for (int j = 0; j < 6; j++) {
        double column[6] = {0};
        int exponents[6] = {0};
        column[j] = exponents[j] = 1;
        through_arcs(ring, column);
        for (int k = 0; k < 6; k++)
            OK(polymap_taylor_set_term(ctx, arcs, k, exponents, column[k]));
    }
    polymap_map *parts[2] = {model_map(arcs, POLYMAP_METHOD_KICKS, 0, 0)};
    polymap_map *chain = NULL;
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_CANONICAL, ring->amplitude, ring->wavenumber,
                           ring->phase, -ring->loss, &parts[1]));
    OK(polymap_map_chain(ctx, (const polymap_map *const *)parts, NULL, 2, &chain));
    polymap_map_free(parts[0]);
    polymap_map_free(parts[1]);
    polymap_taylor_free(arcs);
    return chain;
}

static polymap_status fit_host(rf_ring *ring, double size, polymap_map **map)
{
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 2, 0);
    OK(polymap_options_set_region(ctx, options, size, size, 1e-6));
    const polymap_status status =
        polymap_map_fit_function(ctx, 6, rf_turn, ring, NULL, 600, options, map);
    polymap_options_free(options);
    return status;
}

/* On either side of transition, from 5 MHz to 5 GHz. The first few start on the unstable point, and
 * on the crest, where the cavity has no slope. */
START_TEST(the_stable_orbit_is_found_at_any_rf_phase)
{
    uint64_t seed = (uint64_t)_i;
    rf_ring ring = {.slip = _i / 2 % 2 ? 5 : -5,
                    .wavenumber = -pow(10, 0.5 + 1.5 * random_uniform(&seed)),
                    .phase = _i < 16 ? M_PI / 2 * (int)(_i / 4) : M_PI * random_uniform(&seed)};
    ring.amplitude = 1e-3 / ring.wavenumber;
    ring.loss = _i < 16 ? 0 : 0.8 * ring.amplitude * random_uniform(&seed);
    const double rising = asin(ring.loss / ring.amplitude);
    const double stable = ring.slip < 0 ? rising : M_PI - rising;
    polymap_map *map = NULL;
    if (_i % 2)
        OK(fit_host(&ring, 1e-3, &map));
    else
        map = chain_of(&ring);
    double orbit[6];
    OK(polymap_map_get_orbit(ctx, map, orbit));
    NEAR(remainder(ring.phase + ring.wavenumber * orbit[4] - stable, 2 * M_PI), 0, 1e-5);
    BELOW(fabs(ring.wavenumber * orbit[4]), 1.1 * M_PI);
    const double tune = acos(1 - 5e-3 * cos(rising) / 2) / (2 * M_PI);
    NEAR(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_S) / tune, 1, 0.05);
    polymap_map_free(map);
}
END_TEST

START_TEST(a_host_whose_turns_differ_is_refused)
{
    rf_ring ring = {.slip = 5, .amplitude = 1e-4 * (_i % 2), .wavenumber = -10};
    ring.drift = _i < 2 ? 1e-5 : 1e-11;
    polymap_map *map = NULL;
    FAILS(fit_host(&ring, 1e-3, &map), POLYMAP_EINVAL, "differs from turn to turn");
    ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), "px changed"));
    ck_assert_ptr_null(map);
}
END_TEST

START_TEST(a_region_past_the_aperture_is_named_with_its_losses)
{
    rf_ring ring = {.slip = 5, .amplitude = 1e-4, .wavenumber = -10, .wall = 0.01};
    polymap_map *map = NULL;
    FAILS(fit_host(&ring, _i ? 10 : 0.09, &map), POLYMAP_ENUMERIC,
          "of its 600 particles were lost");
    ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), _i ? "is 10,10," : "is 0.09,0.09,"));
}
END_TEST

Suite *orbits_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("orbits", &tests);
    tcase_add_loop_test(tests, the_stable_orbit_is_found_at_any_rf_phase, 0, 40);
    tcase_add_loop_test(tests, a_host_whose_turns_differ_is_refused, 0, 4);
    tcase_add_loop_test(tests, a_region_past_the_aperture_is_named_with_its_losses, 0, 2);
    return suite;
}
