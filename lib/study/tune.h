#ifndef PM_STUDY_TUNE_H
#define PM_STUDY_TUNE_H

#include <complex.h>
#include <stddef.h>

enum { PM_MOST_SIGNAL = 1 << 24 };

/* Why a tune is NaN. */
typedef enum {
    PM_TUNE_FOUND,
    PM_TUNE_NO_MOTION,
    PM_TUNE_NEAR_EDGE,        /* of 0 or 0.5, for so few turns */
    PM_TUNE_HIDDEN,           /* under the lines that the synchrotron motion drives */
    PM_TUNE_SLOW_SYNCHROTRON, /* which modulates it, and of which the turns hold too little */
    PM_TUNE_OUTCOMES
} pm_tune_outcome;

typedef struct {
    double value;
    pm_tune_outcome outcome;
} pm_tune;

/* The square of Hann's window, whose side lobes fall with the fifth power. */
double pm_window(size_t i, size_t count);

/* The frequency, from 0 to 1, of the strongest line of q - i p, leaving out a constant part; NaN if
 * there is none. Within a few bins of 0 or 0.5 it is only rough. `work` holds 5 `count` numbers. */
double pm_strongest_line(const double complex *signal, size_t count, double complex *work);

/* From that line, a frequency that is right near 0 and 0.5 too, or else NaN. */
pm_tune pm_refine_line(const double complex *signal, size_t count, double line,
                       double complex *work);

/* What a note says of an outcome. */
const char *pm_tune_reason(pm_tune_outcome outcome);

#endif
