/* What all of the command uses: the library's context, and ways to end with a message. */
#ifndef CLI_SUPPORT_H
#define CLI_SUPPORT_H

#include <polymap.h>
#include <stdbool.h>

#define PRINTF(string, first) __attribute__((format(printf, string, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { SIX = POLYMAP_MAX_DIMENSION, ROOM = POLYMAP_MAX_VARIABLES };
enum { DONE = 0, FAILED = 1, BAD_USAGE = 2 };

extern polymap_context *context;

extern void (*before_dying)(void);

/* Ends every rank. */
_Noreturn void die(int status, const char *format, ...) PRINTF(2, 3);

/* To standard error, from the first rank. */
void say(const char *format, ...) PRINTF(1, 2);

/* A line on the terminal that the next one, or a message, replaces. NULL erases it. */
void show_status(const char *text);

/* Passes on the library's notes, and dies with its message if it failed. */
void check(polymap_status status);

/* Dies if there is no memory. `memory` may be NULL. */
void *resize(void *memory, size_t count, size_t size);

#endif
