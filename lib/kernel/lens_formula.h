/* A step of a product of lenses, as a formula: see values.h. Its roundings are permanent. */
#include "kernel/lens_step.h"

typedef struct {
    cell q1, p1, q2, p2, l, t;
} lens_cells;

typedef struct {
    value re, im;
} complex_value;

static PM_INLINE lens_cells lens_cells_of(place z, int energy)
{
    return (lens_cells){cell_at(z, 0), cell_at(z, 1),      cell_at(z, 2),
                        cell_at(z, 3), cell_at(z, energy), cell_at(z, energy ^ 1)};
}

static PM_INLINE value next_constant(const double **coefficients)
{
    return constant(*(*coefficients)++);
}

/* The next coefficient of a power of W: a polynomial in L, or a constant if `degree` is below 1. */
static PM_INLINE value next_real(const double **coefficients, int degree, cell l)
{
    value term = next_constant(coefficients);
    for (int j = 0; j < degree; j++)
        term = mad(term, get(l), next_constant(coefficients));
    return term;
}

static PM_INLINE complex_value next_complex(const double **coefficients, int degree, cell l)
{
    const value re = next_real(coefficients, degree, l);
    return (complex_value){re, next_real(coefficients, degree, l)};
}

/* a b + c */
static PM_INLINE complex_value complex_mad(complex_value a, complex_value b, complex_value c)
{
    const value re = nmad(a.im, b.im, mad(a.re, b.re, c.re));
    return (complex_value){re, mad(a.re, b.im, mad(a.im, b.re, c.im))};
}

static PM_INLINE void shear_upright(const pm_lens_step *lens, lens_cells z)
{
    gain(z.q1, constant(lens->shears[0]), get(z.p1));
    gain(z.q2, constant(lens->shears[1]), get(z.p2));
}

static PM_INLINE void shear_coupled(const pm_lens_step *lens, lens_cells z)
{
    const value p1 = get(z.p1);
    const value p2 = get(z.p2);
    const value k = constant(lens->coupling);
    put(z.q1, mad(k, p2, mad(constant(lens->shears[0]), p1, old(z.q1))));
    put(z.q2, mad(constant(lens->shears[1]), p2, mad(k, p1, old(z.q2))));
}

/* f by Horner's rule. Without terms in L, the last two steps are one product with W^2. */
static PM_INLINE void skew_lens(const pm_lens_step *lens, int n, int c, bool timed, lens_cells z)
{
    const double *next = lens->coefficients;
    complex_value w = {mad(constant(lens->ratio[0]), get(z.q2), get(z.q1)),
                       times(constant(lens->ratio[1]), get(z.q2))};
    if (timed) {
        w.re = mad(constant(lens->dispersion[0]), get(z.l), w.re);
        w.im = mad(constant(lens->dispersion[1]), get(z.l), w.im);
    }
    complex_value f = next_complex(&next, 0, z.l);
    for (int m = n - 1; m >= (c ? c : 2); m--)
        f = complex_mad(f, w, next_complex(&next, 0, z.l));
#pragma GCC unroll 4
    for (int m = c - 1; m >= 0; m--)
        f = complex_mad(f, w, next_complex(&next, c - m, z.l));
    if (!c) {
        const complex_value square = {nmad(w.im, w.im, times(w.re, w.re)),
                                      times(plus(w.re, w.re), w.im)};
        f = (complex_value){nmad(f.im, square.im, times(f.re, square.re)),
                            mad(f.re, square.im, times(f.im, square.re))};
    }
    put(z.p1, plus(f.re, old(z.p1)));
    put(z.p2, nmad(constant(lens->ratio[1]), f.im, mad(constant(lens->ratio[0]), f.re, old(z.p2))));
    if (timed)
        put(z.t, nmad(constant(lens->to_time[1]), f.im,
                      mad(constant(lens->to_time[0]), f.re, old(z.t))));
    if (c) {
        complex_value slope = next_complex(&next, 0, z.l);
        for (int m = c - 1; m >= 1; m--)
            slope = complex_mad(slope, w, next_complex(&next, c - m, z.l));
        put(z.t, nmad(slope.im, w.im, mad(slope.re, w.re, old(z.t))));
    }
}

typedef struct {
    value first, second;
} remainders;

static PM_INLINE remainders recur_once(remainders b, value a, value twice, value norm)
{
    return (remainders){mad(twice, b.first, nmad(norm, b.second, a)), b.first};
}

/* With real a_m, let b_m = a_m + 2 Re W b_(m+1) - |W|^2 b_(m+2). Then the sum of a_m W^m over
 * m >= 1 is b_1 W - b_2 |W|^2: Knuth, The Art of Computer Programming 2, section 4.6.4. */
