/* Part of body.h: a run of linear steps. Each form has its own code, which names its registers. */
#include "kernel/linear.h"

/* Half of a step, on a coordinate's vectors. */
static PM_INLINE void linear_half(int t, int s, int form, double c, vector z[PM_JOINED][SPAN])
{
    const vector factor = vector_of(c);
    SPANNED (i)
        if (form == PM_OFFSETS)
            z[t][i] = z[t][i] + factor;
        else if (s == t)
            z[t][i] = factor * z[t][i];
        else
            z[t][i] = vector_fma(factor, z[s][i], z[t][i]);
}

static PM_INLINE void linear_step(int t, int form, const double *c, vector z[PM_JOINED][SPAN])
{
    const int s = form == PM_OFFSETS ? t : form == PM_LONE_SHEAR ? t ^ 1 : form;
    const int across = s != (t ^ 1);
    linear_half(t, s, form, c[0], z);
    if (form != PM_LONE_SHEAR)
        linear_half(s ^ across, t ^ across, form, c[1], z);
}

#define EVERY_SOURCE(X, t) \
    X(t, 0) X(t, 1) X(t, 2) X(t, 3) X(t, 4) X(t, 5) X(t, PM_LONE_SHEAR) X(t, PM_OFFSETS)
#define EVERY_FORM(X) \
    EVERY_SOURCE(X, 0) \
    EVERY_SOURCE(X, 1) EVERY_SOURCE(X, 2) EVERY_SOURCE(X, 3) EVERY_SOURCE(X, 4) EVERY_SOURCE(X, 5)
#define FORM_ADDRESS(t, s) &&form_##t##_##s,
#define FORM_CODE(t, s) \
    form_##t##_##s : linear_step(t, s, step->c, z); \
    goto *forms[(++step)->form];

/* A step is a few cycles of work, so each jumps straight to the next: a switch would jump thrice.
 */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wpedantic"
static PM_APART void run_linear(const pm_operation *operation, pm_lanes *lanes)
{
    static const void *const forms[PM_LINEAR_END + 1] = { EVERY_FORM(FORM_ADDRESS) && end };
    EVERY_SPAN (span, lanes) {
        const pm_linear_step *step = operation->data;
        vector z[PM_JOINED][SPAN];
#pragma GCC unroll 6
        for (int k = 0; k < PM_JOINED; k++)
            SPANNED (i)
                z[k][i] = cell_at(span, k)[i];
        goto *forms[step->form];
        EVERY_FORM(FORM_CODE)
    end:
#pragma GCC unroll 6
        for (int k = 0; k < PM_JOINED; k++)
            SPANNED (i)
                cell_at(span, k)[i] = z[k][i];
    }
}
#pragma GCC diagnostic pop
