#ifndef TESTS_SUPPORT_TABLES_H
#define TESTS_SUPPORT_TABLES_H

#include "support/harness.h"

/* A file of at most 4 MiB, with a NUL after it. The caller frees it. */
char *whole_file(const char *path, size_t *size);

/* A table of at most 20000 rows. The caller frees it. */
double *whole_table(const char *path, size_t *count);

#endif
