/* Part of body.h: a run of linear steps. Each form has its own code, which names its registers. */
#include "kernel/linear.h"

static PM_INLINE void linear_step(int t, int s, const double *c, value *z)
{
    if (s == PM_LONE_SHEAR) {
        z[t] = mad(constant(c[0]), z[t ^ 1], z[t]);
    } else if (s == PM_OFFSETS) {
        z[t] = plus(z[t], constant(c[0]));
        z[t ^ 1] = plus(z[t ^ 1], constant(c[1]));
    } else if (s == t) {
        z[t] = times(constant(c[0]), z[t]);
        z[t ^ 1] = times(constant(c[1]), z[t ^ 1]);
    } else {
        const int across = s != (t ^ 1);
        z[t] = mad(constant(c[0]), z[s], z[t]);
        z[s ^ across] = mad(constant(c[1]), z[t ^ across], z[s ^ across]);
    }
}

#define EVERY_SOURCE(X, t) \
    X(t, 0) X(t, 1) X(t, 2) X(t, 3) X(t, 4) X(t, 5) X(t, PM_LONE_SHEAR) X(t, PM_OFFSETS)
#define EVERY_FORM(X) \
    EVERY_SOURCE(X, 0) EVERY_SOURCE(X, 1) EVERY_SOURCE(X, 2) \
    EVERY_SOURCE(X, 3) EVERY_SOURCE(X, 4) EVERY_SOURCE(X, 5)
#define FORM_ADDRESS(t, s) &&form_##t##_##s,
#define FORM_CODE(t, s) \
    form_##t##_##s : linear_step(t, s, step->c, z); \
    goto *forms[(++step)->form];

/* A step is a few cycles of work, so each jumps straight to the next: a switch would jump thrice. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
static PM_APART void run_linear(const pm_operation *operation, pm_lanes *lanes)
{
    static const void *const forms[PM_LINEAR_END + 1] = {EVERY_FORM(FORM_ADDRESS) &&end};
    EVERY_SPAN (span, lanes) {
        const pm_linear_step *step = operation->data;
        value z[PM_JOINED];
#pragma GCC unroll 6
        for (int k = 0; k < PM_JOINED; k++)
            z[k] = get(cell_at(span, k));
        goto *forms[step->form];
        EVERY_FORM(FORM_CODE)
    end:
#pragma GCC unroll 6
        for (int k = 0; k < PM_JOINED; k++)
            put(cell_at(span, k), z[k]);
    }
}
#pragma GCC diagnostic pop
