#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "options.h"

extern const command compress_command, build_command, fit_command, sample_command, track_command,
    check_command, info_command, aperture_command, frequency_command, plot_command, compose_command,
    radiate_command, convert_command, export_command, refactor_command;

/* Becomes `python3 -m polymap` with these arguments, after which comes a NULL. */
_Noreturn void hand_to_python(int count, char **arguments);

#endif
