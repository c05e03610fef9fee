/* What is done to a whole program, once it has all its operations. */
#include "kernel/linear.h"

bool pm_program_finish(pm_program *program)
{
    pm_join_linear_runs(program);
    return !program->arena.failed;
}
