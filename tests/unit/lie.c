#include "support/model_ring.h"

#include <stdio.h>

static double term_of(const polymap_taylor *taylor, int output, const int *exponents)
{
    double value = NAN;
    OK(polymap_taylor_get_term(ctx, taylor, output, exponents, &value));
    return value;
}

/* A drift and then a thin sextupole: p gains 3 a (q + L p)^2. */
START_TEST(the_matrix_acts_first_and_a_kick_adds_its_gradient)
{
    polymap_lie *lie = NULL;
    polymap_taylor *taylor = NULL;
    OK(polymap_lie_create(ctx, 2, 3, &lie));
    OK(polymap_lie_set_matrix(ctx, lie, (double[]){1, 2, 0, 1}));
    OK(polymap_lie_set_term(ctx, lie, (int[]){3, 0}, 5));
    OK(polymap_lie_to_taylor(ctx, lie, 3, &taylor));
    NEAR(term_of(taylor, 1, (int[]){2, 0}), 15, 1e-13);
    NEAR(term_of(taylor, 1, (int[]){1, 1}), 60, 1e-13);
    NEAR(term_of(taylor, 1, (int[]){0, 2}), 60, 1e-13);
    NEAR(term_of(taylor, 0, (int[]){2, 0}), 0, 0);
    polymap_taylor_free(taylor);
    polymap_lie_free(lie);
}
END_TEST

START_TEST(generators_come_back_from_their_taylor_map)
{
    const int dimension = 2 * _i;
    const int degree = (const int[]){0, 16, 9, 6}[_i];
    polymap_lie *lie = model_lie(dimension, degree, WITH_RF, 5);
    polymap_taylor *taylor = NULL;
    polymap_lie *back = NULL;
    OK(polymap_lie_to_taylor(ctx, lie, degree - 1, &taylor));
    OK(polymap_lie_from_taylor(ctx, taylor, NULL, &back));
    BELOW(polymap_lie_defect(back, 0), 1e-9);
    polymap_taylor *again = NULL;
    OK(polymap_lie_to_taylor(ctx, back, degree - 1, &again));
    for (int order = 0; order < degree; order++)
        BELOW(order_difference(taylor, again, order), 1e-9);
    polymap_taylor_free(again);
    /* Higher generators are below the rounding of the terms that the lower ones make. */
    for (size_t i = 0; i < polymap_term_count(dimension, 9); i++) {
        double wanted = NAN;
        double found = NAN;
        OK(polymap_lie_get_coefficient(ctx, lie, i, &wanted));
        OK(polymap_lie_get_coefficient(ctx, back, i, &found));
        NEAR(found, wanted, 1e-6 * fabs(wanted));
    }
    double orbits[4][6] = {{0}};
    OK(polymap_lie_get_orbits(ctx, lie, orbits[0], orbits[1]));
    OK(polymap_lie_get_orbits(ctx, back, orbits[2], orbits[3]));
    ck_assert_mem_eq(orbits[0], orbits[2], 2 * sizeof orbits[0]);
    polymap_taylor_free(taylor);
    polymap_lie_free(lie);
    polymap_lie_free(back);
}
END_TEST

/* CBH: exp(:a q^3:) exp(:b p^3:) has f4 = [a q^3, b p^3] / 2 = 4.5 a b q^2 p^2. */
START_TEST(concatenation_follows_the_cbh_formula)
{
    polymap_lie *first = NULL;
    polymap_lie *second = NULL;
    polymap_lie *whole = NULL;
    polymap_lie *cut = NULL;
    OK(polymap_lie_create(ctx, 2, 4, &first));
    OK(polymap_lie_create(ctx, 2, 3, &second));
    OK(polymap_lie_set_term(ctx, first, (int[]){3, 0}, 2));
    OK(polymap_lie_set_term(ctx, second, (int[]){0, 3}, 5));
    OK(polymap_lie_concatenate(ctx, first, second, &whole));
    OK(polymap_lie_truncate(ctx, whole, 3, &cut));
    double term = NAN;
    OK(polymap_lie_get_term(ctx, whole, (int[]){2, 2}, &term));
    NEAR(term, 45, 1e-12);
    OK(polymap_lie_get_term(ctx, cut, (int[]){2, 2}, &term));
    NEAR(term, 0, 0);
    OK(polymap_lie_get_term(ctx, cut, (int[]){0, 3}, &term));
    NEAR(term, 5, 1e-13);
    polymap_lie *all[] = {first, second, whole, cut};
    for (int i = 0; i < COUNT_OF(all); i++)
        polymap_lie_free(all[i]);
}
END_TEST

