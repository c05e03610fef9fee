/* What the export refuses. tests/scripts/export.sh compiles what it writes. */
#include "map/map.h"
#include "support/harness.h"
#include "support/specimens.h"

#include <sys/stat.h>

static polymap_status try_export(const polymap_map *map, const char *name, off_t *size)
{
    polymap_output *output = NULL;
    struct stat file;
    OK(polymap_output_open(NULL, temporary_path("ring.h"), &output));
    const polymap_status status = polymap_map_export(ctx, map, POLYMAP_FORWARD, name, output);
    OK(polymap_output_commit(NULL, output));
    polymap_output_free(output);
    ck_assert_int_eq(stat(temporary_path("ring.h"), &file), 0);
    *size = file.st_size;
    return status;
}

START_TEST(a_name_is_an_identifier_or_nothing_is_written)
{
    const char *const bad[] = {
        "",      "2nd", "_ring", "my ring", "a-b",
        "a*/b",  "a\n", "a;b",   "a@",      "%s",
        "ringé", "a\\", "a.h",   "a(b)",    "a23456789012345678901234567890123"};
    polymap_map *map = NULL;
    off_t size = 0;
    OK(specimen_map(ctx, SPECIMEN_RF, &map));
    for (int i = 0; i < COUNT_OF(bad); i++) {
        FAILS(try_export(map, bad[i], &size), POLYMAP_EINVAL, "is not a letter and then");
        ck_assert_int_eq(size, 0);
    }
    OK(try_export(map, "A_345678901234567890123456789012", &size));
    ck_assert_int_gt(size, 0);
    polymap_map_free(map);
}
END_TEST

static int leave_alone(void *user, double *rows, const int64_t *indices, size_t count, int64_t turn)
{
    (void)user, (void)rows, (void)indices, (void)count, (void)turn;
    return 0;
}

START_TEST(a_callback_is_refused_however_deep)
{
    polymap_map *maps[3] = {NULL};
    size_t count = 7;
    off_t size = 0;
    OK(polymap_map_callback(ctx, 6, POLYMAP_VARIABLES_MADX, leave_alone, NULL, NULL, &maps[0]));
    for (int i = 0; i < COUNT_OF(maps); i++) {
        if (i > 0)
            OK(polymap_map_chain(ctx, (const polymap_map *[]){maps[i - 1]}, NULL, 1, &maps[i]));
        FAILS(try_export(maps[i], "ring", &size), POLYMAP_EUNSUPPORTED, "a callback");
        FAILS(polymap_map_export_table(ctx, maps[i], POLYMAP_FORWARD, NULL, 0, &count),
              POLYMAP_EUNSUPPORTED, "a callback");
    }
    ck_assert_uint_eq(count, 7);
    for (int i = 0; i < COUNT_OF(maps); i++)
        polymap_map_free(maps[i]);
}
END_TEST

static polymap_status export_repeated(const polymap_map *cell, int64_t repeats, off_t *size)
{
    polymap_map *ring = NULL;
    OK(polymap_map_chain(ctx, &cell, &repeats, 1, &ring));
    const polymap_status status = try_export(ring, "ring", size);
    polymap_map_free(ring);
    return status;
}

START_TEST(repeats_share_their_code_and_data_up_to_a_limit)
{
    polymap_map *cell = NULL;
    off_t once = 0, often = 0;
    OK(specimen_map(ctx, SPECIMEN_KICKS_6D, &cell));
    OK(export_repeated(cell, 1, &once));
    OK(export_repeated(cell, 32, &often));
    ck_assert_int_gt(often, once);
    ck_assert_int_lt(often, 2 * once);
    const int64_t too_many = (int64_t)(4.1e6 / cell->cost);
    FAILS(export_repeated(cell, too_many, &often), POLYMAP_ELIMIT, "call it in a loop");
    polymap_map_free(cell);
}
END_TEST

START_TEST(a_table_needs_its_room)
{
    enum { ROOM = 100 };
    uint64_t words[ROOM] = {0};
    const uint64_t untouched[ROOM] = {0};
    polymap_map *map = NULL;
    size_t needed = 0, count = 0;
    OK(specimen_map(ctx, SPECIMEN_RF, &map));
    OK(polymap_map_export_table(ctx, map, POLYMAP_FORWARD, NULL, 0, &needed));
    ck_assert_uint_lt(needed, ROOM);
    FAILS(polymap_map_export_table(ctx, map, POLYMAP_FORWARD, words, needed - 1, &count),
          POLYMAP_EINVAL, "the table takes");
    ck_assert_mem_eq(words, untouched, sizeof words);
    ck_assert_uint_eq(count, 0);
    OK(polymap_map_export_table(ctx, map, POLYMAP_FORWARD, words, needed, &count));
    ck_assert_uint_eq(count, needed);
    ck_assert(words[needed - 1] != 0 && words[needed] == 0);
    polymap_map_free(map);
}
END_TEST

Suite *export_suite(void)
{
    TCase *tests;
    Suite *suite = new_suite("export", &tests);
    tcase_add_test(tests, a_name_is_an_identifier_or_nothing_is_written);
    tcase_add_test(tests, a_callback_is_refused_however_deep);
    tcase_add_test(tests, repeats_share_their_code_and_data_up_to_a_limit);
    tcase_add_test(tests, a_table_needs_its_room);
    return suite;
}
