#include "support.h"

#include "files.h"
#include "team/team.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

polymap_context *context;

static struct {
    const char *task;
    double began, drawn;
    bool visible;
} bar;

static void erase_bar(void)
{
    if (bar.visible)
        fputs("\r\033[K", stderr);
    bar.visible = false;
}

static void print_line(const char *format, va_list arguments) PRINTF(1, 0);

static void print_line(const char *format, va_list arguments)
{
    char line[4096];
    vsnprintf(line, sizeof line, format, arguments);
    /* A file's text must not steer the terminal. */
    for (char *c = line; *c; c++)
        *c = (char)((unsigned char)*c < ' ' && *c != '\n' ? '?' : *c);
    erase_bar();
    fprintf(stderr, "polymap: %s\n", line);
}

void die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (status != BAD_USAGE || team_rank() == 0)
        print_line(format, arguments);
    va_end(arguments);
    discard_outputs();
    /* Every rank meets the same bad usage, so they can leave together. */
    team_leave(status, status == BAD_USAGE);
}

void say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (team_rank() == 0)
        print_line(format, arguments);
    va_end(arguments);
}

void check(polymap_status status)
{
    static char last_notes[2048];
    const char *notes = polymap_context_notes(context);
    if (*notes && strcmp(notes, last_notes) != 0) {
        snprintf(last_notes, sizeof last_notes, "%s", notes);
        for (size_t length = 0; *notes; notes += length + (notes[length] != '\0')) {
            length = strcspn(notes, "\n");
            say("note: %.*s", (int)length, notes);
        }
    }
    if (status != POLYMAP_OK)
        die(FAILED, "%s", polymap_context_message(context));
}

void *resize(void *memory, size_t count, size_t size)
{
    void *resized = count < PTRDIFF_MAX / size ? realloc(memory, count * size + 1) : NULL;
    if (!resized)
        die(FAILED, "out of memory");
    return resized;
}

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int relay(void *unused, double fraction)
{
    (void)unused;
    progress_show(fraction);
    return 0;
}

void progress_begin(const char *task)
{
    bar.task = team_rank() == 0 && isatty(STDERR_FILENO) ? task : NULL;
    bar.began = seconds_now();
    bar.drawn = bar.began + 0.4;
    check(polymap_context_set_progress(context, bar.task ? relay : NULL, NULL));
}

void progress_show(double fraction)
{
    static const char full[] = "##############################";
    const int width = (int)sizeof full - 1;
    if (!bar.task || seconds_now() < bar.drawn + 0.1)
        return;
    bar.drawn = seconds_now();
    bar.visible = true;
    fprintf(stderr, "\r%s [%-*.*s] %3.0f%%  %.0f s\033[K", bar.task, width, (int)(fraction * width),
            full, 100 * fraction, bar.drawn - bar.began);
}

void progress_end(void)
{
    erase_bar();
    bar.task = NULL;
}
