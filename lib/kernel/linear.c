#include "kernel/linear.h"

#include "kernel/lower.h"

/* The operation, or two, that a step stands for. Returns how many. */
static size_t operations_of(pm_linear_step step, pm_operation *pair)
{
    const int t = (int)step.form / PM_SOURCES;
    const int source = (int)step.form % PM_SOURCES;
    if (source == t || source == PM_OFFSETS) {
        for (int i = 0; i < 2; i++)
            pair[i] =
                pm_arithmetic(source == t ? PM_SCALE : PM_OFFSET, t ^ i, t ^ i, 0, 0, step.c[i]);
        return 2;
    }
    const int s = source == PM_LONE_SHEAR ? t ^ 1 : source;
    const int across = s != (t ^ 1);
    pair[0] = pm_arithmetic(PM_SCALE_ADD, t, s, t, 0, step.c[0]);
    pair[1] = pm_arithmetic(PM_SCALE_ADD, s ^ across, t ^ across, s ^ across, 0, step.c[1]);
    return source == PM_LONE_SHEAR ? 1 : 2;
}

static bool are_alike(pm_operation a, pm_operation b)
{
    return a.code == b.code && a.target == b.target && a.a == b.a && a.b == b.b;
}

/* The step that the `left` operations start with. Returns how many it takes, or 0 if there is none.
 */
static size_t find_step(const pm_operation *first, size_t left, pm_linear_step *step)
{
    const bool shears = first->code == PM_SCALE_ADD;
    if ((!shears && first->code != PM_SCALE && first->code != PM_OFFSET) ||
        first->target >= PM_JOINED || first->a >= PM_JOINED)
        return 0;
    const unsigned row = (unsigned)first->target * PM_SOURCES;
    /* Adding -0 or multiplying by 1 leaves every number as it is. */
    *step = first->code == PM_OFFSET ? (pm_linear_step){row + PM_OFFSETS, {first->c, -0.0}}
                                     : (pm_linear_step){row + first->a, {first->c, 1}};
    pm_operation pair[2];
    operations_of(*step, pair);
    if (!are_alike(first[0], pair[0]))
        return 0;
    if (left > 1 && are_alike(first[1], pair[1])) {
        step->c[1] = first[1].c;
        return 2;
    }
    if (shears)
        step->form = row + PM_LONE_SHEAR;
    return !shears || first->a == (first->target ^ 1);
}

/* Returns the operations in the run that starts at `first`. `steps` may be NULL. */
static size_t find_run(const pm_operation *first, size_t left, pm_linear_step *steps)
{
    size_t length = 0;
    while (length < left) {
        pm_linear_step step;
        const size_t taken = find_step(first + length, left - length, &step);
        if (taken == 0)
            break;
        length += taken;
        if (steps)
            *steps++ = step;
    }
    if (steps)
        steps->form = PM_LINEAR_END;
    return length;
}

void pm_join_linear_runs(pm_program *program)
{
    enum { SHORTEST = 6 }; /* that repays loading and storing every coordinate */
    size_t kept = 0;
    for (size_t n = 0; n < program->count; kept++) {
        const pm_operation *first = &program->operations[n];
        const size_t length = find_run(first, program->count - n, NULL);
        pm_linear_step *steps =
            length < SHORTEST ? NULL : pm_arena_alloc(&program->arena, length + 1, sizeof *steps);
        n += steps ? find_run(first, length, steps) : 1;
        program->operations[kept] =
            steps ? (pm_operation){.code = PM_LINEAR, .data = steps} : *first;
    }
    program->count = kept;
}

void pm_lower_linear(const pm_operation *operation, pm_sink *sink)
{
    for (const pm_linear_step *step = operation->data; step->form != PM_LINEAR_END; step++) {
        pm_operation pair[2];
        const size_t count = operations_of(*step, pair);
        for (size_t i = 0; i < count; i++)
            sink->take(sink, &pair[i]);
    }
}
