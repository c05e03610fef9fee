#include "support/specimens.h"

#include "support/cell_ring.h"

#include <math.h>

const char *const specimen_names[SPECIMEN_COUNT] = {
    "kicks-2d",  "kicks-4d", "kicks-6d", "fitted", "coasting", "paper",     "slopes",
    "generator", "rf",       "chain",    "lenses", "upright",  "compressed"};

static void linear_part(int n, int has_rf, double *matrix)
{
    const double tunes[3] = {0.3117, 0.8243, 0.0203};
    const double betas[3] = {3, 0.7, 2};
    for (int q = 0; q < n; q += 2) {
        const double angle = 2 * M_PI * tunes[q / 2];
        const int rotates = q < 4 || has_rf;
        matrix[q * n + q] = matrix[(q + 1) * n + q + 1] = rotates ? cos(angle) : 1;
        matrix[q * n + q + 1] = betas[q / 2] * sin(angle);
        matrix[(q + 1) * n + q] = rotates ? -sin(angle) / betas[q / 2] : 0;
    }
    const double skew = 0.02;
    for (int k = 0; n > 2 && k < n; k++) {
        matrix[n + k] += skew * matrix[2 * n + k];
        matrix[3 * n + k] += skew * matrix[k];
    }
}

polymap_status specimen_lie(polymap_context *context, int dimension, int degree, int has_rf,
                            polymap_lie **lie)
{
    const double orbit[6] = {1e-4, -2e-5, 4e-5, 3e-5, 2e-4, 1e-5};
    double matrix[36] = {0};
    linear_part(dimension, has_rf, matrix);
    polymap_lie *made = NULL;
    polymap_status status = polymap_lie_create(context, dimension, degree, &made);
    THEN(status, polymap_lie_set_matrix(context, made, matrix));
    THEN(status, polymap_lie_set_orbits(context, made, orbit, orbit));
    const size_t end = polymap_term_count(dimension, degree);
    for (size_t i = polymap_term_count(dimension, 2); i < end; i++) {
        int exponents[6] = {0};
        THEN(status, polymap_term_exponents(context, dimension, i, exponents));
        if (has_rf || exponents[4] == 0)
            THEN(status, polymap_lie_set_coefficient(context, made, i, sin((double)(i * i)) / 8));
    }
    if (status == POLYMAP_OK)
        *lie = made;
    else
        polymap_lie_free(made);
    return status;
}

static polymap_status ring(polymap_context *context, specimen kind, polymap_map **map)
{
    static const struct {
        int dimension, order;
    } sizes[SPECIMEN_COUNT] = {{2, 7}, {4, 4}, {6, 3}, {4, 2}, {6, 2}, {6, 3}};
    const int has_rf = kind != SPECIMEN_COASTING;
    polymap_lie *lie = NULL;
    polymap_options *options = NULL;
    polymap_status status = polymap_options_create(context, &options);
    THEN(status, specimen_lie(context, sizes[kind].dimension, sizes[kind].order + 1, has_rf, &lie));
    if (kind == SPECIMEN_FITTED)
        THEN(status, polymap_options_set_region(context, options, 0.01, 0.005, 0));
    if (kind == SPECIMEN_PAPER)
        THEN(status, polymap_options_set_method(context, options, POLYMAP_METHOD_PAPER));
    THEN(status, polymap_map_from_lie(context, lie, options, map));
    polymap_lie_free(lie);
    polymap_options_free(options);
    return status;
}

/* Linear in canonical variables, but not in elegant's slopes. */
static polymap_status slopes(polymap_context *context, polymap_map **map)
{
    polymap_lie *lie = NULL;
    polymap_taylor *taylor = NULL;
    polymap_status status = specimen_lie(context, 6, 2, 0, &lie);
    THEN(status, polymap_lie_to_taylor(context, lie, 1, &taylor));
    THEN(status, polymap_taylor_set_variables(context, taylor, POLYMAP_VARIABLES_ELEGANT));
    THEN(status, polymap_map_from_taylor(context, taylor, NULL, map));
    polymap_taylor_free(taylor);
    polymap_lie_free(lie);
    return status;
}

