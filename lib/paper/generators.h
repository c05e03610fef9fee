/* The 23 generators of the paper's section 4, as listed after eq. 27: which b-coefficients each
 * holds. A b-coefficient is named by the Giorgilli index of a monomial. */
#ifndef PM_PAPER_GENERATORS_H
#define PM_PAPER_GENERATORS_H

#include "kicks/kick.h"

enum { PM_PAPER_DIMENSION = 6, PM_PAPER_PLANES = 3 }; /* eq. 2 */
enum { PM_PAPER_DEGREE = 6, PM_PAPER_WORK = 3 };

/* The paper's factors act on `scale` u. The scale is folded into their coefficients, since
 * multiplying by it and by its rounded reciprocal would not be symplectic. */
typedef struct {
    double scale;
    double b[POLYMAP_PAPER_COEFFICIENTS];
} pm_paper;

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

enum { PM_PAPER_KICK_TERMS = 35 };

/* Factor 1 to 23. `kick_terms` holds PM_PAPER_KICK_TERMS, and must outlive any program of it. */
pm_paper_factor pm_paper_factor_at(const pm_paper *paper, int dimension, int number,
                                   double *kick_terms);

/* `work` holds PM_PAPER_WORK series. */
void pm_paper_generator(const pm_paper_factor *factor, pm_algebra algebra, double *generator,
                        double *work);

#endif
