#include "kicks/split.h"

#include "base/random.h"
#include "kicks/angle_tables.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

static void set_angle(pm_kick *kick, int plane, double angle)
{
    kick->swapped[plane] = fabs(sin(angle)) > fabs(cos(angle));
    kick->tilts[plane] = kick->swapped[plane] ? cos(angle) / sin(angle) : tan(angle);
}

static bool choose_directions(pm_splitter *splitter, pm_arena *arena, int order,
                              const double *leading)
{
    const int free_planes = splitter->kept_energy == PM_NO_ENERGY ? splitter->planes : 2;
    /* In one plane, evenly spaced angles are the best. */
    const pm_angle_table table = free_planes == 1 ? (pm_angle_table){(size_t)order + 2, NULL}
                                                  : pm_angle_tables[free_planes - 2][order - 1];
    splitter->has_leading = leading;
    splitter->kick_count = table.kicks + splitter->has_leading;
    splitter->directions =
        pm_arena_alloc(arena, splitter->kick_count, sizeof *splitter->directions);
    const uint16_t *angle = table.angles;
    for (size_t j = 0; splitter->directions && j < splitter->kick_count; j++) {
        pm_kick *kick = &splitter->directions[j];
        kick->planes = splitter->planes;
        kick->knobs = splitter->knobs.count;
        kick->degree = order + 1;
        kick->swapped[PM_LONGITUDINAL_PLANE] = splitter->kept_energy == PM_LONGITUDINAL + 1;
        for (int k = 0; k < free_planes; k++)
            set_angle(kick, k,
                      leading && j == table.kicks ? leading[k]
                      : angle                     ? PM_PI * *angle++ / PM_STEPS_PER_HALF_TURN
                                                  : PM_PI * (double)j / (double)table.kicks);
    }
    return splitter->directions;
}

bool pm_splitter_holds(const pm_splitter *splitter, size_t monomial)
{
    const pm_monomial *own = &splitter->basis.monomials[monomial];
    const int degree = pm_degree_in(own, 2 * splitter->planes);
    return degree > 0 && own->degree - degree <= splitter->knobs.highest_degree &&
           (splitter->kept_energy == PM_NO_ENERGY ||
            !own->exponents[pm_conjugate(splitter->kept_energy)]);
}

/* What makes a kick's term that of unit directions, cos q + sin p, for the least norm. */
static double unit_scale(const pm_kick *kick, const uint8_t *exponents)
{
    double scale = 1;
    for (int k = 0; k < kick->planes; k++)
        scale *= pow(hypot(1, kick->tilts[k]), -(exponents[2 * k] + exponents[2 * k + 1]));
    return scale;
}

/* The shares of one block are the least-norm solution of B shares = I, where column j of B is
 * kick j's term written out. `work` holds three matrices of kick_count squared. */
static void share_block(pm_splitter *splitter, const size_t *members, size_t size, double *work)
{
    const size_t kicks = splitter->kick_count;
    double *matrix = work;
    double *solution = work + kicks * kicks;
    const uint8_t *powers = splitter->basis.monomials[members[0]].exponents;
    memset(solution, 0, kicks * kicks * sizeof *solution);
    for (size_t j = 0; j < kicks; j++) {
        const pm_kick *kick = &splitter->directions[j];
        const double scale = unit_scale(kick, powers);
        for (size_t i = 0; i < size; i++) {
            const uint8_t *exponents = splitter->basis.monomials[members[i]].exponents;
            matrix[j * size + i] = scale;
            for (int k = 0; k < kick->planes; k++)
                matrix[j * size + i] *= pm_kick_coefficient(
                    kick, k, exponents[2 * k] + exponents[2 * k + 1], exponents[2 * k + 1]);
            solution[i * kicks + i] = 1;
        }
    }
    /* It cannot fail: the tables give every block full rank, which the tests check. */
    const lapack_int rows = (lapack_int)size;
    const lapack_int columns = (lapack_int)kicks;
    (void)LAPACKE_dgels_work(LAPACK_COL_MAJOR, 'N', rows, columns, rows, matrix, rows, solution,
                             columns, solution + kicks * kicks, columns * columns);
    for (size_t j = 0; j < kicks; j++) {
        const double scale = unit_scale(&splitter->directions[j], powers);
        for (size_t i = 0; i < size; i++)
            splitter->shares[members[i] * kicks + j] = scale * solution[i * kicks + j];
    }
}

/* Gives the leading kick the part of each monomial that lies along its own term, and shares the
 * rest as before. Terms are weighted by the factorials of their exponents, which favours no phase.
 */
