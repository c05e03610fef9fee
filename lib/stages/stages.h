/* Chains, and the maps that exist to stand in one. */
#ifndef PM_STAGES_STAGES_H
#define PM_STAGES_STAGES_H

#include "map/kind.h"

extern const pm_kind pm_chain_kind, pm_rf_kind, pm_callback_kind, pm_radiation_kind,
    pm_aperture_kind;

/* The data of an RF kick. */
typedef struct {
    double amplitude, wavenumber, phase, offset;
} pm_rf;

#endif
