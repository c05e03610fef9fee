/* Makes each allocation of each scenario fail in turn, once for each call stack that leads to it.
 * The outcome must be POLYMAP_ENOMEM with a message, or else the undisturbed result, and every
 * block must be freed. The linker's --wrap sends the library's calls here. Jansson's own are left
 * alone: see docs/trust.md. */
#include "support/scenarios.h"

#include <execinfo.h>
#include <stdbool.h>
#include <stdio.h>

enum { MOST_CALLS = 1 << 16, MOST_FRAMES = 32 };

static long calls, failing_call, live_blocks;
static uint64_t stacks[MOST_CALLS]; /* a checksum for each call of the undisturbed run */

void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counting_free(void *block) __asm__("__wrap_free");

static bool succeeds(bool is_new)
{
    if (++calls == failing_call)
        return false;
    if (failing_call == 0 && calls < MOST_CALLS) {
        void *frames[MOST_FRAMES];
        const int depth = backtrace(frames, MOST_FRAMES);
        stacks[calls] = polymap_checksum(0, frames, (size_t)depth * sizeof *frames);
    }
    live_blocks += is_new;
    return true;
}

void *failing_malloc(size_t size)
{
    return succeeds(true) ? real_malloc(size) : NULL;
}

void *failing_calloc(size_t count, size_t size)
{
    return succeeds(true) ? real_calloc(count, size) : NULL;
}

void *failing_realloc(void *block, size_t size)
{
    return succeeds(!block) ? real_realloc(block, size) : NULL;
}

void counting_free(void *block)
{
    live_blocks -= block != NULL;
    real_free(block);
}

static bool repeats_a_stack(long call)
{
    for (long earlier = 1; call < MOST_CALLS && earlier < call; earlier++)
        if (stacks[earlier] == stacks[call])
            return true;
    return false;
}

/* Returns the number of wrong outcomes. */
static int fail_each(const scenario *job, const char *path)
{
    uint64_t undisturbed = 0;
    long total = 0, tried = 0;
    int wrong = 0;
    for (failing_call = 0; failing_call <= total; failing_call++) {
        if (repeats_a_stack(failing_call))
            continue;
        tried += failing_call > 0;
        calls = live_blocks = 0;
        scene self = {.path = path};
        polymap_status status = polymap_context_create(&self.context);
        THEN(status, job->run(&self));
        if (failing_call == 0) {
            undisturbed = self.digest;
            total = calls;
        }
        const char *message = polymap_context_message(self.context);
        const bool refused =
            failing_call > 0 && status == POLYMAP_ENOMEM && (*message || !self.context);
        const bool done = status == POLYMAP_OK && self.digest == undisturbed;
        const long leaked = live_blocks - (self.context != NULL);
        if (!(refused || done) || leaked != 0) {
            printf("FAIL: %s, allocation %ld: %s '%s', %ld blocks leaked\n", job->name,
                   failing_call, done || status ? polymap_status_text(status) : "another result",
                   message, leaked);
            wrong++;
        }
        polymap_context_free(self.context);
    }
    printf("%s: %ld allocations, by %ld call stacks\n", job->name, total, tried);
    return wrong + (tried < 2);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: allocations SCRATCH_FILE\n");
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    int wrong = 0;
    for (int i = 0; i < SCENARIO_COUNT; i++)
        wrong += fail_each(&scenarios[i], argv[1]);
    failing_call = -1; /* a coverage build allocates at exit */
    return wrong > 0;
}
