#include "map/motion.h"

#include "base/checks.h"
#include "kernel/derivatives.h"
#include "lie/damping.h"
#include "lie/stable_orbit.h"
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

static polymap_status turn(const void *subject, double *rows, size_t count)
{
    const polymap_map *map = subject;
    /* Linearising is slower, but leaves out callbacks, noise and apertures. */
    const bool is_plain = !map->has_callback && !map->traits.effects;
    if (is_plain)
        pm_program_apply(NULL, map->programs[POLYMAP_FORWARD], rows, count);
    for (size_t i = 0; !is_plain && i < count; i++) {
        pm_matrix jacobian = pm_matrix_identity(map->dimension);
        pm_program_linearise(map->programs[POLYMAP_FORWARD], rows + i * (size_t)map->dimension,
                             &jacobian);
    }
    return POLYMAP_OK;
}

static pm_matrix matrix_at(const polymap_map *map, const double *point)
{
    pm_matrix matrix = pm_matrix_identity(map->dimension);
    (void)linearise(map, point, (double[PM_ROOM]){0}, &matrix);
    matrix = pm_matrix_multiply(host_signs(map), pm_matrix_multiply(matrix, host_signs(map)));
    return map->traits.effects & POLYMAP_EFFECT_DAMPING ? pm_symplectic_part(matrix) : matrix;
}

bool pm_map_find_optics(polymap_map *map, int kept_energy)
{
    /* Only a chain can hold an RF kick that is right at any time. A very long one is spared. */
    const double longest_scanned = 1e7;
    const bool scans = map->traits.part_count > 0 && map->cost < longest_scanned;
    const pm_ring ring = {.subject = map,
                          .linearise = linearise,
                          .turn = scans ? turn : NULL,
                          .dimension = map->dimension,
                          .kept_energy = kept_energy,
                          .variables = map->variables,
                          .radiates = map->traits.effects & POLYMAP_EFFECT_DAMPING,
                          .reach = PM_FARTHEST_ORBIT * polymap_variables_metre(map->variables)};
    bool found = false;
    (void)pm_find_stable_orbit(&ring, map->orbit, &found);
    map->optics = pm_optics_of(matrix_at(map, map->orbit), map->dimension, kept_energy);
    return found;
}

pm_matrix pm_map_floquet_jacobian(const polymap_map *map, const double *point)
{
    return pm_matrix_multiply(pm_matrix_symplectic_inverse(map->optics.frame),
                              pm_matrix_multiply(matrix_at(map, point), map->optics.frame));
}

void pm_map_note_optics(polymap_context *context, const polymap_map *map)
{
    if (!isnan(map->optics.tunes[0]))
        return;
    const pm_matrix matrix = matrix_at(map, map->orbit);
    pm_note_missing_tunes(context, &matrix, map->optics.kept_energy);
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
        transverse = hypot(transverse, hypot(u[q], u[q + 1]) / radii[q > 0]);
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
    PM_TRY(pm_check_order(context, map->dimension, order));
    if (map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED, "a map with a callback cannot be expanded");
    polymap_taylor *made = pm_taylor_new(map->dimension, order);
    if (!made)
        return pm_out_of_memory(context);
    made->variables = map->variables;
    pm_series_identity(made->algebra, made->terms);
    const bool was_built = !isnan(map->quality.defect);
    memcpy(made->entrance, was_built ? map->frame.entrance : map->orbit, sizeof made->entrance);
    if (was_built)
        pm_points_to_host(map->variables, map->dimension, made->entrance, 1);
    for (int k = 0; k < map->dimension; k++)
        pm_taylor_output(made, k)[0] = made->entrance[k];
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
