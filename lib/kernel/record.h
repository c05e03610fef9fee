/* The primitives of values.h once more, so that a formula records itself as plain arithmetic. */
#ifndef PM_KERNEL_RECORD_H
#define PM_KERNEL_RECORD_H

#include "kernel/lower.h"

enum { PM_MOST_RECORDED = 255 }; /* the longest formula, a skew lens, needs under 200 */

/* Entry k starts as coordinate k. Later ones are operations, with entries in place of registers. */
typedef struct {
    int count;
    int operations;                     /* the primitives that were called */
    int coordinates[PM_RING_DIMENSION]; /* the entry that holds each one now */
    pm_operation entries[PM_MOST_RECORDED];
} pm_record;

/* An entry of a record or, without one, the constant c. */
typedef struct {
    pm_record *record;
    int entry;
    double c;
} value;

typedef pm_record *place;

typedef struct {
    pm_record *record;
    int coordinate;
} cell;

void pm_record_start(pm_record *record);

/* a b + d, or a b if d is NULL, with the product negated if so asked. Not all are constants. */
value pm_record_product(value a, value b, const value *d, bool negated);

/* Gives the entries registers, and passes them on. */
void pm_record_play(const pm_record *record, pm_sink *sink);

static inline cell cell_at(place z, int coordinate)
{
    return (cell){z, coordinate};
}

static inline value get(cell from)
{
    return (value){from.record, from.record->coordinates[from.coordinate], 0};
}

#define old get

/* `a` is the result of a primitive. */
static inline void put(cell to, value a)
{
    to.record->coordinates[to.coordinate] = a.entry;
}

static inline value constant(double c)
{
    return (value){NULL, 0, c};
}

static inline value plus(value a, value b)
{
    return pm_record_product(constant(1), a, &b, false);
}

static inline value times(value a, value b)
{
    return pm_record_product(a, b, NULL, false);
}

static inline value mad(value a, value b, value c)
{
    return pm_record_product(a, b, &c, false);
}

static inline value nmad(value a, value b, value c)
{
    return pm_record_product(a, b, &c, true);
}

static inline void gain(cell to, value a, value b)
{
    put(to, mad(a, b, get(to)));
}

#endif
