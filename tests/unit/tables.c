#include "support/tables.h"

#include <stdio.h>

static const double clean[12] = {0.001, -2e-5, 0, 0.5, 3, -4e-4, 1.5, 2, 3, 4, 5, 6};

static polymap_status parse(const void *text, size_t size, polymap_table_kind kind,
                            polymap_variables variables, double *rows, size_t *count)
{
    polymap_reader *reader = NULL;
    polymap_status status = polymap_reader_parse(ctx, text, size, "text", kind, variables, &reader);
    if (status == POLYMAP_OK)
        status = polymap_reader_read(ctx, reader, rows, 3, count);
    polymap_reader_free(reader);
    return status;
}

static void check_reads_clean(const void *text, size_t size, polymap_table_kind kind)
{
    double rows[36] = {0};
    size_t count = 0;
    OK(parse(text, size, kind, POLYMAP_VARIABLES_CANONICAL, rows, &count));
    ck_assert_uint_eq(count, kind == POLYMAP_TABLE_PAIRS ? 1 : 2);
    BELOW(largest_difference(rows, clean, 12), 0);
}

static const char *const particles[] = {
    "0.001 -2e-5 0 0.5 3 -4e-4\n1.5 2 3 4 5 6",
    "\xef\xbb\xbf"
    "0.001\t-2e-5\t0\t.5\t3.\t-4e-4\r\n\r\n1.5\t2\t3\t4\t5\t6\r\n",
    "0.001, -2e-5, 0, 0.5, 3, -4e-4,\r1.5,2,3,4,5,6,\r",
    "Run 12\nx;px;y;py;z;pz\n0,001;-2e-5;0;0,5;3;-0,0004\n;;;;;\n1,5;2;3;4;5;6\n",
    "0,001\t-2e-5\t0\t0,5\t3\t-0,0004\n1,5\t2\t3\t4\t5\t6\n",
    "\"0,001\",\"-2e-5\",\"0\",\"0,5\",\"3\",\"-4e-4\"\n\"1,5\",2,3,4,5,6\n",
    "1.0D-03 \xe2\x88\x92"
    "2d-5 0.0-100 +5E-1 3 -4e-4 # the first\n1.5\xc2\xa0"
    "2 3 4 5 6\n",
    ",name,PZETA,Zeta,py,y,px,x [m]\n0,a b,-4e-4,3,0.5,0,-2e-5,0.001\n1,c,6,5,4,3,2,1.5\n",
    "# y [m] py [rad] x [m] px [rad] t pt\n0 0.5 0.001 -2e-5 3 -4e-4\n3 4 1.5 2 5 6\n",
    "x px y py t pt\nm rad m rad m 1\n0.001 -2e-5 0 0.5 3 -4e-4\n1.5 2 3 4 5 6\n",
    "@ NAME %05s \"A # B\"\n* NAME TURN X PX Y PY T PT S\n$ %s %d %le %le %le %le %le %le %le\n"
    " \"p 1\" 0 0.001 -2e-5 0 0.5 3 -4e-4 0\n \"p2\" 0 1.5 2 3 4 5 6 0\n",
    "* NAME X PX Y PY T PT\n$ %s %le %le %le %le %le %le\n"
    "'a; #1' 0.001 -2e-5 0 0.5 3 -4e-4\n\"b; c\" 1.5 2 3 4 5 6\n",
    "name x px y py t pt note\n'tis 0.001 -2e-5 0 0.5 3 -4e-4 it's\nb 1.5 2 3 4 5 6 -\n",
    "# x px y py zeta pzeta, then the ray that each is on\n0.001 -2e-5 0 0.5 3 -4e-4 0 1\n1.5 2 3 "
    "4 5 6 0 2\n",
    "0.001 -2e-5 0 0.5 3 -4e-4 1000\n1.5 2 3 4 5 6 17\n"};

START_TEST(particles_read_as_people_save_them)
{
    check_reads_clean(particles[_i], strlen(particles[_i]), POLYMAP_TABLE_PARTICLES);
}
END_TEST

START_TEST(whole_numbers_read_as_strtod_reads_them)
{
    static const char text[] = "-0 +7. .0 -12.000 999999999 12345678901 10.01 3.0e2 0000000000004";
    double row[27] = {0};
    OK(parse(text, strlen(text), POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_MADX, row, &(size_t){0}));
    char *rest = NULL;
    for (int k = 0; k < 9; k++) {
        const double wanted = strtod(k ? rest : text, &rest);
        ck_assert_mem_eq(&row[k], &wanted, sizeof wanted);
    }
}
END_TEST

