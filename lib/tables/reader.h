#ifndef PM_TABLES_READER_H
#define PM_TABLES_READER_H

#include "base/scan.h"
#include "base/stream.h"

enum { PM_NAME_SIZE = 32 };

typedef struct {
    size_t rows, next_row;
    size_t data_offset, number_size;
    bool big_endian, by_column;
    unsigned char *block; /* if by column: these rows of each column */
    size_t block_first, block_end;
} pm_array_layout;

/* A column that says something of a particle beside its coordinates. */
typedef struct {
    int column;
    int meaning; /* attributes.c gives it */
    bool has_first, noted;
    double first;
} pm_attribute;

enum { PM_MOST_ATTRIBUTES = 32 };

struct polymap_reader {
    pm_arena arena; /* holds this struct too */
    char name[640];
    pm_stream stream;
    polymap_table_kind kind;
    polymap_variables variables;
    int columns;       /* in the file */
    int named_columns; /* how many of the first the header names */
    int dimension, dimension_limit;
    int sources[2 * PM_ROOM]; /* the column of each coordinate of a row, or -1 */
    bool last_is_turns;       /* one more unnamed column, as track writes it */
    pm_attribute attributes[PM_MOST_ATTRIBUTES];
    int attribute_count;
    bool is_array;
    pm_array_layout array;
    bool is_tfs;
    char separator;
    int cells;     /* in the last line, with the empty ones at its end */
    char *pending; /* the first row, read with the header */
    char names[POLYMAP_MAX_COLUMNS][PM_NAME_SIZE];
    pm_field fields[POLYMAP_MAX_COLUMNS];
    double values[POLYMAP_MAX_COLUMNS]; /* the row that was last read */
};

/* The coordinates of a particle as it is read: six, unless the file has more. */
static inline int pm_span(const polymap_reader *reader)
{
    return reader->dimension > PM_RING_DIMENSION ? reader->dimension : PM_RING_DIMENSION;
}

static inline int pm_sides(const polymap_reader *reader)
{
    return reader->kind == POLYMAP_TABLE_PAIRS ? 2 : 1;
}

static inline int pm_coordinates_in_row(const polymap_reader *reader)
{
    return pm_sides(reader) * pm_span(reader);
}

/* For a count from six to thirteen. */
static inline const char *pm_count_word(int count)
{
    return (const char *[]){
        "six", "seven", "eight", "nine", "ten", "eleven", "twelve", "thirteen"}[count -
                                                                                PM_RING_DIMENSION];
}

/* Each "open" reads the header and sets the columns, and each "row" sets `values` and `found`. */
polymap_status pm_text_open(polymap_context *context, polymap_reader *reader);
polymap_status pm_text_row(polymap_context *context, polymap_reader *reader, bool *found);
polymap_status pm_npy_open(polymap_context *context, polymap_reader *reader);
polymap_status pm_npy_row(polymap_context *context, polymap_reader *reader, bool *found);

#define PM_NPY_MAGIC "\x93NUMPY"

/* Takes the coordinates from the first columns. */
polymap_status pm_columns_by_place(polymap_context *context, polymap_reader *reader);

/* Takes them from the columns that `count` of the reader's `names` point out. `named` is false if
 * those are no header at all. */
polymap_status pm_columns_by_name(polymap_context *context, polymap_reader *reader, int count,
                                  bool *named);

/* Whether a column's name is `stem`, in pairs perhaps with a mark such as _in. */
bool pm_column_is(const polymap_reader *reader, int column, const char *stem);

#endif
