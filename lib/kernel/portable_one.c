/* One particle alone, for the portable and NEON kernels. */
#include "kernel/scalar.h"

#define ALONE
#include "kernel/body.h"

void pm_advance_one_portable(const pm_program *program, const pm_bounds *bounds, int64_t turns,
                             pm_lanes *lanes)
{
    advance(program, bounds, turns, lanes);
}
