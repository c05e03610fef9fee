#include "support/harness.h"

static polymap_series *random_series(int dimension, int degree, int lowest, int highest,
                                     uint64_t seed)
{
    polymap_series *series = NULL;
    OK(polymap_series_create(ctx, dimension, degree, &series));
    for (size_t i = polymap_term_count(dimension, lowest - 1);
         i < polymap_term_count(dimension, highest); i++) {
        int exponents[6];
        OK(polymap_term_exponents(ctx, dimension, i, exponents));
        OK(polymap_series_set_term(ctx, series, exponents, random_uniform(&seed)));
    }
    return series;
}

static double value_at(const polymap_series *series, const double *point)
{
    double value = NAN;
    OK(polymap_series_evaluate(ctx, series, point, &value));
    return value;
}

static double slope_at(const polymap_series *series, const double *point, int variable)
{
    const double step = 1e-5;
    double moved[6];
    memcpy(moved, point, sizeof moved);
    moved[variable] += step;
    const double above = value_at(series, moved);
    moved[variable] -= 2 * step;
    return (above - value_at(series, moved)) / (2 * step);
}

static const double point[6] = {0.3, -0.2, 0.5, 0.4, -0.6, 0.1};

START_TEST(giorgilli_indices_match_the_paper)
{
    static const struct {
        size_t index;
        int exponents[6];
    } known[] = {{28, {3, 0, 0, 0, 0, 0}},  {29, {2, 1, 0, 0, 0, 0}}, {83, {0, 0, 0, 0, 0, 3}},
                 {113, {1, 1, 1, 0, 0, 1}}, {41, {1, 0, 1, 0, 1, 0}}, {209, {0, 0, 0, 0, 0, 4}}};
    for (int i = 0; i < COUNT_OF(known); i++) {
        size_t index = 0;
        OK(polymap_term_index(ctx, 6, known[i].exponents, &index));
        ck_assert_uint_eq(index, known[i].index);
    }
    for (int dimension = 2; dimension <= 6; dimension += 2)
        for (size_t i = 0; i < polymap_term_count(dimension, 16); i += 7) {
            int exponents[6];
            size_t index = 0;
            OK(polymap_term_exponents(ctx, dimension, i, exponents));
            OK(polymap_term_index(ctx, dimension, exponents, &index));
            NEAR((double)index, (double)i, 0);
        }
}
END_TEST

START_TEST(products_and_brackets_match_values_at_order_15)
{
    const int dimension = 2 * _i;
    polymap_series *f = random_series(dimension, 15, 0, 7, 1);
    polymap_series *g = random_series(dimension, 8, 0, 8, 2);
    polymap_series *product = NULL;
    polymap_series *bracket = NULL;
    polymap_series *sum = NULL;
    OK(polymap_series_multiply(ctx, f, g, &product));
    OK(polymap_series_bracket(ctx, f, g, &bracket));
    OK(polymap_series_combine(ctx, 2, f, -3, g, &sum));
    NEAR(value_at(product, point), value_at(f, point) * value_at(g, point), 1e-13);
    NEAR(value_at(sum, point), 2 * value_at(f, point) - 3 * value_at(g, point), 1e-13);
    double differenced = 0;
    for (int k = 0; k < dimension; k += 2)
        differenced += slope_at(f, point, k) * slope_at(g, point, k + 1) -
                       slope_at(f, point, k + 1) * slope_at(g, point, k);
    NEAR(value_at(bracket, point), differenced, 1e-7);
    polymap_series *all[] = {f, g, product, bracket, sum};
    for (int i = 0; i < COUNT_OF(all); i++)
        polymap_series_free(all[i]);
}
END_TEST

/* The paper, section 3: exp(:q^2 p:) q = q / (1 + q). A quadratic generator rotates. */
START_TEST(exponentials_match_closed_forms)
{
    polymap_series *f = NULL;
    polymap_series *q = NULL;
    polymap_series *image = NULL;
    OK(polymap_series_create(ctx, 2, 3, &f));
    OK(polymap_series_create(ctx, 2, 15, &q));
    OK(polymap_series_set_term(ctx, q, (int[]){1, 0}, 1));
    OK(polymap_series_set_term(ctx, f, (int[]){2, 1}, 1));
    OK(polymap_series_exp(ctx, f, q, &image));
    for (int power = 1; power <= 15; power++) {
        double term = NAN;
        OK(polymap_series_get_term(ctx, image, (int[]){power, 0}, &term));
        NEAR(term, power % 2 ? 1 : -1, 1e-14);
    }
    polymap_series_free(image);
    OK(polymap_series_set_term(ctx, f, (int[]){2, 1}, 0));
    OK(polymap_series_set_term(ctx, f, (int[]){2, 0}, -0.35));
    OK(polymap_series_set_term(ctx, f, (int[]){0, 2}, -0.35));
    OK(polymap_series_exp(ctx, f, q, &image));
    NEAR(value_at(image, point), point[0] * cos(0.7) + point[1] * sin(0.7), 1e-15);
    polymap_series_free(image);
    polymap_series_free(f);
    polymap_series_free(q);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    polymap_series *f = NULL;
    polymap_series *result = NULL;
    FAILS(polymap_series_create(ctx, 3, 2, &f), POLYMAP_EINVAL, "2, 4 or 6");
    FAILS(polymap_series_create(ctx, 2, 17, &f), POLYMAP_EINVAL, "0 to 16");
    f = random_series(2, 3, 0, 3, 1);
    polymap_series *g = random_series(4, 3, 0, 3, 1);
    FAILS(polymap_series_set_term(ctx, f, (int[]){2, 2}, 1), POLYMAP_EINVAL, "truncation");
    FAILS(polymap_series_set_term(ctx, f, (int[]){-1, 2}, 1), POLYMAP_EINVAL, "exponent");
    FAILS(polymap_series_set_term(ctx, f, (int[]){1, 1}, NAN), POLYMAP_EINVAL, "finite");
    FAILS(polymap_series_multiply(ctx, f, g, &result), POLYMAP_EINVAL, "2 variables");
    OK(polymap_series_set_term(ctx, f, (int[]){1, 1}, 1e4));
    FAILS(polymap_series_exp(ctx, f, f, &result), POLYMAP_ENUMERIC, "converge");
    ck_assert_ptr_null(result);
    polymap_series_free(f);
    polymap_series_free(g);
}
END_TEST

Suite *series_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("series", &tests);
    tcase_add_test(tests, giorgilli_indices_match_the_paper);
    tcase_add_loop_test(tests, products_and_brackets_match_values_at_order_15, 1, 4);
    tcase_add_test(tests, exponentials_match_closed_forms);
    tcase_add_test(tests, bad_arguments_are_named);
    return suite;
}
