/* A template: the nested Horner forms of a pm_gradient, on H_COUNT values of H_TYPE at once.
 * The includer defines those two, H_FMA(a, b, c), H_LOAD(coefficient) and H_NAME(name). */

#define H_EACH(i) _Pragma("GCC unroll 8") for (int i = 0; i < H_COUNT; i++)

typedef struct {
    H_TYPE at[H_COUNT];
} H_NAME(values);

static PM_INLINE H_NAME(values)
    H_NAME(row)(int length, const H_NAME(values) * q, const double **coefficients)
{
    H_NAME(values) sum;
    H_EACH (i)
        sum.at[i] = H_LOAD(*coefficients);
    *coefficients += PM_PLANES;
#pragma GCC unroll 12
    for (int place = 1; place < length; place++, *coefficients += PM_PLANES) {
        const H_TYPE coefficient = H_LOAD(*coefficients);
        H_EACH (i)
            sum.at[i] = H_FMA(sum.at[i], q->at[i], coefficient);
    }
    return sum;
}

static PM_INLINE void H_NAME(fold)(H_NAME(values) * sum, const H_NAME(values) * q,
                                   H_NAME(values) next)
{
    H_EACH (i)
        sum->at[i] = H_FMA(sum->at[i], q->at[i], next.at[i]);
}

static PM_INLINE H_NAME(values)
    H_NAME(slice)(int degree, int step, const H_NAME(values) * middle, const H_NAME(values) * inner,
                  const double **coefficients)
{
    H_NAME(values) sum = H_NAME(row)(degree % step + 1, inner, coefficients);
#pragma GCC unroll 12
    for (int length = degree % step + 1 + step; length <= degree + 1; length += step)
        H_NAME(fold)(&sum, middle, H_NAME(row)(length, inner, coefficients));
    return sum;
}

/* Slices rise in degree, so the code of every order is the start of that of the highest. */
#define H_SLICE(degree) \
    case degree: \
        H_NAME(fold)(sum, &q[0], H_NAME(slice)(degree, step, &q[1], &inner, &coefficients)); \
        if (gradient->last_slice == (degree)) \
            break; \
        __attribute__((fallthrough));

static PM_INLINE void H_NAME(unrolled)(const pm_gradient *gradient, int step,
                                       const H_NAME(values) * q, const double *coefficients,
                                       H_NAME(values) * sum)
{
    const H_NAME(values) inner = q[2];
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

static PM_INLINE H_NAME(values)
    H_NAME(any_row)(int length, const H_NAME(values) * q, const double **coefficients)
{
    H_NAME(values) sum = H_NAME(row)(1, q, coefficients);
#pragma GCC unroll 1
    while (--length > 0)
        H_NAME(fold)(&sum, q, H_NAME(row)(1, q, coefficients));
    return sum;
}

static PM_INLINE void H_NAME(shaped)(const uint8_t *shape, const H_NAME(values) * q,
                                     const double *coefficients, H_NAME(values) * sum)
{
    const H_NAME(values) inner = q[2];
    for (int slices = *shape++; slices > 0; slices--) {
        int rows = *shape++;
        H_NAME(values) slice = H_NAME(any_row)(*shape++, &inner, &coefficients);
        while (--rows > 0)
            H_NAME(fold)(&slice, &q[1], H_NAME(any_row)(*shape++, &inner, &coefficients));
        H_NAME(fold)(sum, &q[0], slice);
    }
}

/* `q` holds the outer, the middle and the inner variable, and `sum` starts as zero. */
static __attribute__((noinline)) void H_NAME(evaluate)(const pm_gradient *gradient,
                                                       const H_NAME(values) * q,
                                                       const double *coefficients,
                                                       H_NAME(values) * sum)
{
    if (gradient->shape)
        H_NAME(shaped)(gradient->shape, q, coefficients, sum);
    else if (gradient->even)
        H_NAME(unrolled)(gradient, 2, q, coefficients, sum);
    else
        H_NAME(unrolled)(gradient, 1, q, coefficients, sum);
}

#undef H_SLICE
#undef H_EACH
#undef H_TYPE
#undef H_COUNT
#undef H_FMA
#undef H_LOAD
#undef H_NAME
