/* A map's reach, against rings that are tracked element by element. */
#include "map/reach.h"
#include "support/lattices.h"
#include "support/model_ring.h"

static const char doubt[] = "decided beyond the map's reach";

/* Cells of thin lenses. Equal cells cancel much of their sextupoles' effect, as in a light source,
 * and then a polynomial of the turn fails well inside the aperture. */
static polymap_line *sextupole_ring(int cells, double focusing, double scatter)
{
    uint64_t seed = 7;
    polymap_line *line = NULL;
    OK(polymap_line_create(ctx, 1, &line));
    for (int half = 0; half < 2 * cells; half++) {
        const double normal[3] = {0, half % 2 ? -0.9 * focusing : focusing,
                                  (half % 2 ? -5 : 4) * (1 + scatter * random_uniform(&seed))};
        OK(polymap_line_add_multipole(ctx, line, normal, NULL, 3));
        OK(polymap_line_add_drift(ctx, line, 2));
    }
    return line;
}

static polymap_map *map_of(const polymap_line *line, int order)
{
    polymap_taylor *taylor = line_map(line, NULL, order);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_taylor_free(taylor);
    return map;
}

static double fraction_of(const polymap_map *map, const double *point)
{
    double fraction = NAN;
    OK(polymap_map_reach(ctx, map, point, 1, 6, 1, &fraction));
    return fraction;
}

/* The one-turn miss relative to the amplitude, on energy, at that fraction of the reach. */
static double miss_at(const polymap_map *map, const polymap_line *line, double fraction)
{
    enum { COUNT = 200 };
    uint64_t seed = 3;
    double to_floquet[6][6];
    double from_floquet[6][6];
    double sum = 0;
    OK(polymap_map_get_floquet(ctx, map, from_floquet[0], to_floquet[0]));
    for (int i = 0; i < COUNT; i++) {
        double u[4];
        double z[2][6] = {0};
        for (int j = 0; j < 4; j++) {
            u[j] = random_uniform(&seed);
            for (int k = 0; k < 4; k++)
                z[0][k] += from_floquet[k][j] * u[j];
        }
        const double scale = fraction / fraction_of(map, z[0]);
        const double amplitude = scale * hypot(hypot(u[0], u[1]), hypot(u[2], u[3]));
        for (int k = 0; k < 4; k++)
            z[1][k] = z[0][k] *= scale;
        through_line(line, z[0], 1);
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, z[1], 1, 6, 1));
        for (int j = 0; j < 4; j++) {
            double miss = 0;
            for (int k = 0; k < 4; k++)
                miss += to_floquet[j][k] * (z[1][k] - z[0][k]) / amplitude;
            sum += miss * miss;
        }
    }
    return sqrt(sum / COUNT);
}

START_TEST(the_reach_ends_where_the_map_leaves_its_ring)
{
    polymap_line *line = sextupole_ring(3 + 3 * (_i % 2), 0.62, _i < 2 ? 0 : 0.8);
    polymap_map *map = map_of(line, 3 + 2 * (_i % 3));
    BELOW(miss_at(map, line, 1), 0.04);
    ck_assert(!(miss_at(map, line, 2) < 0.04));
    polymap_map_free(map);
    polymap_line_free(line);
}
END_TEST

enum { RAYS = 3, STEPS = 40, TURNS = 200 };

static double aperture_of_line(const polymap_line *line, double *rows, const double *amplitudes)
{
    double sum = 0;
    for (int ray = 0; ray < RAYS; ray++) {
        int step = 0;
        for (bool survives = true; survives && step < STEPS; step += survives) {
            double *z = rows + 6 * (ray * STEPS + step);
            for (int turn = 0; turn < TURNS && survives; turn++) {
                through_line(line, z, 1);
                survives = largest_magnitude(z, 4) < 1;
            }
        }
        sum += step * amplitudes[0];
    }
    return sum / RAYS;
}

