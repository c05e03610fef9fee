/* A radiation stage: z += shift + change (z - entrance) + noise xi, with xi unit normals. */
#ifndef PM_STAGES_RADIATION_H
#define PM_STAGES_RADIATION_H

#include "base/matrix.h"
#include "map/map.h"

typedef struct {
    double entrance[PM_ROOM], shift[PM_ROOM];
    /* The damping matrix less the identity, and by direction the same of its inverse. */
    double changes[2][PM_ROOM][PM_ROOM];
    int normals; /* the columns of `noise` */
    double noise[PM_ROOM][PM_ROOM];
} pm_radiation;

polymap_status pm_radiation_map(polymap_context *context, int dimension,
                                polymap_variables variables, const pm_radiation *stage,
                                polymap_map **map);

/* A chain of the ring and the stage. */
polymap_status pm_append_radiation(polymap_context *context, const polymap_map *ring,
                                   const pm_radiation *stage, polymap_map **map);

/* Set those fields of a stage, or fail with what is wrong with the matrix. */
polymap_status pm_set_damping(polymap_context *context, pm_matrix damping, pm_radiation *stage);
polymap_status pm_set_diffusion(polymap_context *context, pm_matrix diffusion, pm_radiation *stage);

#endif
