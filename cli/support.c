#include "support.h"

#include "team/team.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

polymap_context *context;
void (*before_dying)(void);
static bool status_is_shown;

void show_status(const char *text)
{
    if (text || status_is_shown)
        fprintf(stderr, "\r%s\033[K", text ? text : "");
    status_is_shown = text;
}

static void print_line(const char *format, va_list arguments) PRINTF(1, 0);

static void print_line(const char *format, va_list arguments)
{
    char line[4096];
    vsnprintf(line, sizeof line, format, arguments);
    /* A file's text must not steer the terminal. */
    for (char *c = line; *c; c++)
        *c = (char)((unsigned char)*c < ' ' && *c != '\n' ? '?' : *c);
    show_status(NULL);
    fprintf(stderr, "polymap: %s\n", line);
}

void die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (status != BAD_USAGE || team_rank() == 0)
        print_line(format, arguments);
    va_end(arguments);
    if (before_dying)
        before_dying();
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
    /* doubt.c gives this one, for a command's result alone and over all ranks. */
    static const char own_warning[] = "the result is decided beyond";
    static char last_notes[2048];
    const char *notes = polymap_context_notes(context);
    if (*notes && strcmp(notes, last_notes) != 0) {
        snprintf(last_notes, sizeof last_notes, "%s", notes);
        for (size_t length = 0; *notes; notes += length + (notes[length] != '\0')) {
            length = strcspn(notes, "\n");
            if (strncmp(notes, own_warning, strlen(own_warning)) != 0)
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
