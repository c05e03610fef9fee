/* Buffered text for a polymap_output. After a failure it does nothing, and flushing reports it. */
#ifndef PM_BASE_PRINTER_H
#define PM_BASE_PRINTER_H

#include "base/call.h"

typedef struct {
    polymap_context *context;
    polymap_output *output;
    polymap_status status;
    size_t used;
    char buffer[1 << 14];
} pm_printer;

/* At most 512 bytes at a time. */
void pm_print(pm_printer *printer, const char *format, ...) PM_PRINTF(2, 3);
polymap_status pm_flush(pm_printer *printer);

#endif
