#include "support/model_ring.h"
#include "support/tables.h"

#include <stdio.h>

#define FILES "tests/files/maps/"

static const struct {
    const char *path, *format;
    bool is_closed; /* its end can be told from a cut */
} fixtures[] = {{FILES "good-table.map", "table", false},
                {FILES "good-sixtrack.fort18", "sixtrack", true},
                {FILES "good-tracy.dat", "tracy", true},
                {FILES "good-dapri77.map", "ptc", true},
                {FILES "good-cosy.txt", "cosy", false},
                {FILES "good-bmad.bmad", "bmad", false},
                {FILES "good-bmad-show.txt", "bmad-show", false},
                {FILES "good-elegant.mpr", "elegant", true},
                {FILES "good-marylie.out", "marylie", false},
                {FILES "good-marylie.tmo", "marylie-file", true}};

static polymap_taylor *read_map(const char *path)
{
    polymap_taylor *taylor = NULL;
    OK(polymap_taylor_read(ctx, path, &taylor));
    return taylor;
}

static polymap_status parse(const char *text, size_t size, polymap_taylor **taylor)
{
    polymap_source *source = NULL;
    polymap_status status = polymap_source_parse(ctx, text, size, "text", NULL, 0, &source);
    if (status == POLYMAP_OK)
        status = polymap_source_get(ctx, source, 0, taylor);
    polymap_source_free(source);
    return status;
}

START_TEST(every_layout_gives_the_drift_and_the_sextupole)
{
    polymap_source *source = NULL;
    polymap_taylor *taylor = NULL;
    OK(polymap_source_open(ctx, fixtures[_i].path, NULL, 0, &source));
    ck_assert_str_eq(polymap_source_format(source), fixtures[_i].format);
    const bool steered = polymap_source_knob_count(source, 0) > 0;
    if (steered)
        OK(polymap_source_set_knob(ctx, source, 0, 4));
    OK(polymap_source_get(ctx, source, 0, &taylor));
    const double metre = polymap_variables_metre(polymap_taylor_variables(taylor));
    const double x = 0.01 + 2 * 0.002;
    const double y = -0.02 + 2 * 0.003;
    const double kick = metre > 1 ? 2e-3 : 0;
    const double wanted[4] = {x, 0.002 - 3 * (x * x - y * y) + kick, y, 0.003 + 6 * x * y};
    double point[6] = {0.01 * metre, 0.002 * metre, -0.02 * metre, 0.003 * metre};
    OK(polymap_taylor_evaluate(ctx, taylor, point, 1, 6, 1));
    for (int k = 0; k < 4; k++)
        NEAR(point[k] / metre, wanted[k], 1e-16);
    polymap_taylor_free(taylor);
    polymap_source_free(source);
}
END_TEST

START_TEST(a_cut_file_is_refused_with_its_line)
{
    size_t size = 0;
    char *text = whole_file(fixtures[_i].path, &size);
    /* elegant's rows of R alone are a whole matrix of order 1. */
    const char *whole_matrix = strstr(text, "T11:");
    for (size_t cut = 1; fixtures[_i].is_closed && cut + 2 < size; cut++) {
        polymap_taylor *taylor = NULL;
        if (text[cut - 1] != '\n' || text + cut == whole_matrix)
            continue;
        ck_assert_msg(parse(text, cut, &taylor) != POLYMAP_OK, "accepted %zu bytes", cut);
        ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), "text, line "));
        ck_assert_ptr_nonnull(strstr(polymap_context_message(ctx), "expected"));
    }
    polymap_taylor *whole = NULL;
    OK(parse(text, size, &whole));
    polymap_taylor_free(whole);
    free(text);
}
END_TEST

