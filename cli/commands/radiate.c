#include "commands/commands.h"
#include "describe.h"
#include "maps.h"
#include "report.h"

static bool read_equilibrium(int planes, double *equilibrium)
{
    if (!text_of(EMITTANCE) && !text_of(SPREAD))
        return false;
    required_text(EMITTANCE);
    if (numbers_of(EMITTANCE, equilibrium, 1, 2) == 1)
        equilibrium[1] = equilibrium[0];
    if (planes == 3)
        required_text(SPREAD);
    else
        no_effect(SPREAD, "on a map without an energy");
    equilibrium[2] = number_of(SPREAD, 0);
    return true;
}

static void run(void)
{
    if (!text_of(EMITTANCE) && !text_of(LOSS))
        required_text(DAMPING);
    polymap_output *output = open_map_output();
    polymap_map *ring = load_map(operands[0]);
    const int planes = polymap_map_dimension(ring) / 2;
    double times[3] = {0};
    double equilibrium[3] = {0};
    const bool damps = numbers_of(DAMPING, times, planes, 3) > 0;
    const bool excites = read_equilibrium(planes, equilibrium);
    polymap_map *map = NULL;
    check_usage(polymap_map_radiate(context, ring, number_of(LOSS, 0), damps ? times : NULL,
                                    excites ? equilibrium : NULL, &map));
    save_map(map, output);
    print_summary(describe_map(map));
    polymap_map_free(ring);
    polymap_map_free(map);
}

static const option options[] = {OUTPUT, DAMPING, EMITTANCE, SPREAD, LOSS, JSON, NO_OPTION};

const command radiate_command = {
    .name = "radiate",
    .usage = "RING.pmap -o OUT.pmap [OPTIONS]",
    .summary = "Give a ring radiation damping, quantum excitation and an energy loss",
    .details = "The result is the ring with a radiation stage at the end of its turn. --emittance "
               "and --energy-spread give the equilibrium beam; without them there is damping "
               "alone. A ring that is damped already keeps its own damping times. A map of six "
               "variables needs RF.",
    .example = "ring.pmap --damping-turns 3100,4750,3240 --emittance 1.3e-10,1e-11 "
               "--energy-spread 9.3e-4 -o radiating.pmap",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