START_TEST(utf16_reads_in_either_order_with_or_without_a_mark)
{
    unsigned char wide[256] = {0};
    const size_t big = (size_t)_i % 2;
    const size_t length = strlen(particles[3]);
    wide[big] = 0xff;
    wide[1 - big] = 0xfe;
    for (size_t i = 0; i < length; i++)
        wide[2 + 2 * i + big] = (unsigned char)particles[3][i];
    check_reads_clean(wide + (_i < 2 ? 0 : 2), 2 * length + (_i < 2 ? 2 : 0),
                      POLYMAP_TABLE_PARTICLES);
}
END_TEST

START_TEST(pairs_find_their_before_and_after)
{
    static const char *const pairs[] = {
        "# x px y py zeta pzeta before one pass, then after\n0.001 -2e-5 0 0.5 3 -4e-4 1.5 2 3 4 5 "
        "6\n",
        "x px y py z pz x px y py z pz\n0.001 -2e-5 0 0.5 3 -4e-4 1.5 2 3 4 5 6\n",
        "X_out,px_out,y_out,py_out,t_out,pt_out,id,x_in,px_in,y_in,py_in,t_in,pt_in\n1.5,2,3,4,5,6,"
        "9,0.001,-2e-5,0,0.5,3,-4e-4\n",
        "x1 x0 px1 px0 y1 y0 py1 py0 z1 z0 pz1 pz0\n1.5 0.001 2 -2e-5 3 0 4 0.5 5 3 6 -4e-4\n"};
    for (int i = 0; i < COUNT_OF(pairs); i++)
        check_reads_clean(pairs[i], strlen(pairs[i]), POLYMAP_TABLE_PAIRS);
}
END_TEST

