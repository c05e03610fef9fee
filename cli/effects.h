/* What a map does beyond symplectic motion: radiation and apertures. */
#ifndef CLI_EFFECTS_H
#define CLI_EFFECTS_H

#include "support.h"

#include <jansson.h>

enum { ALL_EFFECTS = POLYMAP_EFFECT_DAMPING | POLYMAP_EFFECT_NOISE | POLYMAP_EFFECT_APERTURE };

/* As load_map, and then without the effects that --without names. */
polymap_map *load_ring(const char *path);

bool has_noise(const polymap_map *map);

/* Adds the effects, the damping times and the equilibrium beam, as far as the map has them. */
void report_effects(json_t *report, const polymap_map *map);

#endif
