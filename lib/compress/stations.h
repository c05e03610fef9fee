/* A station gives the kicks of neighbouring cavities at one place, so that many cavities need few
 * cuts in the ring. A cavity that has a station to itself is exact. */
#ifndef PM_COMPRESS_STATIONS_H
#define PM_COMPRESS_STATIONS_H

#include "compress/ring.h"

enum { PM_MOST_STATIONS = 34 };

typedef struct {
    size_t place;
    size_t first, end; /* of its cavities; there may be none */
    pm_matrix shear;   /* takes a deviation from the orbit to one with their mean time */
    bool is_sheared;   /* or else that is the identity */
} pm_station;

typedef struct {
    size_t count;
    pm_station at[PM_MOST_STATIONS]; /* in sequence, from the ring's start to its end */
    double error;                    /* of a turn, from moving the cavities */
} pm_stations;

/* The fewest that reach the tolerance, or the most that there is room for. */
polymap_status pm_place_stations(const pm_ring *ring, double tolerance, pm_stations *stations);

/* The energy that a station gives to a particle that far from the orbit's time. */
double pm_station_gain(const pm_host *host, const pm_station *station, double delay);

#endif
