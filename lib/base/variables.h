#ifndef PM_BASE_VARIABLES_H
#define PM_BASE_VARIABLES_H

/* q1, p1, q2, p2, q3 or p3: the name that a coordinate has in any variables. */
const char *pm_coordinate_name(int coordinate);

#endif
