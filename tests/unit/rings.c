/* Chains of maps made from elements, against the same ring tracked element by element. */
#include "support/lattices.h"

static const double beta = 0.5;

static polymap_map *map_of_range(const polymap_line *line, size_t first, size_t end,
                                 const double *entrance, int order)
{
    polymap_taylor *taylor = NULL;
    polymap_map *map = NULL;
    OK(polymap_line_to_taylor(ctx, line, first, end, entrance, order, &taylor));
    OK(polymap_map_from_taylor(ctx, taylor, NULL, &map));
    polymap_taylor_free(taylor);
    return map;
}

/* Frees the parts. */
static polymap_map *chain_of(polymap_map **parts, const int64_t *repeats, size_t count)
{
    polymap_map *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *const *)parts, repeats, count, &chain));
    for (size_t i = 0; i < count; i++)
        polymap_map_free(parts[i]);
    return chain;
}

/* exp(:-k0 x - k2 (x^3 - 3 x y^2)/6:) */
static polymap_map *thin_kick(double k0, double k2)
{
    polymap_series *h = NULL;
    polymap_map *map = NULL;
    OK(polymap_series_create(ctx, 6, 3, &h));
    OK(polymap_series_set_term(ctx, h, (int[6]){1}, -k0));
    OK(polymap_series_set_term(ctx, h, (int[6]){3}, -k2 / 6));
    OK(polymap_series_set_term(ctx, h, (int[6]){1, 0, 2}, k2 / 2));
    OK(polymap_map_from_generator(ctx, h, NULL, &map));
    polymap_series_free(h);
    return map;
}

START_TEST(two_half_rings_and_a_kick_are_the_whole_ring)
{
    enum { POINTS = 20 };
    const double strengths[3] = {2e-4, 0, 1.5};
    polymap_line *ring = new_cells(beta, RING_CELLS / 2), *half = new_cells(beta, RING_CELLS / 2);
    const size_t kick = polymap_line_element_count(half);
    OK(polymap_line_add_multipole(ctx, ring, strengths, NULL, 3));
    OK(polymap_line_add_line(ctx, ring, half, 1));
    double orbit[6] = {0}, middle[6], found[6];
    OK(polymap_line_closed_orbit(ctx, ring, orbit));
    memcpy(middle, orbit, sizeof middle);
    OK(polymap_line_apply(ctx, ring, 0, kick + 1, middle, 1, 6, 1));
    polymap_map *parts[3] = {map_of_range(ring, 0, kick, orbit, 5),
                             thin_kick(strengths[0], strengths[2]),
                             map_of_range(ring, kick + 1, 2 * kick + 1, middle, 5)};
    polymap_map *chain = chain_of(parts, NULL, 3);
    OK(polymap_map_get_orbit(ctx, chain, found));
    BELOW(largest_difference(found, orbit, 4), 1e-13);

    double mapped[6 * POINTS], tracked[6 * POINTS];
    uint64_t seed = 3;
    for (int i = 0; i < 6 * POINTS; i++)
        mapped[i] = tracked[i] = orbit[i % 6] + 1e-4 * random_uniform(&seed);
    OK(polymap_map_apply(ctx, chain, POLYMAP_FORWARD, mapped, POINTS, 6, 1));
    through_line(ring, tracked, POINTS);
    /* Any one sextupole, applied twice, would move these points by more than 1e-9. */
    BELOW(largest_difference(mapped, tracked, 6 * POINTS), 1e-12);
    polymap_map_free(chain);
    polymap_line_free(half);
    polymap_line_free(ring);
}
END_TEST

/* The tunes of a particle, by the chain or, given one, by the line: the phase advance of a turn,
 * averaged with a smooth window. */
static void measure_tunes(const polymap_map *chain, const polymap_line *line, const double *orbit,
                          double amplitude, double *tunes)
{
    enum { TURNS = 400 };
    double inverse[6][6], point[6], phases[2] = {0}, sums[2] = {0}, total = 0;
    OK(polymap_map_get_floquet(ctx, chain, NULL, &inverse[0][0]));
    for (int k = 0; k < 6; k++)
        point[k] = orbit[k] + (k == 0 || k == 2 ? amplitude : 0);
    for (int turn = 0; turn < TURNS; turn++) {
        const double weight = turn == 0 ? 0 : exp(-1.0 * TURNS * TURNS / (turn * (TURNS - turn)));
        total += weight;
        for (int plane = 0; plane < 2; plane++) {
            double q = 0, p = 0;
            for (int k = 0; k < 4; k++) {
                q += inverse[2 * plane][k] * (point[k] - orbit[k]);
                p += inverse[2 * plane + 1][k] * (point[k] - orbit[k]);
            }
            const double phase = atan2(-p, q) / (2 * M_PI);
            sums[plane] += weight * fmod(phase - phases[plane] + 1, 1);
            phases[plane] = phase;
        }
        if (line)
            through_line(line, point, 1);
        else
            OK(polymap_map_apply(ctx, chain, POLYMAP_FORWARD, point, 1, 6, 1));
    }
    for (int plane = 0; plane < 2; plane++)
        tunes[plane] = sums[plane] / total;
}

