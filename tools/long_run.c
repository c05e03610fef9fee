/* The drift of one particle's actions over very many turns, by a ring's Taylor map of order 7 or by
 * the polynomial map made from just those terms.
 *
 *     long_run examples/rings/sps.map polynomial|taylor MILLIONS_OF_TURNS
 *
 * Each row has the millions of turns done, the three linear actions averaged over the last million,
 * and the same under a Hann window. A plain mean keeps a share of the actions' beating that falls
 * only as 1/turns; the window removes it and leaves the drift. */
#include <math.h>
#include <polymap.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ORDER = 7, BLOCK = 1000000, PLANES = 3 };

/* In x, y and the energy: a tenth of the SPS's region, which is 1.5 sigma in each betatron plane.
 */
static const double amplitudes[PLANES] = {4.2e-3, 2.8e-3, 2e-4};

typedef struct {
    polymap_context *context;
    polymap_taylor *taylor;
    polymap_map *map;
    int by_taylor;
    double orbit[6], floquet[6][6], inverse[6][6];
    double particle[6];
} run;

static void check(const run *self, polymap_status status)
{
    if (status == POLYMAP_OK)
        return;
    fprintf(stderr, "long_run: %s\n", polymap_context_message(self->context));
    exit(EXIT_FAILURE);
}

static void prepare(run *self, const char *path)
{
    polymap_taylor *whole = NULL;
    check(self, polymap_context_create(&self->context));
    polymap_context *context = self->context;
    check(self, polymap_taylor_read(context, path, &whole));
    check(self, polymap_taylor_truncate(context, whole, ORDER, &self->taylor));
    polymap_taylor_free(whole);
    check(self, polymap_map_from_taylor(context, self->taylor, NULL, &self->map));
    check(self, polymap_map_get_orbit(context, self->map, self->orbit));
    check(self, polymap_map_get_floquet(context, self->map, self->floquet[0], self->inverse[0]));
    const int axes[PLANES] = {0, 2, 5};
    memcpy(self->particle, self->orbit, sizeof self->particle);
    for (int plane = 0; plane < PLANES; plane++) {
        const int axis = axes[plane];
        for (int k = 0; k < 6; k++)
            self->particle[k] +=
                amplitudes[plane] * self->floquet[k][axis] / self->floquet[axis][axis];
    }
}

static void turn(run *self)
{
    polymap_context *context = self->context;
    double *z = self->particle;
    check(self, self->by_taylor
                    ? polymap_taylor_evaluate(context, self->taylor, z, 1, 6, 1)
                    : polymap_map_apply(context, self->map, POLYMAP_FORWARD, z, 1, 6, 1));
}

/* Fills the plain means, then the windowed ones. */
static void average_block(run *self, const double *window, double *means)
{
    memset(means, 0, sizeof *means * 2 * PLANES);
    for (int t = 0; t < BLOCK; t++) {
        turn(self);
        for (int i = 0; i < 6; i++) {
            double u = 0;
            for (int k = 0; k < 6; k++)
                u += self->inverse[i][k] * (self->particle[k] - self->orbit[k]);
            const double share = u * u * (0.5 / BLOCK);
            means[i / 2] += share;
            means[PLANES + i / 2] += window[t] * share;
        }
    }
}

int main(int argc, char **argv)
{
    const long blocks = argc == 4 ? strtol(argv[3], NULL, 10) : 0;
    if (blocks < 1 || (strcmp(argv[2], "taylor") != 0 && strcmp(argv[2], "polynomial") != 0)) {
        fprintf(stderr, "usage: long_run MAP polynomial|taylor MILLIONS_OF_TURNS\n");
        return 2;
    }
    run self = {.by_taylor = strcmp(argv[2], "taylor") == 0};
    prepare(&self, argv[1]);
    static double window[BLOCK];
    for (int t = 0; t < BLOCK; t++)
        window[t] = 1 - cos(2 * M_PI * (t + 0.5) / BLOCK);
    double first[2 * PLANES], means[2 * PLANES], drifts[2 * PLANES] = {0};
    printf("# millions of turns, mean Jx Jy Js, windowed Jx Jy Js\n");
    for (long block = 1; block <= blocks; block++) {
        average_block(&self, window, means);
        if (block == 1)
            memcpy(first, means, sizeof first);
        printf("%ld", block);
        for (int i = 0; i < 2 * PLANES; i++) {
            const double change = fabs(means[i] / first[i] - 1);
            if (!(change <= drifts[i])) /* keeps the NaN of a lost particle */
                drifts[i] = change;
            printf(" %.14e", means[i]);
        }
        printf("\n");
        fflush(stdout);
    }
    printf("# largest relative change from the first million:");
    for (int i = 0; i < 2 * PLANES; i++)
        printf(" %.1e", drifts[i]);
    printf("\n");
    polymap_map_free(self.map);
    polymap_taylor_free(self.taylor);
    polymap_context_free(self.context);
    return fclose(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
