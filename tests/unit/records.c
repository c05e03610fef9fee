/* Format 2: what a reader does with records that it does not know, and remarks. */
#include "kinds/table.h"
#include "map/deliver.h"
#include "map/remarks.h"
#include "support/harness.h"
#include "support/specimens.h"

enum { SIZE_AT = 16, FIRST_TAG_AT = 32, DIMENSION_AT = 64 };

typedef struct {
    unsigned char bytes[1 << 15];
    size_t size;
} file;

static void set_word(unsigned char *bytes, uint64_t word)
{
    for (int i = 0; i < 8; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

static void encode_and_free(polymap_map *map, file *stored)
{
    OK(polymap_map_encode(ctx, map, stored->bytes, sizeof stored->bytes, &stored->size));
    polymap_map_free(map);
}

static void store(specimen kind, file *stored)
{
    polymap_map *map = NULL;
    OK(specimen_map(ctx, kind, &map));
    encode_and_free(map, stored);
}

static polymap_status seal_and_decode(file *stored, polymap_map **map)
{
    set_word(stored->bytes + SIZE_AT, stored->size);
    set_word(stored->bytes + stored->size - 8,
             polymap_checksum(0, stored->bytes, stored->size - 8));
    return polymap_map_decode(ctx, stored->bytes, stored->size, map);
}

static void insert_record(file *stored, size_t at, const char tag[8], bool is_information)
{
    enum { HEADING = 24, LENGTH = 16 };
    memmove(stored->bytes + at + HEADING + LENGTH, stored->bytes + at, stored->size - at);
    memcpy(stored->bytes + at, tag, 8);
    set_word(stored->bytes + at + 8, is_information);
    set_word(stored->bytes + at + 16, LENGTH);
    memset(stored->bytes + at + HEADING, 0xff, LENGTH);
    stored->size += HEADING + LENGTH;
}

/* Each method has one row. A row without `compile` fails with a status, and not by a crash. */
START_TEST(every_method_has_a_whole_row_of_operations)
{
    const pm_kind *kind = pm_kind_of_method((polymap_method)_i);
    ck_assert_ptr_nonnull(kind);
    ck_assert(kind->name && kind->compile && !kind->code == !kind->tag);
    ck_assert(!kind->tag || pm_kind_of_tag(kind->tag) == kind);
    const pm_kind empty = {.method = kind->method, .name = "an unfinished kind"};
    polymap_map *map = pm_map_new(&empty, 4, POLYMAP_VARIABLES_CANONICAL);
    FAILS(pm_map_deliver(ctx, map, &map), POLYMAP_EUNSUPPORTED,
          "unfinished kind cannot be applied");
}
END_TEST

START_TEST(an_unknown_kind_is_named)
{
    static file stored;
    store(SPECIMEN_RF, &stored);
    memcpy(stored.bytes + FIRST_TAG_AT, "WIGGLERS", 8);
    FAILS(seal_and_decode(&stored, &(polymap_map *){0}), POLYMAP_EUNSUPPORTED, "kind WIGGLERS,");
    store(SPECIMEN_RF, &stored);
    insert_record(&stored, stored.size - 8, "NEEDED\0", false);
    FAILS(seal_and_decode(&stored, &(polymap_map *){0}), POLYMAP_EUNSUPPORTED, "kind NEEDED,");
    store(SPECIMEN_RF, &stored);
    set_word(stored.bytes + DIMENSION_AT, 12);
    FAILS(seal_and_decode(&stored, &(polymap_map *){0}), POLYMAP_EUNSUPPORTED,
          "number of variables");
}
END_TEST

START_TEST(unknown_information_is_skipped_but_needs_a_map_before_it)
{
    static file plain, stored;
    store(SPECIMEN_CHAIN, &plain);
    stored = plain;
    insert_record(&stored, stored.size - 8, "HISTORY", true);
    polymap_map *map = NULL;
    OK(seal_and_decode(&stored, &map));
    encode_and_free(map, &stored);
    ck_assert_uint_eq(stored.size, plain.size);
    ck_assert_mem_eq(stored.bytes, plain.bytes, plain.size);
    insert_record(&stored, FIRST_TAG_AT, "HISTORY", true);
    FAILS(seal_and_decode(&stored, &map), POLYMAP_EFORMAT, "before any map");
}
END_TEST

static void store_remarked_part(file *stored, double *table)
{
    polymap_map *part = NULL, *chain = NULL;
    OK(specimen_map(ctx, SPECIMEN_RF, &part));
    ck_assert(pm_map_add_remark(part, (pm_remark){"reach", NULL, 1, 1, table, NULL}));
    ck_assert(pm_map_add_remark(part, (pm_remark){"check", "8 bytes\n", 2, 3, table, NULL}));
    ck_assert(pm_map_add_remark(part, (pm_remark){"reach", NULL, 1, 1, table + 1, NULL}));
    OK(polymap_map_chain(ctx, (const polymap_map *[]){part}, NULL, 1, &chain));
    polymap_map_free(part);
    encode_and_free(chain, stored);
}

START_TEST(remarks_stay_with_their_own_map)
{
    static file stored;
    double table[] = {1, 2.5, NAN, -4, 5, INFINITY};
    store_remarked_part(&stored, table);
    polymap_map *part = NULL, *chain = NULL;
    OK(seal_and_decode(&stored, &chain));
    OK(polymap_map_get_part(ctx, chain, 0, &part, NULL));
    ck_assert(isnan(pm_map_remarked_figure(chain, "reach")));
    NEAR(pm_map_remarked_figure(part, "reach"), 2.5, 0);
    const pm_remark *report = pm_map_remark(part, "check");
    ck_assert(report && report->rows == 2 && report->columns == 3);
    ck_assert_str_eq(report->text, "8 bytes\n");
    ck_assert_mem_eq(report->figures, table, sizeof table);
    polymap_map_free(part);
    polymap_map_free(chain);
}
END_TEST

/* Whatever a field is changed to, the file is refused, or else it can be written again. */
START_TEST(no_changed_word_of_a_remark_is_read_past)
{
    static file plain, stored;
    const uint64_t words[] = {0, 1, 8, 1 << 20, INT32_MAX, UINT64_MAX};
    store_remarked_part(&plain, (double[6]){0});
    int refused = 0;
    for (size_t at = FIRST_TAG_AT; at < plain.size - 8; at += 8) {
        stored = plain;
        set_word(stored.bytes + at, words[_i]);
        polymap_map *map = NULL;
        if (seal_and_decode(&stored, &map) == POLYMAP_OK)
            encode_and_free(map, &stored);
        else
            refused++;
    }
    ck_assert_int_ge(refused, 8);
}
END_TEST

/* A small number may pass for an order or a count, which then sizes the loops over the terms. */
START_TEST(lenses_with_a_changed_word_are_refused_or_can_be_used)
{
    static file plain, stored;
    const uint64_t words[] = {0, 1, 3, 11, POLYMAP_MAX_LENSES};
    polymap_map *map = NULL;
    OK(polymap_map_load(ctx,
                        _i ? "tests/files/compatibility/v2-lenses.pmap"
                           : "tests/files/compatibility/v2-upright.pmap",
                        &map));
    encode_and_free(map, &plain);
    int refused = 0, used = 0;
    for (size_t at = FIRST_TAG_AT; at < plain.size - 8; at += 8)
        for (int i = 0; i < COUNT_OF(words); i++) {
            stored = plain;
            set_word(stored.bytes + at, words[i]);
            if (seal_and_decode(&stored, &map) != POLYMAP_OK) {
                refused++;
                continue;
            }
            double point[6] = {1e-3, 0, 1e-3}, jacobian[36];
            OK(polymap_map_jacobian(ctx, map, POLYMAP_BACKWARD, point, jacobian, NULL));
            OK(polymap_map_track(ctx, map, NULL, point, 1, 6, 1, 1, NULL));
            polymap_map_free(map);
            used++;
        }
    ck_assert(refused > 100 && used > 100);
}
END_TEST

Suite *records_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("records", &tests);
    tcase_add_loop_test(tests, every_method_has_a_whole_row_of_operations, 0,
                        POLYMAP_METHOD_APERTURE + 1);
    tcase_add_test(tests, an_unknown_kind_is_named);
    tcase_add_test(tests, unknown_information_is_skipped_but_needs_a_map_before_it);
    tcase_add_test(tests, remarks_stay_with_their_own_map);
    tcase_add_loop_test(tests, no_changed_word_of_a_remark_is_read_past, 0, 6);
    tcase_add_loop_test(tests, lenses_with_a_changed_word_are_refused_or_can_be_used, 0, 2);
    return suite;
}
