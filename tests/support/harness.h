/* What every unit test uses. Tests run from the top of the source tree. */
#ifndef TESTS_SUPPORT_HARNESS_H
#define TESTS_SUPPORT_HARNESS_H

#include <check.h>
#include <math.h>
#include <polymap.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Made afresh for each test. */
extern polymap_context *ctx;

/* A suite with one case, which gives each test its context and a generous time limit. */
Suite *new_suite(const char *name, TCase **tests);

/* These add a test that loops from 0 to `loops` - 1, or report it as skipped. */
void add_test_if(bool possible, const char *otherwise, TCase *tests, const TTest *test, int loops);
void add_reference_test(TCase *tests, const TTest *test, int loops);

/* These return a buffer that the fourth call after them reuses. */
const char *reference_path(const char *format, ...) __attribute__((format(printf, 1, 2)));
const char *temporary_path(const char *name); /* in a folder that is removed after the run */

/* Uniform from -1 to 1. The state is the seed. */
double random_uniform(uint64_t *state);

/* The largest |a - b|, and the largest |a|; NaN if any entry is. */
double largest_difference(const double *a, const double *b, size_t count);
double largest_magnitude(const double *a, size_t count);

/* The largest entry of M^T J M - J. */
double symplectic_error(int dimension, const double *matrix);

void check_status(polymap_status status, polymap_status wanted, const char *phrase,
                  const char *file, int line);
void check_below(double value, double limit, const char *text, const char *file, int line);

#define OK(call) check_status((call), POLYMAP_OK, "", __FILE__, __LINE__)
/* The call fails with that status, and the message holds the phrase. */
#define FAILS(call, status, phrase) check_status((call), (status), (phrase), __FILE__, __LINE__)
/* Both fail on NaN. */
#define BELOW(value, limit) check_below((value), (limit), #value, __FILE__, __LINE__)
#define NEAR(value, wanted, tolerance) BELOW(fabs((value) - (wanted)), (tolerance))

#endif
