#include "support/scenarios.h"

#include "support/electron_ring.h"
#include "support/oscillators.h"

#define DO(function, ...) THEN(status, polymap_##function(self->context, __VA_ARGS__))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define ABSORB(array) (self->digest = polymap_checksum(self->digest, (array), sizeof(array)))

static polymap_status absorb_taylor(scene *self, polymap_status status, polymap_taylor *taylor)
{
    double terms[84] = {0};
    DO(taylor_get_terms, taylor, 1, terms, COUNT(terms));
    ABSORB(terms);
    polymap_taylor_free(taylor);
    return status;
}

static polymap_status absorb_map(scene *self, polymap_status status, polymap_map *map)
{
    double point[6] = {1e-3, 1e-4, -1e-3, 2e-4, 1e-3, 1e-4};
    DO(map_apply, map, POLYMAP_FORWARD, point, 1, 6, 1);
    ABSORB(point);
    polymap_map_free(map);
    return status;
}

static polymap_status new_taylor(scene *self, int dimension, int order, polymap_taylor **taylor)
{
    polymap_lie *lie = NULL;
    polymap_status status = specimen_lie(self->context, dimension, order + 1, 1, &lie);
    DO(lie_to_taylor, lie, order, taylor);
    polymap_lie_free(lie);
    return status;
}

static polymap_status series(scene *self)
{
    polymap_series *f[6] = {NULL};
    polymap_status status = POLYMAP_OK;
    double value[1] = {0};
    DO(series_create, 2, 6, &f[0]);
    DO(series_set_term, f[0], (int[]){2, 1}, 0.3);
    DO(series_multiply, f[0], f[0], &f[1]);
    DO(series_combine, 0.1, f[0], 3, f[1], &f[2]);
    DO(series_set_term, f[2], (int[]){1, 0}, 1);
    DO(series_bracket, f[0], f[2], &f[3]);
    DO(series_exp, f[0], f[3], &f[4]);
    DO(series_evaluate, f[4], (double[]){0.1, 0.2}, value);
    ABSORB(value);
    for (size_t i = 0; i < COUNT(f); i++)
        polymap_series_free(f[i]);
    return status;
}

static polymap_status algebra(scene *self)
{
    polymap_taylor *t[7] = {NULL};
    polymap_lie *lie[3] = {NULL};
    double orbit[6] = {0};
    polymap_status status = new_taylor(self, 4, 3, &t[0]);
    DO(taylor_identity, 4, 3, &t[1]);
    DO(taylor_invert, t[0], &t[2]);
    DO(taylor_compose, t[1], t[2], &t[3]);
    DO(taylor_recentre, t[3], orbit, &t[4]);
    DO(taylor_truncate, t[4], 2, &t[5]);
    DO(taylor_closed_orbit, t[5], orbit);
    DO(taylor_evaluate, t[0], orbit, 1, 6, 1);
    DO(lie_from_taylor, t[0], NULL, &lie[0]);
    DO(lie_truncate, lie[0], 3, &lie[1]);
    DO(lie_concatenate, lie[0], lie[1], &lie[2]);
    DO(lie_to_taylor, lie[2], 3, &t[6]);
    ABSORB(orbit);
    for (size_t i = 0; i < COUNT(t) - 1; i++)
        polymap_taylor_free(t[i]);
    for (size_t i = 0; i < COUNT(lie); i++)
        polymap_lie_free(lie[i]);
    return absorb_taylor(self, status, t[6]);
}

static polymap_status beam_line(scene *self)
{
    polymap_line *line = NULL;
    polymap_taylor *taylor = NULL;
    polymap_status status = POLYMAP_OK;
    double orbit[6] = {0};
    double rows[100][6] = {{1e-3, 1e-4}, {0, 2}, {1e200}};
    DO(line_create, 0.9, &line);
    DO(line_add_quadrupole, line, 0.5, 0.7);
    DO(line_add_bend, line, 2, 0.1);
    DO(line_add_quadrupole, line, 0.5, -0.7);
    DO(line_add_sextupole, line, 0.1, 1);
    DO(line_add_multipole, line, (double[]){1e-5, 0, 0.1}, NULL, 3);
    DO(line_add_drift, line, 2);
    DO(line_add_line, line, line, 1);
    DO(line_add_cavity, line, 1e-4, 1e8, 0);
    DO(line_closed_orbit, line, orbit);
    DO(line_apply, line, 0, 13, rows[0], COUNT(rows), 6, 1);
    DO(line_to_taylor, line, 0, 13, orbit, 2, &taylor);
    ABSORB(rows[0]);
    polymap_line_free(line);
    return absorb_taylor(self, status, taylor);
}

