#include "generator/action.h"

#include "generator/flow.h"

#include <math.h>
#include <stdlib.h>

/* Each coordinate's change, a partial sum for each inner variable, and a power. */
enum {
    CHANGES = PM_FIRST_SCRATCH,
    PARTIAL_SUMS = CHANGES + PM_ROOM,
    POWER = PARTIAL_SUMS + PM_ROOM,
};

static double coefficient_of(const pm_sparse_term *term)
{
    return ldexp(term->copies[0], term->scale);
}

static int by_descending_powers(const void *left, const void *right)
{
    const uint64_t *a = ((const pm_sparse_term *)left)->powers.words;
    const uint64_t *b = ((const pm_sparse_term *)right)->powers.words;
    const int word = a[0] == b[0];
    return (a[word] < b[word]) - (a[word] > b[word]);
}

/* Drops the zeros and sorts the rest for Horner's rule. False if a coefficient overflows. */
static bool arrange(pm_sparse *change)
{
    size_t kept = 0;
    for (size_t i = 0; i < change->count; i++) {
        const double coefficient = coefficient_of(&change->terms[i]);
        if (!isfinite(coefficient))
            return false;
        if (coefficient != 0)
            change->terms[kept++] = change->terms[i];
    }
    change->count = kept;
    if (kept > 0)
        qsort(change->terms, kept, sizeof *change->terms, by_descending_powers);
    return true;
}

/* The register that holds a positive power of a coordinate. */
static int emit_power(pm_program *program, int coordinate, int power)
{
    if (power == 1)
        return coordinate;
    const int root = emit_power(program, coordinate, power / 2);
    pm_emit_multiply(program, POWER, root, root);
    if (power % 2 == 1)
        pm_emit_multiply(program, POWER, POWER, coordinate);
    return POWER;
}

/* Horner's rule in `variable` and those after it, for terms that agree in the ones before. */
static void emit_polynomial(pm_program *program, int target, int variable,
                            const pm_sparse_term *first, const pm_sparse_term *end)
{
    if (variable == PM_ROOM) {
        pm_emit_constant(program, target, coefficient_of(first));
        return;
    }
    int previous = 0;
    for (const pm_sparse_term *group = first, *next = first; group < end; group = next) {
        const int power = pm_power_of(group->powers, variable);
        while (next < end && pm_power_of(next->powers, variable) == power)
            next++;
        if (group == first) {
            emit_polynomial(program, target, variable + 1, group, next);
        } else {
            const int inner = PARTIAL_SUMS + variable;
            emit_polynomial(program, inner, variable + 1, group, next);
            const int step = emit_power(program, variable, previous - power);
            pm_emit_multiply_add(program, target, target, step, inner);
        }
        previous = power;
    }
    if (previous > 0)
        pm_emit_multiply(program, target, target, emit_power(program, variable, previous));
}

static polymap_status emit_changes(polymap_context *context, pm_program *program, int dimension,
                                   pm_sparse *changes)
{
    for (int k = 0; k < dimension; k++)
        if (!arrange(&changes[k]))
            return pm_fail(context, POLYMAP_ELIMIT, "a coefficient of exp(:h:) overflows");
    for (int k = 0; k < dimension; k++)
        if (changes[k].count > 0)
            emit_polynomial(program, CHANGES + k, 0, changes[k].terms,
                            changes[k].terms + changes[k].count);
    for (int k = 0; k < dimension; k++)
        if (changes[k].count > 0)
            pm_emit_scale_add(program, k, 1, CHANGES + k, k);
    return POLYMAP_OK;
}

polymap_status pm_emit_generator(polymap_context *context, pm_program *program, int dimension,
                                 int degree, const double *terms, double sign, size_t *products)
{
    pm_arena arena = {0};
    pm_sparse changes[PM_ROOM];
    polymap_status status =
        pm_sum_lie_series(context, &arena, dimension, degree, terms, sign, changes, products);
    if (status == POLYMAP_OK)
        status = emit_changes(context, program, dimension, changes);
    pm_arena_release(&arena);
    return status;
}
