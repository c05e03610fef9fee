#include "lenses/trial.h"

#include <math.h>

pm_lens_powers pm_powers_of_term(int term)
{
    if (term < PM_PLAIN_TERMS)
        return (pm_lens_powers){term + PM_LOWEST_ORDER, 0};
    int order = PM_LOWEST_ORDER;
    for (term -= PM_PLAIN_TERMS; term >= order; order++)
        term -= order;
    return (pm_lens_powers){order - term - 1, term + 1};
}

bool pm_shape_holds(pm_shape shape, int term)
{
    const pm_lens_powers powers = pm_powers_of_term(term);
    return powers.w + powers.l <= (powers.l > 0 ? shape.energy_order : shape.order);
}

static bool aim_varies(const pm_lens_space *space, const pm_trial_lens *lens, int aim)
{
    if (aim == PM_ANGLE_S)
        return pm_has_time(space->dimension) && !space->keeps_energy;
    const bool needs_time = aim == PM_DISPERSION_X || aim == PM_DISPERSION_Y;
    const bool breaks_symmetry = aim == PM_COUPLING || aim == PM_SKEW || aim == PM_DISPERSION_Y;
    return !lens->longitudinal && (aim == PM_ANGLE_X || space->dimension > 2) &&
           (!needs_time || pm_has_time(space->dimension)) && !(breaks_symmetry && space->upright);
}

bool pm_lens_varies(const pm_lens_space *space, const pm_trial_lens *lens, int value)
{
    if (value < PM_AIMS)
        return aim_varies(space, lens, value);
    const bool imaginary = (value - PM_AIMS) % 2;
    return pm_shape_holds(lens->shape, (value - PM_AIMS) / 2) &&
           !(imaginary && (space->upright || lens->longitudinal));
}

void pm_set_shape(pm_trial_lens *lens, pm_shape shape)
{
    lens->shape = shape;
    for (int value = PM_AIMS; value < PM_LENS_VALUES; value++)
        if (!pm_shape_holds(shape, (value - PM_AIMS) / 2))
            lens->values[value] = 0;
}

pm_forms pm_forms_of(const pm_lens_space *space, const pm_trial_lens *lens)
{
    const double *aims = lens->values;
    pm_forms forms = {0};
    if (pm_has_time(space->dimension)) {
        forms.l[space->energy] = cos(aims[PM_ANGLE_S]) / space->radii[2];
        forms.l[pm_conjugate(space->energy)] = sin(aims[PM_ANGLE_S]) / space->radii[2];
    }
    const double complex dispersion =
        lens->longitudinal ? 1 : aims[PM_DISPERSION_X] + I * aims[PM_DISPERSION_Y];
    for (int k = PM_LONGITUDINAL; k < space->dimension; k++)
        forms.w[k] = dispersion * forms.l[k];
    const double complex shares[2] = {cos(aims[PM_SHARE]) / space->radii[0],
                                      (aims[PM_SKEW] + I * sin(aims[PM_SHARE])) / space->radii[1]};
    for (int plane = 0; plane < 2 && !lens->longitudinal; plane++) {
        const double angle = aims[PM_ANGLE_X + plane];
        const double complex coupled = aims[PM_COUPLING] * shares[1 - plane];
        forms.w[2 * plane] = shares[plane] * cos(angle) - coupled * sin(angle);
        forms.w[2 * plane + 1] = shares[plane] * sin(angle) + coupled * cos(angle);
    }
    return forms;
}

/* Re W and Im W span a Lagrangian plane. With U their coefficients of q, plus i times those of p,
 * M = conj(U)^-1 U depends on that plane alone. The phases of its diagonal are twice the angles. */
static void aim_transversely(const double complex *w, bool flat, double *aims)
{
    double complex u[2][2];
    for (int k = 0; k < 2; k++) {
        u[0][k] = creal(w[2 * k]) + I * creal(w[2 * k + 1]);
        u[1][k] = flat ? k : cimag(w[2 * k]) + I * cimag(w[2 * k + 1]);
    }
    const double complex determinant = u[0][0] * u[1][1] - u[0][1] * u[1][0];
    const double complex scale = 1 / conj(determinant);
    const double complex m11 = scale * (conj(u[1][1]) * u[0][0] - conj(u[0][1]) * u[1][0]);
    const double complex m12 = scale * (conj(u[1][1]) * u[0][1] - conj(u[0][1]) * u[1][1]);
    const double complex m22 = scale * (conj(u[0][0]) * u[1][1] - conj(u[1][0]) * u[0][1]);
    aims[PM_ANGLE_X] = carg(m11) / 2;
    aims[PM_ANGLE_Y] = carg(m22) / 2;
    const double sine = cimag(m12 * cexp(-I * (aims[PM_ANGLE_X] + aims[PM_ANGLE_Y])));
    aims[PM_COUPLING] = tan(atan2(sine, cabs(m11)) / 2);
}

