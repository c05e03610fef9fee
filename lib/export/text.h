/* Source code on its way out. In every text here, @ stands for the name that the user gave. */
#ifndef PM_EXPORT_TEXT_H
#define PM_EXPORT_TEXT_H

#include "base/printer.h"

typedef struct {
    pm_printer printer;
    const char *name;
} pm_code_writer;

void pm_put(pm_code_writer *writer, const char *text);
/* At most 512 bytes at a time. */
void pm_putf(pm_code_writer *writer, const char *format, ...) PM_PRINTF(2, 3);

/* A plain code's formula, with these texts for A, B, C and D. */
void pm_put_formula(pm_code_writer *writer, int code, const char *const operands[4]);

/* The part of a file that is the same for every map: types, primitives and the interpreter. */
void pm_put_runtime(pm_code_writer *writer);
void pm_put_noise(pm_code_writer *writer);

#endif
