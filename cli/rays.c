#include "rays.h"

#include "knobs.h"
#include "rows.h"

#include <math.h>
#include <stdlib.h>

void read_emittances(double *emittances)
{
    if (!text_of(EMITTANCE) == !text_of(NORMALISED))
        misuse("give either --emittance or --normalised-emittance");
    if (numbers_of(text_of(EMITTANCE) ? EMITTANCE : NORMALISED, emittances, 1, 2) == 1)
        emittances[1] = emittances[0];
    if (text_of(EMITTANCE))
        return;
    required_text(GAMMA);
    const double gamma = number_of(GAMMA, 0);
    if (gamma <= 1)
        misuse("--gamma must be above 1");
    for (int i = 0; i < 2; i++)
        emittances[i] /= sqrt(gamma * gamma - 1);
}

/* The step is 1, 2, 2.5 or 5 times a power of ten. */
void range_up_to(double reach, int steps, double *range)
{
    const double power = pow(10, floor(log10(reach / steps)));
    const double digits = reach / steps / power;
    range[0] = range[2] = power * (digits < 1.5   ? 1
                                   : digits < 2.2 ? 2
                                   : digits < 3.5 ? 2.5
                                   : digits < 7   ? 5
                                                  : 10);
    range[1] = reach + range[2];
}

double *spell_out(option which, const double *range, size_t particles, size_t *count)
{
    enum { MOST_PARTICLES = 10000000 };
    const double steps = floor((range[1] - range[0]) / range[2] + 1e-9) + 1;
    if (!(range[2] > 0 && steps >= 1 && steps * (double)particles <= MOST_PARTICLES))
        misuse("--%s needs FROM <= TO and a positive STEP, for at most %d particles",
               option_texts[which].name, MOST_PARTICLES);
    *count = (size_t)steps;
    double *values = resize(NULL, *count, sizeof *values);
    for (size_t i = 0; i < *count; i++) {
        values[i] = range[0] + (double)i * range[2];
        if (i > 0 && fabs(values[i]) < 1e-9 * range[2])
            values[i] = 0;
    }
    return values;
}

/* A ladder of amplitudes a tenth apart finds the scale. */
static void find_range(const polymap_map *map, const double *emittances, size_t rays, int steps,
                       int64_t turns, double *range)
{
    enum { RUNGS = 150, SHORT_RUN = 1000 };
    const double rise = 1.1;
    double ladder[RUNGS];
    for (int i = 0; i < RUNGS; i++)
        ladder[i] = 0.1 * pow(rise, i);
    double *apertures = resize(NULL, rays, sizeof *apertures);
    double reach = 0;
    check_usage(polymap_dynamic_aperture(
        context, map, library_options(), emittances[0], emittances[1], number_of(DELTA, 0), rays,
        ladder, RUNGS, turns < SHORT_RUN ? turns : SHORT_RUN, NULL, apertures, &reach));
    for (size_t i = 0; i < rays; i++)
        reach = fmax(reach, apertures[i]);
    free(apertures);
    range_up_to(rise * fmax(reach, ladder[0]), steps, range);
}

void fill_rays(const polymap_map *map, const ray_grid *grid, double delta, size_t setting,
               double *rows)
{
    polymap_map *start = map_at_setting(map, setting);
    check_usage(polymap_ray_particles(context, start, grid->emittances[0], grid->emittances[1],
                                      delta, grid->rays, grid->amplitudes, grid->steps, rows));
    widen_rows(rows, grid->rays * grid->steps, polymap_map_dimension(map));
    polymap_map_free(start);
}

ray_grid make_rays(const polymap_map *map, size_t rays, int steps, int64_t turns)
{
    ray_grid grid = {0};
    double range[3];
    read_emittances(grid.emittances);
    if (polymap_map_dimension(map) != SIX)
        no_effect(DELTA, "on a map without an energy");
    grid.rays =
        (size_t)integer_of(RAYS, polymap_map_dimension(map) == 2 ? 1 : (int64_t)rays, 1, 10000);
    if (!numbers_of(AMPLITUDES, range, 3, 3))
        find_range(map, grid.emittances, grid.rays, steps, turns, range);
    grid.amplitudes = spell_out(AMPLITUDES, range, grid.rays, &grid.steps);
    grid.rows = resize(NULL, grid.rays * grid.steps, span * sizeof *grid.rows);
    fill_rays(map, &grid, number_of(DELTA, 0), 0, grid.rows);
    return grid;
}

void free_rays(ray_grid *grid)
{
    free(grid->amplitudes);
    free(grid->rows);
}
