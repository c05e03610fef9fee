/* Track the host's own array with a stored map. Each row printed is a particle's six coordinates
 * and the turns that it completed.
 *     02_track sps.pmap */
#include <inttypes.h>
#include <polymap.h>
#include <stdio.h>

enum { PARTICLES = 4, TURNS = 1000 };

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: 02_track MAP\n", stderr);
        return 2;
    }
    double z[PARTICLES][6] = {{0.001, 0, 0.001}, {0.01, 0, 0.005}, {0.02, 0, 0.01}, {0.9, 0, 0.9}};
    int64_t completed[PARTICLES];
    polymap_context *context = NULL;
    polymap_map *map = NULL;

    /* Particles are 6 numbers apart, and their coordinates 1. */
    int failed = polymap_context_create(&context) || polymap_map_load(context, argv[1], &map) ||
                 polymap_map_track(context, map, NULL, &z[0][0], PARTICLES, 6, 1, TURNS, completed);
    if (failed)
        fprintf(stderr, "%s\n", polymap_context_message(context));

    for (int i = 0; i < PARTICLES && !failed; i++) {
        for (int k = 0; k < 6; k++)
            printf("% .16e ", z[i][k]);
        printf("%" PRId64 "\n", completed[i]);
    }
    polymap_map_free(map);
    polymap_context_free(context);
    return failed;
}
