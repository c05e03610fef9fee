/* Inputs past each limit of docs/trust.md. Each is refused. */
#include "support/harness.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

enum { HEADER = 32 };

static void set_word(unsigned char *bytes, uint64_t word)
{
    for (int i = 0; i < 8; i++)
        bytes[i] = (unsigned char)(word >> 8 * i);
}

/* A map of one empty kick after another takes far more memory than its bytes. */
START_TEST(a_file_of_too_many_kicks_is_refused)
{
    enum { DESCRIPTION = 8 * 22, KICKS = 4096, KICK = 8 * 5, RECORDS = 81 };
    enum { FIRST_KICK = DESCRIPTION + 8 * 4, RECORD = FIRST_KICK + KICKS * KICK + 8 * 3 };
    const size_t size = HEADER + (size_t)RECORDS * RECORD + 8;
    unsigned char *bytes = calloc(size, 1);
    polymap_map *loaded = NULL;
    FILE *file = fopen("tests/files/compatibility/v1-kicks-2d.pmap", "rb");
    ck_assert(file && fread(bytes, 1, size, file) > HEADER + DESCRIPTION && fclose(file) == 0);
    memset(bytes + HEADER + DESCRIPTION, 0, size - HEADER - DESCRIPTION);
    set_word(bytes + HEADER + FIRST_KICK - 8, KICKS);
    for (size_t i = 0; i < KICKS; i++)
        set_word(bytes + HEADER + FIRST_KICK + i * KICK, 1);
    for (size_t i = 1; i < RECORDS; i++)
        memcpy(bytes + HEADER + i * RECORD, bytes + HEADER, RECORD);
    set_word(bytes + 16, size);
    set_word(bytes + 24, RECORDS);
    set_word(bytes + size - 8, polymap_checksum(0, bytes, size - 8));
    FAILS(polymap_map_decode(ctx, bytes, size, &loaded), POLYMAP_ELIMIT, "more than one file");
    free(bytes);
}
END_TEST

START_TEST(a_long_line_and_deep_json_are_refused)
{
    const size_t size = ((size_t)1 << 24) + 1;
    char *text = memset(malloc(size), '[', size);
    polymap_source *source = NULL;
    FAILS(polymap_source_parse(ctx, text, size, "long", NULL, 0, &source), POLYMAP_ELIMIT,
          "longer than the limit");
    FAILS(polymap_source_parse(ctx, text, 100000, "deep", "xtrack", 0, &source), POLYMAP_EFORMAT,
          "depth");
    free(text);
}
END_TEST

START_TEST(an_arrays_header_sizes_nothing)
{
    static const char file[] =
        "\x93NUMPY\x01\x00\x3c\x00{'descr': '<f8', 'shape': (99999999999, 6), }              \n";
    polymap_reader *reader = NULL;
    double row[6];
    OK(polymap_reader_parse(ctx, file, sizeof file - 1, "huge", POLYMAP_TABLE_PARTICLES,
                            POLYMAP_VARIABLES_MADX, &reader));
    FAILS(polymap_reader_read(ctx, reader, row, 1, &(size_t){0}), POLYMAP_EFORMAT, "cut short");
    polymap_reader_free(reader);
}
END_TEST

static char *repeated(const char *piece, size_t times, size_t *size)
{
    const size_t length = strlen(piece);
    *size = length * times;
    char *text = malloc(*size);
    for (size_t i = 0; i < *size; i++)
        text[i] = piece[i % length];
    return text;
}

START_TEST(a_map_file_of_too_much_is_refused)
{
    static const struct {
        const char *format, *piece;
        size_t times;
        const char *refusal;
    } cases[] = {
        {"table", "1 1 1 0\n", (1 << 22) + 1, "more terms than the limit of 4194304"},
        {"bmad", "a: taylor, {1: 1 | 1}\n", (1 << 17) + 1, "more maps than the limit of 131072"},
        {"xtrack", "       \n", (1 << 20) + 1, "limit of 8 MiB"}};
    size_t size = 0;
    char *text = repeated(cases[_i].piece, cases[_i].times, &size);
    polymap_source *source = NULL;
    FAILS(polymap_source_parse(ctx, text, size, "much", cases[_i].format, 0, &source),
          POLYMAP_ELIMIT, cases[_i].refusal);
    free(text);
}
END_TEST

START_TEST(a_file_that_is_too_large_is_refused)
{
    const char *path = temporary_path("large");
    const int file = open(path, O_WRONLY | O_CREAT, 0600);
    ck_assert(ftruncate(file, (1 << 27) + 1) == 0 && close(file) == 0);
    FAILS(polymap_taylor_read(ctx, path, &(polymap_taylor *){0}), POLYMAP_ELIMIT, "128 MiB");
    FAILS(polymap_map_load(ctx, path, &(polymap_map *){0}), POLYMAP_ELIMIT, "64 MiB");
}
END_TEST

