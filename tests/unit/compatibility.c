/* Files that the first release wrote must track to the same bits for ever. */
#include "support/harness.h"
#include "support/specimens.h"

#include <stdio.h>

#define FOLDER "tests/files/compatibility/"

enum { RUNS_OF_EACH_FILE = 3, PARTICLES = 37, ROOM = POLYMAP_MAX_VARIABLES };

typedef struct {
    char path[128];
    long turns;
    double before[6], after[6];
} stored_run;

static bool read_run(FILE *file, stored_run *run)
{
    char row[512];
    if (!fgets(row, sizeof row, file))
        return false;
    const size_t length = strcspn(row, " ");
    snprintf(run->path, sizeof run->path, FOLDER "%.*s", (int)length, row);
    char *next = row + length;
    run->turns = strtol(next, &next, 10);
    for (int k = 0; k < 12; k++)
        (k < 6 ? run->before : run->after)[k % 6] = strtod(next, &next);
    ck_assert_str_eq(next, "\n");
    return true;
}

static void check_run(const stored_run *run, const polymap_map *map, size_t count)
{
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_direction(ctx, options,
                                     run->turns < 0 ? POLYMAP_BACKWARD : POLYMAP_FORWARD));
    OK(polymap_options_set_particle_numbers(ctx, options, (int64_t[PARTICLES]){0}, count));
    double rows[PARTICLES][ROOM] = {{0}};
    for (size_t i = 0; i < count; i++)
        memcpy(rows[i], run->before, sizeof run->before);
    OK(polymap_map_track(ctx, map, options, rows[0], count, ROOM, 1, labs(run->turns), NULL));
    for (size_t i = 0; i < count; i++)
        ck_assert_msg(largest_difference(rows[i], run->after, 6) == 0,
                      "%s after %ld turns with the %s kernel: particle %zu is off by %g", run->path,
                      run->turns, polymap_context_kernel(ctx), i,
                      largest_difference(rows[i], run->after, 6));
    polymap_options_free(options);
}

START_TEST(stored_maps_track_to_the_stored_bits)
{
    const char *const kernels[] = {"portable", "avx2", "avx512", "neon"};
    FILE *file = fopen(FOLDER "expected.txt", "r");
    ck_assert_ptr_nonnull(file);
    OK(polymap_context_set_dimension_limit(ctx, ROOM));
    int runs = 0;
    for (stored_run run; read_run(file, &run); runs++) {
        polymap_map *map = NULL;
        OK(polymap_map_load(ctx, run.path, &map));
        for (int k = 0; k < COUNT_OF(kernels); k++) {
            if (polymap_context_set_kernel(ctx, kernels[k]) == POLYMAP_EUNSUPPORTED && k > 0)
                continue;
            check_run(&run, map, 1);
            check_run(&run, map, PARTICLES);
        }
        polymap_map_free(map);
    }
    fclose(file);
    ck_assert_int_ge(runs, RUNS_OF_EACH_FILE * SPECIMEN_COUNT);
}
END_TEST

static size_t read_specimen(int version, int kind, unsigned char *bytes, size_t capacity)
{
    char path[128];
    snprintf(path, sizeof path, FOLDER "v%d-%s.pmap", version, specimen_names[kind]);
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    const size_t size = fread(bytes, 1, capacity, file);
    fclose(file);
    return size;
}

/* This pins the writer, and every descriptive field of both readers. */
START_TEST(a_stored_map_of_either_version_is_written_as_its_version_2_specimen)
{
    static unsigned char stored[1 << 15], written[sizeof stored], wanted[sizeof stored];
    const size_t wanted_size = read_specimen(2, _i, wanted, sizeof wanted);
    for (int version = _i < SPECIMEN_LENSES ? 1 : 2; version <= 2; version++) {
        polymap_map *map = NULL;
        size_t size = read_specimen(version, _i, stored, sizeof stored);
        OK(polymap_map_decode(ctx, stored, size, &map));
        OK(polymap_map_encode(ctx, map, written, sizeof written, &size));
        ck_assert_uint_eq(size, wanted_size);
        ck_assert_mem_eq(written, wanted, size);
        polymap_map_free(map);
    }
}
END_TEST

Suite *compatibility_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("compatibility", &tests);
    tcase_add_test(tests, stored_maps_track_to_the_stored_bits);
    tcase_add_loop_test(tests, a_stored_map_of_either_version_is_written_as_its_version_2_specimen,
                        0, SPECIMEN_COUNT);
    return suite;
}
