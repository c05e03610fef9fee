/* One of the paper's factors, as the kernels read it. */
#ifndef PM_KERNEL_PAPER_FACTOR_H
#define PM_KERNEL_PAPER_FACTOR_H

#include "kernel/program.h"

enum { PM_PAPER_DIMENSION = 6, PM_PAPER_PLANES = 3 }; /* eq. 2 */

typedef enum {
    PM_COMMUTING,    /* a polynomial in three variables that commute: h1, h14 to h20 */
    PM_CUBE,         /* (q +- p)^3 times a linear form of the other planes: h2 to h7 */
    PM_SQUARE,       /* (q + p)^2 times a quadratic form of the other planes: h8 to h13 */
    PM_PARABOLAS,    /* the sum of (b w^2 +- (q + p))^3, with w = p or q: h21, h22 */
    PM_DIAGONAL_KICK /* a quartic in the three q + p: h23 */
} pm_paper_family;

/* One factor, with the scale folded in, on the planes that the map has. */
typedef struct {
    pm_paper_family family;
    int dimension;
    int q;       /* the position of the plane in the cube or square */
    double sign; /* the +- above */
    /* The square's form is c[0] u + c[1] v + c[2] u^2 + c[3] u v + c[4] v^2 + c[5] u conjugate(v).
     * The cube's is c[6] + the sum of c[k] z_k. The parabolas are c[3] times the sum with b = c[k].
     */
    int u, v;
    double c[PM_PAPER_DIMENSION + 1];
    pm_kick kick; /* for the commuting and the diagonal families */
} pm_paper_factor;

#endif
