#include "generator/sparse.h"

#include <math.h>
#include <string.h>

/* The copies' relative error: far above the rounding of a host that multiplied out its generator,
 * and far below any difference that it could mean. */
static const double injected_error = 0x1p-44;

enum { FIRST_CAPACITY = 16, NEGLIGIBLE_SHIFT = -200 };

/* frexp and ldexp are exact, so they are the same in every libm. */
pm_sparse_term pm_sparse_monomial(pm_powers powers, double coefficient)
{
    pm_sparse_term term = {.powers = powers};
    const double fraction = frexp(coefficient, &term.scale);
    for (int c = 0; c < PM_COPIES; c++)
        term.copies[c] = fraction;
    return term;
}

pm_sparse_term pm_sparse_derivative(pm_sparse_term term, int variable)
{
    const double power = pm_power_of(term.powers, variable);
    term.powers = pm_raised(term.powers, variable, -1);
    for (int c = 0; c < PM_COPIES; c++)
        term.copies[c] *= power;
    return term;
}

void pm_sparse_clear(pm_sparse *sum)
{
    sum->count = 0;
    if (sum->slots)
        memset(sum->slots, 0, 2 * sum->capacity * sizeof *sum->slots);
}

static uint64_t scramble(uint64_t bits)
{
    bits = (bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ (bits >> 29)) * 0x9e3779b97f4a7c15U;
    return bits ^ (bits >> 32);
}

static uint32_t *find_slot(const pm_sparse *sum, pm_powers powers)
{
    const size_t mask = 2 * sum->capacity - 1;
    size_t slot = (size_t)scramble(powers.words[0] + 0x9e3779b97f4a7c15U * powers.words[1]) & mask;
    while (sum->slots[slot] &&
           memcmp(&sum->terms[sum->slots[slot] - 1].powers, &powers, sizeof powers) != 0)
        slot = (slot + 1) & mask;
    return &sum->slots[slot];
}

static bool grow(pm_sparse *sum)
{
    if (sum->arena->failed)
        return false;
    pm_sparse grown = *sum;
    grown.capacity = sum->capacity ? 2 * sum->capacity : FIRST_CAPACITY;
    grown.terms = pm_arena_alloc(sum->arena, grown.capacity, sizeof *grown.terms);
    grown.slots = pm_arena_alloc(sum->arena, 2 * grown.capacity, sizeof *grown.slots);
    if (!grown.terms || !grown.slots)
        return false;
    for (size_t i = 0; i < sum->count; i++) {
        grown.terms[i] = sum->terms[i];
        *find_slot(&grown, sum->terms[i].powers) = (uint32_t)i + 1;
    }
    *sum = grown;
    return true;
}

/* 2^shift for a shift of at most 0, and 0 where that is lost in any sum. */
static double power_of_two(int shift)
{
    const uint64_t bits = shift < NEGLIGIBLE_SHIFT ? 0 : (uint64_t)(1023 + shift) << 52;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void pm_sparse_add_product(pm_sparse *sum, const pm_sparse_term *a, const pm_sparse_term *b)
{
    if (sum->count == sum->capacity && !grow(sum))
        return;
    const int scale = a->scale + b->scale;
    const pm_powers powers = {
        {a->powers.words[0] + b->powers.words[0], a->powers.words[1] + b->powers.words[1]}};
    uint32_t *slot = find_slot(sum, powers);
    if (!*slot) {
        sum->terms[sum->count++] = (pm_sparse_term){.powers = powers, .scale = scale};
        *slot = (uint32_t)sum->count;
    }
    pm_sparse_term *term = &sum->terms[*slot - 1];
    const int common = scale > term->scale ? scale : term->scale;
    const double old_weight = power_of_two(term->scale - common);
    const double new_weight = power_of_two(scale - common);
    for (int c = 0; c < PM_COPIES; c++)
        term->copies[c] = old_weight * term->copies[c] + new_weight * (a->copies[c] * b->copies[c]);
    term->gross = old_weight * term->gross + new_weight * fabs(a->copies[0] * b->copies[0]);
    term->scale = common;
}

static double noise_of(const pm_sparse_term *term)
{
    double noise = 0;
    for (int c = 1; c < PM_COPIES; c++)
        noise += fabs(term->copies[c] - term->copies[0]);
    return noise;
}

/* Uniform from -1 to 1. */
static double next_random(uint64_t *state)
{
    return (double)(scramble(++*state) >> 11) * 0x1p-52 - 1;
}

static pm_sparse_term renewed(pm_sparse_term term, double divisor, uint64_t *random)
{
    int shift = 0;
    (void)frexp(term.copies[0] / divisor, &shift);
    term.scale += shift;
    for (int c = 0; c < PM_COPIES; c++) {
        term.copies[c] = ldexp(term.copies[c] / divisor, -shift);
        if (c > 0)
            term.copies[c] *= 1 + injected_error * next_random(random);
    }
    return term;
}

double pm_sparse_settle(pm_sparse *sum, double divisor, uint64_t *random)
{
    double doubt = 0;
    size_t kept = 0;
    for (size_t i = 0; i < sum->count; i++) {
        const pm_sparse_term term = sum->terms[i];
        const double noise = noise_of(&term);
        if (noise > doubt * term.gross)
            doubt = noise / term.gross;
        if (fabs(term.copies[0]) > noise)
            sum->terms[kept++] = renewed(term, divisor, random);
    }
    sum->count = kept;
    return doubt;
}

int pm_sparse_degree(const pm_sparse *polynomial)
{
    int highest = 0;
    for (size_t i = 0; i < polynomial->count; i++) {
        int degree = 0;
        for (int k = 0; k < PM_ROOM; k++)
            degree += pm_power_of(polynomial->terms[i].powers, k);
        highest = degree > highest ? degree : highest;
    }
    return highest;
}
