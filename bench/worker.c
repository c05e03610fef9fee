/* One measurement in a process of its own: `bench-worker JOB name=value ...` prints its times and
 * its peak memory as JSON. run.py says what to measure. Particles are files of raw doubles. */
#include "baselines.h"
#include "support/oscillators.h"

#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static char **arguments;
static polymap_context *context;
static polymap_options *options;

static void require(bool holds, const char *complaint)
{
    if (!holds) {
        fprintf(stderr, "bench-worker: %s\n", complaint);
        exit(EXIT_FAILURE);
    }
}

static void must(polymap_status status)
{
    require(status == POLYMAP_OK, polymap_context_message(context));
}

static const char *text(const char *name)
{
    const size_t length = strlen(name);
    for (char **argument = arguments; *argument; argument++)
        if (strncmp(*argument, name, length) == 0 && (*argument)[length] == '=')
            return *argument + length + 1;
    return NULL;
}

static double number(const char *name, double otherwise)
{
    return text(name) ? strtod(text(name), NULL) : otherwise;
}

static FILE *open_file(const char *name, const char *mode)
{
    FILE *file = text(name) ? fopen(text(name), mode) : NULL;
    require(file, "a file is not named, or cannot be opened");
    return file;
}

static double seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double cpu_start, wall_start;

static void start(void)
{
    cpu_start = seconds(CLOCK_PROCESS_CPUTIME_ID);
    wall_start = seconds(CLOCK_MONOTONIC);
}

/* getrusage would count the parent's memory from before the exec. */
static double peak_bytes(void)
{
    double bytes = 0;
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    require(status, "/proc/self/status cannot be read");
    while (fgets(line, sizeof line, status))
        if (strncmp(line, "VmHWM:", 6) == 0)
            bytes = 1024 * strtod(line + 6, NULL);
    fclose(status);
    return bytes;
}

static void stop(void)
{
    const double cpu = seconds(CLOCK_PROCESS_CPUTIME_ID) - cpu_start;
    const double wall = seconds(CLOCK_MONOTONIC) - wall_start;
    printf("{\"cpu\": %.9f, \"wall\": %.9f, \"bytes\": %.0f", cpu, wall, peak_bytes());
}

static void report(const char *name, double value)
{
    if (isfinite(value))
        printf(", \"%s\": %.17g", name, value);
}

typedef struct {
    double *rows;
    size_t count;
    int64_t turns;
} bunch;

/* `count` particles, repeating those of the file if it has fewer. */
static bunch read_bunch(const char *name)
{
    const size_t count = (size_t)number("count", BASELINE_BLOCK);
    double *rows = calloc(count + BASELINE_BLOCK, DIMENSION * sizeof *rows);
    FILE *file = open_file(name, "rb");
    require(rows, "out of memory");
    const size_t given = fread(rows, DIMENSION * sizeof *rows, count, file) * DIMENSION;
    require(given > 0, "there are no particles");
    fclose(file);
    for (size_t i = given; i < count * DIMENSION; i++)
        rows[i] = rows[i - given];
    return (bunch){rows, count, (int64_t)number("turns", 1)};
}

static void write_if_named(const char *name, const void *items, size_t size, size_t count)
{
    if (text(name)) {
        FILE *file = open_file(name, "wb");
        require(fwrite(items, size, count, file) == count && fclose(file) == 0,
                "an output cannot be written");
    }
}

static void hand_over(bunch particles)
{
    write_if_named("output", particles.rows, DIMENSION * sizeof(double), particles.count);
    free(particles.rows);
}

static polymap_map *load_map(const char *name)
{
    polymap_map *map = NULL;
    must(polymap_map_load(context, text(name), &map));
    return map;
}

static polymap_taylor *read_taylor(void)
{
    polymap_taylor *taylor = NULL;
    must(polymap_taylor_read(context, text("taylor"), &taylor));
    return taylor;
}

static void peak(void)
{
    double (*run)(int64_t) = run_fma_peak;
#ifdef __x86_64__
    if (strcmp(polymap_context_kernel(context), "avx2") == 0)
        run = run_avx2_peak;
#endif
    start();
    const double done = run((int64_t)number("rounds", 1));
    stop();
    report("work", done);
}

static void finish_making(const polymap_map *map)
{
    stop();
    report("operations", polymap_map_figure(map, POLYMAP_FIGURE_OPERATIONS));
    if (text("output"))
        must(polymap_map_save(context, map, text("output")));
}

static void build(void)
{
    polymap_taylor *taylor = read_taylor();
    polymap_map *map = NULL;
    start();
    must(polymap_map_from_taylor(context, taylor, options, &map));
    finish_making(map);
}

static void sample(void)
{
    const size_t count = (size_t)number("count", 1);
    const bunch particles = {calloc(count, DIMENSION * sizeof(double)), count, 0};
    polymap_map *map = load_map("map");
    start();
    must(polymap_sample_map(context, map, options, particles.rows, count));
    stop();
    hand_over(particles);
}

static void fit(void)
{
    const bunch before = read_bunch("particles");
    const bunch after = read_bunch("images");
    polymap_map *map = NULL;
    double *pairs = calloc(before.count, 2 * DIMENSION * sizeof *pairs);
    require(pairs, "out of memory");
    for (size_t i = 0; i < 2 * before.count; i++)
        memcpy(pairs + i * DIMENSION, (i % 2 ? after : before).rows + i / 2 * DIMENSION,
               DIMENSION * sizeof *pairs);
    free(before.rows);
    free(after.rows);
    start();
    must(polymap_map_fit(context, DIMENSION, pairs, before.count, options, &map));
    finish_making(map);
    free(pairs);
}

