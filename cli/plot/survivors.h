#ifndef CLI_PLOT_SURVIVORS_H
#define CLI_PLOT_SURVIVORS_H

#include "plot/picture.h"

#include <stdio.h>

#define SURVIVOR_COLUMNS "x y energy host_turns map_turns"

/* Draws the rows of polymap_map_get_survival(): the host's survivors beside the map's. */
void plot_survivors(FILE *script, const picture *drawing);

#endif
