#include "compress/stations.h"

#include "lie/optics.h"

#include <math.h>
#include <string.h>

enum { SAMPLE = 96 };

static double slope_of(const pm_cavity *cavity)
{
    return cavity->amplitude * cavity->wavenumber;
}

/* A move costs more, the more nonlinearity it passes. */
static double distance(const pm_ring *ring, const pm_cavity *cavity, const pm_station *station)
{
    return fabs(ring->strength[cavity->element] - ring->strength[station->place]);
}

double pm_station_gain(const pm_host *host, const pm_station *station, double delay)
{
    double gain = 0;
    for (size_t c = station->first; c < station->end; c++) {
        const pm_cavity *cavity = &host->cavities[c];
        gain +=
            cavity->amplitude * sin(cavity->wavenumber * (cavity->time + delay) + cavity->phase);
    }
    return gain;
}

/* To first order, a particle's time at a cavity is a linear form of u, and so of its coordinates
 * at the station. */
static pm_matrix shear_of(const pm_ring *ring, const pm_station *station)
{
    const pm_host *host = ring->host;
    pm_matrix forms = pm_matrix_zero(PM_RING_DIMENSION);
    double total = 0;
    for (size_t c = station->first; c < station->end; c++)
        total += slope_of(&host->cavities[c]);
    for (size_t c = station->first; c < station->end; c++)
        pm_series_add(PM_RING_DIMENSION, slope_of(&host->cavities[c]) / total,
                      ring->places[host->cavities[c].element].frame.at[host->time], forms.at[0]);
    const pm_matrix *frame = &ring->places[station->place].frame;
    if (total > 0)
        pm_series_add(PM_RING_DIMENSION, -1, frame->at[host->time], forms.at[0]);
    forms = pm_matrix_multiply(forms, pm_matrix_symplectic_inverse(*frame));
    double dispersion[PM_TRANSVERSE];
    for (int i = 0; i < PM_TRANSVERSE; i++)
        dispersion[i] =
            -pm_bracket_sign(host->energy) * pm_bracket_sign(i) * forms.at[0][pm_conjugate(i)];
    pm_matrix shear = pm_dispersion_matrix(dispersion, host->energy);
    shear.at[host->time][host->energy] = forms.at[0][host->energy];
    return shear;
}

/* Whether the shear moves the time of the stable volume by more than a trace of its unit. */
static bool matters(const pm_ring *ring, const pm_station *station)
{
    const int time = ring->host->time;
    const pm_matrix *frame = &ring->places[station->place].frame;
    const pm_matrix sheared = pm_matrix_multiply(station->shear, *frame);
    double moved = 0;
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        moved += fabs(sheared.at[time][k] - frame->at[time][k]) / ring->weights.at[k][k];
    return moved * ring->weights.at[time][time] > 0.01 * ring->tolerance;
}

static void share_out_cavities(const pm_ring *ring, pm_stations *stations)
{
    const pm_host *host = ring->host;
    size_t c = 0;
    for (size_t s = 0; s < stations->count; s++) {
        pm_station *station = &stations->at[s];
        station->first = c;
        while (c < host->cavity_count &&
               (s + 1 == stations->count || distance(ring, &host->cavities[c], station) <=
                                                distance(ring, &host->cavities[c], station + 1)))
            c++;
        station->end = c;
        station->shear = shear_of(ring, station);
        station->is_sheared = matters(ring, station);
        if (!station->is_sheared)
            station->shear = pm_matrix_identity(PM_RING_DIMENSION);
    }
}

/* A turn of the host with the stations for its cavities, into u. */
static polymap_status imitate(const pm_ring *ring, const pm_stations *stations, pm_particle *points)
{
    pm_host *host = ring->host;
    memcpy(points, ring->training, SAMPLE * sizeof *points);
    for (size_t s = 0, reached = 0; s < stations->count; s++) {
        const pm_station *station = &stations->at[s];
        const pm_matrix back = pm_matrix_symplectic_inverse(station->shear);
        const double *time = station->shear.at[host->time];
        PM_TRY(pm_host_coast(host, points, SAMPLE, reached, station->place));
        reached = station->place;
        for (size_t i = 0; i < SAMPLE; i++) {
            const double delay =
                pm_series_dot(PM_RING_DIMENSION, time, points[i].at) -
                pm_series_dot(PM_RING_DIMENSION, time, ring->places[reached].orbit.at);
            const double gain =
                pm_station_gain(host, station, delay) - pm_station_gain(host, station, 0);
            for (int k = 0; k < PM_RING_DIMENSION; k++)
                points[i].at[k] += gain * back.at[k][host->energy];
        }
    }
    pm_into_frame(&ring->start, points, SAMPLE);
    return POLYMAP_OK;
}

/* Opens a station at the cavity where that shortens the moves most. False if none is moved. */
static bool add_station(const pm_ring *ring, pm_stations *stations)
{
    const pm_host *host = ring->host;
    pm_station best = {0};
    double best_saving = 0;
    for (size_t c = 0; c < host->cavity_count; c++) {
        const pm_station tried = {.place = host->cavities[c].element};
        double saving = 0;
        for (const pm_station *now = stations->at; now < stations->at + stations->count; now++)
            for (size_t other = now->first; other < now->end; other++) {
                const pm_cavity *cavity = &host->cavities[other];
                saving += slope_of(cavity) *
                          fmax(0, distance(ring, cavity, now) - distance(ring, cavity, &tried));
            }
        if (saving > best_saving) {
            best = tried;
            best_saving = saving;
        }
    }
    if (best_saving == 0)
        return false;
    size_t s = stations->count++;
    for (; stations->at[s - 1].place > best.place; s--)
        stations->at[s] = stations->at[s - 1];
    stations->at[s] = best;
    return true;
}

polymap_status pm_place_stations(const pm_ring *ring, double tolerance, pm_stations *stations)
{
    pm_host *host = ring->host;
    *stations = (pm_stations){.count = 2, .at[1].place = host->elements};
    if (host->cavity_count == 0)
        return POLYMAP_OK;
    pm_particle exact[SAMPLE], imitated[SAMPLE];
    memcpy(exact, ring->training, sizeof exact);
    PM_TRY(pm_host_track(host, exact, SAMPLE, 0, host->elements));
    pm_into_frame(&ring->start, exact, SAMPLE);
    do {
        share_out_cavities(ring, stations);
        PM_TRY(imitate(ring, stations, imitated));
        stations->error = pm_error_between(ring, exact, imitated, SAMPLE);
    } while (stations->error > tolerance && stations->count < PM_MOST_STATIONS &&
             add_station(ring, stations));
    return POLYMAP_OK;
}
