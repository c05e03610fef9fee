#include "fuzz/fuzz.h"

#include <sys/mman.h>
#include <unistd.h>

void broken(const char *condition, const char *file, int line)
{
    fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
    abort();
}

polymap_context *new_context(void)
{
    polymap_context *context = NULL;
    HOLDS(polymap_context_create(&context) == POLYMAP_OK);
    HOLDS(polymap_context_set_dimension_limit(context, POLYMAP_MAX_VARIABLES) == POLYMAP_OK);
    return context;
}

bool accepted(const polymap_context *context, polymap_status status)
{
    HOLDS((status == POLYMAP_OK) == (*polymap_context_message(context) == '\0'));
    HOLDS(status != POLYMAP_ENOMEM);
    return status == POLYMAP_OK;
}

static void set_word(uint8_t *bytes, uint64_t word)
{
    for (int i = 0; i < 8; i++)
        bytes[i] = (uint8_t)(word >> 8 * i);
}

uint8_t *with_envelope_repaired(const uint8_t *data, size_t size)
{
    uint8_t *bytes = malloc(size + (size == 0));
    HOLDS(bytes);
    memcpy(bytes, data, size);
    if (size >= 32) {
        set_word(bytes + 16, size);
        set_word(bytes + size - 8, polymap_checksum(0, bytes, size - 8));
    }
    return bytes;
}

/* A checksum of all that the reader gives. Frees the reader. */
static uint64_t digest(polymap_context *context, polymap_status status, polymap_reader *reader)
{
    enum { CAPACITY = 3 };
    HOLDS((status == POLYMAP_OK) == (reader != NULL));
    const int width = polymap_reader_width(reader);
    HOLDS(width >= 0 && width <= POLYMAP_MAX_COLUMNS);
    const size_t row_bytes = (size_t)width * sizeof(double);
    double *rows = malloc(CAPACITY * row_bytes + 1);
    uint64_t sum = 0;
    for (int k = 0; k < width; k++) {
        const char *name = polymap_reader_name(reader, k);
        sum = polymap_checksum(sum, name, strlen(name));
    }
    for (size_t count = CAPACITY; accepted(context, status) && count == CAPACITY;) {
        count = 0;
        status = polymap_reader_read(context, reader, rows, CAPACITY, &count);
        sum = polymap_checksum(sum, rows, count * row_bytes);
    }
    free(rows);
    polymap_reader_free(reader);
    return sum + (uint64_t)status;
}

void read_table_every_way(const uint8_t *data, size_t size)
{
    const int file = memfd_create("table", 0);
    HOLDS(file >= 0 && write(file, data, size) == (ssize_t)size);
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    polymap_context *context = new_context();
    /* Only canonical variables may be more than six. */
    const polymap_variables variables =
        size % 3 == 0 ? POLYMAP_VARIABLES_CANONICAL
                      : (polymap_variables)(size / 3 % (POLYMAP_VARIABLES_PYAT + 1));
    HOLDS(polymap_context_set_dimension_limit(context, 6 + 2 * (int)(size % 4)) == POLYMAP_OK);
    for (polymap_table_kind kind = 0; kind <= POLYMAP_TABLE_BEAM; kind++) {
        polymap_reader *readers[2] = {NULL};
        polymap_status status =
            polymap_reader_parse(context, data, size, path, kind, variables, &readers[0]);
        const uint64_t from_memory = digest(context, status, readers[0]);
        status = polymap_reader_open(context, path, kind, variables, &readers[1]);
        HOLDS(digest(context, status, readers[1]) == from_memory);
    }
    polymap_context_free(context);
    close(file);
}