START_TEST(what_is_unclear_or_malformed_is_named)
{
    static const struct {
        const char *text;
        polymap_status status;
        const char *cause;
    } cases[] = {
        {"1 2 3 4 5 6\n1 2 3 4 5\n", POLYMAP_EFORMAT, "line 2: expected 6 columns"},
        {"# comment\n1 2 x 4 5 6\n", POLYMAP_EFORMAT, "line 2: expected a number in column 3"},
        {"#DIV/0!,2,3,4,5,6\n", POLYMAP_EFORMAT, "line 1: expected a number"},
        {"1 2 3 4 5\n", POLYMAP_EFORMAT, "expected 6 numbers"},
        {"1 2 3 4 5 6 7 8\n", POLYMAP_EAMBIGUOUS, "header"},
        {"1 0.1 0 0 0 0 0\n", POLYMAP_EAMBIGUOUS, "seven"},
        {"0.1 0 0 0 0 0 0.5\n", POLYMAP_EAMBIGUOUS, "count of turns"},
        {"x[mm] px y py t pt\n1 2 3 4 5 6\n", POLYMAP_EAMBIGUOUS, "gives mm"},
        {"x px y py zeta delta\n1 2 3 4 5 6\n", POLYMAP_EAMBIGUOUS, "'zeta' where the map"},
        {"x px y y t pt\n1 2 3 4 5 6\n", POLYMAP_EAMBIGUOUS, "2 times"},
        {"x px y py t pt\n0.5 1 2 3 4 5 6\n", POLYMAP_EAMBIGUOUS, "6 names"},
        {"Dear reader,\nthis is a letter.\n", POLYMAP_EFORMAT, "line 1"},
        {"PK\3\4", POLYMAP_EFORMAT, ".npz"},
        {"\x1f\x8b\x08", POLYMAP_EFORMAT, "gunzip"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        double rows[18];
        size_t count = 0;
        FAILS(parse(cases[i].text, strlen(cases[i].text), POLYMAP_TABLE_PARTICLES,
                    POLYMAP_VARIABLES_MADX, rows, &count),
              cases[i].status, cases[i].cause);
    }
}
END_TEST

/* NumPy wrote these, from arange(54).reshape(9, 6) / 4 - 2. */
START_TEST(arrays_read_in_any_order_and_width)
{
    static const char *const paths[] = {"tests/files/tables/big-endian-fortran.npy",
                                        "tests/files/tables/float32.npy",
                                        "tests/files/tables/float16-transposed.npy"};
    polymap_reader *reader = NULL;
    double rows[60];
    size_t count = 0;
    OK(polymap_reader_open(ctx, paths[_i], POLYMAP_TABLE_PARTICLES, POLYMAP_VARIABLES_MADX,
                           &reader));
    OK(polymap_reader_read(ctx, reader, rows, 10, &count));
    polymap_reader_free(reader);
    ck_assert_uint_eq(count, 9);
    for (int i = 0; i < 54; i++)
        NEAR(rows[i], i / 4.0 - 2, 0);
    size_t size = 0;
    char *bytes = whole_file(paths[_i], &size);
    for (size_t cut = 6; cut < size; cut++) {
        reader = NULL;
        if (polymap_reader_parse(ctx, bytes, cut, "cut", POLYMAP_TABLE_PARTICLES,
                                 POLYMAP_VARIABLES_MADX, &reader) == POLYMAP_OK)
            FAILS(polymap_reader_read(ctx, reader, rows, 10, &count), POLYMAP_EFORMAT, "cut short");
        polymap_reader_free(reader);
    }
    free(bytes);
}
END_TEST

enum { ARRAY_ROWS = 1300 };

/* Stored by columns, with 6 i + k in row i and column k. */
static const char *column_array(const char *dictionary)
{
    const char *path = temporary_path("columns.npy");
    FILE *file = fopen(path, "wb");
    fprintf(file, "\x93NUMPY%c%c%c%c%-117s\n", 1, 0, 118, 0, dictionary);
    for (int k = 0; k < 6; k++)
        for (int i = 0; i < ARRAY_ROWS; i++) {
            const double value = 6 * i + k;
            uint64_t word = 0;
            memcpy(&word, &value, sizeof word);
            for (int byte = 0; byte < 8; byte++)
                fputc((int)(word >> 8 * byte & 0xff), file);
        }
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

/* numpy.load takes the first four, and gives these numbers. */
START_TEST(an_arrays_header_is_a_python_literal)
{
    static const struct {
        const char *dictionary, *refusal;
    } cases[] = {{"{'descr': '<f8', 'fortran_order': True, 'shape': (1300, 6), }", NULL},
                 {"{\"shape\":(1300,6,),\"fortran_order\":True,\"descr\":\"<f8\"}", NULL},
                 {"{'descr': '<f8', \"fortran_order\": True, 'shape': (1300, 6)}", NULL},
                 {"{'descr': '<d', 'fortran_order': True, 'shape': (1300L, 6L)}", NULL},
                 {"{'descr': '<f8', 'fortran_order': 1, 'shape': (1300, 6)}", NULL},
                 {"{'descr': '<D', 'fortran_order': True, 'shape': (650, 6)}", "float64"},
                 {"{'descr': '<f8', 'fortran_order': True, 'shape': (1299.5, 6)}", "axes"},
                 {"{'descr': '<f8', 'fortran_order': True, 'shape': (650, 6, 2)}", "axes"}};
    static double rows[6 * ARRAY_ROWS];
    polymap_reader *reader = NULL;
    const polymap_status status =
        polymap_reader_open(ctx, column_array(cases[_i].dictionary), POLYMAP_TABLE_PARTICLES,
                            POLYMAP_VARIABLES_MADX, &reader);
    if (cases[_i].refusal) {
        FAILS(status, POLYMAP_EFORMAT, cases[_i].refusal);
        return;
    }
    OK(status);
    size_t count = 0;
    OK(polymap_reader_read(ctx, reader, rows, ARRAY_ROWS + 1, &count));
    polymap_reader_free(reader);
    ck_assert_uint_eq(count, ARRAY_ROWS);
    for (int i = 0; i < COUNT_OF(rows); i++)
        NEAR(rows[i], i, 0);
}
END_TEST

START_TEST(written_tables_read_back_to_the_bit)
{
    const char *path = temporary_path((const char *[]){"t.txt", "t.CSV", "t.tfs", "t.npy"}[_i]);
    double rows[7000];
    uint64_t seed = 1;
    for (int i = 0; i < COUNT_OF(rows); i++)
        rows[i] = ldexp(random_uniform(&seed), i % 2000 - 1040);
    polymap_output *output = NULL;
    polymap_writer *writer = NULL;
    OK(polymap_output_open(ctx, path, &output));
    FAILS(polymap_writer_open(ctx, output, path, "a\nb", 1, &writer), POLYMAP_EINVAL, "letters");
    OK(polymap_writer_open(ctx, output, path, "x px y py t pt turns", 1000, &writer));
    OK(polymap_writer_write(ctx, writer, rows, 1000));
    FAILS(polymap_writer_write(ctx, writer, rows, 1), POLYMAP_EINVAL, "room");
    OK(polymap_output_commit(ctx, output));
    polymap_writer_free(writer);
    polymap_output_free(output);
    size_t count = 0;
    double *back = whole_table(path, &count);
    ck_assert_uint_eq(count, 1000);
    BELOW(largest_difference(rows, back, 7000), 0);
    free(back);
}
END_TEST

Suite *tables_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("tables", &tests);
    tcase_add_loop_test(tests, particles_read_as_people_save_them, 0, COUNT_OF(particles));
    tcase_add_test(tests, whole_numbers_read_as_strtod_reads_them);
    tcase_add_loop_test(tests, utf16_reads_in_either_order_with_or_without_a_mark, 0, 4);
    tcase_add_test(tests, pairs_find_their_before_and_after);
    tcase_add_test(tests, what_is_unclear_or_malformed_is_named);
    tcase_add_loop_test(tests, arrays_read_in_any_order_and_width, 0, 3);
    tcase_add_loop_test(tests, an_arrays_header_is_a_python_literal, 0, 8);
    tcase_add_loop_test(tests, written_tables_read_back_to_the_bit, 0, 4);
    return suite;
}
