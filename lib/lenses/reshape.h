/* Adding and removing lenses and their terms, by what each is worth for its operations. The worth
 * comes from the normal equations, with every other value free to make up for the change. */
#ifndef PM_LENSES_RESHAPE_H
#define PM_LENSES_RESHAPE_H

#include "lenses/descent.h"

typedef struct {
    int highest_order;
    double operations; /* to add */
    size_t lenses;     /* the most that the trial may then have */
    bool needs_lenses; /* new lenses come before higher orders, until there are that many */
} pm_growth;

typedef struct {
    double square;    /* the most that may be added to the square miss */
    double price;     /* and for each operation saved */
    size_t lenses;    /* the fewest that may be left */
    bool needs_fewer; /* lenses go at any price, until there are that many */
} pm_thinning;

/* Both are false when out of memory. The candidates have their aims, places and largest shapes.
 * New terms start at zero. */
bool pm_grow(pm_lens_fitter *fitter, const pm_trial *candidates, pm_growth growth);
bool pm_thin(pm_lens_fitter *fitter, pm_thinning thinning);

#endif
