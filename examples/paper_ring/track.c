/* The paper's application: a ring of 5109 elements, concatenated, refactorised into the 23 factors
 * and tracked for a million turns. It prints q1 and p1 of every 1000th turn, for plot.gp.
 *
 *     paper_ring [TURNS] > points.txt */
#include "ring.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { PARTICLES = 7, EVERY = 1000 };

static int print_points(void *user, int64_t turn)
{
    const double *particles = user;
    for (int i = 0; i < PARTICLES; i++)
        printf("%" PRId64 " %d %.9e %.9e\n", turn, i, particles[6 * i], particles[6 * i + 1]);
    return ferror(stdout);
}

int main(int argc, char **argv)
{
    char *end = "";
    const int64_t turns = argc > 1 ? strtoll(argv[1], &end, 10) : 1000000;
    if (argc > 2 || turns < 1 || *end) {
        fprintf(stderr, "usage: paper_ring [TURNS]\n");
        return 2;
    }
    polymap_context *context = NULL;
    check(NULL, polymap_context_create(&context));
    polymap_line *ring = make_ring(context);
    polymap_map *map = make_one_turn_map(context, ring, 3, POLYMAP_METHOD_PAPER);
    printf("# %zu elements, %zu factors, tunes %.4f and %.4f\n# turn particle q1/m p1\n",
           polymap_line_element_count(ring), polymap_map_factor_count(map),
           polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X),
           polymap_map_figure(map, POLYMAP_FIGURE_TUNE_Y));

    /* The sextupoles couple the vertical motion to the horizontal, which thickens the ellipses. */
    double particles[PARTICLES][6] = {{0}};
    for (int i = 0; i < PARTICLES; i++) {
        particles[i][0] = 0.4e-3 * (i + 1);
        particles[i][2] = 0.25e-3 * (i + 1);
    }
    polymap_options *options = NULL;
    check(context, polymap_options_create(context, &options));
    check(context, polymap_options_set_record(context, options, EVERY, print_points, particles));
    int64_t completed[PARTICLES];
    check(context, polymap_map_track(context, map, options, &particles[0][0], PARTICLES, 6, 1,
                                     turns, completed));
    int survivors = 0;
    for (int i = 0; i < PARTICLES; i++)
        survivors += completed[i] == turns;
    printf("# %d of %d particles completed %" PRId64 " turns\n", survivors, PARTICLES, turns);

    polymap_options_free(options);
    polymap_map_free(map);
    polymap_line_free(ring);
    polymap_context_free(context);
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
