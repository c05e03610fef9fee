#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "options.h"

typedef struct {
    const char *name, *value, *help;
} option_text;

extern const option_text option_texts[OPTION_COUNT];

_Noreturn void show_command_help(const command *chosen);
_Noreturn void show_overview(const command *const *commands, size_t count);

#endif