/* 0.7 (q1 + p1)^3 + 0.3 q2 p3^2, which has both of the paper's types. */
static polymap_status generator(polymap_context *context, polymap_map **map)
{
    polymap_series *h = NULL;
    polymap_status status = polymap_series_create(context, 6, 3, &h);
    for (int k = 0; k <= 3; k++)
        THEN(status, polymap_series_set_term(context, h, (int[6]){k, 3 - k}, k % 3 ? 2.1 : 0.7));
    THEN(status, polymap_series_set_term(context, h, (int[6]){0, 0, 1, 0, 0, 2}, 0.3));
    THEN(status, polymap_map_from_generator(context, h, NULL, map));
    polymap_series_free(h);
    return status;
}

/* Coupled lenses with RF, or upright ones at constant energy. */
static polymap_status lenses(polymap_context *context, specimen kind, polymap_map **map)
{
    polymap_options *options = NULL;
    polymap_lie *lie = NULL;
    polymap_line *line = NULL;
    polymap_taylor *taylor = NULL;
    polymap_status status = polymap_options_create(context, &options);
    THEN(status, polymap_options_set_method(context, options, POLYMAP_METHOD_LENSES));
    THEN(status, polymap_options_set_region(context, options, 0.05, 0.03, 0.02));
    THEN(status, polymap_options_set_lenses(context, options, 6));
    if (kind == SPECIMEN_LENSES) {
        THEN(status, specimen_lie(context, 6, 4, 1, &lie));
        THEN(status, polymap_lie_to_taylor(context, lie, 3, &taylor));
    } else {
        THEN(status, polymap_line_create(context, 0.9, &line));
        THEN(status, polymap_line_add_quadrupole(context, line, 0.5, 0.7));
        THEN(status, polymap_line_add_bend(context, line, 2, 0.1));
        THEN(status, polymap_line_add_quadrupole(context, line, 0.5, -0.7));
        THEN(status, polymap_line_add_sextupole(context, line, 2, 0.1));
        THEN(status, polymap_line_to_taylor(context, line, 0, 4, NULL, 3, &taylor));
    }
    THEN(status, polymap_map_from_taylor(context, taylor, options, map));
    polymap_taylor_free(taylor);
    polymap_line_free(line);
    polymap_lie_free(lie);
    polymap_options_free(options);
    return status;
}

/* It holds a repeated part, one part twice, and another chain. */
static polymap_status chain(polymap_context *context, polymap_map **map)
{
    enum { ARC, CAVITY, KICK, INNER, PARTS };
    polymap_map *parts[PARTS] = {NULL};
    polymap_status status = specimen_map(context, SPECIMEN_COASTING, &parts[ARC]);
    THEN(status, specimen_map(context, SPECIMEN_RF, &parts[CAVITY]));
    THEN(status, specimen_map(context, SPECIMEN_GENERATOR, &parts[KICK]));
    THEN(status, polymap_map_chain(context, (const polymap_map *[]){parts[ARC], parts[CAVITY]},
                                   (int64_t[]){2, 1}, 2, &parts[INNER]));
    THEN(status,
         polymap_map_chain(context, (const polymap_map *[]){parts[INNER], parts[KICK], parts[ARC]},
                           NULL, 3, map));
    for (int i = 0; i < PARTS; i++)
        polymap_map_free(parts[i]);
    return status;
}

polymap_status specimen_map(polymap_context *context, specimen kind, polymap_map **map)
{
    switch (kind) {
    case SPECIMEN_SLOPES:
        return slopes(context, map);
    case SPECIMEN_GENERATOR:
        return generator(context, map);
    case SPECIMEN_RF:
        return polymap_map_rf_kick(context, POLYMAP_VARIABLES_MADX, 1e-3, -8, 0.01, -1e-5, map);
    case SPECIMEN_CHAIN:
        return chain(context, map);
    case SPECIMEN_LENSES:
    case SPECIMEN_UPRIGHT:
        return lenses(context, kind, map);
    case SPECIMEN_COMPRESSED:
        return compress_cells(context, &(cell_ring){.cells = 1, .cavities = 1}, NULL, map);
    default:
        return ring(context, kind, map);
    }
}
