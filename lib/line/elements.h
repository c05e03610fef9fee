/* What each element does to MAD-X's coordinates. With E = 1/beta + pt and
 * pz^2 = 1 + 2 pt/beta + pt^2 - px^2 - py^2, the Hamiltonian is pt/beta - (1 + h x) pz plus the
 * field's potential, where h is the curvature of the reference orbit. */
#ifndef PM_LINE_ELEMENTS_H
#define PM_LINE_ELEMENTS_H

#include "line/numbers.h"

typedef enum {
    PM_DRIFT,
    PM_BEND,
    PM_QUADRUPOLE,
    PM_SEXTUPOLE,
    PM_MULTIPOLE,
    PM_CAVITY
} pm_element_kind;

typedef struct {
    double normal, skew;
} pm_pole;

typedef struct {
    pm_element_kind kind;
    int pole_count;
    const pm_pole *poles;
    double length;
    double strength; /* the angle, k1, k2 or the amplitude */
    double frequency, phase;
} pm_element;

typedef struct {
    pm_numbers numbers;
    double beta;
    double *coordinates; /* six numbers in a row */
} pm_beam;

void pm_element_apply(const pm_element *element, pm_beam *beam);

#endif
