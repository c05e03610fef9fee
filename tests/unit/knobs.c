/* Maps with knobs, and knobs that differ by particle or change with the turn. */
#include "support/harness.h"
#include "support/oscillators.h"

enum { MOST = POLYMAP_MAX_VARIABLES, COUNT = 61 };

static const char *const madng_file = "tests/files/maps/sps_q20_order3_knob.dat";
static const double radius = 0.05;

static polymap_options *new_options(void)
{
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    return options;
}

static polymap_map *fitted(int dimension, int knobs, int order)
{
    polymap_map *map = NULL;
    OK(polymap_context_set_dimension_limit(ctx, MOST));
    OK(fit_oscillators(ctx, (oscillators){dimension, knobs}, order, radius, &map));
    return map;
}

/* Rows of MOST, which end with the knobs. */
static void draw(oscillators ring, double rows[COUNT][MOST])
{
    uint64_t seed = 5;
    memset(rows, 0, COUNT * sizeof *rows);
    for (int i = 0; i < COUNT; i++) {
        for (int k = 0; k < ring.dimension; k++)
            rows[i][k] = 0.3 * radius * random_uniform(&seed);
        for (int k = 0; k < ring.knobs; k++)
            rows[i][ring.dimension + k] =
                oscillator_centres[k] + oscillator_half_widths[k] * random_uniform(&seed);
    }
}

static void set_each(polymap_options *options, oscillators ring, double rows[COUNT][MOST])
{
    for (int k = 0; k < ring.knobs; k++) {
        double values[COUNT];
        for (int i = 0; i < COUNT; i++)
            values[i] = rows[i][ring.dimension + k];
        OK(polymap_options_set_knob(ctx, options, k, values, COUNT));
    }
}

static double apart(double a[COUNT][MOST], double b[COUNT][MOST])
{
    return largest_difference((const double *)a, (const double *)b, (size_t)COUNT * MOST);
}

static void check_against_closed_form(const polymap_map *map, oscillators ring)
{
    ck_assert_int_eq(polymap_map_knob_count(map), ring.knobs);
    ck_assert_str_eq(polymap_map_knob_name(map, 0), "focus");
    polymap_options *options = new_options();
    double start[COUNT][MOST], mapped[COUNT][MOST], exact[COUNT][MOST];
    draw(ring, start), draw(ring, mapped), draw(ring, exact);
    set_each(options, ring, start);
    OK(polymap_map_track(ctx, map, options, mapped[0], COUNT, MOST, 1, 1, NULL));
    for (int i = 0; i < COUNT; i++)
        through_oscillators(&ring, exact[i], 1);
    BELOW(apart(mapped, exact), 1e-7);
    OK(polymap_options_set_direction(ctx, options, POLYMAP_BACKWARD));
    OK(polymap_map_track(ctx, map, options, mapped[0], COUNT, MOST, 1, 1, NULL));
    BELOW(apart(mapped, start), 1e-15);
    polymap_options_free(options);
}

START_TEST(each_particle_follows_the_closed_form_at_its_own_setting)
{
    const oscillators ring = ((oscillators[]){{2, 1}, {4, 2}, {6, 1}, {8, 2}})[_i];
    polymap_map *map = fitted(ring.dimension, ring.knobs, 3);
    check_against_closed_form(map, ring);
    polymap_map_free(map);
}
END_TEST

