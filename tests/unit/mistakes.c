/* Pairs that were prepared wrongly are told which mistake fits, and sound ones are not blamed. */
#include "support/lattices.h"
#include "support/model_ring.h"

enum { SOUND, XY_FIRST, XYZ_FIRST, TIME_REVERSED, SLOPES, ELEGANTS, DAMPED, MISTAKES };

static void spoil(int mistake, double *z)
{
    static const int sequences[2][6] = {{0, 2, 1, 3, 4, 5}, {0, 2, 4, 1, 3, 5}};
    double given[6];
    memcpy(given, z, sizeof given);
    for (int k = 0; (mistake == XY_FIRST || mistake == XYZ_FIRST) && k < 6; k++)
        z[k] = given[sequences[mistake == XYZ_FIRST][k]];
    if (mistake == TIME_REVERSED || mistake == ELEGANTS)
        z[4] = -z[4];
    for (int k = 1; (mistake == SLOPES || mistake == ELEGANTS) && k < 4; k += 2)
        z[k] /= sqrt(pow(1 + z[5], 2) - given[1] * given[1] - given[3] * given[3]);
}

START_TEST(the_mistake_that_fits_is_named)
{
    enum { COUNT = 1500 };
    static const char *const causes[MISTAKES] = {NULL,
                                                 "order x, y, px, py",
                                                 "order x, y, z, px, py, pz",
                                                 "wrong sign",
                                                 "slopes",
                                                 "--variables elegant",
                                                 "damping times"};
    const int mistake = _i / 2;
    polymap_line *line = new_cells(1, RING_CELLS);
    if (_i % 2)
        OK(polymap_line_add_cavity(ctx, line, 1e-3, 2e7, M_PI));
    polymap_taylor *linear = line_map(line, NULL, 1);
    polymap_map *sampler = model_map(linear, POLYMAP_METHOD_KICKS, 0, 0);
    double *pairs = model_pairs(sampler, linear, 0.1, COUNT);
    for (double *pair = pairs; pair < pairs + (size_t)12 * COUNT; pair += 12) {
        memcpy(pair + 6, pair, 6 * sizeof *pair);
        through_line(line, pair + 6, 1);
        pair[9] *= mistake == DAMPED ? 1 - 1e-4 : 1;
        spoil(mistake, pair);
        spoil(mistake, pair + 6);
    }
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 3, 0);
    polymap_map *map = NULL;
    const polymap_status status = polymap_map_fit(ctx, 6, pairs, COUNT, options, &map);
    const char *said = map ? polymap_context_notes(ctx) : polymap_context_message(ctx);
    ck_assert_msg(status == POLYMAP_OK || status == POLYMAP_ESYMPLECTIC, "%s", said);
    ck_assert_msg(mistake == SOUND ? map && !*said : strstr(said, causes[mistake]) != NULL, "%s",
                  said);
    ck_assert_msg(!strstr(said, "radiation") == (mistake != DAMPED), "%s", said);
    polymap_map_free(map);
    polymap_map_free(sampler);
    polymap_options_free(options);
    polymap_taylor_free(linear);
    polymap_line_free(line);
    free(pairs);
}
END_TEST

Suite *mistakes_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("mistakes", &tests);
    tcase_add_loop_test(tests, the_mistake_that_fits_is_named, 0, 2 * MISTAKES);
    return suite;
}
