#include "line/numbers.h"

#include <math.h>
#include <string.h>

/* Sets the Taylor coefficients of a function about x, from 0 to `order`. */
typedef void (*expand_fn)(double x, int order, double *coefficients);

static double *next_result(pm_numbers *numbers)
{
    return numbers->results + (numbers->made++ % PM_LIVE_NUMBERS) * numbers->count;
}

static pm_number with_offset(const pm_numbers *numbers, double *a, double offset)
{
    const size_t values = numbers->basis ? 1 : numbers->count;
    for (size_t i = 0; i < values; i++)
        a[i] += offset;
    return a;
}

static double *zero(pm_numbers *numbers)
{
    return memset(next_result(numbers), 0, numbers->count * sizeof(double));
}

pm_number pm_constant(pm_numbers *numbers, double c)
{
    return with_offset(numbers, zero(numbers), c);
}

pm_number pm_affine(pm_numbers *numbers, double scale, pm_number a, double offset)
{
    double *result = next_result(numbers);
#pragma omp simd
    for (size_t i = 0; i < numbers->count; i++)
        result[i] = scale * a[i];
    return with_offset(numbers, result, offset);
}

pm_number pm_combine(pm_numbers *numbers, double a_scale, pm_number a, double b_scale, pm_number b)
{
    double *result = next_result(numbers);
#pragma omp simd
    for (size_t i = 0; i < numbers->count; i++)
        result[i] = a_scale * a[i] + b_scale * b[i];
    return result;
}

pm_number pm_times_plus(pm_numbers *numbers, double scale, pm_number a, pm_number b, pm_number c)
{
    double *result = next_result(numbers);
    if (numbers->basis) {
        pm_series_copy(c, c ? numbers->count : 0, result, numbers->count);
        pm_series_multiply_add(pm_algebra_at(numbers->basis, numbers->order), scale, a, b, result);
        return result;
    }
    for (size_t i = 0; i < numbers->count; i++)
        result[i] = (c ? c[i] : 0) + scale * a[i] * b[i];
    return result;
}

pm_number pm_times(pm_numbers *numbers, pm_number a, pm_number b)
{
    return pm_times_plus(numbers, 1, a, b, NULL);
}

static pm_number function_of(pm_numbers *numbers, expand_fn expand, pm_number a)
{
    double *result = next_result(numbers);
    if (!numbers->basis) {
        for (size_t i = 0; i < numbers->count; i++)
            expand(a[i], 0, &result[i]);
        return result;
    }
    double coefficients[POLYMAP_MAX_ORDER + 1];
    expand(a[0], numbers->order, coefficients);
    double *deviation = memcpy(next_result(numbers), a, numbers->count * sizeof *a);
    deviation[0] = 0;
    /* Horner's rule in the deviation. Each pass gains an order, so the early ones are short. */
    double *partial = next_result(numbers);
    result[0] = coefficients[numbers->order];
    for (int order = 1; order <= numbers->order; order++) {
        const pm_algebra algebra = pm_algebra_at(numbers->basis, order);
        pm_series_copy(result, pm_term_count(algebra.variables, order - 1), partial, algebra.count);
        pm_series_copy(&coefficients[numbers->order - order], 1, result, algebra.count);
        pm_series_multiply_add(algebra, 1, deviation, partial, result);
    }
    return result;
}

static void expand_power(double x, double power, double value, int order, double *coefficients)
{
    coefficients[0] = value;
    for (int k = 1; k <= order; k++)
        coefficients[k] = coefficients[k - 1] * (power - (k - 1)) / (k * x);
}

static void expand_reciprocal(double x, int order, double *coefficients)
{
    expand_power(x, -1, 1 / x, order, coefficients);
}

static void expand_root(double x, int order, double *coefficients)
{
    expand_power(x, 0.5, sqrt(x), order, coefficients);
}

static void expand_reciprocal_root(double x, int order, double *coefficients)
{
    expand_power(x, -0.5, 1 / sqrt(x), order, coefficients);
}

static void expand_sine(double x, int order, double *coefficients)
{
    coefficients[0] = sin(x);
    for (int k = 1; k <= order; k++)
        coefficients[k] = k == 1 ? cos(x) : -coefficients[k - 2] / (k * (k - 1));
}

/* From (1 + x^2) f' = 1. */
static void expand_arctangent(double x, int order, double *coefficients)
{
    coefficients[0] = atan(x);
    for (int k = 1; k <= order; k++) {
        const double rest =
            k == 1 ? 1 : -2 * x * (k - 1) * coefficients[k - 1] - (k - 2) * coefficients[k - 2];
        coefficients[k] = rest / (k * (1 + x * x));
    }
}

pm_number pm_reciprocal(pm_numbers *numbers, pm_number a)
{
    return function_of(numbers, expand_reciprocal, a);
}

pm_number pm_root(pm_numbers *numbers, pm_number a)
{
    return function_of(numbers, expand_root, a);
}

pm_number pm_reciprocal_root(pm_numbers *numbers, pm_number a)
{
    return function_of(numbers, expand_reciprocal_root, a);
}

pm_number pm_sine(pm_numbers *numbers, pm_number a)
{
    return function_of(numbers, expand_sine, a);
}

pm_number pm_arctangent(pm_numbers *numbers, pm_number a)
{
    return function_of(numbers, expand_arctangent, a);
}
