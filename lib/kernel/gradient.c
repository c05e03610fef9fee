/* Lays out a kick's gradient for horner.h, leaving out the zeros that make a form shorter. */
#include "kernel/operations.h"
#include "series/basis.h"

typedef struct {
    const pm_kick *kick;
    int step; /* between the powers of Q2 in one row and the next */
    int slices, rows[PM_POWERS], lengths[PM_POWERS][PM_POWERS];
} outline;

/* The coefficient at a slice, row and place in the row, of the derivative by one plane's Q. */
static double coefficient(const outline *form, int plane, int slice, int row, int place)
{
    const pm_kick *kick = form->kick;
    int powers[PM_NESTED_PLANES] = {kick->planes == 3 ? slice : place, row * form->step,
                                    kick->planes == 3 ? place : 0};
    powers[plane] += plane == 1 ? form->step : 1;
    if (plane >= kick->planes || (kick->planes < 3 && slice > 0) || (kick->planes < 2 && row > 0) ||
        powers[0] + powers[1] + powers[2] > kick->degree)
        return 0;
    return powers[plane] * kick->terms[pm_term_index(kick->planes, powers)];
}

static bool is_even(const pm_kick *kick)
{
    for (int a = 0; kick->planes > 1 && a <= kick->degree; a++)
        for (int b = 1; a + b <= kick->degree; b += 2)
            for (int c = 0; a + b + c <= kick->degree && (c == 0 || kick->planes == 3); c++)
                if (kick->terms[pm_term_index(kick->planes, (const int[]){a, b, c})] != 0)
                    return false;
    return kick->planes > 1;
}

/* The smallest outline that holds every term of one plane's derivative, added to what is there. */
static void cover(outline *form, int plane)
{
    const int degree = form->kick->degree - 1;
    for (int slice = 0; slice <= degree; slice++)
        for (int row = 0; slice + row * form->step <= degree; row++)
            for (int place = 0; slice + row * form->step + place <= degree; place++)
                if (coefficient(form, plane, slice, row, place) != 0) {
                    form->slices = slice >= form->slices ? slice + 1 : form->slices;
                    form->rows[slice] = row >= form->rows[slice] ? row + 1 : form->rows[slice];
                    if (place >= form->lengths[slice][row])
                        form->lengths[slice][row] = place + 1;
                }
}

/* Gives every form at least one coefficient, and counts them. */
static size_t complete(outline *form)
{
    size_t count = 0;
    form->slices += form->slices == 0;
    for (int slice = 0; slice < form->slices; slice++) {
        form->rows[slice] += form->rows[slice] == 0;
        for (int row = 0; row < form->rows[slice]; row++) {
            form->lengths[slice][row] += form->lengths[slice][row] == 0;
            count += (size_t)form->lengths[slice][row];
        }
    }
    return count;
}

static outline full_outline(const outline *form, int degree)
{
    outline full = {form->kick, form->step, form->slices, {0}, {{0}}};
    for (int slice = 0; slice < full.slices; slice++) {
        full.rows[slice] = (degree - slice) / full.step + 1;
        for (int row = 0; row < full.rows[slice]; row++)
            full.lengths[slice][row] = degree - slice - row * full.step + 1;
    }
    return full;
}

static void write_out(const outline *form, double sign, double *coefficients, uint8_t *shape)
{
    for (int slice = form->slices - 1; slice >= 0; slice--) {
        for (int row = form->rows[slice] - 1; row >= 0; row--) {
            *shape++ = (uint8_t)form->lengths[slice][row];
            for (int place = form->lengths[slice][row] - 1; place >= 0; place--)
                for (int plane = 0; plane < PM_NESTED_PLANES; plane++)
                    *coefficients++ = (form->kick->swapped[plane] ? -sign : sign) *
                                      coefficient(form, plane, slice, row, place);
        }
        *shape++ = 0;
    }
}

const pm_gradient *pm_gradient_new(pm_arena *arena, const pm_kick *kick, double sign)
{
    const bool even = is_even(kick);
    outline form = {.kick = kick, .step = even ? 2 : 1};
    double operations = even ? 2 : 0;
    for (int plane = 0; plane < kick->planes; plane++) {
        outline own = {.kick = kick, .step = form.step};
        cover(&own, plane);
        cover(&form, plane);
        /* One multiply-add for each coefficient but the first, one for Q, and two to move. */
        operations += (double)complete(&own) + 2;
    }
    size_t count = complete(&form);
    const int degree = kick->degree - 1;
    outline full = full_outline(&form, degree);
    const size_t full_count = complete(&full);
    /* Loops run at about three quarters of the speed of unrolled code. */
    const bool unrolled = 4 * count > 3 * full_count;
    if (unrolled) {
        form = full;
        count = full_count;
    }
    /* One spare coefficient lets a vector of four be loaded from the last three. */
    const size_t numbers = PM_NESTED_PLANES * count + 1;
    pm_gradient *gradient = pm_arena_alloc(
        arena, 1, sizeof *gradient + numbers * sizeof(double) + 2 * count + PM_POWERS);
    if (!gradient)
        return NULL;
    double *coefficients = (double *)(gradient + 1);
    uint8_t *shape = (uint8_t *)(coefficients + numbers);
    write_out(&form, sign, coefficients, shape);
    *gradient =
        (pm_gradient){kick,  sign,         even,      degree - form.slices + 1, degree, unrolled,
                      shape, coefficients, operations};
    return gradient;
}
