#include "support/harness.h"

enum { Q1, P1, Q2, P2, Q3, P3, DEGREE = 12 };

/* These build a generator as a formula: each frees the series that it is given. */
static polymap_series *term(double coefficient, int variable, int power)
{
    polymap_series *series = NULL;
    int exponents[6] = {0};
    exponents[variable] = power;
    OK(polymap_series_create(ctx, 6, DEGREE, &series));
    OK(polymap_series_set_term(ctx, series, exponents, coefficient));
    return series;
}

static polymap_series *plus(polymap_series *f, polymap_series *g)
{
    polymap_series *sum = NULL;
    OK(polymap_series_combine(ctx, 1, f, 1, g, &sum));
    polymap_series_free(f);
    polymap_series_free(g);
    return sum;
}

/* f g^power */
static polymap_series *times(polymap_series *f, polymap_series *g, int power)
{
    for (int i = 0; i < power; i++) {
        polymap_series *product = NULL;
        OK(polymap_series_multiply(ctx, f, g, &product));
        polymap_series_free(f);
        f = product;
    }
    polymap_series_free(g);
    return f;
}

/* scale (a q + b p + c p^2)^power in one plane, with random a, b and c. */
static polymap_series *second_type(double scale, int q, int p, int power, uint64_t *seed)
{
    polymap_series *sum = term(random_uniform(seed), q, 1);
    for (int k = 1; k <= 2; k++)
        sum = plus(sum, term(random_uniform(seed), p, k));
    return times(term(scale, 0, 0), sum, power);
}

static polymap_series *of_kind(int kind, uint64_t *seed)
{
    polymap_series *first = second_type(0.7, Q1, P1, kind == 0 ? 5 : 2, seed);
    if (kind == 1)
        return plus(first, second_type(0.3, P2, Q2, 3, seed));
    if (kind == 2)
        return times(first, second_type(0.3, P3, Q3, 2, seed), 1);
    if (kind == 0)
        return first;
    polymap_series_free(first);
    polymap_series *others = plus(term(0.3, Q2, 1), term(random_uniform(seed), P3, 2));
    if (kind == 3) /* the first type */
        return times(term(0.7, Q1, 2), others, 3);
    /* (a(q2, p3) q1 + g(p1, q2))^3 */
    polymap_series *g = times(term(0.9, P1, 2), term(1, Q2, 1), 1);
    return times(term(0.7, 0, 0), plus(times(others, term(1, Q1, 1), 1), g), 3);
}

static polymap_map *map_of(polymap_series *h)
{
    polymap_map *map = NULL;
    OK(polymap_map_from_generator(ctx, h, NULL, &map));
    polymap_series_free(h);
    return map;
}

START_TEST(the_papers_example_matches_its_closed_form)
{
    const double a1 = 0.3, a2 = -0.7, q = 0.45, p = 0.2;
    polymap_map *map = map_of(plus(term(a1, Q1, 3), term(a2, P1, 1)));
    double point[6] = {q, p, 1, 2, 3, 4};
    const double wanted[6] = {q - a2, p + a1 * a2 * a2 - 3 * a1 * a2 * q + 3 * a1 * q * q, 1, 2, 3,
                              4};
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, point, 1, 6, 1));
    BELOW(largest_difference(point, wanted, 6), 1e-15);
    polymap_map_free(map);
}
END_TEST

/* Runge-Kutta for dz/dt = [h, z] from t = 0 to 1. */
static void integrate(const polymap_series *h, double *point)
{
    enum { STEPS = 16 };
    polymap_series *field[6];
    for (int k = 0; k < 6; k++) {
        polymap_series *z = term(1, k, 1);
        OK(polymap_series_bracket(ctx, h, z, &field[k]));
        polymap_series_free(z);
    }
    const double nodes[4] = {0, 0.5, 0.5, 1}, weights[4] = {1, 2, 2, 1};
    for (int step = 0; step < STEPS; step++) {
        double start[6], slope[6] = {0};
        memcpy(start, point, sizeof start);
        for (int stage = 0; stage < 4; stage++) {
            double at[6];
            for (int k = 0; k < 6; k++)
                at[k] = start[k] + nodes[stage] * slope[k] / STEPS;
            for (int k = 0; k < 6; k++) {
                OK(polymap_series_evaluate(ctx, field[k], at, &slope[k]));
                point[k] += weights[stage] * slope[k] / (6 * STEPS);
            }
        }
    }
    for (int k = 0; k < 6; k++)
        polymap_series_free(field[k]);
}

START_TEST(both_types_and_their_sums_and_products_solve_hamiltons_equations)
{
    uint64_t seed = (uint64_t)_i + 1;
    polymap_series *h = of_kind(_i, &seed);
    const double start[6] = {0.5, -0.4, 0.45, 0.3, -0.35, 0.55};
    double flowed[6], mapped[6], jacobian[36];
    memcpy(flowed, start, sizeof flowed);
    integrate(h, flowed);
    polymap_map *map = map_of(h);
    OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, start, jacobian, mapped));
    BELOW(largest_difference(mapped, flowed, 6), 1e-6 * largest_difference(mapped, start, 6));
    BELOW(symplectic_error(6, jacobian), 1e-13);
    OK(polymap_map_apply(ctx, map, POLYMAP_BACKWARD, mapped, 1, 6, 1));
    BELOW(largest_difference(mapped, start, 6), 1e-14);
    polymap_map_free(map);
}
END_TEST

static void refuse(polymap_series *h, polymap_status status, const char *phrase)
{
    polymap_map *map = NULL;
    FAILS(polymap_map_from_generator(ctx, h, NULL, &map), status, phrase);
    ck_assert_ptr_null(map);
    polymap_series_free(h);
}

START_TEST(the_scale_does_not_decide_whether_a_series_ends)
{
    const double scale = (double[]){1e-250, 1e-20, 1, 1e40}[_i];
    uint64_t seed = 7;
    polymap_map_free(map_of(second_type(scale, Q1, P1, 4, &seed)));
    refuse(times(term(scale, Q1, 2), term(1, P1, 1), 1), POLYMAP_EUNSUPPORTED,
           "series of q1 does not end");
    refuse(plus(term(1, Q1, 3), plus(term(scale, Q2, 2), term(scale, P2, 2))), POLYMAP_EUNSUPPORTED,
           "series of q2 does not end");
}
END_TEST

START_TEST(a_series_that_only_becomes_small_is_refused)
{
    uint64_t seed = (uint64_t)_i;
    refuse(plus(second_type(1, Q1, P1, 2, &seed), term(pow(10, -2 * _i), Q1, 2)),
           POLYMAP_EUNSUPPORTED, "does not end");
}
END_TEST

START_TEST(bad_generators_are_named)
{
    uint64_t seed = 7;
    refuse(second_type(1e200, Q1, P1, 4, &seed), POLYMAP_ELIMIT, "overflows");
    refuse(NULL, POLYMAP_EINVAL, "'h'");
}
END_TEST

Suite *generator_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("generator", &tests);
    tcase_add_test(tests, the_papers_example_matches_its_closed_form);
    tcase_add_loop_test(tests, both_types_and_their_sums_and_products_solve_hamiltons_equations, 0,
                        5);
    tcase_add_loop_test(tests, the_scale_does_not_decide_whether_a_series_ends, 0, 4);
    tcase_add_loop_test(tests, a_series_that_only_becomes_small_is_refused, 0, 6);
    tcase_add_test(tests, bad_generators_are_named);
    return suite;
}
