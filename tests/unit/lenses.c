/* Maps of lenses: they follow their input, and obey the laws of every map. */
#include "support/lattices.h"
#include "support/model_ring.h"
#include "support/traps.h"

typedef enum {
    PLANE,
    COUPLED_PLANES,
    BUNCHED,
    COASTING,
    ENERGY_FIRST, /* PTC's variables */
    SLOPES,       /* elegant's */
    SKEWED,
    SINGLE_PASS,
    RINGS
} ring;

/* A few points near the edge hold much of the error: 300 can misjudge it by a third. */
enum { POINTS = 10000 };
static const double tolerance = 1e-3;

static polymap_line *line_of(ring kind, double octupole)
{
    polymap_line *line = new_cells(0.9, kind == SINGLE_PASS ? 1 : 2);
    OK(polymap_line_add_multipole(ctx, line, (const double[]){0, 0, 0, octupole}, NULL, 4));
    if (kind == SKEWED)
        OK(polymap_line_add_multipole(ctx, line, (const double[]){1e-4, 0, 0},
                                      (const double[]){-1e-4, 0.01, 0.3}, 3));
    if (kind == SINGLE_PASS)
        OK(polymap_line_add_drift(ctx, line, 12));
    if (kind == BUNCHED)
        OK(polymap_line_add_cavity(ctx, line, 1e-3, 5e7, M_PI));
    return line;
}

/* A drift and a sextupole. Kicks repair the file's terms, and extend them to a higher order. */
static polymap_taylor *in_slopes(void)
{
    polymap_taylor *read = NULL;
    polymap_taylor *expansion = NULL;
    OK(polymap_taylor_read(ctx, "tests/files/maps/good-elegant.mpr", &read));
    polymap_options *lenient = model_options(POLYMAP_METHOD_KICKS, 0, 0);
    polymap_map *kicks = NULL;
    OK(polymap_options_set_defect_limit(ctx, lenient, 0.1));
    OK(polymap_map_from_taylor(ctx, read, lenient, &kicks));
    polymap_options_free(lenient);
    OK(polymap_map_to_taylor(ctx, kicks, 5, &expansion));
    polymap_map_free(kicks);
    polymap_taylor_free(read);
    return expansion;
}

static polymap_taylor *taylor_of(ring kind, double octupole)
{
    if (kind <= COUPLED_PLANES)
        return model_taylor(kind == PLANE ? 2 : 4, 5, WITH_RF, 31);
    if (kind == SLOPES)
        return in_slopes();
    polymap_line *line = line_of(kind, octupole);
    double orbit[6] = {0};
    if (kind == SKEWED)
        OK(polymap_line_closed_orbit(ctx, line, orbit));
    polymap_taylor *taylor = line_map(line, orbit, kind == SINGLE_PASS ? 5 : 4);
    polymap_line_free(line);
    if (kind != ENERGY_FIRST)
        return taylor;
    polymap_taylor *converted = NULL;
    OK(polymap_taylor_convert(ctx, taylor, POLYMAP_VARIABLES_PTC, 0.9, 12, &converted));
    polymap_taylor_free(taylor);
    return converted;
}

static polymap_options *lens_options(double wanted)
{
    polymap_options *options = model_options(POLYMAP_METHOD_LENSES, 0, 0);
    OK(polymap_options_set_region(ctx, options, 0.015, 0.006, 2e-3));
    OK(polymap_options_set_tolerance(ctx, options, wanted));
    return options;
}

/* The state of a test. */
static polymap_taylor *taylor;
static polymap_options *options;
static polymap_map *map;

static void release(void)
{
    polymap_taylor_free(taylor);
    polymap_options_free(options);
    polymap_map_free(map);
    taylor = NULL;
    options = NULL;
    map = NULL;
}

static void prepare(ring kind)
{
    taylor = taylor_of(kind, 100);
    options = lens_options(tolerance);
}

