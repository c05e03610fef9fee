/* A template: the nested Horner forms of a pm_gradient, on an H_VALUES, whose array `at` holds
 * values of H_TYPE. The includer defines those two, H_NAME(name), H_LOAD(coefficient), and a b + c
 * as H_FMA(a, b, c) and as H_FMA_FROM(a, &b, c). H_WAVEFRONT reorders independent operations.
 * H_GATHERED is the highest degree whose slices may be gathered at once. */

#define H_EACH(i) \
    _Pragma("GCC unroll 8") for (size_t(i) = 0; (i) < sizeof(H_VALUES) / sizeof(H_TYPE); (i)++)

/* Assigning the whole structure would force it into memory. */
static PM_INLINE void H_NAME(copy)(H_VALUES *to, const H_VALUES *from)
{
    H_EACH (i)
        to->at[i] = from->at[i];
}

static PM_INLINE void H_NAME(start)(H_VALUES *sum, const double **coefficients)
{
    H_EACH (i)
        sum->at[i] = H_LOAD(*coefficients);
    *coefficients += PM_NESTED_PLANES;
}

static PM_INLINE void H_NAME(extend)(H_VALUES *sum, const H_VALUES *q, const double **coefficients)
{
    const H_TYPE coefficient = H_LOAD(*coefficients);
    H_EACH (i)
        sum->at[i] = H_FMA(sum->at[i], q->at[i], coefficient);
    *coefficients += PM_NESTED_PLANES;
}

static PM_INLINE void H_NAME(fold)(H_VALUES *sum, const H_VALUES *q, const H_VALUES *next)
{
    H_EACH (i)
        sum->at[i] = H_FMA_FROM(sum->at[i], &q->at[i], next->at[i]);
}

#ifdef H_WAVEFRONT
/* A row of one value would wait for each multiply-add. So the rows of a slice advance together,
 * and each is folded in as it ends. */
static PM_INLINE void H_NAME(slice)(H_VALUES *result, int degree, int step, const H_VALUES *middle,
                                    const H_VALUES *inner, const double **coefficients)
{
    const int shortest = degree % step + 1;
    const int count = degree / step + 1;
    H_VALUES rows[PM_POWERS];
    const double *next[PM_POWERS];
#pragma GCC unroll 12
    for (int row = 0; row < count; row++) {
        next[row] = *coefficients;
        *coefficients += PM_NESTED_PLANES * (shortest + row * step);
        H_NAME(start)(&rows[row], &next[row]);
    }
#pragma GCC unroll 12
    for (int done = 2; done <= degree + 1; done++)
#pragma GCC unroll 12
        for (int row = 0; row < count; row++) {
            if (done <= shortest + row * step)
                H_NAME(extend)(&rows[row], inner, &next[row]);
            if (done == shortest + row * step && row > 0)
                H_NAME(fold)(&rows[0], middle, &rows[row]);
        }
    H_NAME(copy)(result, &rows[0]);
}
#else
static PM_INLINE void H_NAME(row)(H_VALUES *sum, int length, const H_VALUES *q,
                                  const double **coefficients)
{
    H_NAME(start)(sum, coefficients);
#pragma GCC unroll 12
    for (int done = 1; done < length; done++)
        H_NAME(extend)(sum, q, coefficients);
}

static PM_INLINE void H_NAME(slice)(H_VALUES *result, int degree, int step, const H_VALUES *middle,
                                    const H_VALUES *inner, const double **coefficients)
{
    H_VALUES slice;
    H_VALUES row;
    H_NAME(row)(&slice, degree % step + 1, inner, coefficients);
#pragma GCC unroll 12
    for (int length = degree % step + 1 + step; length <= degree + 1; length += step) {
        H_NAME(row)(&row, length, inner, coefficients);
        H_NAME(fold)(&slice, middle, &row);
    }
    H_NAME(copy)(result, &slice);
}
#endif

/* Slices rise in degree, so the code of every order is the start of that of the highest. Each slice
 * waits in `slices`, which spares registers, or without them is gathered at once into the sum. */
#define H_SLICE(degree) \
    case degree: \
        if (!slices && (degree) > H_GATHERED) \
            break; \
        H_NAME(slice) \
        (slices ? &slices[degree] : &slice, degree, step, middle, inner, &coefficients); \
        if (!slices) \
            H_NAME(gather)(sum, outer, &slice); \
        if (last == (degree)) \
            break; \
        __attribute__((fallthrough));