START_TEST(a_table_may_have_1024_columns_and_no_more)
{
    size_t size = 0;
    char *text = repeated("1 ", 1025, &size);
    polymap_reader *reader = NULL;
    FAILS(polymap_reader_parse(ctx, text, size, "wide", POLYMAP_TABLE_NUMBERS,
                               POLYMAP_VARIABLES_MADX, &reader),
          POLYMAP_ELIMIT, "limit of 1024");
    OK(polymap_reader_parse(ctx, text, size - 2, "wide", POLYMAP_TABLE_NUMBERS,
                            POLYMAP_VARIABLES_MADX, &reader));
    ck_assert_int_eq(polymap_reader_width(reader), 1024);
    polymap_reader_free(reader);
    free(text);
}
END_TEST

START_TEST(a_long_array_header_is_refused)
{
    static const char file[6000] = "\x93NUMPY\x01\x00\x01\x10";
    FAILS(polymap_reader_parse(ctx, file, sizeof file, "long", POLYMAP_TABLE_PARTICLES,
                               POLYMAP_VARIABLES_MADX, &(polymap_reader *){0}),
          POLYMAP_EFORMAT, "at most 4096 bytes");
}
END_TEST

START_TEST(orders_variables_and_threads_have_limits)
{
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    FAILS(polymap_options_set_order(ctx, options, 12), POLYMAP_EINVAL, "11");
    FAILS(polymap_taylor_create(ctx, 6, 16, &(polymap_taylor *){0}), POLYMAP_EINVAL, "15");
    FAILS(polymap_taylor_create(ctx, 8, 3, &(polymap_taylor *){0}), POLYMAP_EINVAL, "6");
    FAILS(polymap_context_set_threads(ctx, 4097), POLYMAP_EINVAL, "4096");
    static const char knobs[] = " X : R, NV = 4, MO = 2, NP = 11, PO = 1\n";
    FAILS(polymap_source_parse(ctx, knobs, strlen(knobs), "knobs", NULL, 0, &(polymap_source *){0}),
          POLYMAP_EFORMAT, "at most 10 knobs");
    polymap_options_free(options);
}
END_TEST

START_TEST(terms_above_order_15_are_left_out_with_a_note)
{
    static const char text[] = "1 1 1 0\n2 1 0 1\n2 1 16 0\n";
    polymap_source *source = NULL;
    polymap_taylor *taylor = NULL;
    OK(polymap_source_parse(ctx, text, strlen(text), "high", NULL, 0, &source));
    OK(polymap_source_get(ctx, source, 0, &taylor));
    ck_assert_ptr_nonnull(strstr(polymap_context_notes(ctx), "limit of 15"));
    ck_assert_int_eq(polymap_taylor_order(taylor), 15);
    polymap_taylor_free(taylor);
    polymap_source_free(source);
}
END_TEST

START_TEST(too_many_parts_are_refused_in_a_chain_and_in_a_file)
{
    enum { MOST_PARTS = 1 << 20, MOST_MAPS = 1 << 14 };
    polymap_map **parts = calloc(MOST_PARTS + 1, sizeof(polymap_map *));
    polymap_map *chain = NULL;
    for (int i = 0; i < MOST_MAPS; i++)
        OK(polymap_map_rf_kick(ctx, POLYMAP_VARIABLES_MADX, 1e-6, 1, 0, 0, &parts[i]));
    const polymap_map *const *shared = (const polymap_map *const *)parts;
    FAILS(polymap_map_chain(ctx, shared, NULL, MOST_PARTS + 1, &chain), POLYMAP_ELIMIT, "1048576");
    OK(polymap_map_chain(ctx, shared, NULL, MOST_MAPS, &chain));
    FAILS(polymap_map_save(ctx, chain, temporary_path("many")), POLYMAP_ELIMIT, "16384");
    polymap_map_free(chain);
    for (int i = 0; i < MOST_MAPS; i++)
        polymap_map_free(parts[i]);
    free(parts);
}
END_TEST

Suite *limits_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("limits", &tests);
    tcase_add_test(tests, a_file_of_too_many_kicks_is_refused);
    tcase_add_test(tests, a_long_line_and_deep_json_are_refused);
    tcase_add_test(tests, an_arrays_header_sizes_nothing);
    tcase_add_loop_test(tests, a_map_file_of_too_much_is_refused, 0, 3);
    tcase_add_test(tests, a_file_that_is_too_large_is_refused);
    tcase_add_test(tests, a_table_may_have_1024_columns_and_no_more);
    tcase_add_test(tests, a_long_array_header_is_refused);
    tcase_add_test(tests, orders_variables_and_threads_have_limits);
    tcase_add_test(tests, terms_above_order_15_are_left_out_with_a_note);
    tcase_add_test(tests, too_many_parts_are_refused_in_a_chain_and_in_a_file);
    return suite;
}
