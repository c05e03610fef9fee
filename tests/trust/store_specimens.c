/* Writes PREFIX-KIND.pmap for each specimen, and prints the bits that it tracks to. It is run once
 * for each new format version: see tests/files/compatibility/README. */
#include "support/electron_ring.h"
#include "support/oscillators.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { ROOM = POLYMAP_MAX_VARIABLES };

static void print_point(const double *point)
{
    for (int k = 0; k < 6; k++)
        printf(" %a", point[k]);
}

static polymap_status print_runs(polymap_context *context, const polymap_map *map, const char *path)
{
    const double start[ROOM] = {2e-3, -3e-4, 7e-4, 1e-3, -9e-4, 5e-4};
    const int turns[] = {1, -1, 200};
    polymap_status status = POLYMAP_OK;
    for (size_t i = 0; i < sizeof turns / sizeof *turns; i++) {
        const polymap_direction direction = turns[i] < 0 ? POLYMAP_BACKWARD : POLYMAP_FORWARD;
        double point[ROOM];
        memcpy(point, start, sizeof point);
        const bool has_noise = polymap_map_effects(map) & POLYMAP_EFFECT_NOISE;
        if (has_noise && turns[i] < 0)
            continue;
        if (has_noise)
            THEN(status, polymap_map_track(context, map, NULL, point, 1, ROOM, 1, turns[i], NULL));
        for (int turn = 0; !has_noise && turn != turns[i]; turn += turns[i] < 0 ? -1 : 1)
            THEN(status, polymap_map_apply(context, map, direction, point, 1, ROOM, 1));
        printf("%s %d", path, turns[i]);
        print_point(start);
        print_point(point);
        printf("\n");
    }
    return status;
}

static polymap_status store(polymap_context *context, const polymap_map *map, const char *prefix,
                            const char *name)
{
    char path[256];
    snprintf(path, sizeof path, "%s-%s.pmap", prefix, name);
    polymap_status status = polymap_map_save(context, map, path);
    return THEN(status, print_runs(context, map, path));
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: store_specimens PREFIX >>expected.txt\n");
        return 2;
    }
    polymap_context *context = NULL;
    polymap_status status = polymap_context_create(&context);
    for (int kind = 0; kind < SPECIMEN_COUNT; kind++) {
        polymap_map *map = NULL;
        THEN(status, specimen_map(context, (specimen)kind, &map));
        THEN(status, store(context, map, argv[1], specimen_names[kind]));
        polymap_map_free(map);
    }
    polymap_map *noisy = NULL, *damped = NULL;
    THEN(status, radiating_ring(context, &noisy));
    THEN(status, polymap_map_without(context, noisy, POLYMAP_EFFECT_NOISE, &damped));
    THEN(status, store(context, noisy, argv[1], "noise"));
    THEN(status, store(context, damped, argv[1], "damping"));
    polymap_map_free(noisy);
    polymap_map_free(damped);
    polymap_map *eight = NULL, *knobs = NULL;
    THEN(status, polymap_context_set_dimension_limit(context, 8));
    THEN(status, match_oscillators(context, 8, 2, &eight));
    THEN(status, fit_oscillators(context, (oscillators){4, 2}, 3, 0.05, &knobs));
    THEN(status, store(context, eight, argv[1], "kicks-8d"));
    THEN(status, store(context, knobs, argv[1], "knobs"));
    polymap_map_free(eight);
    polymap_map_free(knobs);
    if (status != POLYMAP_OK)
        fprintf(stderr, "store_specimens: %s\n", polymap_context_message(context));
    polymap_context_free(context);
    return status != POLYMAP_OK;
}