START_TEST(a_wrong_aperture_has_a_note_and_a_right_one_has_none)
{
    const bool cancels = _i == 1;
    polymap_line *line = sextupole_ring(6, 0.62, cancels ? 0 : 3);
    polymap_map *map = map_of(line, 7);
    double amplitudes[STEPS];
    double rows[RAYS * STEPS * 6];
    for (int i = 0; i < STEPS; i++)
        amplitudes[i] = (cancels ? 1 : 0.3) * (i + 1);
    double aperture = 0;
    OK(polymap_dynamic_aperture(ctx, map, NULL, 1e-6, 1e-6, 0, RAYS, amplitudes, STEPS, TURNS, NULL,
                                NULL, &aperture));
    ck_assert_int_eq(strstr(polymap_context_notes(ctx), doubt) != NULL, cancels);
    OK(polymap_ray_particles(ctx, map, 1e-6, 1e-6, 0, RAYS, amplitudes, STEPS, rows));
    double tunes[2 * RAYS * STEPS];
    OK(polymap_frequency_map(ctx, map, NULL, rows, (size_t)RAYS * STEPS, TURNS, tunes, NULL));
    ck_assert_int_eq(strstr(polymap_context_notes(ctx), doubt) != NULL, cancels);
    const double difference = fabs(aperture / aperture_of_line(line, rows, amplitudes) - 1);
    if (cancels)
        BELOW(0.1, difference);
    else
        BELOW(difference, 0.05);
    polymap_map_free(map);
    polymap_line_free(line);
}
END_TEST

static void get_reach(const polymap_map *map, double *reach)
{
    for (unsigned k = 0; k < 3; k++)
        reach[k] = polymap_map_figure(map, (polymap_figure)(POLYMAP_FIGURE_REACH_X + k));
}

static void expect_reach(const polymap_map *map, const double *wanted, double tolerance)
{
    double reach[3];
    get_reach(map, reach);
    for (int k = 0; k < 3; k++)
        if (2 * k < polymap_map_dimension(map))
            NEAR(reach[k] / wanted[k], 1, tolerance);
        else
            ck_assert(isnan(reach[k]));
}

START_TEST(the_figures_are_where_the_reach_ends_and_are_stored)
{
    const int dimension = _i < 2 ? 6 : 2 * (_i - 1);
    polymap_taylor *taylor = model_taylor(dimension, 4, _i == 1 ? WITHOUT_RF : WITH_RF, 5);
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_map *loaded = NULL;
    double reach[3];
    get_reach(map, reach);
    OK(polymap_map_save(ctx, map, temporary_path("reach.pmap")));
    OK(polymap_map_load(ctx, temporary_path("reach.pmap"), &loaded));
    expect_reach(loaded, reach, 0);
    for (int plane = 0; plane < 3 && 2 * plane < dimension; plane++) {
        enum { COUNT = 500 };
        double sizes[3] = {1e-9, 1e-9, 0};
        double rows[COUNT * 6];
        double fractions[COUNT];
        sizes[plane] = reach[plane];
        polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 0);
        OK(polymap_options_set_region(ctx, options, sizes[0], sizes[1], sizes[2]));
        OK(polymap_sample_map(ctx, loaded, options, rows, COUNT));
        OK(polymap_map_reach(ctx, loaded, rows, COUNT, dimension, 1, fractions));
        NEAR(largest_magnitude(fractions, COUNT), 0.985, 0.0151);
        polymap_options_free(options);
    }
    polymap_map_free(loaded);
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(a_fit_reaches_as_far_as_it_follows_its_pairs)
{
    enum { COUNT = 1000 };
    polymap_taylor *taylor = model_taylor(4, 5, WITH_RF, 6);
    polymap_map *truth = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 3, 0);
    double *pairs = model_pairs(truth, taylor, 1, COUNT);
    double amplitudes[COUNT];
    for (int spoilt = 0; spoilt < 2; spoilt++) {
        polymap_map *map = NULL;
        OK(polymap_map_fit(ctx, 4, pairs, COUNT, options, &map));
        const double share = polymap_map_figure(map, POLYMAP_FIGURE_REACH_X) /
                             polymap_map_figure(map, POLYMAP_FIGURE_REGION_X);
        NEAR(share, spoilt ? 0.8 : 1.05, spoilt ? 0.1 : 1e-9);
        /* No polynomial follows a kick that changes its sign from pair to pair. */
        OK(polymap_map_amplitudes(ctx, map, pairs, COUNT, 8, 1, amplitudes));
        for (int i = 0; i < COUNT; i++)
            pairs[8 * i + 4] +=
                (amplitudes[i] > 0.8) * (i % 4 < 2 ? 0.04 : -0.04) * model_region[0];
        polymap_map_free(map);
    }
    free(pairs);
    polymap_options_free(options);
    polymap_map_free(truth);
    polymap_taylor_free(taylor);
}
END_TEST