static PM_INLINE void H_NAME(gather)(H_VALUES *sum, const H_VALUES *outer, const H_VALUES *slice)
{
    H_EACH (i)
        sum->at[i] = H_FMA(sum->at[i], outer->at[i], slice->at[i]);
}

static PM_INLINE void H_NAME(unrolled)(const pm_gradient *gradient, int step, const H_VALUES *outer,
                                       const H_VALUES *middle, const H_VALUES *inner,
                                       const double *coefficients, H_VALUES *sum, H_VALUES *slices)
{
    const int last = gradient->last_slice;
    H_VALUES slice;
    switch (gradient->first_slice) {
        H_SLICE(0)
        H_SLICE(1)
        H_SLICE(2)
        H_SLICE(3)
        H_SLICE(4)
        H_SLICE(5)
        H_SLICE(6)
        H_SLICE(7)
        H_SLICE(8)
        H_SLICE(9)
        H_SLICE(10)
        H_SLICE(11)
    default:
        break;
    }
}

static PM_INLINE void H_NAME(any_row)(H_VALUES *sum, int length, const H_VALUES *q,
                                      const double **coefficients)
{
    const double *end = *coefficients + PM_NESTED_PLANES * length;
    H_NAME(start)(sum, coefficients);
#pragma GCC unroll 1
    while (*coefficients < end)
        H_NAME(extend)(sum, q, coefficients);
}

/* Folds in the rows of one short length that come next, with no branch inside a row. */
static PM_INLINE void H_NAME(short_rows)(H_VALUES *slice, int length, const uint8_t **shape,
                                         const H_VALUES *middle, const H_VALUES *inner,
                                         const double **coefficients)
{
#pragma GCC unroll 1
    for (; **shape == length; ++*shape) {
        H_VALUES row;
        H_NAME(start)(&row, coefficients);
#pragma GCC unroll 4
        for (int done = 1; done < length; done++)
            H_NAME(extend)(&row, inner, coefficients);
        H_NAME(fold)(slice, middle, &row);
    }
}

static PM_INLINE void H_NAME(shaped)(const pm_gradient *gradient, const H_VALUES *middle,
                                     const H_VALUES *inner, const double *coefficients,
                                     H_VALUES *slices)
{
    const uint8_t *shape = gradient->shape;
    const H_VALUES *last = &slices[gradient->last_slice];
    for (H_VALUES *next = &slices[gradient->first_slice]; next <= last; next++) {
        H_VALUES slice;
        H_VALUES row;
        const int first = *shape++;
        if (__builtin_expect(first == 1, 1))
            H_NAME(start)(&slice, &coefficients);
        else
            H_NAME(any_row)(&slice, first, inner, &coefficients);
        for (;;) {
            H_NAME(short_rows)(&slice, 1, &shape, middle, inner, &coefficients);
            H_NAME(short_rows)(&slice, 2, &shape, middle, inner, &coefficients);
            if (__builtin_expect(*shape == 0, 1))
                break;
            H_NAME(short_rows)(&slice, 3, &shape, middle, inner, &coefficients);
            if (*shape == 0)
                break;
            H_NAME(any_row)(&row, *shape++, inner, &coefficients);
            H_NAME(fold)(&slice, middle, &row);
        }
        shape++;
        H_NAME(copy)(next, &slice);
    }
}

static PM_INLINE void H_NAME(gather_all)(const pm_gradient *gradient, const H_VALUES *outer,
                                         const H_VALUES *slices, H_VALUES *sum)
{
    H_EACH (i)
        sum->at[i] = (H_TYPE){0};
    const H_VALUES *last = &slices[gradient->last_slice];
    for (const H_VALUES *slice = &slices[gradient->first_slice]; slice <= last; slice++)
        H_NAME(gather)(sum, outer, slice);
}

#undef H_SLICE
#undef H_EACH
#undef H_TYPE
#undef H_VALUES
#undef H_WAVEFRONT
#undef H_GATHERED
#undef H_FMA
#undef H_FMA_FROM
#undef H_LOAD
#undef H_NAME
