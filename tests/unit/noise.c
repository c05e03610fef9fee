/* The generator, the normals made of it, and what a particle's noise may depend on. */
#include "support/electron_ring.h"
#include "support/harness.h"

#include "kernel/scalar.h"

#include "kernel/noise.h"

static noise_words philox(noise_words words, uint64_t key)
{
    for (uint64_t round = 0; round < PHILOX_ROUNDS; round++)
        words = philox_round(words, key, round);
    return (noise_words){(uint32_t)words.a, (uint32_t)words.b, (uint32_t)words.c,
                         (uint32_t)words.d};
}

/* The known answers of Random123's kat_vectors. */
START_TEST(philox_gives_its_published_values)
{
    const uint64_t ones = 0xffffffff;
    const struct {
        noise_words counter;
        uint64_t key;
        noise_words answer;
    } known[] = {
        {{0, 0, 0, 0}, 0, {0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}},
        {{ones, ones, ones, ones}, UINT64_MAX, {0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}},
        {{0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344},
         0x299f31d0a4093822,
         {0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}}};
    for (int i = 0; i < COUNT_OF(known); i++) {
        const noise_words found = philox(known[i].counter, known[i].key);
        ck_assert_uint_eq(found.a, known[i].answer.a);
        ck_assert_uint_eq(found.b, known[i].answer.b);
        ck_assert_uint_eq(found.c, known[i].answer.c);
        ck_assert_uint_eq(found.d, known[i].answer.d);
    }
}
END_TEST

static noise_pair by_libm(noise_words words)
{
    const double u = ldexp((double)(words.a << 20 | (words.b & 0xfffff)) + 0.5, -52);
    const double v = ldexp((double)(words.c << 20 | (words.d & 0xfffff)) + 0.5, -52);
    const double radius = sqrt(-2 * log(u));
    return (noise_pair){radius * cos(2 * M_PI * (v - 0.5)), radius * sin(2 * M_PI * (v - 0.5))};
}

/* Box and Muller's formula is exactly normal, so this holds the tails that no sample reaches. */
START_TEST(the_normals_are_box_and_mullers_out_to_eight_sigma)
{
    double farthest = 0;
    for (uint64_t i = 0; i < 20000; i++) {
        noise_words words = philox((noise_words){i, 0, 0, 0}, 1);
        const uint64_t random = words.a << 20 | (words.b & 0xfffff);
        const uint64_t bits =
            i % 2 ? random >> i / 2 % 53 : 0xfffffffffffff - (random >> i / 2 % 53);
        words.a = bits >> 20;
        words.b = bits & 0xfffff;
        const noise_pair found = normals_of(words), wanted = by_libm(words);
        NEAR(found.first, wanted.first, 2e-11);
        NEAR(found.second, wanted.second, 2e-11);
        farthest = fmax(farthest, found.first);
    }
    ck_assert(farthest > 8.5);
}
END_TEST

static polymap_map *unit_noise(void)
{
    double identity[6][6] = {{0}};
    for (int k = 0; k < 6; k++)
        identity[k][k] = 1;
    polymap_map *stage = NULL;
    OK(polymap_map_radiation_stage(ctx, 6, 0, NULL, NULL, NULL, identity[0], &stage));
    return stage;
}

static polymap_options *unbounded(int64_t seed)
{
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_aperture(ctx, options, INFINITY, INFINITY));
    OK(polymap_options_set_seed(ctx, options, seed));
    return options;
}

/* The counter as pmap(5) gives it, with a number and a turn that need their upper words. */
START_TEST(each_pass_of_a_stage_takes_the_next_draws_of_the_documented_counter)
{
    const int64_t number = 0xabcd00000007, turn = 0x123400000009, seed = -5;
    polymap_map *stage = unit_noise(), *twice = NULL;
    OK(polymap_map_chain(ctx, (const polymap_map **)&stage, (int64_t[]){2}, 1, &twice));
    polymap_options *options = unbounded(seed);
    OK(polymap_options_set_first_turn(ctx, options, turn));
    OK(polymap_options_set_particle_numbers(ctx, options, &number, 1));
    double found[6] = {0}, wanted[6] = {0};
    OK(polymap_map_track(ctx, twice, options, found, 1, 6, 1, 2, NULL));
    for (uint64_t i = 0; i < 12; i++) {
        const noise_pair pair =
            by_libm(philox((noise_words){7, 9 + i / 6, i % 6, 0x1234abcd}, (uint64_t)seed));
        wanted[2 * (i % 3)] += pair.first;
        wanted[2 * (i % 3) + 1] += pair.second;
    }
    BELOW(largest_difference(found, wanted, 6), 1e-10);
    FAILS(polymap_map_track(ctx, twice, options, wanted, 0, 6, 1, 2, NULL), POLYMAP_EINVAL,
          "numbers of 1 particles");
    polymap_options_free(options);
    polymap_map_free(stage);
    polymap_map_free(twice);
}
END_TEST

