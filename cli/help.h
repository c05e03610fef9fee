#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "options.h"

_Noreturn void show_command_help(const command *chosen);
_Noreturn void show_overview(const command *const *commands, size_t count);

#endif
