#include "export/shapes.h"

#include <stdlib.h>

enum { MOST_COMPILED = 4000 }; /* instructions */

typedef struct {
    pm_instructions list;
    size_t step; /* its place in the turn */
    size_t uses; /* the blocks of its shape */
} block;

static int compare(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int compare_shapes(const block *a, const block *b)
{
    int order = compare(a->list.count, b->list.count);
    for (size_t n = 0; order == 0 && n < a->list.count; n++)
        order = compare(a->list.at[n].word, b->list.at[n].word);
    return order;
}

static int compare_contents(const block *a, const block *b)
{
    int order = compare_shapes(a, b);
    for (size_t n = 0; order == 0 && n < a->list.count; n++)
        order = compare(a->list.at[n].constant, b->list.at[n].constant);
    return order;
}

static int commonest_first(const void *left, const void *right)
{
    const block *a = left;
    const block *b = right;
    return a->uses != b->uses ? compare(b->uses, a->uses) : compare_contents(a, b);
}

static void sort_by_use(block *blocks, size_t count)
{
    qsort(blocks, count, sizeof *blocks, commonest_first);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && compare_shapes(&blocks[first], &blocks[end]) == 0)
            end++;
        for (size_t i = first; i < end; i++)
            blocks[i].uses = end - first;
    }
    qsort(blocks, count, sizeof *blocks, commonest_first);
}

/* Equal blocks, such as those of a repeated cell, share their data too. */
static void lay_out(const block *blocks, size_t count, pm_turn_plan *plan)
{
    size_t room = MOST_COMPILED;
    uint64_t kind = PM_INTERPRETED_STEP;
    uint64_t place = 0;
    plan->words[count] = PM_LAST_STEP;
    plan->word_count = count + 1;
    for (size_t i = 0; i < count; i++) {
        const pm_instructions list = blocks[i].list;
        if (i == 0 || compare_shapes(&blocks[i - 1], &blocks[i]) != 0) {
            kind = list.count <= room ? PM_FIRST_SHAPE + plan->shape_count : PM_INTERPRETED_STEP;
            if (kind != PM_INTERPRETED_STEP) {
                plan->shapes[plan->shape_count++] = list;
                room -= list.count;
            }
        }
        if (i == 0 || compare_contents(&blocks[i - 1], &blocks[i]) != 0) {
            place = plan->word_count;
            plan->word_count += kind == PM_INTERPRETED_STEP
                                    ? pm_write_table(list, plan->words + place)
                                    : pm_write_constants(list, plan->words + place);
        }
        plan->words[blocks[i].step] = kind | place << PM_PLACE_SHIFT;
    }
}

bool pm_plan_turn(pm_arena *arena, pm_instructions list, pm_turn_plan *plan)
{
    size_t count = 0;
    for (size_t n = 0; n < list.count; n++)
        count += list.at[n].ends_block;
    block *blocks = pm_arena_alloc(arena, count, sizeof *blocks);
    *plan = (pm_turn_plan){
        .shapes = pm_arena_alloc(arena, count, sizeof *plan->shapes),
        .words = pm_arena_alloc(arena, 2 * count + pm_write_table(list, NULL), sizeof(uint64_t))};
    if (!blocks || !plan->shapes || !plan->words)
        return false;
    for (size_t n = 0, first = 0, step = 0; n < list.count; n++)
        if (list.at[n].ends_block) {
            blocks[step] = (block){{list.at + first, n + 1 - first}, step, 0};
            step++;
            first = n + 1;
        }
    sort_by_use(blocks, count);
    lay_out(blocks, count, plan);
    return true;
}