START_TEST(a_fixed_map_is_the_same_symplectic_map_with_its_own_orbit_and_tunes)
{
    enum { TURNS = 1024 };
    oscillators ring = {4, 2};
    const double values[2] = {0.011, -9e-4};
    polymap_map *map = fitted(4, 2, 4), *fixed = NULL;
    OK(polymap_map_fix_knobs(ctx, map, values, &fixed));
    ck_assert_str_eq(polymap_context_notes(ctx), "");
    ck_assert_int_eq(polymap_map_knob_count(fixed), 0);

    polymap_options *options = new_options();
    double kept[COUNT][MOST], plain[COUNT][MOST], matrix[16];
    draw(ring, kept), draw(ring, plain);
    for (int k = 0; k < 2; k++)
        OK(polymap_options_set_knob(ctx, options, k, &values[k], 1));
    OK(polymap_map_track(ctx, map, options, kept[0], COUNT, MOST, 1, 10, NULL));
    OK(polymap_map_track(ctx, fixed, NULL, plain[0], COUNT, MOST, 1, 10, NULL));
    BELOW(apart(kept, plain), 1e-15);
    OK(polymap_map_jacobian(ctx, fixed, POLYMAP_FORWARD, plain[0], matrix, NULL));
    BELOW(symplectic_error(4, matrix), 1e-13);

    double orbit[4], z[6] = {0, 0, 0, 0, values[0], values[1]}, q[TURNS], p[TURNS], tune = 0;
    OK(polymap_map_get_orbit(ctx, fixed, orbit));
    ck_assert_double_gt(fabs(orbit[0]), 1e-4);
    memcpy(z, orbit, sizeof orbit);
    through_oscillators(&ring, z, 1);
    BELOW(largest_difference(z, orbit, 4), 1e-9);
    z[0] += 1e-5;
    for (int turn = 0; turn < TURNS; turn++) {
        q[turn] = z[0] - orbit[0], p[turn] = z[1] - orbit[1];
        through_oscillators(&ring, z, 1);
    }
    OK(polymap_signal_tune(ctx, q, p, TURNS, &tune));
    NEAR(polymap_map_figure(fixed, POLYMAP_FIGURE_TUNE_X), tune, 1e-7);
    ck_assert_double_gt(fabs(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X) - tune), 5e-4);
    polymap_options_free(options);
    polymap_map_free(fixed);
    polymap_map_free(map);
}
END_TEST

static polymap_options *ramp_and_ripples(void)
{
    polymap_options *options = new_options();
    OK(polymap_options_set_ramp(ctx, options, 0, (int64_t[]){10, 30, 40},
                                (double[]){-4e-3, 6e-3, 0}, 3));
    OK(polymap_options_add_ripple(ctx, options, 0, 2e-3, 0.013, 1));
    OK(polymap_options_add_ripple(ctx, options, 0, 1e-3, 1.37, -4));
    OK(polymap_options_add_ripple(ctx, options, 1, 5e-4, 0.05, 0));
    return options;
}

START_TEST(ramps_and_ripples_set_the_knobs_on_each_turn)
{
    enum { TURNS = 50 };
    polymap_map *map = fitted(4, 2, 3);
    polymap_options *varied = ramp_and_ripples(), *stepped = new_options();
    double at_once[COUNT][MOST], by_turns[COUNT][MOST];
    draw((oscillators){4, 0}, at_once), draw((oscillators){4, 0}, by_turns);
    OK(polymap_map_track(ctx, map, varied, at_once[0], COUNT, MOST, 1, TURNS, NULL));
    for (int n = 0; n < TURNS; n++) {
        const double ramp = n < 30 ? fmax(n, 10) * 5e-4 - 9e-3 : 6e-4 * (40 - fmin(n, 40));
        const double values[] = {ramp + 2e-3 * sin(2 * M_PI * 0.013 * n + 1) +
                                     1e-3 * sin(2 * M_PI * 1.37 * n - 4),
                                 5e-4 * sin(2 * M_PI * 0.05 * n)};
        for (int k = 0; k < 2; k++)
            OK(polymap_options_set_knob(ctx, stepped, k, &values[k], 1));
        OK(polymap_map_track(ctx, map, stepped, by_turns[0], COUNT, MOST, 1, 1, NULL));
    }
    BELOW(apart(at_once, by_turns), 1e-14);
    polymap_options_free(stepped);
    polymap_options_free(varied);
    polymap_map_free(map);
}
END_TEST

