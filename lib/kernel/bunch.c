/* A lane whose particle is lost, or has done its turns, takes the next one. Threads claim particles
 * as their lanes fall free, so uneven losses do not unbalance them. */
#include "kernel/bunch.h"

#include <math.h>
#include <stdatomic.h>

typedef struct {
    const pm_bunch *bunch;
    const pm_kernel *kernel;
    size_t claim; /* particles claimed at once */
    atomic_size_t next;
    atomic_int failure;
} queue;

typedef struct {
    queue *shared;
    size_t next, end; /* claimed, and not yet in a lane */
} worker;

static bool is_inside(const pm_bunch *bunch, const double *values, size_t stride)
{
    const pm_bounds *bounds = bunch->bounds;
    for (int k = 0; bounds && k < bunch->program->dimension; k++)
        if (!(fabs(values[(size_t)k * stride] - bounds->centre[k]) <= bounds->reach[k]))
            return false;
    return true;
}

static bool claim(worker *self)
{
    queue *shared = self->shared;
    if (self->next < self->end)
        return true;
    if (atomic_load_explicit(&shared->next, memory_order_relaxed) >= shared->bunch->end)
        return false;
    self->next = atomic_fetch_add_explicit(&shared->next, shared->claim, memory_order_relaxed);
    self->end = self->next + shared->claim;
    if (self->end > shared->bunch->end)
        self->end = shared->bunch->end;
    return self->next < self->end;
}

static void copy_lane(const pm_lanes *from, size_t source, pm_lanes *to, size_t target,
                      int dimension)
{
    for (size_t k = 0; k < (size_t)dimension; k++)
        to->registers[k * to->width + target] = from->registers[k * from->width + source];
    to->indices[target] = from->indices[source];
    to->turns[target] = from->turns[source];
}

static void fill(worker *self, pm_lanes *lanes)
{
    const pm_bunch *bunch = self->shared->bunch;
    while (lanes->live < lanes->width && claim(self)) {
        const size_t index = self->next++;
        if (bunch->completed && bunch->completed[index] != bunch->from)
            continue;
        double *lane = lanes->registers + lanes->live;
        for (int k = 0; k < bunch->program->dimension; k++)
            lane[(size_t)k * lanes->width] = bunch->arrays[k][(ptrdiff_t)index * bunch->stride];
        lanes->indices[lanes->live] = (int64_t)index;
        lanes->turns[lanes->live] = bunch->from;
        lanes->live += is_inside(bunch, lane, lanes->width);
    }
}

static void hand_back(const pm_bunch *bunch, int dimension, const pm_lanes *lanes, size_t lane,
                      const double *values)
{
    const ptrdiff_t index = (ptrdiff_t)lanes->indices[lane];
    for (int k = 0; k < dimension; k++)
        bunch->arrays[k][index * bunch->stride] = values[(size_t)k * lanes->width + lane];
    if (bunch->completed)
        bunch->completed[index] = lanes->turns[lane];
}

static void mark_outside(const pm_bunch *bunch, const pm_lanes *lanes, int64_t *outside)
{
    const pm_bounds *bounds = bunch->bounds;
    const size_t live = lanes->live;
    for (size_t i = 0; i < live; i++)
        outside[i] = lanes->failure;
    for (int k = 0; bounds && k < bunch->program->dimension; k++) {
        const double *values = lanes->registers + (size_t)k * lanes->width;
#pragma omp simd
        for (size_t i = 0; i < live; i++)
            outside[i] |= !(fabs(values[i] - bounds->centre[k]) <= bounds->reach[k]);
    }
}

/* Advances until some lane has to leave, and hands those that do back to the host. */
static void advance(queue *shared, pm_advance_fn kernel, pm_lanes *lanes)
{
    const pm_bunch *bunch = shared->bunch;
    const int dimension = bunch->program->dimension;
    int64_t furthest = bunch->from;
    for (size_t i = 0; i < lanes->live; i++)
        furthest = lanes->turns[i] > furthest ? lanes->turns[i] : furthest;
    kernel(bunch->program, bunch->bounds, bunch->to - furthest, lanes);
    if (lanes->failure)
        atomic_store(&shared->failure, lanes->failure);
    int64_t outside[PM_MOST_LANES];
    mark_outside(bunch, lanes, outside);
    /* From the end, so that the last lane, which fills a gap, has been seen already. */
    for (size_t i = lanes->live; i-- > 0;) {
        const bool lost = outside[i];
        lanes->turns[i] += lanes->elapsed - lost;
        if (lost || lanes->turns[i] == bunch->to) {
            hand_back(bunch, dimension, lanes, i, lost ? lanes->previous : lanes->registers);
            if (i < --lanes->live)
                copy_lane(lanes, lanes->live, lanes, i, dimension);
        }
    }
}

