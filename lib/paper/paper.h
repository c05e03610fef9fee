/* The product of eq. 27 in section 4 of G. Rangarajan's paper, as a kind of map. */
#ifndef PM_PAPER_PAPER_H
#define PM_PAPER_PAPER_H

#include "map/kind.h"

extern const pm_kind pm_paper_kind;

/* Its builder. */
polymap_status pm_paper_from_taylor(pm_call *call, const struct pm_taylor_input *input,
                                    polymap_map **map);

#endif
