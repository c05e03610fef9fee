/* Writes PREFIX-KIND.pmap for each specimen, and prints the bits that it tracks to. It is run once
 * for each new format version: see tests/files/compatibility/README. */
#include "support/specimens.h"

#include <stdio.h>
#include <string.h>

static void print_point(const double *point)
{
    for (int k = 0; k < 6; k++)
        printf(" %a", point[k]);
}

static polymap_status print_runs(polymap_context *context, const polymap_map *map, const char *path)
{
    const double start[6] = {2e-3, -3e-4, 7e-4, 1e-3, -9e-4, 5e-4};
    const int turns[] = {1, -1, 200};
    polymap_status status = POLYMAP_OK;
    for (size_t i = 0; i < sizeof turns / sizeof *turns; i++) {
        const polymap_direction direction = turns[i] < 0 ? POLYMAP_BACKWARD : POLYMAP_FORWARD;
        double point[6];
        memcpy(point, start, sizeof point);
        for (int turn = 0; turn != turns[i]; turn += turns[i] < 0 ? -1 : 1)
            THEN(status, polymap_map_apply(context, map, direction, point, 1, 6, 1));
        printf("%s %d", path, turns[i]);
        print_point(start);
        print_point(point);
        printf("\n");
    }
    return status;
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
        char path[256];
        snprintf(path, sizeof path, "%s-%s.pmap", argv[1], specimen_names[kind]);
        polymap_map *map = NULL;
        THEN(status, specimen_map(context, (specimen)kind, &map));
        THEN(status, polymap_map_save(context, map, path));
        THEN(status, print_runs(context, map, path));
        polymap_map_free(map);
    }
    if (status != POLYMAP_OK)
        fprintf(stderr, "store_specimens: %s\n", polymap_context_message(context));
    polymap_context_free(context);
    return status != POLYMAP_OK;
}
