/* Damping, the energy loss and the equilibrium, judged by tracking. */
#include "support/electron_ring.h"
#include "support/harness.h"

static polymap_map *ring, *made;
static double orbit[6], frame[6][6], inverse[6][6];

static void make_ring(void)
{
    made = NULL;
    OK(electron_ring(ctx, &ring));
}

static void free_maps(void)
{
    polymap_map_free(ring);
    polymap_map_free(made);
}

static void take_optics(const polymap_map *map)
{
    OK(polymap_map_get_orbit(ctx, map, orbit));
    OK(polymap_map_get_floquet(ctx, map, frame[0], inverse[0]));
}

static double square_amplitude(const double *z, int plane)
{
    double u[2] = {0};
    for (int i = 0; i < 12; i++)
        u[i / 6] += inverse[2 * plane + i / 6][i % 6] * (z[i % 6] - orbit[i % 6]);
    return u[0] * u[0] + u[1] * u[1];
}

START_TEST(an_amplitude_falls_by_e_in_its_damping_time_and_comes_back)
{
    OK(polymap_map_radiate(ctx, ring, 1e-3, electron_turns, NULL, &made));
    ck_assert_int_eq(polymap_map_effects(made), POLYMAP_EFFECT_DAMPING);
    take_optics(made);
    double z[6], start[6];
    for (int k = 0; k < 6; k++)
        z[k] = start[k] = orbit[k] + 1e-7 * frame[k][2 * _i];
    OK(polymap_map_track(ctx, made, NULL, z, 1, 6, 1, (int64_t)electron_turns[_i], NULL));
    NEAR(sqrt(square_amplitude(z, _i)) / 1e-7, exp(-1), 1e-5);
    for (int turn = 0; turn < electron_turns[_i]; turn++)
        OK(polymap_map_apply(ctx, made, POLYMAP_BACKWARD, z, 1, 6, 1));
    BELOW(largest_difference(z, start, 6), 1e-14);
}
END_TEST

START_TEST(a_cold_beam_grows_to_the_equilibrium_that_was_asked_for)
{
    enum { COUNT = 6000 };
    static double rows[COUNT][6];
    OK(polymap_map_radiate(ctx, ring, 1e-3, electron_turns, electron_sizes, &made));
    take_optics(made);
    for (int i = 0; i < COUNT; i++)
        memcpy(rows[i], orbit, sizeof orbit);
    OK(polymap_map_track(ctx, made, NULL, rows[0], COUNT, 6, 1, 300, NULL));
    double sums[3] = {0}, turns[3], sizes[3], covariance[6][6];
    for (int i = 0; i < COUNT; i++) {
        for (int plane = 0; plane < 2; plane++)
            sums[plane] += square_amplitude(rows[i], plane) / 2 / COUNT;
        sums[2] += pow(rows[i][5] - orbit[5], 2) / COUNT;
    }
    sums[2] = sqrt(sums[2]);
    OK(polymap_map_get_equilibrium(ctx, made, turns, sizes, covariance[0]));
    for (int plane = 0; plane < 3; plane++) {
        NEAR(sums[plane] / electron_sizes[plane], 1, 4 / sqrt(COUNT));
        NEAR(sizes[plane] / electron_sizes[plane], 1, 1e-9);
        NEAR(turns[plane] / electron_turns[plane], 1, 1e-9);
    }
    NEAR(covariance[5][5] / pow(electron_sizes[2], 2), 1, 1e-9);
}
END_TEST

START_TEST(the_rf_kicks_make_up_the_loss_at_the_synchronous_phase)
{
    OK(polymap_map_radiate(ctx, ring, 3e-3, NULL, NULL, &made));
    ck_assert_int_eq(polymap_map_effects(made), 0);
    ck_assert_int_eq(polymap_map_stage_count(made), polymap_map_stage_count(ring));
    take_optics(made);
    NEAR(2 * electron_voltage * sin(electron_wavenumber * orbit[4]), 3e-3, 1e-12);
}
END_TEST

START_TEST(rf_inside_a_polynomial_map_makes_up_the_loss_too)
{
    polymap_map *turn = NULL;
    OK(specimen_map(ctx, SPECIMEN_KICKS_6D, &turn));
    OK(polymap_map_radiate(ctx, turn, 1e-5, electron_turns, NULL, &made));
    take_optics(made);
    double z[6];
    memcpy(z, orbit, sizeof z);
    OK(polymap_map_apply(ctx, turn, POLYMAP_FORWARD, z, 1, 6, 1));
    NEAR(z[5] - orbit[5], 1e-5, 1e-14);
    polymap_map_free(turn);
}
END_TEST