START_TEST(bad_rows_are_named)
{
    static const char *const cases[][2] = {
        {"1 1 1 0\n2 x 0 1\n", "line 2: expected an output"},
        {"1 1 1 0\n\n2 nan 0 1\n", "line 3: expected a finite"},
        {"1 1 1 0\n3 1 0 1\n", "line 2: expected an output from 1"},
        {"1 1 1 0\n2 1 0 1.5\n", "line 2: expected whole"},
        {"1 1 1 0\n2 1 0 1\n1 2 1 0\n", "line 3: expected a new term"},
        {"1 1 1 0\n", "output 2"},
        {"# polymap rows: 3\n1 1 1 0\n2 1 0 1\n", "cut short"},
        {"m: taylor, {1: 2 | 2},\n {2: a*3 | 11}\n", "line 2: expected a term"},
        {"m: taylor, {1: 2 | 2},\n", "cut short"},
        {"{\"__class__\": \"SecondOrderTaylorMap\",\n \"k\": [1,", "line 2: expected JSON"},
        {"{\"__class__\": \"SecondOrderTaylorMap\", \"k\": [1]}", "lists of six"},
        {"", "expected a Taylor map"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        polymap_taylor *taylor = NULL;
        FAILS(parse(cases[i][0], strlen(cases[i][0]), &taylor), POLYMAP_EFORMAT, cases[i][1]);
    }
}
END_TEST

START_TEST(what_is_written_reads_back_with_its_orbit)
{
    static const char *const formats[] = {"table", "ptc", "madng", "bmad", "marylie-file"};
    const int dimension = _i < 5 ? 6 : 2;
    const int order = _i < 5 || _i % 5 > 2 ? 3 : 11;
    polymap_taylor *taylor = model_taylor(dimension, order, WITHOUT_RF, 30);
    OK(polymap_taylor_set_entrance(ctx, taylor, (double[]){1e-3, 0, 0, 2e-5, 0.5, 1e-4}));
    OK(polymap_taylor_write(ctx, taylor, formats[_i % 5], temporary_path("map")));
    polymap_taylor *back = read_map(temporary_path("map"));
    double points[2][6] = {{9e-3, 1e-4, 2e-3, -1e-4, 0.3, 1e-3},
                           {9e-3, 1e-4, 2e-3, -1e-4, 0.3, 1e-3}};
    OK(polymap_taylor_evaluate(ctx, taylor, points[0], 1, 6, 1));
    OK(polymap_taylor_evaluate(ctx, back, points[1], 1, 6, 1));
    BELOW(largest_difference(points[0], points[1], 6), 1e-15);
    ck_assert_int_eq(polymap_taylor_order(back), order);
    polymap_taylor_free(taylor);
    polymap_taylor_free(back);
}
END_TEST

/* PTC wrote the time of flight to one file, and left it out of the other. */
START_TEST(the_time_that_a_file_lacks_follows_from_symplecticity)
{
    polymap_taylor *with = read_map(FILES "leir_5d_order3_timefalse.fort18");
    polymap_taylor *without = read_map(FILES "leir_5d_order3_timefalse.tfs");
    for (int power = 0; power <= 3; power++)
        OK(polymap_taylor_set_term(ctx, with, 5, (int[]){0, 0, 0, 0, power, 0}, 0));
    for (int order = 0; order <= 3; order++)
        BELOW(order_difference(with, without, order), 1e-8);
    polymap_taylor_free(with);
    polymap_taylor_free(without);
}
END_TEST

/* PTC's own two runs of one ring, with time=false and time=true, at beta0 = 0.095. */
START_TEST(path_length_and_momentum_convert_to_time_and_energy)
{
    polymap_source *source = NULL;
    polymap_taylor *by_path = NULL;
    polymap_taylor *converted = NULL;
    polymap_taylor *by_time = read_map(FILES "leir_56d_order2.fort18");
    OK(polymap_source_open(ctx, FILES "leir_5d_order3_timefalse.fort18", NULL, 0, &source));
    OK(polymap_source_set_variables(ctx, source, POLYMAP_VARIABLES_PTC_PATH));
    OK(polymap_source_get(ctx, source, 0, &by_path));
    FAILS(polymap_taylor_convert(ctx, by_path, POLYMAP_VARIABLES_PTC, 0, 0, &converted),
          POLYMAP_EAMBIGUOUS, "--beta0");
    double dispersions[2];
    OK(polymap_taylor_get_term(ctx, by_path, 0, (int[]){0, 0, 0, 0, 1, 0}, &dispersions[0]));
    OK(polymap_taylor_get_term(ctx, by_time, 0, (int[]){0, 0, 0, 0, 1, 0}, &dispersions[1]));
    OK(polymap_taylor_convert(ctx, by_path, POLYMAP_VARIABLES_PTC, dispersions[0] / dispersions[1],
                              78.5437, &converted));
    for (int order = 0; order <= 2; order++)
        BELOW(order_difference(by_time, converted, order), 1e-5);
    polymap_taylor *all[] = {by_path, by_time, converted};
    for (int i = 0; i < COUNT_OF(all); i++)
        polymap_taylor_free(all[i]);
    polymap_source_free(source);
}
END_TEST

/* A drift's matrix in MAD-X's variables has R56 = L / (beta gamma)^2, whichever code wrote it. */
START_TEST(each_codes_drift_converts_to_madx)
{
    const double beta = 0.6;
    const double gamma = 1.25;
    const struct {
        polymap_variables variables;
        double slip; /* of the time by the energy, for 1 m */
    } codes[] = {{POLYMAP_VARIABLES_PTC, -1 / (beta * beta * gamma * gamma)},
                 {POLYMAP_VARIABLES_MARYLIE, 1 / (beta * beta * gamma * gamma)},
                 {POLYMAP_VARIABLES_XTRACK, 1 / (gamma * gamma)},
                 {POLYMAP_VARIABLES_BMAD, 1 / (gamma * gamma)},
                 {POLYMAP_VARIABLES_SIXTRACK, 1 / (gamma * gamma)},
                 {POLYMAP_VARIABLES_COSY, 1 / ((1 + gamma) * (1 + gamma))},
                 {POLYMAP_VARIABLES_TRACY, 0},
                 {POLYMAP_VARIABLES_ELEGANT, 0}};
    for (int i = 0; i < COUNT_OF(codes); i++) {
        polymap_taylor *drift = NULL;
        polymap_taylor *converted = NULL;
        const int energy = polymap_variables_energy(codes[i].variables);
        OK(polymap_taylor_identity(ctx, 6, 2, &drift));
        OK(polymap_taylor_set_variables(ctx, drift, codes[i].variables));
        OK(polymap_taylor_set_term(ctx, drift, energy ^ 1,
                                   (int[]){0, 0, 0, 0, energy == 4, energy == 5}, codes[i].slip));
        /* elegant's path is the whole path, and so gives the length. */
        const bool whole_path = codes[i].variables == POLYMAP_VARIABLES_ELEGANT;
        OK(polymap_taylor_set_terms(ctx, drift, 4, (double[]){whole_path}, 1));
        OK(polymap_taylor_convert(ctx, drift, POLYMAP_VARIABLES_MADX, beta, !whole_path,
                                  &converted));
        double slip = 0;
        OK(polymap_taylor_get_term(ctx, converted, 4, (int[]){0, 0, 0, 0, 0, 1}, &slip));
        NEAR(slip, 1 / (beta * beta * gamma * gamma), 1e-14);
        polymap_taylor_free(drift);
        polymap_taylor_free(converted);
    }
}
END_TEST

START_TEST(conversions_keep_a_map_symplectic_and_can_be_undone)
{
    const polymap_variables others[] = {POLYMAP_VARIABLES_PTC, POLYMAP_VARIABLES_MARYLIE,
                                        POLYMAP_VARIABLES_BMAD, POLYMAP_VARIABLES_XTRACK};
    polymap_taylor *maps[3] = {model_taylor(6, 3, WITH_RF, 31)};
    polymap_lie *lie = NULL;
    OK(polymap_taylor_set_variables(ctx, maps[0], POLYMAP_VARIABLES_MADX));
    OK(polymap_taylor_convert(ctx, maps[0], others[_i], 0.4, 0, &maps[1]));
    OK(polymap_taylor_convert(ctx, maps[1], POLYMAP_VARIABLES_MADX, 0.4, 0, &maps[2]));
    OK(polymap_lie_from_taylor(ctx, maps[1], NULL, &lie));
    BELOW(polymap_lie_defect(lie, 0), 1e-11);
    for (int order = 0; order <= 3; order++)
        BELOW(order_difference(maps[0], maps[2], order), 1e-12);
    for (int i = 0; i < COUNT_OF(maps); i++)
        polymap_taylor_free(maps[i]);
    polymap_lie_free(lie);
}
END_TEST

/* Its defect, beside the sextupoles, is below the limit. */
START_TEST(a_real_ring_in_slopes_is_refused)
{
    polymap_taylor *ring = read_map("examples/rings/lhc.map");
    polymap_taylor *steps[5] = {NULL};
    polymap_map *map = NULL;
    OK(polymap_taylor_identity(ctx, 6, 2, &steps[0]));
    OK(polymap_taylor_set_term(ctx, steps[0], 1, (int[]){0, 1, 0, 0, 0, 1}, 1));
    OK(polymap_taylor_set_term(ctx, steps[0], 3, (int[]){0, 0, 0, 1, 0, 1}, 1));
    OK(polymap_taylor_set_entrance(ctx, ring, (double[6]){0}));
    for (int k = 0; k < 6; k++)
        OK(polymap_taylor_set_terms(ctx, ring, k, (double[]){0}, 1));
    OK(polymap_taylor_invert(ctx, steps[0], &steps[1]));
    OK(polymap_taylor_compose(ctx, steps[0], ring, &steps[2]));
    OK(polymap_taylor_compose(ctx, steps[2], steps[1], &steps[3]));
    FAILS(polymap_map_from_taylor(ctx, steps[3], NULL, &map), POLYMAP_ESYMPLECTIC, "slopes");
    for (int i = 0; i < COUNT_OF(steps); i++)
        polymap_taylor_free(steps[i]);
    polymap_taylor_free(ring);
}
END_TEST

START_TEST(an_xtrack_line_gives_its_maps_in_its_own_order)
{
    static const char *const lines[] = {"\"b\", \"a\"", "\"b\", \"a\", \"b\"",
                                        "\"b\", \"d\", \"a\"", "\"b\""};
    static const char map[] = "{\"__class__\": \"SecondOrderTaylorMap\"}";
    char text[256];
    snprintf(text, sizeof text,
             "{\"elements\": {\"a\": %s, \"b\": %s, \"d\": {}}, \"element_names\": [%s]}", map, map,
             lines[_i]);
    polymap_source *source = NULL;
    polymap_taylor *last = NULL;
    OK(polymap_source_parse(ctx, text, strlen(text), "line", NULL, 0, &source));
    ck_assert_uint_eq(polymap_source_count(source), 2);
    ck_assert_str_eq(polymap_source_name(source, 0), "b");
    ck_assert_str_eq(polymap_source_name(source, 1), "a");
    OK(polymap_source_get(ctx, source, 1, &last));
    ck_assert_int_eq(strstr(polymap_context_notes(ctx), "is not the line") != NULL, _i > 0);
    polymap_taylor_free(last);
    polymap_source_free(source);
}
END_TEST

Suite *formats_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("formats", &tests);
    tcase_add_loop_test(tests, every_layout_gives_the_drift_and_the_sextupole, 0,
                        COUNT_OF(fixtures));
    tcase_add_loop_test(tests, a_cut_file_is_refused_with_its_line, 0, COUNT_OF(fixtures));
    tcase_add_test(tests, bad_rows_are_named);
    tcase_add_loop_test(tests, what_is_written_reads_back_with_its_orbit, 0, 10);
    tcase_add_test(tests, the_time_that_a_file_lacks_follows_from_symplecticity);
    tcase_add_test(tests, path_length_and_momentum_convert_to_time_and_energy);
    tcase_add_test(tests, each_codes_drift_converts_to_madx);
    tcase_add_loop_test(tests, conversions_keep_a_map_symplectic_and_can_be_undone, 0, 4);
    tcase_add_test(tests, a_real_ring_in_slopes_is_refused);
    tcase_add_loop_test(tests, an_xtrack_line_gives_its_maps_in_its_own_order, 0, 4);
    return suite;
}
