/* A knob's value for each lane's particle and turn, with the same bits on every machine. */
#include "base/knobs.h"
#include "kernel/kernel.h"

#include <math.h>

/* sin(2 pi periods), by its Taylor series within a quarter of a period of zero. */
static double sine_of(double periods)
{
    enum { TERMS = 12 };
    const double near = periods - rint(periods);
    const double angle = 2 * PM_PI * (fabs(near) > 0.25 ? copysign(0.5, near) - near : near);
    double sum = 1;
    for (int n = TERMS - 1; n > 0; n--)
        sum = fma(angle * angle * (-1.0 / (2 * n * (2 * n + 1))), sum, 1);
    return angle * sum;
}

static double ripples_at(const pm_knob_settings *settings, int knob, int64_t turn)
{
    double sum = 0;
    for (const pm_ripple *ripple = settings->ripples;
         ripple < settings->ripples + settings->ripple_count; ripple++) {
        if (ripple->knob != knob)
            continue;
        /* Whole periods leave before rounding, so that late turns are as exact as early ones. */
        const double periods = fma(ripple->tune, (double)turn, -rint(ripple->tune * (double)turn));
        sum = fma(ripple->amplitude, sine_of(periods + ripple->phase), sum);
    }
    return sum;
}

static double ramp_at(const pm_knob_setting *ramp, int64_t turn)
{
    size_t before = 0;
    size_t after = ramp->count - 1;
    if (turn <= ramp->turns[before] || turn >= ramp->turns[after])
        return ramp->values[turn <= ramp->turns[before] ? before : after];
    while (after - before > 1) {
        const size_t middle = before + (after - before) / 2;
        *(ramp->turns[middle] <= turn ? &before : &after) = middle;
    }
    const double share =
        (double)(turn - ramp->turns[before]) / (double)(ramp->turns[after] - ramp->turns[before]);
    return fma(share, ramp->values[after] - ramp->values[before], ramp->values[before]);
}

void pm_load_knob(const pm_operation *operation, pm_lanes *lanes)
{
    const int knob = operation->target - PM_FIRST_KNOB;
    const double centre = operation->c;
    double *deviations = lanes->registers + operation->target * lanes->width;
    size_t i = 0;
    if (lanes->conditions) {
        const pm_knob_settings *settings = lanes->conditions->settings;
        const pm_knob_setting *setting = &settings->of[knob];
        const bool is_own = !setting->turns && setting->count > 1;
        double common = setting->count > 0 ? setting->values[0] : centre;
        double ripple = 0;
        for (; i < lanes->live; i++) {
            if (i == 0 || lanes->turns[i] != lanes->turns[i - 1]) {
                const int64_t turn = lanes->turns[i] + lanes->elapsed;
                common = setting->turns ? ramp_at(setting, turn) : common;
                ripple = ripples_at(settings, knob, turn);
            }
            const double value =
                is_own ? setting->values[(size_t)lanes->indices[i] * setting->stride] : common;
            deviations[i] = (value - centre) + ripple;
        }
    }
    for (; i < lanes->width; i++)
        deviations[i] = 0;
}
