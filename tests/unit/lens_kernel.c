/* The kernel's lenses, against their definition in complex arithmetic, and against their laws. */
#include "kernel/derivatives.h"
#include "kernel/lens.h"
#include "support/harness.h"

#include <complex.h>

enum { MOST_LENSES = 48, MOST_PAIRS = 19, COUNT = 131 };

static const pm_lenses spaces[] = {{6, 5, false, false, 0, NULL}, {6, 4, false, false, 0, NULL},
                                   {6, 5, true, false, 0, NULL},  {6, 5, false, true, 0, NULL},
                                   {6, 4, false, true, 0, NULL},  {6, 4, true, true, 0, NULL},
                                   {6, 5, true, true, 0, NULL},   {4, 5, false, false, 0, NULL},
                                   {4, 5, false, true, 0, NULL},  {2, 5, false, true, 0, NULL}};

typedef struct {
    pm_lenses product;
    pm_lens lenses[MOST_LENSES];
    double terms[MOST_LENSES][2 * MOST_PAIRS];
    double start[COUNT * 6];
} sample;

static void add_lens(sample *drawn, int order, int energy_order, uint64_t *seed)
{
    pm_lenses *product = &drawn->product;
    const double skew = !product->upright;
    pm_lens *lens = &drawn->lenses[product->count];
    *lens = (pm_lens){.order = order, .energy_order = energy_order};
    lens->terms = drawn->terms[product->count++];
    for (int k = 0; k < (product->keeps_energy ? 2 : 3); k++)
        lens->tilts[k] = random_uniform(seed);
    lens->coupling = skew * random_uniform(seed) / 2;
    for (int part = 0; part < 2; part++) {
        lens->ratio[part] = (part == 0 ? skew : 1) * random_uniform(seed);
        lens->dispersion[part] = (part == 1 ? skew : 1) * random_uniform(seed);
    }
    for (size_t i = 0; i < 2 * pm_lens_term_count(lens); i++)
        lens->terms[i] = (i % 2 ? skew : 1) * random_uniform(seed) / 50;
}

/* A lens of every pair of orders that the space allows. */
static void draw(sample *drawn, int space)
{
    uint64_t seed = (uint64_t)space;
    drawn->product = spaces[space];
    drawn->product.lenses = drawn->lenses;
    const bool timed = drawn->product.dimension == 6;
    for (int n = 2; n <= POLYMAP_MAX_KICK_ORDER; n++) {
        add_lens(drawn, n, 0, &seed);
        for (int c = 2; timed && c <= n && c <= PM_MOST_ENERGY_ORDER; c++)
            add_lens(drawn, n, c, &seed);
        if (timed)
            add_lens(drawn, 0, n, &seed);
    }
    for (int i = 0; i < COUNT * 6; i++)
        drawn->start[i] = random_uniform(&seed) / 6;
}

static double complex power(double complex base, int exponent)
{
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

static void act_plainly(const pm_lenses *product, const pm_lens *lens, double *point)
{
    double z[6] = {0};
    memcpy(z, point, (size_t)product->dimension * sizeof *z);
    const int e = product->energy;
    const double *s = lens->tilts;
    const double k = lens->coupling;
    const double complex r = product->dimension > 2 ? lens->ratio[0] + I * lens->ratio[1] : 0;
    const double complex b = lens->dispersion[0] + I * lens->dispersion[1];
    const double l = z[e] + s[2] * z[9 - e];
    const double complex w =
        z[0] + s[0] * z[1] + k * z[3] + r * (z[2] + s[1] * z[3] + k * z[1]) + b * l;
    const double *a = lens->terms;
    double complex f = 0;
    double complex by_l = 0;
    for (int m = 2; m <= lens->order; m++, a += 2)
        f += (a[0] + I * a[1]) * power(w, m);
    for (int degree = 2; degree <= lens->energy_order; degree++) {
        for (int j = 1; lens->order > 0 && j <= degree; j++, a += 2) {
            const int m = degree - j;
            f += (a[0] + I * a[1]) * power(w, m) * power(l, j);
            by_l += (a[0] + I * a[1]) * power(w, m + 1) / (m + 1) * j * power(l, j - 1);
        }
        if (lens->order == 0)
            by_l += a[2 * (degree - 2)] * power(l, degree);
    }
    const double kicks[3] = {creal(f), creal(r * f), (e == 4 ? 1 : -1) * creal(b * f + by_l)};
    z[0] -= s[0] * kicks[0] + k * kicks[1];
    z[1] += kicks[0];
    z[2] -= s[1] * kicks[1] + k * kicks[0];
    z[3] += kicks[1];
    z[e] -= s[2] * kicks[2];
    z[9 - e] += kicks[2];
    memcpy(point, z, (size_t)product->dimension * sizeof *z);
}

static pm_program *compile(const pm_lenses *product, double sign)
{
    pm_program *program = pm_program_new(product->dimension);
    ck_assert_ptr_nonnull(program);
    pm_emit_lenses(program, product, sign);
    ck_assert(pm_program_finish(program));
    return program;
}

START_TEST(lenses_act_as_defined_and_go_back)
{
    static sample drawn;
    draw(&drawn, _i);
    const size_t dimension = (size_t)drawn.product.dimension;
    pm_program *forward = compile(&drawn.product, 1);
    pm_program *backward = compile(&drawn.product, -1);
    double wanted[COUNT * 6];
    double found[COUNT * 6];
    memcpy(wanted, drawn.start, sizeof wanted);
    memcpy(found, drawn.start, sizeof found);
    pm_program_apply(ctx, forward, found, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t n = 0; n < drawn.product.count; n++)
            act_plainly(&drawn.product, &drawn.lenses[n], wanted + i * dimension);
        const size_t energy = i * dimension + (size_t)drawn.product.energy;
        if (drawn.product.keeps_energy)
            ck_assert_mem_eq(found + energy, drawn.start + energy, sizeof *found);
    }
    ck_assert(largest_difference(wanted, drawn.start, COUNT * dimension) > 1e-3);
    BELOW(largest_difference(found, wanted, COUNT * dimension), 1e-14);
    pm_program_apply(ctx, backward, found, COUNT);
    BELOW(largest_difference(found, drawn.start, COUNT * dimension), 1e-14);
    pm_program_free(forward);
    pm_program_free(backward);
}
END_TEST