static polymap_map *chain_of(const polymap_map *first, const polymap_map *second, int64_t repeats)
{
    polymap_map *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *[]){first, second}, (const int64_t[]){1, repeats},
                         2, &chain));
    return chain;
}

START_TEST(a_chain_keeps_within_the_reach_of_its_parts)
{
    polymap_line *line = sextupole_ring(3, 0.62, 0);
    polymap_map *high = map_of(line, 5);
    polymap_map *low = map_of(line, 2);
    polymap_map *linear = map_of(line, 1);
    double reach[3];
    double point[6] = {0};
    FAILS(polymap_map_reach(ctx, linear, point, 1, 6, 1, reach), POLYMAP_EUNSUPPORTED, "reach");
    BELOW(1.5 * polymap_map_figure(low, POLYMAP_FIGURE_REACH_X),
          polymap_map_figure(high, POLYMAP_FIGURE_REACH_X));
    polymap_map *chains[] = {chain_of(high, low, 0), chain_of(linear, high, 100),
                             chain_of(high, low, 1), chain_of(linear, low, 0)};
    for (int i = 0; i < 3; i++) {
        get_reach(i < 2 ? high : low, reach);
        reach[2] =
            i < 2 ? reach[2] : fmin(reach[2], polymap_map_figure(high, POLYMAP_FIGURE_REACH_DELTA));
        expect_reach(chains[i], reach, 1e-6);
    }
    ck_assert(isnan(polymap_map_figure(chains[3], POLYMAP_FIGURE_REACH_X)));
    for (int i = 0; i < COUNT_OF(chains); i++)
        polymap_map_free(chains[i]);
    polymap_map_free(high);
    polymap_map_free(low);
    polymap_map_free(linear);
    polymap_line_free(line);
}
END_TEST

/* With a cavity, a particle that starts on energy but late comes to large energies. */
START_TEST(a_range_of_energy_holds_through_a_cavity)
{
    polymap_line *line = new_cells(1, RING_CELLS);
    polymap_map *map = map_of(line, 2);
    polymap_map *cavity = NULL;
    ck_assert(pm_map_set_reach_to_region(map, (const double[]){INFINITY, INFINITY, 0.01}));
    ck_assert(isinf(polymap_map_figure(map, POLYMAP_FIGURE_REACH_X)));
    NEAR(fraction_of(map, (const double[]){0.5, 0, 0.5, 0, 100, 0.0105}), 1, 1e-9);
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_MADX, 1e-2, 0.1, 0, 0, &cavity));
    polymap_map *chain = chain_of(map, cavity, 1);
    ck_assert(isfinite(polymap_map_figure(chain, POLYMAP_FIGURE_TUNE_S)));
    double z[6] = {0, 0, 0, 0, 0.3, 0};
    const double fraction = fraction_of(chain, z);
    double largest = 0;
    for (int turn = 0; turn < 500; turn++) {
        OK(polymap_map_apply(ctx, chain, POLYMAP_FORWARD, z, 1, 6, 1));
        largest = largest_magnitude((double[]){largest, z[5]}, 2);
    }
    NEAR(fraction / (largest / 0.0105), 1, 0.05);
    polymap_map_free(chain);
    polymap_map_free(cavity);
    polymap_map_free(map);
    polymap_line_free(line);
}
END_TEST

Suite *reach_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("reach", &tests);
    tcase_add_loop_test(tests, the_reach_ends_where_the_map_leaves_its_ring, 0, 4);
    tcase_add_loop_test(tests, a_wrong_aperture_has_a_note_and_a_right_one_has_none, 0, 2);
    tcase_add_loop_test(tests, the_figures_are_where_the_reach_ends_and_are_stored, 0, 4);
    tcase_add_test(tests, a_fit_reaches_as_far_as_it_follows_its_pairs);
    tcase_add_test(tests, a_chain_keeps_within_the_reach_of_its_parts);
    tcase_add_test(tests, a_range_of_energy_holds_through_a_cavity);
    return suite;
}
