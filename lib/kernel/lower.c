#include "kernel/lower.h"

#define COMPOUND_CASE(code, name) \
    case code: \
        pm_lower_##name(operation, sink); \
        break;

void pm_lower(const pm_operation *operation, pm_sink *sink)
{
    switch (operation->code) {
        PM_COMPOUNDS(COMPOUND_CASE)
    default:
        sink->take(sink, operation);
    }
}

void pm_lower_program(const pm_program *program, pm_sink *sink)
{
    for (size_t n = 0; n < program->count; n++)
        pm_lower(&program->operations[n], sink);
}

void pm_lower_repeat(const pm_operation *operation, pm_sink *sink)
{
    for (int64_t i = 0; i < operation->repeat.times; i++)
        pm_lower_program(operation->repeat.body, sink);
}

void pm_lower_noise(const pm_operation *operation, pm_sink *sink)
{
    if (sink->takes_noise)
        sink->take(sink, operation);
    for (int i = 0; !sink->takes_noise && i < 2; i++)
        pm_give(sink, PM_CONSTANT, operation->target + i, 0, 0, 0, 0);
}

void pm_lower_knob(const pm_operation *operation, pm_sink *sink)
{
    pm_give(sink, PM_CONSTANT, operation->target, 0, 0, 0, 0);
}

/* The host's arithmetic is unknown, so it is passed over. */
void pm_lower_callback(const pm_operation *operation, pm_sink *sink)
{
    (void)operation;
    (void)sink;
}
