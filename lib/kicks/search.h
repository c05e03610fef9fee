/* The best kicks of one order for a set of pairs. */
#ifndef PM_KICKS_SEARCH_H
#define PM_KICKS_SEARCH_H

#include "kicks/problem.h"

/* How many pairs tell one sequence of matched kicks from another. */
enum { PM_SCORING_PAIRS = 512 };

enum { PM_FITTED_KNOB_DEGREE = 3 };

/* Sets the map's kicks and order, and its error on the pairs held out if there are any. */
polymap_status pm_find_kicks(polymap_context *context, const pm_kick_problem *problem,
                             polymap_map *map);

/* The coefficients that a fit of that order determines. */
size_t pm_unknown_count(int dimension, int knobs, int order, int kept_energy);

#endif
