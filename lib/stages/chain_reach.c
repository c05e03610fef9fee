#include "stages/chain_reach.h"

#include "kernel/derivatives.h"
#include "map/motion.h"
#include "map/reach.h"

#include <math.h>
#include <string.h>

enum { NODES = PM_REACH_NODES * PM_REACH_NODES };

/* Further entrances would cost time, and add little: the parts of so long a chain repeat. */
enum { MOST_ENTRANCES = 1024, MOST_REPEATS = 16 };

/* Tori of the chain, on their way through its parts. */
typedef struct {
    double probes[NODES][PM_REACH_PHASES][PM_ROOM];
    double fractions[NODES]; /* the largest that each torus has met */
    double orbit[PM_ROOM];
    pm_matrix frame; /* from the chain's Floquet coordinates to deviations from that orbit */
} tori;

static void enter(tori *carried, const polymap_map *part, const pm_reach *reach)
{
    const int dimension = part->dimension;
    const pm_matrix to_floquet = pm_map_floquet_inverse(part);
    const pm_matrix into = pm_matrix_multiply(to_floquet, carried->frame);
    double u[PM_ROOM] = {0};
    for (int k = 0; k < dimension; k++)
        u[k] = carried->orbit[k] - part->orbit[k];
    pm_matrix_apply(&to_floquet, dimension, u, u);
    /* What the chain's orbit leaves of the part's reach. */
    const double room = fmax(1 - pm_reach_fraction(reach, &part->optics, u), 1e-6);
    for (int node = 0; node < NODES; node++)
        for (int phase = 0; phase < PM_REACH_PHASES; phase++) {
            pm_matrix_apply(&into, dimension, carried->probes[node][phase], u);
            carried->fractions[node] =
                fmax(carried->fractions[node], pm_reach_fraction(reach, &part->optics, u) / room);
        }
}

static void pass(tori *carried, const polymap_map *part)
{
    pm_matrix jacobian;
    pm_program_linearise(part->programs[POLYMAP_FORWARD], carried->orbit, &jacobian);
    carried->frame = pm_matrix_multiply(jacobian, carried->frame);
}

/* Sets the shape for the radii, from the parts before `end`. */
static void find_shape(const polymap_map *chain, size_t end, pm_reach *reach)
{
    tori carried = {.frame = pm_map_floquet(chain)};
    memcpy(carried.orbit, chain->orbit, sizeof carried.orbit);
    for (int node = 0; node < NODES; node++) {
        double amplitudes[PM_REGION_SIZES];
        pm_reach_node(reach->radii, node / PM_REACH_NODES, node % PM_REACH_NODES, amplitudes);
        for (int phase = 0; phase < PM_REACH_PHASES; phase++)
            pm_reach_probe(&chain->optics, amplitudes, phase, carried.probes[node][phase]);
    }
    int entrances = 0;
    for (size_t i = 0; i < end && entrances < MOST_ENTRANCES; i++) {
        const pm_part part = chain->traits.parts[i];
        pm_reach own;
        const bool has_reach = pm_map_reach(part.map, &own);
        for (int64_t done = 0; done < part.repeats && (done < MOST_REPEATS || i + 1 < end);
             done++) {
            if (has_reach && done < MOST_REPEATS) {
                enter(&carried, part.map, &own);
                entrances++;
            }
            pass(&carried, part.map);
        }
    }
    for (int node = 0; node < NODES; node++)
        reach->shape[node / PM_REACH_NODES][node % PM_REACH_NODES] =
            carried.fractions[node] * carried.fractions[node];
}

/* Unit radii give the true ones. Those are bounded, since a part may set no limit. */
static void find_reach(const polymap_map *chain, size_t end, pm_reach *reach)
{
    enum { LAST = PM_REACH_NODES - 1 };
    *reach = (pm_reach){.radii = {1, 1, 1}};
    find_shape(chain, end, reach);
    const double corners[PM_REGION_SIZES] = {reach->shape[0][0], reach->shape[0][LAST],
                                             reach->shape[LAST][0]};
    for (int plane = 0; plane < PM_REGION_SIZES; plane++)
        reach->radii[plane] = fmin(1 / sqrt(corners[plane]), 1e9);
    find_shape(chain, end, reach);
}

polymap_status pm_reach_from_parts(polymap_context *context, polymap_map *chain)
{
    pm_reach reach;
    const pm_part *parts = chain->traits.parts;
    size_t end = chain->traits.part_count;
    while (end > 0 && !(parts[end - 1].repeats > 0 && pm_map_reach(parts[end - 1].map, &reach)))
        end--;
    if (end == 0)
        return POLYMAP_OK;
    /* A stable cell, repeated, has the same tori. */
    if (chain->traits.part_count > 1 || isnan(chain->optics.tunes[0] + parts->map->optics.tunes[0]))
        find_reach(chain, end, &reach);
    if (pm_map_set_reach(chain, &reach))
        return POLYMAP_OK;
    polymap_map_free(chain);
    return pm_out_of_memory(context);
}
