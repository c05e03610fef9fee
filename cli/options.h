/* The command line. A value that is not what its option takes ends the command as bad usage. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include "option_list.h"
#include "support.h"

#define OPTION_IDENTIFIER(identifier, name, value, help) identifier,
typedef enum { NO_OPTION, ALL_OPTIONS(OPTION_IDENTIFIER) OPTION_COUNT } option;

typedef struct {
    const char *name, *usage, *summary, *details, *example;
    int least_operands, most_operands;
    const option *options; /* ends in NO_OPTION */
    void (*run)(void);
} command;

typedef struct {
    const char *name, *value, *help;
} option_text;

extern const option_text option_texts[OPTION_COUNT];
extern char **operands;
extern int operand_count;

/* Returns false if the help is asked for. */
bool parse_arguments(const command *chosen, int count, char **arguments);

_Noreturn void misuse(const char *format, ...) PRINTF(1, 2);

/* NULL if the option is not given; "" for a flag. */
const char *text_of(option which);
const char *required_text(option which);
int64_t integer_of(option which, int64_t otherwise, int64_t lowest, int64_t highest);
double number_of(option which, double otherwise);

/* Returns how many there are; 0 if the option is not given. */
int numbers_of(option which, double *values, int least, int most);

typedef struct {
    char name[64];
    double values[3];
} assignment;

/* Takes NAME= and `count` numbers off `rest`, which begins as the option's text. */
bool next_assignment(option which, const char **rest, int count, assignment *found);

/* The place of the value among the choices in the option's help, or 0. */
int choice_of(option which);

polymap_method chosen_method(void);
polymap_variables variables_of(option which);

/* Up to `most` finite numbers with commas between; 0 if the text is anything else. */
int parse_numbers(const char *text, double *values, int most);

/* Warns, if the option is given, that it has no effect for that reason. */
void no_effect(option which, const char *reason);

/* Warns of each option that is given, and that nothing has asked for. */
void warn_of_unread_options(void);

/* For a setter that refuses an option's value. */
void check_usage(polymap_status status);

/* The library's options, from whichever of their flags are given. */
polymap_options *library_options(void);

#endif