static void favour_leading(pm_splitter *splitter, const size_t *members, size_t size, double *work)
{
    const size_t kicks = splitter->kick_count;
    const pm_kick *leading = &splitter->directions[kicks - 1];
    double *along = work;
    double *shares_of_leading = memset(work + size, 0, kicks * sizeof *work);
    double norm = 0;
    for (size_t i = 0; i < size; i++) {
        const uint8_t *exponents = splitter->basis.monomials[members[i]].exponents;
        double term = 1;
        for (int k = 0; k < leading->planes; k++)
            term *= pm_kick_coefficient(leading, k, exponents[2 * k] + exponents[2 * k + 1],
                                        exponents[2 * k + 1]);
        along[i] = term;
        for (int k = 0; k < 2 * leading->planes; k++)
            for (int n = 2; n <= exponents[k]; n++)
                along[i] *= n;
        norm += along[i] * term;
        pm_series_add(kicks, term, splitter->shares + members[i] * kicks, shares_of_leading);
    }
    shares_of_leading[kicks - 1] -= 1;
    for (size_t i = 0; i < size; i++)
        pm_series_add(kicks, -along[i] / norm, shares_of_leading,
                      splitter->shares + members[i] * kicks);
}

static bool share_blocks(pm_splitter *splitter)
{
    const size_t kicks = splitter->kick_count;
    pm_arena scratch = {0};
    double *work = pm_doubles(&scratch, 3 * kicks * kicks);
    size_t *members = pm_arena_alloc(&scratch, kicks, sizeof *members);
    for (size_t block = 1; work && members && block < splitter->block_count; block++) {
        size_t size = 0;
        for (size_t i = 0; i < splitter->algebra.count; i++)
            if (splitter->blocks[i] == block && pm_splitter_holds(splitter, i))
                members[size++] = i;
        if (size == 0)
            continue;
        share_block(splitter, members, size, work);
        if (splitter->has_leading)
            favour_leading(splitter, members, size, work);
    }
    pm_arena_release(&scratch);
    return work && members;
}

bool pm_splitter_init(pm_splitter *splitter, pm_arena *arena, int dimension, int order,
                      int kept_energy, const double *leading)
{
    return pm_splitter_with_knobs(splitter, arena, dimension, (pm_knob_powers){0, 0}, order,
                                  kept_energy, leading);
}

bool pm_splitter_with_knobs(pm_splitter *splitter, pm_arena *arena, int dimension,
                            pm_knob_powers knobs, int order, int kept_energy, const double *leading)
{
    splitter->knobs = knobs;
    splitter->planes = dimension / 2;
    splitter->kept_energy = kept_energy;
    splitter->block_count = pm_term_count(splitter->planes + knobs.count, order + 1);
    if (!pm_basis_init(&splitter->basis, arena, dimension + knobs.count, order + 1) ||
        !choose_directions(splitter, arena, order, leading))
        return false;
    splitter->algebra = pm_algebra_at(&splitter->basis, order + 1);
    const size_t count = splitter->algebra.count;
    splitter->blocks = pm_arena_alloc(arena, count, sizeof *splitter->blocks);
    splitter->shares = pm_doubles(arena, count * splitter->kick_count);
    if (!splitter->blocks || !splitter->shares)
        return false;
    for (size_t i = 0; i < count; i++)
        splitter->blocks[i] =
            pm_kick_term_of(splitter->planes, knobs.count, &splitter->basis.monomials[i]);
    return share_blocks(splitter);
}

/* Not the angle itself, but it rises with it over half a turn. */
static double angle_of(const pm_kick *kick, int plane)
{
    return kick->swapped[plane] ? 2 - kick->tilts[plane] : kick->tilts[plane];
}

static void sort_by_angle(const pm_splitter *splitter, int plane, double sense, size_t *sequence)
{
    const pm_kick *kicks = splitter->directions;
    for (size_t i = 1; i < splitter->kick_count; i++)
        for (size_t j = i; j > 0 && sense * (angle_of(&kicks[sequence[j]], plane) -
                                             angle_of(&kicks[sequence[j - 1]], plane)) <
                                        0;
             j--) {
            const size_t moved = sequence[j];
            sequence[j] = sequence[j - 1];
            sequence[j - 1] = moved;
        }
}

/* The other kicks largely cancel one another, which a strong one among them would spoil. */
static void put_leading_at(size_t *sequence, size_t count, size_t end)
{
    for (size_t j = 0; j < count; j++)
        if (sequence[j] == count - 1)
            sequence[j] = sequence[end];
    sequence[end] = count - 1;
}

