/* The host's ring, as far as tracking can tell of it. */
#ifndef PM_COMPRESS_HOST_H
#define PM_COMPRESS_HOST_H

#include "base/options.h"

typedef struct {
    double at[PM_RING_DIMENSION];
} pm_particle; /* all NaN once lost */

/* It adds amplitude sin(wavenumber t + phase) to the energy, where t is the time on entering. */
typedef struct {
    size_t element;
    double amplitude, wavenumber, phase;
    double time; /* of the closed orbit */
} pm_cavity;

typedef struct {
    polymap_context *context;
    pm_arena *arena; /* for what lasts as long as the call */
    const polymap_options *options;
    polymap_elements_fn track;
    void *user;
    size_t elements;
    int periods;         /* the passes through them that make a turn */
    int energy, time;    /* which coordinates those are */
    pm_cavity *cavities; /* those with a voltage, in sequence */
    size_t cavity_count;
    double done;  /* the share of the work, for the progress callback */
    double turns; /* of one particle, that the host has tracked */
} pm_host;

bool pm_is_lost(const pm_particle *particle);

/* Loses a particle that is not finite, or outside the aperture about the orbit. */
void pm_apply_aperture(const pm_host *host, const pm_particle *orbit, pm_particle *particle);

polymap_status pm_host_track(pm_host *host, pm_particle *particles, size_t count, size_t first,
                             size_t end);

/* As above, but each cavity treats every particle as it does the closed orbit. So deviations of the
 * energy are kept, and nothing depends on the time. */
polymap_status pm_host_coast(pm_host *host, pm_particle *particles, size_t count, size_t first,
                             size_t end);

/* Sets `wrong` for the elements before `end` together. */
typedef polymap_status (*pm_fault_test)(pm_host *host, const void *subject, size_t end,
                                        bool *wrong);

/* Finds the element with which the ring becomes wrong, or `elements` if the whole ring is right. */
polymap_status pm_blame(pm_host *host, pm_fault_test test, const void *subject, size_t *element);

#endif
