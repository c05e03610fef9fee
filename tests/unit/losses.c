/* Aperture stages, where particles are lost, moments, and the momentum aperture. */
#include "support/electron_ring.h"
#include "support/harness.h"

static polymap_map *new_aperture(polymap_shape shape, double x, double y)
{
    polymap_map *wall = NULL;
    OK(polymap_map_aperture_stage(ctx, 6, 0, shape, x, y, 0, 0, &wall));
    return wall;
}

START_TEST(an_aperture_loses_what_is_outside_and_changes_no_bit_of_the_rest)
{
    enum { COUNT = 500 };
    const polymap_shape shape = (polymap_shape)(_i % 2);
    const double height = _i < 2 ? 0.25 : INFINITY;
    double before[COUNT][6], after[COUNT][6];
    uint64_t state = 2;
    for (int i = 0; i < 6 * COUNT; i++)
        before[i / 6][i % 6] = 0.7 * random_uniform(&state);
    memcpy(before[0], (double[6]){0.625, 0, -0.125}, sizeof before[0]); /* on the wall */
    memcpy(before[1], (double[6]){-0.0, 0, -0.125}, sizeof before[1]);
    memcpy(after, before, sizeof after);
    polymap_map *wall = NULL;
    OK(polymap_map_aperture_stage(ctx, 6, 0, shape, 0.5, height, 0.125, -0.125, &wall));
    ck_assert(polymap_map_keeps_energy(wall));
    OK(polymap_map_apply(ctx, wall, POLYMAP_FORWARD, after[0], COUNT, 6, 1));
    for (int i = 0; i < COUNT; i++) {
        const double x = fabs(before[i][0] - 0.125) / 0.5, y = fabs(before[i][2] + 0.125) / height;
        if ((shape == POLYMAP_SHAPE_ELLIPSE ? hypot(x, y) : fmax(x, y)) > 1)
            ck_assert(isnan(after[i][0]));
        else
            ck_assert_mem_eq(after[i], before[i], sizeof after[i]);
    }
    polymap_map_free(wall);
}
END_TEST

/* A callback after each wall sees who is left, in the run itself. */
enum { BEAM = 300, TURNS = 60 };

typedef struct {
    int64_t last_turn[BEAM], passed[BEAM];
} witness;

static int watch(void *user, double *rows, const int64_t *indices, size_t count, int64_t turn)
{
    (void)rows;
    witness *seen = user;
    for (size_t i = 0; i < count; i++) {
        seen->passed[indices[i]] =
            seen->last_turn[indices[i]] == turn ? seen->passed[indices[i]] + 1 : 1;
        seen->last_turn[indices[i]] = turn;
    }
    return 0;
}

START_TEST(a_loss_is_found_in_the_stage_where_tracking_through_noise_had_it)
{
    enum { RING, WALL, WATCH, PASS, TURN, MAPS, PASSES = 3 };
    static witness seen;
    polymap_map *maps[MAPS] = {NULL}, *plain = NULL;
    OK(electron_ring(ctx, &plain));
    OK(polymap_map_radiate(ctx, plain, 0, electron_turns, (double[]){4e-7, 0, 0}, &maps[RING]));
    maps[WALL] = new_aperture(POLYMAP_SHAPE_RECTANGLE, 2.5e-3, 1);
    OK(polymap_map_callback(ctx, 6, 0, watch, NULL, &seen, &maps[WATCH]));
    OK(polymap_map_chain(ctx, (const polymap_map **)maps, NULL, PASS, &maps[PASS]));
    OK(polymap_map_chain(ctx, (const polymap_map **)&maps[PASS], (int64_t[]){PASSES}, 1,
                         &maps[TURN]));
    const int64_t in_a_pass = polymap_map_stage_count(maps[PASS]);
    ck_assert_int_eq(in_a_pass, 7);
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_seed(ctx, options, 6));
    double rows[BEAM][6] = {{2}};
    int64_t completed[BEAM], stages[BEAM], counts[PASSES] = {0};
    memset(&seen, 0, sizeof seen);
    OK(polymap_map_track(ctx, maps[TURN], options, rows[0], BEAM, 6, 1, TURNS, completed));
    const witness run = seen;
    OK(polymap_map_find_losses(ctx, maps[TURN], options, rows[0], BEAM, 6, 1, TURNS, completed,
                               stages));
    ck_assert_int_eq(stages[0], PASSES * in_a_pass);
    for (int i = 1; i < BEAM; i++) {
        const int64_t passed = run.last_turn[i] == completed[i] ? run.passed[i] : 0;
        ck_assert_int_eq(stages[i], completed[i] == TURNS ? -1 : passed * in_a_pass + 5);
        counts[passed] += stages[i] >= 0;
    }
    ck_assert(counts[0] > 10 && counts[1] > 10 && counts[2] > 10);
    polymap_map *stage = NULL;
    OK(polymap_map_get_stage(ctx, maps[TURN], 2 * in_a_pass + 5, &stage));
    ck_assert_ptr_eq(stage, maps[WALL]);
    polymap_map_free(stage);
    polymap_map_free(plain);
    polymap_options_free(options);
    for (int i = 0; i < MAPS; i++)
        polymap_map_free(maps[i]);
}
END_TEST

