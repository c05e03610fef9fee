/* Compares a map with the host, on rays of particles that no fit has seen. */
#ifndef PM_COMPRESS_CHECK_H
#define PM_COMPRESS_CHECK_H

#include "compress/ring.h"

enum { PM_CHECK_TURNS = 128, PM_RAY_POINTS = 14, PM_CHECKED = PM_RAYS * PM_RAY_POINTS };

/* Apertures are in units of the host's: of all rays, or, at one energy, of those on energy. */
typedef struct {
    double host, difference;
    double allowed; /* the limit, or what chance gives where the edge is chaotic */
} pm_aperture_comparison;

typedef struct {
    double error, allowed_error; /* that nine in ten points of the survivors stay within */
    double median_error;
    double tune_error, allowed_tune_error; /* that nine in ten regular particles stay within */
    int regular;
    pm_aperture_comparison aperture, at_energy[PM_ENERGIES];
    double survival[PM_CHECKED][POLYMAP_SURVIVAL_COLUMNS];
} pm_findings;

/* The host's side, which serves every map of the ring: PM_CHECK_TURNS + 1 rows of PM_CHECKED. */
polymap_status pm_track_check(const pm_ring *ring, pm_particle **history);

polymap_status pm_check_map(const pm_ring *ring, const pm_particle *history, const polymap_map *map,
                            pm_findings *findings);

/* The largest ratio of a difference to what is allowed of it. A map passes with 1 or less. */
double pm_worst_excess(const pm_findings *findings);

#endif