static void build(void)
{
    polymap_map_free(map);
    map = NULL;
    OK(polymap_map_from_taylor(ctx, taylor, options, &map));
    ck_assert_int_eq(polymap_map_method(map), POLYMAP_METHOD_LENSES);
}

static double figure(polymap_figure which)
{
    return polymap_map_figure(map, which);
}

/* Pairs of the input, at points that the fit has not seen. The caller frees them. */
static double *fresh_pairs(size_t count)
{
    const size_t width = (size_t)polymap_map_dimension(map);
    double *pairs = calloc(2 * count * width, sizeof *pairs);
    polymap_options *other = lens_options(0);
    OK(polymap_options_set_seed(ctx, other, 99));
    OK(polymap_sample_map(ctx, map, other, pairs, count));
    for (size_t i = 2 * count; i-- > 0;)
        memmove(pairs + i * width, pairs + i / 2 * width, width * sizeof *pairs);
    OK(polymap_taylor_evaluate(ctx, taylor, pairs + width, count, 2 * (ptrdiff_t)width, 1));
    polymap_options_free(other);
    return pairs;
}

static double error_on_fresh_pairs(void)
{
    double *pairs = fresh_pairs(POINTS);
    double error = NAN;
    OK(polymap_map_compare(ctx, map, pairs, POINTS, NULL, 0, &error, NULL, NULL));
    free(pairs);
    return error;
}

/* As the header defines it, from the map's public frame. */
static double longitudinal_error_on_fresh_pairs(void)
{
    double *pairs = fresh_pairs(POINTS);
    double to_floquet[6][6];
    double orbit[6];
    OK(polymap_map_get_floquet(ctx, map, NULL, to_floquet[0]));
    OK(polymap_map_get_orbit(ctx, map, orbit));
    const bool coasts = polymap_map_keeps_energy(map);
    double square = 0;
    double unit = 0;
    for (const double *pair = pairs; pair < pairs + 12 * POINTS; pair += 12) {
        double image[6];
        double sizes[2] = {0};
        memcpy(image, pair, sizeof image);
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, image, 1, 6, 1));
        for (int j = 0; j < 2; j++) {
            double miss = 0;
            for (int k = 0; k < 6; k++) {
                miss += to_floquet[4 + j][k] * (image[k] - pair[6 + k]);
                sizes[j] += to_floquet[4 + j][k] * (pair[k] - (coasts ? pair[6 + k] : orbit[k]));
            }
            square += miss * miss / POINTS;
        }
        unit = fmax(unit, hypot(sizes[0], sizes[1]));
    }
    free(pairs);
    return sqrt(square) / unit;
}

static void check_tunes(const polymap_taylor *input, double limit)
{
    polymap_map *linear = model_map(input, POLYMAP_METHOD_KICKS, 1, 0);
    polymap_map *own = NULL;
    /* A chain finds its optics from the turn itself, and not from what the builder has stored. */
    OK(polymap_map_chain(ctx, (const polymap_map *[]){map}, NULL, 1, &own));
    for (polymap_figure tune = POLYMAP_FIGURE_TUNE_X; tune <= POLYMAP_FIGURE_TUNE_S; tune++) {
        const double wanted = polymap_map_figure(linear, tune);
        if (isnan(wanted))
            ck_assert(isnan(polymap_map_figure(own, tune)));
        else
            NEAR(polymap_map_figure(own, tune), wanted, limit);
    }
    polymap_map_free(own);
    polymap_map_free(linear);
}

static void check_accuracy(ring kind)
{
    BELOW(figure(POLYMAP_FIGURE_ERROR), tolerance);
    NEAR(error_on_fresh_pairs() / figure(POLYMAP_FIGURE_ERROR), 1, 0.25);
    if (polymap_map_dimension(map) < 6) {
        ck_assert(isnan(figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR)));
        return;
    }
    BELOW(figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR), tolerance);
    /* The frame of a single pass keeps the dispersion in the time, which enlarges this unit. */
    if (kind == SINGLE_PASS)
        BELOW(longitudinal_error_on_fresh_pairs(), figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR));
    else if (kind != SLOPES)
        NEAR(longitudinal_error_on_fresh_pairs() / figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR), 1,
             0.3);
    ck_assert_int_eq(polymap_map_keeps_energy(map), kind != BUNCHED);
}

