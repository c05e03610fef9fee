/* Allocations that are freed together, so that a failure has one thing to clean up. */
#ifndef PM_BASE_ARENA_H
#define PM_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts as {0}. `failed` stays set after a failure, so several allocations need one check. */
typedef struct pm_arena {
    struct pm_block *blocks;
    bool failed;
} pm_arena;

/* Zeroed and aligned to a cache line. NULL on failure or overflow, but not for a count of 0. */
void *pm_arena_alloc(pm_arena *arena, size_t count, size_t size);
void pm_arena_release(pm_arena *arena);

static inline double *pm_doubles(pm_arena *arena, size_t count)
{
    return pm_arena_alloc(arena, count, sizeof(double));
}

#endif
