/* A lens adds J (Re(w f) + l g) to u, where g is the generator's derivative by L. No operation is
 * fused here, so each instruction set gives the same bits. */
#include "lenses/sweep.h"

#include <string.h>

#define INLINE static inline __attribute__((always_inline))
#define EACH_COORDINATE(k) _Pragma("GCC unroll 6") for (int(k) = 0; (k) < PM_RING_DIMENSION; (k)++)

static pm_forms derivative_by(const pm_lens_space *space, pm_trial_lens lens, int aim)
{
    const double step = 0x1p-17;
    lens.values[aim] += step;
    pm_forms change = pm_forms_of(space, &lens);
    lens.values[aim] -= 2 * step;
    const pm_forms below = pm_forms_of(space, &lens);
    for (int k = 0; k < space->dimension; k++) {
        change.w[k] = (change.w[k] - below.w[k]) / (2 * step);
        change.l[k] = (change.l[k] - below.l[k]) / (2 * step);
    }
    return change;
}

size_t pm_prepare_sweep(const pm_lens_space *space, const pm_trial *trial, bool with_derivatives,
                        pm_swept_lens *lenses)
{
    size_t unknowns = 0;
    for (size_t j = 0; j < trial->count; j++) {
        const pm_trial_lens *own = &trial->lenses[j];
        pm_swept_lens *lens = &lenses[j];
        lens->forms = pm_forms_of(space, own);
        lens->unit = pm_lens_unit(space);
        lens->order = own->shape.order;
        lens->term_count = lens->aim_count = 0;
        lens->has_imaginary = pm_lens_varies(space, own, PM_AIMS + 1);
        lens->first_unknown = unknowns;
        for (int aim = 0; with_derivatives && aim < PM_AIMS; aim++)
            if (pm_lens_varies(space, own, aim))
                lens->by_aim[lens->aim_count++] = derivative_by(space, *own, aim);
        for (int term = 0; term < PM_LENS_TERMS; term++)
            if (pm_shape_holds(own->shape, term)) {
                lens->powers[lens->term_count] = pm_powers_of_term(term);
                memcpy(lens->terms[lens->term_count++], &own->values[PM_AIMS + 2 * term],
                       sizeof *lens->terms);
            }
        unknowns += (size_t)(lens->aim_count + lens->term_count * (1 + lens->has_imaginary));
    }
    return unknowns;
}

typedef struct {
    pm_several re, im;
} complexes;

/* The powers of W and L, with room below for the derivatives of the lowest, and f and g. */
typedef struct {
    complexes w_room[POLYMAP_MAX_KICK_ORDER + 3], f;
    pm_several l_room[PM_MOST_ENERGY_ORDER + 3], g;
    complexes *w;
    pm_several *l;
} field;

/* sum += scale term power */
#define ADD_TERM(sum, scale, term, power) \
    ((sum).re += (scale) * ((term)[0] * (power).re - (term)[1] * (power).im), \
     (sum).im += (scale) * ((term)[0] * (power).im + (term)[1] * (power).re))
#define REAL_PRODUCT(term, power) ((term)[0] * (power).re - (term)[1] * (power).im)

INLINE void find_field(const pm_swept_lens *lens, const pm_points *u, field *at)
{
    const pm_several zero = {0};
    complexes *w = at->w = at->w_room + 1;
    pm_several *l = at->l = at->l_room + 2;
    w[-1] = w[1] = at->f = (complexes){zero, zero};
    w[0] = (complexes){zero + 1, zero};
    l[-2] = l[-1] = l[1] = at->g = zero;
    l[0] = zero + 1;
    EACH_COORDINATE(k)
    {
        w[1].re += creal(lens->forms.w[k]) * u->at[k];
        w[1].im += cimag(lens->forms.w[k]) * u->at[k];
        if (k >= PM_LONGITUDINAL)
            l[1] += lens->forms.l[k] * u->at[k];
    }
    for (int n = 2; n <= lens->order; n++)
        w[n] = (complexes){w[n - 1].re * w[1].re - w[n - 1].im * w[1].im,
                           w[n - 1].re * w[1].im + w[n - 1].im * w[1].re};
    for (int n = 2; n <= PM_MOST_ENERGY_ORDER; n++)
        l[n] = l[n - 1] * l[1];
    for (int t = 0; t < lens->term_count; t++) {
        const int m = lens->powers[t].w, j = lens->powers[t].l;
        ADD_TERM(at->f, l[j], lens->terms[t], w[m]);
        if (j > 0)
            at->g += j / (m + 1.0) * l[j - 1] * REAL_PRODUCT(lens->terms[t], w[m + 1]);
    }
}

INLINE void kick(const pm_swept_lens *lens, const field *at, double sign, pm_points *u)
{
    EACH_COORDINATE(k)
    {
        const double gain = sign * pm_bracket_sign(k) * lens->unit;
        pm_several *moved = &u->at[pm_conjugate(k)];
        *moved +=
            gain * creal(lens->forms.w[k]) * at->f.re - gain * cimag(lens->forms.w[k]) * at->f.im;
        if (k >= PM_LONGITUDINAL)
            *moved += gain * lens->forms.l[k] * at->g;
    }
}

INLINE void forward(const pm_swept_lens *lenses, size_t count, pm_points *points)
{
    for (const pm_swept_lens *lens = lenses; lens < lenses + count; lens++) {
        field at;
        find_field(lens, points, &at);
        kick(lens, &at, 1, points);
    }
}

/* The derivatives of f by W and by L, and of g by L. That of g by W is the second again. */
typedef struct {
    complexes f_w, f_l;
    pm_several g_l;
} curvature;

