#include "kernel/kernel.h"

#ifdef __aarch64__
#include <arm_neon.h>

/* Six vectors each of Q2, Q3, a row and a slice, and a coefficient, fit the 32 registers. */
typedef float64x2_t __attribute__((may_alias)) vector;
#define WIDTH 2
#define GROUP 6
#define GROUPS 4
#define SPAN 4
#define vector_of vdupq_n_f64
#define vector_fma(a, b, c) vfmaq_f64((c), (a), (b))
#define vector_fnma(a, b, c) vfmsq_f64((c), (a), (b))
#define vector_root vsqrtq_f64
#define vector_low_product(a, factor) ((integers)vmull_n_u32(vmovn_u64((uint64x2_t)(a)), factor))
#define vector_round vrndnq_f64

#include "kernel/body.h"

const pm_kernel pm_kernel_neon = {"neon", LANES, 5, advance, pm_advance_one_portable};
#endif
