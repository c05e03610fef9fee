#include "map/motion.h"

#include "base/checks.h"
#include "kernel/derivatives.h"
#include "lie/damping.h"
#include "taylor/orbit.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

/* elegant's path length runs against the canonical one. Its slopes equal the momenta to first
 * order, which is all that a frame needs. */
static pm_matrix host_signs(const polymap_map *map)
{
    pm_matrix signs = pm_matrix_identity(map->dimension);
    if (map->variables == POLYMAP_VARIABLES_ELEGANT && pm_has_time(map->dimension))
        signs.at[PM_ELEGANT_PATH][PM_ELEGANT_PATH] = -1;
    return signs;
}

pm_matrix pm_map_floquet(const polymap_map *map)
{
    return pm_matrix_multiply(host_signs(map), map->optics.frame);
}

pm_matrix pm_map_floquet_inverse(const polymap_map *map)
{
    return pm_matrix_multiply(pm_matrix_symplectic_inverse(map->optics.frame), host_signs(map));
}

static polymap_status linearise(const void *subject, const double *point, double *image,
                                pm_matrix *jacobian)
{
    const polymap_map *map = subject;
    memcpy(image, point, (size_t)map->dimension * sizeof *image);
    pm_program_linearise(map->programs[POLYMAP_FORWARD], image, jacobian);
    return POLYMAP_OK;
}

static pm_optics optics_at(const polymap_map *map, const double *point, int kept_energy)
{
    double image[PM_ROOM] = {0};
    pm_matrix matrix = pm_matrix_identity(map->dimension);
    (void)linearise(map, point, image, &matrix);
    matrix = pm_matrix_multiply(host_signs(map), pm_matrix_multiply(matrix, host_signs(map)));
    if (map->traits.effects & POLYMAP_EFFECT_DAMPING)
        matrix = pm_symplectic_part(matrix);
    return pm_optics_of(matrix, map->dimension, kept_energy);
}

void pm_map_find_optics(polymap_map *map, int kept_energy)
{
    double closed[PM_ROOM];
    memcpy(closed, map->orbit, sizeof closed);
    /* A single pass may have a fixed point too, but only stable motion nearby makes it an orbit. */
    const double reach = 0.1 * polymap_variables_metre(map->variables);
    if (pm_close_orbit(NULL, linearise, map, pm_oscillating(map->dimension, kept_energy), closed) ==
            POLYMAP_OK &&
        hypot(closed[0] - map->orbit[0], closed[2] - map->orbit[2]) < reach) {
        map->optics = optics_at(map, closed, kept_energy);
        if (!isnan(map->optics.tunes[0])) {
            memcpy(map->orbit, closed, sizeof closed);
            return;
        }
    }
    map->optics = optics_at(map, map->orbit, kept_energy);
}

polymap_status polymap_map_get_floquet(polymap_context *context, const polymap_map *map,
                                       double *matrix, double *inverse)
{
    pm_begin(context);
    PM_REQUIRE(context, map);
    pm_call call = pm_enter(context);
    if (matrix)
        pm_matrix_to_rows(pm_map_floquet(map), map->dimension, matrix);
    if (inverse)
        pm_matrix_to_rows(pm_map_floquet_inverse(map), map->dimension, inverse);
    return pm_leave(&call, POLYMAP_OK);
}

static double amplitude_of(const polymap_map *map, const double *u, const double *radii)
{
    double transverse = 0;
    for (int q = 0; q < pm_transverse(map->dimension); q += 2)
        transverse = hypot(transverse, hypot(u[q], u[q + 1]) / radii[q / 2]);
    if (!pm_has_time(map->dimension))
        return transverse;
    const int energy = map->optics.kept_energy;
    const double extent = energy == PM_NO_ENERGY ? hypot(u[PM_LONGITUDINAL], u[PM_LONGITUDINAL + 1])
                                                 : fabs(u[energy]);
    /* A region without energy spread still holds the particles that are on it to rounding. */
    const double longitudinal = extent / fmax(radii[PM_LONGITUDINAL_PLANE], 1e-6 * radii[0]);
    return isnan(longitudinal) || longitudinal > transverse ? longitudinal : transverse;
}

static polymap_status find_amplitudes(polymap_context *context, const polymap_map *map,
                                      const double *particles, size_t count,
                                      ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                      double *amplitudes)
{
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_particles(context, particles, map->dimension, count, particle_stride,
                              coordinate_stride));
    if (count > 0)
        PM_REQUIRE(context, amplitudes);
    if (isnan(map->quality.region[0]))
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "the map was made without a region");
    double radii[PM_PLANE_ROOM];
    pm_optics_radii(&map->optics, map->variables, map->quality.region, radii);
    const pm_matrix to_floquet = pm_map_floquet_inverse(map);
    for (size_t i = 0; i < count; i++) {
        double u[PM_ROOM] = {0};
        for (int k = 0; k < map->dimension; k++)
            u[k] =
                particles[(ptrdiff_t)i * particle_stride + k * coordinate_stride] - map->orbit[k];
        pm_matrix_apply(&to_floquet, map->dimension, u, u);
        amplitudes[i] = amplitude_of(map, u, radii);
    }
    return POLYMAP_OK;
}

polymap_status polymap_map_amplitudes(polymap_context *context, const polymap_map *map,
                                      const double *particles, size_t count,
                                      ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                      double *amplitudes)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, find_amplitudes(context, map, particles, count, particle_stride,
                                           coordinate_stride, amplitudes));
}

static polymap_status to_taylor(polymap_context *context, const polymap_map *map, int order,
                                polymap_taylor **taylor)
{
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, taylor);
    PM_TRY(pm_check_range(context, "the order", order, 1, POLYMAP_MAX_ORDER));
    if (map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "a map with a callback cannot be expanded");
    polymap_taylor *made = pm_taylor_new(map->dimension, order);
    if (!made)
        return pm_out_of_memory(context);
    made->variables = map->variables;
    pm_series_identity(made->algebra, made->terms);
    for (int k = 0; k < map->dimension; k++)
        pm_taylor_output(made, k)[0] = made->entrance[k] = map->orbit[k];
    if (!pm_program_expand(map->programs[POLYMAP_FORWARD], made->algebra, made->terms)) {
        polymap_taylor_free(made);
        return pm_out_of_memory(context);
    }
    return pm_taylor_deliver(context, made, taylor);
}

polymap_status polymap_map_to_taylor(polymap_context *context, const polymap_map *map, int order,
                                     polymap_taylor **taylor)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, to_taylor(context, map, order, taylor));
}
