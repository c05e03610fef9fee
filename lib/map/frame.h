/* What the kinds with factors share: the affine steps before and after them. */
#ifndef PM_MAP_FRAME_H
#define PM_MAP_FRAME_H

#include "map/codec.h"

/* z goes to exit + matrix (z - entrance). */
typedef struct {
    double entrance[PM_ROOM], exit[PM_ROOM];
    pm_matrix matrix;
} pm_affine;

/* The frame in which factors follow the affine map, and act on u = out_of^-1 z. */
polymap_status pm_factor_frame_init(polymap_context *context, pm_factor_frame *frame,
                                    const pm_affine *affine, pm_matrix out_of,
                                    const pm_optics *optics);

/* Emits a turn: the frame, and `emit` for each factor. Taking the orbit off and putting it back
 * rounds a kept energy. `restores_energy` undoes that, and needs factors that leave the last
 * register alone. */
polymap_status pm_emit_framed(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction, pm_emit_factor_fn emit,
                              bool restores_energy);

/* The usual `compile`: the above with the kind's own emit_factor, restoring the energy. */
polymap_status pm_compile_framed(polymap_context *context, pm_program *program, polymap_map *map,
                                 polymap_direction direction);

/* Codes the frame, with the factors in their place. */
void pm_code_framed(pm_codec *codec, polymap_map *map,
                    void (*code_factors)(pm_codec *codec, polymap_map *map));

#endif
