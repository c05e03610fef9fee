/* The refactorisation of section 4, from exp(:f3:) exp(:f4:) to the product of eq. 27. */
#include "fit/taylor_input.h"
#include "map/deliver.h"
#include "paper/paper.h"
#include "paper/solver.h"

/* The paper's factors are not fitted, but a region still gets its error measured. */
static polymap_status measure_paper(pm_call *call, const pm_taylor_input *input, polymap_map *map)
{
    PM_TRY(pm_measure_error(call, input, map));
    const double tolerance = input->options->tolerance;
    if (tolerance > 0 && map->quality.error > tolerance)
        return pm_fail(call->context, POLYMAP_ETOLERANCE,
                       "the paper's factors have an error of %.3g, above the tolerance of %.3g; "
                       "kicks go to higher orders",
                       map->quality.error, tolerance);
    return POLYMAP_OK;
}

polymap_status pm_paper_from_taylor(pm_call *call, const pm_taylor_input *input, polymap_map **map)
{
    polymap_context *context = call->context;
    pm_paper paper;
    pm_matrix rotation;
    PM_TRY(pm_paper_refactor(context, input->lie, input->options->frame == POLYMAP_FRAME_AUTO,
                             &paper, &rotation));
    pm_taylor_input rotated = *input;
    rotated.out_of = pm_matrix_multiply(input->out_of, rotation);
    polymap_map *made = pm_map_new(&pm_paper_kind, input->optics.dimension, input->variables);
    polymap_status status =
        made ? pm_start_map(context, &rotated, made) : pm_out_of_memory(context);
    if (status == POLYMAP_OK) {
        made->order = input->order;
        *(pm_paper *)made->data = paper;
        PM_TRY(pm_map_deliver(context, made, &made));
        if (input->options->has_region)
            status = measure_paper(call, input, made);
    }
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return status;
    }
    if (input->optics.kept_energy != PM_NO_ENERGY)
        pm_note(context, "the map has no RF, but the paper's factors change the energy slightly, "
                         "and more as the time slips; kicks keep it exactly");
    *map = made;
    return POLYMAP_OK;
}
