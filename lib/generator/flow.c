#include "generator/flow.h"

#include "base/matrix.h"
#include "base/variables.h"
#include "series/basis.h"

/* The paper's two types end within degree + 1 brackets. The longest series that we know of at
 * degree 16, that of p1 + p2 q1^15 + p3 q2^15, takes 241. */
enum {
    MAX_BRACKETS = 256,
    MAX_ACTION_DEGREE = (1 << PM_POWER_BITS) - 1 - PM_MAX_DEGREE,
    MAX_TERMS = 1 << 16,   /* of one polynomial */
    MAX_PRODUCTS = 1 << 25 /* of two terms, for the whole generator */
};

/* A series that outlasts the paper's types is believed only while its terms keep their digits, or
 * one that merely becomes small would seem to end. */
static const double doubt_in_short_series = 0x1p-2, doubt_in_long_series = 0x1p-18;

static const pm_powers none;

typedef struct {
    polymap_context *context;
    int dimension, degree;
    pm_sparse field[PM_ROOM]; /* [h, z_k] */
    pm_sparse current, next;  /* terms of the series */
    size_t products;
    uint64_t random;
} lie_series;

static void set_field(lie_series *series, const pm_basis *basis, const double *terms, double sign)
{
    pm_sparse *h = &series->current;
    const pm_sparse_term factor = pm_sparse_monomial(none, sign);
    for (size_t i = 1; i < basis->count; i++) {
        if (terms[i] == 0)
            continue;
        pm_powers powers = none;
        for (int k = 0; k < series->dimension; k++)
            powers = pm_raised(powers, k, basis->monomials[i].exponents[k]);
        const pm_sparse_term term = pm_sparse_monomial(powers, terms[i]);
        pm_sparse_add_product(h, &factor, &term);
    }
    (void)pm_sparse_settle(h, 1, &series->random);
    series->degree = pm_sparse_degree(h);
    for (int k = 0; k < series->dimension; k++) {
        const pm_sparse_term bracket = pm_sparse_monomial(none, pm_bracket_sign(k));
        for (size_t i = 0; i < h->count; i++) {
            if (pm_power_of(h->terms[i].powers, k) == 0)
                continue;
            const pm_sparse_term slope = pm_sparse_derivative(h->terms[i], k);
            pm_sparse_add_product(&series->field[pm_conjugate(k)], &bracket, &slope);
        }
    }
}

/* next = [h, current]. False if that is past the limits. */
static bool take_bracket(lie_series *series)
{
    pm_sparse_clear(&series->next);
    for (int k = 0; k < series->dimension; k++) {
        const pm_sparse *field = &series->field[k];
        for (size_t i = 0; i < series->current.count; i++) {
            if (pm_power_of(series->current.terms[i].powers, k) == 0)
                continue;
            const pm_sparse_term slope = pm_sparse_derivative(series->current.terms[i], k);
            for (size_t j = 0; j < field->count; j++)
                pm_sparse_add_product(&series->next, &slope, &field->terms[j]);
            series->products += field->count;
            if (series->products > MAX_PRODUCTS || series->next.count > MAX_TERMS)
                return false;
        }
    }
    return true;
}

static bool is_long(const lie_series *series, int brackets)
{
    return brackets > series->degree + 1;
}

static polymap_status refuse_endless(const lie_series *series, int coordinate, int brackets)
{
    return pm_fail(series->context, POLYMAP_EUNSUPPORTED,
                   "exp(:h:) is not a polynomial map: the Lie series of %s does not end (after %d "
                   "brackets its term has degree %d and is still not zero)",
                   pm_coordinate_name(coordinate), brackets, pm_sparse_degree(&series->current));
}

static polymap_status refuse_large(const lie_series *series, int coordinate, int brackets)
{
    if (is_long(series, brackets))
        return refuse_endless(series, coordinate, brackets);
    return pm_fail(series->context, POLYMAP_ELIMIT,
                   "the Lie series of %s has not ended after %d brackets, and has too many terms "
                   "to go on (the limits are %d terms and %d products of terms)",
                   pm_coordinate_name(coordinate), brackets, MAX_TERMS, MAX_PRODUCTS);
}

static polymap_status refuse_unclear(const lie_series *series, int coordinate, int brackets)
{
    return pm_fail(series->context, POLYMAP_EUNSUPPORTED,
                   "the Lie series of %s does not end within %d brackets, and beyond them its "
                   "terms cannot be told from the rounding of h",
                   pm_coordinate_name(coordinate), brackets);
}

static polymap_status sum_coordinate(lie_series *series, int coordinate, pm_sparse *change)
{
    const pm_sparse_term one = pm_sparse_monomial(none, 1);
    const pm_sparse_term start = pm_sparse_monomial(pm_raised(none, coordinate, 1), 1);
    pm_sparse_clear(&series->current);
    pm_sparse_add_product(&series->current, &one, &start);
    double doubt = 0;
    for (int taken = 0; series->current.count > 0; taken++) {
        if (taken == MAX_BRACKETS || pm_sparse_degree(&series->current) > MAX_ACTION_DEGREE)
            return refuse_endless(series, coordinate, taken);
        const bool within_limits = change->count <= MAX_TERMS && take_bracket(series);
        if (change->arena->failed)
            break;
        if (!within_limits)
            return refuse_large(series, coordinate, taken);
        const double latest = pm_sparse_settle(&series->next, taken + 1, &series->random);
        doubt = latest > doubt ? latest : doubt;
        if (doubt > (is_long(series, taken) ? doubt_in_long_series : doubt_in_short_series))
            return refuse_unclear(series, coordinate, taken);
        const pm_sparse term = series->next;
        series->next = series->current;
        series->current = term;
        for (size_t i = 0; i < term.count; i++)
            pm_sparse_add_product(change, &one, &term.terms[i]);
    }
    return change->arena->failed ? pm_out_of_memory(series->context) : POLYMAP_OK;
}

polymap_status pm_sum_lie_series(polymap_context *context, pm_arena *arena, int dimension,
                                 int degree, const double *terms, double sign, pm_sparse *changes,
                                 size_t *products)
{
    const pm_sparse zero = {.arena = arena};
    lie_series series = {.context = context, .dimension = dimension, .current = zero, .next = zero};
    for (int k = 0; k < dimension; k++)
        series.field[k] = changes[k] = zero;
    pm_basis basis;
    if (!pm_basis_init(&basis, arena, dimension, degree))
        return pm_out_of_memory(context);
    set_field(&series, &basis, terms, sign);
    for (int k = 0; k < dimension; k++)
        PM_TRY(sum_coordinate(&series, k, &changes[k]));
    *products = series.products;
    return POLYMAP_OK;
}
