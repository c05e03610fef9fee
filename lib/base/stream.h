/* Bytes and lines from a file, a pipe or memory. Lines may end in LF, CRLF or CR, and be in UTF-8
 * or UTF-16, with or without a byte-order mark. */
#ifndef PM_BASE_STREAM_H
#define PM_BASE_STREAM_H

#include "base/call.h"

enum { PM_LONGEST_LINE = 1 << 24, PM_STREAM_BUFFER = 1 << 16 };

/* Starts as {.name = ..., .file = an open file}, or {.name, .file = -1, .bytes, .size}. */
typedef struct {
    const char *name;
    int file;
    const unsigned char *bytes; /* those at hand */
    size_t size, position;
    unsigned char *buffer;
    enum { PM_UNDECIDED, PM_UTF8, PM_UTF16_LITTLE, PM_UTF16_BIG } encoding;
    bool after_return;
    char *line; /* without its end */
    size_t length, capacity, line_number;
} pm_stream;

/* Frees the buffers, and leaves the file open. */
void pm_stream_release(pm_stream *stream);

/* Brings `wanted` bytes, at most PM_STREAM_BUFFER, to hand, unless the input ends first. */
polymap_status pm_stream_fill(polymap_context *context, pm_stream *stream, size_t wanted);

/* Sets `line`, which is NULL at the end of the input. */
polymap_status pm_stream_line(polymap_context *context, pm_stream *stream, char **line);

#endif
