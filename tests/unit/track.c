#include "support/model_ring.h"

enum { COUNT = 101, TURNS = 40 };

static const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};

/* Every path of the kernel: the paper's arithmetic, full, even and shaped gradients in one, two and
 * three planes, and a chain with an RF kick. */
static polymap_map *map_of_kind(int kind)
{
    static const struct {
        int dimension, order;
        bool even, thin;
    } kinds[] = {{6, 3, 0, 0}, {6, 4, 0, 0}, {6, 4, 1, 0},  {6, 4, 0, 1}, {6, 4, 1, 1},
                 {4, 6, 0, 0}, {4, 5, 1, 0}, {2, 11, 0, 0}, {6, 2, 0, 0}};
    const int dimension = kinds[kind].dimension;
    polymap_taylor *taylor = model_taylor(dimension, kinds[kind].order, WITH_RF, 23);
    polymap_lie *lie = NULL;
    OK(polymap_lie_from_taylor(ctx, taylor, NULL, &lie));
    if (kinds[kind].even || kinds[kind].thin) {
        double matrix[36] = {0};
        for (int i = 0; i < dimension; i++)
            matrix[i * dimension + (i ^ 1)] = i % 2 ? -0.1 : 10;
        OK(polymap_lie_set_matrix(ctx, lie, matrix));
    }
    for (size_t i = polymap_term_count(dimension, 2);
         i < polymap_term_count(dimension, kinds[kind].order + 1); i++) {
        int e[6] = {0};
        OK(polymap_term_exponents(ctx, dimension, i, e));
        if ((kinds[kind].even && (e[2] + e[3]) % 2) || (kinds[kind].thin && e[4] + e[5] > 0))
            OK(polymap_lie_set_coefficient(ctx, lie, i, 0));
    }
    polymap_options *options =
        model_options(kind == 0 ? POLYMAP_METHOD_PAPER : POLYMAP_METHOD_KICKS, 0, 0);
    polymap_map *parts[3] = {NULL};
    OK(polymap_map_from_lie(ctx, lie, options, &parts[0]));
    polymap_options_free(options);
    polymap_lie_free(lie);
    polymap_taylor_free(taylor);
    if (kind < COUNT_OF(kinds) - 1)
        return parts[0];
    OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_MADX, 1e-5, 9, 3, 0, &parts[1]));
    OK(polymap_map_chain(ctx, (const polymap_map *const *)parts, (int64_t[]){2, 1}, 2, &parts[2]));
    polymap_map_free(parts[0]);
    polymap_map_free(parts[1]);
    return parts[2];
}

enum { KINDS = 9 };

typedef struct {
    double rows[COUNT * 6];
    int64_t completed[COUNT];
} bunch;

static polymap_options *tight_aperture(void)
{
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 0);
    OK(polymap_options_set_aperture(ctx, options, 0.7 * model_region[0], 0.9 * model_region[1]));
    return options;
}

START_TEST(the_bits_are_the_same_on_every_kernel_thread_count_and_batch)
{
    polymap_map *map = map_of_kind(_i);
    polymap_options *options = tight_aperture();
    const int dimension = polymap_map_dimension(map);
    bunch start = {{0}, {0}};
    model_points(map, 1, start.rows, COUNT);
    bunch wanted = start;
    int lost_on_the_way = 0;
    for (int i = 0; i < COUNT; i++) {
        OK(polymap_map_track(ctx, map, options, wanted.rows + i * dimension, 1, dimension, 1, TURNS,
                             wanted.completed + i));
        lost_on_the_way += wanted.completed[i] > 0 && wanted.completed[i] < TURNS;
    }
    ck_assert(lost_on_the_way > 0 && lost_on_the_way < COUNT - 20);
    for (int k = 0; k < COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED)
            continue;
        ck_assert_str_eq(polymap_context_kernel(ctx), kernels[k]);
        for (int batch = 1; batch <= COUNT; batch += batch < 20 ? 6 : 41) {
            bunch found = start;
            OK(polymap_context_set_threads(ctx, 1 + batch % 3));
            for (int i = 0; i < COUNT; i += batch)
                OK(polymap_map_track(ctx, map, options, found.rows + i * dimension,
                                     (size_t)(i + batch < COUNT ? batch : COUNT - i), dimension, 1,
                                     TURNS, found.completed + i));
            ck_assert_mem_eq(&found, &wanted, sizeof found);
        }
    }
    polymap_options_free(options);
    polymap_map_free(map);
}
END_TEST

