#ifndef PM_KICKS_PRUNE_H
#define PM_KICKS_PRUNE_H

#include "kicks/gauss_newton.h"
#include "kicks/problem.h"

/* Drops as many of the fitted `blocks` from phi as the problem's tolerance allows, refitting the
 * rest, and sets the error on the pairs held out. Terms leave the generators and not their
 * gradients, so the kicks stay symplectic. */
polymap_status pm_prune(polymap_context *context, pm_arena *arena, const pm_kick_problem *problem,
                        pm_fitter *fitter, const bool *blocks, pm_product *product, double *error);

#endif