/* Some particles are lost on the way, so that the others change their lanes. */
START_TEST(the_bits_depend_on_no_kernel_thread_or_split_of_the_run)
{
    static const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    const oscillators ring = {4, 2};
    polymap_map *map = fitted(4, 2, 3), *chain = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map *[]){map}, (int64_t[]){_i + 1}, 1, &chain));
    polymap_options *options = ramp_and_ripples();
    OK(polymap_options_set_aperture(ctx, options, 0.016, 0.016));
    double alone[COUNT][MOST], together[COUNT][MOST], steering[COUNT];
    int64_t turns_alone[COUNT], turns_together[COUNT];
    draw(ring, alone);
    int lost = 0;
    for (int i = 0; i < COUNT; i++) {
        steering[i] = alone[i][5] / 2;
        OK(polymap_options_set_knob(ctx, options, 1, &steering[i], 1));
        OK(polymap_map_track(ctx, chain, options, alone[i], 1, MOST, 1, 300, &turns_alone[i]));
        lost += turns_alone[i] < 300;
    }
    ck_assert(lost > 5 && lost < COUNT - 5);
    OK(polymap_options_set_knob(ctx, options, 1, steering, COUNT));
    for (int k = 0; k < COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED)
            continue;
        OK(polymap_context_set_threads(ctx, 1 + k % 2));
        draw(ring, together);
        for (int64_t first = 0; first < 300; first += 25) {
            OK(polymap_options_set_first_turn(ctx, options, first));
            OK(polymap_map_track(ctx, chain, options, together[0], COUNT, MOST, 1, 25,
                                 turns_together));
        }
        BELOW(apart(together, alone), 0);
        ck_assert_mem_eq(turns_together, turns_alone, sizeof turns_alone);
    }
    polymap_options_free(options);
    polymap_map_free(chain);
    polymap_map_free(map);
}
END_TEST

START_TEST(studies_give_each_particle_its_setting)
{
    const oscillators ring = {4, 1};
    polymap_map *map = fitted(4, 1, 3);
    polymap_options *options = new_options();
    double settings[COUNT][MOST], rows[COUNT][4], tunes[COUNT][2];
    draw(ring, settings);
    set_each(options, ring, settings);
    for (int i = 0; i < COUNT; i++)
        memcpy(rows[i], (double[]){1e-5, 0, 1e-5, 0}, sizeof rows[i]);
    OK(polymap_frequency_map(ctx, map, options, rows[0], COUNT, 512, tunes[0], NULL));
    for (int i = 0; i < COUNT; i += 6) {
        polymap_map *fixed = NULL;
        OK(polymap_map_fix_knobs(ctx, map, &settings[i][4], &fixed));
        NEAR(tunes[i][0], polymap_map_figure(fixed, POLYMAP_FIGURE_TUNE_X), 1e-6);
        NEAR(tunes[i][1], polymap_map_figure(fixed, POLYMAP_FIGURE_TUNE_Y), 1e-6);
        polymap_map_free(fixed);
    }
    polymap_options_free(options);
    polymap_map_free(map);
}
END_TEST

/* The kept knobs against a build at their values, with both and the amplitudes scaled together. */
static double kept_against_built(const char *path, const polymap_map *kept, double scale)
{
    const int dimension = polymap_map_dimension(kept);
    polymap_source *source = NULL;
    polymap_taylor *taylor = NULL;
    polymap_map *built = NULL;
    polymap_options *options = new_options();
    OK(polymap_source_open(ctx, path, NULL, 0, &source));
    for (int k = 0; k < polymap_map_knob_count(kept); k++) {
        double centre = NAN, value = NAN;
        OK(polymap_map_get_knob_range(ctx, kept, k, &centre, &value));
        value *= scale;
        OK(polymap_source_set_knob(ctx, source, k, value));
        OK(polymap_options_set_knob(ctx, options, k, &value, 1));
    }
    OK(polymap_source_get(ctx, source, 0, &taylor));
    OK(polymap_options_set_defect_limit(ctx, options, 1));
    OK(polymap_map_from_taylor(ctx, taylor, options, &built));
    double ours[COUNT * 6] = {0}, theirs[COUNT * 6];
    const double size = 5e-3 * scale * polymap_variables_metre(polymap_map_variables(kept));
    OK(polymap_options_set_region(ctx, options, size, size, size / 10));
    OK(polymap_sample_map(ctx, kept, options, ours, COUNT));
    memcpy(theirs, ours, sizeof ours);
    OK(polymap_map_track(ctx, kept, options, ours, COUNT, dimension, 1, 1, NULL));
    OK(polymap_map_track(ctx, built, NULL, theirs, COUNT, dimension, 1, 1, NULL));
    polymap_map_free(built);
    polymap_taylor_free(taylor);
    polymap_source_free(source);
    polymap_options_free(options);
    return largest_difference(ours, theirs, COUNT_OF(ours)) /
           polymap_variables_metre(polymap_map_variables(kept));
}