static void check_inverse_and_energy(const double *start)
{
    const int dimension = polymap_map_dimension(map);
    const int energy = polymap_variables_energy(polymap_map_variables(map));
    double point[6] = {0};
    memcpy(point, start, (size_t)dimension * sizeof *point);
    for (polymap_direction way = POLYMAP_FORWARD; way <= POLYMAP_BACKWARD; way++) {
        OK(polymap_map_apply(ctx, map, way, point, 1, dimension, 1));
        if (polymap_map_keeps_energy(map))
            ck_assert_mem_eq(&point[energy], &start[energy], sizeof *point);
    }
    BELOW(largest_difference(point, start, (size_t)dimension), 1e-13);
}

static void check_jacobian(const double *start, bool is_canonical)
{
    const int dimension = polymap_map_dimension(map);
    const double step = 1e-7;
    double jacobian[36];
    OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, start, jacobian, NULL));
    if (is_canonical)
        BELOW(symplectic_error(dimension, jacobian), 1e-11);
    for (int j = 0; j < dimension; j++) {
        double sides[2][6] = {0};
        for (int i = 0; i < 2 * dimension; i++)
            sides[i % 2][i / 2] = start[i / 2] + (i / 2 == j) * (i % 2 ? -step : step);
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, sides[0], 2, 6, 1));
        for (int k = 0; k < dimension; k++)
            NEAR((sides[0][k] - sides[1][k]) / (2 * step), jacobian[k * dimension + j], 1e-6);
    }
}

/* A lens keeps the W on which its generator depends, so its Lie series ends with the gradient. */
static void check_action(size_t factor, double *u)
{
    const int dimension = polymap_map_dimension(map);
    polymap_series *generator = NULL;
    double wanted[6] = {0};
    double before[6] = {0};
    OK(polymap_map_factor_generator(ctx, map, factor, &generator));
    for (int k = 0; k < dimension; k++) {
        int exponents[6] = {0};
        polymap_series *coordinate = NULL;
        polymap_series *kick = NULL;
        exponents[k] = 1;
        OK(polymap_series_create(ctx, dimension, polymap_series_degree(generator), &coordinate));
        OK(polymap_series_set_term(ctx, coordinate, exponents, 1));
        OK(polymap_series_bracket(ctx, generator, coordinate, &kick));
        OK(polymap_series_evaluate(ctx, kick, u, &wanted[k]));
        wanted[k] += before[k] = u[k];
        polymap_series_free(coordinate);
        polymap_series_free(kick);
    }
    polymap_series_free(generator);
    OK(polymap_map_factor_apply(ctx, map, factor, POLYMAP_FORWARD, u));
    BELOW(largest_difference(u, wanted, (size_t)dimension), 1e-13);
    OK(polymap_map_factor_apply(ctx, map, factor, POLYMAP_BACKWARD, wanted));
    BELOW(largest_difference(before, wanted, (size_t)dimension), 1e-13);
}

static void check_factors(const double *start)
{
    const int dimension = polymap_map_dimension(map);
    double entrance[6];
    double into[36];
    double out_of[36];
    double image[6];
    double u[6] = {0};
    double point[6] = {0};
    OK(polymap_map_get_factor_frame(ctx, map, entrance, into, out_of, image));
    for (int i = 0; i < dimension * dimension; i++)
        u[i / dimension] += into[i] * (start[i % dimension] - entrance[i % dimension]);
    for (size_t factor = 0; factor < polymap_map_factor_count(map); factor++)
        check_action(factor, u);
    for (int i = 0; i < dimension * dimension; i++)
        image[i / dimension] += out_of[i] * u[i % dimension];
    memcpy(point, start, (size_t)dimension * sizeof *point);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, point, 1, dimension, 1));
    BELOW(largest_difference(point, image, (size_t)dimension), 1e-13);
}