static polymap_status writing_maps(scene *self)
{
    const char *const formats[] = {"table", "ptc", "madng", "bmad", "marylie-file"};
    polymap_taylor *taylor = NULL, *converted = NULL;
    polymap_status status = new_taylor(self, 6, 2, &taylor);
    for (size_t i = 0; i < COUNT(formats); i++) {
        polymap_taylor *back = NULL;
        DO(taylor_write, taylor, formats[i], self->path);
        DO(taylor_read, self->path, &back);
        status = absorb_taylor(self, status, back);
    }
    DO(taylor_set_variables, taylor, POLYMAP_VARIABLES_BMAD);
    DO(taylor_convert, taylor, POLYMAP_VARIABLES_MADX, 0.9, 10, &converted);
    polymap_taylor_free(taylor);
    return absorb_taylor(self, status, converted);
}

static polymap_status reading_maps(scene *self)
{
#define FOLDER "tests/fuzz/inputs/maps/"
    const char *const paths[] = {FOLDER "xtrack.json",   FOLDER "cosy.txt",
                                 FOLDER "elegant.txt",   FOLDER "ptc-table.tfs",
                                 FOLDER "sectormap.tfs", FOLDER "marylie.txt",
                                 FOLDER "tracy.txt",     FOLDER "bmad-short.bmad"};
    polymap_status status = POLYMAP_OK;
    for (size_t i = 0; i < COUNT(paths); i++) {
        polymap_taylor *taylor = NULL;
        DO(taylor_read, paths[i], &taylor);
        status = absorb_taylor(self, status, taylor);
    }
    return status;
}

static polymap_status tables(scene *self)
{
    const char *const names[] = {"a.txt", "a.csv", "a.tfs", "a.npy"};
    const double row[6] = {0.1, -2.5e-7, 1234.5, 1e-310, 1e300, 0};
    polymap_status status = POLYMAP_OK;
    for (size_t i = 0; i < COUNT(names); i++) {
        polymap_output *output = NULL;
        polymap_writer *writer = NULL;
        polymap_reader *reader = NULL;
        double back[2][6] = {{0}};
        DO(output_open, self->path, &output);
        DO(writer_open, output, names[i], "x px y py t pt", 1, &writer);
        DO(writer_write, writer, row, 1);
        DO(output_commit, output);
        DO(reader_open, self->path, POLYMAP_TABLE_PARTICLES, POLYMAP_VARIABLES_MADX, &reader);
        DO(reader_read, reader, back[0], 2, &(size_t){0});
        ABSORB(back);
        polymap_reader_free(reader);
        polymap_writer_free(writer);
        polymap_output_free(output);
    }
    return status;
}

static polymap_status building(scene *self)
{
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    polymap_map *map = NULL;
    polymap_status status = new_taylor(self, 2, 4, &taylor);
    DO(options_create, &options);
    DO(options_set_region, options, 0.01, 0.01, 0);
    DO(options_set_tolerance, options, 1e-5);
    DO(map_from_taylor, taylor, options, &map);
    polymap_options_free(options);
    polymap_taylor_free(taylor);
    return absorb_map(self, status, map);
}

static int one_turn(void *strength, double *rows, size_t count)
{
    for (double *z = rows; z < rows + 2 * count; z += 2) {
        const double q = z[0], p = z[1] + *(const double *)strength * q * q;
        z[0] = 0.6 * q + 0.8 * p;
        z[1] = 0.6 * p - 0.8 * q;
    }
    return 0;
}