/* Of rank 3, with sizes that differ as those of a flat beam do. */
START_TEST(a_stage_has_the_covariance_and_the_matrix_that_it_was_given)
{
    enum { COUNT = 40000 };
    static double rows[COUNT][6];
    const double scales[6] = {1e-6, 1e-7, 1e-9, 0, 1e-5, 1e-4};
    const double entrance[6] = {1e-3, 0, 0, 0, 0, 2e-3}, exit_orbit[6] = {1e-3, 0, 0, 0, 0, 1e-3};
    double damping[6][6], diffusion[6][6] = {{0}}, factor[6][3], jacobian[36], image[6];
    uint64_t state = 9;
    for (int i = 0; i < 18; i++)
        factor[i / 3][i % 3] = scales[i / 3] * random_uniform(&state);
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++) {
            damping[i][j] = 0.9 * (i == j) + 0.01 * random_uniform(&state);
            for (int k = 0; k < 3; k++)
                diffusion[i][j] += factor[i][k] * factor[j][k];
        }
    OK(polymap_map_radiation_stage(ctx, 6, 0, entrance, exit_orbit, damping[0], diffusion[0],
                                   &made));
    OK(polymap_map_jacobian(ctx, made, POLYMAP_FORWARD, entrance, jacobian, image));
    BELOW(largest_difference(jacobian, damping[0], 36), 1e-15);
    BELOW(largest_difference(image, exit_orbit, 6), 1e-18);
    for (int i = 0; i < COUNT; i++)
        memcpy(rows[i], entrance, sizeof entrance);
    OK(polymap_map_track(ctx, made, NULL, rows[0], COUNT, 6, 1, 1, NULL));
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++) {
            double sum = 0;
            for (int n = 0; n < COUNT; n++)
                sum += (rows[n][i] - exit_orbit[i]) * (rows[n][j] - exit_orbit[j]) / COUNT;
            NEAR(sum, diffusion[i][j], 6 * sqrt(diffusion[i][i] * diffusion[j][j] / COUNT));
        }
}
END_TEST

START_TEST(a_damped_taylor_map_keeps_its_damping_and_can_be_given_noise)
{
    polymap_map *damped = NULL, *kept = NULL;
    polymap_taylor *taylor = NULL;
    polymap_options *options = NULL;
    OK(polymap_map_radiate(ctx, ring, 1e-3, electron_turns, NULL, &damped));
    OK(polymap_map_to_taylor(ctx, damped, 3, &taylor));
    FAILS(polymap_map_from_taylor(ctx, taylor, NULL, &kept), POLYMAP_ESYMPLECTIC, "radiation keep");
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_radiation(ctx, options, 1));
    OK(polymap_map_from_taylor(ctx, taylor, options, &kept));
    double z[2][6] = {{2e-4, 1e-5, -1e-4, 1e-4, -1e-2, 1e-4}};
    OK(polymap_map_get_orbit(ctx, damped, orbit));
    z[0][4] = orbit[4] + 1e-4;
    memcpy(z[1], z[0], sizeof z[0]);
    OK(polymap_map_track(ctx, damped, NULL, z[0], 1, 6, 1, 50, NULL));
    OK(polymap_map_track(ctx, kept, NULL, z[1], 1, 6, 1, 50, NULL));
    BELOW(largest_difference(z[0], z[1], 6), 1e-11);
    OK(polymap_map_radiate(ctx, kept, 0, NULL, electron_sizes, &made));
    double sizes[3];
    OK(polymap_map_get_equilibrium(ctx, made, NULL, sizes, NULL));
    for (int plane = 0; plane < 3; plane++)
        NEAR(sizes[plane] / electron_sizes[plane], 1, 1e-8);
    polymap_map_free(damped);
    polymap_map_free(kept);
    polymap_taylor_free(taylor);
    polymap_options_free(options);
}
END_TEST

START_TEST(without_its_effects_a_map_is_symplectic_about_the_same_orbit)
{
    polymap_map *whole = NULL;
    OK(radiating_ring(ctx, &whole));
    const int all = polymap_map_effects(whole);
    ck_assert_int_eq(all, POLYMAP_EFFECT_DAMPING | POLYMAP_EFFECT_NOISE | POLYMAP_EFFECT_APERTURE);
    for (int effects = 0; effects <= all; effects++) {
        polymap_map_free(made);
        OK(polymap_map_without(ctx, whole, effects, &made));
        ck_assert_int_eq(polymap_map_effects(made), all - effects);
        ck_assert_int_eq(polymap_map_stage_count(made), polymap_map_stage_count(whole));
    }
    double own[6], jacobian[36];
    take_optics(whole);
    OK(polymap_map_get_orbit(ctx, made, own));
    BELOW(largest_difference(own, orbit, 6), 1e-13);
    OK(polymap_map_jacobian(ctx, made, POLYMAP_FORWARD, (double[6]){7e-3}, jacobian, NULL));
    BELOW(symplectic_error(6, jacobian), 1e-13);
    polymap_map_free(whole);
}
END_TEST

START_TEST(a_transverse_map_radiates_and_a_flat_beam_stays_flat)
{
    polymap_map *transverse = NULL;
    OK(specimen_map(ctx, SPECIMEN_KICKS_4D, &transverse));
    OK(polymap_map_radiate(ctx, transverse, 0, (double[]){50, INFINITY, -1},
                           (double[]){1e-9, 0, -1}, &made));
    double turns[3], sizes[3];
    OK(polymap_map_get_equilibrium(ctx, made, turns, sizes, NULL));
    NEAR(sizes[0], 1e-9, 1e-18);
    BELOW(sizes[1], 1e-25);
    ck_assert(turns[1] == INFINITY && isnan(turns[2]) && isnan(sizes[2]));
    polymap_map_free(transverse);
}
END_TEST

