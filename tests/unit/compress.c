/* Compressed rings, against the host's own tracking. */
#include "support/cell_ring.h"
#include "support/harness.h"
#include "support/traps.h"

#include <stdio.h>

enum { CELLS = 6, FAULTY = 6 };
static const double tolerance = 3e-3;

/* The state of a test. */
static cell_ring ring;
static polymap_map *map;

static void release(void)
{
    polymap_map_free(map);
    map = NULL;
}

static void through_turn(double *z)
{
    ck_assert_int_eq(through_cells(&ring, z, 1, 0, cell_ring_elements(&ring)), 0);
}

/* With both Floquet momenta zero, but for the coupling. */
static void start_at(double x, double y, double delta, double *z)
{
    double frame[6][6];
    OK(polymap_map_get_orbit(ctx, map, z));
    OK(polymap_map_get_floquet(ctx, map, frame[0], NULL));
    z[0] += x;
    z[1] += x * frame[1][0] / frame[0][0];
    z[2] += y;
    z[3] += y * frame[3][2] / frame[2][2];
    z[5] += delta;
}

static bool survives(bool in_host, double *z, int turns)
{
    int64_t completed = 0;
    if (!in_host)
        OK(polymap_map_track(ctx, map, NULL, z, 1, 6, 1, turns, &completed));
    for (; in_host && completed < turns && fabs(z[0]) < 1 && fabs(z[2]) < 1; completed++)
        through_turn(z);
    return completed == turns && fabs(z[0]) < 1 && fabs(z[2]) < 1;
}

static double region(int plane)
{
    return polymap_map_figure(map, plane ? POLYMAP_FIGURE_REGION_Y : POLYMAP_FIGURE_REGION_X);
}

/* On a grid of its own, and for longer than the library's check. */
static void check_stable_area(void)
{
    enum { SIDE = 24, TURNS = 500 };
    int survivors[2] = {0};
    for (int i = 0; i < 2 * SIDE * SIDE; i++) {
        const int column = i / 2 % SIDE, row = i / 2 / SIDE;
        double z[6];
        start_at(1.3 * region(0) * (2 * column + 1 - SIDE) / SIDE,
                 1.3 * region(1) * (row + 0.5) / SIDE, (row % 3 - 1) * 0.005, z);
        survivors[i % 2] += survives(i % 2, z, TURNS);
    }
    ck_assert_int_gt(survivors[1], SIDE * SIDE / 10);
    ck_assert_int_lt(survivors[1], SIDE * SIDE * 9 / 10);
    NEAR((double)survivors[0] / survivors[1], 1, 0.06);
}

static void check_one_turn(void)
{
    enum { POINTS = 100 };
    uint64_t random = 7;
    double square = 0, orbit[6], image[6];
    start_at(0, 0, 0, orbit);
    memcpy(image, orbit, sizeof orbit);
    through_turn(image);
    BELOW(largest_difference(orbit, image, 6), 1e-7);
    ck_assert_int_eq(fabs(orbit[2]) > 1e-5, ring.misaligned);
    for (int i = 0; i < POINTS; i++) {
        double z[2][6];
        start_at(0.4 * region(0) * random_uniform(&random),
                 0.4 * region(1) * random_uniform(&random),
                 cell_ring_delta * random_uniform(&random), z[0]);
        memcpy(z[1], z[0], sizeof z[0]);
        through_turn(z[0]);
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, z[1], 1, 6, 1));
        for (int plane = 0; plane < 2; plane++)
            square += pow((z[0][2 * plane] - z[1][2 * plane]) / region(plane), 2) / POINTS;
    }
    BELOW(sqrt(square), tolerance);
    BELOW(polymap_map_figure(map, POLYMAP_FIGURE_ERROR), tolerance);
}

/* Out to the separatrix and over it, for more than a synchrotron period. */
static void check_bucket(void)
{
    enum { STEPS = 6, TURNS = 1000 };
    int trapped = 0;
    for (int step = 1; step <= STEPS; step++) {
        double z[2][6];
        for (int in_host = 0; in_host < 2; in_host++) {
            start_at(0, 0, cell_ring_delta * step / STEPS, z[in_host]);
            ck_assert(survives(in_host, z[in_host], TURNS));
        }
        NEAR(z[0][5], z[1][5], 0.02 * cell_ring_delta);
        NEAR(cell_ring_wavenumber * z[0][4], cell_ring_wavenumber * z[1][4], 0.1);
        trapped += fabs(cell_ring_wavenumber * z[1][4]) < M_PI;
    }
    ck_assert(trapped > STEPS / 2 && trapped < STEPS);
}

/* Each row names a particle, which is tracked again. One at the edge is chaotic, and its start is
 * known only in x, y and the energy, so not all agree. */