static void check_kept_knobs(const char *path, int knobs, int first_missing_order)
{
    polymap_source *source = NULL;
    polymap_map *kept = NULL;
    OK(polymap_source_open(ctx, path, NULL, 0, &source));
    OK(polymap_map_from_source(ctx, source, 0, NULL, &kept));
    ck_assert_int_eq(polymap_map_knob_count(kept), knobs);
    const double at_edge = kept_against_built(path, kept, 1);
    const double halfway = kept_against_built(path, kept, 0.5);
    BELOW(at_edge, 2e-3 * 5e-3);
    BELOW(halfway, at_edge / pow(2, first_missing_order - 0.3));
    polymap_map_free(kept);
    polymap_source_free(source);
}

START_TEST(a_kept_knob_agrees_with_a_build_at_its_value_through_the_order)
{
    /* The file stops at the first power of its knob, so it lacks k^2 x. */
    check_kept_knobs(madng_file, 1, 3);
}
END_TEST

START_TEST(so_do_two_of_sixtrack)
{
    check_kept_knobs(reference_path("formats/sixtrack/sps_5d_2knobs_order5.fort18"), 2, 6);
}
END_TEST

START_TEST(a_stored_map_keeps_its_knobs)
{
    const oscillators ring = {4, 2};
    polymap_map *map = fitted(4, 2, 2), *loaded = NULL;
    OK(polymap_map_save(ctx, map, temporary_path("knobs.pmap")));
    OK(polymap_map_load(NULL, temporary_path("knobs.pmap"), &loaded));
    double centre = NAN, half_width = NAN, before[COUNT][MOST], after[COUNT][MOST];
    OK(polymap_map_get_knob_range(ctx, loaded, 0, &centre, &half_width));
    NEAR(centre, oscillator_centres[0], 1e-17);
    NEAR(half_width, oscillator_half_widths[0], 1e-17);
    ck_assert_str_eq(polymap_map_knob_name(loaded, 1), "steer");
    polymap_options *options = new_options();
    draw(ring, before), draw(ring, after);
    set_each(options, ring, before);
    OK(polymap_map_track(ctx, map, options, before[0], COUNT, MOST, 1, 3, NULL));
    OK(polymap_map_track(ctx, loaded, options, after[0], COUNT, MOST, 1, 3, NULL));
    BELOW(apart(before, after), 0);
    polymap_options_free(options);
    polymap_map_free(loaded);
    polymap_map_free(map);
}
END_TEST

START_TEST(the_specimen_of_format_2_follows_its_knobs)
{
    polymap_map *map = NULL;
    OK(polymap_map_load(ctx, "tests/files/compatibility/v2-knobs.pmap", &map));
    check_against_closed_form(map, (oscillators){4, 2});
    polymap_map_free(map);
}
END_TEST

