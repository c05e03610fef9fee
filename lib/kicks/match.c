/* Each pass expands the kicks so far, and adds to phi the generator of what they lack at the next
 * order. That sums the CBH series without writing it out. */
#include "kicks/match.h"

#include "kernel/derivatives.h"
#include "series/poisson.h"

#include <string.h>

static bool match_order(const pm_splitter *splitter, const polymap_taylor *target, int order,
                        pm_product *product, double *miss)
{
    const pm_algebra algebra = pm_algebra_at(&splitter->basis, order);
    pm_series_identity(algebra, miss);
    for (size_t j = 0; j < splitter->kick_count; j++) {
        pm_kick known = product->kicks[j];
        known.degree = order;
        if (!pm_kick_expand(&known, 1, algebra, NULL, miss))
            return false;
    }
    for (int k = 0; k < algebra.variables; k++)
        for (size_t i = 0; i < algebra.count; i++)
            miss[pm_at(algebra, k) + i] =
                pm_taylor_output(target, k)[i] - miss[pm_at(algebra, k) + i];
    pm_generator_of(algebra, miss, order + 1, product->phi);
    pm_split(splitter, product);
    return true;
}

bool pm_match(const pm_splitter *splitter, const polymap_taylor *target, pm_product *product)
{
    pm_arena scratch = {0};
    double *miss = pm_series_alloc(splitter->algebra, &scratch, splitter->algebra.variables);
    bool done = miss;
    memset(product->phi, 0, splitter->algebra.count * sizeof *product->phi);
    pm_split(splitter, product);
    for (int order = 2; done && order < splitter->algebra.order; order++)
        done = match_order(splitter, target, order, product, miss);
    pm_arena_release(&scratch);
    return done;
}