/* The kernel's Horner forms, the Jacobian's Hessians and the series are three separate codes. */
START_TEST(values_jacobian_and_expansion_agree)
{
    polymap_map *map = map_of_kind(_i);
    const int dimension = polymap_map_dimension(map);
    polymap_taylor *expansion = NULL;
    OK(polymap_map_to_taylor(ctx, map, dimension == 6 ? 5 : 8, &expansion));
    double point[6] = {0};
    double images[3][6] = {{0}};
    double jacobian[36];
    model_points(map, 0.02, point, 1);
    memcpy(images[0], point, sizeof point);
    memcpy(images[1], point, sizeof point);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, images[0], 1, 6, 1));
    OK(polymap_taylor_evaluate(ctx, expansion, images[1], 1, 6, 1));
    OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, point, jacobian, images[2]));
    BELOW(largest_difference(images[0], images[1], 6), 1e-12);
    BELOW(largest_difference(images[0], images[2], 6), 0);
    model_points(map, 1, point, 1);
    OK(polymap_map_jacobian(ctx, map, POLYMAP_FORWARD, point, jacobian, NULL));
    for (int j = 0; j < dimension; j++) {
        for (int side = 0; side < 2; side++) {
            memcpy(images[side], point, sizeof point);
            images[side][j] += side ? 1e-8 : -1e-8;
        }
        OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, images[0], 2, 6, 1));
        for (int i = 0; i < dimension; i++)
            NEAR((images[1][i] - images[0][i]) / 2e-8, jacobian[i * dimension + j], 1e-7);
    }
    polymap_taylor_free(expansion);
    polymap_map_free(map);
}
END_TEST

START_TEST(layouts_and_split_runs_change_nothing)
{
    polymap_map *map = map_of_kind(1);
    polymap_options *options = tight_aperture();
    bunch whole;
    bunch split;
    model_points(map, 1, whole.rows, COUNT);
    double *arrays[6];
    for (int i = 0; i < 6 * COUNT; i++) {
        arrays[i % 6] = split.rows + i % 6 * COUNT;
        arrays[i % 6][i / 6] = whole.rows[i];
    }
    OK(polymap_map_track(ctx, map, options, whole.rows, COUNT, 6, 1, TURNS, whole.completed));
    OK(polymap_map_track(ctx, map, options, split.rows, COUNT, 1, COUNT, 3, split.completed));
    OK(polymap_options_set_first_turn(ctx, options, 3));
    OK(polymap_map_track_arrays(ctx, map, options, arrays, COUNT, 1, TURNS - 3, split.completed));
    ck_assert_mem_eq(whole.completed, split.completed, sizeof whole.completed);
    for (int i = 0; i < 6 * COUNT; i++)
        NEAR(arrays[i % 6][i / 6], whole.rows[i], 0);
    FAILS(polymap_map_track_arrays(ctx, map, options, arrays, COUNT, 1, 1, split.completed),
          POLYMAP_EINVAL, "more than the first turn");
    FAILS(polymap_map_track(ctx, map, NULL, whole.rows, 1, 6, 1, -1, NULL), POLYMAP_EINVAL,
          "turns");
    OK(polymap_map_track(ctx, map, NULL, NULL, 0, 6, 1, 5, NULL));
    polymap_options_free(options);
    polymap_map_free(map);
}
END_TEST

/* x gains px in each turn. */
static polymap_map *unit_drift(void)
{
    polymap_taylor *taylor = NULL;
    OK(polymap_taylor_identity(ctx, 2, 1, &taylor));
    OK(polymap_taylor_set_term(ctx, taylor, 0, (int[]){0, 1}, 1));
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    polymap_taylor_free(taylor);
    return map;
}

