#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>

enum { CACHE_LINE = 64 };

struct pm_block {
    struct pm_block *next;
};

void *pm_arena_alloc(pm_arena *arena, size_t count, size_t size)
{
    const size_t overhead = sizeof(struct pm_block) + CACHE_LINE;
    struct pm_block *block = NULL;
    if (size == 0 || count <= ((size_t)PTRDIFF_MAX - overhead) / size)
        block = calloc(1, count * size + overhead);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->next = arena->blocks;
    arena->blocks = block;
    char *start = (char *)(block + 1);
    return start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE) % CACHE_LINE;
}

void pm_arena_release(pm_arena *arena)
{
    struct pm_block *block = arena->blocks;
    *arena = (pm_arena){0};
    while (block) {
        struct pm_block *next = block->next;
        free(block);
        block = next;
    }
}
