/* NumPy's .npy, versions 1 to 3 (numpy.lib.format): floats of 2, 4 or 8 bytes, in either order. */
#include "base/input.h"
#include "base/words.h"
#include "tables/reader.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { PREFIX = 8, LONGEST_HEADER = 4096, BLOCK_ROWS = 512 };

static polymap_status expected(polymap_context *context, const polymap_reader *reader,
                               const char *what)
{
    return pm_fail(context, POLYMAP_EFORMAT, "%s: expected %s", reader->name, what);
}

static double number_at(const unsigned char *bytes, const pm_array_layout *array)
{
    const uint64_t word = pm_word_at(bytes, array->number_size, array->big_endian);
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
    const uint64_t length = pm_word_at(stream->bytes + PREFIX, width, false);
    if (length > LONGEST_HEADER || length > stream->size - PREFIX - width)
        return expected(context, reader, "a whole .npy header of at most 4096 bytes");
    memcpy(text, stream->bytes + PREFIX + width, (size_t)length);
    text[length] = '\0';
    /* It is a Python literal, which other writers than NumPy spell with either quote. */
    for (char *c = text; *c; c++)
        *c = (char)(*c == '"' ? '\'' : *c);
    stream->position = reader->array.data_offset = PREFIX + width + (size_t)length;
    return POLYMAP_OK;
}

static bool holds_coordinates(const polymap_reader *reader, double columns)
{
    return reader->kind == POLYMAP_TABLE_PAIRS
               ? columns >= 2 * PM_RING_DIMENSION && columns <= 2 * reader->dimension_limit &&
                     fmod(columns, 4) == 0
               : columns >= PM_RING_DIMENSION && columns <= reader->dimension_limit + 1;
}

static bool take_type(const char *dictionary, pm_array_layout *array)
{
    const char *type = pm_find(dictionary, "'descr' : '");
    array->big_endian = type && pm_take(&type, ">");
    if (!type || !(array->big_endian || pm_take(&type, "<")))
        return false;
    /* The case matters: D and F are complex. */
    static const char *const spellings[] = {"f2'", "e'", "f4'", "f'", "f8'", "d'"};
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings; i++)
        if (strncmp(type, spellings[i], strlen(spellings[i])) == 0)
            array->number_size = (size_t)2 << i / 2;
    return array->number_size > 0;
}

/* The number of axes, or 0 unless there are one or two, each of a whole length. */
static int take_shape(const char *dictionary, double *shape)
{
    const char *rest = pm_find(dictionary, "'shape' : (");
    int axes = 0;
    for (; rest && axes < 2 && pm_is_digit(*(rest = pm_skip_blanks(rest))); axes++) {
        while (pm_is_digit(*rest))
            shape[axes] = 10 * shape[axes] + (*rest++ - '0');
        (void)(pm_take(&rest, "l") || pm_take(&rest, ".0")); /* Python 2 wrote 20L */
        (void)pm_take(&rest, ",");
    }
    return rest && pm_take(&rest, ")") && shape[0] < 1e12 && shape[1] < 1e12 ? axes : 0;
}

static bool has_fortran_order(const char *dictionary)
{
    const char *value = pm_find(dictionary, "'fortran_order' :");
    return value && (pm_take(&value, "true") || pm_take(&value, "1"));
}