/* The expansion has the input's orbit and matrix, and nears the map as its order rises. */
static void check_expansion(const double *start)
{
    const int dimension = polymap_map_dimension(map);
    double misses[2];
    for (int i = 0; i < 2; i++) {
        polymap_taylor *expansion = NULL;
        double points[2][6] = {0};
        OK(polymap_map_to_taylor(ctx, map, 1 + 4 * i, &expansion));
        BELOW(order_difference(taylor, expansion, 1), 1e-12);
        memcpy(points[0], start, (size_t)dimension * sizeof *start);
        memcpy(points[1], start, (size_t)dimension * sizeof *start);
        OK(polymap_taylor_evaluate(ctx, expansion, points[0], 1, dimension, 1));
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, points[1], 1, dimension, 1));
        misses[i] = largest_difference(points[0], points[1], 6);
        polymap_taylor_free(expansion);
    }
    BELOW(misses[1], 0.01 * misses[0]);
}

static void check_chain_and_file(const double *start)
{
    const int dimension = polymap_map_dimension(map);
    polymap_map *chain = NULL;
    polymap_map *loaded = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *[]){map, map}, (const int64_t[]){1, 2}, 2,
                         &chain));
    OK(polymap_map_save(ctx, chain, temporary_path("lenses.pmap")));
    OK(polymap_map_load(ctx, temporary_path("lenses.pmap"), &loaded));
    double points[2][6] = {0};
    /* The line that does not focus makes amplitudes ten times as large in each pass. */
    double orbit[6];
    OK(polymap_map_get_orbit(ctx, map, orbit));
    for (int k = 0; k < dimension; k++)
        points[0][k] = points[1][k] = orbit[k] + (start[k] - orbit[k]) / 128;
    OK(polymap_map_apply(ctx, loaded, POLYMAP_FORWARD, points[0], 1, dimension, 1));
    for (int turn = 0; turn < 3; turn++) {
        double amplitude = NAN;
        OK(polymap_map_amplitudes(ctx, map, points[1], 1, dimension, 1, &amplitude));
        BELOW(amplitude, 1);
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, points[1], 1, dimension, 1));
    }
    BELOW(largest_difference(points[0], points[1], 6), 0);
    polymap_map_free(chain);
    OK(polymap_map_get_part(ctx, loaded, 1, &chain, NULL));
    for (polymap_figure i = POLYMAP_FIGURE_ERROR; i <= POLYMAP_FIGURE_REACH_DELTA; i++)
        ck_assert(isnan(figure(i)) ? isnan(polymap_map_figure(chain, i))
                                   : polymap_map_figure(chain, i) == figure(i));
    polymap_map_free(chain);
    polymap_map_free(loaded);
}

START_TEST(lenses_follow_a_taylor_map_and_are_a_map_like_any_other)
{
    enum { TRIED = 3 };
    const ring kind = (ring)_i;
    prepare(kind);
    build();
    ck_assert_uint_gt(polymap_map_factor_count(map), 0);
    ck_assert_int_eq(isnan(figure(POLYMAP_FIGURE_TUNE_X)) != 0,
                     kind == SINGLE_PASS || kind == SLOPES);
    check_accuracy(kind);
    check_tunes(taylor, 1e-12);
    double starts[TRIED * 6];
    OK(polymap_sample_map(ctx, map, NULL, starts, TRIED));
    for (int i = 0; i < TRIED; i++) {
        const double *start = starts + (ptrdiff_t)i * polymap_map_dimension(map);
        check_inverse_and_energy(start);
        check_jacobian(start, kind != SLOPES);
        if (kind != SLOPES)
            check_factors(start);
    }
    check_expansion(starts);
    check_chain_and_file(starts);
}
END_TEST

