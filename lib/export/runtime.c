/* The part of an exported file that is the same for every map. */
#include "export/instructions.h"
#include "export/text.h"

static const char languages[] =
    "#if defined(__FAST_MATH__) || defined(__FAST_RELAXED_MATH__) || "
    "defined(__ASSOCIATIVE_MATH__) || \\\n"
    "    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || \\\n"
    "    (defined(__FLT_EVAL_METHOD__) && __FLT_EVAL_METHOD__ == 2)\n"
    "#error \"This map needs exact IEEE 754 arithmetic: compile it without fast math or the "
    "x87.\"\n"
    "#endif\n"
    "\n"
    "#if defined(__OPENCL_VERSION__) || defined(__OPENCL_C_VERSION__)\n"
    "#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n"
    "typedef ulong @_uint64;\n"
    "#define @_FUNCTION static inline\n"
    "#if __OPENCL_C_VERSION__ == 200 || defined(__opencl_c_program_scope_global_variables)\n"
    "#define @_MEMORY __global const\n"
    "#else\n"
    "#define @_MEMORY __constant\n"
    "#endif\n"
    "#define @_STORED static @_MEMORY\n"
    "#elif defined(__CUDACC__)\n"
    "typedef unsigned long long @_uint64;\n"
    "#define @_FUNCTION static inline __device__\n"
    "#define @_MEMORY const\n"
    "#define @_STORED static __device__ const\n"
    "#else\n"
    "#include <math.h>\n"
    "#include <stdint.h>\n"
    "typedef uint64_t @_uint64;\n"
    "#define @_FUNCTION static inline\n"
    "#define @_MEMORY const\n"
    "#define @_STORED static const\n"
    "#endif\n"
    "\n"
    "typedef union {\n"
    "    @_uint64 bits;\n"
    "    double number;\n"
    "} @_word;\n"
    "\n";

/* One for each primitive of PM_ARITHMETIC. */
static const char primitives[] =
    "/* A compiler may fuse a product with a sum, which changes its rounding. So a product is\n"
    " * fused here already, with a -0 that the compiler cannot see through. */\n"
    "#define @_ADD(a, b) ((a) + (b))\n"
    "#define @_MULTIPLY(a, b) fma(a, b, minus_zero)\n"
    "#define @_FMA(a, b, c) fma(a, b, c)\n"
    "#define @_DIVIDE(a, b) ((a) / (b))\n"
    "#define @_ROOT(a) sqrt(a)\n"
    "#define @_ROUND(a) rint(a)\n"
    "\n"
    "@_FUNCTION double @_minus_zero(void)\n"
    "{\n"
    "    volatile double hidden = -0.0;\n"
    "    return hidden;\n"
    "}\n"
    "\n";

static const char interpreter[] =
    "/* The lanes are independent. Define this first to tell the compiler so. */\n"
    "#ifndef @_EACH_LANE\n"
    "#define @_EACH_LANE for (int i = 0; i < lanes; i++)\n"
    "#endif\n"
    "\n"
    "/* Runs a table from polymap_map_export_table() of the same release, on `lanes` particles "
    "side\n"
    " * by side, and tests none for loss. `r` has room for @_REGISTERS * lanes numbers, and\n"
    " * coordinate k of particle i is r[k * lanes + i]. `numbers` and `turns` have an entry for\n"
    " * each particle, as @_turn takes them. */\n"
    "@_FUNCTION void @_run(@_MEMORY @_word *table, double *r, int lanes,\n"
    "    @_uint64 seed, const @_uint64 *numbers, const @_uint64 *turns)\n"
    "{\n"
    "    const double minus_zero = @_minus_zero();\n"
    "    for (;;) {\n"
    "        const @_uint64 word = table++->bits;\n";

static void put_operand(pm_code_writer *writer, const char *declaration, int place)
{
    pm_putf(writer, "        %s = r + (int)(word >> %d & 255) * lanes;\n", declaration, 8 * place);
}

static void put_case(pm_code_writer *writer, int code)
{
    pm_putf(writer, "        case %d:\n", code);
    if (pm_formula_has(code, 'C'))
        pm_put(writer, "            c = table++->number;\n");
    pm_put(writer, "            @_EACH_LANE target[i] = ");
    pm_put_formula(writer, code, (const char *const[]){"a[i]", "b[i]", "c", "d[i]"});
    pm_put(writer, ";\n            break;\n");
}

void pm_put_runtime(pm_code_writer *writer)
{
    pm_put(writer, languages);
    pm_put(writer, primitives);
    pm_put_noise(writer);
    pm_putf(writer, "#define @_REGISTERS %d\n\n", PM_LOWERED_REGISTERS);
    pm_put(writer, interpreter);
    put_operand(writer, "double *target", PM_TARGET_BYTE);
    put_operand(writer, "const double *a", PM_A_BYTE);
    put_operand(writer, "const double *b", PM_B_BYTE);
    put_operand(writer, "const double *d", PM_D_BYTE);
    pm_put(writer, "        double c;\n"
                   "        switch (word & 255) {\n");
    for (int code = 0; code < PM_PLAIN_CODES; code++)
        put_case(writer, code);
    pm_putf(writer,
            "        case %d:\n"
            "            @_EACH_LANE @_draw(seed, numbers[i], turns[i], table->bits, minus_zero,\n"
            "                target + i, target + lanes + i);\n"
            "            table++;\n"
            "            break;\n",
            PM_DRAW);
    pm_put(writer, "        default:\n"
                   "            return;\n"
                   "        }\n"
                   "    }\n"
                   "}\n\n");
}
