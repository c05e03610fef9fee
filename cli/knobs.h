/* How a run sets a map's knobs. */
#ifndef CLI_KNOBS_H
#define CLI_KNOBS_H

#include "options.h"

#define KNOB_OPTIONS PARAM, SETTINGS, RIPPLE, RAMP

/* These three free the map that they are given, unless they return it. */

/* With its knobs fixed, where --param says or else at their centres. */
polymap_map *fix_knobs(polymap_map *map);

/* The same, but only if --param is given. */
polymap_map *fix_params(polymap_map *map);

/* For a run, on every rank. The knobs are fixed unless they vary; then the library's options get
 * all but the --settings. */
polymap_map *prepare_knobs(polymap_map *map);

/* The map of turn 0 at a row of --settings, without its ripples. The caller frees it. */
polymap_map *map_at_setting(const polymap_map *map, size_t setting);

/* Lets each row of --settings serve that many particles. Returns the table's first column. */
double *share_settings(size_t particles, size_t *rows);

void require_settings_for(size_t particles);

/* Gives the library's options the --settings of `count` particles, `step` apart. */
void give_settings(size_t first, size_t step, size_t count);

/* Of all that varies the knobs in a run; 0 if nothing does. */
uint64_t knob_checksum(void);

#endif
