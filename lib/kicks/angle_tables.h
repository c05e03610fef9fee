#ifndef PM_KICKS_ANGLE_TABLES_H
#define PM_KICKS_ANGLE_TABLES_H

#include <polymap.h>

enum { PM_STEPS_PER_HALF_TURN = 65536 };

typedef struct {
    size_t kicks;
    const uint16_t *angles; /* for each kick, one for each plane */
} pm_angle_table;

/* By planes - 2 and order - 1, up to pm_highest_kick_order. */
extern const pm_angle_table pm_angle_tables[POLYMAP_MAX_VARIABLES / 2 - 1][POLYMAP_MAX_KICK_ORDER];

#endif