static void check_survivors(const double *rows, size_t count)
{
    double turns = 0;
    for (size_t i = 0; i < count; i++)
        turns = fmax(turns, rows[POLYMAP_SURVIVAL_COLUMNS * i + 3]);
    size_t survivors = 0, agreeing = 0, on_energy = 0, confirmed = 0;
    for (size_t i = 0; i < count; i++) {
        const double *row = rows + POLYMAP_SURVIVAL_COLUMNS * i;
        survivors += row[3] == turns;
        agreeing += (row[3] == turns) == (row[4] == turns);
        BELOW(fabs(row[2]), cell_ring_delta);
        if (row[2] != 0)
            continue;
        double z[6];
        start_at(row[0], row[1], 0, z);
        on_energy++;
        confirmed += survives(true, z, (int)turns) == (row[3] == turns);
    }
    ck_assert(survivors > count / 4 && survivors < count && on_energy > 0);
    BELOW(0.9 * (double)count, (double)agreeing);
    BELOW(0.9 * (double)on_energy, (double)confirmed);
}

static void check_stored_report(void)
{
    polymap_map *loaded = NULL, *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *[]){map}, (const int64_t[]){3}, 1, &chain));
    OK(polymap_map_save(ctx, chain, temporary_path("compressed.pmap")));
    OK(polymap_map_load(ctx, temporary_path("compressed.pmap"), &loaded));
    const char *const words[] = {"one-turn error", "tunes", "aperture"};
    for (int i = 0; i < COUNT_OF(words); i++)
        ck_assert_ptr_nonnull(strstr(polymap_map_report(map), words[i]));
    ck_assert_str_eq(polymap_map_report(loaded), polymap_map_report(map));
    size_t count = 0;
    OK(polymap_map_get_survival(ctx, loaded, NULL, 0, &count));
    ck_assert_uint_gt(count, 100);
    double *rows = calloc(count * POLYMAP_SURVIVAL_COLUMNS, sizeof *rows);
    FAILS(polymap_map_get_survival(ctx, loaded, rows, count - 1, &count), POLYMAP_EINVAL, "room");
    OK(polymap_map_get_survival(ctx, loaded, rows, count, &count));
    check_survivors(rows, count);
    free(rows);
    polymap_map_free(loaded);
    polymap_map_free(chain);
}

/* The host traps on what its lost particles do, as Fortran codes often do. */
START_TEST(a_compressed_ring_agrees_with_its_host)
{
    static const cell_ring rings[] = {{.cells = CELLS},
                                      {.cells = CELLS, .cavities = 1, .misaligned = true},
                                      {.cells = 2, .cavities = MOST_CAVITIES}};
    ring = rings[_i];
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_tolerance(ctx, options, tolerance));
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO);
    OK(compress_cells(ctx, &ring, options, &map));
    fedisableexcept(FE_ALL_EXCEPT);
    polymap_options_free(options);
    ck_assert_int_eq(polymap_map_keeps_energy(map), ring.cavities == 0);
    ck_assert_uint_le(polymap_map_part_count(map), ring.cells + 3);
    check_one_turn();
    if (ring.cavities > 0)
        check_bucket();
    check_stable_area();
    check_stored_report();
}
END_TEST

START_TEST(a_map_that_was_not_compressed_has_no_report)
{
    size_t count = 1;
    OK(polymap_map_load(ctx, "tests/files/compatibility/v2-chain.pmap", &map));
    ck_assert_str_eq(polymap_map_report(map), "");
    OK(polymap_map_get_survival(ctx, map, (double[1]){0}, 0, &count));
    ck_assert_uint_eq(count, 0);
}
END_TEST

static const struct {
    ring_fault fault;
    polymap_status status;
    const char *cause;
    bool names_the_element;
} faults[] = {{DEFOCUSES, POLYMAP_ENUMERIC, "unstable", false},
              {RETURNS_NAN, POLYMAP_ENUMERIC, "NaN", true},
              {RETURNS_FAILURE, POLYMAP_ECALLBACK, "failed, with 42", false},
              {DAMPS, POLYMAP_ESYMPLECTIC, "not symplectic", true},
              {RADIATES, POLYMAP_EUNSUPPORTED, "changes the energy", true},
              {IS_A_CAVITY, POLYMAP_EUNSUPPORTED, "cavity", true},
              {IS_NOISY, POLYMAP_ENUMERIC, "the same on every call", false}};

START_TEST(a_fault_of_the_ring_is_named)
{
    char element[32];
    snprintf(element, sizeof element, "element %d", FAULTY);
    for (size_t cavities = 0; cavities < 2; cavities++) {
        ring = (cell_ring){CELLS, cavities, .fault = faults[_i].fault, .faulty = FAULTY};
        FAILS(compress_cells(ctx, &ring, NULL, &map), faults[_i].status, faults[_i].cause);
        ck_assert_ptr_null(map);
        ck_assert_msg(!faults[_i].names_the_element ||
                          strstr(polymap_context_message(ctx), element),
                      "%s", polymap_context_message(ctx));
    }
}
END_TEST

/* No lens has a kink, and small amplitudes do not show it. */
static int through_a_kink(void *user, double *rows, size_t count, size_t first, size_t end)
{
    for (size_t i = 0; first == 0 && i < count; i++)
        rows[6 * i + 1] -= copysign(0.5 * fmax(fabs(rows[6 * i]) - 1e-3, 0), rows[6 * i]);
    return through_cells(user, rows, count, first, end);
}

