/* A beam as text, as `polymap sample` writes it and as `polymap track` does. */
#ifndef BEAM_H
#define BEAM_H

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* Define it for a map of more than six variables. */
#ifndef COORDINATES
#define COORDINATES 6
#endif

typedef struct {
    double z[COORDINATES];
    uint64_t turns; /* completed */
} particle;

static void stop(const char *reason)
{
    fprintf(stderr, "%s\n", reason);
    exit(1);
}

static uint64_t read_turns(const char *text)
{
    char *end = NULL;
    const long long turns = strtoll(text, &end, 10);
    if (end == text || *end != '\0' || turns < 0)
        stop("the number of turns must be a whole number");
    return (uint64_t)turns;
}

/* Rows of coordinates from standard input. A line that begins with # is a comment. */
static particle *read_beam(size_t *count)
{
    particle *beam = NULL;
    char line[1024];
    for (*count = 0; fgets(line, sizeof line, stdin);) {
        if (line[0] == '#' || line[0] == '\n')
            continue;
        if ((*count & (*count + 1)) == 0) {
            particle *grown = (particle *)realloc(beam, 2 * (*count + 1) * sizeof *beam);
            if (!grown)
                stop("out of memory");
            beam = grown;
        }
        char *next = line;
        for (int k = 0; k < COORDINATES; k++) {
            const char *start = next;
            beam[*count].z[k] = strtod(start, &next);
            if (next == start)
                stop("a particle has too few numbers");
        }
        beam[(*count)++].turns = 0;
    }
    if (*count == 0)
        stop("there are no particles on standard input");
    return beam;
}

static void print_beam(const particle *beam, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (int k = 0; k < COORDINATES; k++)
            printf("%.17g ", beam[i].z[k]);
        printf("%" PRIu64 "\n", beam[i].turns);
    }
}

#endif
