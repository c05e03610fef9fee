#ifndef PM_BASE_INPUT_H
#define PM_BASE_INPUT_H

#include "base/call.h"

/* Reads a whole file, or pipe, of at most `limit` bytes. The caller frees *bytes, which has a NUL
 * after its *size bytes. */
polymap_status pm_read_file(polymap_context *context, const char *path, size_t limit, char **bytes,
                            size_t *size);

/* POLYMAP_EIO, with the message "cannot <action> '<path>': <the words for errno>". */
polymap_status pm_fail_io(polymap_context *context, const char *action, const char *path);

#endif
