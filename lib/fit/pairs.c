#include "fit/pairs.h"

#include "base/checks.h"

#include <math.h>
#include <string.h>

bool pm_pairs_init(pm_pairs *pairs, pm_arena *arena, int dimension, size_t count)
{
    const size_t row = (size_t)dimension * sizeof(double);
    *pairs = (pm_pairs){dimension, count, pm_arena_alloc(arena, count, row),
                        pm_arena_alloc(arena, count, row), NULL};
    return pairs->before && pairs->after;
}

static void enter(const pm_pairs *pairs, double *rows, const double *orbit, pm_matrix matrix)
{
    for (size_t i = 0; i < pairs->count; i++, rows += pairs->dimension) {
        pm_series_add((size_t)pairs->dimension, -1, orbit, rows);
        pm_matrix_apply(&matrix, pairs->dimension, rows, rows);
    }
}

void pm_pairs_enter_frame(pm_pairs *pairs, const pm_factor_frame *frame)
{
    enter(pairs, pairs->before, frame->entrance, pm_shears_matrix(&frame->into, pairs->dimension));
    enter(pairs, pairs->after, frame->exit,
          pm_matrix_symplectic_inverse(pm_shears_matrix(&frame->out_of, pairs->dimension)));
}

pm_matrix pm_error_weights(pm_matrix to_floquet, int dimension, const double *radii)
{
    pm_matrix weights = pm_matrix_zero(dimension);
    for (int i = 0; i < pm_transverse(dimension); i++)
        for (int j = 0; j < dimension; j++)
            weights.at[i][j] = to_floquet.at[i][j] / radii[i >= PM_VERTICAL];
    return weights;
}

static bool plane_amplitudes(const pm_matrix *to_floquet, const pm_optics *optics,
                             const double *orbit, const double *point, double *amplitudes)
{
    double u[PM_ROOM] = {0};
    for (int k = 0; k < optics->dimension; k++)
        u[k] = point[k] - orbit[k];
    pm_matrix_apply(to_floquet, optics->dimension, u, u);
    if (optics->kept_energy != PM_NO_ENERGY)
        u[pm_conjugate(optics->kept_energy)] = 0;
    memset(amplitudes, 0, PM_REGION_SIZES * sizeof *amplitudes);
    for (int q = 0; q < optics->dimension; q += 2) {
        double *amplitude = &amplitudes[pm_size_for(optics->dimension, q)];
        *amplitude = hypot(*amplitude, hypot(u[q], u[q + 1]));
    }
    return pm_all_finite(amplitudes, PM_REGION_SIZES);
}

void pm_covering_radii(const pm_matrix *to_floquet, const pm_optics *optics, const double *orbit,
                       const double *points, size_t count, size_t stride, double *radii)
{
    double amplitudes[PM_REGION_SIZES] = {0};
    memset(radii, 0, PM_REGION_SIZES * sizeof *radii);
    for (size_t i = 0; i < count; i++)
        if (plane_amplitudes(to_floquet, optics, orbit, points + i * stride, amplitudes))
            for (int k = 0; k < PM_REGION_SIZES; k++)
                radii[k] = fmax(radii[k], amplitudes[k]);
    /* A plane that the points leave empty takes the other's size, and an empty sample takes 1. */
    const double larger = fmax(radii[0], radii[1]);
    for (int k = 0; k < 2; k++)
        if (radii[k] <= 1e-9 * larger)
            radii[k] = larger > 0 ? larger : 1;
    double stretch = 1;
    for (size_t i = 0; i < count; i++)
        if (plane_amplitudes(to_floquet, optics, orbit, points + i * stride, amplitudes))
            stretch = fmax(stretch, hypot(amplitudes[0] / radii[0], amplitudes[1] / radii[1]));
    radii[0] *= stretch;
    radii[1] *= stretch;
}
