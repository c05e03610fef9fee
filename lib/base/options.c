#include "base/options.h"

#include "base/checks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const polymap_options defaults = {.defect_limit = 1e-3};

const polymap_options *pm_options_or_defaults(const polymap_options *options)
{
    return options ? options : &defaults;
}

polymap_status polymap_options_create(polymap_context *context, polymap_options **options)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    polymap_options *made = malloc(sizeof *made);
    if (!made)
        return pm_out_of_memory(context);
    *made = defaults;
    *options = made;
    return POLYMAP_OK;
}

void polymap_options_free(polymap_options *options)
{
    if (!options)
        return;
    polymap_map_free(options->start);
    free(options->particle_numbers);
    for (int knob = 0; knob < PM_MOST_KNOBS; knob++)
        pm_knob_setting_clear(&options->settings.of[knob]);
    free(options);
}

/* A quiet comparison, so that NaN does not trap in a host that has enabled exceptions. */
static bool is_positive(double value)
{
    return isgreater(value, 0.0);
}

static bool is_size(double value)
{
    return isfinite(value) && isgreaterequal(value, 0.0);
}

polymap_status polymap_options_set_method(polymap_context *context, polymap_options *options,
                                          polymap_method method)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (method != POLYMAP_METHOD_KICKS && method != POLYMAP_METHOD_PAPER &&
        method != POLYMAP_METHOD_LENSES)
        return pm_fail(context, POLYMAP_EINVAL, "the method must be lenses, kicks or paper");
    options->method = method;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_order(polymap_context *context, polymap_options *options,
                                         int order)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (order != 0)
        PM_TRY(pm_check_range(context, "the order", order, 1, POLYMAP_MAX_KICK_ORDER));
    options->order = order;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_lenses(polymap_context *context, polymap_options *options,
                                          int count)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_range(context, "the number of lenses", count, 0, POLYMAP_MAX_LENSES));
    options->lenses = count;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_frame(polymap_context *context, polymap_options *options,
                                         polymap_frame frame)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (frame != POLYMAP_FRAME_AUTO && frame != POLYMAP_FRAME_NONE)
        return pm_fail(context, POLYMAP_EINVAL, "the frame must be auto or none");
    options->frame = frame;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_region(polymap_context *context, polymap_options *options,
                                          double x, double y, double delta)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (!is_size(x) || !is_size(y) || !is_size(delta) || x == 0 || y == 0)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a region needs positive X and Y and a DELTA of 0 or more, not %g,%g,%g", x,
                       y, delta);
    options->has_region = true;
    options->region[0] = x;
    options->region[1] = y;
    options->region[2] = delta;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_tolerance(polymap_context *context, polymap_options *options,
                                             double tolerance)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (!is_size(tolerance))
        return pm_fail(context, POLYMAP_EINVAL, "the tolerance must be finite and not negative");
    options->tolerance = tolerance;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_defect_limit(polymap_context *context, polymap_options *options,
                                                double limit)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (!is_size(limit))
        return pm_fail(context, POLYMAP_EINVAL, "the defect limit must be finite and not negative");
    options->defect_limit = limit;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_variables(polymap_context *context, polymap_options *options,
                                             polymap_variables variables)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_variables(context, variables));
    options->variables = variables;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_seed(polymap_context *context, polymap_options *options,
                                        int64_t seed)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    options->seed = seed;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_direction(polymap_context *context, polymap_options *options,
                                             polymap_direction direction)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_direction(context, direction));
    options->direction = direction;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_aperture(polymap_context *context, polymap_options *options,
                                            double x, double y)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (!is_positive(x) || !is_positive(y))
        return pm_fail(context, POLYMAP_EINVAL, "the aperture must be positive, not %g,%g", x, y);
    options->has_aperture = true;
    options->aperture[0] = x;
    options->aperture[1] = y;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_record(polymap_context *context, polymap_options *options,
                                          int64_t every, polymap_record_fn record, void *user)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (record)
        PM_TRY(pm_check_range(context, "the turns between records", every, 1, INT64_MAX));
    options->record_every = every;
    options->record = record;
    options->record_user = user;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_first_turn(polymap_context *context, polymap_options *options,
                                              int64_t turn)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_range(context, "the first turn", turn, 0, INT64_MAX));
    options->first_turn = turn;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_radiation(polymap_context *context, polymap_options *options,
                                             int keep)
{
    pm_begin(context);
    PM_REQUIRE(context, options);
    PM_TRY(pm_check_range(context, "the choice to keep radiation", keep, 0, 1));
    options->keeps_radiation = keep;
    return POLYMAP_OK;
}

polymap_status polymap_options_set_particle_numbers(polymap_context *context,
                                                    polymap_options *options,
                                                    const int64_t *numbers, size_t count)
{
    const int64_t highest = ((int64_t)1 << 48) - 1;
    pm_begin(context);
    PM_REQUIRE(context, options);
    if (numbers && count >= PTRDIFF_MAX / sizeof *numbers)
        return pm_fail(context, POLYMAP_EINVAL, "no array holds %zu numbers", count);
    for (size_t i = 0; numbers && i < count; i++)
        PM_TRY(pm_check_range(context, "a particle's number", numbers[i], 0, highest));
    int64_t *copy = numbers ? malloc((count + 1) * sizeof *copy) : NULL;
    if (numbers && !copy)
        return pm_out_of_memory(context);
    free(options->particle_numbers);
    options->particle_numbers = copy ? memcpy(copy, numbers, count * sizeof *copy) : NULL;
    options->numbered = count;
    return POLYMAP_OK;
}
