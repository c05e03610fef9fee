/* What is known of a map beyond what tracking needs: figures, tables and reports, each under a
 * name. They are stored with a map of any kind. */
#ifndef PM_MAP_REMARKS_H
#define PM_MAP_REMARKS_H

#include "map/codec.h"

enum { PM_MOST_REMARKS = 256 };

#define PM_LONGITUDINAL_ERROR "longitudinal error"

typedef struct pm_remark {
    const char *name, *text; /* the text may be "" */
    int rows, columns;       /* a single figure has one of each */
    double *figures;         /* row by row */
    struct pm_remark *next;
} pm_remark;

/* Copies a remark into a map that the host does not have yet, in place of any of that name. A NULL
 * text stands for "". False when out of memory. */
bool pm_map_add_remark(polymap_map *map, pm_remark remark);

/* NULL if there is none of that name. */
const pm_remark *pm_map_remark(const polymap_map *map, const char *name);

/* The first figure of a remark, or NaN. */
double pm_map_remarked_figure(const polymap_map *map, const char *name);

/* Writes a remark of the map; or reads one into `remark`, which is then in the map's arena too, and
 * adds it to the map. */
void pm_code_remark(pm_codec *codec, polymap_map *map, pm_remark *remark);

#endif
