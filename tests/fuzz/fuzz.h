/* A fuzzer is one file here that defines LLVMFuzzerTestOneInput. It is linked with libFuzzer to
 * search, or with replay.c to run stored inputs. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <polymap.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts, which a fuzzer takes as a finding, unless the condition holds. */
#define HOLDS(condition) ((condition) ? (void)0 : broken(#condition, __FILE__, __LINE__))
_Noreturn void broken(const char *condition, const char *file, int line);

polymap_context *new_context(void);

/* Whether a call succeeded. A failure must have a message, and must blame the input. */
bool accepted(const polymap_context *context, polymap_status status);

/* A copy, to be freed, whose size field and checksum are right, so that what they guard is
 * reached. .pmap files and checkpoints keep them in the same places. */
uint8_t *with_envelope_repaired(const uint8_t *data, size_t size);

/* Reads a table from memory and from a file, as each kind; the two must agree. */
void read_table_every_way(const uint8_t *data, size_t size);

#endif
