/* Makes each allocation of each scenario fail in turn, once for each call stack that leads to it.
 * The outcome must be POLYMAP_ENOMEM with a message, or else the undisturbed result, and every
 * block must be freed. The linker's --wrap sends the library's calls here. Jansson's own are left
 * alone: see docs/trust.md. */
#include "support/scenarios.h"

#include <execinfo.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_CALLS = 1 << 16, MOST_FRAMES = 32 };

static long calls, failing_call, live_blocks;
static uint64_t stacks[MOST_CALLS]; /* a checksum for each call of the undisturbed run */
static bool in_region[MOST_CALLS];  /* whether that call was in an OpenMP region */
static bool forks;                  /* a child takes each failure, and the parent goes on */
static int wrong;

int omp_get_level(void) __attribute__((weak));
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void real_free(void *block) __asm__("__real_free");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");
void counting_free(void *block) __asm__("__wrap_free");

static bool repeats_a_stack(long call)
{
    for (long earlier = 1; call < MOST_CALLS && earlier < call; earlier++)
        if (stacks[earlier] == stacks[call])
            return true;
    return false;
}

static void fail_in_a_child(long call)
{
    int outcome = -1;
    const pid_t child = fork();
    if (child == 0) {
        failing_call = call;
        forks = false;
        wrong = 0;
    } else if (child < 0 || waitpid(child, &outcome, 0) < 0 || outcome != 0) {
        printf("FAIL: allocation %ld ends with the wait status %d\n", call, outcome);
        wrong++;
    }
}

/* LLVM's OpenMP cannot leave a region in a child, so a region's children are forked before it. */
static void fork_for_the_next_calls(void)
{
    if (!forks || calls >= MOST_CALLS || in_region[calls])
        return;
    long call = calls;
    do {
        if (!repeats_a_stack(call))
            fail_in_a_child(call);
    } while (forks && ++call < MOST_CALLS && in_region[call]);
}

static bool succeeds(bool is_new)
{
    if (++calls < MOST_CALLS && failing_call == 0) {
        void *frames[MOST_FRAMES];
        const int depth = backtrace(frames, MOST_FRAMES);
        stacks[calls] = polymap_checksum(0, frames, (size_t)depth * sizeof *frames);
        in_region[calls] = omp_get_level && omp_get_level() > 0;
    }
    fork_for_the_next_calls();
    if (calls == failing_call)
        return false;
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

/* Returns the digest. `undisturbed` is NULL for the run that finds it. */
static uint64_t judge_a_run(const scenario *job, const char *path, const uint64_t *undisturbed)
{
    calls = live_blocks = 0;
    scene self = {.path = path};
    polymap_status status = polymap_context_create(&self.context);
    THEN(status, job->run(&self));
    const char *message = polymap_context_message(self.context);
    const bool refused =
        failing_call > 0 && status == POLYMAP_ENOMEM && (*message || !self.context);
    const bool done = status == POLYMAP_OK && (!undisturbed || self.digest == *undisturbed);
    const long leaked = live_blocks - (self.context != NULL);
    if (!(refused || done) || leaked != 0) {
        printf("FAIL: %s, allocation %ld: %s '%s', %ld blocks leaked\n", job->name, failing_call,
               done || status ? polymap_status_text(status) : "another result", message, leaked);
        wrong++;
    }
    polymap_context_free(self.context);
    return self.digest;
}

/* A child would share its parent's files, so a job with a path is run again for each failure. */
static void fail_each(const scenario *job, const char *path)
{
    failing_call = 0;
    memset(in_region, 0, sizeof in_region);
    const uint64_t undisturbed = judge_a_run(job, path, NULL);
    const long total = calls;
    long tried = 0;
    for (failing_call = 1; failing_call <= total; failing_call++) {
        if (repeats_a_stack(failing_call))
            continue;
        tried++;
        if (path)
            judge_a_run(job, path, &undisturbed);
    }
    failing_call = -1; /* a coverage build allocates at exit */
    if (!path) {
        forks = true;
        judge_a_run(job, NULL, &undisturbed);
        if (!forks)
            _exit(wrong > 0);
        forks = false;
    }
    printf("%s: %ld allocations, by %ld call stacks\n", job->name, total, tried);
    wrong += tried < 2 || total >= MOST_CALLS;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: allocations SCRATCH_FILE\n");
        return 2;
    }
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int i = 0; i < SCENARIO_COUNT; i++)
        fail_each(&scenarios[i], argv[1]);
    for (int i = 0; i < LONG_SCENARIO_COUNT; i++)
        fail_each(&long_scenarios[i], NULL);
    return wrong > 0;
}
