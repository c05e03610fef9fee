/* The actions of the 23 factors in closed form, from the paper's section 4 and its appendix. */
#ifndef PM_PAPER_ACTIONS_H
#define PM_PAPER_ACTIONS_H

#include "paper/generators.h"

/* The factor, or with a sign of -1 its inverse. `factor` must outlive the program. */
void pm_emit_paper_factor(pm_program *program, const pm_paper_factor *factor, double sign);

#endif
