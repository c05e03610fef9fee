/* A beam's centroid and covariance, by Welford's running update. */
#include "base/checks.h"
#include "map/motion.h"
#include "stages/equilibrium.h"

#include <math.h>

_Static_assert(POLYMAP_MOMENT_COVARIANCE + PM_RING_DIMENSION * PM_RING_DIMENSION == POLYMAP_MOMENTS,
               "the covariance comes last");

static double *covariance_row(double *moments, int row)
{
    return moments + POLYMAP_MOMENT_COVARIANCE + row * PM_RING_DIMENSION;
}

static void add_particle(const double *particle, int dimension, double *moments)
{
    double *centroid = moments + POLYMAP_MOMENT_CENTROID;
    const double share = 1 / ++moments[POLYMAP_MOMENT_COUNT];
    double step[PM_ROOM] = {0};
    for (int k = 0; k < dimension; k++) {
        step[k] = particle[k] - centroid[k];
        centroid[k] += share * step[k];
    }
    for (int i = 0; i < dimension; i++) {
        double *row = covariance_row(moments, i);
        for (int j = 0; j < dimension; j++)
            row[j] += share * ((1 - share) * (step[i] * step[j]) - row[j]);
    }
}

static void set_emittances(const polymap_map *map, double *moments)
{
    pm_matrix beam = pm_matrix_zero(map->dimension);
    for (int i = 0; i < map->dimension; i++)
        for (int j = 0; j < map->dimension; j++)
            beam.at[i][j] = covariance_row(moments, i)[j];
    beam = pm_carry_covariance(pm_map_floquet_inverse(map), beam);
    const double metre = polymap_variables_metre(map->variables);
    for (int q = 0; q < map->dimension; q += 2) {
        const double square =
            beam.at[q][q] * beam.at[q + 1][q + 1] - beam.at[q][q + 1] * beam.at[q + 1][q];
        moments[POLYMAP_MOMENT_EMITTANCES + q / 2] =
            square < 0 ? 0 : sqrt(square) / (metre * metre);
    }
}

static polymap_status add_beam(polymap_context *context, const polymap_map *map,
                               const double *particles, size_t count, const ptrdiff_t *strides,
                               int64_t turn, const int64_t *completed, double *moments)
{
    PM_REQUIRE(context, map);
    PM_REQUIRE(context, moments);
    PM_TRY(pm_check_at_most_six(context, map->dimension, "a beam's moments"));
    PM_TRY(pm_check_particles(context, particles, map->dimension, count, strides[0], strides[1]));
    PM_TRY(pm_check_range(context, "the turn", turn, 0, INT64_MAX));
    const double so_far = moments[POLYMAP_MOMENT_COUNT];
    if (!(so_far >= 0 && so_far == floor(so_far)))
        return pm_fail(context, POLYMAP_EINVAL, "the moments must begin as zeros");
    for (size_t i = 0; i < count; i++) {
        double particle[PM_ROOM] = {0};
        for (int k = 0; k < map->dimension; k++)
            particle[k] = particles[(ptrdiff_t)i * strides[0] + k * strides[1]];
        if ((!completed || completed[i] >= turn) && pm_all_finite(particle, PM_ROOM))
            add_particle(particle, map->dimension, moments);
    }
    set_emittances(map, moments);
    return POLYMAP_OK;
}

polymap_status polymap_beam_moments(polymap_context *context, const polymap_map *map,
                                    const double *particles, size_t count,
                                    ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                    int64_t turn, const int64_t *completed, double *moments)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, add_beam(context, map, particles, count,
                                    (ptrdiff_t[]){particle_stride, coordinate_stride}, turn,
                                    completed, moments));
}
