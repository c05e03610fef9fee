/* A host written against release 1.0. It must compile, link and pass with every later 1.x, so it is
 * never edited. Its ring is Henon's map: a quarter turn, and then the kick p += q^2. */
#include <math.h>
#include <polymap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition) expect(condition, #condition)
#define OK(call) expect((call) == POLYMAP_OK, #call)

static polymap_context *context;

static void expect(int holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "%s: %s\n", what, polymap_context_message(context));
    exit(1);
}

static int henon(void *user, double *rows, size_t count)
{
    (void)user;
    for (size_t i = 0; i < count; i++) {
        double q = rows[2 * i + 1];
        rows[2 * i + 1] = q * q - rows[2 * i];
        rows[2 * i] = q;
    }
    return 0;
}

static int henon_stage(void *user, double *rows, const int64_t *indices, size_t count, int64_t turn)
{
    return indices[0] != 0 || turn < 0 || henon(user, rows, count);
}

static int count_records(void *user, int64_t turn)
{
    *(int64_t *)user += turn;
    return 0;
}

/* A turn of `map` is `repeats` of Henon's. The second particle starts outside the aperture. */
static void follows_henon(const polymap_map *map, int repeats, double tolerance)
{
    double z[2][2] = {{0.05, 0.02}, {0.6, 0}}, wanted[2] = {0.05, 0.02};
    int64_t completed[2], recorded = 0;
    polymap_options *options;
    OK(polymap_options_create(context, &options));
    OK(polymap_options_set_aperture(context, options, 0.5, 0.5));
    OK(polymap_options_set_record(context, options, 5, count_records, &recorded));
    OK(polymap_map_track(context, map, options, z[0], 2, 2, 1, 10, completed));
    for (int turn = 0; turn < 10 * repeats; turn++)
        henon(NULL, wanted, 1);
    EXPECT(hypot(z[0][0] - wanted[0], z[0][1] - wanted[1]) < tolerance);
    EXPECT(completed[0] == 10 && completed[1] == 0 && z[1][0] == 0.6 && recorded == 15);
    polymap_options_free(options);
}

static polymap_map *from_terms(void)
{
    polymap_taylor *taylor;
    polymap_lie *lie;
    polymap_map *map;
    double matrix[4], a;
    OK(polymap_taylor_create(context, 2, 2, &taylor));
    OK(polymap_taylor_set_term(context, taylor, 0, (const int[]){0, 1}, 1));
    OK(polymap_taylor_set_terms(context, taylor, 1, (const double[]){0, -1, 0, 0, 0, 1}, 6));
    OK(polymap_lie_from_taylor(context, taylor, NULL, &lie));
    OK(polymap_lie_get_matrix(context, lie, matrix));
    OK(polymap_lie_get_term(context, lie, (const int[]){3, 0}, &a));
    EXPECT(fabs(matrix[1] - 1) < 1e-14 && fabs(a - 1.0 / 3) < 1e-14);
    OK(polymap_map_from_taylor(context, taylor, NULL, &map));
    EXPECT(polymap_map_dimension(map) == 2 && polymap_map_order(map) == 2);
    EXPECT(fabs(polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X) - 0.25) < 1e-14);
    polymap_lie_free(lie);
    polymap_taylor_free(taylor);
    return map;
}

static polymap_map *from_tracking(void)
{
    polymap_options *options;
    polymap_map *map;
    OK(polymap_options_create(context, &options));
    OK(polymap_options_set_order(context, options, 3));
    OK(polymap_options_set_region(context, options, 0.1, 0.1, 0));
    OK(polymap_map_fit_function(context, 2, henon, NULL, NULL, 0, options, &map));
    polymap_options_free(options);
    return map;
}

int main(void)
{
    polymap_map *loaded = NULL, *stage, *chain;
    EXPECT(polymap_version_number() / 10000 == 1);
    OK(polymap_context_create(&context));
    polymap_map *built = from_terms(), *fitted = from_tracking();
    follows_henon(built, 1, 1e-4);
    follows_henon(fitted, 1, 1e-4);

    EXPECT(polymap_map_load(context, "absent.pmap", &loaded) == 3 && !loaded);
    EXPECT(strstr(polymap_context_message(context), "absent.pmap") != NULL);
    OK(polymap_map_save(context, built, "henon.pmap"));
    OK(polymap_map_load(context, "henon.pmap", &loaded));
    OK(polymap_map_callback(context, 2, POLYMAP_VARIABLES_CANONICAL, henon_stage, NULL, NULL,
                            &stage));
    OK(polymap_map_chain(context, (const polymap_map *[]){loaded, stage}, (const int64_t[]){1, 2},
                         2, &chain));
    follows_henon(chain, 3, 1e-4);

    double z[2] = {0.25, 0.125};
    OK(polymap_map_apply(context, loaded, POLYMAP_FORWARD, z, 1, 2, 1));
    OK(polymap_map_apply(context, built, POLYMAP_BACKWARD, z, 1, 2, 1));
    EXPECT(hypot(z[0] - 0.25, z[1] - 0.125) < 1e-14);

    polymap_map_free(chain);
    polymap_map_free(stage);
    polymap_map_free(loaded);
    polymap_map_free(fitted);
    polymap_map_free(built);
    polymap_context_free(context);
    return 0;
}
