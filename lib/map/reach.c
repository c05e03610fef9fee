#include "map/reach.h"

#include "base/checks.h"
#include "map/motion.h"
#include "map/remarks.h"

#include <math.h>
#include <string.h>

enum { LAST_NODE = PM_REACH_NODES - 1, FIGURES = sizeof(pm_reach) / sizeof(double) };
static const char remark_name[] = "reach";

bool pm_map_reach(const polymap_map *map, pm_reach *reach)
{
    const pm_remark *remark = pm_map_remark(map, remark_name);
    if (!remark || remark->rows != 1 || remark->columns != FIGURES)
        return false;
    memcpy(reach, remark->figures, sizeof *reach);
    return true;
}

bool pm_map_set_reach(polymap_map *map, const pm_reach *reach)
{
    double figures[FIGURES];
    memcpy(figures, reach, sizeof figures);
    return pm_map_add_remark(
        map, (pm_remark){.name = remark_name, .rows = 1, .columns = FIGURES, .figures = figures});
}

bool pm_map_set_reach_to_region(polymap_map *map, const double *region)
{
    /* A particle that a host puts on the edge, by its own optics, must not count as outside. */
    const double margin = 1.05;
    pm_reach reach;
    pm_optics_radii(&map->optics, map->variables, region, reach.radii);
    /* A region without energy spread still holds the particles that are on it to rounding. */
    reach.radii[PM_LONGITUDINAL_PLANE] =
        fmax(reach.radii[PM_LONGITUDINAL_PLANE], isinf(region[0]) ? 1e-12 : 1e-6 * reach.radii[0]);
    for (int row = 0; row < PM_REACH_NODES; row++)
        for (int column = 0; column < PM_REACH_NODES; column++)
            reach.shape[row][column] = fmax(row, LAST_NODE - row) / (LAST_NODE * margin * margin);
    return pm_map_set_reach(map, &reach);
}

/* The node before a share from 0 to 1, and how far the share is from there to the next. */
static int node_before(double part, double whole, double *rest)
{
    const double place = part < whole ? LAST_NODE * part / whole : LAST_NODE;
    const int node = place >= 0 && place < LAST_NODE ? (int)place : LAST_NODE - 1;
    *rest = place - node;
    return node;
}

static double between(double from, double to, double share)
{
    return from + share * (to - from);
}

static double fraction_of_squares(const pm_reach *reach, const double *squares)
{
    const double transverse = squares[0] + squares[1];
    const double sum = transverse + squares[PM_LONGITUDINAL_PLANE];
    if (!isfinite(sum))
        return sum;
    double down = 0;
    double across = 0;
    const int row = node_before(squares[PM_LONGITUDINAL_PLANE], sum, &down);
    const int column = node_before(squares[1], transverse, &across);
    const double *upper = &reach->shape[row][column];
    const double *lower = &reach->shape[row + 1][column];
    return sqrt(sum * between(between(upper[0], upper[1], across),
                              between(lower[0], lower[1], across), down));
}

double pm_reach_fraction(const pm_reach *reach, const pm_optics *optics, const double *u)
{
    const int time = optics->kept_energy == PM_NO_ENERGY ? -1 : pm_conjugate(optics->kept_energy);
    double squares[PM_REGION_SIZES] = {0};
    for (int k = 0; k < optics->dimension; k++) {
        const int size = pm_size_for(optics->dimension, k);
        const double scaled = k == time ? 0 : u[k] / reach->radii[size];
        squares[size] += scaled * scaled;
    }
    return fraction_of_squares(reach, squares);
}

double pm_reach_extent(const polymap_map *map, int plane)
{
    pm_reach reach;
    if (plane > pm_size_for(map->dimension, map->dimension - 1) || !pm_map_reach(map, &reach))
        return NAN;
    double squares[PM_REGION_SIZES] = {0};
    double region[PM_REGION_SIZES];
    squares[plane] = 1;
    pm_optics_region(&map->optics, map->variables, reach.radii, region);
    return region[plane] / fraction_of_squares(&reach, squares);
}

void pm_reach_node(const double *radii, int row, int column, double *amplitudes)
{
    const double longitudinal = (double)row / LAST_NODE;
    const double vertical = (double)column / LAST_NODE;
    const double shares[PM_REGION_SIZES] = {(1 - longitudinal) * (1 - vertical),
                                            (1 - longitudinal) * vertical, longitudinal};
    for (int plane = 0; plane < PM_REGION_SIZES; plane++)
        amplitudes[plane] = radii[plane] * sqrt(shares[plane]);
}

void pm_reach_probe(const pm_optics *optics, const double *amplitudes, int phase, double *u)
{
    /* No combination of the first three with weights that sum to less than 4 is a multiple of the
     * count. */
    static const int steps[PM_PLANE_ROOM] = {1, 7, 19, 3, 11, 23};
    const int planes = optics->dimension / 2;
    for (int plane = 0; plane < planes; plane++) {
        const double angle = 2 * PM_PI * (steps[plane] * phase + 0.6 * plane) / PM_REACH_PHASES;
        double amplitude = amplitudes[pm_size_for(optics->dimension, 2 * plane)];
        /* Planes that share an amplitude take turns at having it all, and then have equal parts. */
        if (optics->dimension > PM_RING_DIMENSION && plane > 0)
            amplitude *= phase % planes ? phase % planes == plane : 1 / sqrt(planes - 1);
        u[2 * plane] = amplitude * cos(angle);
        u[2 * plane + 1] = amplitude * sin(angle);
    }
    if (optics->kept_energy != PM_NO_ENERGY) {
        u[optics->kept_energy] =
            copysign(amplitudes[PM_LONGITUDINAL_PLANE], u[PM_LONGITUDINAL + 1]);
        u[pm_conjugate(optics->kept_energy)] = 0;
    }
}

static polymap_status find_fractions(polymap_context *context, const polymap_map *map,
                                     const double *particles, size_t count,
                                     ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                     double *fractions)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_particles(context, particles, map->dimension, count, particle_stride,
                              coordinate_stride));
    if (count > 0)
        PM_REQUIRE(context, fractions);
    pm_reach reach;
    if (!pm_map_reach(map, &reach))
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the map does not know its reach");
    const pm_matrix to_floquet = pm_map_floquet_inverse(map);
    for (size_t i = 0; i < count; i++) {
        double u[PM_ROOM] = {0};
        for (int k = 0; k < map->dimension; k++)
            u[k] =
                particles[(ptrdiff_t)i * particle_stride + k * coordinate_stride] - map->orbit[k];
        pm_matrix_apply(&to_floquet, map->dimension, u, u);
        fractions[i] = pm_reach_fraction(&reach, &map->optics, u);
    }
    return POLYMAP_OK;
}

polymap_status polymap_map_reach(polymap_context *context, const polymap_map *map,
                                 const double *particles, size_t count, ptrdiff_t particle_stride,
                                 ptrdiff_t coordinate_stride, double *fractions)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, find_fractions(context, map, particles, count, particle_stride,
                                          coordinate_stride, fractions));
}