START_TEST(a_ring_that_no_map_follows_is_refused_with_the_place)
{
    ring = (cell_ring){.cells = 1};
    FAILS(polymap_map_compress(ctx, through_a_kink, &ring, CELL_ELEMENTS, 1, NULL, 0, 0, NULL, NULL,
                               &map),
          POLYMAP_ETOLERANCE, "element 0");
    ck_assert_ptr_null(map);
}
END_TEST

/* As space charge would: it acts on the beam of the check, and not on the fit's batches. */
static int through_a_beam(void *user, double *rows, size_t count, size_t first, size_t end)
{
    for (size_t i = 0; first == 0 && count > 150 && count < 300 && i < count; i++)
        rows[6 * i + 1] += 0.01 * rows[6 * i];
    return through_cells(user, rows, count, first, end);
}

START_TEST(a_map_that_fails_its_check_is_refused_with_what_differs)
{
    ring = (cell_ring){.cells = 1};
    FAILS(polymap_map_compress(ctx, through_a_beam, &ring, CELL_ELEMENTS, 1, NULL, 0, 0, NULL, NULL,
                               &map),
          POLYMAP_ETOLERANCE, "does not agree with the host");
    ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), "tunes"));
    ck_assert_ptr_null(map);
}
END_TEST

static double dispersion(int coordinate)
{
    double frame[6][6];
    OK(polymap_map_get_floquet(ctx, map, frame[0], NULL));
    return frame[coordinate][5];
}

/* From the trace of a turn's matrix at that energy. */
static double phase_advance(bool in_host, int plane, double delta)
{
    const double step = 1e-7;
    double trace = 0;
    for (int i = 0; i < 4; i++) {
        const int k = 2 * plane + i / 2;
        const double sign = i % 2 ? -1 : 1;
        double z[6];
        start_at(0, 0, delta, z);
        for (int j = 0; j < 4; j++)
            z[j] += delta * dispersion(j);
        z[k] += sign * step;
        ck_assert(survives(in_host, z, 1));
        trace += sign * z[k] / (2 * step);
    }
    return acos(trace / 2);
}

START_TEST(a_cell_and_its_periods_make_the_whole_ring_with_its_chromaticities)
{
    const double delta = 1e-6;
    ring = (cell_ring){.cells = CELLS};
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_tolerance(ctx, options, tolerance));
    OK(polymap_map_compress(ctx, through_cells, &ring, 2 * (size_t)CELL_ELEMENTS, CELLS / 2, NULL,
                            0, cell_ring_delta, NULL, options, &map));
    polymap_options_free(options);
    check_one_turn();
    check_stable_area();
    for (int plane = 0; plane < 2; plane++) {
        double slopes[2];
        for (int in_host = 0; in_host < 2; in_host++)
            slopes[in_host] =
                (phase_advance(in_host, plane, delta) - phase_advance(in_host, plane, -delta)) /
                (2 * delta);
        BELOW(1, fabs(slopes[1]));
        NEAR(slopes[0], slopes[1], 1e-4);
    }
}
END_TEST

typedef struct {
    double last, stop_at;
    size_t calls_when_stopped;
} watcher;

static int watch(void *user, double fraction)
{
    watcher *seen = user;
    ck_assert_msg(fraction >= seen->last && fraction <= 1, "%g after %g", fraction, seen->last);
    seen->last = fraction;
    if (fraction >= seen->stop_at && seen->calls_when_stopped == 0)
        seen->calls_when_stopped = ring.calls;
    return fraction >= seen->stop_at;
}

START_TEST(progress_rises_and_a_cancelled_call_tracks_no_more)
{
    watcher seen = {.stop_at = (const double[]){0, 0.1, 0.5, 1}[_i]};
    ring = (cell_ring){.cells = 1, .cavities = 1};
    OK(polymap_context_set_progress(ctx, watch, &seen));
    FAILS(compress_cells(ctx, &ring, NULL, &map), POLYMAP_ECANCELLED, "cancelled");
    ck_assert_ptr_null(map);
    ck_assert_uint_eq(ring.calls, seen.calls_when_stopped);
}
END_TEST

Suite *compress_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("compress", &tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_loop_test(tests, a_compressed_ring_agrees_with_its_host, 0, 3);
    tcase_add_test(tests, a_map_that_was_not_compressed_has_no_report);
    tcase_add_loop_test(tests, a_fault_of_the_ring_is_named, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_ring_that_no_map_follows_is_refused_with_the_place);
    tcase_add_test(tests, a_map_that_fails_its_check_is_refused_with_what_differs);
    tcase_add_test(tests, a_cell_and_its_periods_make_the_whole_ring_with_its_chromaticities);
    tcase_add_loop_test(tests, progress_rises_and_a_cancelled_call_tracks_no_more, 0, 4);
    return suite;
}
