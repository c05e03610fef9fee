/* Against other codes' files and tracking, which are not part of the source. */
#include "support/model_ring.h"
#include "support/tables.h"

#include <glob.h>
#include <stdio.h>

static polymap_taylor *read_map(const char *path)
{
    polymap_taylor *taylor = NULL;
    OK(polymap_taylor_read(ctx, path, &taylor));
    return taylor;
}

/* Every sample that is not listed here builds. */
static const char *refusal_of(const char *path)
{
    static const char *const refused[][2] = {{"bmad/taylor_element_with_spin.bmad", "missing term"},
                                             {"cosy/da_print_2var.txt", "not a map"},
                                             {"cosy/hrs_transport_units_pt.dat", "slopes"},
                                             {"sectormap/twiss_example.tfs", "incomplete"},
                                             {"tracy/nonlinear_terms_only.dat", "incomplete"},
                                             {"tracy/single_polynomial_h.dat", "not a map"}};
    for (int i = 0; i < COUNT_OF(refused); i++)
        if (strstr(path, refused[i][0]))
            return refused[i][1];
    return NULL;
}

START_TEST(every_sample_builds_or_is_refused_for_its_reason)
{
    glob_t samples;
    ck_assert_int_eq(glob(reference_path("formats/*/*"), 0, NULL, &samples), 0);
    ck_assert(samples.gl_pathc > 30);
    for (char **path = samples.gl_pathv; *path; path++) {
        if (strstr(*path, ".rays"))
            continue;
        polymap_source *source = NULL;
        polymap_taylor *taylor = NULL;
        polymap_map *map = NULL;
        polymap_status status = polymap_source_open(ctx, *path, NULL, 0, &source);
        if (status == POLYMAP_OK)
            status = polymap_source_get(ctx, source, 0, &taylor);
        if (status == POLYMAP_OK)
            status = polymap_map_from_taylor(ctx, taylor, NULL, &map);
        const char *reason = refusal_of(*path);
        const char *message = polymap_context_message(ctx);
        ck_assert_msg(reason ? strstr(message, reason) != NULL : status == POLYMAP_OK, "%s: %s",
                      *path, message);
        polymap_map_free(map);
        polymap_taylor_free(taylor);
        polymap_source_free(source);
    }
    globfree(&samples);
}
END_TEST

START_TEST(maps_follow_their_codes_own_rays)
{
    static const struct {
        const char *name, *ending;
        double limit;
    } cases[] = {{"ptc/ps_56d_order7", "fort18", 2e-9},
                 {"ptc/leir_6d_order5", "fort18", 1e-5},
                 {"madng/sps_q20_order4", "dat", 3e-5}};
    polymap_taylor *own =
        read_map(reference_path("formats/%s.%s", cases[_i].name, cases[_i].ending));
    polymap_taylor *taylor = NULL;
    OK(polymap_taylor_convert(ctx, own, POLYMAP_VARIABLES_MADX, 0, 0, &taylor));
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    BELOW(polymap_map_figure(map, POLYMAP_FIGURE_DEFECT), 1e-8);
    size_t count = 0;
    double *rays = whole_table(reference_path("formats/%s.rays", cases[_i].name), &count);
    ck_assert_uint_gt(count, 0);
    double orbit[6];
    double sizes[6] = {0};
    double errors[6] = {0};
    OK(polymap_map_get_orbit(ctx, map, orbit));
    for (size_t i = 0; i < 6 * count; i++)
        sizes[i % 6] = fmax(sizes[i % 6], fabs(rays[i / 6 * 12 + i % 6] - orbit[i % 6]));
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, rays, count, 12, 1));
    for (size_t i = 0; i < 6 * count; i++) {
        const double *before = rays + i / 6 * 12 + i % 6;
        const double miss = (before[0] - before[6]) / sizes[i % 6];
        errors[i % 6] = largest_magnitude((double[]){errors[i % 6], miss}, 2);
    }
    printf("%s: error %.2g\n", cases[_i].name, largest_magnitude(errors, 6));
    BELOW(largest_magnitude(errors, 6), cases[_i].limit);
    free(rays);
    polymap_map_free(map);
    polymap_taylor_free(own);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(the_iota_map_gives_marylies_traced_turn)
{
    polymap_taylor *taylor = read_map(reference_path("formats/marylie/iota_proton_ring.out"));
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 0, 0);
    double point[6] = {0.01, 0, 0.01};
    const double traced[6] = {-3.439497e-3, -1.670210e-2, -2.772326e-3, -6.959210e-3, 6.00742e-2};
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, point, 1, 6, 1));
    printf("IOTA: error %.2g\n", largest_difference(point, traced, 6));
    BELOW(largest_difference(point, traced, 6), 1e-4);
    polymap_map_free(map);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(ptcs_print_and_table_give_one_map)
{
    polymap_taylor *printed = read_map(reference_path("formats/ptc/leir_6d_order5.fort18"));
    polymap_taylor *tabled = read_map(reference_path("formats/ptc_map_table/leir_6d_order5.tfs"));
    for (int order = 0; order <= 5; order++)
        BELOW(order_difference(printed, tabled, order), 5e-10);
    polymap_taylor_free(printed);
    polymap_taylor_free(tabled);
}
END_TEST