START_TEST(a_lost_particle_keeps_its_last_place_and_spares_its_neighbours)
{
    polymap_map *map = unit_drift();
    double rows[24][2];
    int64_t completed[24];
    for (int i = 0; i < 24; i++)
        memcpy(
            rows[i],
            (const double[][2]){{0, 0.375}, {NAN, 0}, {0, INFINITY}, {2, -1}, {0, 0x1p-6}}[i % 5],
            sizeof rows[i]);
    OK(polymap_map_track(ctx, map, NULL, rows[0], 24, 2, 1, 10, completed));
    for (int i = 0; i < 24; i++) {
        ck_assert_int_eq(completed[i], ((const int[]){2, 0, 0, 0, 10})[i % 5]);
        if (i % 5 != 1)
            NEAR(rows[i][0], ((const double[]){0.75, 0, 0, 2, 10 * 0x1p-6})[i % 5], 0);
    }
    polymap_map_free(map);
}
END_TEST

static int check_record(void *user, int64_t turn)
{
    const double *particle = user;
    NEAR(particle[0], (double)turn * particle[1], 0);
    ck_assert_int_eq(turn % 7, 0);
    return turn == 21;
}

static int stop_at_once(void *user, double fraction)
{
    *(double *)user = fraction;
    return 1;
}

START_TEST(records_see_whole_turns_and_callbacks_can_cancel)
{
    polymap_map *map = unit_drift();
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, 0);
    double particle[2] = {0, 0x1p-50};
    int64_t completed = 0;
    OK(polymap_options_set_record(ctx, options, 7, check_record, particle));
    FAILS(polymap_map_track(ctx, map, options, particle, 1, 2, 1, 100, &completed),
          POLYMAP_ECANCELLED, "after turn 21");
    ck_assert_int_eq(completed, 21);
    double fraction = 0;
    particle[0] = 0;
    OK(polymap_context_set_progress(ctx, stop_at_once, &fraction));
    FAILS(polymap_map_track(ctx, map, NULL, particle, 1, 2, 1, 1000000000000, &completed),
          POLYMAP_ECANCELLED, "progress");
    NEAR(particle[0], (double)completed * particle[1], 0);
    NEAR(fraction, (double)completed / 1e12, 1e-15);
    polymap_options_free(options);
    polymap_map_free(map);
}
END_TEST

/* Loses particle i on turn i, and fails on the turn that `user` names. */
static int scrape(void *user, double *rows, const int64_t *indices, size_t count, int64_t turn)
{
    for (size_t i = 0; i < count; i++)
        rows[2 * i] = indices[i] == turn ? NAN : (double)(turn + 1) / 1024;
    return turn == *(const int64_t *)user ? 5 : 0;
}

START_TEST(a_hosts_stage_knows_its_particles_and_its_turn)
{
    int64_t failing_turn = _i ? 30 : -1;
    polymap_map *map = NULL;
    OK(polymap_map_callback(ctx, 2, POLYMAP_VARIABLES_CANONICAL, scrape, NULL, &failing_turn,
                            &map));
    bunch state = {{0}, {0}};
    FAILS(polymap_map_track(ctx, map, NULL, state.rows, COUNT, 2, 1, TURNS, state.completed),
          _i ? POLYMAP_ECALLBACK : POLYMAP_OK, _i ? "with 5" : "");
    for (int i = 0; i < COUNT; i++) {
        NEAR(state.rows[2 * i], (double)state.completed[i] / 1024, 0);
        ck_assert(_i ? state.completed[i] <= 30 : state.completed[i] == (i < TURNS ? i : TURNS));
    }
    polymap_map_free(map);
}
END_TEST

Suite *track_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("track", &tests);
    tcase_add_loop_test(tests, the_bits_are_the_same_on_every_kernel_thread_count_and_batch, 0,
                        KINDS);
    tcase_add_loop_test(tests, values_jacobian_and_expansion_agree, 0, KINDS);
    tcase_add_test(tests, layouts_and_split_runs_change_nothing);
    tcase_add_test(tests, a_lost_particle_keeps_its_last_place_and_spares_its_neighbours);
    tcase_add_test(tests, records_see_whole_turns_and_callbacks_can_cancel);
    tcase_add_loop_test(tests, a_hosts_stage_knows_its_particles_and_its_turn, 0, 2);
    return suite;
}