static polymap_status fitting(scene *self)
{
    enum { PAIRS = 200 };
    double strength = 0.3, before[PAIRS][2] = {{0}}, pairs[PAIRS][4] = {{0}}, rms[1] = {0};
    polymap_options *options = NULL;
    polymap_map *maps[2] = {NULL};
    polymap_status status = POLYMAP_OK;
    DO(options_create, &options);
    DO(options_set_region, options, 0.01, 0.01, 0);
    DO(options_set_order, options, 2);
    DO(map_fit_function, 2, one_turn, &strength, NULL, PAIRS, options, &maps[0]);
    DO(sample_map, maps[0], NULL, before[0], PAIRS);
    for (size_t i = 0; i < PAIRS; i++) {
        for (size_t k = 0; k < 4; k++)
            pairs[i][k] = before[i][k % 2];
        one_turn(&strength, &pairs[i][2], 1);
    }
    DO(map_fit, 2, pairs[0], PAIRS, options, &maps[1]);
    DO(map_compare, maps[1], pairs[0], PAIRS, NULL, 0, rms, NULL, NULL);
    ABSORB(rms);
    polymap_options_free(options);
    polymap_map_free(maps[0]);
    return absorb_map(self, status, maps[1]);
}

static polymap_status paper(scene *self)
{
    double b[POLYMAP_PAPER_COEFFICIENTS] = {0}, point[6] = {0.1, 0.2, 0.3};
    polymap_series *generators[2] = {NULL};
    polymap_map *map = NULL;
    polymap_lie *lie = NULL;
    polymap_options *options = NULL;
    polymap_status status = specimen_lie(self->context, 6, 4, 1, &lie);
    DO(options_create, &options);
    DO(options_set_method, options, POLYMAP_METHOD_PAPER);
    DO(options_set_frame, options,
       POLYMAP_FRAME_NONE); /* the search for a frame is slow to repeat */
    DO(map_from_lie, lie, options, &map);
    polymap_lie_free(lie);
    polymap_options_free(options);
    DO(map_get_paper_coefficients, map, b);
    DO(paper_generator, b, 21, &generators[0]);
    DO(map_factor_generator, map, 7, &generators[1]);
    DO(paper_apply, b, 2, POLYMAP_FORWARD, point);
    DO(map_factor_apply, map, 0, POLYMAP_BACKWARD, point);
    ABSORB(point);
    polymap_series_free(generators[0]);
    polymap_series_free(generators[1]);
    return absorb_map(self, status, map);
}

static polymap_status storing(scene *self)
{
    polymap_map *map = NULL, *loaded = NULL;
    polymap_status status = specimen_map(self->context, SPECIMEN_CHAIN, &map);
    DO(map_save, map, self->path);
    DO(map_load, self->path, &loaded);
    polymap_output *source = NULL;
    DO(output_open, self->path, &source);
    DO(map_export, map, POLYMAP_FORWARD, "ring", source);
    DO(map_export_table, map, POLYMAP_BACKWARD, NULL, 0, &(size_t){0});
    polymap_output_free(source);
    polymap_map_free(map);
    return absorb_map(self, status, loaded);
}

polymap_status exercise_map(scene *self, const polymap_map *map)
{
    enum { PARTICLES = 99 };
    double rows[PARTICLES][6] = {{0}}, matrix[36] = {0}, tunes[8][2] = {{0}}, mean[1] = {0};
    int64_t completed[PARTICLES] = {0};
    polymap_taylor *taylor = NULL;
    polymap_map *chain = NULL;
    polymap_status status = POLYMAP_OK;
    DO(sample_box, 6, (double[]){1e-3, 1e-3, 1e-3, 1e-3, 1e-3, 1e-3}, NULL, NULL, rows[0],
       PARTICLES);
    DO(frequency_map, map, NULL, rows[0], COUNT(tunes), 32, tunes[0], NULL);
    DO(map_jacobian, map, POLYMAP_FORWARD, rows[0], matrix, NULL);
    for (size_t i = 0; i < PARTICLES; i += 7)
        rows[i][1] = 1e200;
    DO(map_track, map, NULL, rows[0], PARTICLES, 6, 1, 20, completed);
    DO(map_track, map, NULL, rows[0], PARTICLES, 6, 1, 1, NULL);
    DO(dynamic_aperture, map, NULL, 1e-4, 1e-4, 0, 2, (double[]){0.1, 1, 90}, 3, 20, NULL, NULL,
       mean);
    DO(map_chain, &map, NULL, 1, &chain);
    DO(map_to_taylor, chain, 2, &taylor);
    ABSORB(rows), ABSORB(matrix), ABSORB(tunes), ABSORB(mean), ABSORB(completed);
    polymap_map_free(chain);
    return absorb_taylor(self, status, taylor);
}

