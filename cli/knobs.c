#include "knobs.h"

#include "knob_table.h"
#include "run/checkpoint_file.h"

#include <math.h>
#include <stdlib.h>

static double values[ROOM]; /* on turn 0, unless --settings has the knob */
static option set_by[ROOM];
static knob_table settings;
static size_t particles_of_a_row = 1;
static uint64_t checksum;

static void absorb(const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        double word = numbers[i];
        swap_file_order(&word, 1);
        checksum = polymap_checksum(checksum, &word, sizeof word);
    }
}

static void claim(const knob_names *knobs, int knob, option which)
{
    if (set_by[knob] && set_by[knob] != which)
        misuse("the knob %s is set by both --%s and --%s", knobs->names[knob],
               option_texts[set_by[knob]].name, option_texts[which].name);
    set_by[knob] = which;
}

static knob_names read_params(const polymap_map *map)
{
    knob_names knobs = {.count = polymap_map_knob_count(map)};
    for (int k = 0; k < knobs.count; k++) {
        knobs.names[k] = polymap_map_knob_name(map, k);
        check(polymap_map_get_knob_range(context, map, k, &values[k], &(double){0}));
    }
    const char *rest = text_of(PARAM);
    for (assignment given; next_assignment(PARAM, &rest, 1, &given);) {
        const int knob = find_knob(&knobs, given.name, "--param");
        claim(&knobs, knob, PARAM);
        values[knob] = given.values[0];
    }
    return knobs;
}

polymap_map *map_at_setting(const polymap_map *map, size_t setting)
{
    double at[ROOM];
    for (size_t k = 0; k < ROOM; k++)
        at[k] = values[k];
    for (size_t j = 0; j < settings.columns; j++)
        at[settings.knobs[j]] = settings.values[setting * settings.columns + j];
    polymap_map *fixed = NULL;
    check(polymap_map_fix_knobs(context, map, at, &fixed));
    return fixed;
}

static polymap_map *replace_by_fixed(polymap_map *map)
{
    polymap_map *fixed = map_at_setting(map, 0);
    polymap_map_free(map);
    return fixed;
}

polymap_map *fix_knobs(polymap_map *map)
{
    if (polymap_map_knob_count(map) == 0)
        return map;
    read_params(map);
    return replace_by_fixed(map);
}

polymap_map *fix_params(polymap_map *map)
{
    return text_of(PARAM) ? fix_knobs(map) : map;
}

static double *copy_column(const knob_table *table, size_t column)
{
    double *copy = resize(NULL, table->rows, sizeof *copy);
    for (size_t i = 0; i < table->rows; i++)
        copy[i] = table->values[i * table->columns + column];
    return copy;
}

static void claim_columns(const knob_names *knobs, const knob_table *table, option which)
{
    for (size_t j = which == RAMP; j < table->columns; j++) {
        claim(knobs, table->knobs[j], which);
        absorb((const double[]){which == RAMP, table->knobs[j]}, 2);
    }
    absorb(table->values, table->rows * table->columns);
}

static void set_ramps(const knob_names *knobs)
{
    const knob_table ramp = read_knob_table(RAMP, knobs);
    claim_columns(knobs, &ramp, RAMP);
    int64_t *turns = resize(NULL, ramp.rows, sizeof *turns);
    for (size_t i = 0; i < ramp.rows; i++) {
        const double turn = ramp.values[i * ramp.columns];
        if (turn != floor(turn) || fabs(turn) > 0x1p53)
            die(FAILED, "%s, row %zu: expected a whole turn, found %g", text_of(RAMP), i + 1, turn);
        turns[i] = (int64_t)turn;
    }
    for (size_t j = 1; j < ramp.columns; j++) {
        double *column = copy_column(&ramp, j);
        if (polymap_options_set_ramp(context, library_options(), ramp.knobs[j], turns, column,
                                     ramp.rows) != POLYMAP_OK)
            die(FAILED, "%s: %s", text_of(RAMP), polymap_context_message(context));
        values[ramp.knobs[j]] = column[0];
        free(column);
    }
    free(turns);
    free(ramp.values);
}

static void add_ripples(const knob_names *knobs)
{
    const char *rest = text_of(RIPPLE);
    for (assignment given; next_assignment(RIPPLE, &rest, 3, &given);) {
        const int knob = find_knob(knobs, given.name, "--ripple");
        check(polymap_options_add_ripple(context, library_options(), knob, given.values[0],
                                         given.values[1], given.values[2]));
        absorb(&(double){knob}, 1);
        absorb(given.values, 3);
    }
}

polymap_map *prepare_knobs(polymap_map *map)
{
    const bool varies = text_of(SETTINGS) || text_of(RIPPLE) || text_of(RAMP);
    if (polymap_map_knob_count(map) == 0) {
        if (varies || text_of(PARAM))
            die(FAILED, "%s has no knobs; 'build --keep-knobs' and 'fit --knob' make maps that do",
                operands[0]);
        return map;
    }
    const knob_names knobs = read_params(map);
    if (!varies)
        return replace_by_fixed(map);
    for (int k = 0; k < knobs.count; k++)
        check(polymap_options_set_knob(context, library_options(), k, &values[k], 1));
    absorb(values, (size_t)knobs.count);
    set_ramps(&knobs);
    add_ripples(&knobs);
    settings = read_knob_table(SETTINGS, &knobs);
    claim_columns(&knobs, &settings, SETTINGS);
    return map;
}

double *share_settings(size_t particles, size_t *rows)
{
    particles_of_a_row = particles;
    *rows = settings.rows;
    return copy_column(&settings, 0);
}

void require_settings_for(size_t particles)
{
    if (settings.columns > 0 && settings.rows * particles_of_a_row != particles)
        die(FAILED, "%s: expected a row for each of %zu particles, found %zu", text_of(SETTINGS),
            particles, settings.rows);
}

void give_settings(size_t first, size_t step, size_t count)
{
    for (size_t j = 0; j < settings.columns; j++) {
        double *own = resize(NULL, count, sizeof *own);
        for (size_t i = 0; i < count; i++)
            own[i] =
                settings.values[(first + i * step) / particles_of_a_row * settings.columns + j];
        check(polymap_options_set_knob(context, library_options(), settings.knobs[j], own, count));
        free(own);
    }
}

uint64_t knob_checksum(void)
{
    return checksum;
}
