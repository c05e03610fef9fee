#include "construct/centre.h"

#include "lie/stable_orbit.h"
#include "lie/symplectic.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

static double distance(const double *a, const double *b, int size)
{
    double sum = 0;
    for (int k = 0; k < size; k++)
        sum = hypot(sum, a[k] - b[k]);
    return sum;
}

/* Where the terms have stopped converging, their matrix is no longer symplectic. */
static bool holds_a_ring(const polymap_taylor *taylor, const polymap_taylor *moved, int kept_energy)
{
    const double most_defect = 0.05;
    const int dimension = taylor->algebra.variables;
    const pm_matrix matrix = pm_taylor_matrix(moved);
    pm_matrix repaired = matrix;
    return distance(moved->entrance, taylor->entrance, pm_transverse(dimension)) <
               PM_FARTHEST_ORBIT * polymap_variables_metre(taylor->variables) &&
           pm_repair_matrix(NULL, "", dimension, kept_energy, most_defect, &repaired,
                            &(double){0}) == POLYMAP_OK &&
           pm_is_stable(&repaired, pm_oscillating(dimension, kept_energy));
}

static void note_reading(polymap_context *context, const polymap_taylor *moved,
                         polymap_variables variables)
{
    const int dimension = moved->algebra.variables;
    double orbit[PM_ROOM];
    memcpy(orbit, moved->entrance, sizeof orbit);
    pm_points_to_host(variables, dimension, orbit, 1);
    char text[16 * PM_ROOM] = "";
    size_t used = 0;
    for (int k = 0; k < dimension; k++)
        used += pm_format(text + used, sizeof text - used, "%s%.4g", k ? "," : "", orbit[k]);
    if (moved->is_line)
        pm_note(context,
                "the map is taken as a line, about its entrance. As a ring it would have the "
                "closed orbit %s; for that, convert it to a table first, and build the table",
                text);
    else
        pm_note(context,
                "assuming a ring: its closed orbit, %s, is not the point about which it is "
                "expanded, and the tunes, the region and the aperture are those about the orbit. "
                "For a transfer line or part of a ring, give its entrance (--entrance)",
                text);
}

polymap_status pm_centre_on_orbit(polymap_context *context, const polymap_taylor *taylor,
                                  polymap_variables variables, polymap_taylor **centred)
{
    const double metre = polymap_variables_metre(taylor->variables);
    const double rounding = 1e-14 * metre;
    const double worth_a_note = 1e-6 * metre;
    const int kept_energy = pm_taylor_kept_energy(taylor);
    const int size = pm_oscillating(taylor->algebra.variables, kept_energy);
    double orbit[PM_ROOM] = {0};
    pm_taylor_exit(taylor, orbit);
    const double gap = distance(orbit, taylor->entrance, size);
    if (gap <= rounding)
        return POLYMAP_OK;
    const polymap_status status = polymap_taylor_closed_orbit(NULL, taylor, orbit);
    polymap_taylor *moved =
        status == POLYMAP_ENOMEM ? NULL : pm_taylor_copy(taylor, taylor->algebra.order);
    if (!moved)
        return pm_out_of_memory(context);
    if (status == POLYMAP_OK)
        pm_taylor_shift(moved, orbit);
    const bool closes = status == POLYMAP_OK && holds_a_ring(taylor, moved, kept_energy);
    const pm_matrix matrix = pm_taylor_matrix(taylor);
    if (closes && distance(orbit, taylor->entrance, size) > worth_a_note)
        note_reading(context, moved, variables);
    else if (!closes && !taylor->is_line && gap > worth_a_note && pm_is_stable(&matrix, size))
        pm_note(context, "the map has no stable closed orbit where its terms hold, so it is taken "
                         "as a line: its orbit and tunes are those at its entrance. If it is a "
                         "ring, expand it about its closed orbit");
    if (closes && !taylor->is_line)
        *centred = moved;
    else
        polymap_taylor_free(moved);
    return POLYMAP_OK;
}