static bool has_failed(queue *shared)
{
    return atomic_load_explicit(&shared->failure, memory_order_relaxed) != 0;
}

/* Up to this many particles are faster one at a time. Only a kick gives one particle enough to do
 * at once; anything else takes about as long for the first few lanes as for one. */
static size_t few_for(const pm_kernel *kernel, const pm_program *program)
{
    const double share = program->cost_of_kicks > 0 ? program->cost_of_kicks / program->cost : 0;
    size_t few = 1;
    while (few < kernel->few && (double)few < share * (double)kernel->few)
        few++;
    return few;
}

static void work(queue *shared)
{
    const pm_kernel *kernel = shared->kernel;
    const int dimension = shared->bunch->program->dimension;
    const size_t few = few_for(kernel, shared->bunch->program);
    worker self = {shared, 0, 0};
    pm_lanes batch; /* too large to clear on every call */
    batch.width = kernel->width;
    batch.live = 0;
    batch.failure = 0;
    batch.conditions = shared->bunch->conditions;
    batch.first_draw = 0;
    for (fill(&self, &batch); batch.live > few && !has_failed(shared); fill(&self, &batch)) {
        /* Idle lanes compute too, and must not hold subnormal numbers, which are slow. */
        for (size_t i = batch.live; i < batch.width; i++)
            copy_lane(&batch, 0, &batch, i, dimension);
        advance(shared, kernel->advance_batch, &batch);
    }
    pm_lanes one;
    one.width = 1;
    one.failure = 0;
    one.conditions = batch.conditions;
    one.first_draw = 0;
    for (size_t i = 0; i < batch.live; i++) {
        copy_lane(&batch, i, &one, 0, dimension);
        one.live = 1;
        if (has_failed(shared))
            hand_back(shared->bunch, dimension, &one, 0, one.registers);
        else
            advance(shared, kernel->advance_one, &one);
    }
}

int pm_bunch_run(const polymap_context *context, const pm_bunch *bunch)
{
    /* Operations that are worth waking a thread for, and one claim on the shared counter. */
    const double worth_a_thread = 2e5;
    const double worth_a_claim = 1e5;
    const size_t count = bunch->end - bunch->first;
    const double each =
        (bunch->program->cost + bunch->program->dimension) * (double)(bunch->to - bunch->from);
    int threads = pm_threads(context);
    if (threads > 1)
        threads =
            (int)fmax(1, fmin(fmin(threads, (double)count), each * (double)count / worth_a_thread));
    queue shared = {bunch, pm_kernel_of(context), count, bunch->first, 0};
    if (threads == 1) {
        work(&shared);
        return shared.failure;
    }
    /* A few particles are shared out beforehand, or the first thread would take them all. */
    const size_t width = shared.kernel->width;
    const size_t share = (count + (size_t)threads - 1) / (size_t)threads;
    const bool few = share <= width;
    shared.claim = (size_t)ceil(worth_a_claim / each);
#pragma omp parallel for num_threads(threads) schedule(static, 1)
    for (int thread = 0; thread < threads; thread++) {
        const pm_fpenv host = pm_fpenv_enter();
        pm_bunch part = *bunch;
        part.first = bunch->first + count * (size_t)thread / (size_t)threads;
        part.end = bunch->first + count * ((size_t)thread + 1) / (size_t)threads;
        queue own = {&part, shared.kernel, count, part.first, 0};
        work(few ? &own : &shared);
        if (own.failure)
            atomic_store(&shared.failure, own.failure);
        pm_fpenv_leave(host);
    }
    return shared.failure;
}

void pm_program_apply_at(const polymap_context *context, const pm_program *program,
                         const struct pm_knob_settings *settings, double *rows, size_t count)
{
    const pm_conditions conditions = {.settings = settings};
    pm_bunch bunch = {.program = program,
                      .conditions = settings ? &conditions : NULL,
                      .stride = program->dimension,
                      .end = count,
                      .to = 1};
    for (int k = 0; k < program->dimension; k++)
        bunch.arrays[k] = rows + k;
    (void)pm_bunch_run(context, &bunch);
}

void pm_program_apply(const polymap_context *context, const pm_program *program, double *rows,
                      size_t count)
{
    pm_program_apply_at(context, program, NULL, rows, count);
}
