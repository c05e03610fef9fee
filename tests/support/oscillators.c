/* A turn is a rotation of each plane, a kick by exp(a.q), and a drift by exp(b.p). */
#include "support/oscillators.h"

#include <math.h>

const double oscillator_centres[2] = {0.002, 0}, oscillator_half_widths[2] = {0.01, 1e-3};

static const double tunes[6] = {0.3117, 0.8243, 0.1371, 0.4129, 0.2213, 0.9311};
static const double betas[6] = {1.3, 0.8, 1, 1.1, 0.9, 1.2};
static const double weights[2][6] = {{0.9, -0.5, 0.7, 0.4, -0.8, 0.6},
                                     {-0.6, 0.8, 0.5, -0.9, 0.3, 0.7}};
static const double strength = 0.1;

static double rotation(int row, int column)
{
    const double angle = 2 * M_PI * tunes[row / 2];
    if (row == column)
        return cos(angle);
    return row < column ? betas[row / 2] * sin(angle) : -sin(angle) / betas[row / 2];
}

/* `from` is 0 for the kick and 1 for the drift. */
static void push(int dimension, int from, double *z)
{
    double sum = 0;
    for (int k = 0; k < dimension; k += 2)
        sum += weights[from][k / 2] * z[k + from];
    for (int k = 0; k < dimension; k += 2)
        z[k + 1 - from] += strength * weights[from][k / 2] * expm1(sum);
}

int through_oscillators(void *user, double *rows, size_t count)
{
    const oscillators *ring = user;
    const int dimension = ring->dimension;
    for (double *z = rows; count-- > 0; z += dimension + ring->knobs) {
        for (int q = 0; q < dimension; q += 2) {
            const double position = rotation(q, q) * z[q] + rotation(q, q + 1) * z[q + 1];
            z[q + 1] = rotation(q + 1, q) * z[q] + rotation(q, q) * z[q + 1];
            z[q] = position;
        }
        for (int q = 0; ring->knobs > 0 && q < dimension; q += 2)
            z[q + 1] += z[dimension] * weights[0][q / 2] * z[q];
        if (ring->knobs > 1)
            z[1] += z[dimension + 1];
        push(dimension, 0, z);
        push(dimension, 1, z);
    }
    return 0;
}

static polymap_status push_taylor(polymap_context *context, int dimension, int order, int from,
                                  polymap_taylor **taylor)
{
    polymap_status status = polymap_taylor_identity(context, dimension, order, taylor);
    for (size_t i = 1; i < polymap_term_count(dimension, order); i++) {
        int powers[POLYMAP_MAX_VARIABLES] = {0};
        THEN(status, polymap_term_exponents(context, dimension, i, powers));
        double term = strength;
        for (int v = 0; v < dimension; v++)
            for (int n = 1; n <= powers[v]; n++)
                term *= v % 2 == from ? weights[from][v / 2] / n : 0;
        for (int k = 0; term != 0 && k < dimension; k += 2)
            THEN(status, polymap_taylor_set_term(context, *taylor, k + 1 - from, powers,
                                                 term * weights[from][k / 2]));
    }
    return status;
}

polymap_status oscillator_taylor(polymap_context *context, int dimension, int order,
                                 polymap_taylor **taylor)
{
    enum { ROTATION, KICK, DRIFT, FIRST_TWO, PARTS };
    polymap_taylor *parts[PARTS] = {NULL};
    polymap_status status = polymap_taylor_create(context, dimension, order, &parts[ROTATION]);
    for (int i = 0; i < 2 * dimension; i++) {
        const int row = i / 2, column = row / 2 * 2 + i % 2;
        int powers[POLYMAP_MAX_VARIABLES] = {0};
        powers[column] = 1;
        THEN(status,
             polymap_taylor_set_term(context, parts[ROTATION], row, powers, rotation(row, column)));
    }
    THEN(status, push_taylor(context, dimension, order, 0, &parts[KICK]));
    THEN(status, push_taylor(context, dimension, order, 1, &parts[DRIFT]));
    THEN(status, polymap_taylor_compose(context, parts[ROTATION], parts[KICK], &parts[FIRST_TWO]));
    THEN(status, polymap_taylor_compose(context, parts[FIRST_TWO], parts[DRIFT], taylor));
    for (int i = 0; i < PARTS; i++)
        polymap_taylor_free(parts[i]);
    return status;
}

polymap_status match_oscillators(polymap_context *context, int dimension, int order,
                                 polymap_map **map)
{
    polymap_taylor *taylor = NULL;
    polymap_status status = oscillator_taylor(context, dimension, order, &taylor);
    THEN(status, polymap_map_from_taylor(context, taylor, NULL, map));
    polymap_taylor_free(taylor);
    return status;
}

polymap_status oscillator_options(polymap_context *context, oscillators ring, int order,
                                  double radius, polymap_options **options)
{
    polymap_status status = polymap_options_create(context, options);
    THEN(status, polymap_options_set_order(context, *options, order));
    THEN(status, polymap_options_set_region(context, *options, radius, radius,
                                            ring.dimension == 6 ? radius : 0));
    for (int k = 0; k < ring.knobs && k < 2; k++)
        THEN(status, polymap_options_add_knob(context, *options, k ? "steer" : "focus",
                                              oscillator_centres[k] - oscillator_half_widths[k],
                                              oscillator_centres[k] + oscillator_half_widths[k]));
    return status;
}

polymap_status fit_oscillators(polymap_context *context, oscillators ring, int order, double radius,
                               polymap_map **map)
{
    polymap_options *options = NULL;
    polymap_status status = oscillator_options(context, ring, order, radius, &options);
    THEN(status, polymap_map_fit_function(context, ring.dimension, through_oscillators, &ring, NULL,
                                          0, options, map));
    polymap_options_free(options);
    return status;
}
