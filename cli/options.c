#include "options.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define OPTION_TEXT(identifier, name, value, help) [identifier] = {name, value, help},
const option_text option_texts[OPTION_COUNT] = {ALL_OPTIONS(OPTION_TEXT)};

char **operands;
int operand_count;
static const command *current;
static const char *given[OPTION_COUNT];
static bool was_read[OPTION_COUNT];

void misuse(const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    die(BAD_USAGE, "%s\nTry 'polymap %s --help'.", message, current->name);
}

static bool is_named(const char *text, const char *name)
{
    return strcspn(text, "=") == strlen(name) && strncmp(text, name, strlen(name)) == 0;
}

static option find_option(const char *argument)
{
    const char *name = strcmp(argument, "-o") == 0 ? "output"
                       : argument[1] == '-'        ? argument + 2
                                                   : "";
    for (const option *which = current->options; *which; which++)
        if (is_named(name, option_texts[*which].name) ||
            (*which == NORMALISED && is_named(name, "normalized-emittance")))
            return *which;
    misuse("%s has no option %s", current->name, argument);
}

static void set_option(option which, const char *value)
{
    static char lists[3][4096];
    char *list = which == PARAM    ? lists[0]
                 : which == KNOB   ? lists[1]
                 : which == RIPPLE ? lists[2]
                                   : NULL;
    if (list) {
        const size_t used = strlen(list);
        if (used + strlen(value) + 2 > sizeof lists[0])
            misuse("the values of --%s are too long", option_texts[which].name);
        snprintf(list + used, sizeof lists[0] - used, "%s%s", used ? "," : "", value);
    } else if (given[which] && strcmp(given[which], value) != 0) {
        say("warning: --%s is given twice; '%s' has no effect", option_texts[which].name,
            given[which]);
    }
    given[which] = list ? list : value;
}

bool parse_arguments(const command *chosen, int count, char **arguments)
{
    current = chosen;
    operands = arguments;
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        char *argument = arguments[i];
        if (options_ended || argument[0] != '-' || argument[1] == '\0') {
            operands[operand_count++] = argument;
        } else if (strcmp(argument, "--") == 0) {
            options_ended = true;
        } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
            return false;
        } else {
            const option which = find_option(argument);
            const char *attached = strchr(argument, '=');
            const char *wanted = option_texts[which].value;
            if (wanted ? !attached && i + 1 == count : attached != NULL)
                misuse("--%s takes %s", option_texts[which].name, wanted ? wanted : "no value");
            set_option(which, !wanted ? "" : attached ? attached + 1 : arguments[++i]);
        }
    }
    if (operand_count < chosen->least_operands || operand_count > chosen->most_operands)
        misuse("usage: polymap %s %s", chosen->name, chosen->usage);
    return true;
}

const char *text_of(option which)
{
    was_read[which] = true;
    return given[which];
}

const char *required_text(option which)
{
    if (!text_of(which))
        misuse("%s needs --%s %s", current->name, option_texts[which].name,
               option_texts[which].value);
    return text_of(which);
}

static _Noreturn void refuse_value(option which)
{
    misuse("--%s takes %s, not '%s'", option_texts[which].name, option_texts[which].value,
           text_of(which));
}

int parse_numbers(const char *text, double *values, int most)
{
    for (int count = 0; count < most;) {
        char *end = NULL;
        values[count] = strtod(text, &end);
        if (end == text || !isfinite(values[count++]) || (*end && *end != ','))
            break;
        if (!*end)
            return count;
        text = end + 1;
    }
    return 0;
}

bool next_assignment(option which, const char **rest, int count, assignment *found)
{
    if (!*rest || !**rest)
        return false;
    const size_t length = strcspn(*rest, "=,");
    if (length == 0 || length >= sizeof found->name)
        refuse_value(which);
    snprintf(found->name, sizeof found->name, "%.*s", (int)length, *rest);
    const char *text = *rest + length;
    for (int i = 0; i < count; i++) {
        char *end = NULL;
        if (*text++ != (i == 0 ? '=' : ','))
            refuse_value(which);
        found->values[i] = strtod(text, &end);
        if (end == text || !isfinite(found->values[i]) || (*end && *end != ','))
            refuse_value(which);
        text = end;
    }
    *rest = text + (*text == ',');
    return true;
}