START_TEST(what_cannot_be_is_refused_with_its_cause)
{
    polymap_map *arc = NULL, *noisy = NULL;
    OK(specimen_map(ctx, SPECIMEN_COASTING, &arc));
    FAILS(polymap_map_radiate(ctx, arc, 0, electron_turns, NULL, &made), POLYMAP_ENUMERIC,
          "no RF to restore");
    FAILS(polymap_map_radiate(ctx, ring, 9e-3, electron_turns, NULL, &made), POLYMAP_ENUMERIC,
          "cannot restore");
    FAILS(polymap_map_radiate(ctx, ring, 0, (double[]){9, -9, 9}, NULL, &made), POLYMAP_EINVAL,
          "damping time must be positive");
    FAILS(polymap_map_radiate(ctx, ring, 0, (double[]){9, 0.01, 9}, NULL, &made), POLYMAP_EINVAL,
          "not seconds");
    FAILS(polymap_map_radiate(ctx, ring, 0, electron_turns, (double[]){1e-9, -1e-9, 0}, &made),
          POLYMAP_EINVAL, "0 or more");
    FAILS(polymap_map_radiate(ctx, ring, 0, NULL, electron_sizes, &made), POLYMAP_EINVAL,
          "finite damping time");
    FAILS(polymap_map_get_equilibrium(ctx, ring, NULL, NULL, NULL), POLYMAP_EUNSUPPORTED,
          "no radiation");
    OK(radiating_ring(ctx, &noisy));
    FAILS(polymap_map_radiate(ctx, noisy, 0, electron_turns, NULL, &made), POLYMAP_EINVAL,
          "damped already");
    const struct {
        bool damps;
        double matrix[4];
        const char *phrase;
    } wrong[] = {{false, {1e-12, 2e-13, 2e-13, 1e-14}, "negative eigenvalue"},
                 {false, {1e-12, 0, 0, -1e-20}, "negative eigenvalue"},
                 {false, {0, 1e-12, 1e-12, 0}, "negative eigenvalue"},
                 {false, {1e-12, 1e-14, 0, 1e-14}, "not symmetric"},
                 {true, {1, 0, 0, 1.0001}, "damping time is negative"},
                 {true, {0, 1, 1, 0}, "near the identity"}};
    for (int i = 0; i < COUNT_OF(wrong); i++)
        FAILS(polymap_map_radiation_stage(ctx, 2, 0, NULL, NULL,
                                          wrong[i].damps ? wrong[i].matrix : NULL,
                                          wrong[i].damps ? NULL : wrong[i].matrix, &made),
              POLYMAP_EINVAL, wrong[i].phrase);
    ck_assert_ptr_null(made);
    polymap_map_free(arc);
    polymap_map_free(noisy);
}
END_TEST

/* The stage shrinks phase space as a whole, so only the ring can tell. */
START_TEST(a_plane_that_grows_has_no_equilibrium)
{
    double damping[6][6] = {{0}}, turns[3], sizes[3];
    for (int k = 0; k < 6; k++)
        damping[k][k] = k < 2 ? 1.001 : 0.99;
    polymap_map *stage = NULL;
    OK(polymap_map_radiation_stage(ctx, 6, 0, NULL, NULL, damping[0], NULL, &stage));
    OK(polymap_map_chain(ctx, (const polymap_map *[]){ring, stage}, NULL, 2, &made));
    OK(polymap_map_get_equilibrium(ctx, made, turns, NULL, NULL));
    NEAR(turns[0], -1000, 50);
    FAILS(polymap_map_get_equilibrium(ctx, made, NULL, sizes, NULL), POLYMAP_ENUMERIC,
          "horizontal plane has a negative damping time");
    polymap_map_free(stage);
}
END_TEST

Suite *radiation_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("radiation", &tests);
    tcase_add_checked_fixture(tests, make_ring, free_maps);
    tcase_add_loop_test(tests, an_amplitude_falls_by_e_in_its_damping_time_and_comes_back, 0, 3);
    tcase_add_test(tests, a_cold_beam_grows_to_the_equilibrium_that_was_asked_for);
    tcase_add_test(tests, the_rf_kicks_make_up_the_loss_at_the_synchronous_phase);
    tcase_add_test(tests, rf_inside_a_polynomial_map_makes_up_the_loss_too);
    tcase_add_test(tests, a_stage_has_the_covariance_and_the_matrix_that_it_was_given);
    tcase_add_test(tests, a_damped_taylor_map_keeps_its_damping_and_can_be_given_noise);
    tcase_add_test(tests, without_its_effects_a_map_is_symplectic_about_the_same_orbit);
    tcase_add_test(tests, a_transverse_map_radiates_and_a_flat_beam_stays_flat);
    tcase_add_test(tests, what_cannot_be_is_refused_with_its_cause);
    tcase_add_test(tests, a_plane_that_grows_has_no_equilibrium);
    return suite;
}
