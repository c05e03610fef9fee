/* All that is learnt of the host's ring before any lens is fitted.
 *
 * The Floquet frame of the start is carried round with the linear motion of coasting. In the
 * carried coordinates u, every stretch of the ring is the identity to first order, so the lenses of
 * successive sections can follow one another with nothing between them. */
#ifndef PM_COMPRESS_RING_H
#define PM_COMPRESS_RING_H

#include "compress/probe.h"
#include "lenses/trial.h"

/* Rays start with both momenta zero, at each of three energies. */
enum { PM_ENERGIES = 3, PM_ANGLES = 7, PM_RAYS = PM_ENERGIES * PM_ANGLES };

typedef struct {
    pm_host *host;
    double delta, tolerance;
    pm_place start;

    /* Set by pm_find_volume. */
    double axes[2];        /* about the aperture in u along each axis: the units of a ray */
    double edges[PM_RAYS]; /* the aperture of a short run */
    pm_particle *training; /* on real orbits, at the start */
    size_t fitted, count;  /* those after the first `fitted` are held out */

    /* Set by pm_survey. */
    pm_lens_space space;
    pm_matrix weights;      /* take a difference in u to an error */
    double usual_amplitude; /* the median of the training points */
    double *importance;     /* multiplies the error of each training point */
    pm_place *places;       /* before each element, and after the last */
    double *strength; /* of all elements before each place: how far they move particles in u */
    double *kicks;    /* the part of that which is in the momenta */
} pm_ring;

/* The particle at an amplitude along a ray. */
pm_particle pm_ray_particle(const pm_ring *ring, int ray, double amplitude);
double pm_ray_energy(const pm_ring *ring, int ray);

/* Tracks real turns. `history`, unless NULL, gets `turns` + 1 rows of `count` particles. */
polymap_status pm_track_turns(const pm_ring *ring, pm_particle *particles, size_t count, int turns,
                              pm_particle *history);

polymap_status pm_find_volume(pm_ring *ring);
polymap_status pm_survey(pm_ring *ring);

/* Sets the usual amplitude and the importances. In a weak ring those fade at this share of the
 * amplitude that nine in ten points are within. */
void pm_rank_points(pm_ring *ring, double share);

/* Of a point at the start, in units of the stable volume. */
double pm_amplitude(const pm_ring *ring, const pm_particle *point);

/* What a point's error is divided by: about its amplitude, but not much less than the usual one.
 * The aperture at one energy may be a small part of that at another. */
double pm_error_unit(const pm_ring *ring, const pm_particle *point);

void pm_sort(double *values, size_t count);

/* What that share of the values stays within; infinite if there are none. It sorts them. */
double pm_quantile(double *values, size_t count, double share);

/* The root mean square error between points in u: the larger of its transverse and its
 * longitudinal part. Infinite if a point is lost. */
double pm_error_between(const pm_ring *ring, const pm_particle *these, const pm_particle *those,
                        size_t count);

#endif
