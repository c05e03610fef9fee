/* NumPy's .npy, versions 1 to 3 (numpy.lib.format): floats of 2, 4 or 8 bytes, in either order. */
#include "base/input.h"
#include "tables/reader.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { PREFIX = 8, LONGEST_HEADER = 4096 };

static polymap_status expected(polymap_context *context, const polymap_reader *reader,
                               const char *what)
{
    return pm_fail(context, POLYMAP_EFORMAT, "%s: expected %s", reader->name, what);
}

static uint64_t word_at(const unsigned char *bytes, size_t size, bool big_endian)
{
    uint64_t word = 0;
    for (size_t i = 0; i < size; i++)
        word = word << 8 | bytes[big_endian ? i : size - 1 - i];
    return word;
}

static double number_at(const unsigned char *bytes, const pm_array_layout *array)
{
    const uint64_t word = word_at(bytes, array->number_size, array->big_endian);
    if (array->number_size == 2) {
        const int exponent = (int)(word >> 10 & 31);
        const double fraction = (double)(word & 1023);
        const double size = exponent == 31 ? (fraction > 0 ? NAN : INFINITY)
                            : exponent     ? ldexp(1024 + fraction, exponent - 25)
                                           : ldexp(fraction, -24);
        return word >> 15 ? -size : size;
    }
    const uint32_t half_word = (uint32_t)word;
    float single = 0;
    double value = 0;
    memcpy(&single, &half_word, sizeof single);
    memcpy(&value, &word, sizeof value);
    return array->number_size == 4 ? (double)single : value;
}

static polymap_status read_dictionary(polymap_context *context, polymap_reader *reader, char *text)
{
    pm_stream *stream = &reader->stream;
    PM_TRY(pm_stream_fill(context, stream, PREFIX + 4 + LONGEST_HEADER));
    const size_t width = stream->size > PREFIX && stream->bytes[6] == 1 ? 2 : 4;
    if (stream->size < PREFIX + width || stream->bytes[6] < 1 || stream->bytes[6] > 3)
        return expected(context, reader, "a whole .npy header of version 1 to 3");
    const uint64_t length = word_at(stream->bytes + PREFIX, width, false);
    if (length > LONGEST_HEADER || length > stream->size - PREFIX - width)
        return expected(context, reader, "a whole .npy header of at most 4096 bytes");
    memcpy(text, stream->bytes + PREFIX + width, (size_t)length);
    text[length] = '\0';
    stream->position = reader->array.data_offset = PREFIX + width + (size_t)length;
    return POLYMAP_OK;
}

static bool holds_coordinates(const polymap_reader *reader, double columns)
{
    return reader->kind == POLYMAP_TABLE_PAIRS ? columns == PM_PAIR
                                               : columns == PM_DIM || columns == PM_DIM + 1;
}

polymap_status pm_npy_open(polymap_context *context, polymap_reader *reader)
{
    pm_array_layout *array = &reader->array;
    char text[LONGEST_HEADER + 1];
    PM_TRY(read_dictionary(context, reader, text));
    const char *type = pm_find(text, "'descr' : '");
    int size = 0;
    array->big_endian = type && pm_take(&type, ">f");
    if (!type || !(array->big_endian || pm_take(&type, "<f")) || !pm_take_integer(&type, &size) ||
        (size != 2 && size != 4 && size != 8))
        return expected(context, reader,
                        "an array of float16, float32 or float64; convert it with astype(float)");
    array->number_size = (size_t)size;
    const char *rest = pm_find(text, "'shape' : (");
    double shape[3] = {0};
    const int axes = rest ? pm_take_numbers(&rest, shape, 3) : 0;
    if (axes == 1) {
        shape[1] = shape[0];
        shape[0] = 1;
    }
    if (axes < 1 || axes > 2 ||
        !(shape[0] >= 0 && shape[0] < 1e12 && shape[1] >= 0 && shape[1] < 1e12))
        return expected(context, reader, "an array with one or two axes");
    const bool transposed = reader->kind != POLYMAP_TABLE_NUMBERS &&
                            !holds_coordinates(reader, shape[1]) && shape[1] > 8 &&
                            holds_coordinates(reader, shape[0]);
    if (transposed)
        pm_note(context, "%s: taking each column of the array as a particle", reader->name);
    if (shape[!transposed] > POLYMAP_MAX_COLUMNS || (shape[!transposed] < 1 && axes == 2))
        return expected(context, reader, "from 1 to 1024 columns");
    array->rows = shape[!transposed] < 1 ? 0 : (size_t)shape[transposed];
    reader->columns = (int)shape[!transposed];
    const bool by_column =
        (pm_find(text, "'fortran_order' : true") != NULL) != transposed && array->rows > 1;
    array->row_stride = by_column ? 1 : (size_t)reader->columns;
    array->column_stride = by_column ? array->rows : 1;
    return reader->columns == 0 ? POLYMAP_OK : pm_columns_by_place(context, reader);
}

/* An array stored by columns is read out of sequence, so it cannot come through a pipe. */
static polymap_status fetch(polymap_context *context, polymap_reader *reader, size_t place,
                            unsigned char *bytes)
{
    pm_stream *stream = &reader->stream;
    const size_t size = reader->array.number_size;
    const size_t offset = reader->array.data_offset + place * size;
    size_t got = 0;
    if (reader->array.column_stride > 1 && stream->file >= 0) {
        const ssize_t count = pread(stream->file, bytes, size, (off_t)offset);
        if (count < 0)
            return pm_fail_io(context, "read the columns of", reader->name);
        got = (size_t)count;
    } else {
        PM_TRY(pm_stream_fill(context, stream, size));
        const size_t at = stream->file >= 0 ? stream->position : offset;
        if (at + size <= stream->size) {
            memcpy(bytes, stream->bytes + at, got = size);
            stream->position = at + size;
        }
    }
    return got == size ? POLYMAP_OK
                       : expected(context, reader,
                                  "as many numbers as the header states; the file is cut short");
}

polymap_status pm_npy_row(polymap_context *context, polymap_reader *reader, bool *found)
{
    pm_array_layout *array = &reader->array;
    *found = array->next_row < array->rows;
    for (size_t k = 0; *found && k < (size_t)reader->columns; k++) {
        unsigned char bytes[sizeof(double)] = {0};
        PM_TRY(fetch(context, reader,
                     array->next_row * array->row_stride + k * array->column_stride, bytes));
        reader->values[k] = number_at(bytes, array);
    }
    array->next_row += *found;
    return POLYMAP_OK;
}