START_TEST(lenses_follow_pairs_and_keep_their_tunes)
{
    enum { PAIRS = 1500 };
    const ring kind = (const ring[]){PLANE, COUPLED_PLANES, BUNCHED, ENERGY_FIRST, SKEWED}[_i];
    prepare(kind);
    map = model_map(taylor, POLYMAP_METHOD_KICKS, 1, 0);
    double *pairs = fresh_pairs(POINTS + PAIRS);
    const int dimension = polymap_map_dimension(map);
    release();
    prepare(kind);
    OK(polymap_options_set_variables(ctx, options, polymap_taylor_variables(taylor)));
    OK(polymap_map_fit(ctx, dimension, pairs + (ptrdiff_t)2 * POINTS * dimension, PAIRS, options,
                       &map));
    free(pairs);
    BELOW(figure(POLYMAP_FIGURE_ERROR), tolerance);
    BELOW(error_on_fresh_pairs(), 1.3 * tolerance);
    ck_assert_int_eq(polymap_map_keeps_energy(map), dimension == 6 && kind != BUNCHED);
    check_tunes(taylor, 1e-6);
}
END_TEST

static int through(void *line, double *rows, size_t count)
{
    return polymap_line_apply(NULL, line, 0, polymap_line_element_count(line), rows, count, 6, 1) !=
           POLYMAP_OK;
}

START_TEST(lenses_follow_a_hosts_function)
{
    prepare(SKEWED);
    polymap_line *line = line_of(SKEWED, 100);
    OK(polymap_options_set_variables(ctx, options, POLYMAP_VARIABLES_MADX));
    OK(polymap_map_fit_function(ctx, 6, through, line, NULL, 2000, options, &map));
    polymap_line_free(line);
    BELOW(error_on_fresh_pairs(), 1.3 * tolerance);
    check_tunes(taylor, 1e-8);
}
END_TEST

static uint64_t checksum_of_a_build(int threads, int64_t seed)
{
    static unsigned char bytes[1 << 16];
    size_t size = 0;
    OK(polymap_context_set_threads(ctx, threads));
    OK(polymap_options_set_seed(ctx, options, seed));
    build();
    OK(polymap_map_encode(ctx, map, bytes, sizeof bytes, &size));
    return polymap_checksum(0, bytes, size - sizeof(uint64_t)); /* without its own */
}

START_TEST(the_seed_alone_decides_the_bits)
{
    prepare(BUNCHED);
    const uint64_t first = checksum_of_a_build(1, 5);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO); /* as a host may */
    ck_assert(checksum_of_a_build(2, 5) == first);
    fedisableexcept(FE_ALL_EXCEPT);
    ck_assert(checksum_of_a_build(1, 6) != first);
}
END_TEST

START_TEST(a_looser_tolerance_costs_less_and_the_default_is_1e_4)
{
    prepare(COASTING);
    OK(polymap_options_set_tolerance(ctx, options, 1e-2));
    build();
    const double loose = figure(POLYMAP_FIGURE_OPERATIONS);
    OK(polymap_options_set_tolerance(ctx, options, 0));
    build();
    BELOW(1.1 * loose, figure(POLYMAP_FIGURE_OPERATIONS));
    const double both[] = {figure(POLYMAP_FIGURE_ERROR), figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR)};
    NEAR(largest_magnitude(both, 2), 0.6e-4, 0.4e-4);
    OK(polymap_options_set_tolerance(ctx, options, 0.5));
    build();
    ck_assert_uint_eq(polymap_map_factor_count(map), 0);
    BELOW(error_on_fresh_pairs(), 0.5);
}
END_TEST

START_TEST(the_count_and_the_order_can_be_fixed)
{
    static const int counts[] = {1, 3, 9};
    prepare(COUPLED_PLANES);
    OK(polymap_options_set_tolerance(ctx, options, 0));
    OK(polymap_options_set_order(ctx, options, 3));
    double error = INFINITY;
    for (int i = 0; i < COUNT_OF(counts); i++) {
        OK(polymap_options_set_lenses(ctx, options, counts[i]));
        build();
        ck_assert_uint_eq(polymap_map_factor_count(map), (size_t)counts[i]);
        ck_assert_int_le(polymap_map_order(map), 3);
        BELOW(error_on_fresh_pairs(), 0.9 * error);
        error = error_on_fresh_pairs();
    }
    OK(polymap_options_set_tolerance(ctx, options, 0.5));
    build();
    ck_assert_uint_eq(polymap_map_factor_count(map), 9);
}
END_TEST

