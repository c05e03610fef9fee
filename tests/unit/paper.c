#include "support/model_ring.h"

#include <stdio.h>

enum { COUNT = POLYMAP_PAPER_COEFFICIENTS, FACTORS = POLYMAP_PAPER_FACTORS };

static void fill_randomly(double *values, int count, uint64_t seed)
{
    for (int i = 0; i < count; i++)
        values[i] = random_uniform(&seed);
}

/* The action of h21 and h22 has degree 8, which every series here holds whole. */
static double summed_lie_series(const polymap_series *h, double sign, int coordinate,
                                const double *point)
{
    polymap_series *z = NULL;
    polymap_series *scaled = NULL;
    polymap_series *image = NULL;
    int exponents[6] = {0};
    exponents[coordinate] = 1;
    OK(polymap_series_create(ctx, 6, 9, &z));
    OK(polymap_series_set_term(ctx, z, exponents, 1));
    OK(polymap_series_combine(ctx, sign, h, 0, h, &scaled));
    OK(polymap_series_exp(ctx, scaled, z, &image));
    double value = NAN;
    OK(polymap_series_evaluate(ctx, image, point, &value));
    polymap_series_free(z);
    polymap_series_free(scaled);
    polymap_series_free(image);
    return value;
}

START_TEST(each_closed_form_equals_its_lie_series)
{
    double b[COUNT];
    double start[6];
    fill_randomly(b, COUNT, 1);
    fill_randomly(start, 6, (uint64_t)_i);
    polymap_series *h = NULL;
    OK(polymap_paper_generator(ctx, b, _i, &h));
    for (int direction = POLYMAP_FORWARD; direction <= POLYMAP_BACKWARD; direction++) {
        double point[6];
        memcpy(point, start, sizeof point);
        OK(polymap_paper_apply(ctx, b, _i, (polymap_direction)direction, point));
        ck_assert(largest_difference(point, start, 6) > 1e-3);
        for (int k = 0; k < 6; k++)
            NEAR(point[k], summed_lie_series(h, direction ? -1 : 1, k, start), 1e-12);
    }
    polymap_series_free(h);
}
END_TEST

START_TEST(the_product_agrees_through_degree_4_and_no_further)
{
    const int dimension = 2 * _i;
    polymap_lie *lie = NULL;
    OK(polymap_lie_create(ctx, dimension, 4, &lie));
    uint64_t seed = 2;
    for (size_t i = polymap_term_count(dimension, 2); i < polymap_term_count(dimension, 4); i++)
        OK(polymap_lie_set_coefficient(ctx, lie, i, random_uniform(&seed)));
    polymap_options *options = model_options(POLYMAP_METHOD_PAPER, 0, 0);
    polymap_taylor *wanted = NULL;
    OK(polymap_lie_to_taylor(ctx, lie, 4, &wanted));
    for (int frame = POLYMAP_FRAME_AUTO; frame <= POLYMAP_FRAME_NONE; frame++) {
        polymap_map *map = NULL;
        polymap_taylor *found = NULL;
        OK(polymap_options_set_frame(ctx, options, (polymap_frame)frame));
        OK(polymap_map_from_lie(ctx, lie, options, &map));
        OK(polymap_map_to_taylor(ctx, map, 4, &found));
        for (int order = 0; order <= 3; order++)
            BELOW(order_difference(wanted, found, order), 1e-13);
        ck_assert(order_difference(wanted, found, 4) > 1e-2);
        polymap_taylor_free(found);
        polymap_map_free(map);
    }
    polymap_taylor_free(wanted);
    polymap_options_free(options);
    polymap_lie_free(lie);
}
END_TEST

START_TEST(without_a_frame_the_map_is_exactly_the_papers)
{
    double a[COUNT];
    double solved[COUNT];
    double held[COUNT];
    fill_randomly(a, COUNT, 3);
    polymap_lie *lie = NULL;
    polymap_map *map = NULL;
    OK(polymap_lie_create(ctx, 6, 4, &lie));
    for (size_t i = 0; i < COUNT; i++)
        OK(polymap_lie_set_coefficient(ctx, lie, POLYMAP_PAPER_FIRST_INDEX + i, a[i]));
    polymap_options *options = model_options(POLYMAP_METHOD_PAPER, 0, 0);
    OK(polymap_options_set_frame(ctx, options, POLYMAP_FRAME_NONE));
    OK(polymap_map_from_lie(ctx, lie, options, &map));
    OK(polymap_map_get_paper_coefficients(ctx, map, held));
    OK(polymap_paper_solve(ctx, a, solved));
    ck_assert_mem_eq(held, solved, sizeof held);
    double whole[6] = {0.01, -0.02, 0.03, 0.01, -0.01, 0.02};
    double one_by_one[6];
    memcpy(one_by_one, whole, sizeof whole);
    OK(polymap_map_apply(ctx, map, POLYMAP_FORWARD, whole, 1, 6, 1));
    for (int factor = 1; factor <= FACTORS; factor++)
        OK(polymap_paper_apply(ctx, solved, factor, POLYMAP_FORWARD, one_by_one));
    ck_assert_mem_eq(whole, one_by_one, sizeof whole);
    FAILS(polymap_paper_apply(ctx, solved, 24, POLYMAP_FORWARD, whole), POLYMAP_EINVAL, "1 to 23");
    polymap_map_free(map);
    polymap_options_free(options);
    polymap_lie_free(lie);
}
END_TEST

static void parse_row(const char *line, double *values, int count)
{
    char *end = strchr(line, ' ');
    for (int i = 0; i < count; i++)
        values[i] = strtod(end, &end);
}

START_TEST(the_independent_cases_match)
{
    FILE *file = fopen("tests/files/paper_cases.txt", "r");
    ck_assert_ptr_nonnull(file);
    char line[8192];
    double b[COUNT] = {0};
    double wanted[COUNT];
    double point[6] = {0};
    int points = 0;
    while (fgets(line, sizeof line, file)) {
        if (line[0] == 'a') {
            parse_row(line, b, COUNT);
            OK(polymap_paper_solve(ctx, b, b));
        } else if (line[0] == 'b') {
            parse_row(line, wanted, COUNT);
            BELOW(largest_difference(b, wanted, COUNT), 1e-11 * largest_magnitude(wanted, COUNT));
        } else if (line[0] == 'z') {
            const int factor = (int)strtol(line + 1, NULL, 10);
            parse_row(line, factor == 0 ? point : wanted, 6);
            if (factor == 0)
                continue;
            OK(polymap_paper_apply(ctx, b, factor, POLYMAP_FORWARD, point));
            BELOW(largest_difference(point, wanted, 6), 1e-12 * largest_magnitude(wanted, 6));
            points++;
        }
    }
    fclose(file);
    ck_assert(points >= 3 * FACTORS);
}
END_TEST

Suite *paper_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("paper", &tests);
    tcase_add_loop_test(tests, each_closed_form_equals_its_lie_series, 1, FACTORS + 1);
    tcase_add_loop_test(tests, the_product_agrees_through_degree_4_and_no_further, 1, 4);
    tcase_add_test(tests, without_a_frame_the_map_is_exactly_the_papers);
    tcase_add_test(tests, the_independent_cases_match);
    return suite;
}
