#include "base/call.h"

#include <stdlib.h>
#include <unistd.h>

#define QUOTED(text) #text
#define VERSION_TEXT(major, minor, patch) QUOTED(major) "." QUOTED(minor) "." QUOTED(patch)

const char *polymap_version(void)
{
    return VERSION_TEXT(POLYMAP_VERSION_MAJOR, POLYMAP_VERSION_MINOR, POLYMAP_VERSION_PATCH);
}

int polymap_version_number(void)
{
    return 10000 * POLYMAP_VERSION_MAJOR + 100 * POLYMAP_VERSION_MINOR + POLYMAP_VERSION_PATCH;
}

const char *polymap_status_text(polymap_status status)
{
    static const char *const texts[] = {
        [POLYMAP_OK] = "done",
        [POLYMAP_EINVAL] = "invalid argument",
        [POLYMAP_ENOMEM] = "out of memory",
        [POLYMAP_EIO] = "input or output failed",
        [POLYMAP_EFORMAT] = "malformed file",
        [POLYMAP_EAMBIGUOUS] = "ambiguous input",
        [POLYMAP_ESYMPLECTIC] = "not symplectic",
        [POLYMAP_ELIMIT] = "limit exceeded",
        [POLYMAP_ENUMERIC] = "numerical failure",
        [POLYMAP_ETOLERANCE] = "tolerance not reached",
        [POLYMAP_EUNSUPPORTED] = "not supported",
        [POLYMAP_ECANCELLED] = "cancelled",
        [POLYMAP_ECALLBACK] = "callback failed",
    };
    return (size_t)status < sizeof texts / sizeof *texts ? texts[status] : "unknown status";
}

polymap_status polymap_context_create(polymap_context **context)
{
    if (!context)
        return POLYMAP_EINVAL;
    polymap_context *made = calloc(1, sizeof *made);
    if (!made)
        return POLYMAP_ENOMEM;
    made->threads = 1;
    *context = made;
    return POLYMAP_OK;
}

void polymap_context_free(polymap_context *context)
{
    free(context);
}

const char *polymap_context_message(const polymap_context *context)
{
    return context ? context->message : "";
}

const char *polymap_context_notes(const polymap_context *context)
{
    return context ? context->notes : "";
}

polymap_status polymap_context_set_threads(polymap_context *context, int threads)
{
    pm_begin(context);
    PM_REQUIRE(context, context);
    if (threads < 1 || threads > POLYMAP_MAX_THREADS)
        return pm_fail(context, POLYMAP_EINVAL, "the number of threads must be 1 to %d, not %d",
                       POLYMAP_MAX_THREADS, threads);
    context->threads = threads;
    context->process = getpid();
    return POLYMAP_OK;
}

/* GNU OpenMP keeps its threads between regions. After fork they are gone, and the child would wait
 * for them for ever, so a context that it inherits runs on one. */
int pm_threads(const polymap_context *context)
{
    return context && context->threads > 1 && context->process == getpid() ? context->threads : 1;
}

polymap_status polymap_context_set_dimension_limit(polymap_context *context, int dimension)
{
    pm_begin(context);
    PM_REQUIRE(context, context);
    if (dimension < POLYMAP_MAX_DIMENSION || dimension > POLYMAP_MAX_VARIABLES ||
        dimension % 2 != 0)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the limit of the dimension must be 6, 8, 10 or 12, not %d", dimension);
    context->dimension_limit = dimension;
    return POLYMAP_OK;
}

int pm_dimension_limit(const polymap_context *context)
{
    return context && context->dimension_limit ? context->dimension_limit : POLYMAP_MAX_DIMENSION;
}

polymap_status polymap_context_set_progress(polymap_context *context, polymap_progress_fn progress,
                                            void *user)
{
    pm_begin(context);
    PM_REQUIRE(context, context);
    context->progress = progress;
    context->progress_user = user;
    return POLYMAP_OK;
}
