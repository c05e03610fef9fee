/* The widest vector of the machine that builds the benchmark. The compiler fuses a * b + c. */
#ifndef BENCH_VECTOR_H
#define BENCH_VECTOR_H

#if defined(__AVX512F__)
enum { WIDTH = 8, REGISTERS = 32 };
#elif defined(__AVX__)
enum { WIDTH = 4, REGISTERS = 16 };
#elif defined(__aarch64__)
enum { WIDTH = 2, REGISTERS = 32 };
#else
enum { WIDTH = 2, REGISTERS = 16 };
#endif

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double))));

#define EACH(i, count) _Pragma("GCC unroll 32") for (int(i) = 0; (i) < (count); (i)++)

static inline vector vector_of(double value)
{
    return value - (vector){0};
}

#endif
