/* The same particles for a million turns of a real ring, by its Taylor map and by the polynomial
 * map made from just those terms. Every 1000 turns it prints each one's betatron amplitude, as a
 * root mean square over those turns, for plot.gp.
 *
 *     long_term examples/rings/lhc.map [ORDER [TURNS]] > amplitudes.txt */
#include <math.h>
#include <polymap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PARTICLES = 5, EVERY = 1000 };

/* For the LHC at injection. Particle i starts at 2 (i + 2) sigma, shared equally by the planes. */
static const double emittance = 7.8189e-9, energy_deviation = 4e-4;

typedef struct {
    double orbit[6], floquet[6][6], inverse[6][6];
} frame;

static void check(const polymap_context *context, polymap_status status)
{
    if (status == POLYMAP_OK)
        return;
    fprintf(stderr, "%s: %s\n", polymap_status_text(status), polymap_context_message(context));
    exit(EXIT_FAILURE);
}

static polymap_taylor *read_map(polymap_context *context, const char *path, int order)
{
    polymap_taylor *whole = NULL, *taylor = NULL;
    check(context, polymap_taylor_read(context, path, &whole));
    check(context, polymap_taylor_truncate(context, whole, order, &taylor));
    polymap_taylor_free(whole);
    return taylor;
}

static void launch(const frame *ring, double sigmas, double *particle)
{
    const double u = sigmas * sqrt(emittance / 2);
    const double w = energy_deviation / ring->floquet[5][5];
    for (int k = 0; k < 6; k++)
        particle[k] = ring->orbit[k] + u * (ring->floquet[k][0] + ring->floquet[k][2]) +
                      w * ring->floquet[k][5];
}

/* Twice the sum of the transverse actions, over the emittance. */
static double sigmas_squared(const frame *ring, const double *particle)
{
    double sum = 0;
    for (int i = 0; i < 4; i++) {
        double u = 0;
        for (int k = 0; k < 6; k++)
            u += ring->inverse[i][k] * (particle[k] - ring->orbit[k]);
        sum += u * u;
    }
    return sum / emittance;
}

static void compare(polymap_context *context, const polymap_taylor *taylor, const polymap_map *map,
                    long turns)
{
    frame ring;
    check(context, polymap_map_get_orbit(context, map, ring.orbit));
    check(context, polymap_map_get_floquet(context, map, &ring.floquet[0][0], &ring.inverse[0][0]));
    double by_taylor[PARTICLES][6], by_map[PARTICLES][6];
    for (int i = 0; i < PARTICLES; i++)
        launch(&ring, 2.0 * (i + 2), by_taylor[i]);
    memcpy(by_map, by_taylor, sizeof by_map);
    printf("# turn particle amplitude/sigma by the Taylor map, and by the polynomial map\n");
    double sums[PARTICLES][2] = {{0}};
    for (long turn = 1; turn <= turns; turn++) {
        check(context, polymap_taylor_evaluate(context, taylor, &by_taylor[0][0], PARTICLES, 6, 1));
        check(context,
              polymap_map_apply(context, map, POLYMAP_FORWARD, &by_map[0][0], PARTICLES, 6, 1));
        for (int i = 0; i < PARTICLES; i++) {
            sums[i][0] += sigmas_squared(&ring, by_taylor[i]) / EVERY;
            sums[i][1] += sigmas_squared(&ring, by_map[i]) / EVERY;
            if (turn % EVERY == 0) {
                printf("%ld %d %.6f %.6f\n", turn, i, sqrt(sums[i][0]), sqrt(sums[i][1]));
                sums[i][0] = sums[i][1] = 0;
            }
        }
    }
}

int main(int argc, char **argv)
{
    const long order = argc > 2 ? strtol(argv[2], NULL, 10) : 7;
    const long turns = argc > 3 ? strtol(argv[3], NULL, 10) : 1000000;
    if (argc < 2 || argc > 4 || order < 1 || order > POLYMAP_MAX_KICK_ORDER || turns < 1) {
        fprintf(stderr, "usage: long_term MAP [ORDER [TURNS]]\n");
        return 2;
    }
    polymap_context *context = NULL;
    check(NULL, polymap_context_create(&context));
    polymap_taylor *taylor = read_map(context, argv[1], (int)order);
    polymap_options *options = NULL;
    check(context, polymap_options_create(context, &options));
    check(context, polymap_options_set_order(context, options, (int)order));
    polymap_map *map = NULL;
    check(context, polymap_map_from_taylor(context, taylor, options, &map));
    compare(context, taylor, map, turns);
    polymap_map_free(map);
    polymap_options_free(options);
    polymap_taylor_free(taylor);
    polymap_context_free(context);
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
