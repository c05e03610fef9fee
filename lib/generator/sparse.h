/* Sparse polynomials whose coefficients know when they are only rounding.
 *
 * A coefficient is computed once as well as we can, and three more times with a small random error
 * put into every input and every intermediate polynomial (Vignes's stochastic arithmetic). What
 * the copies disagree on is noise. A running error bound would do the same job, but it ignores
 * that errors cancel along with the terms, and after a few brackets it hides real coefficients. */
#ifndef PM_GENERATOR_SPARSE_H
#define PM_GENERATOR_SPARSE_H

#include "base/call.h"

enum { PM_COPIES = 4, PM_POWER_BITS = 10, PM_POWERS_IN_A_WORD = 64 / PM_POWER_BITS };
_Static_assert(PM_ROOM <= 2 * PM_POWERS_IN_A_WORD, "the powers need more words");

/* PM_POWER_BITS for each variable, with the first variable highest in the first word. */
typedef struct {
    uint64_t words[2];
} pm_powers;

/* The coefficient is copies[0] 2^scale, so that no size of generator underflows to a false zero. */
typedef struct {
    pm_powers powers;
    double copies[PM_COPIES];
    double gross; /* the sum of the magnitudes of what was added, on the same scale */
    int scale;
} pm_sparse_term;

/* Starts as {arena}. Terms stay in the order of their first appearance. */
typedef struct {
    pm_arena *arena;
    pm_sparse_term *terms;
    uint32_t *slots; /* a hash table of positions plus one, at most half full */
    size_t count, capacity;
} pm_sparse;

static inline int pm_power_shift(int variable)
{
    return PM_POWER_BITS * (PM_POWERS_IN_A_WORD - 1 - variable % PM_POWERS_IN_A_WORD);
}

/* `by` may be negative. */
static inline pm_powers pm_raised(pm_powers powers, int variable, int by)
{
    powers.words[variable / PM_POWERS_IN_A_WORD] += (uint64_t)by << pm_power_shift(variable);
    return powers;
}

static inline int pm_power_of(pm_powers powers, int variable)
{
    return (int)(powers.words[variable / PM_POWERS_IN_A_WORD] >> pm_power_shift(variable) &
                 ((1 << PM_POWER_BITS) - 1));
}

pm_sparse_term pm_sparse_monomial(pm_powers powers, double coefficient);
pm_sparse_term pm_sparse_derivative(pm_sparse_term term, int variable);

void pm_sparse_clear(pm_sparse *sum);

/* sum += a b. Does nothing once the arena has failed. */
void pm_sparse_add_product(pm_sparse *sum, const pm_sparse_term *a, const pm_sparse_term *b);

/* Divides a finished sum, drops the terms that are only noise, and puts fresh errors into the
 * copies. Nothing more can be added until it is cleared. Returns the largest ratio of a term's
 * noise to what was added up to make it: as that nears 1, cancellation cannot be recognised. */
double pm_sparse_settle(pm_sparse *sum, double divisor, uint64_t *random);

int pm_sparse_degree(const pm_sparse *polynomial);

#endif
