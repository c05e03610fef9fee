/* The starting points that aperture and frequency share. */
#ifndef CLI_RAYS_H
#define CLI_RAYS_H

#include "options.h"

#define RAY_OPTIONS EMITTANCE, NORMALISED, GAMMA, DELTA, RAYS, AMPLITUDES

typedef struct {
    size_t rays, steps;
    double emittances[2];
    double *amplitudes;
    double *rows; /* of the span, ray by ray */
} ray_grid;

/* By the ray options. Without --amplitudes, they reach as far as particles survive a short run of
 * up to `turns`, in about `steps` steps. */
ray_grid make_rays(const polymap_map *map, size_t rays, int steps, int64_t turns);

/* Fills the grid's rays at one energy, in the frame of the knobs' setting. */
void fill_rays(const polymap_map *map, const ray_grid *grid, double delta, size_t setting,
               double *rows);

void free_rays(ray_grid *grid);

/* Geometric ones, from either option. */
void read_emittances(double *emittances);

/* FROM, TO and a round STEP, for about `steps` steps to just beyond `reach`. */
void range_up_to(double reach, int steps, double *range);

/* The values of an option's FROM, TO and STEP, each of which will make `particles` particles. */
double *spell_out(option which, const double *range, size_t particles, size_t *count);

#endif
