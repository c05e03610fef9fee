/* Every public call, with one argument at a time made NULL, zero or out of range. A call is written
 * once, with good arguments inside marks that say how each may be spoilt. It must succeed as
 * written, and a refusal must have a message and make no handle. tests/scripts/trust.sh checks that
 * no call is missing. */
#include "support/cell_ring.h"
#include "support/electron_ring.h"
#include "support/harness.h"
#include "support/specimens.h"

#include <limits.h>

enum { SPOILINGS = 3 };

static struct {
    const char *call;
    int attempt, marks_seen;
    bool must_fail;
} trial;

/* Good handles, and the places where calls put new ones. */
static struct handles {
    polymap_options *options;
    polymap_series *series;
    polymap_taylor *taylor;
    polymap_lie *lie;
    polymap_line *line;
    polymap_map *map, *chain;
    polymap_source *source;
    polymap_reader *reader;
    polymap_writer *writer;
    polymap_output *output;
} in, out;

static double numbers[4096], zeros[4096], results[4096];
static int64_t turns[8];
static size_t size;
static int cubic[6] = {3}, exponents[6];
static const char table[] = "1 1 1 0 0 0 0 0\n2 1 0 1 0 0 0 0\n";
static const char *const map_file = "tests/fuzz/inputs/maps/table.map";
static const char *const pmap_file = "tests/files/compatibility/v1-rf.pmap";

static void free_handles(struct handles *handles)
{
    polymap_options_free(handles->options);
    polymap_series_free(handles->series);
    polymap_taylor_free(handles->taylor);
    polymap_lie_free(handles->lie);
    polymap_line_free(handles->line);
    polymap_map_free(handles->map);
    polymap_map_free(handles->chain);
    polymap_source_free(handles->source);
    polymap_reader_free(handles->reader);
    polymap_writer_free(handles->writer);
    polymap_output_free(handles->output);
    *handles = (struct handles){0};
}

/* Which spoiling this mark gets now, or -1. Those below `refused` must fail. */
static int spoiling(int refused)
{
    const int which = trial.attempt - 1 - SPOILINGS * trial.marks_seen++;
    if (which < 0 || which >= SPOILINGS)
        return -1;
    trial.must_fail = which < refused;
    return which;
}

static void *pointer(const void *good, int refused)
{
    return spoiling(refused) < 0 ? (void *)good : NULL;
}

static int integer(int good, int refused)
{
    const int which = spoiling(refused);
    return which < 0 ? good : (int[]){-1, INT_MAX, 0}[which];
}

static size_t count(size_t good, int refused)
{
    const int which = spoiling(refused);
    return which < 0 ? good : which < refused ? SIZE_MAX : 0;
}

static int64_t wide(int64_t good)
{
    const int which = spoiling(2);
    return which < 0 ? good : (int64_t[]){-1, INT64_MIN, 0}[which];
}

static double real(double good)
{
    const int which = spoiling(1);
    return which < 0 ? good : (double[]){NAN, INFINITY, 0}[which];
}

#define P(good) pointer((good), SPOILINGS) /* required */
#define M(good) pointer((good), 0)         /* may be NULL */
#define I(good) integer((good), 2)         /* has a range */
#define L(good) count((good), 0)           /* the length of the caller's array */
#define X(good) count((good), 1)           /* an index, or a count that can be checked */
#define W(good) wide(good)                 /* not negative */
#define R(good) real(good)
#define DIRECTION (polymap_direction) I(0)
#define VARIABLES (polymap_variables) I(POLYMAP_VARIABLES_MADX)
#define PARTICLES P(results), X(2), (ptrdiff_t)L(6), (ptrdiff_t)L(1)

static void begin(const char *call)
{
    trial.call = call;
    trial.attempt = trial.marks_seen = 0;
    trial.must_fail = false;
}

static bool goes_on(polymap_status status)
{
    const struct handles none = {0};
    const bool refused = *polymap_context_message(ctx) && memcmp(&out, &none, sizeof out) == 0;
    ck_assert_msg(status == POLYMAP_OK ? !trial.must_fail : trial.attempt > 0 && refused,
                  "%s, attempt %d: %s '%s'", trial.call, trial.attempt, polymap_status_text(status),
                  polymap_context_message(ctx));
    free_handles(&out);
    memset(results, 0, sizeof results);
    const int marks = trial.marks_seen;
    trial.marks_seen = 0;
    trial.must_fail = false;
    return ++trial.attempt <= SPOILINGS * marks;
}

