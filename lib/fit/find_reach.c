#include "fit/find_reach.h"

#include "map/motion.h"
#include "map/reach.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

/* The one-turn error, relative to the amplitude, at which the reach ends. Errors of this size
 * drive resonances that lose particles which the ring keeps; see docs/choosing.md. */
static const double worst_error = 0.025;

/* The input along the rays from its entrance through the points of one torus. */
typedef struct {
    const polymap_taylor *input;
    const polymap_map *map;
    pm_matrix to_floquet;
    double *monomials;
    double radii[PM_REGION_SIZES]; /* judge each plane's miss; 0 until they are found */
    double amplitudes[PM_REGION_SIZES];
    double directions[PM_REACH_PHASES][PM_ROOM];
    double terms[PM_REACH_PHASES][PM_MAX_DEGREE][PM_ROOM]; /* of the image, by degree */
} rays;

static void aim(rays *fan, const double *amplitudes)
{
    const pm_algebra algebra = fan->input->algebra;
    const int dimension = algebra.variables;
    memcpy(fan->amplitudes, amplitudes, sizeof fan->amplitudes);
    for (int phase = 0; phase < PM_REACH_PHASES; phase++) {
        double *direction = fan->directions[phase];
        pm_reach_probe(&fan->map->optics, amplitudes, phase, direction);
        pm_matrix_apply(&fan->map->optics.frame, dimension, direction, direction);
        pm_series_monomials(algebra, direction, fan->monomials);
        for (int degree = 0; degree <= algebra.order; degree++) {
            const size_t first = pm_term_count(dimension, degree - 1);
            for (int k = 0; k < dimension; k++)
                fan->terms[phase][degree][k] =
                    pm_series_dot(pm_term_count(dimension, degree) - first,
                                  pm_taylor_output(fan->input, k) + first, fan->monomials + first);
        }
    }
}

/* The square of a miss, in units of each plane's radius, or else of the amplitude. The time counts
 * only with RF, and there against the little that a turn moves the particle. */
static double square_of(const rays *fan, double scale, const double *miss)
{
    const pm_optics *optics = &fan->map->optics;
    const double synchrotron_step = 2 * sin(PM_PI * optics->tunes[PM_LONGITUDINAL_PLANE]);
    double u[PM_ROOM];
    pm_matrix_apply(&fan->to_floquet, optics->dimension, miss, u);
    double square = 0;
    for (int k = 0; k < optics->dimension; k++) {
        const bool transverse = k < pm_transverse(optics->dimension);
        const double radius = fan->radii[pm_size_for(optics->dimension, k)];
        const double own = transverse ? fan->amplitudes[0] + fan->amplitudes[1]
                                      : fan->amplitudes[PM_LONGITUDINAL_PLANE];
        const double size =
            (radius > 0 ? radius : scale * own) * (transverse ? 1 : synchrotron_step);
        square += size > 0 ? u[k] / size * (u[k] / size) : 0;
    }
    return square;
}

/* The sum of the terms that the input lacks, as a geometric series. Its ratio comes from the root
 * test on the last two terms, because one may vanish by symmetry. */
static double missing_terms(const rays *fan, double scale)
{
    const int order = fan->input->algebra.order;
    double ratio = 0;
    for (int degree = order > 2 ? order - 1 : 2; degree <= order; degree++) {
        double sum = 0;
        for (int phase = 0; phase < PM_REACH_PHASES; phase++)
            sum += square_of(fan, scale, fan->terms[phase][degree]);
        const double term = sqrt(sum / PM_REACH_PHASES) * pow(scale, degree);
        ratio = fmax(ratio, pow(term, 1.0 / (degree - 1)));
    }
    return ratio < 1 ? pow(ratio, order) / (1 - ratio) : INFINITY;
}

/* Between the map and the input. Not finite where the map overflows. */
static double distance(const rays *fan, double scale)
{
    const polymap_map *map = fan->map;
    const int dimension = map->dimension;
    double rows[PM_REACH_PHASES * PM_ROOM];
    for (int i = 0; i < PM_REACH_PHASES * dimension; i++)
        rows[i] = fan->input->entrance[i % dimension] +
                  scale * fan->directions[i / dimension][i % dimension];
    pm_points_to_host(map->variables, dimension, rows, PM_REACH_PHASES);
    (void)polymap_map_apply(NULL, map, POLYMAP_FORWARD, rows, PM_REACH_PHASES, dimension, 1);
    pm_points_from_host(map->variables, dimension, rows, PM_REACH_PHASES);
    double sum = 0;
    for (int phase = 0; phase < PM_REACH_PHASES; phase++) {
        double miss[PM_ROOM] = {0};
        for (int k = 0; k < dimension; k++) {
            for (int degree = fan->input->algebra.order; degree >= 0; degree--)
                miss[k] = miss[k] * scale + fan->terms[phase][degree][k];
            miss[k] -= rows[phase * dimension + k];
        }
        sum += square_of(fan, scale, miss);
    }
    return sqrt(sum / PM_REACH_PHASES);
}

static bool holds(const rays *fan, double scale)
{
    const double missing = missing_terms(fan, scale);
    return missing <= worst_error && missing + distance(fan, scale) <= worst_error;
}

/* The largest multiple of the amplitudes, up to `most`, at which the map holds. The search comes
 * from outside, because a fitted map's small error near the orbit is large beside the amplitude. */
