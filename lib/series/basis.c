#include "series/basis.h"

#include "base/checks.h"

#include <string.h>

size_t pm_term_count(int variables, int degree)
{
    if (degree < 0)
        return 0;
    size_t count = 1;
    for (size_t k = 1; k <= (size_t)variables; k++)
        count = count * ((size_t)degree + k) / k;
    return count;
}

size_t pm_term_index(int variables, const int *exponents)
{
    size_t index = 0;
    int sum = 0;
    for (int k = variables - 1; k >= 0; k--) {
        sum += exponents[k];
        index += pm_term_count(variables - k, sum - 1);
    }
    return index;
}

void pm_term_exponents(int variables, size_t index, int *exponents)
{
    for (int k = 0; k < variables; k++) {
        int sum = 0;
        while (pm_term_count(variables - k, sum) <= index)
            sum++;
        index -= pm_term_count(variables - k, sum - 1);
        exponents[k] = sum;
        if (k > 0)
            exponents[k - 1] -= sum;
    }
}

/* Steps to the next monomial in Giorgilli order. */
static void advance(int variables, uint8_t *exponents)
{
    const uint8_t tail = exponents[variables - 1];
    exponents[variables - 1] = 0;
    int k = variables - 2;
    while (k >= 0 && exponents[k] == 0)
        k--;
    if (k >= 0)
        exponents[k]--;
    exponents[k + 1] = (uint8_t)(tail + 1);
}

static int sums_in_a_key(int variables)
{
    return (variables + 1) / 2;
}

/* Packs the sums from s_first on into a key, and enters their share of the index in `table`. */
static uint32_t enter_key(int variables, int radix, const int *sums, int first, uint32_t *table)
{
    int key = 0;
    size_t share = 0;
    for (int k = first; k < first + sums_in_a_key(variables); k++) {
        key = key * radix + sums[k];
        share += k < variables ? pm_term_count(variables - k, sums[k] - 1) : 0;
    }
    table[key] = (uint32_t)share;
    return (uint32_t)key;
}

bool pm_basis_init(pm_basis *basis, pm_arena *arena, int variables, int degree)
{
    const size_t count = pm_term_count(variables, degree);
    size_t keys = 1;
    for (int k = 0; k < sums_in_a_key(variables); k++)
        keys *= (size_t)degree + 1;
    pm_keys *own_keys = pm_arena_alloc(arena, count, sizeof *own_keys);
    pm_monomial *monomials = pm_arena_alloc(arena, count, sizeof *monomials);
    uint32_t *tables = pm_arena_alloc(arena, 2 * keys, sizeof *tables);
    if (!monomials || !own_keys || !tables)
        return false;
    uint8_t exponents[PM_ROOM] = {0};
    for (size_t i = 0; i < count; i++, advance(variables, exponents)) {
        pm_monomial *monomial = &monomials[i];
        memcpy(monomial->exponents, exponents, sizeof exponents);
        int sums[PM_ROOM + 1] = {0};
        for (int k = variables - 1; k >= 0; k--) {
            sums[k] = sums[k + 1] + exponents[k];
            if (sums[k + 1] == 0)
                monomial->last_variable = (uint8_t)k;
        }
        monomial->degree = (uint8_t)sums[0];
        own_keys[i].high = enter_key(variables, degree + 1, sums, 0, tables);
        own_keys[i].low =
            enter_key(variables, degree + 1, sums, sums_in_a_key(variables), tables + keys);
    }
    *basis = (pm_basis){variables, degree, count, monomials, own_keys, tables, tables + keys};
    return true;
}

polymap_status pm_checked_index(polymap_context *context, int variables, const int *exponents,
                                size_t *index)
{
    PM_REQUIRE(context, exponents);
    int64_t degree = 0;
    for (int k = 0; k < variables; k++) {
        PM_TRY(pm_check_range(context, "an exponent", exponents[k], 0, INT64_MAX));
        degree += exponents[k];
    }
    *index = degree > PM_MAX_DEGREE ? SIZE_MAX : pm_term_index(variables, exponents);
    return POLYMAP_OK;
}

size_t polymap_term_count(int dimension, int degree)
{
    if (!pm_is_dimension(dimension) || degree > pm_highest_order(dimension) + 1)
        return 0;
    return pm_term_count(dimension, degree);
}

polymap_status polymap_term_index(polymap_context *context, int dimension, const int *exponents,
                                  size_t *index)
{
    pm_begin(context);
    PM_REQUIRE(context, index);
    PM_TRY(pm_check_dimension(context, dimension));
    size_t found = 0;
    PM_TRY(pm_checked_index(context, dimension, exponents, &found));
    if (found == SIZE_MAX)
        return pm_fail(context, POLYMAP_EINVAL, "the degree is above %d", PM_MAX_DEGREE);
    *index = found;
    return POLYMAP_OK;
}

polymap_status polymap_term_exponents(polymap_context *context, int dimension, size_t index,
                                      int *exponents)
{
    pm_begin(context);
    PM_REQUIRE(context, exponents);
    PM_TRY(pm_check_dimension(context, dimension));
    if (index >= pm_term_count(dimension, PM_MAX_DEGREE))
        return pm_fail(context, POLYMAP_EINVAL, "index %zu has a degree above %d", index,
                       PM_MAX_DEGREE);
    pm_term_exponents(dimension, index, exponents);
    return POLYMAP_OK;
}