#define TRY(call) \
    for (begin(#call); goes_on(call);) \
    continue

static void make_handles(void)
{
    OK(polymap_options_create(ctx, &in.options));
    OK(polymap_options_set_region(ctx, in.options, 0.01, 0.01, 1e-3));
    OK(polymap_series_create(ctx, 6, 3, &in.series));
    OK(specimen_lie(ctx, 6, 3, 1, &in.lie));
    OK(polymap_lie_to_taylor(ctx, in.lie, 2, &in.taylor));
    OK(polymap_taylor_set_variables(ctx, in.taylor, POLYMAP_VARIABLES_MADX));
    OK(polymap_map_load(ctx, "tests/files/compatibility/v1-paper.pmap", &in.map));
    OK(polymap_map_load(ctx, "tests/files/compatibility/v1-fitted.pmap", &in.chain));
    for (int i = 0; i < COUNT_OF(numbers); i++)
        numbers[i] = 1e-3 * (i + 1);
}

static void free_inputs(void)
{
    free_handles(&in);
}

static int record(void *user, int64_t number)
{
    (void)user, (void)number;
    return 0;
}

static int turn(void *user, double *rows, size_t length)
{
    (void)user;
    for (double *z = rows; z < rows + 2 * length; z += 2) {
        z[1] -= z[0] * (0.7 + z[0]);
        z[0] += z[1];
    }
    return 0;
}

static int stage(void *user, double *rows, const int64_t *indices, size_t length, int64_t number)
{
    (void)indices, (void)number;
    return turn(user, rows, length);
}

START_TEST(settings)
{
    TRY(polymap_context_set_threads(ctx, I(1)));
    TRY(polymap_context_set_kernel(ctx, P("auto")));
    TRY(polymap_context_set_progress(ctx, NULL, M(results)));
    TRY(polymap_options_create(ctx, P(&out.options)));
    TRY(polymap_options_set_method(ctx, P(in.options), (polymap_method)I(0)));
    TRY(polymap_options_set_order(ctx, P(in.options), I(3)));
    TRY(polymap_options_set_lenses(ctx, P(in.options), I(3)));
    TRY(polymap_options_set_start(ctx, P(in.options), NULL));
    TRY(polymap_options_set_frame(ctx, P(in.options), (polymap_frame)I(0)));
    TRY(polymap_options_set_region(ctx, P(in.options), R(1), R(1), R(1)));
    TRY(polymap_options_set_tolerance(ctx, P(in.options), R(1e-3)));
    TRY(polymap_options_set_defect_limit(ctx, P(in.options), R(1e-3)));
    TRY(polymap_options_set_variables(ctx, P(in.options), VARIABLES));
    TRY(polymap_options_set_seed(ctx, P(in.options), INT64_MAX));
    TRY(polymap_options_set_direction(ctx, P(in.options), DIRECTION));
    TRY(polymap_options_set_aperture(ctx, P(in.options), R(1), R(1)));
    TRY(polymap_options_set_record(ctx, P(in.options), W(1), record, NULL));
    TRY(polymap_options_set_first_turn(ctx, P(in.options), W(1)));
    TRY(polymap_variables_find(ctx, P("madx"), P(&(polymap_variables){0})));
}
END_TEST

START_TEST(series)
{
    TRY(polymap_term_index(ctx, I(6), P(cubic), P(&size)));
    TRY(polymap_term_exponents(ctx, I(6), X(28), P(exponents)));
    TRY(polymap_series_create(ctx, I(6), I(3), P(&out.series)));
    TRY(polymap_series_set_term(ctx, P(in.series), P(cubic), R(1)));
    TRY(polymap_series_get_term(ctx, P(in.series), P(cubic), P(results)));
    TRY(polymap_series_get_terms(ctx, P(in.series), P(results), L(99)));
    TRY(polymap_series_evaluate(ctx, P(in.series), P(numbers), P(results)));
    TRY(polymap_series_combine(ctx, R(1), P(in.series), R(1), P(in.series), P(&out.series)));
    TRY(polymap_series_multiply(ctx, P(in.series), P(in.series), P(&out.series)));
    TRY(polymap_series_bracket(ctx, P(in.series), P(in.series), P(&out.series)));
    TRY(polymap_series_exp(ctx, P(in.series), P(in.series), P(&out.series)));
    TRY(polymap_map_from_generator(ctx, P(in.series), M(in.options), P(&out.map)));
}
END_TEST

START_TEST(taylor_maps)
{
    TRY(polymap_taylor_create(ctx, I(6), I(2), P(&out.taylor)));
    TRY(polymap_taylor_identity(ctx, I(6), I(2), P(&out.taylor)));
    TRY(polymap_taylor_truncate(ctx, P(in.taylor), I(2), P(&out.taylor)));
    TRY(polymap_taylor_get_entrance(ctx, P(in.taylor), P(results)));
    TRY(polymap_taylor_get_term(ctx, P(in.taylor), I(1), P(cubic), P(results)));
    TRY(polymap_taylor_get_terms(ctx, P(in.taylor), I(1), P(results), L(99)));
    TRY(polymap_taylor_evaluate(ctx, P(in.taylor), PARTICLES));
    TRY(polymap_taylor_compose(ctx, P(in.taylor), P(in.taylor), P(&out.taylor)));
    TRY(polymap_taylor_invert(ctx, P(in.taylor), P(&out.taylor)));
    TRY(polymap_taylor_recentre(ctx, P(in.taylor), P(zeros), P(&out.taylor)));
    TRY(polymap_taylor_closed_orbit(ctx, P(in.taylor), P(results)));
    TRY(polymap_taylor_convert(ctx, P(in.taylor), (polymap_variables)I(7), R(0.9), R(1),
                               P(&out.taylor)));
    TRY(polymap_map_from_taylor(ctx, P(in.taylor), NULL, P(&out.map)));
    TRY(polymap_lie_from_taylor(ctx, P(in.taylor), M(in.options), P(&out.lie)));
    TRY(polymap_taylor_set_variables(ctx, P(in.taylor), VARIABLES));
    TRY(polymap_taylor_set_entrance(ctx, P(in.taylor), P(zeros)));
    TRY(polymap_taylor_set_term(ctx, P(in.taylor), I(1), P(exponents), R(1)));
    TRY(polymap_taylor_set_terms(ctx, P(in.taylor), I(1), P(numbers), X(7)));
}
END_TEST

START_TEST(lie_maps)
{
    TRY(polymap_lie_create(ctx, I(6), I(3), P(&out.lie)));
    TRY(polymap_lie_to_taylor(ctx, P(in.lie), I(2), P(&out.taylor)));
    TRY(polymap_lie_truncate(ctx, P(in.lie), I(2), P(&out.lie)));
    TRY(polymap_lie_concatenate(ctx, P(in.lie), P(in.lie), P(&out.lie)));
    TRY(polymap_map_from_lie(ctx, P(in.lie), NULL, P(&out.map)));
    TRY(polymap_lie_set_variables(ctx, P(in.lie), VARIABLES));
    TRY(polymap_lie_get_matrix(ctx, P(in.lie), P(numbers)));
    TRY(polymap_lie_set_matrix(ctx, P(in.lie), P(numbers)));
    TRY(polymap_lie_set_orbits(ctx, P(in.lie), P(zeros), P(zeros)));
    TRY(polymap_lie_get_orbits(ctx, P(in.lie), M(results), M(results)));
    TRY(polymap_lie_set_coefficient(ctx, P(in.lie), X(28), R(1)));
    TRY(polymap_lie_get_coefficient(ctx, P(in.lie), L(28), P(results)));
    TRY(polymap_lie_set_term(ctx, P(in.lie), P(cubic), R(1)));
    TRY(polymap_lie_get_term(ctx, P(in.lie), P(cubic), P(results)));
    TRY(polymap_paper_solve(ctx, P(zeros), P(results)));
    TRY(polymap_paper_generator(ctx, P(numbers), I(2), P(&out.series)));
    TRY(polymap_paper_apply(ctx, P(numbers), I(2), DIRECTION, P(results)));
}
END_TEST

START_TEST(lines)
{
    OK(polymap_line_create(ctx, 0.9, &in.line));
    TRY(polymap_line_create(ctx, R(0.9), P(&out.line)));
    TRY(polymap_line_add_drift(ctx, P(in.line), R(1)));
    TRY(polymap_line_add_bend(ctx, P(in.line), R(1), R(0.1)));
    TRY(polymap_line_add_quadrupole(ctx, P(in.line), R(1), R(0.1)));
    TRY(polymap_line_add_sextupole(ctx, P(in.line), R(1), R(0.1)));
    TRY(polymap_line_add_multipole(ctx, P(in.line), M(zeros), M(zeros), X(3)));
    TRY(polymap_line_add_cavity(ctx, P(in.line), R(1e-4), R(1e8), R(0)));
    TRY(polymap_line_add_line(ctx, P(in.line), P(in.line), X(1)));
    TRY(polymap_line_to_taylor(ctx, P(in.line), X(0), X(2), M(zeros), I(2), P(&out.taylor)));
    TRY(polymap_line_apply(ctx, P(in.line), X(0), X(2), PARTICLES));
    TRY(polymap_line_closed_orbit(ctx, P(in.line), P(results)));
}
END_TEST

START_TEST(maps)
{
    unsigned char bytes[1024];
    TRY(polymap_map_get_orbit(ctx, P(in.map), P(results)));
    TRY(polymap_map_get_floquet(ctx, P(in.map), M(results), M(results)));
    TRY(polymap_map_amplitudes(ctx, P(in.chain), PARTICLES, P(numbers)));
    TRY(polymap_map_to_taylor(ctx, P(in.map), I(1), P(&out.taylor)));
    TRY(polymap_map_get_factor_frame(ctx, P(in.map), M(results), M(results), M(results),
                                     M(results)));
    TRY(polymap_map_factor_generator(ctx, P(in.map), X(1), P(&out.series)));
    TRY(polymap_map_factor_apply(ctx, P(in.map), X(1), DIRECTION, P(results)));
    TRY(polymap_map_get_paper_coefficients(ctx, P(in.map), P(results)));
    TRY(polymap_map_rf_kick(ctx, VARIABLES, R(1), R(1), R(1), R(1), P(&out.map)));
    TRY(polymap_map_callback(ctx, I(6), VARIABLES, spoiling(SPOILINGS) < 0 ? stage : NULL, NULL,
                             NULL, P(&out.map)));
    TRY(polymap_map_chain(ctx, P(&in.map), M(turns), X(1), P(&out.map)));
    TRY(polymap_map_chain(ctx, (const polymap_map *[]){P(in.map)}, (int64_t[]){W(1)}, 1, &out.map));
    TRY(polymap_map_save(ctx, P(in.map), P(temporary_path("map"))));
    TRY(polymap_map_load(ctx, P(pmap_file), P(&out.map)));
    polymap_map_free(in.chain);
    OK(polymap_map_chain(ctx, NULL, NULL, 0, &in.chain));
    TRY(polymap_map_encode(ctx, P(in.chain), M(bytes), L(sizeof bytes), P(&size)));
    OK(polymap_map_encode(ctx, in.chain, bytes, sizeof bytes, &size));
    TRY(polymap_map_decode(ctx, P(bytes), L(size), P(&out.map)));
    polymap_map_free(in.chain);
    OK(specimen_map(ctx, SPECIMEN_CHAIN, &in.chain));
    TRY(polymap_map_get_part(ctx, P(in.chain), X(1), P(&out.map), M(turns)));
    TRY(polymap_map_reach(ctx, P(in.chain), PARTICLES, P(numbers)));
}
END_TEST

START_TEST(tracking)
{
    double *const arrays[6] = {results,     results + 2, results + 4,
                               results + 6, results + 8, results + 10};
    TRY(polymap_map_apply(ctx, P(in.map), DIRECTION, PARTICLES));
    TRY(polymap_map_track(ctx, P(in.map), M(in.options), PARTICLES, W(2), M(turns)));
    TRY(polymap_map_track_arrays(ctx, P(in.map), M(in.options), P(arrays), X(2), 1, W(2),
                                 M(turns)));
    TRY(polymap_map_jacobian(ctx, P(in.map), DIRECTION, P(zeros), P(results), M(numbers + 9)));
    TRY(polymap_ray_particles(ctx, P(in.map), R(1e-6), R(1e-6), R(0), X(2), P(numbers), L(2),
                              P(results)));
    TRY(polymap_ray_apertures(ctx, X(2), P(numbers), L(2), P(turns), W(2), M(results),
                              P(results + 9)));
    TRY(polymap_dynamic_aperture(ctx, P(in.map), M(in.options), R(1e-6), R(1e-6), R(0), X(2),
                                 P(numbers), L(2), W(2), M(turns), M(results), P(results + 9)));
    TRY(polymap_signal_tune(ctx, P(numbers), M(numbers), L(16), P(results)));
    TRY(polymap_frequency_map(ctx, P(in.map), M(in.options), P(numbers), L(1), W(32), P(results),
                              M(results + 9)));
}
END_TEST

START_TEST(radiation)
{
    const double identity[4] = {1, 0, 0, 1};
    const int64_t places[2] = {0, 1};
    polymap_map_free(in.chain);
    OK(radiating_ring(ctx, &in.chain));
    TRY(polymap_map_radiate(ctx, P(in.map), R(0), electron_turns, M(electron_sizes), P(&out.map)));
    TRY(polymap_map_radiation_stage(ctx, I(2), VARIABLES, M(numbers), M(zeros), M(identity),
                                    M(identity), P(&out.map)));
    TRY(polymap_map_aperture_stage(ctx, I(6), VARIABLES, (polymap_shape)I(1), R(1), R(1), R(0),
                                   R(0), P(&out.map)));
    TRY(polymap_map_without(ctx, P(in.chain), I(1), P(&out.map)));
    TRY(polymap_map_get_equilibrium(ctx, P(in.chain), M(results), M(results + 3), M(results + 6)));
    TRY(polymap_map_get_stage(ctx, P(in.chain), W(1), P(&out.map)));
    TRY(polymap_map_find_losses(ctx, P(in.chain), M(in.options), PARTICLES, W(2), P(places),
                                P(turns)));
    TRY(polymap_beam_moments(ctx, P(in.chain), PARTICLES, W(1), M(places), P(results + 99)));
    TRY(polymap_momentum_particles(ctx, P(in.chain), R(0), R(0), P(places), X(2), P(numbers), X(2),
                                   P(results)));
    TRY(polymap_momentum_aperture(ctx, P(in.chain), M(in.options), R(0), R(0), P(places), X(2),
                                  P(numbers), X(2), W(2), P(results)));
    TRY(polymap_options_set_radiation(ctx, P(in.options), I(1)));
    TRY(polymap_options_set_particle_numbers(ctx, P(in.options), places, X(2)));
    ck_assert(polymap_map_effects(NULL) == 0 && polymap_map_stage_count(NULL) == 0);
}
END_TEST

START_TEST(fits)
{
    double pairs[200][4];
    for (int i = 0; i < 200; i++) {
        for (int k = 0; k < 4; k++)
            pairs[i][k] = 0.01 * sin(i * (k % 2 + 1.3));
        (void)turn(NULL, &pairs[i][2], 1);
    }
    OK(polymap_options_set_order(ctx, in.options, 2));
    TRY(polymap_sample_map(ctx, P(in.map), M(in.options), P(results), L(2)));
    TRY(polymap_sample_twiss(ctx, P(numbers), M(zeros), P(in.options), P(results), L(2)));
    TRY(polymap_sample_box(ctx, I(6), P(numbers), M(zeros), M(in.options), P(results), L(2)));
    TRY(polymap_map_fit(ctx, I(2), P(pairs), L(200), in.options, P(&out.map)));
    TRY(polymap_map_fit_function(ctx, I(2), spoiling(SPOILINGS) < 0 ? turn : NULL, NULL, M(zeros),
                                 X(200), P(in.options), P(&out.map)));
    TRY(polymap_map_compare(ctx, P(in.map), P(numbers), L(2), numbers, I(4), P(results),
                            M(results + 4), M(results + 8)));
}
END_TEST

static int stop(void *user, double fraction)
{
    (void)user, (void)fraction;
    return 1;
}

/* Arguments that pass lead to the host's tracking, which is cancelled there. */
static polymap_status accepted(polymap_status status)
{
    return status == POLYMAP_ECANCELLED ? POLYMAP_OK : status;
}

START_TEST(compressing)
{
    cell_ring ring = {.cells = 1, .cavities = 1};
    const size_t cavities[] = {CELL_ELEMENTS};
    OK(polymap_context_set_progress(ctx, stop, NULL));
    TRY(accepted(polymap_map_compress(ctx, spoiling(SPOILINGS) < 0 ? through_cells : NULL, &ring,
                                      X(CELL_ELEMENTS + 1), I(1), P(cavities), X(1), R(0.01),
                                      M(zeros), M(in.options), P(&out.map))));
    TRY(accepted(polymap_map_compress(ctx, through_cells, &ring, CELL_ELEMENTS + 1, 1,
                                      (size_t[]){X(CELL_ELEMENTS)}, 1, 0.01, (double[6]){R(0)},
                                      NULL, &out.map)));
    TRY(polymap_map_get_survival(ctx, P(in.map), M(results), L(1), P(&size)));
}
END_TEST

START_TEST(files)
{
    OK(polymap_source_open(ctx, "tests/files/maps/sps_q20_order3_knob.dat", NULL, 0, &in.source));
    OK(polymap_output_open(ctx, temporary_path("output"), &in.output));
    TRY(polymap_source_open(ctx, P(map_file), M("table"), I(0), P(&out.source)));
    TRY(polymap_source_parse(ctx, P(table), L(strlen(table)), P("name"), M("table"), I(0),
                             P(&out.source)));
    TRY(polymap_source_set_knob(ctx, P(in.source), I(0), R(1)));
    TRY(polymap_source_set_variables(ctx, P(in.source), VARIABLES));
    TRY(polymap_source_set_entrance(ctx, P(in.source), P(((double[6]){0}))));
    TRY(polymap_source_compose(ctx, P(in.source), P(&out.taylor)));
    TRY(polymap_source_get(ctx, P(in.source), X(0), P(&out.taylor)));
    TRY(polymap_taylor_read(ctx, P(map_file), P(&out.taylor)));
    TRY(polymap_taylor_print(ctx, P(in.taylor), P("table"), P(in.output)));
    TRY(polymap_map_export(ctx, P(in.map), DIRECTION, P("ring"), P(in.output)));
    TRY(polymap_map_export_table(ctx, P(in.map), DIRECTION, NULL, 0, P(&size)));
    TRY(polymap_taylor_write(ctx, P(in.taylor), P("table"), P(temporary_path("map"))));
    TRY(polymap_output_open(ctx, P(temporary_path("output")), P(&out.output)));
    TRY(polymap_output_attach(ctx, I(1), P("name"), P(&out.output)));
    TRY(polymap_output_write(ctx, P(in.output), P(table), L(2)));
    OK(polymap_reader_parse(ctx, "1 2", 3, "name", POLYMAP_TABLE_NUMBERS, 0, &in.reader));
    TRY(polymap_reader_open(ctx, P(map_file), (polymap_table_kind)I(2), VARIABLES, P(&out.reader)));
    TRY(polymap_reader_parse(ctx, P(table), L(strlen(table)), P("name"), (polymap_table_kind)I(2),
                             VARIABLES, P(&out.reader)));
    TRY(polymap_reader_read(ctx, P(in.reader), P(results), L(1), P(&size)));
    OK(polymap_writer_open(ctx, in.output, "a.txt", "x", 99, &in.writer));
    TRY(polymap_writer_open(ctx, P(in.output), M("a.txt"), P("x y"), L(1), P(&out.writer)));
    TRY(polymap_writer_write(ctx, P(in.writer), P(numbers), X(1)));
    TRY(polymap_output_commit(ctx, P(in.output)));
}
END_TEST

START_TEST(knobs)
{
    OK(polymap_source_open(ctx, "tests/files/maps/sps_q20_order3_knob.dat", NULL, 0, &in.source));
    OK(polymap_options_set_order(ctx, in.options, 2));
    TRY(polymap_context_set_dimension_limit(ctx, I(8)));
    TRY(polymap_map_from_source(ctx, P(in.source), X(0), M(in.options), P(&out.map)));
    polymap_map_free(in.map);
    OK(polymap_map_from_source(ctx, in.source, 0, in.options, &in.map));
    TRY(polymap_map_get_knob_range(ctx, P(in.map), I(0), P(results), P(results + 1)));
    TRY(polymap_map_fix_knobs(ctx, P(in.map), P(((double[]){R(1e-7)})), P(&out.map)));
    TRY(polymap_options_set_knob(ctx, P(in.options), I(0), P(numbers), X(2)));
    TRY(polymap_options_set_ramp(ctx, P(in.options), I(0), P(((int64_t[]){W(1), 5})), P(numbers),
                                 X(2)));
    TRY(polymap_options_add_ripple(ctx, P(in.options), I(0), R(1), R(0.1), R(1)));
    char name[] = "a";
    TRY(polymap_options_add_knob(ctx, P(in.options), P((name[0]++, name)), R(-1), R(1)));
}
END_TEST

START_TEST(getters)
{
    const double nothing[] = {polymap_series_dimension(NULL),
                              polymap_series_degree(NULL),
                              polymap_taylor_dimension(NULL),
                              polymap_taylor_order(NULL),
                              polymap_taylor_variables(NULL),
                              polymap_lie_dimension(NULL),
                              polymap_lie_degree(NULL),
                              polymap_lie_variables(NULL),
                              (double)polymap_line_element_count(NULL),
                              polymap_line_length(NULL),
                              polymap_line_beta(NULL),
                              polymap_map_dimension(NULL),
                              polymap_map_order(NULL),
                              polymap_map_method(NULL),
                              polymap_map_variables(NULL),
                              polymap_map_keeps_energy(NULL),
                              (double)polymap_map_factor_count(NULL),
                              (double)polymap_map_part_count(NULL),
                              polymap_map_knob_count(NULL),
                              (double)polymap_source_count(NULL),
                              polymap_reader_width(NULL),
                              polymap_reader_dimension(NULL),
                              polymap_lie_defect(NULL, 0),
                              polymap_lie_defect(in.lie, INT_MAX),
                              polymap_lie_defect(in.lie, -1),
                              polymap_source_knob_count(NULL, 0),
                              polymap_map_recognise(NULL, 8),
                              (double)polymap_term_count(-1, 2),
                              (double)polymap_term_count(6, INT_MAX),
                              (double)polymap_checksum(0, NULL, 8)};
    BELOW(largest_magnitude(nothing, COUNT_OF(nothing)), 0);
    const polymap_variables none = (polymap_variables)INT_MAX;
    const char *const empty[] = {
        polymap_context_message(NULL),      polymap_context_notes(NULL),
        polymap_source_format(NULL),        polymap_source_expansion(NULL),
        polymap_source_name(NULL, 0),       polymap_reader_name(NULL, -1),
        polymap_variables_name(none),       polymap_variables_coordinate(none, 0),
        polymap_variables_coordinate(0, 6), polymap_variables_unit(none, 0),
        polymap_variables_unit(0, -1),      polymap_map_report(NULL),
        polymap_map_knob_name(NULL, 0),     polymap_map_knob_name(in.map, -1)};
    for (int i = 0; i < COUNT_OF(empty); i++)
        ck_assert_str_eq(empty[i], "");
    ck_assert(*polymap_version() && polymap_version_number() >= 10000);
    ck_assert(*polymap_status_text((polymap_status)-1) && *polymap_context_kernel(NULL));
    ck_assert(polymap_variables_energy(none) < 6 && isfinite(polymap_variables_metre(none)));
    ck_assert(isnan(polymap_map_figure(NULL, 0)) &&
              isnan(polymap_map_figure(in.map, (polymap_figure)-1)));
    ck_assert_int_eq(polymap_context_create(NULL), POLYMAP_EINVAL);
    ck_assert_int_eq(polymap_context_set_threads(NULL, 1), POLYMAP_EINVAL);
    ck_assert_int_eq(polymap_context_set_kernel(NULL, "auto"), POLYMAP_EINVAL);
    ck_assert_int_eq(polymap_context_set_progress(NULL, NULL, NULL), POLYMAP_EINVAL);
    polymap_context_free(NULL);
    polymap_output_discard(NULL);
}
END_TEST

Suite *arguments_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("arguments", &tests);
    tcase_add_checked_fixture(tests, make_handles, free_inputs);
    tcase_add_test(tests, settings);
    tcase_add_test(tests, series);
    tcase_add_test(tests, taylor_maps);
    tcase_add_test(tests, lie_maps);
    tcase_add_test(tests, lines);
    tcase_add_test(tests, maps);
    tcase_add_test(tests, tracking);
    tcase_add_test(tests, radiation);
    tcase_add_test(tests, fits);
    tcase_add_test(tests, compressing);
    tcase_add_test(tests, files);
    tcase_add_test(tests, knobs);
    tcase_add_test(tests, getters);
    return suite;
}