START_TEST(every_kernel_and_count_has_the_bits_of_the_lowering)
{
    static const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    static const size_t counts[] = {1, 2, 13, 33, 49, 96, COUNT};
    static sample drawn;
    draw(&drawn, _i);
    const size_t dimension = (size_t)drawn.product.dimension;
    pm_program *program = compile(&drawn.product, 1);
    double wanted[COUNT * 6];
    memcpy(wanted, drawn.start, sizeof wanted);
    for (size_t i = 0; i < COUNT; i++)
        pm_program_linearise(program, wanted + i * dimension, &(pm_matrix){0});
    for (int k = 0; k < COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED)
            continue;
        for (int i = 0; i < COUNT_OF(counts); i++) {
            double found[COUNT * 6];
            memcpy(found, drawn.start, sizeof found);
            pm_program_apply(ctx, program, found, counts[i]);
            ck_assert_mem_eq(found, wanted, counts[i] * dimension * sizeof *found);
        }
    }
    pm_program_free(program);
}
END_TEST

static void image_of(const pm_program *program, const double *point, int k, double step,
                     double *image)
{
    memcpy(image, point, 6 * sizeof *image);
    image[k] += step;
    pm_program_apply(ctx, program, image, 1);
}

START_TEST(the_jacobian_is_symplectic_and_both_derivatives_match_differences)
{
    static sample drawn;
    draw(&drawn, _i);
    const int dimension = drawn.product.dimension;
    pm_program *program = compile(&drawn.product, 1);
    pm_arena arena = {0};
    pm_basis basis;
    ck_assert(pm_basis_init(&basis, &arena, dimension, 2));
    const pm_algebra algebra = pm_algebra_at(&basis, 2);
    double *series = pm_series_alloc(algebra, &arena, dimension);
    pm_series_identity(algebra, series);
    for (int i = 0; i < dimension; i++)
        series[pm_at(algebra, i)] = drawn.start[i];
    ck_assert(pm_program_expand(program, algebra, series));
    double image[6];
    pm_matrix jacobian;
    memcpy(image, drawn.start, sizeof image);
    pm_program_linearise(program, image, &jacobian);
    for (int j = 0; j < dimension; j++) {
        const double step = 1e-4;
        double above[6];
        double below[6];
        int twice[6] = {0};
        twice[j] = 2;
        image_of(program, drawn.start, j, step, above);
        image_of(program, drawn.start, j, -step, below);
        for (int i = 0; i < dimension; i++) {
            const double *terms = series + pm_at(algebra, i);
            const double curvature = (above[i] + below[i] - 2 * image[i]) / (2 * step * step);
            BELOW(fabs(jacobian.at[i][j] - (above[i] - below[i]) / (2 * step)), 1e-7);
            BELOW(fabs(jacobian.at[i][j] - terms[1 + j]), 1e-13);
            BELOW(fabs(terms[pm_term_index(dimension, twice)] - curvature), 1e-6);
            double bracket = 0;
            for (int q = 0; q < dimension; q += 2)
                bracket += jacobian.at[i][q] * jacobian.at[j][q + 1] -
                           jacobian.at[i][q + 1] * jacobian.at[j][q];
            BELOW(fabs(bracket - (i / 2 == j / 2 ? j - i : 0)), 1e-13);
        }
    }
    pm_arena_release(&arena);
    pm_program_free(program);
}
END_TEST

/* Counted by hand from lens_formula.h, in six variables with RF. */
START_TEST(the_operations_are_counted)
{
    for (int n = 3; n <= POLYMAP_MAX_KICK_ORDER; n++) {
        BELOW(fabs(pm_lens_operations(&spaces[0], &(pm_lens){.order = n}) - (4 * n + 14)), 0);
        BELOW(fabs(pm_lens_operations(&spaces[3], &(pm_lens){.order = n}) - (2 * n + 10)), 0);
        BELOW(fabs(pm_lens_operations(&spaces[3], &(pm_lens){.energy_order = n}) - (n + 1)), 0);
    }
    static sample drawn;
    draw(&drawn, 0);
    double sum = 5;
    for (size_t i = 0; i < drawn.product.count; i++)
        sum += pm_lens_operations(&drawn.product, &drawn.lenses[i]);
    pm_program *program = compile(&drawn.product, 1);
    BELOW(fabs(pm_program_operations(program) - sum), 0);
    pm_program_free(program);
}
END_TEST

Suite *lens_kernel_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("lens_kernel", &tests);
    tcase_add_loop_test(tests, lenses_act_as_defined_and_go_back, 0, COUNT_OF(spaces));
    tcase_add_loop_test(tests, every_kernel_and_count_has_the_bits_of_the_lowering, 0,
                        COUNT_OF(spaces));
    tcase_add_loop_test(tests, the_jacobian_is_symplectic_and_both_derivatives_match_differences, 0,
                        COUNT_OF(spaces));
    tcase_add_test(tests, the_operations_are_counted);
    return suite;
}