static polymap_status tracking(scene *self)
{
    polymap_map *map = NULL;
    polymap_status status = POLYMAP_OK;
    DO(map_load, "tests/files/compatibility/v1-chain.pmap", &map);
    THEN(status, exercise_map(self, map));
    polymap_map_free(map);
    return status;
}

static polymap_status radiating(scene *self)
{
    double rows[2][6] = {{1e-3}, {7e-3}}, moments[POLYMAP_MOMENTS] = {0}, sizes[3] = {0};
    double apertures[2] = {0};
    int64_t completed[2] = {0}, stages[2] = {0};
    polymap_map *maps[3] = {NULL};
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    polymap_status status = radiating_ring(self->context, &maps[0]);
    DO(options_create, &options);
    DO(momentum_aperture, maps[0], options, 0, 0, stages, 1, (double[]){1e-3, 1}, 2, 3, apertures);
    DO(options_set_particle_numbers, options, (int64_t[]){5, 3}, 2);
    DO(map_track, maps[0], options, rows[0], 2, 6, 1, 9, completed);
    DO(map_find_losses, maps[0], options, rows[0], 2, 6, 1, 9, completed, stages);
    DO(beam_moments, maps[0], rows[0], 2, 6, 1, 9, completed, moments);
    DO(map_get_equilibrium, maps[0], NULL, sizes, NULL);
    DO(map_without, maps[0], POLYMAP_EFFECT_NOISE | POLYMAP_EFFECT_APERTURE, &maps[1]);
    DO(map_to_taylor, maps[1], 1, &taylor);
    DO(options_set_radiation, options, 1);
    DO(map_from_taylor, taylor, options, &maps[2]);
    ABSORB(moments), ABSORB(sizes), ABSORB(apertures), ABSORB(stages);
    polymap_taylor_free(taylor);
    polymap_options_free(options);
    polymap_map_free(maps[0]);
    polymap_map_free(maps[1]);
    return absorb_map(self, status, maps[2]);
}

static polymap_status eight_variables(scene *self)
{
    double point[8] = {1e-3, 1e-4, -1e-3, 2e-4, 1e-3, 1e-4, 5e-4, -2e-4}, matrix[64] = {0};
    polymap_map *maps[2] = {NULL};
    polymap_status status = polymap_context_set_dimension_limit(self->context, 8);
    DO(map_load, "tests/files/compatibility/v2-kicks-8d.pmap", &maps[0]);
    DO(map_save, maps[0], self->path);
    DO(map_load, self->path, &maps[1]);
    DO(map_track, maps[1], NULL, point, 1, 8, 1, 3, NULL);
    DO(map_jacobian, maps[1], POLYMAP_BACKWARD, point, matrix, NULL);
    ABSORB(point), ABSORB(matrix);
    for (size_t i = 0; i < COUNT(maps); i++)
        polymap_map_free(maps[i]);
    return status;
}

