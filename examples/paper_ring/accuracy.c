/* The one-turn error of the ring's polynomial maps against element-by-element tracking, and the
 * power of the amplitude with which it falls: one above the order. */
#include "ring.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { POINTS = 16, AMPLITUDES = 4 };

/* The root mean square miss in x and y, in metres, over points at many betatron phases. */
static double one_turn_error(polymap_context *context, const polymap_line *ring,
                             const polymap_map *map, double amplitude)
{
    const double beta_x = 67, beta_y = 12;
    double mapped[POINTS][6] = {{0}}, tracked[POINTS][6];
    for (int i = 0; i < POINTS; i++) {
        mapped[i][0] = amplitude * cos(i);
        mapped[i][1] = amplitude * sin(i) / beta_x;
        mapped[i][2] = 0.4 * amplitude * cos(2.4 * i);
        mapped[i][3] = 0.4 * amplitude * sin(2.4 * i) / beta_y;
    }
    memcpy(tracked, mapped, sizeof tracked);
    check(context, polymap_map_apply(context, map, POLYMAP_FORWARD, &mapped[0][0], POINTS, 6, 1));
    check(context, polymap_line_apply(context, ring, 0, polymap_line_element_count(ring),
                                      &tracked[0][0], POINTS, 6, 1));
    double sum = 0;
    for (int i = 0; i < POINTS; i++)
        sum += pow(mapped[i][0] - tracked[i][0], 2) + pow(mapped[i][2] - tracked[i][2], 2);
    return sqrt(sum / POINTS);
}

static void print_errors(polymap_context *context, const polymap_line *ring, int order,
                         polymap_method method)
{
    polymap_map *map = make_one_turn_map(context, ring, order, method);
    double amplitude = 4e-3;
    double previous = one_turn_error(context, ring, map, amplitude);
    for (int i = 1; i < AMPLITUDES; i++) {
        amplitude /= 2;
        const double error = one_turn_error(context, ring, map, amplitude);
        printf("%s %d %.2e %.2e %.2f\n", method == POLYMAP_METHOD_PAPER ? "paper" : "kicks", order,
               amplitude, error, log2(previous / error));
        previous = error;
    }
    polymap_map_free(map);
}

int main(void)
{
    polymap_context *context = NULL;
    check(NULL, polymap_context_create(&context));
    polymap_line *ring = make_ring(context);
    printf("# method order amplitude/m error/m power\n");
    print_errors(context, ring, 3, POLYMAP_METHOD_PAPER);
    print_errors(context, ring, 7, POLYMAP_METHOD_KICKS);
    polymap_line_free(ring);
    polymap_context_free(context);
    return 0;
}
