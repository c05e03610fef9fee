/* The monomials of up to six variables in Giorgilli order: by degree, then by descending exponents.
 * An index does not depend on the truncation, so a series of lower degree is a prefix. */
#ifndef PM_SERIES_BASIS_H
#define PM_SERIES_BASIS_H

#include "base/call.h"

enum { PM_MAX_DEGREE = POLYMAP_MAX_ORDER + 1 };

/* With s_k the sum of the exponents from variable k on, an index is a sum of one binomial for each
 * s_k. The s_k add under multiplication, so two packed keys and two small tables index a product.
 */
typedef struct {
    uint8_t exponents[PM_ROOM];
    uint8_t degree;
    uint8_t last_variable; /* the last with a positive exponent */
    uint16_t high_key, low_key;
} pm_monomial;

typedef struct {
    int variables, degree;
    size_t count;
    const pm_monomial *monomials;
    const uint32_t *high_index, *low_index;
} pm_basis;

/* Monomials of at most that degree; 0 for a negative one. */
size_t pm_term_count(int variables, int degree);
size_t pm_term_index(int variables, const int *exponents);

/* For 1 to 6 variables, and degrees from 0 to 31. False when out of memory. */
bool pm_basis_init(pm_basis *basis, pm_arena *arena, int variables, int degree);

/* The index of a product, which must be within the basis. */
static inline size_t pm_basis_product(const pm_basis *basis, size_t left, size_t right)
{
    const pm_monomial *a = &basis->monomials[left];
    const pm_monomial *b = &basis->monomials[right];
    return (size_t)basis->high_index[a->high_key + b->high_key] +
           basis->low_index[a->low_key + b->low_key];
}

static inline size_t pm_basis_raise(const pm_basis *basis, size_t index, int variable)
{
    return pm_basis_product(basis, index, (size_t)variable + 1);
}

/* The monomial must hold the variable. */
static inline size_t pm_basis_lower(const pm_basis *basis, size_t index, int variable)
{
    const pm_monomial *a = &basis->monomials[index];
    const pm_monomial *b = &basis->monomials[variable + 1];
    return (size_t)basis->high_index[a->high_key - b->high_key] +
           basis->low_index[a->low_key - b->low_key];
}

/* Checks a host's exponents. `index` is SIZE_MAX if their degree is above PM_MAX_DEGREE. */
polymap_status pm_checked_index(polymap_context *context, int variables, const int *exponents,
                                size_t *index);

#endif
