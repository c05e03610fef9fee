/* Plain C. fma() is exact on every processor, and slow on one that has no such instruction. */
#include "kernel/scalar.h"

#define GROUP 2
#define GROUPS 8
#define SPAN 2
#include "kernel/body.h"

const pm_kernel pm_kernel_portable = {"portable", LANES, 1, advance, pm_advance_one_portable};
