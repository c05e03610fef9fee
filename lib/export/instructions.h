/* A turn as one flat list of plain instructions, which a table of words or source code can hold. */
#ifndef PM_EXPORT_INSTRUCTIONS_H
#define PM_EXPORT_INSTRUCTIONS_H

#include "base/call.h"
#include "kernel/lower.h"

/* The codes are those of PM_ARITHMETIC, and then these. PM_DRAW is PM_NOISE, and its constant is
 * the number of draws before it in the turn. */
#define PM_COUNT_ROW(code, meaning) +1 /* NOLINT(bugprone-macro-parentheses) */
enum { PM_PLAIN_CODES = 0 PM_ARITHMETIC(PM_COUNT_ROW), PM_DRAW = PM_PLAIN_CODES, PM_STOP };

/* The bytes of an instruction's word, from the lowest. Its constant follows that word. */
enum { PM_CODE_BYTE, PM_TARGET_BYTE, PM_A_BYTE, PM_B_BYTE, PM_D_BYTE };

typedef struct {
    uint64_t word; /* with 0 for the registers that it does not read */
    uint64_t constant;
    bool has_constant;
    bool ends_block; /* no scratch register is live after it */
} pm_instruction;

typedef struct {
    pm_instruction *at;
    size_t count;
} pm_instructions;

static inline int pm_byte_of(const pm_instruction *instruction, int place)
{
    return (int)(instruction->word >> 8 * place & UINT8_MAX);
}

/* A plain code's row of PM_ARITHMETIC as text, and whether that has the operand A, B, C or D. */
const char *pm_formula_of(int code);
bool pm_formula_has(int code, char operand);

/* The list is in the call's scratch memory. */
polymap_status pm_instructions_of(pm_call *call, const polymap_map *map,
                                  polymap_direction direction, pm_instructions *list);

/* These return the number of words, and write them unless `words` is NULL. The first gives a table
 * for the interpreter, and the second the constants alone. */
size_t pm_write_table(pm_instructions list, uint64_t *words);
size_t pm_write_constants(pm_instructions list, uint64_t *words);

#endif
