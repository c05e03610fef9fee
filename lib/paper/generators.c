#include "paper/generators.h"

#include "base/matrix.h"

#include <string.h>

enum { Q1, P1, Q2, P2, Q3, P3, NONE = -1 };

/* The coefficient named by the product of up to four variables, as it acts without the scale. */
static double b_of(const pm_paper *paper, const int *variables)
{
    int exponents[PM_PAPER_DIMENSION] = {0};
    for (int i = 0; i < 4 && variables[i] != NONE; i++)
        exponents[variables[i]]++;
    const double b =
        paper->b[pm_term_index(PM_PAPER_DIMENSION, exponents) - POLYMAP_PAPER_FIRST_INDEX];
    return variables[3] == NONE ? b * paper->scale : b * paper->scale * paper->scale;
}

#define B(first, second, third, fourth) b_of(paper, (const int[]){first, second, third, fourth})

/* A monomial without a conjugate pair belongs to the first of these that has its variables. */
static const struct {
    int number;
    int variables[PM_PAPER_PLANES];
} commuting[] = {{1, {Q1, Q2, Q3}},  {20, {P1, P2, P3}}, {14, {Q1, P2, P3}}, {15, {P1, Q2, Q3}},
                 {16, {P1, Q2, P3}}, {17, {Q1, P2, Q3}}, {18, {P1, P2, Q3}}, {19, {Q1, Q2, P3}}};

static bool is_taken_earlier(int row, const int *powers)
{
    for (int earlier = 0; earlier < row; earlier++) {
        bool has_all = true;
        for (int k = 0; k < PM_PAPER_PLANES; k++)
            has_all = has_all && (powers[k] == 0 ||
                                  commuting[earlier].variables[k] == commuting[row].variables[k]);
        if (has_all)
            return true;
    }
    return false;
}

static void set_kick_term(pm_kick *kick, const int *powers, double value)
{
    for (int k = kick->planes; k < PM_PAPER_PLANES; k++)
        if (powers[k] > 0)
            return;
    kick->terms[pm_term_index(kick->planes, powers)] = value;
}

static void fill_commuting(const pm_paper *paper, int number, pm_kick *kick)
{
    int row = 0;
    while (commuting[row].number != number)
        row++;
    for (int k = 0; k < PM_PAPER_PLANES; k++)
        kick->swapped[k] = commuting[row].variables[k] % 2 == 1;
    for (int degree = 3; degree <= 4; degree++)
        for (int a = 0; a <= degree; a++)
            for (int b = 0; a + b <= degree; b++) {
                const int powers[PM_PAPER_PLANES] = {a, b, degree - a - b};
                int variables[4] = {NONE, NONE, NONE, NONE};
                for (int i = 0; i < degree; i++)
                    variables[i] = commuting[row].variables[(i >= a) + (i >= a + b)];
                if (!is_taken_earlier(row, powers))
                    set_kick_term(kick, powers, b_of(paper, variables));
            }
}

/* h23 = b90 (q1 + p1)^4 + b111 (q1 + p1)^2 (q2 + p2)^2 + ..., over all pairs of planes. */
static void fill_diagonal(const pm_paper *paper, pm_kick *kick)
{
    for (int i = 0; i < PM_PAPER_PLANES; i++) {
        kick->tilts[i] = 1;
        for (int j = i; j < PM_PAPER_PLANES; j++) {
            int powers[PM_PAPER_PLANES] = {0};
            powers[i] += 2;
            powers[j] += 2;
            set_kick_term(kick, powers, B(2 * i, 2 * i + 1, 2 * j, 2 * j + 1));
        }
    }
}

/* h2 = [(b29 + b34) + q2 (b91 + b106) + ...] (q1 + p1)^3, and h3 with the first of each pair and p1
 * negated. b29 belongs to q1^2 p1 and b34 to q1 p1^2. h4 to h7 are those of the other planes. */
static void fill_cube(const pm_paper *paper, int number, pm_paper_factor *factor)
{
    const int q = factor->q = number - 2 - number % 2;
    const int p = q + 1;
    const double sign = factor->sign = number % 2 == 0 ? 1 : -1;
    factor->c[PM_PAPER_DIMENSION] = B(q, p, p, NONE) + sign * B(q, q, p, NONE);
    for (int k = 0; k < factor->dimension; k++)
        if (k != q && k != p)
            factor->c[k] = B(q, p, p, k) + sign * B(q, q, p, k);
}

/* h8 = (q1 + p1)^2 (b35 q2 + b37 q3 + b110 q2^2 + b112 q2 q3 + b113 q2 p3 + b117 q3^2), where each
 * b belongs to q1 p1 times its term. h9 has momenta for positions, and h10 to h13 other planes. */