typedef double (*term_change)(double term, int output, const int *exponents);

static void change_terms(polymap_taylor *taylor, term_change change)
{
    for (int k = 0; k < 6; k++)
        for (size_t i = 1; i < polymap_term_count(6, polymap_taylor_order(taylor)); i++) {
            int exponents[6];
            OK(polymap_term_exponents(ctx, 6, i, exponents));
            OK(polymap_taylor_set_term(ctx, taylor, k, exponents,
                                       change(term_of(taylor, k, exponents), k, exponents)));
        }
}

static double round_to_7_digits(double term, int output, const int *exponents)
{
    (void)output, (void)exponents;
    char text[32];
    snprintf(text, sizeof text, "%.6e", term);
    return strtod(text, NULL);
}

START_TEST(rounding_is_reported_and_repaired)
{
    polymap_taylor *taylor = model_taylor(6, 4, (model_kind)_i, 6);
    polymap_taylor *repaired = NULL;
    polymap_lie *lie = NULL;
    polymap_lie *again = NULL;
    change_terms(taylor, round_to_7_digits);
    OK(polymap_lie_from_taylor(ctx, taylor, NULL, &lie));
    NEAR(log10(polymap_lie_defect(lie, 0)), -6.5, 1.5);
    OK(polymap_lie_to_taylor(ctx, lie, 4, &repaired));
    OK(polymap_lie_from_taylor(ctx, repaired, NULL, &again));
    BELOW(polymap_lie_defect(again, 0), 1e-12);
    BELOW(order_difference(taylor, repaired, 4), 1e-5);
    polymap_taylor_free(taylor);
    polymap_taylor_free(repaired);
    polymap_lie_free(lie);
    polymap_lie_free(again);
}
END_TEST

static double flip_time(double term, int output, const int *exponents)
{
    return ((output == 4) + exponents[4]) % 2 ? -term : term;
}

static double damp(double term, int output, const int *exponents)
{
    (void)exponents;
    return output % 2 ? 0.98 * term : term;
}

static double time_in_millimetres(double term, int output, const int *exponents)
{
    return term * pow(1000, (output == 4) - exponents[4]);
}

static double add_chromatic_drift(double term, int output, const int *exponents)
{
    const bool is_px_delta = memcmp(exponents, (int[]){0, 1, 0, 0, 0, 1}, 6 * sizeof(int)) == 0;
    return term + (output == 0 && is_px_delta ? 40 : 0);
}

START_TEST(what_is_not_symplectic_is_refused_with_its_cause)
{
    static const struct {
        term_change change;
        const char *cause;
    } faults[] = {{flip_time, "energy has a wrong sign"},
                  {damp, "damping"},
                  {time_in_millimetres, "different units"},
                  {add_chromatic_drift, "slopes"}};
    polymap_taylor *taylor = model_taylor(6, 2, WITH_RF, 7);
    polymap_lie *lie = NULL;
    change_terms(taylor, faults[_i].change);
    FAILS(polymap_lie_from_taylor(ctx, taylor, NULL, &lie), POLYMAP_ESYMPLECTIC, faults[_i].cause);
    ck_assert_ptr_null(lie);
    polymap_taylor_free(taylor);
}
END_TEST

Suite *lie_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("lie", &tests);
    tcase_add_test(tests, the_matrix_acts_first_and_a_kick_adds_its_gradient);
    tcase_add_loop_test(tests, generators_come_back_from_their_taylor_map, 1, 4);
    tcase_add_test(tests, concatenation_follows_the_cbh_formula);
    tcase_add_loop_test(tests, rounding_is_reported_and_repaired, 0, 2);
    tcase_add_loop_test(tests, what_is_not_symplectic_is_refused_with_its_cause, 0, 4);
    return suite;
}
