#ifndef CLI_MOMENTUM_H
#define CLI_MOMENTUM_H

#include "support.h"

/* aperture --momentum. Every rank calls it. */
void study_momentum(const polymap_map *map);

#endif
