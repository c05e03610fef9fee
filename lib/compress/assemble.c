#include "compress/assemble.h"

#include "lenses/lenses.h"
#include "map/deliver.h"
#include "map/frame.h"

#include <math.h>
#include <string.h>

typedef struct {
    polymap_map **maps; /* with room for all */
    size_t count;
} part_list;

typedef struct {
    const pm_ring *ring;
    pm_arena *arena;
    double energy; /* of the orbit, which changes at the stations and not at the cavities */
} assembler;

/* Takes one place to another, with lenses in the frame that they share. */
static polymap_status add_lenses(const assembler *job, const pm_place *from, const pm_place *to,
                                 const pm_trial *trial, part_list *list)
{
    const pm_host *host = job->ring->host;
    pm_affine affine = {
        .matrix = pm_matrix_multiply(to->frame, pm_matrix_symplectic_inverse(from->frame))};
    memcpy(affine.entrance, from->orbit.at, sizeof from->orbit.at);
    memcpy(affine.exit, to->orbit.at, sizeof to->orbit.at);
    affine.entrance[host->energy] = affine.exit[host->energy] = job->energy;
    polymap_map *made = pm_map_new(&pm_lenses_kind, PM_RING_DIMENSION, host->options->variables);
    if (!made)
        return pm_out_of_memory(host->context);
    memcpy(made->orbit, affine.entrance, sizeof made->orbit);
    made->optics = pm_optics_of(affine.matrix, PM_RING_DIMENSION, host->energy);
    polymap_status status =
        pm_factor_frame_init(host->context, &made->frame, &affine, to->frame, &made->optics);
    if (status == POLYMAP_OK && !pm_store_lenses(&job->ring->space, trial, made))
        status = pm_out_of_memory(host->context);
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return status;
    }
    return pm_map_deliver(host->context, made, &list->maps[list->count++]);
}

/* Cavities of one wavelength add as phasors. */
static polymap_status add_kicks(const assembler *job, const pm_station *station, part_list *list)
{
    const pm_host *host = job->ring->host;
    const double time = job->ring->places[station->place].orbit.at[host->time];
    bool *added = pm_arena_alloc(job->arena, host->cavity_count, sizeof *added);
    if (!added)
        return pm_out_of_memory(host->context);
    for (size_t c = station->first; c < station->end; c++) {
        if (added[c])
            continue;
        const double wavenumber = host->cavities[c].wavenumber;
        double complex sum = 0;
        for (size_t other = c; other < station->end; other++) {
            const pm_cavity *cavity = &host->cavities[other];
            if (added[other] || fabs(cavity->wavenumber - wavenumber) > 1e-6 * wavenumber)
                continue;
            added[other] = true;
            sum +=
                cavity->amplitude *
                cexp(I * (cavity->wavenumber * cavity->time + cavity->phase - wavenumber * time));
        }
        PM_TRY(polymap_map_rf_kick(host->context, host->options->variables, cabs(sum), wavenumber,
                                   carg(sum), 0, &list->maps[list->count++]));
    }
    return POLYMAP_OK;
}

/* Passes out the one part, or a chain of them all, and releases the list either way. */
static polymap_status join(polymap_context *context, polymap_status status, part_list *list,
                           polymap_map **map)
{
    if (status == POLYMAP_OK && list->count == 1)
        *map = pm_map_share(list->maps[0]);
    else if (status == POLYMAP_OK)
        status = polymap_map_chain(context, (const polymap_map *const *)list->maps, NULL,
                                   list->count, map);
    for (size_t i = 0; i < list->count; i++)
        polymap_map_free(list->maps[i]);
    return status;
}

static polymap_status list_station(assembler *job, const pm_station *station, part_list *list)
{
    const pm_host *host = job->ring->host;
    const pm_place *place = &job->ring->places[station->place];
    const pm_place sheared = {place->orbit, pm_matrix_multiply(station->shear, place->frame)};
    if (station->is_sheared)
        PM_TRY(add_lenses(job, place, &sheared, &(pm_trial){0}, list));
    PM_TRY(add_kicks(job, station, list));
    job->energy += pm_station_gain(host, station, 0);
    return station->is_sheared ? add_lenses(job, &sheared, place, &(pm_trial){0}, list)
                               : POLYMAP_OK;
}

static polymap_status add_station(assembler *job, const pm_station *station, part_list *ring)
{
    polymap_context *context = job->ring->host->context;
    part_list list = {.maps = (polymap_map **)pm_arena_alloc(
                          job->arena, station->end - station->first + 2, sizeof(polymap_map *))};
    if (!list.maps)
        return pm_out_of_memory(context);
    return join(context, list_station(job, station, &list), &list, &ring->maps[ring->count++]);
}

static polymap_status list_ring(assembler *job, const pm_stations *stations,
                                const pm_section *section, double *entrances, part_list *list)
{
    for (const pm_station *station = stations->at; station < stations->at + stations->count;
         station++) {
        for (; section && section->end <= station->place; section = section->next) {
            entrances[list->count] = (double)section->first;
            PM_TRY(add_lenses(job, &section->entrance, &section->exit, &section->trial, list));
        }
        if (station->first == station->end)
            continue;
        entrances[list->count] = (double)station->place;
        PM_TRY(add_station(job, station, list));
    }
    return POLYMAP_OK;
}

polymap_status pm_assemble(const pm_ring *ring, const pm_stations *stations,
                           const pm_section *sections, pm_arena *arena, double **entrances,
                           polymap_map **map)
{
    const pm_host *host = ring->host;
    size_t most = stations->count;
    for (const pm_section *section = sections; section; section = section->next)
        most++;
    part_list list = {.maps = (polymap_map **)pm_arena_alloc(arena, most, sizeof(polymap_map *))};
    *entrances = pm_doubles(arena, most);
    if (!list.maps || !*entrances)
        return pm_out_of_memory(host->context);
    assembler job = {ring, arena, ring->start.orbit.at[host->energy]};
    polymap_map *period = NULL;
    PM_TRY(join(host->context, list_ring(&job, stations, sections, *entrances, &list), &list,
                host->periods > 1 ? &period : map));
    const polymap_status status =
        period ? polymap_map_chain(host->context, (const polymap_map *const[]){period},
                                   &(int64_t){host->periods}, 1, map)
               : POLYMAP_OK;
    polymap_map_free(period);
    return status;
}
