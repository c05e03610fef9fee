#include "fit/tracking.h"

#include "lie/symplectic.h"
#include "taylor/slopes.h"

#include <string.h>

polymap_status pm_tracking_linear_part(polymap_context *context, const pm_tracking *tracking,
                                       pm_linear_part *linear)
{
    if (!tracking->probed)
        return pm_find_linear_part(context, &tracking->all, tracking->kept_energy,
                                   tracking->options, linear);
    const int energy = tracking->kept_energy;
    *linear =
        (pm_linear_part){.affine = *tracking->probed, .kept_energy = energy, .is_exact = true};
    if (energy != PM_NO_ENERGY)
        linear->affine.exit[energy] = linear->affine.entrance[energy];
    return pm_repair_matrix(context, "the one-turn function is", tracking->all.dimension, energy,
                            tracking->options->defect_limit, &linear->affine.matrix, &(double){0});
}

polymap_status pm_start_fitted_map(polymap_context *context, pm_arena *arena,
                                   const pm_tracking *tracking, const pm_linear_part *linear,
                                   bool symmetric, polymap_map *map, pm_framed_pairs *pairs)
{
    const size_t width = (size_t)map->dimension;
    pm_optics optics;
    PM_TRY(pm_linear_part_frame(context, linear, &tracking->all, symmetric, &map->frame, &optics));
    if (!pm_pairs_init(&pairs->training, arena, map->dimension, tracking->all.count))
        return pm_out_of_memory(context);
    memcpy(pairs->training.before, tracking->all.before,
           tracking->all.count * width * sizeof(double));
    memcpy(pairs->training.after, tracking->all.after,
           tracking->all.count * width * sizeof(double));
    pm_pairs_enter_frame(&pairs->training, &map->frame);
    pairs->training.count -= tracking->held_out;
    pairs->held_out = (pm_pairs){map->dimension, tracking->held_out,
                                 pairs->training.before + pairs->training.count * width,
                                 pairs->training.after + pairs->training.count * width, NULL};
    pairs->training.settings = tracking->all.settings;
    if (tracking->all.settings)
        pairs->held_out.settings =
            tracking->all.settings + pairs->training.count * (size_t)tracking->options->knobs.count;
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(optics.frame);
    double radii[PM_PLANE_ROOM];
    pm_covering_radii(&to_floquet, &optics, map->frame.entrance, tracking->all.before,
                      tracking->all.count, width, radii);
    pairs->error_weights = pm_error_weights(
        pm_matrix_multiply(to_floquet, pm_shears_matrix(&map->frame.out_of, map->dimension)),
        map->dimension, radii);
    map->optics = optics;
    memcpy(map->orbit, map->frame.entrance, sizeof map->orbit);
    pm_points_to_host(map->variables, map->dimension, map->orbit, 1);
    return POLYMAP_OK;
}