static const struct {
    const char *name;
    double region[3], paper, taylor[2], fitted; /* at orders 3 and 5, and at 5 */
} rings[] = {{"sps", {0.042, 0.028, 2e-3}, 2.5e-3, {7.0e-4, 1.5e-5}, 5.0e-6},
             {"lhc", {3.5e-3, 3.5e-3, 4e-4}, 4e-3, {3.0e-3, 1.4e-3}, 1.1e-3},
             {"hllhc", {2.4e-3, 3.2e-3, 2.7e-4}, 4e-3, {1.4e-3, 6.8e-5}, 7.9e-6},
             {"hmba_cell", {0}, 0, {0}, 2.7e-4}};

/* It frees the map. */
static double one_turn_error(polymap_map *map, const char *ring)
{
    size_t count = 0;
    double *weights = whole_table(reference_path("rings/%s/weights.txt", ring), &count);
    double *pairs = whole_table(reference_path("rings/%s/check.txt", ring), &count);
    double error = NAN;
    OK(polymap_map_compare(ctx, map, pairs, count, weights, 4, &error, NULL, NULL));
    free(weights);
    free(pairs);
    polymap_map_free(map);
    return error;
}

START_TEST(built_maps_follow_element_by_element_tracking)
{
    const char *ring = rings[_i].name;
    const double *region = rings[_i].region;
    polymap_taylor *taylor = read_map(reference_path("rings/%s/order9.map", ring));
    BELOW(one_turn_error(model_map(taylor, POLYMAP_METHOD_PAPER, 0, 0), ring), rings[_i].paper);
    for (int i = 0; i < 2; i++) {
        polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 3 + 2 * i, 0);
        polymap_map *map = NULL;
        OK(polymap_map_from_taylor(ctx, taylor, options, &map));
        BELOW(one_turn_error(map, ring), 6 * rings[_i].taylor[i]);
        OK(polymap_options_set_region(ctx, options, region[0], region[1], region[2]));
        OK(polymap_map_from_taylor(ctx, taylor, options, &map));
        BELOW(one_turn_error(map, ring), rings[_i].taylor[i]);
        polymap_options_free(options);
    }
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(fitted_maps_follow_element_by_element_tracking)
{
    size_t count = 0;
    double *pairs = whole_table(reference_path("rings/%s/train.npy", rings[_i].name), &count);
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 5, 0);
    polymap_map *map = NULL;
    OK(polymap_map_fit(ctx, 6, pairs, count, options, &map));
    BELOW(one_turn_error(map, rings[_i].name), 1.5 * rings[_i].fitted);
    polymap_options_free(options);
    free(pairs);
}
END_TEST

START_TEST(a_rounded_ring_builds_with_its_defect_reported)
{
    const int digits = 7 + 3 * _i;
    polymap_taylor *taylor = read_map(reference_path("rings/hllhc/order9.map"));
    static double terms[5005];
    for (int k = 0; k < 6; k++) {
        OK(polymap_taylor_get_terms(ctx, taylor, k, terms, COUNT_OF(terms)));
        for (int i = 0; i < COUNT_OF(terms); i++) {
            char text[32];
            snprintf(text, sizeof text, "%.*e", digits - 1, terms[i]);
            terms[i] = strtod(text, NULL);
        }
        OK(polymap_taylor_set_terms(ctx, taylor, k, terms, COUNT_OF(terms)));
    }
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, digits == 7 ? 7 : 5, 0);
    NEAR(log10(polymap_map_figure(map, POLYMAP_FIGURE_DEFECT)), 4 - digits, 1.5);
    BELOW(one_turn_error(map, "hllhc"), rings[2].taylor[1]);
    polymap_taylor_free(taylor);
}
END_TEST

START_TEST(rays_start_where_the_reference_study_does)
{
    size_t count = 0;
    double *study = whole_table(reference_path("rings/lhc/survival.txt"), &count);
    polymap_taylor *taylor = read_map(reference_path("rings/lhc/order9.map"));
    polymap_map *map = model_map(taylor, POLYMAP_METHOD_KICKS, 1, 0);
    for (const double *row = study; row < study + 9 * count; row += 9) {
        double points[9][6];
        OK(polymap_ray_particles(ctx, map, 7.8189e-9, 7.8189e-9, 4e-4, 9, &row[7], 1, points[0]));
        BELOW(largest_difference(points[(int)row[6]], row, 4), 1e-7);
        NEAR(points[(int)row[6]][5], row[5], 1e-8);
    }
    polymap_map_free(map);
    polymap_taylor_free(taylor);
    free(study);
}
END_TEST

Suite *reference_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("reference", &tests);
    add_reference_test(tests, every_sample_builds_or_is_refused_for_its_reason, 1);
    add_reference_test(tests, maps_follow_their_codes_own_rays, 3);
    add_reference_test(tests, the_iota_map_gives_marylies_traced_turn, 1);
    add_reference_test(tests, ptcs_print_and_table_give_one_map, 1);
    add_reference_test(tests, built_maps_follow_element_by_element_tracking, 3);
    add_reference_test(tests, fitted_maps_follow_element_by_element_tracking, 4);
    add_reference_test(tests, a_rounded_ring_builds_with_its_defect_reported, 3);
    add_reference_test(tests, rays_start_where_the_reference_study_does, 1);
    return suite;
}
