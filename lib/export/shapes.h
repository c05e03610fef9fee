/* What gets code of its own. Blocks that differ only in their constants have one shape, and share
 * its code. The commonest shapes are compiled, up to a fixed length in all, and the rest are
 * interpreted. So a source file compiles in seconds, however long the turn. */
#ifndef PM_EXPORT_SHAPES_H
#define PM_EXPORT_SHAPES_H

#include "export/instructions.h"

/* A step is a word with one of these in its lower half, and the place of its data in the upper. */
enum { PM_LAST_STEP, PM_INTERPRETED_STEP, PM_FIRST_SHAPE, PM_PLACE_SHIFT = 32 };

typedef struct {
    pm_instructions *shapes; /* a block of each, from PM_FIRST_SHAPE on */
    size_t shape_count;
    uint64_t *words; /* a step for each block, the last step, and then the data */
    size_t word_count;
} pm_turn_plan;

/* False when out of memory. */
bool pm_plan_turn(pm_arena *arena, pm_instructions list, pm_turn_plan *plan);

#endif
