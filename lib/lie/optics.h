/* The frame of a linear map: Floquet coordinates where they exist, and balanced ones elsewhere. */
#ifndef PM_LIE_OPTICS_H
#define PM_LIE_OPTICS_H

#include "taylor/taylor.h"

typedef struct {
    int dimension;
    int kept_energy;             /* the coordinate that the map keeps, or PM_NO_ENERGY */
    pm_matrix frame;             /* symplectic A, with z = orbit + A u */
    double tunes[PM_PLANE_ROOM]; /* phase advances from 0 to 1; NaN in a plane that has none */
} pm_optics;

/* Always succeeds: any symplectic frame is valid, and a good one only conditions the work. */
pm_optics pm_optics_of(pm_matrix matrix, int dimension, int kept_energy);

/* The three radii in u that a region (X, Y, DELTA) spans; see pm_size_for. */
void pm_optics_radii(const pm_optics *optics, polymap_variables variables, const double *region,
                     double *radii);

/* The reverse. */
void pm_optics_region(const pm_optics *optics, polymap_variables variables, const double *radii,
                      double *region);

/* The symplectic matrix that adds dispersion[i] times the energy to transverse coordinate i. */
pm_matrix pm_dispersion_matrix(const double *dispersion, int energy);

/* Sets the lower triangle of one plane of a frame from its Twiss values. */
void pm_set_twiss(pm_matrix *frame, int plane, double beta, double alpha);

#endif
