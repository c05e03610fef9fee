#include "base/printer.h"

polymap_status pm_flush(pm_printer *printer)
{
    if (printer->status == POLYMAP_OK)
        printer->status =
            polymap_output_write(printer->context, printer->output, printer->buffer, printer->used);
    printer->used = 0;
    return printer->status;
}

void pm_print(pm_printer *printer, const char *format, ...)
{
    enum { LONGEST_PIECE = 512 };
    if (sizeof printer->buffer - printer->used <= LONGEST_PIECE)
        (void)pm_flush(printer);
    va_list arguments;
    va_start(arguments, format);
    printer->used +=
        pm_vformat(printer->buffer + printer->used, LONGEST_PIECE + 1, format, arguments);
    va_end(arguments);
}
