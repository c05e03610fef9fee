#include "series/poisson.h"

#include "base/checks.h"
#include "base/matrix.h"

#include <float.h>
#include <math.h>
#include <string.h>

void pm_hamiltonian_field(pm_algebra algebra, const double *f, int lowest, int highest,
                          double *field)
{
    memset(field, 0, pm_at(algebra, algebra.variables) * sizeof *field);
    const size_t end = pm_term_count(algebra.variables, highest);
    for (size_t i = pm_term_count(algebra.variables, lowest - 1); i < end; i++)
        for (int v = 0; v < algebra.variables; v++) {
            const int power = algebra.basis->monomials[i].exponents[v];
            if (power > 0)
                field[pm_at(algebra, pm_conjugate(v)) + pm_basis_lower(algebra.basis, i, v)] =
                    pm_bracket_sign(v) * power * f[i];
        }
}

void pm_bracket_add(pm_algebra algebra, double scale, const double *field, const double *g,
                    double *sum, double *work)
{
    for (int v = 0; v < algebra.variables; v++) {
        pm_series_derivative(algebra, g, v, work);
        pm_series_multiply_add(algebra, scale, field + pm_at(algebra, v), work, sum);
    }
}

static bool is_negligible(size_t count, const double *term, const double *sum)
{
    for (size_t i = 0; i < count; i++)
        if (!(fabs(term[i]) <= DBL_EPSILON / 16 * fabs(sum[i])))
            return false;
    return true;
}

bool pm_lie_exp(pm_algebra algebra, double scale, const double *field, double *g, double *work)
{
    enum { MOST_TERMS = 400 };
    double *term = work;
    double *next = work + pm_at(algebra, 1);
    memcpy(term, g, algebra.count * sizeof *term);
    for (int n = 1; n <= MOST_TERMS; n++) {
        memset(next, 0, algebra.count * sizeof *next);
        pm_bracket_add(algebra, scale / n, field, term, next, work + pm_at(algebra, 2));
        pm_series_add(algebra.count, 1, next, g);
        if (!pm_all_finite(g, algebra.count))
            return false;
        if (is_negligible(algebra.count, next, g))
            return true;
        double *spent = term;
        term = next;
        next = spent;
    }
    return false;
}

void pm_generator_of(pm_algebra algebra, const double *map, int degree, double *f)
{
    const size_t end = pm_term_count(algebra.variables, degree);
    for (size_t i = pm_term_count(algebra.variables, degree - 1); i < end; i++) {
        double sum = 0;
        for (int v = 0; v < algebra.variables; v++)
            if (algebra.basis->monomials[i].exponents[v] > 0)
                sum += pm_bracket_sign(v) *
                       map[pm_at(algebra, pm_conjugate(v)) + pm_basis_lower(algebra.basis, i, v)];
        f[i] = sum / degree;
    }
}
