#include "support/model_ring.h"

static polymap_map *ring(int dimension, model_kind kind, polymap_variables variables)
{
    polymap_taylor *taylor = model_taylor(dimension, 3, kind, 19);
    OK(polymap_taylor_set_variables(ctx, taylor, variables));
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_taylor_free(taylor);
    return map;
}

START_TEST(the_rf_kick_is_a_sine_to_rounding)
{
    const polymap_variables variables = _i ? POLYMAP_VARIABLES_PTC : POLYMAP_VARIABLES_MADX;
    const int energy = _i ? 4 : 5;
    polymap_map *rf = NULL;
    OK(polymap_map_rf_kick(ctx, variables, 2, -3, 0.4, 0.25, &rf));
    for (int i = -300; i <= 300; i++) {
        const double time = 0.0173 * i;
        double point[6] = {0};
        point[energy ^ 1] = time;
        OK(polymap_map_apply(ctx, rf, POLYMAP_FORWARD, point, 1, 6, 1));
        NEAR(point[energy], 2 * sin(0.4 - 3 * time) + 0.25, 1e-14);
        OK(polymap_map_apply(ctx, rf, POLYMAP_BACKWARD, point, 1, 6, 1));
        NEAR(point[energy], 0, 0);
    }
    polymap_map_free(rf);
}
END_TEST

static int shift_px(void *user, double *rows, const int64_t *indices, size_t count, int64_t turn)
{
    (void)indices, (void)turn;
    for (size_t i = 0; i < count; i++)
        rows[6 * i + 1] += *(const double *)user;
    return 0;
}

START_TEST(a_chain_applies_its_parts_in_sequence)
{
    double shift = 1e-6;
    polymap_map *parts[3] = {ring(6, WITHOUT_RF, POLYMAP_VARIABLES_CANONICAL)};
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_MADX, 1e-5, 2, 0, 0, &parts[1]));
    OK(polymap_map_callback(ctx, 6, POLYMAP_VARIABLES_MADX, shift_px, NULL, &shift, &parts[2]));
    const int64_t repeats[3] = {3, 1, 2};
    const size_t count = 2 + (size_t)_i;
    polymap_map *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *const *)parts, repeats, count, &chain));
    ck_assert_int_eq(polymap_map_variables(chain), POLYMAP_VARIABLES_MADX);
    double start[6];
    double by_hand[6];
    double chained[6];
    model_points(parts[0], 0.3, start, 1);
    memcpy(by_hand, start, sizeof start);
    memcpy(chained, start, sizeof start);
    for (size_t i = 0; i < 3; i++) {
        for (int64_t k = 0; i < count && k < repeats[i]; k++)
            OK(polymap_map_apply(ctx, parts[i], POLYMAP_FORWARD, by_hand, 1, 6, 1));
        polymap_map_free(parts[i]);
    }
    OK(polymap_map_apply(ctx, chain, POLYMAP_FORWARD, chained, 1, 6, 1));
    ck_assert_mem_eq(chained, by_hand, sizeof chained);
    size_t size = 0;
    if (_i) {
        FAILS(polymap_map_apply(ctx, chain, POLYMAP_BACKWARD, chained, 1, 6, 1),
              POLYMAP_EUNSUPPORTED, "backward");
        FAILS(polymap_map_encode(ctx, chain, NULL, 0, &size), POLYMAP_EUNSUPPORTED, "callback");
    } else {
        OK(polymap_map_apply(ctx, chain, POLYMAP_BACKWARD, chained, 1, 6, 1));
        BELOW(largest_difference(chained, start, 6), 1e-15);
    }
    polymap_map *part = NULL;
    int64_t times = 0;
    OK(polymap_map_get_part(ctx, chain, 0, &part, &times));
    polymap_map_free(chain);
    ck_assert(times == 3 && polymap_map_keeps_energy(part));
    polymap_map_free(part);
}
END_TEST

START_TEST(an_empty_chain_is_the_identity)
{
    polymap_map *chain = NULL;
    OK(polymap_map_chain(ctx, NULL, NULL, 0, &chain));
    double point[6] = {0.1, 0.2, 0.3, 0.4, 0.5, 0.6};
    OK(polymap_map_track(ctx, chain, NULL, point, 1, 6, 1, 5, NULL));
    BELOW(largest_difference(point, (double[]){0.1, 0.2, 0.3, 0.4, 0.5, 0.6}, 6), 0);
    polymap_map_free(chain);
}
END_TEST

START_TEST(unlike_maps_and_endless_chains_are_refused)
{
    polymap_map *maps[] = {ring(4, WITH_RF, POLYMAP_VARIABLES_MADX),
                           ring(6, WITH_RF, POLYMAP_VARIABLES_MADX),
                           ring(6, WITH_RF, POLYMAP_VARIABLES_PTC)};
    const polymap_map *const *parts = (const polymap_map *const *)maps;
    polymap_map *chain = NULL;
    FAILS(polymap_map_chain(ctx, parts, NULL, 2, &chain), POLYMAP_EINVAL,
          "4 variables cannot be joined to one in 6");
    FAILS(polymap_map_chain(ctx, parts + 1, NULL, 2, &chain), POLYMAP_EINVAL,
          "madx variables cannot be joined to one in ptc");
    FAILS(polymap_map_chain(ctx, parts, (int64_t[]){INT64_MAX}, 1, &chain), POLYMAP_ELIMIT,
          "limit");
    for (int depth = 0; depth < POLYMAP_MAX_CHAIN_DEPTH; depth++) {
        OK(polymap_map_chain(ctx, parts, NULL, 1, &chain));
        polymap_map_free(maps[0]);
        maps[0] = chain;
    }
    FAILS(polymap_map_chain(ctx, parts, NULL, 1, &chain), POLYMAP_ELIMIT, "16 deep");
    for (int i = 0; i < COUNT_OF(maps); i++)
        polymap_map_free(maps[i]);
}
END_TEST

Suite *chain_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("chain", &tests);
    tcase_add_loop_test(tests, the_rf_kick_is_a_sine_to_rounding, 0, 2);
    tcase_add_loop_test(tests, a_chain_applies_its_parts_in_sequence, 0, 2);
    tcase_add_test(tests, an_empty_chain_is_the_identity);
    tcase_add_test(tests, unlike_maps_and_endless_chains_are_refused);
    return suite;
}
