#include "kicks/kick.h"

double pm_kick_coefficient(const pm_kick *kick, int plane, int power, int i)
{
    const int tilts = kick->swapped[plane] ? power - i : i;
    double coefficient = 1;
    for (int k = 1; k <= tilts; k++)
        coefficient = coefficient * (power - k + 1) / k * kick->tilts[plane];
    return coefficient;
}

size_t pm_kick_term_of(int planes, int knobs, const pm_monomial *monomial)
{
    int powers[PM_ROOM] = {0};
    for (int k = 0; k < planes; k++)
        powers[k] = monomial->exponents[2 * k] + monomial->exponents[2 * k + 1];
    for (int k = 0; k < knobs; k++)
        powers[planes + k] = monomial->exponents[2 * planes + k];
    return pm_term_index(planes + knobs, powers);
}

void pm_kick_generator(const pm_kick *kick, pm_algebra algebra, double *generator)
{
    for (size_t i = 0; i < algebra.count; i++) {
        const pm_monomial *monomial = &algebra.basis->monomials[i];
        const uint8_t *exponents = monomial->exponents;
        generator[i] = monomial->degree <= kick->degree
                           ? kick->terms[pm_kick_term_of(kick->planes, kick->knobs, monomial)]
                           : 0;
        for (int k = 0; generator[i] != 0 && k < kick->planes; k++)
            generator[i] *= pm_kick_coefficient(kick, k, exponents[2 * k] + exponents[2 * k + 1],
                                                exponents[2 * k + 1]);
    }
}
