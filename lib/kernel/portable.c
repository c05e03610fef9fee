/* Plain C. fma() is exact on every processor, and slow on one that has no such instruction. */
#include "kernel/scalar.h"

#define GROUP 2
#define GROUPS 8
#define KERNEL pm_kernel_portable
#define NAME "portable"
#define FEW 1
#include "kernel/body.h"
