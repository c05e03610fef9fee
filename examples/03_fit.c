/* Fit a map to the host's own tracking: here a pendulum, by a hundred leapfrog steps a turn. */
#include <math.h>
#include <polymap.h>
#include <stdio.h>

typedef struct {
    int steps;
    double step;
} pendulum;

static int one_turn(void *user, double *rows, size_t count)
{
    const pendulum *self = user;
    for (size_t i = 0; i < count; i++) {
        double *z = &rows[2 * i];
        for (int n = 0; n < self->steps; n++) {
            z[0] += self->step / 2 * z[1];
            z[1] -= self->step * sin(z[0]);
            z[0] += self->step / 2 * z[1];
        }
    }
    return 0;
}

int main(void)
{
    pendulum host = {.steps = 100, .step = 0.01};
    polymap_context *context = NULL;
    polymap_options *options = NULL;
    polymap_map *map = NULL;
    double tracked[2] = {0.4, 0}, mapped[2] = {0.4, 0};

    int failed = polymap_context_create(&context) || polymap_options_create(context, &options) ||
                 polymap_options_set_region(context, options, 0.5, 0.5, 0) ||
                 polymap_map_fit_function(context, 2, one_turn, &host, NULL, 0, options, &map) ||
                 polymap_map_apply(context, map, POLYMAP_FORWARD, mapped, 1, 2, 1) ||
                 one_turn(&host, tracked, 1);
    if (failed)
        fprintf(stderr, "%s\n", polymap_context_message(context));
    else
        printf("tune %8.6f\nmiss %7.1E\n", polymap_map_figure(map, POLYMAP_FIGURE_TUNE_X),
               hypot(mapped[0] - tracked[0], mapped[1] - tracked[1]));

    polymap_map_free(map);
    polymap_options_free(options);
    polymap_context_free(context);
    return failed;
}
