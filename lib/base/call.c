#include "base/call.h"

#include <string.h>

void pm_begin(polymap_context *context)
{
    if (context && context->depth == 0)
        context->message[0] = context->notes[0] = '\0';
}

pm_call pm_enter(polymap_context *context)
{
    pm_begin(context);
    if (context)
        context->depth++;
    return (pm_call){.context = context, .host_fpenv = pm_fpenv_enter()};
}

polymap_status pm_leave(pm_call *call, polymap_status status)
{
    pm_arena_release(&call->scratch);
    if (call->context) {
        call->context->depth--;
        if (status == POLYMAP_OK)
            call->context->message[0] = '\0';
    }
    pm_fpenv_leave(call->host_fpenv);
    return status;
}

void pm_set_message(polymap_context *context, const char *format, ...)
{
    if (!context)
        return;
    /* Through a copy, so that a caller can wrap the present message in a longer one. */
    char message[sizeof context->message];
    va_list arguments;
    va_start(arguments, format);
    pm_vformat(message, sizeof message, format, arguments);
    va_end(arguments);
    memcpy(context->message, message, strlen(message) + 1);
}

void pm_note(polymap_context *context, const char *format, ...)
{
    if (!context)
        return;
    char note[512];
    va_list arguments;
    va_start(arguments, format);
    pm_vformat(note, sizeof note, format, arguments);
    va_end(arguments);
    const size_t used = strlen(context->notes);
    if (!strstr(context->notes, note))
        pm_format(context->notes + used, sizeof context->notes - used, "%s\n", note);
}

polymap_status pm_progress(polymap_context *context, double fraction)
{
    if (!context || !context->progress)
        return POLYMAP_OK;
    /* The host may change the floating-point state in its callback. */
    const pm_fpenv ours = pm_fpenv_enter();
    const int stop = context->progress(context->progress_user, fraction);
    pm_fpenv_leave(ours);
    return stop ? pm_fail(context, POLYMAP_ECANCELLED, "cancelled by the progress callback")
                : POLYMAP_OK;
}