static polymap_status knobs(scene *self)
{
    double rows[2][4] = {{1e-3, 1e-4}, {2e-3}}, tunes[4] = {0};
    polymap_options *options = NULL;
    polymap_map *maps[4] = {NULL};
    polymap_status status = POLYMAP_OK;
    DO(map_load, "tests/files/compatibility/v2-knobs.pmap", &maps[0]);
    DO(map_save, maps[0], self->path);
    DO(map_load, self->path, &maps[1]);
    DO(options_create, &options);
    DO(options_set_ramp, options, 0, (int64_t[]){0, 9}, (double[]){0, 1e-3}, 2);
    DO(options_set_knob, options, 1, (double[]){1e-4, -1e-4}, 2);
    DO(options_add_ripple, options, 1, 1e-4, 0.1, 0);
    DO(map_track, maps[1], options, rows[0], 2, 4, 1, 12, NULL);
    DO(frequency_map, maps[1], options, rows[0], 2, 32, tunes, NULL);
    DO(map_chain, (const polymap_map *[]){maps[0], maps[1]}, NULL, 2, &maps[2]);
    DO(map_fix_knobs, maps[2], (double[]){1e-3, 1e-4}, &maps[3]);
    ABSORB(rows), ABSORB(tunes);
    polymap_options_free(options);
    for (size_t i = 0; i < COUNT(maps); i++)
        status = absorb_map(self, status, maps[i]);
    return status;
}

const scenario scenarios[SCENARIO_COUNT] = {{"series", series},
                                            {"algebra", algebra},
                                            {"line", beam_line},
                                            {"writing", writing_maps},
                                            {"reading", reading_maps},
                                            {"tables", tables},
                                            {"building", building},
                                            {"fitting", fitting},
                                            {"paper", paper},
                                            {"storing", storing},
                                            {"tracking", tracking},
                                            {"radiating", radiating},
                                            {"eight variables", eight_variables},
                                            {"knobs", knobs}};

/* From a Taylor map, and then from a function, starting from that result. */
static polymap_status lenses(scene *self)
{
    double strength = 0.3;
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    polymap_series *generator = NULL;
    polymap_map *maps[3] = {NULL};
    polymap_status status = new_taylor(self, 2, 3, &taylor);
    DO(options_create, &options);
    DO(options_set_method, options, POLYMAP_METHOD_LENSES);
    DO(options_set_region, options, 0.1, 0.1, 0);
    DO(options_set_tolerance, options, 3e-3);
    DO(map_from_taylor, taylor, options, &maps[0]);
    DO(options_set_start, options, maps[0]);
    DO(map_fit_function, 2, one_turn, &strength, NULL, 300, options, &maps[1]);
    THEN(status, specimen_map(self->context, SPECIMEN_LENSES, &maps[2]));
    DO(map_factor_generator, maps[2], 0, &generator);
    polymap_series_free(generator);
    polymap_options_free(options);
    polymap_taylor_free(taylor);
    for (size_t i = 0; i < COUNT(maps); i++)
        status = absorb_map(self, status, maps[i]);
    return status;
}

static polymap_status compressing(scene *self)
{
    polymap_map *map = NULL;
    const polymap_status status = specimen_map(self->context, SPECIMEN_COMPRESSED, &map);
    return absorb_map(self, status, map);
}

static polymap_status making_wide_maps(scene *self)
{
    polymap_source *source = NULL;
    polymap_options *options = NULL;
    polymap_map *maps[4] = {NULL};
    polymap_status status = polymap_context_set_dimension_limit(self->context, 8);
    THEN(status, match_oscillators(self->context, 8, 2, &maps[0]));
    THEN(status, fit_oscillators(self->context, (oscillators){8, 0}, 2, 0.01, &maps[1]));
    THEN(status, fit_oscillators(self->context, (oscillators){4, 2}, 2, 0.01, &maps[2]));
    DO(source_open, "tests/files/maps/sps_q20_order3_knob.dat", NULL, 0, &source);
    DO(options_create, &options);
    DO(options_set_order, options, 2);
    DO(map_from_source, source, 0, options, &maps[3]);
    polymap_source_free(source);
    polymap_options_free(options);
    for (size_t i = 0; i < COUNT(maps); i++) {
        double point[8] = {1e-3, 1e-4, -1e-3, 2e-4, 1e-3, 1e-4, 5e-4, -2e-4};
        DO(map_apply, maps[i], POLYMAP_FORWARD, point, 1, 8, 1);
        ABSORB(point);
        polymap_map_free(maps[i]);
    }
    return status;
}

const scenario long_scenarios[LONG_SCENARIO_COUNT] = {
    {"lenses", lenses}, {"compressing", compressing}, {"making wide maps", making_wide_maps}};
