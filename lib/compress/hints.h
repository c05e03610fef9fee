/* Where a section's magnets suggest that its lenses should aim. */
#ifndef PM_COMPRESS_HINTS_H
#define PM_COMPRESS_HINTS_H

#include "compress/ring.h"

enum { PM_HINTS = 256 };

/* Sets PM_HINTS lenses for the elements from `first` to `end` - 1, and the two places whose frames
 * they act between. Those are the ring's, with their phases turned. */
void pm_find_hints(const pm_ring *ring, size_t first, size_t end, pm_trial_lens *hints,
                   pm_place *entrance, pm_place *exit);

/* The first place after `first`, and no later than `end`, at which the sums reach a value. */
size_t pm_place_reaching(const double *sums, size_t first, size_t end, double value);

#endif
