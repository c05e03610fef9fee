/* Lays out a product of lenses as steps, and lowers and counts them. */
#include "kernel/lens.h"

#include "kernel/record.h"

#include "kernel/lens_formula.h"

/* More than any step has: two polynomials of two parts, each within a table of W by L. */
enum { MOST_COEFFICIENTS = 4 * PM_POWERS * (PM_MOST_ENERGY_ORDER + 1) };

static int mixed_terms_through(int degree)
{
    return degree < 2 ? 0 : degree * (degree + 1) / 2 - 1;
}

size_t pm_lens_term_count(const pm_lens *lens)
{
    return (size_t)(lens->order == 0 ? lens->energy_order - 1
                                     : lens->order - 1 + mixed_terms_through(lens->energy_order));
}

static pm_lens_space space_of(const pm_lenses *product)
{
    const bool timed = pm_has_time(product->dimension);
    return (pm_lens_space){product->dimension, timed ? product->energy : PM_LONGITUDINAL,
                           timed && !product->keeps_energy, product->upright};
}

static pm_lens_step outline_of(pm_lens_space space, const pm_lens *lens)
{
    const int n = lens->order;
    const int c = pm_has_time(space.dimension) ? lens->energy_order : 0;
    pm_lens_form form = n == 2 && c == 0 ? PM_LENS_SEXTUPOLE : PM_LENS_UPRIGHT;
    if (n == 0)
        form = PM_LENS_LONGITUDINAL;
    else if (space.dimension == 2)
        form = PM_LENS_FLAT;
    else if (!space.upright)
        form = PM_LENS_SKEW;
    return (pm_lens_step){.form = form, .order = n, .energy_order = c};
}

/* The real or imaginary part of the coefficient of W^m L^j in f. */
static double term_of(const pm_lens *lens, int m, int j, int part)
{
    if (m + j < 2)
        return 0;
    const int index = j == 0 ? m - 2 : lens->order - 1 + mixed_terms_through(m + j - 1) + j - 1;
    return lens->terms[2 * index + part];
}

/* Returns the end of what it wrote. */
static double *write_polynomials(const pm_lens *lens, const pm_lens_step *step, double sign,
                                 double time_sign, double *next)
{
    const int c = step->energy_order;
    const int parts = step->form == PM_LENS_SKEW ? 2 : 1;
    const int lowest = c > 0 || step->form == PM_LENS_UPRIGHT ? 0 : 2;
    for (int m = step->order; m >= lowest; m--)
        for (int part = 0; part < parts; part++)
            for (int j = m < c ? c - m : 0; j >= 0; j--)
                *next++ = sign * term_of(lens, m, j, part);
    for (int m = c; m >= 1; m--)
        for (int part = 0; part < parts; part++)
            for (int j = c - m; j >= 0; j--)
                *next++ = time_sign * sign * (j + 1) * term_of(lens, m - 1, j + 1, part) / m;
    return next;
}

static double *fill_step(pm_lens_space space, const pm_lens *lens, double sign, pm_lens_step *step,
                         double *next)
{
    const double time_sign = space.energy == PM_LONGITUDINAL ? 1 : -1;
    step->coefficients = next;
    if (step->form == PM_LENS_LONGITUDINAL) {
        for (int j = step->energy_order; j >= 2; j--)
            *next++ = time_sign * sign * lens->terms[2 * (j - 2)];
        return next;
    }
    step->ratio_squared = lens->ratio[1] * lens->ratio[1];
    for (int part = 0; part < 2; part++) {
        step->ratio[part] = lens->ratio[part];
        step->dispersion[part] = lens->dispersion[part];
        step->to_time[part] = time_sign * lens->dispersion[part];
    }
    next = write_polynomials(lens, step, sign, time_sign, next);
    if (step->form == PM_LENS_SEXTUPOLE) {
        step->to_time[0] *= step->coefficients[0];
        *next++ = -2 * step->coefficients[0];
    }
    return next;
}

/* From the tilts of `frame` to those of `lens`. */
static void shear_to(const pm_lens *lens, pm_lens *frame, pm_lens_step *step)
{
    const bool longitudinal = step->form == PM_LENS_LONGITUDINAL;
    for (int k = longitudinal ? 2 : 0; k < 3; k++) {
        step->shears[k] = lens->tilts[k] - frame->tilts[k];
        frame->tilts[k] = lens->tilts[k];
    }
    if (!longitudinal) {
        step->coupling = lens->coupling - frame->coupling;
        frame->coupling = lens->coupling;
    }
}

static void record_step(pm_lens_space space, const pm_lens_step *step, pm_record *record)
{
    pm_record_start(record);
    lens_step(space, step, step->form, step->order, step->energy_order,
              lens_cells_of(record, space.energy));
}

static double operations_of(pm_lens_space space, pm_lens_step step)
{
    static const double zeros[MOST_COEFFICIENTS];
    pm_record record;
    step.coefficients = zeros;
    record_step(space, &step, &record);
    return record.operations;
}

static bool acts(const pm_lenses *product, const pm_lens *lens)
{
    return lens->order > 0 || pm_has_time(product->dimension);
}

double pm_lens_operations(const pm_lenses *product, const pm_lens *lens)
{
    const pm_lens_space space = space_of(product);
    return acts(product, lens) ? operations_of(space, outline_of(space, lens)) : 0;
}

void pm_emit_lenses(pm_program *program, const pm_lenses *product, double sign)
{
    if (product->count == 0)
        return;
    /* A term is in f and perhaps in the derivative, and a few zeros fill the tables. */
    size_t numbers = 0;
    for (size_t i = 0; i < product->count; i++)
        numbers += 4 * pm_lens_term_count(&product->lenses[i]) + 8;
    pm_lens_steps *made = pm_arena_alloc(&program->arena, 1,
                                         sizeof *made + (product->count + 1) * sizeof *made->steps);
    double *next = pm_doubles(&program->arena, numbers);
    if (!made || !next)
        return;
    made->space = space_of(product);
    pm_lens frame = {0};
    for (size_t i = 0; i < product->count; i++) {
        const pm_lens *lens = &product->lenses[sign > 0 ? i : product->count - 1 - i];
        if (!acts(product, lens))
            continue;
        pm_lens_step *step = &made->steps[made->count++];
        *step = outline_of(made->space, lens);
        shear_to(lens, &frame, step);
        next = fill_step(made->space, lens, sign, step, next);
    }
    pm_lens_step *last = &made->steps[made->count++];
    last->form = PM_LENS_RETURN;
    shear_to(&(pm_lens){0}, &frame, last);
    double cost = 0;
    for (size_t i = 0; i < made->count; i++)
        cost += operations_of(made->space, made->steps[i]);
    pm_program_append(program, (pm_operation){.code = PM_LENSES, .data = made}, cost);
}

void pm_lower_lenses(const pm_operation *operation, pm_sink *sink)
{
    const pm_lens_steps *product = operation->data;
    pm_record record;
    for (size_t i = 0; i < product->count; i++) {
        record_step(product->space, &product->steps[i], &record);
        pm_record_play(&record, sink);
    }
}