START_TEST(a_tolerance_out_of_reach_says_how_near_it_came)
{
    static const char before_the_error[] = "has an error of ";
    prepare(PLANE);
    OK(polymap_options_set_lenses(ctx, options, _i));
    OK(polymap_options_set_tolerance(ctx, options, 1e-15));
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &map), POLYMAP_ETOLERANCE,
          before_the_error);
    ck_assert_ptr_null(map);
    const char *said = strstr(polymap_context_message(ctx), before_the_error);
    const double nearest = strtod(said + strlen(before_the_error), NULL);
    OK(polymap_options_set_tolerance(ctx, options, 2 * nearest));
    build();
    BELOW(error_on_fresh_pairs(), 3 * nearest);
}
END_TEST

typedef struct {
    int calls, stop_at;
    double last;
} watcher;

static int watch(void *user, double fraction)
{
    watcher *seen = user;
    ck_assert(fraction >= seen->last && fraction <= 1);
    seen->last = fraction;
    return ++seen->calls == seen->stop_at;
}

/* Each call of the progress function stands for one step of the fit. */
static int steps_of_a_build(void)
{
    watcher seen = {0};
    OK(polymap_context_set_progress(ctx, watch, &seen));
    build();
    OK(polymap_context_set_progress(ctx, NULL, NULL));
    NEAR(seen.last, 1, 0);
    return seen.calls;
}

START_TEST(a_fit_reports_its_progress_and_can_be_cancelled)
{
    prepare(COUPLED_PLANES);
    const int steps = steps_of_a_build();
    ck_assert_int_gt(steps, 10);
    const int stops[] = {1, steps / 3, steps - 1};
    for (int i = 0; i < COUNT_OF(stops); i++) {
        watcher seen = {.stop_at = stops[i]};
        polymap_map *cancelled = NULL;
        OK(polymap_context_set_progress(ctx, watch, &seen));
        FAILS(polymap_map_from_taylor(ctx, taylor, options, &cancelled), POLYMAP_ECANCELLED,
              "cancelled");
        OK(polymap_context_set_progress(ctx, NULL, NULL));
        ck_assert_ptr_null(cancelled);
        ck_assert_int_eq(seen.calls, stops[i]);
    }
}
END_TEST

START_TEST(a_start_from_a_like_ring_saves_most_steps)
{
    const ring kind = _i ? SKEWED : BUNCHED;
    prepare(kind);
    OK(polymap_options_set_tolerance(ctx, options, tolerance / 5));
    const int from_nothing = steps_of_a_build();
    const double operations = figure(POLYMAP_FIGURE_OPERATIONS);
    OK(polymap_options_set_start(ctx, options, map));
    polymap_taylor_free(taylor);
    taylor = taylor_of(kind, 130);
    BELOW(2 * tolerance, error_on_fresh_pairs());
    ck_assert_int_le(steps_of_a_build(), from_nothing / 3);
    check_accuracy(kind);
    BELOW(figure(POLYMAP_FIGURE_OPERATIONS), 1.3 * operations);
}
END_TEST

/* With a cavity or without, coupled or not, and with another count. */
START_TEST(a_start_from_an_unlike_ring_does_no_harm)
{
    static const ring from[] = {BUNCHED, COASTING, SKEWED, COASTING};
    static const ring to[] = {COASTING, BUNCHED, COASTING, COASTING};
    prepare(from[_i]);
    build();
    OK(polymap_options_set_start(ctx, options, map));
    polymap_taylor_free(taylor);
    taylor = taylor_of(to[_i], 100);
    const size_t fewer = polymap_map_factor_count(map) - 2;
    if (from[_i] == to[_i]) {
        OK(polymap_options_set_lenses(ctx, options, (int)fewer));
        OK(polymap_options_set_tolerance(ctx, options, 0));
    }
    build();
    if (from[_i] == to[_i])
        ck_assert_uint_eq(polymap_map_factor_count(map), fewer);
    else
        check_accuracy(to[_i]);
}
END_TEST

