/* What every public call does on the way in and out, and how it reports. A context may be NULL
 * everywhere here. */
#ifndef PM_BASE_CALL_H
#define PM_BASE_CALL_H

#include "base/arena.h"
#include "base/dimension.h"
#include "base/fpenv.h"
#include "base/text.h"

#include <polymap.h>

_Static_assert(PM_ROOM == POLYMAP_MAX_VARIABLES && PM_MOST_KICK_ORDER == POLYMAP_MAX_KICK_ORDER &&
                   PM_MOST_KNOBS == POLYMAP_MAX_KNOBS,
               "dimension.h agrees with the public header");

#define PM_PI 3.14159265358979323846

struct polymap_context {
    int threads;
    long process;        /* that set the threads */
    int kernel;          /* 0 for the best; otherwise kernel/select.c gives the meaning */
    int dimension_limit; /* 0 for the default */
    polymap_progress_fn progress;
    void *progress_user;
    int depth; /* public calls in progress: only the outermost clears the message and notes */
    char message[1024];
    char notes[2048];
};

typedef struct {
    polymap_context *context;
    pm_fpenv host_fpenv;
    pm_arena scratch; /* released by pm_leave */
} pm_call;

/* Brackets a public call:  pm_call call = pm_enter(context); return pm_leave(&call, work(...)); */
pm_call pm_enter(polymap_context *context);
polymap_status pm_leave(pm_call *call, polymap_status status);

/* For a public call that does no arithmetic and needs no scratch: clears the message and notes. */
void pm_begin(polymap_context *context);

void pm_set_message(polymap_context *context, const char *format, ...) PM_PRINTF(2, 3);
void pm_note(polymap_context *context, const char *format, ...) PM_PRINTF(2, 3);

/* Sets the message and has the value `status`. A macro, so that analysers see that value. */
#define pm_fail(context, status, ...) \
    (pm_set_message((context), __VA_ARGS__), (polymap_status)(status))
#define pm_out_of_memory(context) pm_fail((context), POLYMAP_ENOMEM, "out of memory")

/* Returns the status of `expression` unless it is POLYMAP_OK. */
#define PM_TRY(expression) \
    do { \
        const polymap_status tried_ = (expression); \
        if (tried_ != POLYMAP_OK) \
            return tried_; \
    } while (0)

/* Returns POLYMAP_EINVAL, naming the argument, if it is NULL. */
#define PM_REQUIRE(context, pointer) \
    do { \
        if (!(pointer)) \
            return pm_fail((context), POLYMAP_EINVAL, "the argument '%s' is NULL", #pointer); \
    } while (0)

/* Calls the host's progress callback; POLYMAP_ECANCELLED if that asks to stop. */
polymap_status pm_progress(polymap_context *context, double fraction);

/* The most variables that the host accepts. */
int pm_dimension_limit(const polymap_context *context);

/* How many threads a parallel region may ask for. */
int pm_threads(const polymap_context *context);

#endif
