#include "kernel/linear.h"

#include "kernel/lower.h"

#include <string.h>

enum { JOINED = PM_ROOM }; /* the registers that a run may use */

/* How far a register has come within its step. */
typedef enum { UNTOUCHED, OFFSET_BEFORE, SCALE_BEFORE, SHEARED, SCALE_AFTER, OFFSET_AFTER } stage;

/* Operations on different planes commute, so one may join the last step that has its planes. */
typedef struct {
    pm_linear_run *run;
    pm_linear_step *last[JOINED / 2];
    stage stages[JOINED];
} packer;

static bool is_shear(const pm_operation *operation, int target, int source)
{
    return operation->code == PM_SCALE_ADD && operation->target == target &&
           operation->a == source && operation->b == target;
}

/* How many of the `left` operations go into a step together: 1, 2 across planes, or 0. */
static size_t joinable(const pm_operation *first, size_t left)
{
    const int t = first->target;
    const int s = first->a;
    if (t >= JOINED || s >= JOINED)
        return 0;
    if (first->code == PM_OFFSET || first->code == PM_SCALE)
        return s == t;
    if (!is_shear(first, t, s) || s == t)
        return 0;
    return s == (t ^ 1) ? 1 : left > 1 && is_shear(first + 1, s ^ 1, t ^ 1) ? 2 : 0;
}

static pm_linear_step *begin_step(packer *state, int t, int s)
{
    /* Adding -0 or multiplying by 1 leaves every number as it is. */
    const pm_rescaling nothing = {false, {-0.0, -0.0}, {1, 1}};
    pm_linear_step *step = &state->run->steps[state->run->count++];
    *step = (pm_linear_step){.t = t, .s = s, .before = nothing, .after = nothing};
    state->last[t / 2] = state->last[s / 2] = step;
    state->stages[t] = state->stages[t ^ 1] = state->stages[s] = state->stages[s ^ 1] =
        s == (t ^ 1) ? UNTOUCHED : OFFSET_AFTER;
    return step;
}

static void add_rescaling(packer *state, const pm_operation *operation)
{
    const int t = operation->target;
    const bool scales = operation->code == PM_SCALE;
    const stage early = scales ? SCALE_BEFORE : OFFSET_BEFORE;
    const stage late = scales ? SCALE_AFTER : OFFSET_AFTER;
    pm_linear_step *step = state->last[t / 2];
    if (!step || state->stages[t] >= late)
        step = begin_step(state, t, t ^ 1);
    state->stages[t] = state->stages[t] < early ? early : late;
    pm_rescaling *part = state->stages[t] == early ? &step->before : &step->after;
    part->acts = true;
    (scales ? part->scales : part->offsets)[t != step->t] = operation->c;
}

static void exchange_registers(pm_linear_step *step)
{
    const pm_rescaling old = step->before;
    step->before =
        (pm_rescaling){old.acts, {old.offsets[1], old.offsets[0]}, {old.scales[1], old.scales[0]}};
    step->t ^= 1;
    step->s ^= 1;
}

static void add_shear_within(packer *state, const pm_operation *operation)
{
    const int t = operation->target;
    pm_linear_step *step = state->last[t / 2];
    if (!step || state->stages[t] > SHEARED || state->stages[t ^ 1] > SHEARED ||
        step->count == PM_MOST_STEP_SHEARS || (step->count > 0 && t != (step->t ^ step->count % 2)))
        step = begin_step(state, t, t ^ 1);
    if (step->count == 0 && step->t != t)
        exchange_registers(step);
    state->stages[t] = state->stages[t ^ 1] = SHEARED;
    step->c[step->count++] = operation->c;
}

static void add_shears_across(packer *state, const pm_operation *pair)
{
    const int t = pair->target;
    const int s = pair->a;
    pm_linear_step *step = state->last[t / 2];
    if (!step || step != state->last[s / 2] || step->count > 2 || step->t != (t ^ 1) ||
        step->s != s)
        step = begin_step(state, t, s);
    step->c[step->count++] = pair[0].c;
    step->c[step->count++] = pair[1].c;
}

/* NULL when out of memory. */
static const pm_linear_run *join(pm_arena *arena, const pm_operation *first, size_t length)
{
    pm_linear_run *run = pm_arena_alloc(arena, 1, sizeof *run);
    pm_operation *operations = pm_arena_alloc(arena, length, sizeof *operations);
    pm_linear_step *steps = pm_arena_alloc(arena, length, sizeof *steps);
    if (!run || !operations || !steps)
        return NULL;
    *run = (pm_linear_run){length, 0, memcpy(operations, first, length * sizeof *first), steps};
    packer state = {.run = run};
    for (size_t n = 0; n < length; n += joinable(first + n, length - n))
        if (first[n].code != PM_SCALE_ADD)
            add_rescaling(&state, first + n);
        else if (first[n].a == (first[n].target ^ 1))
            add_shear_within(&state, first + n);
        else
            add_shears_across(&state, first + n);
    return run;
}

static size_t run_length(const pm_operation *first, size_t left)
{
    size_t length = 0;
    while (length < left && joinable(first + length, left - length))
        length += joinable(first + length, left - length);
    return length;
}

void pm_join_linear_runs(pm_program *program)
{
    size_t kept = 0;
    for (size_t n = 0; n < program->count; kept++) {
        const pm_operation *first = &program->operations[n];
        const size_t length = run_length(first, program->count - n);
        const pm_linear_run *run = length > 1 ? join(&program->arena, first, length) : NULL;
        n += run ? length : 1;
        program->operations[kept] = run ? (pm_operation){.code = PM_LINEAR, .data = run} : *first;
    }
    program->count = kept;
}

void pm_lower_linear(const pm_operation *operation, pm_sink *sink)
{
    const pm_linear_run *run = operation->data;
    for (size_t n = 0; n < run->length; n++)
        sink->take(sink, &run->operations[n]);
}
