#include "base/checks.h"
#include "formats/format.h"

/* Two more variables that nothing changes, for the formats that always have six. */
static polymap_taylor *widen(const polymap_taylor *narrow)
{
    polymap_taylor *wide = pm_taylor_new(PM_RING_DIMENSION, narrow->algebra.order);
    if (!wide)
        return NULL;
    wide->variables = narrow->variables;
    pm_series_identity(wide->algebra, wide->terms);
    pm_series_copy(narrow->entrance, PM_RING_DIMENSION, wide->entrance, PM_RING_DIMENSION);
    for (size_t i = 0; i < narrow->algebra.count; i++) {
        int exponents[PM_RING_DIMENSION] = {0};
        for (int k = 0; k < narrow->algebra.variables; k++)
            exponents[k] = narrow->basis.monomials[i].exponents[k];
        for (int k = 0; k < narrow->algebra.variables; k++)
            pm_taylor_output(wide, k)[pm_term_index(PM_RING_DIMENSION, exponents)] =
                pm_taylor_output(narrow, k)[i];
    }
    return wide;
}

static polymap_status print(pm_call *call, const polymap_taylor *taylor, const char *name,
                            polymap_output *output, polymap_taylor **made)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, output);
    const pm_map_format *format = NULL;
    PM_TRY(pm_find_format(context, name, &format));
    if (!format->print)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the %s format is only read; those written are table, ptc, madng, bmad and "
                       "marylie-file",
                       name);
    if (format != &pm_table_format)
        PM_TRY(pm_check_at_most_six(context, taylor->algebra.variables,
                                    "a map in another code's format"));
    const char *wanted = polymap_variables_name(format->variables);
    const bool fits = format == &pm_table_format || taylor->variables == format->variables ||
                      (format == &pm_ptc_format && taylor->variables == POLYMAP_VARIABLES_PTC_PATH);
    if (!fits && taylor->variables == POLYMAP_VARIABLES_CANONICAL) {
        pm_note(context,
                "the map's variables are not named, so it is written unchanged, and will be read "
                "as %s variables; name them on reading (--file-variables)",
                wanted);
    } else if (!fits) {
        PM_TRY(polymap_taylor_convert(context, taylor, format->variables, 0, 0, &made[0]));
        pm_note(context, "converted the map to %s variables, which that format holds", wanted);
        taylor = made[0];
    }
    if (!pm_has_time(taylor->algebra.variables) &&
        (format == &pm_bmad_format || format == &pm_marylie_file_format))
        taylor = made[1] = widen(taylor);
    pm_printer *printer = pm_arena_alloc(&call->scratch, 1, sizeof *printer);
    if (!taylor || !printer)
        return pm_out_of_memory(context);
    printer->context = context;
    printer->output = output;
    PM_TRY(format->print(printer, taylor));
    return pm_flush(printer);
}

polymap_status polymap_taylor_print(polymap_context *context, const polymap_taylor *taylor,
                                    const char *format, polymap_output *output)
{
    pm_call call = pm_enter(context);
    polymap_taylor *made[2] = {NULL};
    const polymap_status status = print(&call, taylor, format, output, made);
    polymap_taylor_free(made[0]);
    polymap_taylor_free(made[1]);
    return pm_leave(&call, status);
}

polymap_status polymap_taylor_write(polymap_context *context, const polymap_taylor *taylor,
                                    const char *format, const char *path)
{
    pm_call call = pm_enter(context);
    polymap_output *output = NULL;
    polymap_status status = polymap_output_open(context, path, &output);
    if (status == POLYMAP_OK)
        status = polymap_taylor_print(context, taylor, format, output);
    if (status == POLYMAP_OK)
        status = polymap_output_commit(context, output);
    polymap_output_free(output);
    return pm_leave(&call, status);
}
