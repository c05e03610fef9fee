/* The "vector" of one double, for body.h. */
#ifndef PM_KERNEL_SCALAR_H
#define PM_KERNEL_SCALAR_H

typedef double vector;
#define WIDTH 1
#define vector_of(value) ((double)(value))
#define vector_fma fma
#define vector_fnma(a, b, c) fma(-(a), (b), (c))
#define vector_root sqrt
#define vector_round rint

#endif
