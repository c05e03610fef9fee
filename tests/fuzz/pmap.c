/* .pmap files. One that loads can be used, and is written back to a file that loads. */
#include "fuzz/fuzz.h"

enum { ROOM = POLYMAP_MAX_VARIABLES };

static void turn_knobs(polymap_context *context, const polymap_map *map, double *point)
{
    polymap_map *fixed = NULL;
    polymap_options *options = NULL;
    HOLDS(strlen(polymap_map_knob_name(map, polymap_map_knob_count(map) - 1)) < 32);
    (void)accepted(context, polymap_map_fix_knobs(context, map, (double[ROOM]){1e-3}, &fixed));
    HOLDS(polymap_map_knob_count(fixed) == 0);
    HOLDS(accepted(context, polymap_options_create(context, &options)));
    HOLDS(accepted(context, polymap_options_add_ripple(context, options, 0, 1e-3, 0.1, 1)));
    HOLDS(accepted(context, polymap_map_track(context, map, options, point, 1, ROOM, 1, 1, NULL)));
    polymap_options_free(options);
    polymap_map_free(fixed);
}

static void walk_stages(polymap_context *context, const polymap_map *map, const double *point)
{
    double sizes[3];
    int64_t stage = 0;
    polymap_map *quiet = NULL;
    (void)accepted(context, polymap_map_get_equilibrium(context, map, NULL, sizes, NULL));
    (void)accepted(context, polymap_map_without(context, map, polymap_map_effects(map), &quiet));
    HOLDS(polymap_map_effects(quiet) == 0);
    polymap_map_free(quiet);
    HOLDS(accepted(context, polymap_map_find_losses(context, map, NULL, point, 1, ROOM, 1, 1,
                                                    &(int64_t){0}, &stage)));
    HOLDS(stage >= 0 && stage <= polymap_map_stage_count(map));
}

static void use(polymap_context *context, const polymap_map *map)
{
    double point[ROOM] = {1e-3, 1e-4, -1e-3, 2e-4, 1e-3, 1e-4};
    double matrix[ROOM * ROOM], inverse[ROOM * ROOM], amplitude = 0;
    HOLDS(accepted(context, polymap_map_get_floquet(context, map, matrix, inverse)));
    (void)accepted(context, polymap_map_amplitudes(context, map, point, 1, ROOM, 1, &amplitude));
    (void)accepted(context, polymap_map_reach(context, map, point, 1, ROOM, 1, &amplitude));
    size_t checked = 0;
    double survival[512 * POLYMAP_SURVIVAL_COLUMNS];
    (void)accepted(context, polymap_map_get_survival(context, map, survival, 512, &checked));
    HOLDS(checked <= 512 && strlen(polymap_map_report(map)) < 1 << 26);
    if (polymap_map_figure(map, POLYMAP_FIGURE_OPERATIONS) > 1e4)
        return;
    polymap_series *generator = NULL;
    if (polymap_map_factor_count(map) > 0)
        (void)accepted(context, polymap_map_factor_generator(context, map, 0, &generator));
    polymap_series_free(generator);
    HOLDS(accepted(context, polymap_map_track(context, map, NULL, point, 1, ROOM, 1, 1, NULL)));
    const bool has_noise = polymap_map_effects(map) & POLYMAP_EFFECT_NOISE;
    HOLDS(accepted(context, polymap_map_jacobian(context, map,
                                                 has_noise ? POLYMAP_FORWARD : POLYMAP_BACKWARD,
                                                 point, matrix, NULL)));
    if (polymap_map_stage_count(map) < 100)
        walk_stages(context, map, point);
    if (polymap_map_knob_count(map) > 0)
        turn_knobs(context, map, point);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    polymap_context *context = new_context();
    uint8_t *bytes = with_envelope_repaired(data, size);
    polymap_map *map = NULL, *again = NULL;
    if (accepted(context, polymap_map_decode(context, bytes, size, &map))) {
        use(context, map);
        HOLDS(accepted(context, polymap_map_encode(context, map, NULL, 0, &size)));
        free(bytes);
        bytes = malloc(size);
        HOLDS(accepted(context, polymap_map_encode(context, map, bytes, size, &size)));
        HOLDS(accepted(context, polymap_map_decode(context, bytes, size, &again)));
    }
    polymap_map_free(map);
    polymap_map_free(again);
    polymap_context_free(context);
    free(bytes);
    return 0;
}
