/* The starting points that aperture and frequency share. */
#ifndef CLI_RAYS_H
#define CLI_RAYS_H

#include "support.h"

#define RAY_OPTIONS EMITTANCE, NORMALISED, GAMMA, DELTA, RAYS, AMPLITUDES

typedef struct {
    size_t rays, steps;
    double *amplitudes;
    double *rows; /* of six, ray by ray */
} ray_grid;

/* By the ray options. Without --amplitudes, they reach as far as particles survive a short run of
 * up to `turns`, in about `steps` steps. */
ray_grid make_rays(const polymap_map *map, size_t rays, int steps, int64_t turns);

void free_rays(ray_grid *grid);

#endif