START_TEST(stages_keep_their_numbers_going_backward)
{
    polymap_map *parts[] = {new_aperture(POLYMAP_SHAPE_RECTANGLE, 0.1, 9),
                            new_aperture(POLYMAP_SHAPE_RECTANGLE, 9, 0.1),
                            new_aperture(POLYMAP_SHAPE_RECTANGLE, 9, 0.01)};
    polymap_map *chain = NULL;
    polymap_options *options = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map **)parts, (int64_t[]){2, 3, 0}, 3, &chain));
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_direction(ctx, options, POLYMAP_BACKWARD));
    const double rows[2][6] = {{0.2}, {0.2, 0, 0.2}};
    int64_t stages[2];
    OK(polymap_map_find_losses(ctx, chain, options, rows[0], 2, 6, 1, 1, (int64_t[2]){0}, stages));
    ck_assert(stages[0] == 1 && stages[1] == 4);
    polymap_options_free(options);
    polymap_map_free(chain);
    for (int i = 0; i < COUNT_OF(parts); i++)
        polymap_map_free(parts[i]);
}
END_TEST

/* Points spread evenly round an ellipse of radius r have the emittance r^2 / 2. */
START_TEST(moments_are_those_of_the_survivors_however_they_are_split)
{
    enum { COUNT = 16 };
    polymap_map *ring = NULL;
    OK(electron_ring(ctx, &ring));
    double frame[6][6], rows[COUNT + 2][6] = {{0}};
    OK(polymap_map_get_floquet(ctx, ring, frame[0], NULL));
    int64_t completed[COUNT + 2];
    for (int i = 0; i < COUNT + 2; i++) {
        completed[i] = i == COUNT ? 4 : 5;
        for (int k = 0; k < 6; k++) {
            rows[i][k] = i > COUNT ? NAN : k + 1.0;
            for (int j = 0, plane = 1; j < 6; j++, plane = j / 2 + 1)
                rows[i][k] +=
                    frame[k][j] * plane * 1e-3 * cos(M_PI * (2.0 * plane * i / COUNT + j / 2.0));
        }
    }
    double whole[POLYMAP_MOMENTS] = {0}, split[POLYMAP_MOMENTS] = {0};
    OK(polymap_beam_moments(ctx, ring, rows[0], COUNT + 2, 6, 1, 5, completed, whole));
    OK(polymap_beam_moments(ctx, ring, rows[0], 5, 6, 1, 0, NULL, split));
    OK(polymap_beam_moments(ctx, ring, rows[5], COUNT - 5, 6, 1, 0, NULL, split));
    ck_assert_mem_eq(whole, split, sizeof whole);
    NEAR(whole[POLYMAP_MOMENT_COUNT], COUNT, 0);
    for (int k = 0; k < 6; k++)
        NEAR(whole[POLYMAP_MOMENT_CENTROID + k], k + 1, 1e-14);
    for (int plane = 0; plane < 3; plane++)
        NEAR(whole[POLYMAP_MOMENT_EMITTANCES + plane], pow((plane + 1) * 1e-3, 2) / 2, 1e-16);
    polymap_map_free(ring);
}
END_TEST

/* A linear turn by `angle` in both planes, about the dispersions at its two ends. */
static polymap_map *new_arc(double angle, double before, double after)
{
    const double c = cos(angle), s = sin(angle);
    const double matrix[6][6] = {{c, s, 0, 0, 0, after - c * before},
                                 {-s, c, 0, 0, 0, s * before},
                                 {0, 0, c, 2 * s},
                                 {0, 0, -s / 2, c},
                                 {-s * after, c * after - before, 0, 0, 1, 0},
                                 {0, 0, 0, 0, 0, 1}};
    polymap_lie *lie = NULL;
    polymap_map *arc = NULL;
    OK(polymap_lie_create(ctx, 6, 2, &lie));
    OK(polymap_lie_set_matrix(ctx, lie, matrix[0]));
    OK(polymap_map_from_lie(ctx, lie, NULL, &arc));
    polymap_lie_free(lie);
    return arc;
}

/* A particle that gains d where the dispersion is D swings by D d about its new orbit. */
START_TEST(the_momentum_aperture_is_that_of_a_wall_and_the_dispersions)
{
    enum { STEPS = 200 };
    polymap_map *parts[3] = {new_arc(0.7, 0.1, 0.4), NULL, new_arc(1.1, 0.4, 0.1)}, *ring = NULL;
    OK(polymap_map_aperture_stage(ctx, 6, 0, POLYMAP_SHAPE_RECTANGLE, 0.015, 1, 0.005, 0,
                                  &parts[1]));
    OK(polymap_map_chain(ctx, (const polymap_map **)parts, NULL, 3, &ring));
    double deltas[STEPS], found[4];
    for (int i = 0; i < STEPS; i++)
        deltas[i] = 2.5e-4 * (i + 0.5);
    OK(polymap_momentum_aperture(ctx, ring, NULL, 0, 0, (int64_t[]){0, 2}, 2, deltas, STEPS, 300,
                                 found));
    const double wanted[4] = {-0.01 / 0.5, 0.02 / 0.5, -0.01 / 0.8, 0.02 / 0.8};
    BELOW(largest_difference(found, wanted, 4), 2.5e-4);
    ck_assert_str_eq(polymap_context_notes(ctx), "");
    OK(polymap_momentum_aperture(ctx, ring, NULL, 0, 0, (int64_t[]){0}, 1, deltas, 9, 9, found));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "at least this"));
    polymap_map_free(ring);
    for (int i = 0; i < COUNT_OF(parts); i++)
        polymap_map_free(parts[i]);
}
END_TEST

Suite *losses_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("losses", &tests);
    tcase_add_loop_test(tests, an_aperture_loses_what_is_outside_and_changes_no_bit_of_the_rest, 0,
                        4);
    tcase_add_test(tests, a_loss_is_found_in_the_stage_where_tracking_through_noise_had_it);
    tcase_add_test(tests, stages_keep_their_numbers_going_backward);
    tcase_add_test(tests, moments_are_those_of_the_survivors_however_they_are_split);
    tcase_add_test(tests, the_momentum_aperture_is_that_of_a_wall_and_the_dispersions);
    return suite;
}