static void fill_square(const pm_paper *paper, int number, pm_paper_factor *factor)
{
    const int momenta = number % 2;
    const int q = factor->q = number - 8 - momenta;
    const int p = q + 1;
    const int u = factor->u = (q == Q1 ? Q2 : Q1) + momenta;
    const int v = factor->v = (q == Q3 ? Q2 : Q3) + momenta;
    if (u < factor->dimension) {
        factor->c[0] = B(q, p, u, NONE);
        factor->c[2] = B(q, p, u, u);
    }
    if (v < factor->dimension) {
        factor->c[1] = B(q, p, v, NONE);
        factor->c[3] = B(q, p, u, v);
        factor->c[4] = B(q, p, v, v);
        factor->c[5] = B(q, p, u, pm_conjugate(v));
    }
}

/* h21 = (p1 + q1 + b105 p1^2)^3 + ... and h22 = (-p1 - q1 + b85 q1^2)^3 + ..., over the planes. */
static void fill_parabolas(const pm_paper *paper, int number, pm_paper_factor *factor)
{
    factor->sign = number == 21 ? 1 : -1;
    factor->c[PM_PAPER_PLANES] = paper->scale;
    for (int k = 0; k < PM_PAPER_PLANES; k++) {
        const int w = 2 * k + (number == 21);
        factor->c[k] = B(w, w, w, pm_conjugate(w)) / paper->scale;
    }
}

pm_paper_factor pm_paper_factor_at(const pm_paper *paper, int dimension, int number,
                                   double *kick_terms)
{
    memset(kick_terms, 0, PM_PAPER_KICK_TERMS * sizeof *kick_terms);
    pm_paper_factor factor = {.dimension = dimension,
                              .kick = {.planes = dimension / 2, .degree = 4, .terms = kick_terms}};
    if (number >= 2 && number <= 7) {
        factor.family = PM_CUBE;
        fill_cube(paper, number, &factor);
    } else if (number >= 8 && number <= 13) {
        factor.family = PM_SQUARE;
        fill_square(paper, number, &factor);
    } else if (number == 21 || number == 22) {
        factor.family = PM_PARABOLAS;
        fill_parabolas(paper, number, &factor);
    } else if (number == 23) {
        factor.family = PM_DIAGONAL_KICK;
        fill_diagonal(paper, &factor.kick);
    } else {
        factor.family = PM_COMMUTING;
        fill_commuting(paper, number, &factor.kick);
    }
    return factor;
}

/* series += value z_first z_second, where either may be NONE or beyond the dimension. */
static void add_term(pm_algebra algebra, double value, int first, int second, double *series)
{
    if (first >= algebra.variables || second >= algebra.variables)
        return;
    series[pm_basis_product(algebra.basis, (size_t)first + 1, (size_t)second + 1)] += value;
}

/* generator += base^power form, where base and form are the first two series of `work`. */
static void add_product(pm_algebra algebra, int power, double *work, double *generator)
{
    const double *base = work;
    double *product = work + pm_at(algebra, 1);
    double *next = work + pm_at(algebra, 2);
    for (int i = 1; i < power; i++) {
        memset(next, 0, algebra.count * sizeof *next);
        pm_series_multiply_add(algebra, 1, base, product, next);
        memcpy(product, next, algebra.count * sizeof *next);
    }
    pm_series_multiply_add(algebra, 1, base, product, generator);
    memset(work, 0, pm_at(algebra, 2) * sizeof *work);
}

void pm_paper_generator(const pm_paper_factor *factor, pm_algebra algebra, double *generator,
                        double *work)
{
    memset(generator, 0, algebra.count * sizeof *generator);
    memset(work, 0, pm_at(algebra, 2) * sizeof *work);
    double *base = work;
    double *form = work + pm_at(algebra, 1);
    const double *c = factor->c;
    const int u = factor->u;
    const int v = factor->v;
    switch (factor->family) {
    case PM_CUBE:
        add_term(algebra, 1, factor->q, NONE, base);
        add_term(algebra, factor->sign, factor->q + 1, NONE, base);
        for (int k = 0; k <= PM_PAPER_DIMENSION; k++)
            add_term(algebra, c[k], k < PM_PAPER_DIMENSION ? k : NONE, NONE, form);
        add_product(algebra, 3, work, generator);
        break;
    case PM_SQUARE:
        add_term(algebra, 1, factor->q, NONE, base);
        add_term(algebra, 1, factor->q + 1, NONE, base);
        for (int i = 0; i < 6; i++)
            add_term(algebra, c[i], (const int[]){u, v, u, u, v, u}[i],
                     (const int[]){NONE, NONE, u, v, v, pm_conjugate(v)}[i], form);
        add_product(algebra, 2, work, generator);
        break;
    case PM_PARABOLAS:
        for (int q = 0; q < algebra.variables; q += 2) {
            const int w = q + (factor->sign > 0);
            add_term(algebra, factor->sign, q, NONE, base);
            add_term(algebra, factor->sign, q + 1, NONE, base);
            add_term(algebra, c[q / 2], w, w, base);
            form[0] = c[PM_PAPER_PLANES];
            add_product(algebra, 3, work, generator);
        }
        break;
    case PM_COMMUTING:
    case PM_DIAGONAL_KICK:
        pm_kick_generator(&factor->kick, algebra, generator);
        break;
    }
}
