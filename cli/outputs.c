#include "outputs.h"

#include "inputs.h"
#include "options.h"
#include "team/team.h"

#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct {
    polymap_output *_Atomic output; /* a signal handler reads it */
    const char *path;
} outputs[8];

bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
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

/* Whether a write to one path would replace or clobber the other. */
static bool same_file(const char *first, const char *second)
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

static void protect_input(const char *input, const char *path)
{
    if (input && !is_standard(path) && same_file(path, input_name(input)))
        die(FAILED, "'%s' is an input too; write to another file", path);
}

static void require_free_path_except(const char *path, const char *operand)
{
    for (int i = 0; i < operand_count; i++)
        if (operands[i] != operand)
            protect_input(operands[i], path);
    protect_input(text_of(AGAINST), path);
    protect_input(text_of(WEIGHTS), path);
    protect_input(text_of(RAMP), path);
    if (path != text_of(SETTINGS)) /* sample writes it */
        protect_input(text_of(SETTINGS), path);
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        if (outputs[i].output && (is_standard(path) || is_standard(outputs[i].path)
                                      ? is_standard(path) && is_standard(outputs[i].path)
                                      : same_file(path, outputs[i].path)))
            die(FAILED, "two outputs would both go to '%s'", path ? path : "-");
}

void require_free_path(const char *path)
{
    require_free_path_except(path, NULL);
}

polymap_output *open_output_over(const char *path, const char *operand)
{
    require_free_path_except(path, operand);
    polymap_output *output = NULL;
    check(is_standard(path)
              ? polymap_output_attach(context, STDOUT_FILENO, "standard output", &output)
              : polymap_output_open(context, path, &output));
    size_t place = 0;
    while (place + 1 < COUNT_OF(outputs) && outputs[place].output)
        place++;
    outputs[place].path = path;
    outputs[place].output = output;
    return output;
}

polymap_output *open_output(const char *path)
{
    return open_output_over(path, NULL);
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
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        polymap_output_discard(outputs[i].output);
}

static void end_by_signal(int number)
{
    discard_outputs();
    signal(number, SIG_DFL);
    raise(number);
}

void discard_outputs_on_signals(void)
{
    static const int endings[] = {SIGHUP, SIGINT, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        struct sigaction inherited;
        /* Under nohup, or in the background, some are ignored and must stay so. */
        if (sigaction(endings[i], NULL, &inherited) == 0 && inherited.sa_handler == SIG_DFL)
            sigaction(endings[i], &(struct sigaction){.sa_handler = end_by_signal}, NULL);
    }
}

bool has_ending(const char *path, const char *ending)
{
    return path && strlen(path) >= strlen(ending) &&
           strcasecmp(path + strlen(path) - strlen(ending), ending) == 0;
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
