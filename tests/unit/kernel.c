/* Every kernel's kicks and linear steps, against the plainest statement of their roundings. */
#include "kernel/program.h"
#include "series/basis.h"
#include "support/harness.h"

enum { MOST_DEGREE = POLYMAP_MAX_KICK_ORDER + 1, MOST_TERMS = 455, COUNT = 109 };
enum { EVEN = 1, THIN = 2, PATTERNS = 4 };

static double coefficient(const pm_kick *kick, int plane, int rise, int a, int b, int c)
{
    int powers[3] = {kick->planes == 3 ? a : c, b, kick->planes == 3 ? c : 0};
    powers[plane] += rise;
    if (powers[0] + powers[1] + powers[2] > kick->degree || (kick->planes < 2 && b > 0))
        return 0;
    return (kick->swapped[plane] ? -1 : 1) * powers[plane] *
           kick->terms[pm_term_index(kick->planes, powers)];
}

static double derivative(const pm_kick *kick, bool even, int plane, const double *q)
{
    const int step = even ? 2 : 1;
    const int top = kick->degree - 1;
    double sum = 0;
    for (int a = kick->planes == 3 ? top : 0; a >= 0; a--) {
        double slice = 0;
        for (int b = (top - a) / step * step; b >= 0; b -= step) {
            double row = 0;
            for (int c = top - a - b; c >= 0; c--)
                row = fma(row, q[kick->planes == 3 ? 2 : 0],
                          coefficient(kick, plane, plane == 1 ? step : 1, a, b, c));
            slice = fma(slice, even ? q[1] * q[1] : q[1], row);
        }
        sum = fma(sum, q[0], slice);
    }
    return even && plane == 1 ? sum * q[1] : sum;
}

static void kick_plainly(const pm_kick *kick, bool even, double *z)
{
    double q[3] = {0};
    for (int k = 0; k < kick->planes; k++)
        q[k] = fma(kick->tilts[k], z[2 * k + !kick->swapped[k]], z[2 * k + kick->swapped[k]]);
    for (int k = 0; k < kick->planes; k++) {
        const double change = derivative(kick, even, k, q);
        double *base = &z[2 * k + kick->swapped[k]];
        z[2 * k + !kick->swapped[k]] += change;
        *base = fma(-kick->tilts[k], change, *base);
    }
}

/* Thin kicks lack most terms of high degree, and so run as loops and not unrolled. */
static void draw(pm_kick *kick, int pattern, uint64_t *seed)
{
    for (int k = 0; k < kick->planes; k++) {
        kick->tilts[k] = random_uniform(seed);
        kick->swapped[k] = random_uniform(seed) > 0;
    }
    for (int a = 0; a <= kick->degree; a++)
        for (int b = 0; a + b <= kick->degree && (b == 0 || kick->planes > 1); b++)
            for (int c = 0; a + b + c <= kick->degree && (c == 0 || kick->planes > 2); c++) {
                const bool absent = (pattern & EVEN && b % 2) ||
                                    (pattern & THIN && a + b + c > 2 && random_uniform(seed) < 0.8);
                kick->terms[pm_term_index(kick->planes, (const int[]){a, b, c})] =
                    absent ? 0 : random_uniform(seed);
            }
}

/* The counts reach one particle alone, a part of a batch, and more than the widest batch. */
static void check_on_every_kernel(const pm_program *program, size_t dimension, const double *start,
                                  const double *wanted)
{
    static const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    static const size_t counts[] = {1, 13, COUNT};
    for (int k = 0; k < COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED)
            continue;
        for (int i = 0; i < COUNT_OF(counts); i++) {
            double found[COUNT * 6];
            memcpy(found, start, sizeof found);
            pm_program_apply(ctx, program, found, counts[i]);
            BELOW(largest_difference(found, wanted, counts[i] * dimension), 0);
            ck_assert_mem_eq(found, wanted, counts[i] * dimension * sizeof *found);
        }
    }
}