static PM_INLINE remainders recur(const double **next, int n, int c, value twice, value norm,
                                  cell l)
{
    const int lowest_constant = c ? c : 1;
    const value top = next_constant(next);
    remainders b = {mad(twice, top, next_real(next, c ? c - n + 1 : 0, l)), top};
    int m = n - 2;
    /* After two steps, each remainder is back in its own registers. */
    for (; m > lowest_constant; m -= 2) {
        b = recur_once(b, next_constant(next), twice, norm);
        b = recur_once(b, next_constant(next), twice, norm);
    }
    if (m == lowest_constant)
        b = recur_once(b, next_constant(next), twice, norm);
#pragma GCC unroll 3
    for (m = c - 1; m >= 1; m--)
        if (m <= n - 2)
            b = recur_once(b, next_real(next, c - m, l), twice, norm);
    return b;
}

static PM_INLINE value upright_x(const pm_lens_step *lens, bool timed, lens_cells z)
{
    return timed ? mad(constant(lens->dispersion[0]), get(z.l), get(z.q1)) : get(z.q1);
}

/* W = x + i y, with y = Im r Q2. So dg/dQ2 = -Im r Im f = -u b_1, where u = (Im r)^2 Q2. */
static PM_INLINE void upright_lens(const pm_lens_step *lens, int n, int c, bool timed, lens_cells z)
{
    const double *next = lens->coefficients;
    const value x = upright_x(lens, timed, z);
    const value u = times(constant(lens->ratio_squared), get(z.q2));
    const value norm = mad(x, x, times(u, get(z.q2)));
    const value twice = plus(x, x);
    const remainders f = recur(&next, n, c, twice, norm, z.l);
    put(z.p2, nmad(u, f.first, old(z.p2)));
    const value real = mad(x, f.first, nmad(norm, f.second, next_real(&next, c, z.l)));
    put(z.p1, plus(real, old(z.p1)));
    if (timed)
        gain(z.t, constant(lens->to_time[0]), real);
    if (c) {
        const remainders slope = recur(&next, c, c, twice, norm, z.l);
        put(z.t, mad(x, slope.first, nmad(norm, slope.second, old(z.t))));
    }
}

/* f = a_2 (x^2 - y^2 + 2 i x y) */
static PM_INLINE void sextupole(const pm_lens_step *lens, bool timed, lens_cells z)
{
    const double a = lens->coefficients[0];
    const value x = upright_x(lens, timed, z);
    const value u = times(constant(lens->ratio_squared), get(z.q2));
    const value real = nmad(u, get(z.q2), times(x, x));
    gain(z.p2, constant(lens->coefficients[1]), times(x, u));
    gain(z.p1, constant(a), real);
    if (timed)
        gain(z.t, constant(lens->to_time[0]), real);
}

/* The momentum gains a polynomial in the position, with the powers from 2 to `order`. */
static PM_INLINE void lens_in_a_plane(const double *next, int order, cell position, cell momentum)
{
    const value quotient = next_real(&next, order - 2, position);
    gain(momentum, quotient, times(get(position), get(position)));
}

/* The step's form and orders come apart from it, so that a caller can make them constants. */
static PM_INLINE void lens_step(pm_lens_space space, const pm_lens_step *lens, pm_lens_form form,
                                int n, int c, lens_cells z)
{
    const bool timed = pm_has_time(space.dimension);
    if (space.moves_energy)
        gain(z.l, constant(lens->shears[2]), get(z.t));
    switch (form) {
    case PM_LENS_SKEW:
        shear_coupled(lens, z);
        skew_lens(lens, n, c, timed, z);
        break;
    case PM_LENS_UPRIGHT:
        shear_upright(lens, z);
        upright_lens(lens, n, c, timed, z);
        break;
    case PM_LENS_SEXTUPOLE:
        shear_upright(lens, z);
        sextupole(lens, timed, z);
        break;
    case PM_LENS_FLAT:
        gain(z.q1, constant(lens->shears[0]), get(z.p1));
        lens_in_a_plane(lens->coefficients, n, z.q1, z.p1);
        break;
    case PM_LENS_LONGITUDINAL:
        lens_in_a_plane(lens->coefficients, c, z.l, z.t);
        break;
    case PM_LENS_RETURN:
        if (space.dimension == 2)
            gain(z.q1, constant(lens->shears[0]), get(z.p1));
        else if (space.upright)
            shear_upright(lens, z);
        else
            shear_coupled(lens, z);
        break;
    }
}
