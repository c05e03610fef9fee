/* Splitting a polynomial phi(z) into the sum of the kicks' polynomials g_j(Q). */
#ifndef PM_KICKS_SPLIT_H
#define PM_KICKS_SPLIT_H

#include "fit/pairs.h"
#include "kicks/kick.h"

/* Knobs are the variables of phi after the coordinates. */
typedef struct {
    int count, highest_degree;
} pm_knob_powers;

/* What is fixed for a dimension and an order. A block is the monomials of phi that have the same
 * degree in each plane; it is numbered by the term of a kick that spans it. */
typedef struct {
    pm_basis basis;
    pm_algebra algebra; /* of phi */
    int planes, kept_energy;
    pm_knob_powers knobs;
    size_t kick_count, block_count;
    bool has_leading;    /* the last direction is that of kicks/leading.h */
    pm_kick *directions; /* without terms */
    size_t *blocks;      /* of each monomial */
    double *shares;      /* [monomial][kick]: the kick's term for one unit of the monomial */
} pm_splitter;

/* The kicks for one phi, in one sequence of the directions. */
typedef struct {
    double *phi;
    size_t *sequence;
    pm_kick *kicks;
} pm_product;

/* These three are false when out of memory. Their results live in `arena`. `leading` has the
 * angles of a leading kick, or is NULL. */
bool pm_splitter_init(pm_splitter *splitter, pm_arena *arena, int dimension, int order,
                      int kept_energy, const double *leading);
bool pm_splitter_with_knobs(pm_splitter *splitter, pm_arena *arena, int dimension,
                            pm_knob_powers knobs, int order, int kept_energy,
                            const double *leading);
/* Each trial has its own random sequence. All those err much alike, so four more are `sorted`: by
 * the angle in either transverse plane, up or down. Some rings suit one of them far better. */
bool pm_product_init(pm_product *product, pm_arena *arena, const pm_splitter *splitter,
                     uint64_t trial, bool sorted);

/* Whether phi may hold the monomial: not one of knobs alone, nor too high a power of them, nor the
 * time where the energy is kept. */
bool pm_splitter_holds(const pm_splitter *splitter, size_t monomial);

/* Sets the kicks from phi. */
void pm_split(const pm_splitter *splitter, pm_product *product);

/* Applies the kicks to rows, in place, with settings as in pm_pairs. False when out of memory. */
bool pm_product_apply(const polymap_context *context, const pm_splitter *splitter,
                      const pm_product *product, const double *settings, double *rows,
                      size_t count);

/* The root mean square of |weights (after - the product's image)|; infinite if that is not finite,
 * and NaN when out of memory. `misses` has the size of `after` and gets each difference. */
double pm_pairs_error(const polymap_context *context, const pm_pairs *pairs,
                      const pm_splitter *splitter, const pm_product *product,
                      const pm_matrix *weights, double *misses);

/* Copies the kicks that do something into a list, in `arena`. False when out of memory. */
bool pm_product_store(const pm_splitter *splitter, const pm_product *product, pm_arena *arena,
                      pm_kick_list *list);

#endif