/* In `calls` calls of `turns` turns each. */
static void track(void)
{
    const polymap_map *map = load_map("map");
    const bunch particles = read_bunch("particles");
    const int64_t calls = (int64_t)number("calls", 1);
    int64_t *completed = malloc(particles.count * sizeof *completed);
    require(completed, "out of memory");
    memset(completed, -1, particles.count * sizeof *completed);
    start();
    for (int64_t call = 0; call < calls; call++)
        must(polymap_map_track(context, map, options, particles.rows, particles.count, DIMENSION, 1,
                               particles.turns, completed));
    stop();
    double turns = 0;
    double survivors = 0;
    for (size_t i = 0; i < particles.count; i++) {
        turns += (double)completed[i];
        survivors += completed[i] == particles.turns;
    }
    report("work", turns * (double)calls);
    report("survivors", survivors);
    write_if_named("completed", completed, sizeof *completed, particles.count);
    free(completed);
    hand_over(particles);
}

/* The tests' oscillators: matched, or with knobs fitted, and then perhaps fixed. */
static void oscillate(void)
{
    const oscillators ring = {(int)number("dimension", DIMENSION), (int)number("knobs", 0)};
    const int order = (int)number("order", 1);
    polymap_map *map = NULL;
    start();
    must(ring.knobs > 0 ? fit_oscillators(context, ring, order, 0.1, &map)
                        : match_oscillators(context, ring.dimension, order, &map));
    if (text("fixed"))
        must(polymap_map_fix_knobs(context, map, oscillator_centres, &map));
    finish_making(map);
}

/* Particles near the origin, in any number of variables. */
static void circle(void)
{
    const polymap_map *map = load_map("map");
    const size_t count = (size_t)number("count", 1), width = (size_t)polymap_map_dimension(map);
    double *rows = calloc(count, width * sizeof *rows);
    require(rows, "out of memory");
    for (size_t i = 0; i < count * width; i++)
        rows[i] = 0.01 * sin((double)i);
    if (text("ripple"))
        must(polymap_options_add_ripple(context, options, 0, 1e-3, 0.01, 0));
    const double turns = number("turns", 1);
    start();
    must(polymap_map_track(context, map, options, rows, count, (ptrdiff_t)width, 1, (int64_t)turns,
                           NULL));
    stop();
    report("work", (double)count * turns);
    free(rows);
}

static void finish_baseline(bunch particles)
{
    stop();
    report("work", (double)particles.count * (double)particles.turns);
    hand_over(particles);
}

static void scalar(void)
{
    const polymap_map *map = load_map("map");
    const bunch particles = read_bunch("particles");
    start();
    track_scalar(map, particles.rows, particles.count, particles.turns);
    finish_baseline(particles);
}

static void taylor(void)
{
    taylor_tracker *tracker = taylor_tracker_new(read_taylor(), (int)number("order", 1));
    const bunch particles = read_bunch("particles");
    require(tracker, "out of memory");
    start();
    track_taylor(tracker, particles.rows, particles.count, particles.turns);
    finish_baseline(particles);
    free(tracker);
}

static void elements(void)
{
    FILE *file = open_file("lattice", "rb");
    element_tracker *tracker = element_tracker_read(file);
    const bunch particles = read_bunch("particles");
    fclose(file);
    require(tracker, "the lattice cannot be read");
    start();
    track_elements(tracker, particles.rows, particles.count, particles.turns);
    finish_baseline(particles);
    free(tracker);
}

/* Runs the rest of the arguments as a command, from a parent too small to count in its memory. */
static void watch(void)
{
    pid_t child = 0;
    int status = 0;
    struct rusage usage;
    start();
    require(arguments[2] &&
                !posix_spawn(&child, arguments[2], NULL, NULL, arguments + 2, environ) &&
                wait4(child, &status, 0, &usage) == child && status == 0,
            "the command failed");
    stop();
    report("child_bytes", 1024 * (double)usage.ru_maxrss);
}

static void configure(void)
{
    must(polymap_context_create(&context));
    must(polymap_options_create(context, &options));
    must(polymap_context_set_dimension_limit(context, POLYMAP_MAX_VARIABLES));
    must(polymap_context_set_threads(context, (int)number("threads", 1)));
    must(polymap_context_set_kernel(context, text("kernel") ? text("kernel") : "auto"));
    must(polymap_options_set_order(context, options, (int)number("order", 0)));
    must(polymap_options_set_tolerance(context, options, number("tolerance", 0)));
    if (text("paper"))
        must(polymap_options_set_method(context, options, POLYMAP_METHOD_PAPER));
    if (text("lenses"))
        must(polymap_options_set_method(context, options, POLYMAP_METHOD_LENSES));
    if (text("start"))
        must(polymap_options_set_start(context, options, load_map("start")));
    if (text("x"))
        must(polymap_options_set_region(context, options, number("x", 0), number("y", 0),
                                        number("delta", 0)));
}

int main(int count, char **values)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } jobs[] = {
        {"peak", peak},   {"build", build},         {"sample", sample}, {"fit", fit},
        {"track", track}, {"scalar", scalar},       {"taylor", taylor}, {"elements", elements},
        {"watch", watch}, {"oscillate", oscillate}, {"circle", circle}};
    arguments = values;
    configure();
    for (size_t i = 0; count > 1 && i < sizeof jobs / sizeof *jobs; i++)
        if (strcmp(values[1], jobs[i].name) == 0) {
            jobs[i].run();
            printf(", \"kernel\": \"%s\"}\n", polymap_context_kernel(context));
            return EXIT_SUCCESS;
        }
    require(false, "usage: bench-worker JOB name=value ...");
}