static double farthest(rays *fan, const double *amplitudes, double most)
{
    enum { HALVINGS = 50, BISECTIONS = 7 };
    aim(fan, amplitudes);
    double scale = most;
    for (int i = 0; i < HALVINGS && !holds(fan, scale); i++)
        scale /= 2;
    double step = scale;
    for (int i = 0; i < BISECTIONS && scale < most; i++) {
        step /= 2;
        scale += holds(fan, scale + step) ? step : 0;
    }
    return scale;
}

/* The radii only scale the shape and the misses. A plane without nonlinear terms of its own would
 * have none, so they are bounded. */
static void find_radii(rays *fan)
{
    const double flattest = 10;
    const polymap_map *map = fan->map;
    const double far = 1e3 * polymap_variables_metre(map->variables);
    const double x = farthest(fan, (const double[]){1, 0, 0}, far);
    const double y =
        map->dimension > PM_VERTICAL ? farthest(fan, (const double[]){0, 1, 0}, far) : x;
    fan->radii[0] = fmin(x, flattest * y);
    fan->radii[1] = fmin(y, flattest * x);
    double whole_energy[PM_REGION_SIZES];
    pm_optics_radii(&map->optics, map->variables, (const double[]){0, 0, 1}, whole_energy);
    fan->radii[PM_LONGITUDINAL_PLANE] =
        whole_energy[PM_LONGITUDINAL_PLANE] *
        (pm_has_time(map->dimension) ? farthest(fan, whole_energy, 1) : 1);
}

static polymap_status keep(polymap_context *context, bool has_reach, polymap_map *map)
{
    if (has_reach)
        return POLYMAP_OK;
    polymap_map_free(map);
    return pm_out_of_memory(context);
}

polymap_status pm_reach_from_taylor(pm_call *call, const polymap_taylor *input, polymap_map *map)
{
    const double most_stretch = 16;
    /* A matrix says nothing of the terms that were left off. */
    if (input->algebra.order < 2)
        return POLYMAP_OK;
    rays *fan = pm_arena_alloc(&call->scratch, 1, sizeof *fan);
    double *monomials = pm_series_alloc(input->algebra, &call->scratch, 1);
    if (!fan || !monomials)
        return keep(call->context, false, map);
    fan->input = input;
    fan->map = map;
    fan->to_floquet = pm_matrix_symplectic_inverse(map->optics.frame);
    fan->monomials = monomials;
    find_radii(fan);
    pm_reach reach;
    memcpy(reach.radii, fan->radii, sizeof reach.radii);
    for (int row = 0; row < PM_REACH_NODES; row++)
        for (int column = 0; column < PM_REACH_NODES; column++) {
            double amplitudes[PM_REGION_SIZES];
            pm_reach_node(reach.radii, row, column, amplitudes);
            const double scale = farthest(fan, amplitudes, most_stretch);
            reach.shape[row][column] = 1 / (scale * scale);
        }
    return keep(call->context, pm_map_set_reach(map, &reach), map);
}

enum { MOST_JUDGED = 4096, SHELLS = 20 };

/* The outer edge of the last shell of the region whose pairs the map follows. A shell with few
 * pairs is judged together with the next ones inward. */
static double share_followed(const double *errors, const double *amplitudes, size_t count)
{
    enum { FEWEST_PAIRS = 8 };
    double squares[SHELLS] = {0};
    size_t pairs[SHELLS] = {0};
    for (size_t i = 0; i < count; i++) {
        const int shell = amplitudes[i] < 1 ? (int)(SHELLS * amplitudes[i]) : SHELLS - 1;
        squares[shell] += errors[i] * errors[i];
        pairs[shell]++;
    }
    for (int outer = SHELLS; outer > 1; outer--) {
        double sum = 0;
        size_t judged = 0;
        for (int shell = outer - 1; shell >= 0 && judged < FEWEST_PAIRS; shell--) {
            sum += squares[shell];
            judged += pairs[shell];
        }
        if (sqrt(sum / (double)judged) <= worst_error * outer / SHELLS)
            return (double)outer / SHELLS;
    }
    return 1.0 / SHELLS;
}

polymap_status pm_reach_from_pairs(pm_call *call, const pm_pairs *input, polymap_map *map)
{
    const size_t width = (size_t)map->dimension;
    const size_t stride = input->count / MOST_JUDGED + 1;
    const size_t count = input->count / stride;
    double *pairs = pm_doubles(&call->scratch, 2 * width * count);
    double *errors = pm_doubles(&call->scratch, 2 * count);
    if (!pairs || !errors)
        return keep(call->context, false, map);
    for (size_t i = 0; i < 2 * count; i++)
        memcpy(pairs + i * width, (i % 2 ? input->after : input->before) + i / 2 * stride * width,
               width * sizeof *pairs);
    pm_points_to_host(map->variables, map->dimension, pairs, 2 * count);
    double rms = 0;
    if (polymap_map_compare(NULL, map, pairs, count, NULL, 0, &rms, errors, errors + count) !=
        POLYMAP_OK)
        return keep(call->context, false, map);
    const double share = share_followed(errors, errors + count, count);
    const double *region = map->quality.region;
    const double reach[PM_REGION_SIZES] = {share * region[0], share * region[1], region[2]};
    return keep(call->context, pm_map_set_reach_to_region(map, reach), map);
}
