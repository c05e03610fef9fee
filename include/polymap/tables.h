/** \file tables.h
 *  \brief Tables of particles and pairs, as text or NumPy files.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_COLUMNS 1024 /**< Most columns of a table. */

/** What the rows of a table are. If the context accepts more than six variables and they are
 *  canonical, a file may have more coordinates, q1 p1 q2 p2 and so on, in place of each six. */
typedef enum polymap_table_kind {
    POLYMAP_TABLE_PARTICLES = 0, /**< Six coordinates. */
    POLYMAP_TABLE_PAIRS = 1,     /**< Six coordinates before a turn, and six after. */
    POLYMAP_TABLE_NUMBERS = 2,   /**< Whatever columns the file has. */
    /** Six coordinates, and the turns completed: 0 if the table does not give them, and -1 if it
     *  marks the particle as lost. So is one with fewer turns than the most in the table. */
    POLYMAP_TABLE_BEAM = 3
} polymap_table_kind;

/** A table being read, a few rows at a time: text with blanks, tabs, commas or semicolons, a TFS
 *  table, or a NumPy .npy array. A header may name the columns, in any order. */
typedef struct polymap_reader polymap_reader;

/** A table being written. */
typedef struct polymap_writer polymap_writer;

/** Open a file or a pipe, and read its header. `variables` gives the columns' names.
 *  \retval POLYMAP_EIO The file could not be read.
 *  \retval POLYMAP_EFORMAT It is malformed; the message names the line.
 *  \retval POLYMAP_EAMBIGUOUS It is not clear which columns are the coordinates.
 *  \retval POLYMAP_ELIMIT A line is too long, or has too many columns. */
polymap_status polymap_reader_open(polymap_context *context, const char *path,
                                   polymap_table_kind kind, polymap_variables variables,
                                   polymap_reader **reader);

/** As polymap_reader_open(), from a copy of the bytes of a file. Messages call it `name`. */
polymap_status polymap_reader_parse(polymap_context *context, const void *bytes, size_t size,
                                    const char *name, polymap_table_kind kind,
                                    polymap_variables variables, polymap_reader **reader);

/** Free a reader. */
void polymap_reader_free(polymap_reader *reader);

/** The numbers in each row that is read: 6, 7 or 12 for six coordinates, or the file's columns. */
int polymap_reader_width(const polymap_reader *reader);

/** How many coordinates of a particle the file has. Any others of six are read as 0. */
int polymap_reader_dimension(const polymap_reader *reader);

/** The name of a column of #POLYMAP_TABLE_NUMBERS, in lower case, or "". The reader owns it. */
const char *polymap_reader_name(const polymap_reader *reader, int column);

/** Read up to `capacity` rows, and set `count`; it is below `capacity` only at the end. After a
 *  failure, `rows` may hold the rows before the bad one. The statuses are those of
 *  polymap_reader_open(). A pair that the table marks as lost ends in NaN.
 *  \retval POLYMAP_EUNSUPPORTED A particle has another charge or mass than the reference, or stands
 *          at another element than the first. */
polymap_status polymap_reader_read(polymap_context *context, polymap_reader *reader, double *rows,
                                   size_t capacity, size_t *count);

/** Begin a table of exactly `rows` rows in `output`, which must outlive the writer. The end of
 *  `path` picks the format: .npy, .csv, .tfs, or else text with a `#` header. `names` lists the
 *  columns, with blanks between, in letters, digits and underscores. Numbers get 17 digits.
 *  \retval POLYMAP_EIO The output failed. */
polymap_status polymap_writer_open(polymap_context *context, polymap_output *output,
                                   const char *path, const char *names, size_t rows,
                                   polymap_writer **writer);

/** Write `count` rows. After the last, commit the output.
 *  \retval POLYMAP_EIO The output failed. */
polymap_status polymap_writer_write(polymap_context *context, polymap_writer *writer,
                                    const double *rows, size_t count);

/** Free a writer. */
void polymap_writer_free(polymap_writer *writer);
