#ifndef PM_STUDY_TUNE_H
#define PM_STUDY_TUNE_H

#include <complex.h>
#include <stddef.h>

enum { PM_MOST_SIGNAL = 1 << 24 };

/* The frequency, from 0 to 1, of the strongest line of q - i p, leaving out a constant part; NaN if
 * there is none. `work` holds 5 `count` numbers. */
double pm_find_tune(const double complex *signal, size_t count, double complex *work);

#endif
