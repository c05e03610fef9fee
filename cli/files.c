#include "files.h"

#include "team/team.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    polymap_output *output;
    const char *path;
} outputs[8];

bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static const char *input_path(const char *path)
{
    static bool input_taken;
    if (strcmp(path, "-") != 0)
        return path;
    if (input_taken)
        die(FAILED, "only one file can come from standard input");
    input_taken = true;
    return "/dev/stdin";
}

file_contents read_file(const char *path)
{
    enum { MOST_BYTES = 1 << 27 };
    file_contents contents = {NULL, 0, input_path(path)};
    FILE *file = fopen(contents.name, "rb");
    if (!file)
        die(FAILED, "cannot open '%s': %s", path, strerror(errno));
    /* One byte past the library's limit is enough for it to refuse the file. */
    for (size_t capacity = 1 << 16; !feof(file) && contents.size <= MOST_BYTES; capacity *= 2) {
        contents.bytes = resize(contents.bytes, capacity + 1, 1);
        contents.size +=
            fread(contents.bytes + contents.size, 1, capacity + 1 - contents.size, file);
        if (ferror(file))
            die(FAILED, "cannot read '%s': %s", path, strerror(errno));
    }
    fclose(file);
    return contents;
}

polymap_reader *open_table(const char *path, polymap_table_kind kind, polymap_variables variables)
{
    polymap_reader *reader = NULL;
    check(polymap_reader_open(context, input_path(path), kind, variables, &reader));
    return reader;
}

double *read_rows(polymap_reader *reader, size_t *count)
{
    const size_t width = (size_t)polymap_reader_width(reader);
    double *rows = NULL;
    *count = 0;
    for (size_t capacity = 1024, room = 0, got = 0; got == room; capacity *= 2) {
        rows = resize(rows, capacity * width, sizeof *rows);
        room = capacity - *count;
        check(polymap_reader_read(context, reader, rows + *count * width, room, &got));
        *count += got;
    }
    return rows;
}

void narrow_rows(double *rows, size_t count, int sides, int dimension)
{
    for (size_t i = 0; i < count * (size_t)sides; i++)
        memmove(rows + i * (size_t)dimension, rows + i * DIM, (size_t)dimension * sizeof *rows);
}

void widen_rows(double *rows, size_t count, int dimension)
{
    for (size_t i = count * DIM; i-- > 0;)
        rows[i] = i % DIM < (size_t)dimension ? rows[i / DIM * (size_t)dimension + i % DIM] : 0;
}

void require_dimension(const polymap_reader *reader, const char *path, int dimension)
{
    if (polymap_reader_dimension(reader) < dimension)
        die(FAILED, "%s: expected %d coordinates for each particle, as the map has, found %d", path,
            dimension, polymap_reader_dimension(reader));
}

/* The folder, with links resolved, and the name; for a file that does not exist yet. */
static void locate(const char *path, char *location, size_t size)
{
    char copies[2][PATH_MAX];
    char folder[PATH_MAX];
    snprintf(copies[0], PATH_MAX, "%s", path);
    snprintf(copies[1], PATH_MAX, "%s", path);
    snprintf(location, size, "%s/%s", realpath(dirname(copies[0]), folder) ? folder : path,
             basename(copies[1]));
}

bool same_file(const char *first, const char *second)
{
    struct stat about[2];
    char locations[2][2 * PATH_MAX];
    if (stat(first, &about[0]) == 0 && stat(second, &about[1]) == 0)
        return S_ISREG(about[0].st_mode) && about[0].st_dev == about[1].st_dev &&
               about[0].st_ino == about[1].st_ino;
    locate(first, locations[0], sizeof locations[0]);
    locate(second, locations[1], sizeof locations[1]);
    return strcmp(locations[0], locations[1]) == 0;
}

void protect_input(const char *input, const char *output)
{
    if (input && !is_standard(output) && same_file(output, input))
        die(FAILED, "'%s' is an input too; write to another file", output);
}

polymap_output *open_output(const char *path)
{
    size_t place = 0;
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        if (!outputs[i].output)
            place = i;
        else if (is_standard(path) || is_standard(outputs[i].path)
                     ? is_standard(path) && is_standard(outputs[i].path)
                     : same_file(path, outputs[i].path))
            die(FAILED, "two outputs would both go to '%s'", path ? path : "-");
    }
    polymap_output **output = &outputs[place].output;
    outputs[place].path = path;
    check(is_standard(path)
              ? polymap_output_attach(context, STDOUT_FILENO, "standard output", output)
              : polymap_output_open(context, path, output));
    return *output;
}

void commit_output(polymap_output *output)
{
    check(polymap_output_commit(context, output));
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (outputs[i].output == output)
            outputs[i].output = NULL;
    polymap_output_free(output);
}

void discard_outputs(void)
{
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        polymap_output_free(outputs[i].output);
        outputs[i].output = NULL;
    }
}

bool has_ending(const char *path, const char *ending)
{
    return path && strlen(path) >= strlen(ending) &&
           strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
}

const char *column_names(const char *before, polymap_variables variables, const char *after)
{
    static char names[256];
    int used = snprintf(names, sizeof names, "%s", before);
    for (int k = 0; k < DIM; k++)
        used += snprintf(names + used, sizeof names - (size_t)used, " %s",
                         polymap_variables_coordinate(variables, k));
    snprintf(names + used, sizeof names - (size_t)used, " %s", after);
    return names;
}

void write_table(polymap_output *output, const char *path, const char *names, const double *rows,
                 size_t count)
{
    polymap_writer *writer = NULL;
    check(polymap_writer_open(context, output, path ? path : "", names, count, &writer));
    check(polymap_writer_write(context, writer, rows, count));
    polymap_writer_free(writer);
    commit_output(output);
}

void finish(void)
{
    if (fflush(stdout) != 0 || ferror(stdout))
        die(FAILED, "cannot write standard output: %s", strerror(errno));
    discard_outputs();
    team_leave(DONE, true);
}