START_TEST(a_sample_has_normal_tails_and_no_correlations)
{
    enum { COUNT = 100000, NUMBERS = 6 * COUNT };
    static double sample[NUMBERS];
    polymap_map *stage = unit_noise();
    polymap_options *options = unbounded(3);
    memset(sample, 0, sizeof sample);
    OK(polymap_map_track(ctx, stage, options, sample, COUNT, 6, 1, 1, NULL));
    for (int limit = -4; limit <= 4; limit++) {
        const double share = erfc(limit / M_SQRT2) / 2;
        double beyond = 0;
        for (int i = 0; i < NUMBERS; i++)
            beyond += sample[i] > limit;
        NEAR(beyond, share * NUMBERS, 4 * sqrt(share * (1 - share) * NUMBERS));
    }
    for (int lag = 0; lag <= 12; lag++) {
        double sum = 0;
        for (int i = lag; i < NUMBERS; i++)
            sum += sample[i] * sample[i - lag];
        NEAR(sum / NUMBERS, lag == 0, 5 / sqrt(NUMBERS));
    }
    polymap_options_free(options);
    polymap_map_free(stage);
}
END_TEST

enum { BEAM = 211, TURNS = 40 };

/* The outer ones are lost on the way, so that lanes change hands. */
static void start_beam(double rows[BEAM][6])
{
    uint64_t state = 4;
    for (int i = 0; i < BEAM; i++)
        for (int k = 0; k < 6; k++)
            rows[i][k] = (k < 4 ? 3e-3 : 5e-4) * random_uniform(&state);
}

START_TEST(the_bits_depend_on_the_seed_the_number_and_the_turn_alone)
{
    const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    double whole[BEAM][6], other[BEAM][6];
    int64_t survived[BEAM], completed[BEAM];
    polymap_map *ring = NULL;
    OK(radiating_ring(ctx, &ring));
    polymap_options *options = unbounded(77);
    start_beam(whole);
    OK(polymap_map_track(ctx, ring, options, whole[0], BEAM, 6, 1, TURNS, survived));
    int lost = 0;
    for (int i = 0; i < BEAM; i++)
        lost += survived[i] < TURNS;
    ck_assert(lost > 10 && lost < BEAM - 100);
    for (int k = 0; k < 2 * COUNT_OF(kernels); k++) {
        if (polymap_context_set_kernel(ctx, kernels[k / 2]) == POLYMAP_EUNSUPPORTED && k > 1)
            continue;
        OK(polymap_context_set_threads(ctx, 1 + k % 2));
        OK(polymap_options_set_particle_numbers(ctx, options, NULL, 0));
        start_beam(other);
        for (int64_t turn = 0; turn < TURNS; turn += TURNS / 2) {
            OK(polymap_options_set_first_turn(ctx, options, turn));
            OK(polymap_map_track(ctx, ring, options, other[0], BEAM, 6, 1, TURNS / 2, completed));
        }
        ck_assert_mem_eq(other, whole, sizeof whole);
        ck_assert_mem_eq(completed, survived, sizeof survived);

        /* The last particle alone, and the others backward. */
        int64_t numbers[BEAM];
        for (int i = 0; i < BEAM; i++)
            numbers[i] = BEAM - 1 - i;
        start_beam(other);
        OK(polymap_options_set_first_turn(ctx, options, 0));
        OK(polymap_options_set_particle_numbers(ctx, options, numbers, 1));
        OK(polymap_map_track(ctx, ring, options, other[BEAM - 1], 1, 6, 1, TURNS, NULL));
        OK(polymap_options_set_particle_numbers(ctx, options, numbers + 1, BEAM - 1));
        OK(polymap_map_track(ctx, ring, options, other[BEAM - 2], BEAM - 1, -6, 1, TURNS, NULL));
        ck_assert_mem_eq(other, whole, sizeof whole);
    }
    start_beam(other);
    OK(polymap_map_track(ctx, ring, NULL, other[0], BEAM, 6, 1, TURNS, NULL));
    ck_assert_mem_ne(other, whole, sizeof whole);
    polymap_options_free(options);
    polymap_map_free(ring);
}
END_TEST

START_TEST(noise_is_not_applied_and_not_undone)
{
    polymap_map *stage = unit_noise();
    double point[6] = {0};
    OK(polymap_map_apply(ctx, stage, POLYMAP_FORWARD, point, 1, 6, 1));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "leaves its noise out"));
    BELOW(largest_magnitude(point, 6), 0);
    FAILS(polymap_map_apply(ctx, stage, POLYMAP_BACKWARD, point, 1, 6, 1), POLYMAP_EUNSUPPORTED,
          "backward through the noise");
    polymap_map_free(stage);
}
END_TEST

START_TEST(noise_that_is_repeated_no_times_does_not_bar_the_way_back)
{
    polymap_map *stage = unit_noise(), *chain = NULL;
    double point[6] = {0};
    OK(polymap_map_chain(ctx, (const polymap_map *[]){stage}, &(int64_t){0}, 1, &chain));
    OK(polymap_map_apply(ctx, chain, POLYMAP_BACKWARD, point, 1, 6, 1));
    BELOW(largest_magnitude(point, 6), 0);
    polymap_map_free(chain);
    polymap_map_free(stage);
}
END_TEST

Suite *noise_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("noise", &tests);
    tcase_add_test(tests, philox_gives_its_published_values);
    tcase_add_test(tests, the_normals_are_box_and_mullers_out_to_eight_sigma);
    tcase_add_test(tests, each_pass_of_a_stage_takes_the_next_draws_of_the_documented_counter);
    tcase_add_test(tests, a_sample_has_normal_tails_and_no_correlations);
    tcase_add_test(tests, the_bits_depend_on_the_seed_the_number_and_the_turn_alone);
    tcase_add_test(tests, noise_is_not_applied_and_not_undone);
    tcase_add_test(tests, noise_that_is_repeated_no_times_does_not_bar_the_way_back);
    return suite;
}