bool pm_product_init(pm_product *product, pm_arena *arena, const pm_splitter *splitter,
                     uint64_t trial, bool sorted)
{
    const size_t count = splitter->kick_count;
    uint64_t shuffle = trial;
    product->phi = pm_series_alloc(splitter->algebra, arena, 1);
    product->sequence = pm_arena_alloc(arena, count, sizeof *product->sequence);
    product->kicks = pm_arena_alloc(arena, count, sizeof *product->kicks);
    double *terms = pm_doubles(arena, count * splitter->block_count);
    if (!product->phi || !product->sequence || !product->kicks || !terms)
        return false;
    for (size_t j = 0; j < count; j++) {
        const size_t other = (size_t)(pm_random(&shuffle) % (j + 1));
        product->sequence[j] = product->sequence[other];
        product->sequence[other] = j;
    }
    if (sorted)
        sort_by_angle(splitter, (int)(trial / 2 % 2) % splitter->planes, trial % 2 ? -1 : 1,
                      product->sequence);
    if (splitter->has_leading)
        put_leading_at(product->sequence, count, trial % 2 ? 0 : count - 1);
    for (size_t j = 0; j < count; j++) {
        product->kicks[j] = splitter->directions[product->sequence[j]];
        product->kicks[j].terms = terms + j * splitter->block_count;
    }
    return true;
}

void pm_split(const pm_splitter *splitter, pm_product *product)
{
    const size_t kicks = splitter->kick_count;
    for (size_t j = 0; j < kicks; j++)
        memset(product->kicks[j].terms, 0, splitter->block_count * sizeof(double));
    for (size_t i = 0; i < splitter->algebra.count; i++)
        for (size_t j = 0; product->phi[i] != 0 && j < kicks; j++)
            product->kicks[j].terms[splitter->blocks[i]] +=
                product->phi[i] * splitter->shares[i * kicks + product->sequence[j]];
    for (size_t j = 0; j < kicks; j++)
        for (size_t block = 0; block < splitter->block_count; block++)
            product->kicks[j].terms[block] =
                pm_leave_room_for_exponent(product->kicks[j].terms[block]);
}

bool pm_product_apply(const polymap_context *context, const pm_splitter *splitter,
                      const pm_product *product, const double *settings, double *rows, size_t count)
{
    pm_program *program = pm_program_new(2 * splitter->planes);
    if (!program)
        return false;
    const int knobs = splitter->knobs.count;
    pm_knob_settings each = {0};
    for (int k = 0; k < knobs; k++) {
        each.of[k] = (pm_knob_setting){count, (size_t)knobs, (double *)settings + k, NULL};
        pm_emit_knob(program, k, 0);
    }
    for (size_t j = 0; j < splitter->kick_count; j++)
        pm_emit_kick(program, &product->kicks[j], 1);
    const bool finished = pm_program_finish(program);
    if (finished)
        pm_program_apply_at(context, program, &each, rows, count);
    pm_program_free(program);
    return finished;
}

double pm_pairs_error(const polymap_context *context, const pm_pairs *pairs,
                      const pm_splitter *splitter, const pm_product *product,
                      const pm_matrix *weights, double *misses)
{
    const size_t dimension = (size_t)pairs->dimension;
    memcpy(misses, pairs->before, pairs->count * dimension * sizeof *misses);
    if (!pm_product_apply(context, splitter, product, pairs->settings, misses, pairs->count))
        return NAN;
    double sum = 0;
    for (size_t i = 0; i < pairs->count * dimension; i += dimension) {
        double weighted[PM_ROOM];
        for (size_t k = i; k < i + dimension; k++)
            misses[k] = pairs->after[k] - misses[k];
        pm_matrix_apply(weights, pairs->dimension, misses + i, weighted);
        sum += pm_series_dot(dimension, weighted, weighted);
    }
    return isfinite(sum) ? sqrt(sum / (double)pairs->count) : INFINITY;
}

bool pm_product_store(const pm_splitter *splitter, const pm_product *product, pm_arena *arena,
                      pm_kick_list *list)
{
    const size_t blocks = splitter->block_count;
    list->kicks = pm_arena_alloc(arena, splitter->kick_count, sizeof *list->kicks);
    double *terms = pm_doubles(arena, splitter->kick_count * blocks);
    if (!list->kicks || !terms)
        return false;
    for (size_t j = 0; j < splitter->kick_count; j++) {
        pm_kick kick = product->kicks[j];
        size_t used = blocks;
        while (used > 0 && kick.terms[used - 1] == 0)
            used--;
        if (used == 0)
            continue;
        while (pm_term_count(pm_kick_variables(&kick), kick.degree - 1) >= used)
            kick.degree--;
        kick.terms = memcpy(terms + j * blocks, kick.terms, used * sizeof *terms);
        list->kicks[list->count++] = kick;
    }
    return true;
}
