/* Whatever state the host is in, results have the same bits, and the host keeps its state. */
#include "support/harness.h"
#include "support/scenarios.h"
#include "support/traps.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

static uint64_t digest_of(const scenario *job)
{
    scene self = {.context = ctx, .path = temporary_path("scenario")};
    OK(job->run(&self));
    return self.digest;
}

static const scenario *scenario_named(const char *name)
{
    for (int i = 0; i < SCENARIO_COUNT; i++)
        if (strcmp(scenarios[i].name, name) == 0)
            return &scenarios[i];
    ck_abort_msg("no scenario %s", name);
    return NULL;
}

/* The threads start after the traps are on, and so inherit them. */
START_TEST(traps_do_not_fire_and_stay_on)
{
    const int traps = FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO | FE_UNDERFLOW;
    const uint64_t plain = digest_of(&scenarios[_i]);
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(traps);
    const int enabled = fegetexcept(); /* none, on the many ARM cores that cannot trap */
    ck_assert(digest_of(&scenarios[_i]) == plain);
    OK(polymap_context_set_threads(ctx, 3));
    (void)digest_of(&scenarios[_i]);
    ck_assert_int_eq(fetestexcept(traps), 0);
    ck_assert_int_eq(fedisableexcept(traps), enabled);
}
END_TEST

static void flush_to_zero(bool on)
{
#if defined(__x86_64__)
    const unsigned inputs_and_results = 0x8040;
    _mm_setcsr(on ? _mm_getcsr() | inputs_and_results : _mm_getcsr() & ~inputs_and_results);
#elif defined(__aarch64__)
    __asm__ volatile("msr fpcr, %0" : : "r"((uint64_t)on << 24));
#else
    (void)on;
#endif
}

/* Half of the kicks are subnormal, which a host built with -ffast-math would flush. */
START_TEST(flush_to_zero_and_the_rounding_mode_change_no_bit)
{
    enum { PARTICLES = 4096 };
    static double rows[2][PARTICLES][6];
    polymap_map *map = NULL;
    polymap_series *h = NULL;
    OK(polymap_series_create(ctx, 6, 3, &h));
    OK(polymap_series_set_term(ctx, h, (int[6]){3}, 0.1));
    OK(polymap_map_from_generator(ctx, h, NULL, &map));
    for (int i = 0; i < PARTICLES; i++)
        rows[0][i][0] = rows[1][i][0] = i % 2 ? 1e-158 : 1e-4 * i;
    OK(polymap_map_track(ctx, map, NULL, rows[0][0], PARTICLES, 6, 1, 50, NULL));
    ck_assert_int_eq(fpclassify(rows[0][1][1]), FP_SUBNORMAL);
    const uint64_t tables = digest_of(scenario_named("tables"));
    const uint64_t maps = digest_of(scenario_named("reading"));
    flush_to_zero(true);
    fesetround(FE_UPWARD);
    OK(polymap_context_set_threads(ctx, 3));
    OK(polymap_map_track(ctx, map, NULL, rows[1][0], PARTICLES, 6, 1, 50, NULL));
    ck_assert(digest_of(scenario_named("tables")) == tables);
    ck_assert(digest_of(scenario_named("reading")) == maps);
    ck_assert_int_eq(fegetround(), FE_UPWARD);
    fesetround(FE_TONEAREST);
    flush_to_zero(false);
    BELOW(largest_difference(rows[0][0], rows[1][0], (size_t)6 * PARTICLES), 0);
    polymap_series_free(h);
    polymap_map_free(map);
}
END_TEST

#define COMMA_LOCALE "de_DE.UTF-8"

START_TEST(a_decimal_comma_changes_no_file)
{
    const uint64_t plain = digest_of(&scenarios[_i]);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, COMMA_LOCALE));
    ck_assert(digest_of(&scenarios[_i]) == plain);
    char half[8];
    snprintf(half, sizeof half, "%.1f", 0.5);
    ck_assert_str_eq(half, "0,5");
    setlocale(LC_ALL, "C");
}
END_TEST

START_TEST(a_forked_child_tracks_to_the_same_bits_after_threads_were_used)
{
    const scenario *tracking = scenario_named("tracking");
    OK(polymap_context_set_threads(ctx, 3));
    const uint64_t in_parent = digest_of(tracking);
    const pid_t child = fork();
    ck_assert_int_ge(child, 0);
    if (child == 0) {
        signal(SIGALRM, SIG_DFL);
        alarm(120); /* ends a child that hangs */
        scene self = {.context = ctx};
        const polymap_status status = tracking->run(&self);
        _exit(status != POLYMAP_OK || self.digest != in_parent);
    }
    int outcome = -1;
    ck_assert_int_eq(waitpid(child, &outcome, 0), child);
    ck_assert_int_eq(outcome, 0);
    ck_assert(digest_of(tracking) == in_parent);
}
END_TEST

Suite *host_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("host", &tests);
    tcase_add_loop_test(tests, traps_do_not_fire_and_stay_on, 0, SCENARIO_COUNT);
    tcase_add_test(tests, flush_to_zero_and_the_rounding_mode_change_no_bit);
    tcase_add_test(tests, a_forked_child_tracks_to_the_same_bits_after_threads_were_used);
    /* musl takes any name for a locale, and keeps the point. */
    add_test_if(setlocale(LC_ALL, COMMA_LOCALE) && *localeconv()->decimal_point == ',',
                "the locale " COMMA_LOCALE " is missing", tests, a_decimal_comma_changes_no_file,
                SCENARIO_COUNT);
    setlocale(LC_ALL, "C");
    return suite;
}
