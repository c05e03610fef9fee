/* The numbers that elements compute with. A number is either a truncated series or one value for
 * each particle of a batch, so that an element's physics is written once for maps and for rays. */
#ifndef PM_LINE_NUMBERS_H
#define PM_LINE_NUMBERS_H

#include "series/algebra.h"

/* A result lasts until this many more have been made. A function of a series makes three. */
enum { PM_LIVE_NUMBERS = 48 };

typedef const double *pm_number;

typedef struct {
    const pm_basis *basis; /* NULL for particles */
    int order;
    size_t count;    /* doubles in a number */
    double *results; /* room for PM_LIVE_NUMBERS */
    size_t made;
} pm_numbers;

pm_number pm_constant(pm_numbers *numbers, double c);
pm_number pm_affine(pm_numbers *numbers, double scale, pm_number a, double offset);
pm_number pm_combine(pm_numbers *numbers, double a_scale, pm_number a, double b_scale, pm_number b);

/* Products are faster with the sparser series first. The second is scale a b + c. */
pm_number pm_times(pm_numbers *numbers, pm_number a, pm_number b);
pm_number pm_times_plus(pm_numbers *numbers, double scale, pm_number a, pm_number b, pm_number c);

pm_number pm_reciprocal(pm_numbers *numbers, pm_number a);
pm_number pm_root(pm_numbers *numbers, pm_number a);
pm_number pm_reciprocal_root(pm_numbers *numbers, pm_number a);
pm_number pm_sine(pm_numbers *numbers, pm_number a);
pm_number pm_arctangent(pm_numbers *numbers, pm_number a);

#endif
