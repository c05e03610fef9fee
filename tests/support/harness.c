#include "support/harness.h"

#include "suites.h"

#include <ftw.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { PATH_SIZE = 1024, PATH_BUFFERS = 4, SECONDS_ALLOWED = 600 };

polymap_context *ctx;
static int skipped;
static int begun; /* keeps the files of tests apart when they share a process */
static char temporary_folder[PATH_SIZE / 2];

static void make_context(void)
{
    begun++;
    ck_assert_int_eq(polymap_context_create(&ctx), POLYMAP_OK);
}

static void free_context(void)
{
    polymap_context_free(ctx);
}

Suite *new_suite(const char *name, TCase **tests)
{
    Suite *suite = suite_create(name);
    *tests = tcase_create(name);
    tcase_add_checked_fixture(*tests, make_context, free_context);
    tcase_set_timeout(*tests, SECONDS_ALLOWED);
    suite_add_tcase(suite, *tests);
    return suite;
}

static char *next_path_buffer(void)
{
    static char buffers[PATH_BUFFERS][PATH_SIZE];
    static int next;
    return buffers[next++ % PATH_BUFFERS];
}

const char *reference_path(const char *format, ...)
{
    const char *folder = getenv("POLYMAP_REFERENCE_DATA");
    char *path = next_path_buffer();
    const int length = snprintf(path, PATH_SIZE, "%.500s/", folder ? folder : "");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path + length, (size_t)(PATH_SIZE - length), format, arguments);
    va_end(arguments);
    return path;
}

const char *temporary_path(const char *name)
{
    char *path = next_path_buffer();
    snprintf(path, PATH_SIZE, "%s/%ld-%d-%s", temporary_folder, (long)getpid(), begun, name);
    return path;
}

void add_test_if(bool possible, const char *otherwise, TCase *tests, const TTest *test, int loops)
{
    if (possible) {
        tcase_add_loop_test(tests, test, 0, loops);
    } else {
        printf("SKIP: %s: %s\n", test->name, otherwise);
        skipped += loops;
    }
}

void add_reference_test(TCase *tests, const TTest *test, int loops)
{
    add_test_if(access(reference_path("rings"), R_OK) == 0, "no reference data", tests, test,
                loops);
}

double random_uniform(uint64_t *state)
{
    /* Knuth's MMIX generator; its high bits are the good ones. */
    for (int i = 0; i < 2; i++)
        *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11), -52) - 1;
}

double largest_difference(const double *a, const double *b, size_t count)
{
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        const double difference = fabs(a[i] - (b ? b[i] : 0));
        if (isnan(difference))
            return NAN;
        largest = fmax(largest, difference);
    }
    return largest;
}

double largest_magnitude(const double *a, size_t count)
{
    return largest_difference(a, NULL, count);
}

double symplectic_error(int dimension, const double *matrix)
{
    double errors[POLYMAP_MAX_VARIABLES * POLYMAP_MAX_VARIABLES] = {0};
    for (int i = 0; i < dimension; i++)
        for (int j = 0; j < dimension; j++) {
            double sum = j == (i ^ 1) ? i - j : 0;
            for (int k = 0; k < dimension; k += 2)
                sum += matrix[k * dimension + i] * matrix[(k + 1) * dimension + j] -
                       matrix[(k + 1) * dimension + i] * matrix[k * dimension + j];
            errors[i * dimension + j] = sum;
        }
    return largest_magnitude(errors, COUNT_OF(errors));
}

void check_status(polymap_status status, polymap_status wanted, const char *phrase,
                  const char *file, int line)
{
    const char *message = polymap_context_message(ctx);
    if (status != wanted || !strstr(message, phrase))
        ck_abort_msg("%s:%d: wanted %s '%s', got %s '%s'", file, line, polymap_status_text(wanted),
                     phrase, polymap_status_text(status), message);
}

void check_below(double value, double limit, const char *text, const char *file, int line)
{
    if (!(value <= limit))
        ck_abort_msg("%s:%d: %s is %.6g, above %.6g", file, line, text, value, limit);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

#define DECLARE_SUITE(name) Suite *name##_suite(void);
ALL_SUITES(DECLARE_SUITE)

int main(void)
{
    const char *parent = getenv("TMPDIR");
    snprintf(temporary_folder, sizeof temporary_folder, "%.400s/polymap-XXXXXX",
             parent ? parent : P_tmpdir);
    if (!mkdtemp(temporary_folder)) {
        perror(temporary_folder);
        return EXIT_FAILURE;
    }
    SRunner *runner = srunner_create(NULL);
#define ADD_SUITE(name) srunner_add_suite(runner, name##_suite());
    ALL_SUITES(ADD_SUITE)
    fflush(stdout);
    srunner_run_all(runner, CK_ENV);
    const int run = srunner_ntests_run(runner);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    nftw(temporary_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    printf("unit: %d ok, %d failing, %d not run\n", run - failed, failed, skipped);
    return failed == 0 && run > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
