/* The 23 generators of the paper's section 4, as listed after eq. 27: which b-coefficients each
 * holds. A b-coefficient is named by the Giorgilli index of a monomial. */
#ifndef PM_PAPER_GENERATORS_H
#define PM_PAPER_GENERATORS_H

#include "kernel/paper_factor.h"
#include "kicks/kick.h"

enum { PM_PAPER_DEGREE = 6, PM_PAPER_WORK = 3 };

/* The paper's factors act on `scale` u. The scale is folded into their coefficients, since
 * multiplying by it and by its rounded reciprocal would not be symplectic. */
typedef struct {
    double scale;
    double b[POLYMAP_PAPER_COEFFICIENTS];
} pm_paper;

enum { PM_PAPER_KICK_TERMS = 35 };

/* Factor 1 to 23. `kick_terms` holds PM_PAPER_KICK_TERMS, and must outlive any program of it. */
pm_paper_factor pm_paper_factor_at(const pm_paper *paper, int dimension, int number,
                                   double *kick_terms);

/* `work` holds PM_PAPER_WORK series. */
void pm_paper_generator(const pm_paper_factor *factor, pm_algebra algebra, double *generator,
                        double *work);

#endif
