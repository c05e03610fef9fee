#ifndef PM_KICKS_ANGLE_TABLES_H
#define PM_KICKS_ANGLE_TABLES_H

#include <polymap.h>

enum { PM_STEPS_PER_HALF_TURN = 65536 };

typedef struct {
    size_t kicks;
    const uint16_t *angles; /* for each kick, one for each plane */
} pm_angle_table;

/* By planes - 2 and order - 1. */
extern const pm_angle_table pm_angle_tables[2][POLYMAP_MAX_KICK_ORDER];

#endif
