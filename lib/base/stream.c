#include "base/stream.h"

#include "base/input.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void pm_stream_release(pm_stream *stream)
{
    free(stream->buffer);
    free(stream->line);
}

polymap_status pm_stream_fill(polymap_context *context, pm_stream *stream, size_t wanted)
{
    const size_t left = stream->size - stream->position;
    if (left >= wanted || stream->file < 0)
        return POLYMAP_OK;
    if (!stream->buffer)
        stream->buffer = malloc(PM_STREAM_BUFFER);
    if (!stream->buffer)
        return pm_out_of_memory(context);
    stream->bytes = memmove(stream->buffer, stream->buffer + stream->position, left);
    stream->size = left;
    stream->position = 0;
    while (stream->size < wanted) {
        const ssize_t got =
            read(stream->file, stream->buffer + stream->size, PM_STREAM_BUFFER - stream->size);
        if (got == 0)
            break;
        if (got > 0)
            stream->size += (size_t)got;
        else if (errno != EINTR)
            return pm_fail_io(context, "read", stream->name);
    }
    return POLYMAP_OK;
}

static polymap_status decide_encoding(polymap_context *context, pm_stream *stream)
{
    PM_TRY(pm_stream_fill(context, stream, 4));
    stream->encoding = PM_UTF8;
    const size_t left = stream->size - stream->position;
    if (left < 2)
        return POLYMAP_OK;
    const unsigned char *start = stream->bytes + stream->position;
    if (start[0] == 0x1f && start[1] == 0x8b)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "%.700s: the file is compressed; unpack it with gunzip", stream->name);
    if (left >= 4 && memcmp(start, "PK\3\4", 4) == 0)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "%.700s: the file is a zip archive, as .npz and .xlsx are; save one array "
                       "as .npy, or one sheet as .csv",
                       stream->name);
    if (left >= 3 && memcmp(start, "\xef\xbb\xbf", 3) == 0)
        stream->position += 3;
    const bool marked = start[0] + start[1] == 0xff + 0xfe;
    if (marked || (start[0] == 0) != (start[1] == 0))
        stream->encoding = start[0] > start[1] ? PM_UTF16_LITTLE : PM_UTF16_BIG;
    stream->position += marked ? 2 : 0;
    return POLYMAP_OK;
}

static polymap_status make_room(polymap_context *context, pm_stream *stream)
{
    if (stream->capacity >= PM_LONGEST_LINE)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "%.700s, line %zu: the line is longer than the limit of %d MiB",
                       stream->name, stream->line_number + 1, PM_LONGEST_LINE >> 20);
    const size_t capacity = stream->capacity ? 2 * stream->capacity : 256;
    char *grown = realloc(stream->line, capacity);
    if (!grown)
        return pm_out_of_memory(context);
    stream->line = grown;
    stream->capacity = capacity;
    return POLYMAP_OK;
}

/* Spreadsheets and editors put no-break spaces and typographic minus signs among numbers. Nothing
 * else outside ASCII means anything in these files, so UTF-16 need not keep it. */
static void append(pm_stream *stream, unsigned unit)
{
    char *end = stream->line + stream->length;
    if (stream->encoding != PM_UTF8) {
        unit = unit == 0xa0 ? ' ' : unit == 0x2212 ? '-' : unit > 0x7f ? '?' : unit;
    } else if (unit == 0xa0 && stream->length >= 1 && end[-1] == '\xc2') {
        stream->length -= 1;
        unit = ' ';
    } else if (unit == 0x92 && stream->length >= 2 && memcmp(end - 2, "\xe2\x88", 2) == 0) {
        stream->length -= 2;
        unit = '-';
    }
    stream->line[stream->length++] = (char)(unit == '\f' || unit == 0x1a ? ' ' : unit);
}

/* Takes the printable ASCII that is at hand and has room, which needs no decoding. */
static void append_plain(pm_stream *stream)
{
    const unsigned char *from = stream->bytes + stream->position;
    const size_t left = stream->size - stream->position;
    const size_t room = stream->capacity - stream->length - 1;
    size_t count = 0;
    while (count < left && count < room && from[count] >= ' ' && from[count] <= '~')
        count++;
    memcpy(stream->line + stream->length, from, count);
    stream->length += count;
    stream->position += count;
}

polymap_status pm_stream_line(polymap_context *context, pm_stream *stream, char **line)
{
    if (stream->encoding == PM_UNDECIDED)
        PM_TRY(decide_encoding(context, stream));
    const size_t width = stream->encoding == PM_UTF8 ? 1 : 2;
    bool ended = false;
    for (stream->length = 0; !ended;) {
        if (stream->length + 1 >= stream->capacity)
            PM_TRY(make_room(context, stream));
        if (stream->size - stream->position < width)
            PM_TRY(pm_stream_fill(context, stream, width));
        if (stream->size - stream->position < width)
            break;
        const unsigned char *at = stream->bytes + stream->position;
        const unsigned unit = width == 1                         ? at[0]
                              : stream->encoding == PM_UTF16_BIG ? at[0] * 256U + at[1]
                                                                 : at[1] * 256U + at[0];
        stream->position += width;
        if (unit == 0)
            return pm_fail(context, POLYMAP_EFORMAT,
                           "%.700s, line %zu: expected text, found binary data", stream->name,
                           stream->line_number + 1);
        ended = unit == '\r' || (unit == '\n' && !stream->after_return);
        stream->after_return = unit == '\r';
        if (unit == '\r' || unit == '\n')
            continue;
        append(stream, unit);
        if (width == 1)
            append_plain(stream);
    }
    stream->line[stream->length] = '\0';
    *line = ended || stream->length > 0 ? stream->line : NULL;
    stream->line_number += *line != NULL;
    return POLYMAP_OK;
}
