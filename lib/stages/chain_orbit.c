#include "stages/chain_orbit.h"

#include "kernel/derivatives.h"
#include "map/motion.h"

#include <math.h>
#include <string.h>

/* A part was fitted about its own orbit, from which the other parts may move the beam. */
static void note_displaced_parts(polymap_context *context, const polymap_map *chain)
{
    const double most_amplitude = 0.5;
    const double longest_followed = 1e7;
    double orbit[PM_ROOM];
    memcpy(orbit, chain->orbit, sizeof orbit);
    for (size_t i = 0; chain->cost < longest_followed && i < chain->traits.part_count; i++) {
        const pm_part part = chain->traits.parts[i];
        for (int64_t pass = 0; pass < part.repeats; pass++) {
            double amplitude = 0;
            (void)polymap_map_amplitudes(NULL, part.map, orbit, 1, chain->dimension, 1, &amplitude);
            if (amplitude > most_amplitude) {
                pm_note(context,
                        "the chain's orbit enters part %zu (counted from 1) at %.2g times its "
                        "region, so that part's error is larger than it states; build it about "
                        "this orbit, or over a larger region",
                        i + 1, amplitude);
                return;
            }
            pm_matrix jacobian = pm_matrix_identity(chain->dimension);
            pm_program_linearise(part.map->programs[POLYMAP_FORWARD], orbit, &jacobian);
        }
    }
}

static void note_open_orbit(polymap_context *context, const polymap_map *chain)
{
    const double closed = 1e-9 * polymap_variables_metre(chain->variables);
    double image[PM_ROOM];
    memcpy(image, chain->orbit, sizeof image);
    pm_matrix jacobian = pm_matrix_identity(chain->dimension);
    pm_program_linearise(chain->programs[POLYMAP_FORWARD], image, &jacobian);
    for (int k = 0; k < pm_oscillating(chain->dimension, chain->optics.kept_energy); k++)
        if (!(fabs(image[k] - chain->orbit[k]) <= closed * fmax(1, fabs(chain->orbit[k]))))
            pm_note(context,
                    "the chain has no stable closed orbit, so it is taken as a line: its orbit and "
                    "tunes are those at its entrance. If it is a ring with RF, the voltage may not "
                    "make up for a loss or a slip");
}

void pm_note_chain_orbit(polymap_context *context, const polymap_map *chain)
{
    pm_map_note_optics(context, chain);
    if (!isnan(chain->optics.tunes[0]))
        note_open_orbit(context, chain);
    note_displaced_parts(context, chain);
}