double complex pm_aim_lens(const pm_lens_space *space, const pm_forms *forms, pm_trial_lens *lens)
{
    double *aims = lens->values;
    const int time = pm_conjugate(space->energy);
    const double angle = space->keeps_energy ? 0 : atan2(forms->l[time], forms->l[space->energy]);
    aims[PM_ANGLE_S] = angle;
    const double complex along =
        space->radii[2] * (forms->w[space->energy] * cos(angle) + forms->w[time] * sin(angle));
    double complex scale = along;
    if (!lens->longitudinal) {
        aim_transversely(forms->w, space->dimension == 2, aims);
        double complex shares[2];
        for (int k = 0; k < 2; k++)
            shares[k] = space->radii[k] * (forms->w[2 * k] * cos(aims[PM_ANGLE_X + k]) +
                                           forms->w[2 * k + 1] * sin(aims[PM_ANGLE_X + k]));
        aims[PM_SHARE] = atan(cimag(shares[1] / shares[0]));
        scale = shares[0] / cos(aims[PM_SHARE]);
        aims[PM_SKEW] = creal(shares[1] / scale);
        aims[PM_DISPERSION_X] = creal(along / scale);
        aims[PM_DISPERSION_Y] = cimag(along / scale);
    }
    for (int aim = 0; aim < PM_AIMS; aim++)
        if (!aim_varies(space, lens, aim) || !isfinite(aims[aim]))
            aims[aim] = 0;
    return scale;
}

/* The tilts and the coupling are the symmetric S for which Q1 and Q2 span q + S p. */
static void set_tilts(const double *aims, pm_lens *lens)
{
    const double c1 = cos(aims[PM_ANGLE_X]), s1 = sin(aims[PM_ANGLE_X]);
    const double c2 = cos(aims[PM_ANGLE_Y]), s2 = sin(aims[PM_ANGLE_Y]);
    const double coupling = aims[PM_COUPLING];
    const double square = coupling * coupling;
    const double determinant = c1 * c2 - square * s1 * s2;
    lens->tilts[0] = (s1 * c2 + square * c1 * s2) / determinant;
    lens->tilts[1] = (c1 * s2 + square * s1 * c2) / determinant;
    lens->tilts[2] = tan(aims[PM_ANGLE_S]);
    lens->coupling = coupling / determinant;
}

void pm_limit_tilts(const pm_lens_space *space, pm_trial_lens *lens)
{
    enum { MOST_TURNS = 64 };
    const double steepest = 300;
    for (int plane = 0; plane < space->dimension / 2; plane++)
        for (int turn = 0; turn < MOST_TURNS; turn++) {
            pm_lens tilted;
            set_tilts(lens->values, &tilted);
            if (!(fabs(tilted.tilts[plane]) > steepest))
                break;
            lens->values[PM_ANGLE_X + plane] -= copysign(0.25 / steepest, tilted.tilts[plane]);
        }
}

pm_lenses pm_lenses_in(const pm_lens_space *space)
{
    return (pm_lenses){.dimension = space->dimension,
                       .energy = space->energy,
                       .keeps_energy = space->keeps_energy,
                       .upright = space->upright};
}

static pm_lens shaped_lens(const pm_trial_lens *lens, pm_shape shape)
{
    return lens->longitudinal ? (pm_lens){.energy_order = shape.order}
                              : (pm_lens){.order = shape.order, .energy_order = shape.energy_order};
}

double pm_trial_lens_cost(const pm_lens_space *space, const pm_trial_lens *lens, pm_shape shape)
{
    const pm_lenses product = pm_lenses_in(space);
    const pm_lens shaped = shaped_lens(lens, shape);
    return shape.order > 0 ? pm_lens_operations(&product, &shaped) : 0;
}

