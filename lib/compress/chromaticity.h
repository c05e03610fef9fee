/* A fit spreads its error over the volume, and leaves some in the chromaticities. Optics programs
 * read those on the closed orbit, so they are made the host's. */
#ifndef PM_COMPRESS_CHROMATICITY_H
#define PM_COMPRESS_CHROMATICITY_H

#include "compress/sections.h"

/* Adds two weak lenses to the last section. */
polymap_status pm_trim_chromaticity(const pm_ring *ring, pm_arena *arena, pm_section *sections);

#endif
