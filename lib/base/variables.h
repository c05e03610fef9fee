#ifndef PM_BASE_VARIABLES_H
#define PM_BASE_VARIABLES_H

#include <polymap.h>

/* q1, p1, q2 and so on: the name that a coordinate has in any variables. */
const char *pm_coordinate_name(int coordinate);

/* The name that the host knows it by. */
const char *pm_coordinate_in(polymap_variables variables, int dimension, int coordinate);

#endif