START_TEST(a_repeated_cell_has_the_rings_tunes_chromaticity_and_detuning)
{
    enum { CENTRE, OFF_ENERGY, LARGE, CASES };
    polymap_line *ring = new_cells(beta, RING_CELLS);
    polymap_map *cell =
        map_of_range(ring, 0, polymap_line_element_count(ring) / RING_CELLS, NULL, 5);
    polymap_map *chain = chain_of(&cell, (int64_t[]){RING_CELLS}, 1);
    double mapped[CASES][2], tracked[CASES][2];
    for (int i = 0; i < CASES; i++) {
        double orbit[6] = {[5] = i == OFF_ENERGY ? 1e-4 : 0};
        OK(polymap_line_closed_orbit(ctx, ring, orbit));
        measure_tunes(chain, NULL, orbit, i == LARGE ? 5e-3 : 1e-7, mapped[i]);
        measure_tunes(chain, ring, orbit, i == LARGE ? 5e-3 : 1e-7, tracked[i]);
    }
    NEAR(polymap_map_figure(chain, POLYMAP_FIGURE_TUNE_X), tracked[CENTRE][0], 1e-10);
    NEAR(polymap_map_figure(chain, POLYMAP_FIGURE_TUNE_Y), tracked[CENTRE][1], 1e-10);
    for (int i = OFF_ENERGY; i < CASES; i++) {
        for (int plane = 0; plane < 2; plane++) {
            const double shift = tracked[i][plane] - tracked[CENTRE][plane];
            ck_assert_double_gt(fabs(shift), 1e-6);
            NEAR(mapped[i][plane] - mapped[CENTRE][plane], shift, 1e-3 * fabs(shift));
        }
    }
    polymap_map_free(chain);
    polymap_line_free(ring);
}
END_TEST

/* Whether a particle that starts on the closed orbit of its energy stays within one RF wave. */
static bool is_captured(const polymap_map *chain, const polymap_line *ring, double pt,
                        double wavenumber)
{
    double point[6] = {[5] = pt};
    OK(polymap_line_closed_orbit(ctx, ring, point));
    OK(polymap_map_track(ctx, chain, NULL, point, 1, 6, 1, 1500, NULL));
    return fabs(wavenumber * point[4]) < M_PI;
}

START_TEST(an_rf_kick_gives_the_analytic_synchrotron_tune_and_bucket)
{
    const double amplitude = 2e-6, wavenumber = -2, step = 1e-7;
    /* One speed is below transition and the other above. */
    polymap_line *ring = new_cells(_i == 0 ? beta : 1, RING_CELLS);
    double point[6] = {[5] = step};
    OK(polymap_line_closed_orbit(ctx, ring, point));
    through_line(ring, point, 1);
    const double slip = point[4] / step;
    ck_assert(_i == 0 ? slip > 0 : slip < 0);
    polymap_map *parts[2] = {map_of_range(ring, 0, polymap_line_element_count(ring), NULL, 3)};
    ck_assert_int_eq(polymap_map_keeps_energy(parts[0]), 1);
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_MADX, amplitude, wavenumber, slip > 0 ? 0 : M_PI,
                           0, &parts[1]));
    polymap_map *chain = chain_of(parts, NULL, 2);

    /* A pendulum, with the Hamiltonian slip pt^2/2 + (amplitude/wavenumber) cos(wavenumber t). */
    const double tune = sqrt(fabs(amplitude * wavenumber * slip)) / (2 * M_PI);
    const double height = 2 * sqrt(fabs(amplitude / (wavenumber * slip)));
    NEAR(polymap_map_figure(chain, POLYMAP_FIGURE_TUNE_S), tune, 0.01 * tune);
    for (int sign = -1; sign <= 1; sign += 2) {
        ck_assert(is_captured(chain, ring, sign * 0.99 * height, wavenumber));
        ck_assert(!is_captured(chain, ring, sign * 1.01 * height, wavenumber));
    }
    polymap_map_free(chain);
    polymap_line_free(ring);
}
END_TEST

Suite *rings_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("rings", &tests);
    tcase_add_test(tests, two_half_rings_and_a_kick_are_the_whole_ring);
    tcase_add_test(tests, a_repeated_cell_has_the_rings_tunes_chromaticity_and_detuning);
    tcase_add_loop_test(tests, an_rf_kick_gives_the_analytic_synchrotron_tune_and_bucket, 0, 2);
    return suite;
}
