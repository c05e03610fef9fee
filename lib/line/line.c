/* Making a line and adding to it. */
#include "line/line.h"

#include "base/checks.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static polymap_status create(polymap_context *context, double beta, polymap_line **line)
{
    PM_REQUIRE(context, line);
    if (!(beta >= DBL_MIN && beta <= 1))
        return pm_fail(context, POLYMAP_EINVAL, "beta is %g, but must be above 0 and at most 1",
                       beta);
    polymap_line *made = calloc(1, sizeof *made);
    if (!made)
        return pm_out_of_memory(context);
    made->beta = beta;
    *line = made;
    return POLYMAP_OK;
}

polymap_status polymap_line_create(polymap_context *context, double beta, polymap_line **line)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, create(context, beta, line));
}

void polymap_line_free(polymap_line *line)
{
    if (!line)
        return;
    pm_arena_release(&line->poles);
    free(line->elements);
    free(line);
}

size_t polymap_line_element_count(const polymap_line *line)
{
    return line ? line->count : 0;
}

double polymap_line_length(const polymap_line *line)
{
    const pm_fpenv host = pm_fpenv_enter();
    volatile double length = 0; /* keeps the sum on this side of pm_fpenv_leave */
    for (size_t i = 0; i < polymap_line_element_count(line); i++)
        length += line->elements[i].length;
    pm_fpenv_leave(host);
    return length;
}

double polymap_line_beta(const polymap_line *line)
{
    return line ? line->beta : 0;
}

/* Makes room for `repeats` times `count` more elements; `count` is not 0. */
static polymap_status reserve(polymap_context *context, polymap_line *line, size_t count,
                              size_t repeats)
{
    if (repeats > (POLYMAP_MAX_LINE_ELEMENTS - line->count) / count)
        return pm_fail(context, POLYMAP_ELIMIT, "a line holds at most %d elements",
                       POLYMAP_MAX_LINE_ELEMENTS);
    const size_t needed = line->count + count * repeats;
    if (needed <= line->capacity)
        return POLYMAP_OK;
    const size_t capacity = needed + line->count / 2;
    pm_element *elements = realloc(line->elements, capacity * sizeof *elements);
    if (!elements)
        return pm_out_of_memory(context);
    line->elements = elements;
    line->capacity = capacity;
    return POLYMAP_OK;
}

/* Puts a copy of an element, with poles of the line's own, in a place that is reserved. */
static polymap_status place(polymap_context *context, polymap_line *line, size_t index,
                            pm_element element)
{
    if (element.kind == PM_MULTIPOLE) {
        const size_t count = (size_t)element.pole_count;
        pm_pole *poles = pm_arena_alloc(&line->poles, count, sizeof *poles);
        if (!poles)
            return pm_out_of_memory(context);
        element.poles = memcpy(poles, element.poles, count * sizeof *poles);
    }
    line->elements[index] = element;
    return POLYMAP_OK;
}

static polymap_status check_element(polymap_context *context, const pm_element *element)
{
    const double most_quadrupole_phase = 100;
    const pm_element_kind kind = element->kind;
    PM_TRY(pm_check_finite(context, "the length", &element->length, 1));
    PM_TRY(pm_check_finite(context, kind == PM_BEND ? "the angle" : "the strength",
                           &element->strength, 1));
    PM_TRY(pm_check_finite(context, "the frequency", &element->frequency, 1));
    PM_TRY(pm_check_finite(context, "the phase", &element->phase, 1));
    if ((kind == PM_BEND || kind == PM_QUADRUPOLE || kind == PM_SEXTUPOLE) && element->length <= 0)
        return pm_fail(context, POLYMAP_EINVAL,
                       "a magnet's length must be positive, not %g; a thin one is a multipole",
                       element->length);
    if (kind == PM_BEND && fabs(element->strength) > 2 * PM_PI)
        return pm_fail(context, POLYMAP_EINVAL, "the angle is %g, but is in radians, up to 2 pi",
                       element->strength);
    if (kind == PM_QUADRUPOLE &&
        sqrt(fabs(element->strength)) * element->length > most_quadrupole_phase)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the quadrupole is too strong: sqrt(|k1|) length is above %g",
                       most_quadrupole_phase);
    return POLYMAP_OK;
}