START_TEST(a_setting_outside_the_range_gets_a_note_and_a_senseless_one_is_refused)
{
    polymap_map *map = fitted(2, 1, 2), *other = fitted(2, 2, 2), *made = NULL;
    polymap_options *options = new_options();
    double rows[3][2] = {{0}};
    OK(polymap_map_fix_knobs(ctx, map, (double[]){0.02}, &made));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "focus reaches 0.02, outside"));
    polymap_map_free(made);
    OK(polymap_options_add_ripple(ctx, options, 0, 0.011, 0.1, 0));
    OK(polymap_map_track(ctx, map, options, rows[0], 3, 2, 1, 1, NULL));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "outside its range"));
    OK(polymap_options_set_direction(ctx, options, POLYMAP_BACKWARD));
    FAILS(polymap_map_track(ctx, map, options, rows[0], 3, 2, 1, 1, NULL), POLYMAP_EUNSUPPORTED,
          "backward");
    OK(polymap_options_set_direction(ctx, options, POLYMAP_FORWARD));
    OK(polymap_options_set_knob(ctx, options, 0, (double[]){0, 0}, 2));
    FAILS(polymap_map_track(ctx, map, options, rows[0], 3, 2, 1, 1, NULL), POLYMAP_EINVAL,
          "values for 2 particles");
    OK(polymap_options_set_knob(ctx, options, 0, NULL, 0));
    OK(polymap_options_set_knob(ctx, options, 1, (double[]){0}, 1));
    FAILS(polymap_map_track(ctx, map, options, rows[0], 3, 2, 1, 1, NULL), POLYMAP_EINVAL,
          "the map has 1");
    FAILS(polymap_options_set_ramp(ctx, options, 0, (int64_t[]){4, 4}, (double[]){0, 1}, 2),
          POLYMAP_EINVAL, "row 2");
    FAILS(polymap_options_add_knob(ctx, options, "k\"; rm", 0, 1), POLYMAP_EINVAL, "name");
    FAILS(polymap_map_chain(ctx, (const polymap_map *[]){map, other}, NULL, 2, &made),
          POLYMAP_EINVAL, "knobs");
    polymap_options_free(options);
    polymap_map_free(other);
    polymap_map_free(map);
}
END_TEST

START_TEST(pairs_must_span_a_knob_s_range)
{
    enum { PAIRS = 400 };
    oscillators ring = {2, 1};
    polymap_options *options = NULL;
    polymap_map *map = NULL;
    OK(oscillator_options(ctx, ring, 3, radius, &options));
    const int distinct[] = {9, 2, 9};
    const double spans[] = {1, 1, 0.5};
    double pairs[PAIRS][5];
    uint64_t seed = 1;
    for (int i = 0; i < PAIRS; i++) {
        const double place = 2.0 * (i % distinct[_i]) / (distinct[_i] - 1) - 1;
        pairs[i][2] = pairs[i][0] = radius * random_uniform(&seed);
        pairs[i][3] = pairs[i][1] = radius * random_uniform(&seed);
        pairs[i][4] = oscillator_centres[0] + spans[_i] * place * oscillator_half_widths[0];
        through_oscillators(&ring, &pairs[i][2], 1);
    }
    const polymap_status status = polymap_map_fit(ctx, 2, pairs[0], PAIRS, options, &map);
    FAILS(status, _i == 0 ? POLYMAP_OK : POLYMAP_EINVAL,
          ((const char *[]){"", "2 well-separated values", "not its range"})[_i]);
    if (map)
        BELOW(polymap_map_figure(map, POLYMAP_FIGURE_ERROR), 1e-5);
    polymap_map_free(map);
    polymap_options_free(options);
}
END_TEST

Suite *knobs_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("knobs", &tests);
    tcase_add_loop_test(tests, each_particle_follows_the_closed_form_at_its_own_setting, 0, 4);
    tcase_add_test(tests, a_fixed_map_is_the_same_symplectic_map_with_its_own_orbit_and_tunes);
    tcase_add_test(tests, ramps_and_ripples_set_the_knobs_on_each_turn);
    tcase_add_loop_test(tests, the_bits_depend_on_no_kernel_thread_or_split_of_the_run, 0, 2);
    tcase_add_test(tests, studies_give_each_particle_its_setting);
    tcase_add_test(tests, a_kept_knob_agrees_with_a_build_at_its_value_through_the_order);
    add_reference_test(tests, so_do_two_of_sixtrack, 1);
    tcase_add_test(tests, a_stored_map_keeps_its_knobs);
    tcase_add_test(tests, the_specimen_of_format_2_follows_its_knobs);
    tcase_add_test(tests, a_setting_outside_the_range_gets_a_note_and_a_senseless_one_is_refused);
    tcase_add_loop_test(tests, pairs_must_span_a_knob_s_range, 0, 3);
    return suite;
}
