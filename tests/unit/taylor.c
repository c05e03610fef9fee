#include "support/model_ring.h"

/* The distance between `whole` and its two parts in turn, at a point this far from the orbit. */
static double composition_error(const polymap_taylor *first, const polymap_taylor *second,
                                const polymap_taylor *whole, double distance)
{
    double in_turn[6] = {0};
    double at_once[6];
    OK(polymap_taylor_get_entrance(ctx, first, in_turn));
    for (int k = 0; k < 6; k++)
        at_once[k] = in_turn[k] += distance * (k % 2 ? 0.03 : -1);
    OK(polymap_taylor_evaluate(ctx, first, in_turn, 1, 6, 1));
    OK(polymap_taylor_evaluate(ctx, second, in_turn, 1, 6, 1));
    OK(polymap_taylor_evaluate(ctx, whole, at_once, 1, 6, 1));
    return largest_difference(in_turn, at_once, 6);
}

START_TEST(composition_errs_only_above_its_order)
{
    polymap_taylor *first = model_taylor(2 * _i, 4, WITH_RF, 1);
    polymap_taylor *second = model_taylor(2 * _i, 4, WITHOUT_RF, 2);
    polymap_taylor *whole = NULL;
    OK(polymap_taylor_set_entrance(ctx, second, (double[]){0, 1e-4, 2e-3, 0, 0.01, 0}));
    OK(polymap_taylor_compose(ctx, first, second, &whole));
    NEAR(log2(composition_error(first, second, whole, 2e-3) /
              composition_error(first, second, whole, 1e-3)),
         5, 0.2);
    polymap_taylor_free(first);
    polymap_taylor_free(second);
    polymap_taylor_free(whole);
}
END_TEST

START_TEST(the_inverse_undoes_the_map)
{
    polymap_taylor *map = model_taylor(2 * _i, (const int[]){0, 15, 8, 5}[_i], WITH_RF, 3);
    polymap_taylor *inverse = NULL;
    polymap_taylor *twice_inverted = NULL;
    polymap_taylor *identity = NULL;
    OK(polymap_taylor_invert(ctx, map, &inverse));
    OK(polymap_taylor_invert(ctx, inverse, &twice_inverted));
    OK(polymap_taylor_identity(ctx, 2 * _i, 1, &identity));
    BELOW(composition_error(map, inverse, identity, 1e-4), 1e-14);
    for (int order = 0; order <= polymap_taylor_order(map); order++)
        BELOW(order_difference(map, twice_inverted, order), 1e-8);
    polymap_taylor *all[] = {map, inverse, twice_inverted, identity};
    for (int i = 0; i < COUNT_OF(all); i++)
        polymap_taylor_free(all[i]);
}
END_TEST

START_TEST(the_closed_orbit_is_found_from_elsewhere)
{
    polymap_taylor *map = model_taylor(6, 3, (model_kind)_i, 4);
    polymap_taylor *moved = NULL;
    double closed[6];
    double found[6];
    OK(polymap_taylor_get_entrance(ctx, map, closed));
    memcpy(found, closed, sizeof found);
    found[0] += 5e-3;
    found[3] -= 1e-4;
    OK(polymap_taylor_recentre(ctx, map, found, &moved));
    OK(polymap_taylor_closed_orbit(ctx, moved, found));
    BELOW(largest_difference(found, closed, 6), 1e-14);
    polymap_taylor_free(map);
    polymap_taylor_free(moved);
}
END_TEST

START_TEST(impossible_requests_are_explained)
{
    polymap_taylor *map = NULL;
    polymap_taylor *other = NULL;
    polymap_taylor *result = NULL;
    double orbit[6] = {7};
    OK(polymap_taylor_create(ctx, 2, 2, &map));
    FAILS(polymap_taylor_invert(ctx, map, &result), POLYMAP_ENUMERIC, "singular");
    OK(polymap_taylor_set_terms(ctx, map, 0, (double[]){1e-3, 1, 0}, 3));
    OK(polymap_taylor_set_terms(ctx, map, 1, (double[]){0, 0, 1}, 3));
    FAILS(polymap_taylor_closed_orbit(ctx, map, orbit), POLYMAP_ENUMERIC, "integer");
    NEAR(orbit[0], 7, 0);
    OK(polymap_taylor_identity(ctx, 4, 2, &other));
    FAILS(polymap_taylor_compose(ctx, map, other, &result), POLYMAP_EINVAL, "2 variables");
    FAILS(polymap_taylor_evaluate(ctx, map, orbit, 3, 1, 1), POLYMAP_EINVAL, "one place");
    FAILS(polymap_taylor_set_terms(ctx, map, 0, orbit, 7), POLYMAP_EINVAL, "6 terms");
    ck_assert_ptr_null(result);
    polymap_taylor_free(map);
    polymap_taylor_free(other);
}
END_TEST

Suite *taylor_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("taylor", &tests);
    tcase_add_loop_test(tests, composition_errs_only_above_its_order, 1, 4);
    tcase_add_loop_test(tests, the_inverse_undoes_the_map, 1, 4);
    tcase_add_loop_test(tests, the_closed_orbit_is_found_from_elsewhere, 0, 2);
    tcase_add_test(tests, impossible_requests_are_explained);
    return suite;
}