polymap_status pm_npy_open(polymap_context *context, polymap_reader *reader)
{
    pm_array_layout *array = &reader->array;
    char text[LONGEST_HEADER + 1];
    PM_TRY(read_dictionary(context, reader, text));
    if (!take_type(text, array))
        return expected(context, reader,
                        "an array of float16, float32 or float64; convert it with astype(float)");
    double shape[2] = {0};
    const int axes = take_shape(text, shape);
    if (axes == 0)
        return expected(context, reader, "an array with one or two axes");
    if (axes == 1) {
        shape[1] = shape[0];
        shape[0] = 1;
    }
    const bool transposed = reader->kind != POLYMAP_TABLE_NUMBERS &&
                            !holds_coordinates(reader, shape[1]) && shape[1] > 8 &&
                            holds_coordinates(reader, shape[0]);
    if (transposed)
        pm_note(context, "%s: taking each column of the array as a particle", reader->name);
    if (shape[!transposed] > POLYMAP_MAX_COLUMNS || (shape[!transposed] < 1 && axes == 2))
        return expected(context, reader, "from 1 to 1024 columns");
    array->rows = shape[!transposed] < 1 ? 0 : (size_t)shape[transposed];
    reader->columns = (int)shape[!transposed];
    array->by_column = has_fortran_order(text) != transposed && array->rows > 1;
    return reader->columns == 0 ? POLYMAP_OK : pm_columns_by_place(context, reader);
}

static polymap_status cut_short(polymap_context *context, const polymap_reader *reader)
{
    return expected(context, reader, "as many numbers as the header states; the file is cut short");
}

static polymap_status next_by_row(polymap_context *context, polymap_reader *reader)
{
    pm_stream *stream = &reader->stream;
    const size_t size = reader->array.number_size;
    PM_TRY(pm_stream_fill(context, stream, (size_t)reader->columns * size));
    if (stream->size - stream->position < (size_t)reader->columns * size)
        return cut_short(context, reader);
    for (int k = 0; k < reader->columns; k++, stream->position += size)
        reader->values[k] = number_at(stream->bytes + stream->position, &reader->array);
    return POLYMAP_OK;
}

/* As pread, from a file or from memory. */
static ssize_t read_at(const pm_stream *stream, unsigned char *bytes, size_t size, uint64_t offset)
{
    if (stream->file >= 0)
        return pread(stream->file, bytes, size, (off_t)offset);
    if (offset >= stream->size)
        return 0;
    size = size < stream->size - offset ? size : (size_t)(stream->size - offset);
    memcpy(bytes, stream->bytes + offset, size);
    return (ssize_t)size;
}

/* The columns are read out of sequence, so they cannot come through a pipe. */
static polymap_status fill_block(polymap_context *context, polymap_reader *reader)
{
    pm_array_layout *array = &reader->array;
    const size_t size = array->number_size;
    if (!array->block)
        array->block = pm_arena_alloc(&reader->arena, (size_t)reader->columns, BLOCK_ROWS * size);
    if (!array->block)
        return pm_out_of_memory(context);
    size_t rows = BLOCK_ROWS;
    for (size_t k = 0; k < (size_t)reader->columns; k++) {
        const ssize_t got =
            read_at(&reader->stream, array->block + k * BLOCK_ROWS * size, rows * size,
                    array->data_offset + ((uint64_t)k * array->rows + array->next_row) * size);
        if (got < 0)
            return pm_fail_io(context, "read the columns of", reader->name);
        rows = (size_t)got / size;
    }
    array->block_first = array->next_row;
    array->block_end = array->next_row + rows;
    return rows > 0 ? POLYMAP_OK : cut_short(context, reader);
}

static polymap_status next_by_column(polymap_context *context, polymap_reader *reader)
{
    const pm_array_layout *array = &reader->array;
    if (array->next_row == array->block_end)
        PM_TRY(fill_block(context, reader));
    for (size_t k = 0; k < (size_t)reader->columns; k++) {
        const size_t place = k * BLOCK_ROWS + array->next_row - array->block_first;
        reader->values[k] = number_at(array->block + place * array->number_size, array);
    }
    return POLYMAP_OK;
}

polymap_status pm_npy_row(polymap_context *context, polymap_reader *reader, bool *found)
{
    pm_array_layout *array = &reader->array;
    *found = array->next_row < array->rows;
    if (*found)
        PM_TRY(array->by_column ? next_by_column(context, reader) : next_by_row(context, reader));
    array->next_row += *found;
    return POLYMAP_OK;
}
