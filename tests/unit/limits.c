/* Small files that ask for much. Each is refused. */
#include "support/harness.h"
#include "support/specimens.h"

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
    polymap_map *map = NULL, *loaded = NULL;
    OK(specimen_map(ctx, SPECIMEN_KICKS_2D, &map));
    OK(polymap_map_encode(ctx, map, bytes, size, &(size_t){0}));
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
    polymap_map_free(map);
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

Suite *limits_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("limits", &tests);
    tcase_add_test(tests, a_file_of_too_many_kicks_is_refused);
    tcase_add_test(tests, a_long_line_and_deep_json_are_refused);
    tcase_add_test(tests, an_arrays_header_sizes_nothing);
    return suite;
}
