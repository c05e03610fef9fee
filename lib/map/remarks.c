#include "map/remarks.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Returns how many remarks come before it. */
static int attach(polymap_map *map, pm_remark *remark)
{
    int place = 0;
    pm_remark **link = &map->remarks;
    for (; *link && strcmp((*link)->name, remark->name) != 0; place++)
        link = &(*link)->next;
    remark->next = *link ? (*link)->next : NULL;
    *link = remark;
    return place;
}

static void *copy(polymap_map *map, const void *bytes, size_t size)
{
    void *room = pm_arena_alloc(&map->arena, size, 1);
    return room && size > 0 ? memcpy(room, bytes, size) : room;
}

bool pm_map_add_remark(polymap_map *map, pm_remark remark)
{
    const char *text = remark.text ? remark.text : "";
    remark.name = copy(map, remark.name, strlen(remark.name) + 1);
    remark.text = copy(map, text, strlen(text) + 1);
    remark.figures =
        copy(map, remark.figures, (size_t)remark.rows * (size_t)remark.columns * sizeof(double));
    pm_remark *kept = copy(map, &remark, sizeof remark);
    if (!kept || !remark.name || !remark.text || !remark.figures)
        return false;
    attach(map, kept);
    return true;
}

const pm_remark *pm_map_remark(const polymap_map *map, const char *name)
{
    const pm_remark *remark = map->remarks;
    while (remark && strcmp(remark->name, name) != 0)
        remark = remark->next;
    return remark;
}

double pm_map_remarked_figure(const polymap_map *map, const char *name)
{
    const pm_remark *remark = pm_map_remark(map, name);
    return remark && remark->rows > 0 && remark->columns > 0 ? remark->figures[0] : NAN;
}

void pm_code_remark(pm_codec *codec, polymap_map *map, pm_remark *remark)
{
    pm_code_text(codec, map, &remark->name);
    pm_code_text(codec, map, &remark->text);
    pm_code_field(codec, &remark->rows, 0, INT_MAX);
    pm_code_field(codec, &remark->columns, 0, INT_MAX);
    const size_t count = (size_t)remark->rows * (size_t)remark->columns;
    if (pm_is_reading(codec))
        remark->figures = pm_codec_reserve(codec, map, count, sizeof(double), 1);
    pm_code_figures(codec, remark->figures, count);
    if (pm_is_reading(codec))
        pm_codec_require(codec, attach(map, remark) < PM_MOST_REMARKS,
                         "a map has too many remarks");
}
