/* The exact action of a host's generator, as a kind of map. */
#ifndef PM_GENERATOR_GENERATOR_H
#define PM_GENERATOR_GENERATOR_H

#include "map/kind.h"

extern const pm_kind pm_generator_kind;

#endif
