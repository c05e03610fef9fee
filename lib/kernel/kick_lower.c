/* A kick as plain arithmetic: the nested forms of horner.h, an operation at a time. */
#include "kernel/lower.h"

enum { Q = PM_REGISTERS, ZERO = Q + PM_NESTED_PLANES, SQUARE, ROW, SLICE, SUM };

static void lower_derivative(const pm_gradient *gradient, int plane, pm_sink *sink)
{
    const int planes = gradient->kick->planes;
    const int outer = planes == PM_NESTED_PLANES ? Q : ZERO;
    const int middle = gradient->even ? SQUARE : Q + 1;
    const int inner = planes == PM_NESTED_PLANES ? Q + 2 : Q;
    const uint8_t *shape = gradient->shape;
    const double *next = gradient->coefficients + plane;
    pm_give(sink, PM_CONSTANT, SUM, 0, 0, 0, 0);
    for (int slice = gradient->first_slice; slice <= gradient->last_slice; slice++) {
        for (int row = 0; *shape != 0; row++) {
            const int target = row == 0 ? SLICE : ROW;
            const int length = *shape++;
            for (int place = 0; place < length; place++, next += PM_NESTED_PLANES)
                pm_give(sink, place == 0 ? PM_CONSTANT : PM_HORNER, target, target, inner, 0,
                        *next);
            if (row > 0)
                pm_give(sink, PM_MULTIPLY_ADD, SLICE, SLICE, middle, ROW, 0);
        }
        shape++;
        pm_give(sink, PM_MULTIPLY_ADD, SUM, SUM, outer, SLICE, 0);
    }
    if (gradient->even && plane == 1)
        pm_give(sink, PM_MULTIPLY, SUM, SUM, Q + 1, 0, 0);
}

void pm_lower_kick(const pm_operation *operation, pm_sink *sink)
{
    const pm_gradient *gradient = operation->data;
    const pm_kick *kick = gradient->kick;
    pm_give(sink, PM_CONSTANT, ZERO, 0, 0, 0, 0);
    for (int k = 0; k < kick->planes; k++)
        pm_give(sink, PM_SCALE_ADD, Q + k, pm_kick_moved(kick, k), pm_kick_base(kick, k), 0,
                kick->tilts[k]);
    if (gradient->even)
        pm_give(sink, PM_MULTIPLY, SQUARE, Q + 1, Q + 1, 0, 0);
    for (int k = 0; k < kick->planes; k++) {
        const int base = pm_kick_base(kick, k);
        const int moved = pm_kick_moved(kick, k);
        lower_derivative(gradient, k, sink);
        pm_give(sink, PM_SCALE_ADD, moved, SUM, moved, 0, 1);
        pm_give(sink, PM_SCALE_ADD, base, SUM, base, 0, -kick->tilts[k]);
    }
}
