#ifndef PM_LIE_MOMENTA_H
#define PM_LIE_MOMENTA_H

#include "taylor/taylor.h"

/* The map through order 2, supposing that it has slopes where its momenta should be: they are
 * multiplied by 1 + delta. It leaves no message. */
polymap_status pm_slopes_as_momenta(const polymap_taylor *taylor, polymap_taylor **result);

#endif