int numbers_of(option which, double *values, int least, int most)
{
    const int count = text_of(which) ? parse_numbers(text_of(which), values, most) : 0;
    if (text_of(which) && count < least)
        refuse_value(which);
    return count;
}

double number_of(option which, double otherwise)
{
    numbers_of(which, &otherwise, 1, 1);
    return otherwise;
}

int64_t integer_of(option which, int64_t otherwise, int64_t lowest, int64_t highest)
{
    if (!text_of(which))
        return otherwise;
    const double value = number_of(which, 0);
    const double exact_up_to = 0x1p53;
    if (value != floor(value) || value < (double)lowest ||
        value > fmin((double)highest, exact_up_to))
        misuse("--%s takes a whole number from %" PRId64 " to %.0f, not '%s'",
               option_texts[which].name, lowest, fmin((double)highest, exact_up_to),
               text_of(which));
    return (int64_t)value;
}

int choice_of(option which)
{
    const char *choice = option_texts[which].value;
    for (int place = 0; text_of(which); place++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(text_of(which)) == length && strncmp(text_of(which), choice, length) == 0)
            return place;
        if (!choice[length])
            refuse_value(which);
        choice += length + 1;
    }
    return 0;
}

void no_effect(option which, const char *reason)
{
    if (text_of(which))
        say("warning: --%s has no effect %s", option_texts[which].name, reason);
}

void warn_of_unread_options(void)
{
    for (const option *which = current->options; *which; which++)
        if (!was_read[*which])
            no_effect(*which, "with these files and options");
}

void check_usage(polymap_status status)
{
    if (status == POLYMAP_EINVAL)
        misuse("%s", polymap_context_message(context));
    check(status);
}

polymap_variables variables_of(option which)
{
    polymap_variables variables = POLYMAP_VARIABLES_CANONICAL;
    if (text_of(which))
        check_usage(polymap_variables_find(context, text_of(which), &variables));
    return variables;
}

polymap_method chosen_method(void)
{
    static const polymap_method methods[] = {POLYMAP_METHOD_KICKS, POLYMAP_METHOD_PAPER,
                                             POLYMAP_METHOD_LENSES};
    return methods[choice_of(METHOD)];
}

polymap_options *library_options(void)
{
    static polymap_options *options;
    if (options)
        return options;
    double values[3];
    check(polymap_options_create(context, &options));
    check(polymap_options_set_method(context, options, chosen_method()));
    check(polymap_options_set_frame(context, options, (polymap_frame)choice_of(FRAME)));
    check(polymap_options_set_order(context, options, (int)integer_of(ORDER, 0, 1, 1000)));
    check(polymap_options_set_seed(context, options, integer_of(SEED, 0, 0, INT64_MAX)));
    check(polymap_options_set_variables(context, options, variables_of(VARIABLES)));
    check(polymap_options_set_direction(context, options,
                                        text_of(BACKWARD) ? POLYMAP_BACKWARD : POLYMAP_FORWARD));
    check(polymap_options_set_radiation(context, options, choice_of(RADIATION)));
    if (text_of(TOLERANCE) && number_of(TOLERANCE, 0) <= 0)
        misuse("the tolerance must be positive");
    check(polymap_options_set_tolerance(context, options, number_of(TOLERANCE, 0)));
    if (text_of(DEFECT_LIMIT))
        check_usage(polymap_options_set_defect_limit(context, options, number_of(DEFECT_LIMIT, 0)));
    if ((text_of(LENSES) || text_of(START)) && chosen_method() != POLYMAP_METHOD_LENSES)
        misuse("--%s needs --method lenses", option_texts[text_of(LENSES) ? LENSES : START].name);
    check_usage(polymap_options_set_lenses(context, options,
                                           (int)integer_of(LENSES, 0, 1, POLYMAP_MAX_LENSES)));
    if (numbers_of(REGION, values, 3, 3))
        check_usage(polymap_options_set_region(context, options, values[0], values[1], values[2]));
    if (numbers_of(APERTURE, values, 2, 2))
        check_usage(polymap_options_set_aperture(context, options, values[0], values[1]));
    return options;
}
