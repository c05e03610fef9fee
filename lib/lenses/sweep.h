/* A trial product on a few points at once, and its derivatives by one sweep back through it. */
#ifndef PM_LENSES_SWEEP_H
#define PM_LENSES_SWEEP_H

#include "lenses/trial.h"

/* GCC passes vectors that are wider than AVX2's registers through memory. */
enum { PM_SWEEP_POINTS = 4 };

typedef double pm_several __attribute__((vector_size(PM_SWEEP_POINTS * sizeof(double))));

typedef struct {
    pm_several at[PM_RING_DIMENSION]; /* zero beyond the dimension */
} pm_points;

/* What a sweep needs of a lens, found once for all the points. */
typedef struct {
    pm_forms forms;
    double unit;
    int order, term_count, aim_count;
    pm_lens_powers powers[PM_LENS_TERMS];
    double terms[PM_LENS_TERMS][2];
    bool has_imaginary;
    pm_forms by_aim[PM_AIMS]; /* derivatives, by the aims that vary */
    size_t first_unknown;
} pm_swept_lens;

/* Returns the number of unknowns: the values that vary, lens by lens. */
size_t pm_prepare_sweep(const pm_lens_space *space, const pm_trial *trial, bool with_derivatives,
                        pm_swept_lens *lenses);

void pm_sweep_forward(const pm_swept_lens *lenses, size_t count, pm_points *points);

/* `points` are at the exit, and are taken back. Each of the `rows` is a linear form of the exit's
 * coordinates, and is used up. Sets columns[unknown * row_count + row] to its derivative. */
void pm_sweep_back(const pm_swept_lens *lenses, size_t count, pm_points *points, pm_points *rows,
                   size_t row_count, pm_several *columns);

#endif
