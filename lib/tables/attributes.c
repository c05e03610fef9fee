#include "tables/attributes.h"

#include <math.h>

typedef enum { TURNS, STATE, LOST, ALIVE, RATIO, ELEMENT, POSITION, SPIN, SHARED } meaning;

/* The names are those of xtrack, Bmad, MAD-X and pyAT. */
static const struct {
    const char *name;
    meaning meaning;
} known[] = {{"state", STATE},
             {"status", STATE},
             {"lost", LOST},
             {"islost", LOST},
             {"is_lost", LOST},
             {"alive", ALIVE},
             {"chi", RATIO},
             {"charge_ratio", RATIO},
             {"mass_ratio", RATIO},
             {"at_element", ELEMENT},
             {"start_tracking_at_element", ELEMENT},
             {"ix_ele", ELEMENT},
             {"spin_x", SPIN},
             {"spin_y", SPIN},
             {"spin_z", SPIN},
             {"sx", SPIN},
             {"sy", SPIN},
             {"sz", SPIN},
             {"s", POSITION},
             {"p0c", SHARED},
             {"q0", SHARED},
             {"mass0", SHARED},
             {"charge", SHARED},
             {"mass", SHARED}};

static bool is_coordinate(const polymap_reader *reader, int column)
{
    for (int k = 0; k < 2 * pm_span(reader); k++)
        if (reader->sources[k] == column)
            return true;
    return false;
}

static void add_attribute(polymap_reader *reader, int column, meaning what)
{
    if (reader->attribute_count < PM_MOST_ATTRIBUTES)
        reader->attributes[reader->attribute_count++] =
            (pm_attribute){.column = column, .meaning = (int)what};
}

void pm_find_attributes(polymap_reader *reader)
{
    if (reader->kind == POLYMAP_TABLE_NUMBERS)
        return;
    /* Wider tables with turns, such as those of aperture, hold where the particles started. */
    const bool as_tracked =
        reader->kind != POLYMAP_TABLE_PAIRS && reader->columns == pm_span(reader) + 1;
    if (reader->last_is_turns)
        add_attribute(reader, pm_span(reader), TURNS);
    for (int column = 0; column < reader->named_columns; column++) {
        if (as_tracked && pm_column_is(reader, column, "turns"))
            add_attribute(reader, column, TURNS);
        for (size_t i = 0; i < sizeof known / sizeof *known; i++)
            if (!is_coordinate(reader, column) && pm_column_is(reader, column, known[i].name))
                add_attribute(reader, column, known[i].meaning);
    }
}

/* A word gives 1 or 0 by what it says of the particle, or else NaN. */
static double value_of(const polymap_reader *reader, int column)
{
    double value = NAN;
    if (reader->is_array)
        return reader->values[column];
    const pm_field field = reader->fields[column];
    if (pm_field_number(field, &value))
        return value;
    if (pm_field_is(field, "true") || pm_field_is(field, "yes") || pm_field_is(field, "alive"))
        return 1;
    const char *word = field.start;
    return pm_field_is(field, "false") || pm_field_is(field, "no") || pm_field_is(field, "dead") ||
                   (field.length > 0 && pm_take(&word, "lost"))
               ? 0
               : NAN;
}

static bool says_lost(const polymap_reader *reader, const pm_attribute *attribute, double value)
{
    /* Bmad numbers the ways of being lost from 2, and xtrack down from 0. */
    if (attribute->meaning == STATE)
        return value <= 0 || (value > 1 && reader->variables == POLYMAP_VARIABLES_BMAD);
    return (attribute->meaning == LOST && value > 0) || (attribute->meaning == ALIVE && value == 0);
}

static void note_once(polymap_context *context, const polymap_reader *reader,
                      pm_attribute *attribute, const char *what)
{
    if (!attribute->noted)
        pm_note(context, "%.200s: %s", reader->name, what);
    attribute->noted = true;
}

static polymap_status judge_living(polymap_context *context, polymap_reader *reader,
                                   pm_attribute *attribute, double value)
{
    const char *name = reader->names[attribute->column];
    if (attribute->meaning == RATIO && fabs(value - 1) > 1e-12)
        return pm_fail(
            context, POLYMAP_EUNSUPPORTED,
            "%s, line %zu: %s is %g, but a map holds only for the charge and mass of its "
            "reference particle",
            reader->name, reader->stream.line_number, name, value);
    if (attribute->meaning == ELEMENT && value > 0 && reader->kind != POLYMAP_TABLE_PAIRS)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "%s, line %zu: %s is %g, but a map takes particles at its own start. Track "
                       "them there first; if the map starts at that element, drop the column",
                       reader->name, reader->stream.line_number, name, value);
    if (attribute->meaning == POSITION && fabs(value) > 0 && reader->kind != POLYMAP_TABLE_PAIRS)
        note_once(context, reader, attribute,
                  "some particles have an s other than 0; all are taken at the map's start");
    if (attribute->meaning == SPIN && fabs(value) > 0)
        note_once(context, reader, attribute, "the particles have spin, which is not tracked");
    if (attribute->meaning == SHARED && attribute->has_first && !attribute->noted &&
        fabs(value - attribute->first) > 1e-9 * fabs(value)) {
        char text[160];
        pm_format(
            text, sizeof text,
            "the particles differ in '%s', which is left out: a map has one reference particle",
            name);
        note_once(context, reader, attribute, text);
    }
    if (!attribute->has_first)
        attribute->first = value;
    attribute->has_first = true;
    return POLYMAP_OK;
}

polymap_status pm_judge_attributes(polymap_context *context, polymap_reader *reader, double *turns)
{
    static const char marked[] =
        "the table marks some particles as lost; they are read like the rest";
    const bool loses_marks = reader->kind == POLYMAP_TABLE_PARTICLES;
    *turns = 0;
    for (int i = 0; i < reader->attribute_count; i++) {
        pm_attribute *attribute = &reader->attributes[i];
        const double value = value_of(reader, attribute->column);
        if (attribute->meaning == TURNS && value >= 0 && value <= 0x1p53) {
            *turns = floor(value);
            if (loses_marks && attribute->has_first && value != attribute->first)
                note_once(context, reader, attribute, marked);
        }
        if (says_lost(reader, attribute, value)) {
            *turns = -1;
            if (loses_marks)
                note_once(context, reader, attribute, marked);
            return POLYMAP_OK;
        }
    }
    for (int i = 0; i < reader->attribute_count; i++) {
        pm_attribute *attribute = &reader->attributes[i];
        PM_TRY(judge_living(context, reader, attribute, value_of(reader, attribute->column)));
    }
    return POLYMAP_OK;
}
