#ifndef PM_FIT_SPAN_H
#define PM_FIT_SPAN_H

/* The share of a long call that one stage takes. */
typedef struct {
    double from, to;
} pm_span;

static inline double pm_span_at(pm_span span, double fraction)
{
    return span.from + fraction * (span.to - span.from);
}

static inline pm_span pm_subspan(pm_span span, double from, double to)
{
    return (pm_span){pm_span_at(span, from), pm_span_at(span, to)};
}

#endif
