#include "kernel/record.h"

void pm_record_start(pm_record *record)
{
    record->count = PM_RING_DIMENSION;
    record->operations = 0;
    for (int k = 0; k < record->count; k++)
        record->coordinates[k] = k;
}

static value enter(pm_record *record, pm_code code, int a, int b, int d, double c)
{
    record->entries[record->count] = pm_arithmetic(code, 0, a, b, d, c);
    return (value){record, record->count++, 0};
}

static int entry_of(pm_record *record, value a)
{
    return a.record ? a.entry : enter(record, PM_CONSTANT, 0, 0, 0, a.c).entry;
}

value pm_record_product(value a, value b, const value *d, bool negated)
{
    if (a.record && !b.record)
        return pm_record_product(b, a, d, negated);
    pm_record *record = b.record ? b.record : d->record;
    const int factor = entry_of(record, b);
    record->operations++;
    if (!a.record)
        return enter(record, d ? PM_SCALE_ADD : PM_SCALE, factor, d ? entry_of(record, *d) : 0, 0,
                     negated ? -a.c : a.c);
    if (negated)
        a = enter(record, PM_SCALE, a.entry, 0, 0, -1);
    if (!d)
        return enter(record, PM_MULTIPLY, a.entry, factor, 0, 0);
    return enter(record, d->record ? PM_MULTIPLY_ADD : PM_HORNER, a.entry, factor, d->entry, d->c);
}

/* The coordinates' registers are written last, so that their entries stay good until then. */
void pm_record_play(const pm_record *record, pm_sink *sink)
{
    enum { FIRST = PM_RING_DIMENSION };
    int last_use[PM_MOST_RECORDED] = {0};
    int homes[PM_MOST_RECORDED] = {0};
    int busy_until[PM_LOWERED_REGISTERS] = {0};
    for (int i = FIRST; i < record->count; i++) {
        const pm_operation *entry = &record->entries[i];
        last_use[entry->a] = last_use[entry->b] = last_use[entry->d] = i;
    }
    for (int k = 0; k < FIRST; k++) {
        homes[k] = k;
        last_use[record->coordinates[k]] = record->count;
    }
    for (int i = FIRST; i < record->count; i++) {
        const pm_operation *entry = &record->entries[i];
        homes[i] = PM_REGISTERS;
        while (busy_until[homes[i]] > i)
            homes[i]++;
        busy_until[homes[i]] = last_use[i];
        pm_give(sink, (pm_code)entry->code, homes[i], homes[entry->a], homes[entry->b],
                homes[entry->d], entry->c);
    }
    for (int k = 0; k < FIRST; k++)
        if (record->coordinates[k] != k)
            pm_give(sink, PM_COPY, k, homes[record->coordinates[k]], 0, 0, 0);
}