static polymap_status append(polymap_context *context, polymap_line *line, pm_element element)
{
    PM_REQUIRE(context, line);
    PM_TRY(check_element(context, &element));
    PM_TRY(reserve(context, line, 1, 1));
    PM_TRY(place(context, line, line->count, element));
    line->count++;
    return POLYMAP_OK;
}

static polymap_status add_thick(polymap_context *context, polymap_line *line, pm_element_kind kind,
                                double length, double strength)
{
    pm_call call = pm_enter(context);
    const pm_element element = {.kind = kind, .length = length, .strength = strength};
    return pm_leave(&call, append(context, line, element));
}

polymap_status polymap_line_add_drift(polymap_context *context, polymap_line *line, double length)
{
    return add_thick(context, line, PM_DRIFT, length, 0);
}

polymap_status polymap_line_add_bend(polymap_context *context, polymap_line *line, double length,
                                     double angle)
{
    return add_thick(context, line, PM_BEND, length, angle);
}

polymap_status polymap_line_add_quadrupole(polymap_context *context, polymap_line *line,
                                           double length, double k1)
{
    return add_thick(context, line, PM_QUADRUPOLE, length, k1);
}

polymap_status polymap_line_add_sextupole(polymap_context *context, polymap_line *line,
                                          double length, double k2)
{
    return add_thick(context, line, PM_SEXTUPOLE, length, k2);
}

polymap_status polymap_line_add_cavity(polymap_context *context, polymap_line *line,
                                       double amplitude, double frequency, double phase)
{
    pm_call call = pm_enter(context);
    const pm_element element = {
        .kind = PM_CAVITY, .strength = amplitude, .frequency = frequency, .phase = phase};
    return pm_leave(&call, append(context, line, element));
}

static polymap_status add_multipole(polymap_context *context, polymap_line *line,
                                    const double *normal, const double *skew, size_t count)
{
    if (count > POLYMAP_MAX_MULTIPOLE_TERMS)
        return pm_fail(context, POLYMAP_EINVAL, "a multipole has at most %d strengths, not %zu",
                       POLYMAP_MAX_MULTIPOLE_TERMS, count);
    PM_TRY(pm_check_finite(context, "a normal strength", normal, normal ? count : 0));
    PM_TRY(pm_check_finite(context, "a skew strength", skew, skew ? count : 0));
    pm_pole poles[POLYMAP_MAX_MULTIPOLE_TERMS] = {{0}};
    pm_element element = {.kind = PM_MULTIPOLE, .poles = poles};
    for (size_t k = 0; k < count; k++) {
        poles[k] = (pm_pole){normal ? normal[k] : 0, skew ? skew[k] : 0};
        if (poles[k].normal != 0 || poles[k].skew != 0)
            element.pole_count = (int)k + 1;
    }
    return append(context, line, element);
}

polymap_status polymap_line_add_multipole(polymap_context *context, polymap_line *line,
                                          const double *normal, const double *skew, size_t count)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, add_multipole(context, line, normal, skew, count));
}

static polymap_status add_line(polymap_context *context, polymap_line *line,
                               const polymap_line *other, size_t repeats)
{
    PM_REQUIRE(context, line);
    PM_REQUIRE(context, other);
    if (line->beta != other->beta)
        return pm_fail(context, POLYMAP_EINVAL, "the lines' speeds differ: beta is %.17g and %.17g",
                       line->beta, other->beta);
    const size_t count = other->count;
    if (count == 0 || repeats == 0)
        return POLYMAP_OK;
    PM_TRY(reserve(context, line, count, repeats));
    for (size_t i = 0; i < count; i++)
        PM_TRY(place(context, line, line->count + i, other->elements[i]));
    pm_element *added = line->elements + line->count;
    for (size_t i = count; i < count * repeats; i++)
        added[i] = added[i - count];
    line->count += count * repeats;
    return POLYMAP_OK;
}

polymap_status polymap_line_add_line(polymap_context *context, polymap_line *line,
                                     const polymap_line *other, size_t repeats)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, add_line(context, line, other, repeats));
}
