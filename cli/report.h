/* Reports are JSON objects, printed as they are with --json, and as lines of text otherwise. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "support.h"

#include <jansson.h>

/* What is not finite becomes null, which the text leaves out. */
json_t *number_list(const double *values, size_t count);
void report_number(json_t *report, const char *key, double value);
void report_count(json_t *report, const char *key, int64_t value);
void report_text(json_t *report, const char *key, const char *text);
void report_variables(json_t *report, polymap_variables variables, int dimension);

/* Both free the report. The second is for a command whose result is a file: its text goes to
 * standard error. */
void print_report(json_t *report);
void print_summary(json_t *report);

#endif
