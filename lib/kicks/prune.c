#include "kicks/prune.h"

#include <math.h>
#include <string.h>

/* The kernel's Horner forms get shorter only from their ends, so a block can go only after every
 * block that is a multiple of it. */
static bool is_corner(const pm_basis *powers, const bool *kept, size_t block)
{
    for (size_t other = block + 1; other < powers->count; other++) {
        bool multiple = kept[other];
        for (int k = 0; multiple && k < powers->variables; k++)
            multiple =
                powers->monomials[other].exponents[k] >= powers->monomials[block].exponents[k];
        if (multiple)
            return false;
    }
    return true;
}

/* Lists the blocks in the sequence in which they go, the least missed first, until their estimated
 * error is far beyond what a refit could mend. */
static size_t list_expendable(const pm_basis *powers, const double *squares, double tolerance,
                              bool *kept, size_t *list)
{
    const double beyond_mending = 30 * tolerance;
    size_t count = 0;
    for (double lost = 0; lost < beyond_mending * beyond_mending;) {
        size_t least = 0;
        for (size_t block = pm_term_count(powers->variables, 2); block < powers->count; block++)
            if (kept[block] && (!least || squares[block] < squares[least]) &&
                is_corner(powers, kept, block))
                least = block;
        if (!least)
            break;
        kept[least] = false;
        list[count++] = least;
        lost += squares[least];
    }
    return count;
}

static polymap_status measure(polymap_context *context, const pm_kick_problem *problem,
                              const pm_fitter *fitter, const pm_product *product, double *error)
{
    /* There are fewer pairs held out than fitted, so the fitter's space holds their misses. */
    *error = pm_pairs_error(context, &problem->held_out, fitter->splitter, product,
                            &problem->error_weights, fitter->misses);
    return isnan(*error) ? pm_out_of_memory(context) : POLYMAP_OK;
}

polymap_status pm_prune(polymap_context *context, pm_arena *arena, const pm_kick_problem *problem,
                        pm_fitter *fitter, const bool *blocks, pm_product *product, double *error)
{
    enum { MOST_REFITS = 6 };
    /* The error is measured on a sample, so some room is left below the tolerance. */
    const double goal = 0.8 * problem->tolerance;
    PM_TRY(measure(context, problem, fitter, product, error));
    if (!(*error < goal))
        return POLYMAP_OK;
    const pm_splitter *splitter = fitter->splitter;
    const size_t count = splitter->block_count;
    const size_t phi_bytes = splitter->algebra.count * sizeof *product->phi;
    double *squares = pm_doubles(arena, count);
    double *best = pm_series_alloc(splitter->algebra, arena, 1);
    bool *kept = pm_arena_alloc(arena, count, sizeof *kept);
    size_t *list = pm_arena_alloc(arena, count, sizeof *list);
    pm_basis powers;
    if (!squares || !best || !kept || !list ||
        !pm_basis_init(&powers, arena, splitter->planes + splitter->knobs.count,
                       splitter->algebra.order))
        return pm_out_of_memory(context);
    pm_fitter_weigh_blocks(fitter, product, squares);
    memcpy(kept, blocks, count * sizeof *kept);
    memcpy(best, product->phi, phi_bytes);
    size_t safe = 0;
    size_t too_many = list_expendable(&powers, squares, goal, kept, list) + 1;
    for (int refit = 0; refit < MOST_REFITS && safe + 1 < too_many; refit++) {
        const size_t dropped = (safe + too_many) / 2;
        memcpy(kept, blocks, count * sizeof *kept);
        for (size_t i = 0; i < dropped; i++)
            kept[list[i]] = false;
        for (size_t i = 0; i < splitter->algebra.count; i++)
            product->phi[i] =
                kept[splitter->blocks[i]] == blocks[splitter->blocks[i]] ? best[i] : 0;
        double tried = NAN;
        (void)pm_fitter_select(fitter, kept);
        PM_TRY(pm_fitter_improve(context, fitter, product, 0.02, problem->span.to, &tried));
        PM_TRY(measure(context, problem, fitter, product, &tried));
        if (tried <= goal) {
            safe = dropped;
            *error = tried;
            memcpy(best, product->phi, phi_bytes);
        } else {
            too_many = dropped;
        }
    }
    memcpy(product->phi, best, phi_bytes);
    pm_split(splitter, product);
    return POLYMAP_OK;
}
