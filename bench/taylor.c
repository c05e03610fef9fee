/* A monomial is one of the first three variables times one of the last three. With both sets in
 * tables, a term costs one multiply-add, and the sums stay in registers. */
#include "baselines.h"
#include "series/basis.h"
#include "vector.h"

#include <stdlib.h>

enum {
    VECTORS = REGISTERS / 4,
    OUTPUTS = 3, /* summed at once */
    HALF = DIMENSION / 2,
    MOST = (POLYMAP_MAX_ORDER + 1) * (POLYMAP_MAX_ORDER + 2) * (POLYMAP_MAX_ORDER + 3) / 6
};

typedef struct {
    size_t parent; /* times the variable gives this monomial */
    int variable;
    size_t partners; /* monomials of the other half that keep a product within the order */
} monomial;

struct taylor_tracker {
    double entrance[DIMENSION];
    size_t count;
    monomial monomials[MOST];
    double terms[][DIMENSION];
};

static void arrange(taylor_tracker *tracker, const polymap_taylor *taylor, const pm_basis *half)
{
    polymap_taylor_get_entrance(NULL, taylor, tracker->entrance);
    tracker->count = half->count;
    double(*term)[DIMENSION] = tracker->terms;
    for (size_t outer = 0; outer < half->count; outer++) {
        const pm_monomial *own = &half->monomials[outer];
        const size_t partners = pm_term_count(HALF, half->degree - own->degree);
        const size_t parent = outer ? pm_basis_lower(half, outer, own->last_variable) : 0;
        tracker->monomials[outer] = (monomial){parent, own->last_variable, partners};
        for (size_t inner = 0; inner < partners; inner++, term++) {
            int powers[DIMENSION];
            for (int k = 0; k < HALF; k++) {
                powers[k] = own->exponents[k];
                powers[HALF + k] = half->monomials[inner].exponents[k];
            }
            for (int k = 0; k < DIMENSION; k++)
                polymap_taylor_get_term(NULL, taylor, k, powers, &(*term)[k]);
        }
    }
}

taylor_tracker *taylor_tracker_new(const polymap_taylor *taylor, int order)
{
    taylor_tracker *tracker =
        malloc(sizeof *tracker + polymap_term_count(DIMENSION, order) * sizeof *tracker->terms);
    pm_arena arena = {0};
    pm_basis half;
    if (tracker && pm_basis_init(&half, &arena, HALF, order)) {
        arrange(tracker, taylor, &half);
    } else {
        free(tracker);
        tracker = NULL;
    }
    pm_arena_release(&arena);
    return tracker;
}

static void tabulate(const taylor_tracker *tracker, vector (*z)[VECTORS], vector (*table)[VECTORS])
{
    EACH (v, VECTORS)
        table[0][v] = vector_of(1);
    for (size_t i = 1; i < tracker->count; i++) {
        const monomial own = tracker->monomials[i];
        EACH (v, VECTORS)
            table[i][v] = table[own.parent][v] * z[own.variable][v];
    }
}

/* Adds one outer monomial's terms to three of the outputs. */
static inline void add_terms(const double (*terms)[DIMENSION], int first, size_t count,
                             const vector *outer, vector (*inners)[VECTORS], vector (*z)[VECTORS])
{
    vector sums[OUTPUTS][VECTORS];
    EACH (k, OUTPUTS)
        EACH (v, VECTORS)
            sums[k][v] = vector_of(terms[0][first + k]);
    for (size_t inner = 1; inner < count; inner++)
        EACH (v, VECTORS)
            EACH (k, OUTPUTS)
                sums[k][v] += terms[inner][first + k] * inners[inner][v];
    EACH (v, VECTORS) {
        const vector factor = outer[v];
        EACH (k, OUTPUTS)
            z[first + k][v] += sums[k][v] * factor;
    }
}

static void turn(const taylor_tracker *tracker, vector (*z)[VECTORS])
{
    vector outers[MOST][VECTORS];
    vector inners[MOST][VECTORS];
    EACH (k, DIMENSION)
        EACH (v, VECTORS)
            z[k][v] -= tracker->entrance[k];
    tabulate(tracker, z, outers);
    tabulate(tracker, z + HALF, inners);
    EACH (k, DIMENSION)
        EACH (v, VECTORS)
            z[k][v] = vector_of(0);
    const double(*terms)[DIMENSION] = tracker->terms;
    for (size_t outer = 0; outer < tracker->count; outer++) {
        const size_t count = tracker->monomials[outer].partners;
        for (int first = 0; first < DIMENSION; first += OUTPUTS)
            add_terms(terms, first, count, outers[outer], inners, z);
        terms += count;
    }
}

void track_taylor(const taylor_tracker *tracker, double *rows, size_t count, int64_t turns)
{
    enum { LANES = VECTORS * WIDTH };
    for (double *block = rows; block < rows + count * DIMENSION; block += LANES * DIMENSION) {
        vector z[DIMENSION][VECTORS] = {0};
        for (int i = 0; i < LANES; i++)
            for (int k = 0; k < DIMENSION; k++)
                z[k][i / WIDTH][i % WIDTH] = block[i * DIMENSION + k];
        for (int64_t i = 0; i < turns; i++)
            turn(tracker, z);
        for (int i = 0; i < LANES; i++)
            for (int k = 0; k < DIMENSION; k++)
                block[i * DIMENSION + k] = z[k][i / WIDTH][i % WIDTH];
    }
}
