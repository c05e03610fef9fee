#include "base/variables.h"

#include "base/call.h"

#include <string.h>

/* Where the energy stands in the longitudinal plane. */
enum { FIRST = PM_LONGITUDINAL, LAST };

typedef struct {
    const char *name;
    const char *coordinates[PM_RING_DIMENSION];
    int energy;
} variable_set;

static const variable_set sets[] = {
    [POLYMAP_VARIABLES_CANONICAL] = {"canonical", {"x", "px", "y", "py", "z", "pz"}, LAST},
    [POLYMAP_VARIABLES_MADX] = {"madx", {"x", "px", "y", "py", "t", "pt"}, LAST},
    [POLYMAP_VARIABLES_PTC] = {"ptc", {"x", "px", "y", "py", "pt", "ct"}, FIRST},
    [POLYMAP_VARIABLES_PTC_PATH] = {"ptc-path", {"x", "px", "y", "py", "delta", "path"}, FIRST},
    [POLYMAP_VARIABLES_SIXTRACK] = {"sixtrack", {"x", "px", "y", "py", "sigma", "delta"}, LAST},
    [POLYMAP_VARIABLES_COSY] = {"cosy", {"x", "a", "y", "b", "l", "dk"}, LAST},
    [POLYMAP_VARIABLES_MARYLIE] = {"marylie", {"x", "px", "y", "py", "tau", "ptau"}, LAST},
    [POLYMAP_VARIABLES_BMAD] = {"bmad", {"x", "px", "y", "py", "z", "pz"}, LAST},
    [POLYMAP_VARIABLES_ELEGANT] = {"elegant", {"x", "xp", "y", "yp", "s", "delta"}, LAST},
    [POLYMAP_VARIABLES_TRACY] = {"tracy", {"x", "px", "y", "py", "delta", "ct"}, FIRST},
    [POLYMAP_VARIABLES_XTRACK] = {"xtrack", {"x", "px", "y", "py", "zeta", "pzeta"}, LAST},
    [POLYMAP_VARIABLES_PYAT] = {"pyat", {"x", "px", "y", "py", "delta", "ct"}, FIRST},
};

enum { SET_COUNT = sizeof sets / sizeof *sets };

static bool exists(polymap_variables variables, int coordinate)
{
    return (size_t)variables < SET_COUNT && coordinate >= 0 && coordinate < PM_RING_DIMENSION;
}

const char *polymap_variables_name(polymap_variables variables)
{
    return exists(variables, 0) ? sets[variables].name : "";
}

polymap_status polymap_variables_find(polymap_context *context, const char *name,
                                      polymap_variables *variables)
{
    pm_begin(context);
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, variables);
    char known[256];
    size_t used = 0;
    for (size_t i = 0; i < SET_COUNT; i++) {
        if (strcmp(name, sets[i].name) == 0) {
            *variables = (polymap_variables)i;
            return POLYMAP_OK;
        }
        used += pm_format(known + used, sizeof known - used, "%s%s", i ? ", " : "", sets[i].name);
    }
    return pm_fail(context, POLYMAP_EINVAL, "unknown variables '%.60s'; the choices are %s", name,
                   known);
}

const char *polymap_variables_coordinate(polymap_variables variables, int coordinate)
{
    return exists(variables, coordinate) ? sets[variables].coordinates[coordinate] : "";
}

const char *polymap_variables_unit(polymap_variables variables, int coordinate)
{
    if (!exists(variables, coordinate))
        return "";
    const bool milli = variables == POLYMAP_VARIABLES_SIXTRACK;
    if (coordinate == sets[variables].energy)
        return milli ? "1e-3" : "1";
    if (coordinate == 1 || coordinate == 3)
        return milli ? "mrad" : "rad";
    return milli ? "mm" : "m";
}

int polymap_variables_energy(polymap_variables variables)
{
    return exists(variables, 0) ? sets[variables].energy : PM_LONGITUDINAL + 1;
}

double polymap_variables_metre(polymap_variables variables)
{
    return variables == POLYMAP_VARIABLES_SIXTRACK ? 1000 : 1;
}

const char *pm_coordinate_name(int coordinate)
{
    static const char *const names[PM_ROOM] = {"q1", "p1", "q2", "p2", "q3", "p3",
                                               "q4", "p4", "q5", "p5", "q6", "p6"};
    return names[coordinate];
}

const char *pm_coordinate_in(polymap_variables variables, int dimension, int coordinate)
{
    return dimension > PM_RING_DIMENSION ? pm_coordinate_name(coordinate)
                                         : polymap_variables_coordinate(variables, coordinate);
}
