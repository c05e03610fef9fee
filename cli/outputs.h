/* The files that the command writes. The path -, or NULL, is standard output. */
#ifndef CLI_OUTPUTS_H
#define CLI_OUTPUTS_H

#include "support.h"

bool is_standard(const char *path);
bool has_ending(const char *path, const char *ending);

/* Dies if a write to the path would destroy an input, or meet an output that is open. */
void require_free_path(const char *path);

/* Checks the path so, and opens it. Do that before the work, and a bad path costs nothing. */
polymap_output *open_output(const char *path);

/* The same, but it may replace that one of the operands. */
polymap_output *open_output_over(const char *path, const char *operand);

void commit_output(polymap_output *output);
void discard_outputs(void);

/* From now on, a signal that ends the command discards the outputs first. */
void discard_outputs_on_signals(void);

/* Writes the rows, and commits them. */
void write_table(polymap_output *output, const char *path, const char *names, const double *rows,
                 size_t count);

/* Ends the command, with status 0 if standard output took everything. */
_Noreturn void finish(void);

#endif
