/* The monomials of some variables in Giorgilli order: by degree, then by descending exponents.
 * An index does not depend on the truncation, so a series of lower degree is a prefix. */
#ifndef PM_SERIES_BASIS_H
#define PM_SERIES_BASIS_H

#include "base/call.h"

enum { PM_MAX_DEGREE = POLYMAP_MAX_ORDER + 1 };

typedef struct {
    uint8_t exponents[PM_ROOM];
    uint8_t degree;
    uint8_t last_variable; /* the last with a positive exponent */
} pm_monomial;

/* With s_k the sum of the exponents from variable k on, an index is a sum of one binomial for each
 * s_k. The s_k add under multiplication, so two packed keys and two tables index a product. */
typedef struct {
    uint32_t high, low;
} pm_keys;

typedef struct {
    int variables, degree;
    size_t count;
    const pm_monomial *monomials;
    const pm_keys *keys; /* of each monomial */
    const uint32_t *high_index, *low_index;
} pm_basis;

/* Monomials of at most that degree; 0 for a negative one. */
size_t pm_term_count(int variables, int degree);
size_t pm_term_index(int variables, const int *exponents);
void pm_term_exponents(int variables, size_t index, int *exponents);

/* For up to twice the degree of the highest kicks in those variables. False when out of memory. */
bool pm_basis_init(pm_basis *basis, pm_arena *arena, int variables, int degree);

/* The index of a product, which must be within the basis. */
static inline size_t pm_basis_product(const pm_basis *basis, size_t left, size_t right)
{
    const pm_keys a = basis->keys[left];
    const pm_keys b = basis->keys[right];
    return (size_t)basis->high_index[a.high + b.high] + basis->low_index[a.low + b.low];
}

static inline size_t pm_basis_raise(const pm_basis *basis, size_t index, int variable)
{
    return pm_basis_product(basis, index, (size_t)variable + 1);
}

/* The monomial must hold the variable. */
static inline size_t pm_basis_lower(const pm_basis *basis, size_t index, int variable)
{
    const pm_keys a = basis->keys[index];
    const pm_keys b = basis->keys[variable + 1];
    return (size_t)basis->high_index[a.high - b.high] + basis->low_index[a.low - b.low];
}

/* A monomial's degree in the first so many variables. */
static inline int pm_degree_in(const pm_monomial *monomial, int variables)
{
    int degree = 0;
    for (int k = 0; k < variables; k++)
        degree += monomial->exponents[k];
    return degree;
}

/* Checks a host's exponents. `index` is SIZE_MAX if their degree is above PM_MAX_DEGREE. */
polymap_status pm_checked_index(polymap_context *context, int variables, const int *exponents,
                                size_t *index);

#endif
