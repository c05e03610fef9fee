/* Levenberg-Marquardt on all the values of a trial product. */
#ifndef PM_LENSES_DESCENT_H
#define PM_LENSES_DESCENT_H

#include "lenses/residuals.h"

typedef struct {
    pm_lens_data data;
    pm_lens_work work;
    pm_trial trial, spare;
    double damping;
    double square; /* the trial's mean square miss */
} pm_lens_fitter;

typedef struct {
    size_t lens;
    int value;
} pm_unknown;

/* The normal equations of a trial, scaled so that the damping adds to the diagonal as it is. */
typedef struct {
    size_t count;
    pm_unknown *unknowns;
    double *scales; /* a value changes by its unknown times this */
    double *normal; /* the lower triangle, column by column */
    double *gradient;
} pm_equations;

size_t pm_count_unknowns(const pm_lens_space *space, const pm_trial *trial);

/* Sets and returns the fitter's `square`. */
double pm_fitter_measure(pm_lens_fitter *fitter);

/* These two are false when out of memory. */
bool pm_equations_init(pm_equations *equations, pm_arena *arena, pm_lens_fitter *fitter,
                       const pm_trial *trial);
bool pm_descend(pm_lens_fitter *fitter); /* one step, which never makes the trial worse */

#endif
