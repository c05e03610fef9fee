/* Any operation as plain arithmetic with the same bits, for all that reads a program but tracking.
 */
#ifndef PM_KERNEL_LOWER_H
#define PM_KERNEL_LOWER_H

#include "kernel/operations.h"

/* A lowering has scratch registers of its own, after the program's. */
enum { PM_LOWERED_REGISTERS = PM_REGISTERS + 24 };

/* Takes rows of PM_ARITHMETIC. It is the first member of its owner's state. */
typedef struct pm_sink {
    void (*take)(struct pm_sink *sink, const pm_operation *operation);
    bool takes_noise; /* as PM_NOISE, and not as its mean */
} pm_sink;

void pm_lower(const pm_operation *operation, pm_sink *sink);
void pm_lower_program(const pm_program *program, pm_sink *sink);

#define PM_DECLARE_LOWERING(code, name) \
    void pm_lower_##name(const pm_operation *operation, pm_sink *sink);
PM_COMPOUNDS(PM_DECLARE_LOWERING)

static inline void pm_give(pm_sink *sink, pm_code code, int target, int a, int b, int d, double c)
{
    const pm_operation operation = pm_arithmetic(code, target, a, b, d, c);
    sink->take(sink, &operation);
}

#endif