INLINE void find_curvature(const pm_swept_lens *lens, const field *at, curvature *second)
{
    memset(second, 0, sizeof *second);
    for (int t = 0; t < lens->term_count; t++) {
        const int m = lens->powers[t].w, j = lens->powers[t].l;
        ADD_TERM(second->f_w, (double)m * at->l[j], lens->terms[t], at->w[m - 1]);
        if (j > 0) {
            ADD_TERM(second->f_l, (double)j * at->l[j - 1], lens->terms[t], at->w[m]);
            second->g_l +=
                j * (j - 1) / (m + 1.0) * at->l[j - 2] * REAL_PRODUCT(lens->terms[t], at->w[m + 1]);
        }
    }
}

/* The row changes by Re(by_f df) + by_g dg, and through those by Re(by_w dW) + by_l dL. */
INLINE void carry_row(const pm_swept_lens *lens, const field *at, const curvature *second,
                      const pm_points *u, pm_points *row, size_t stride, pm_several *column)
{
    pm_points turned;
    complexes by_f = {{0}, {0}};
    pm_several by_g = {0};
    EACH_COORDINATE(k)
    {
        turned.at[k] = pm_bracket_sign(k) * lens->unit * row->at[pm_conjugate(k)];
        by_f.re += creal(lens->forms.w[k]) * turned.at[k];
        by_f.im += cimag(lens->forms.w[k]) * turned.at[k];
        if (k >= PM_LONGITUDINAL)
            by_g += lens->forms.l[k] * turned.at[k];
    }
    const complexes by_w = {
        by_f.re * second->f_w.re - by_f.im * second->f_w.im + by_g * second->f_l.re,
        by_f.re * second->f_w.im + by_f.im * second->f_w.re + by_g * second->f_l.im};
    const pm_several by_l =
        by_f.re * second->f_l.re - by_f.im * second->f_l.im + by_g * second->g_l;
    complexes by_form[PM_RING_DIMENSION];
    EACH_COORDINATE(k)
    {
        by_form[k].re = turned.at[k] * at->f.re + by_w.re * u->at[k];
        by_form[k].im = turned.at[k] * at->f.im + by_w.im * u->at[k];
        row->at[k] += creal(lens->forms.w[k]) * by_w.re - cimag(lens->forms.w[k]) * by_w.im;
        if (k >= PM_LONGITUDINAL)
            row->at[k] += lens->forms.l[k] * by_l;
    }
    for (const pm_forms *aim = lens->by_aim; aim < lens->by_aim + lens->aim_count; aim++) {
        pm_several sum = {0};
        EACH_COORDINATE(k)
        {
            sum += creal(aim->w[k]) * by_form[k].re - cimag(aim->w[k]) * by_form[k].im;
            if (k >= PM_LONGITUDINAL && aim->l[k] != 0)
                sum += aim->l[k] * (turned.at[k] * at->g + by_l * u->at[k]);
        }
        *column = sum;
        column += stride;
    }
    for (int t = 0; t < lens->term_count; t++) {
        const int m = lens->powers[t].w, j = lens->powers[t].l;
        complexes change = {by_f.re * at->w[m].re - by_f.im * at->w[m].im,
                            by_f.re * at->w[m].im + by_f.im * at->w[m].re};
        if (j > 0) {
            const pm_several timing = j / (m + 1.0) * by_g * at->l[j - 1];
            change.re = change.re * at->l[j] + timing * at->w[m + 1].re;
            change.im = change.im * at->l[j] + timing * at->w[m + 1].im;
        }
        *column = change.re;
        column += stride;
        if (lens->has_imaginary) {
            *column = -change.im;
            column += stride;
        }
    }
}

INLINE void back(const pm_swept_lens *lenses, size_t count, pm_points *points, pm_points *rows,
                 size_t row_count, pm_several *columns)
{
    for (const pm_swept_lens *lens = lenses + count; lens-- > lenses;) {
        field at;
        curvature second;
        find_field(lens, points, &at);
        find_curvature(lens, &at, &second);
        kick(lens, &at, -1, points);
        for (size_t r = 0; r < row_count; r++)
            carry_row(lens, &at, &second, points, &rows[r], row_count,
                      columns + lens->first_unknown * row_count + r);
    }
}

/* Without rows, the sweep goes forward. */
INLINE void sweep_inline(const pm_swept_lens *lenses, size_t count, pm_points *points,
                         pm_points *rows, size_t row_count, pm_several *columns)
{
    if (rows)
        back(lenses, count, points, rows, row_count, columns);
    else
        forward(lenses, count, points);
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void sweep_avx2(const pm_swept_lens *lenses, size_t count,
                                                       pm_points *points, pm_points *rows,
                                                       size_t row_count, pm_several *columns)
{
    sweep_inline(lenses, count, points, rows, row_count, columns);
}
#endif

static void sweep(const pm_swept_lens *lenses, size_t count, pm_points *points, pm_points *rows,
                  size_t row_count, pm_several *columns)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2")) {
        sweep_avx2(lenses, count, points, rows, row_count, columns);
        return;
    }
#endif
    sweep_inline(lenses, count, points, rows, row_count, columns);
}

void pm_sweep_forward(const pm_swept_lens *lenses, size_t count, pm_points *points)
{
    sweep(lenses, count, points, NULL, 0, NULL);
}

void pm_sweep_back(const pm_swept_lens *lenses, size_t count, pm_points *points, pm_points *rows,
                   size_t row_count, pm_several *columns)
{
    sweep(lenses, count, points, rows, row_count, columns);
}