START_TEST(a_kick_rounds_as_nested_horner_forms_do)
{
    const int planes = _i / PATTERNS + 1;
    const int pattern = _i % PATTERNS;
    uint64_t seed = (uint64_t)_i;
    double terms[MOST_TERMS];
    double start[COUNT * 6];
    double wanted[COUNT * 6];
    for (int degree = 1; degree <= MOST_DEGREE; degree++) {
        pm_kick kick = {.planes = planes, .degree = degree, .terms = terms};
        draw(&kick, pattern, &seed);
        for (int i = 0; i < COUNT * 6; i++)
            wanted[i] = start[i] = random_uniform(&seed);
        for (int i = 0; i < COUNT; i++)
            kick_plainly(&kick, pattern & EVEN && planes > 1, wanted + i * 2 * planes);
        pm_program *program = pm_program_new(2 * planes);
        ck_assert_ptr_nonnull(program);
        pm_emit_kick(program, &kick, 1);
        ck_assert(pm_program_finish(program));
        check_on_every_kernel(program, 2 * (size_t)planes, start, wanted);
        pm_program_free(program);
    }
}
END_TEST

static int draw_below(int limit, uint64_t *seed)
{
    return (int)((random_uniform(seed) + 1) * 1e6) % limit;
}

static void shear_both(pm_program *program, double *rows, int dimension, int t, int s, double c)
{
    pm_emit_scale_add(program, t, c, s, t);
    for (double *z = rows; z < rows + COUNT * dimension; z += dimension)
        z[t] = fma(c, z[s], z[t]);
}

/* Emits one to four operations, and does the same to the rows. Each kind of program favours one
 * kind of operation, so that the longest steps arise too. */
static void draw_linear(pm_program *program, double *rows, int dimension, int favoured,
                        uint64_t *seed)
{
    const int drawn = draw_below(8, seed);
    const int kind = drawn < 5 ? drawn : favoured;
    const int t = draw_below(dimension, seed);
    const int s = kind == 2 ? t ^ 1 : draw_below(dimension, seed);
    const double c = random_uniform(seed);
    if (kind < 2) {
        if (kind == 0)
            pm_emit_offset(program, t, t, c);
        else
            pm_emit_scale(program, t, c, t);
        for (double *z = rows; z < rows + COUNT * dimension; z += dimension)
            z[t] = kind == 0 ? z[t] + c : c * z[t];
        return;
    }
    for (int row = 0; row <= (kind == 4); row++) {
        shear_both(program, rows, dimension, t ^ row, s, random_uniform(seed));
        if (kind > 2 && draw_below(8, seed) > 0)
            shear_both(program, rows, dimension, s ^ 1, t ^ row ^ 1, random_uniform(seed));
    }
}

/* A third of the particles are zeros of either sign, which a needless operation would change. */
START_TEST(joining_linear_operations_changes_no_bit)
{
    const int dimension = 2 * (_i + 1);
    uint64_t seed = (uint64_t)_i;
    double start[COUNT * 6];
    double wanted[COUNT * 6];
    for (int trial = 0; trial < 300; trial++) {
        for (int i = 0; i < COUNT * 6; i++)
            wanted[i] = start[i] = random_uniform(&seed) * (i / dimension % 3 > 0);
        pm_program *program = pm_program_new(dimension);
        ck_assert_ptr_nonnull(program);
        for (int n = 0; n <= trial % 23; n++)
            draw_linear(program, wanted, dimension, trial % 5, &seed);
        ck_assert(pm_program_finish(program));
        check_on_every_kernel(program, (size_t)dimension, start, wanted);
        pm_program_free(program);
    }
}
END_TEST

/* So that a run which is meant to test one kernel cannot pass without it. */
START_TEST(the_expected_kernel_is_chosen)
{
    ck_assert_str_eq(polymap_context_kernel(NULL), getenv("POLYMAP_EXPECTED_KERNEL"));
}
END_TEST

Suite *kernel_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("kernel", &tests);
    tcase_add_loop_test(tests, a_kick_rounds_as_nested_horner_forms_do, 0, 3 * PATTERNS);
    tcase_add_loop_test(tests, joining_linear_operations_changes_no_bit, 0, 3);
    if (getenv("POLYMAP_EXPECTED_KERNEL"))
        tcase_add_test(tests, the_expected_kernel_is_chosen);
    return suite;
}