double pm_trial_cost(const pm_lens_space *space, const pm_trial *trial)
{
    double cost = 0;
    for (size_t j = 0; j < trial->count; j++)
        cost += pm_trial_lens_cost(space, &trial->lenses[j], trial->lenses[j].shape);
    return cost;
}

/* What multiplies a term of f when W and L are multiplied by these. */
static double complex term_scale(int term, double complex w, double l)
{
    const pm_lens_powers powers = pm_powers_of_term(term);
    double complex scale = pow(l, powers.l);
    for (int i = 0; i <= powers.w; i++)
        scale *= w;
    return scale;
}

pm_lens pm_lens_of_trial(const pm_lens_space *space, const pm_trial_lens *trial, double *terms)
{
    const pm_forms forms = pm_forms_of(space, trial);
    const double complex leading = forms.w[trial->longitudinal ? space->energy : 0];
    pm_lens lens = shaped_lens(trial, trial->shape);
    lens.terms = terms;
    set_tilts(trial->values, &lens);
    if (!trial->longitudinal) {
        lens.ratio[0] = creal(forms.w[2] / leading);
        lens.ratio[1] = cimag(forms.w[2] / leading);
        lens.dispersion[0] = creal(forms.w[space->energy] / leading);
        lens.dispersion[1] = cimag(forms.w[space->energy] / leading);
    }
    for (int term = 0; term < PM_LENS_TERMS; term++)
        if (pm_shape_holds(trial->shape, term)) {
            const double *parts = &trial->values[PM_AIMS + 2 * term];
            const double complex value = (parts[0] + I * parts[1]) * pm_lens_unit(space) *
                                         term_scale(term, leading, forms.l[space->energy]);
            *terms++ = creal(value);
            *terms++ = cimag(value);
        }
    return lens;
}

pm_shape pm_shape_of(const pm_lens *lens)
{
    return lens->order == 0 ? (pm_shape){lens->energy_order, 0}
                            : (pm_shape){lens->order, lens->energy_order};
}

pm_forms pm_kernel_forms(const pm_lenses *product, const pm_lens *lens)
{
    const double complex ratio = lens->ratio[0] + I * lens->ratio[1];
    const double complex dispersion =
        lens->order > 0 ? lens->dispersion[0] + I * lens->dispersion[1] : 1;
    pm_forms forms = {0};
    forms.l[product->energy] = 1;
    forms.l[pm_conjugate(product->energy)] = lens->tilts[2];
    for (int k = PM_LONGITUDINAL; k < product->dimension; k++)
        forms.w[k] = dispersion * forms.l[k];
    if (lens->order > 0) {
        forms.w[0] = 1;
        forms.w[1] = lens->tilts[0] + ratio * lens->coupling;
        forms.w[2] = ratio;
        forms.w[3] = lens->coupling + ratio * lens->tilts[1];
    }
    return forms;
}

pm_trial_lens pm_trial_of_lens(const pm_lens_space *space, const pm_lenses *product,
                               const pm_lens *lens, const pm_matrix *change)
{
    const pm_forms own = pm_kernel_forms(product, lens);
    pm_forms forms = {0};
    for (int i = 0; i < space->dimension; i++)
        for (int k = 0; k < space->dimension; k++) {
            forms.w[k] += own.w[i] * change->at[i][k];
            forms.l[k] += own.l[i] * change->at[i][k];
        }
    pm_trial_lens trial = {.longitudinal = lens->order == 0, .shape = pm_shape_of(lens)};
    const double complex w_scale = pm_aim_lens(space, &forms, &trial);
    const double l_scale =
        space->radii[2] * hypot(forms.l[PM_LONGITUDINAL], forms.l[PM_LONGITUDINAL + 1]);
    const double *terms = lens->terms;
    for (int term = 0; term < PM_LENS_TERMS; term++)
        if (pm_shape_holds(trial.shape, term)) {
            const double complex value = (terms[0] + I * terms[1]) / pm_lens_unit(space) *
                                         term_scale(term, w_scale, l_scale);
            const int at = PM_AIMS + 2 * term;
            trial.values[at] = creal(value);
            trial.values[at + 1] = pm_lens_varies(space, &trial, at + 1) ? cimag(value) : 0;
            terms += 2;
        }
    return trial;
}
