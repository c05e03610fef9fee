/* The run that every kind of aperture is made of. Every rank calls these. */
#ifndef CLI_RUN_SURVIVAL_H
#define CLI_RUN_SURVIVAL_H

#include "doubt.h"
#include "plot/plot.h"
#include "rays.h"

typedef struct {
    ray_grid grid;
    int64_t turns;
    int64_t *completed; /* on the first rank */
    doubt judged;
    const char *names; /* of the result's columns */
    polymap_output *output;
    picture drawing;
} ray_run;

/* Opens the outputs, tracks the grid, which the result owns, and writes --survival. */
ray_run run_rays(const polymap_map *map, ray_grid grid, int64_t turns, const char *names);

/* On the first rank: the mean, the least and the most of the apertures after `turns`, over `rays`
 * rays from `first` on. `apertures`, unless NULL, gets each one's. */
void summarise_rays(const ray_run *job, size_t first, size_t rays, int64_t turns, double *apertures,
                    double *summary);

/* On the first rank: writes and draws the table, and prints and frees the report. */
void present_rays(ray_run *job, json_t *report, double *rows, size_t count, size_t columns);

void free_ray_run(ray_run *job);

#endif
