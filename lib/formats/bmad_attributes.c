/* What the attributes of a Bmad taylor element, other than its terms, mean for its map. */
#include "formats/bmad_attributes.h"

#include <string.h>

static bool is_among(pm_field name, const char *const *list)
{
    while (*list && !pm_field_is(name, *list))
        list++;
    return *list;
}

static bool begins_with(pm_field name, const char *start)
{
    return pm_take(&name.start, start);
}

static bool is_zero(const char *setting)
{
    double value = 0;
    return pm_take(&setting, "=") && pm_take_number(&setting, &value) && value == 0 &&
           strchr(",;!", *pm_skip_blanks(setting));
}

void pm_judge_bmad_attribute(pm_listed_map *map, pm_field name, const char *setting)
{
    static const char *const labels[] = {"l", "type", "alias", "descrip", NULL};
    static const char *const movements[] = {"x_offset", "y_offset", "z_offset", "x_pitch",
                                            "y_pitch",  "tilt",     "hkick",    "vkick",
                                            "bl_hkick", "bl_vkick", NULL};
    static const char *const references[] = {"x_ref", "px_ref", "y_ref",     "py_ref",
                                             "z_ref", "pz_ref", "ref_orbit", NULL};
    if (name.length == 0 || is_among(name, labels))
        return;
    if (pm_field_is(name, "is_on")) {
        if (pm_take(&setting, "= f") || pm_take(&setting, "= .f"))
            pm_cannot_apply(map, "is_on = F", SIZE_MAX);
    } else if (begins_with(name, "tts")) {
        pm_leave_out(map, "spin", SIZE_MAX);
    } else if (begins_with(name, "tt") || is_among(name, references) ||
               (is_among(name, movements) && !is_zero(setting))) {
        pm_cannot_apply(map, name.start, name.length);
    } else if (!is_among(name, movements)) {
        pm_leave_out(map, name.start, name.length);
    }
}