START_TEST(unsuitable_requests_are_refused)
{
    prepare(PLANE);
    polymap_map *other = model_map(taylor, POLYMAP_METHOD_KICKS, 2, 0);
    FAILS(polymap_options_set_start(ctx, options, other), POLYMAP_EINVAL, "only from a map of");
    polymap_map_free(other);
    other = NULL;
    build();
    double *pairs = fresh_pairs(300);
    FAILS(polymap_map_fit(ctx, 2, pairs, 100, options, &other), POLYMAP_EINVAL, "too few pairs");
    OK(polymap_options_set_lenses(ctx, options, POLYMAP_MAX_LENSES));
    FAILS(polymap_map_fit(ctx, 2, pairs, 300, options, &other), POLYMAP_ELIMIT, "too many");
    OK(polymap_options_set_lenses(ctx, options, 0));
    free(pairs);
    OK(polymap_options_set_start(ctx, options, map));
    polymap_taylor_free(taylor);
    taylor = taylor_of(COUPLED_PLANES, 0);
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &other), POLYMAP_EINVAL,
          "start from has 2");
    OK(polymap_options_set_order(ctx, options, 1));
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &other), POLYMAP_EINVAL, "order of 2");
    polymap_options_free(options);
    options = model_options(POLYMAP_METHOD_LENSES, 0, 0);
    FAILS(polymap_map_from_taylor(ctx, taylor, options, &other), POLYMAP_EINVAL, "region");
    ck_assert_ptr_null(other);
}
END_TEST

START_TEST(a_region_without_energy_spread_and_a_linear_map_are_fitted)
{
    prepare(_i ? COASTING : BUNCHED);
    OK(polymap_options_set_region(ctx, options, 0.015, 0.006, 0));
    build();
    BELOW(figure(POLYMAP_FIGURE_ERROR), tolerance);
    BELOW(figure(POLYMAP_FIGURE_LONGITUDINAL_ERROR), tolerance);
    polymap_taylor *linear = NULL;
    OK(polymap_taylor_truncate(ctx, taylor, 1, &linear));
    polymap_taylor_free(taylor);
    taylor = linear;
    build();
    ck_assert_uint_eq(polymap_map_factor_count(map), 0);
    BELOW(error_on_fresh_pairs(), 1e-12);
}
END_TEST

Suite *lenses_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("lenses", &tests);
    tcase_add_checked_fixture(tests, NULL, release);
    tcase_add_loop_test(tests, lenses_follow_a_taylor_map_and_are_a_map_like_any_other, 0, RINGS);
    tcase_add_loop_test(tests, lenses_follow_pairs_and_keep_their_tunes, 0, 5);
    tcase_add_test(tests, lenses_follow_a_hosts_function);
    tcase_add_test(tests, the_seed_alone_decides_the_bits);
    tcase_add_test(tests, a_looser_tolerance_costs_less_and_the_default_is_1e_4);
    tcase_add_test(tests, the_count_and_the_order_can_be_fixed);
    tcase_add_loop_test(tests, a_tolerance_out_of_reach_says_how_near_it_came, 0, 2);
    tcase_add_test(tests, a_fit_reports_its_progress_and_can_be_cancelled);
    tcase_add_loop_test(tests, a_start_from_a_like_ring_saves_most_steps, 0, 2);
    tcase_add_loop_test(tests, a_start_from_an_unlike_ring_does_no_harm, 0, 4);
    tcase_add_test(tests, unsuitable_requests_are_refused);
    tcase_add_loop_test(tests, a_region_without_energy_spread_and_a_linear_map_are_fitted, 0, 2);
    return suite;
}
