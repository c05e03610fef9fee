/* Polynomial maps from Taylor maps and Lie maps. */
#include "base/checks.h"
#include "construct/centre.h"
#include "construct/damped.h"
#include "construct/verdict.h"
#include "fit/find_reach.h"
#include "fit/taylor_input.h"
#include "formats/source.h"
#include "kinds/table.h"
#include "lie/symplectic.h"
#include "map/motion.h"
#include "taylor/slopes.h"

#include <math.h>
#include <string.h>

typedef struct {
    pm_taylor_input input;
    const pm_kind *kind;
    polymap_taylor *owned;   /* the whole input, if it was made here */
    polymap_taylor *centred; /* the input about its closed orbit, if that lies elsewhere */
    polymap_lie *lie;
} build;

static polymap_status choose_kind(polymap_context *context, build *job, int dimension, int own,
                                  int available)
{
    const polymap_options *options = job->input.options;
    job->kind = pm_kind_of_method(options->method);
    if (!job->kind || !job->kind->choose_order || !job->kind->from_taylor)
        return pm_fail(context, POLYMAP_EINVAL, "this method cannot start from a Taylor map");
    const polymap_taylor *with_knobs = job->input.with_knobs;
    const int variables = with_knobs ? with_knobs->algebra.variables : dimension;
    PM_TRY(pm_check_kind(context, job->kind, dimension));
    PM_TRY(pm_check_kick_order(context, dimension, variables - dimension, options->order));
    PM_TRY(job->kind->choose_order(context, options, own, available, &job->input.order));
    if (variables > PM_RING_DIMENSION && job->input.order > pm_highest_kick_order(variables))
        job->input.order = pm_highest_kick_order(variables);
    return POLYMAP_OK;
}

/* A region lies about the closed orbit, so the input is factored anew there. Its defect has been
 * judged where it was expanded. */
static polymap_status move_to_orbit(polymap_context *context, build *job)
{
    pm_taylor_input *input = &job->input;
    const double defect = job->lie->defects[0];
    polymap_lie_free(job->lie);
    job->lie = NULL;
    polymap_context quiet = {.threads = 1};
    const polymap_status status =
        pm_lie_factor(&quiet, job->centred, input->order, INFINITY, &input->optics, &job->lie);
    if (status != POLYMAP_OK)
        return pm_fail(context, status, "%s", quiet.message);
    job->lie->defects[0] = defect;
    input->whole = job->centred;
    return POLYMAP_OK;
}

static polymap_status finish(pm_call *call, const build *job, polymap_map *made)
{
    const pm_taylor_input *input = &job->input;
    if (job->centred && input->whole != job->centred) {
        memcpy(made->orbit, job->centred->entrance, sizeof made->orbit);
        pm_points_to_host(made->variables, made->dimension, made->orbit, 1);
        (void)pm_map_find_optics(made, input->optics.kept_energy);
    }
    pm_map_note_optics(call->context, made);
    if (!input->options->has_region)
        return POLYMAP_OK;
    enum { POINTS = 256 };
    double *pairs = NULL;
    PM_TRY(pm_whole_turn_pairs(call, input, POINTS, &pairs));
    return pm_judge_error(call->context, input->options, made, pairs, POINTS);
}

static polymap_status make(pm_call *call, const build *job, polymap_map **map)
{
    polymap_map *made = NULL;
    polymap_status status = job->kind->from_taylor(call, &job->input, &made);
    if (status == POLYMAP_OK)
        status = finish(call, job, made);
    if (status != POLYMAP_OK) {
        polymap_map_free(made);
        return pm_blame_region(call->context, status, job->input.options, job->input.variables);
    }
    PM_TRY(pm_reach_from_taylor(call, job->centred ? job->centred : job->input.whole, made));
    *map = made;
    return POLYMAP_OK;
}

/* `generator_frame` is the frame in which the generators are now. */
static polymap_status refactor(pm_call *call, build *job, pm_matrix generator_frame,
                               polymap_map **map)
{
    pm_taylor_input *input = &job->input;
    const polymap_options *options = input->options;
    PM_TRY(pm_centre_on_orbit(call->context, input->whole, input->variables, &job->centred));
    if (job->centred && options->has_region) {
        PM_TRY(move_to_orbit(call->context, job));
        generator_frame = input->optics.frame;
    }
    input->out_of = options->frame == POLYMAP_FRAME_AUTO
                        ? input->optics.frame
                        : pm_matrix_identity(input->optics.dimension);
    const pm_matrix change =
        pm_matrix_multiply(pm_matrix_symplectic_inverse(generator_frame), input->out_of);
    bool moves = false;
    for (int i = 0; i < change.dimension; i++)
        for (int j = 0; j < change.dimension; j++)
            moves = moves || generator_frame.at[i][j] != input->out_of.at[i][j];
    if (moves && !pm_lie_substitute(job->lie, &change))
        return pm_out_of_memory(call->context);
    input->lie = job->lie;
    input->affine.matrix = job->lie->matrix;
    memcpy(input->affine.entrance, job->lie->entrance, sizeof input->affine.entrance);
    memcpy(input->affine.exit, job->lie->exit, sizeof input->affine.exit);
    input->region =
        pm_region_of(&input->optics, input->variables, job->lie->entrance, options->region);
    return make(call, job, map);
}

static polymap_status from_taylor(pm_call *call, build *job, const polymap_taylor *taylor,
                                  polymap_map **map)
{
    pm_taylor_input *input = &job->input;
    polymap_context *context = call->context;
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, map);
    PM_TRY(choose_kind(context, job, taylor->algebra.variables, taylor->algebra.order,
                       taylor->algebra.order));
    input->variables = taylor->variables;
    if (taylor->variables == POLYMAP_VARIABLES_ELEGANT)
        PM_TRY(pm_taylor_from_slopes(context, taylor, &job->owned));
    input->whole = job->owned ? job->owned : taylor;
    PM_TRY(pm_lie_factor(context, input->whole, input->order, input->options->defect_limit,
                         &input->optics, &job->lie));
    return refactor(call, job, input->optics.frame, map);
}

static polymap_status from_lie(pm_call *call, build *job, const polymap_lie *lie, polymap_map **map)
{
    pm_taylor_input *input = &job->input;
    polymap_context *context = call->context;
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, map);
    const int own = lie->algebra.order - 1;
    PM_TRY(choose_kind(context, job, lie->algebra.variables, own, POLYMAP_MAX_KICK_ORDER));
    const int order = input->order;
    input->variables = lie->variables;
    job->lie = pm_lie_copy(lie, order + 1);
    if (!job->lie)
        return pm_out_of_memory(context);
    const int kept_energy = pm_lie_kept_energy(lie);
    double defect = 0;
    PM_TRY(pm_repair_matrix(context, "the map is", lie->algebra.variables, kept_energy, INFINITY,
                            &job->lie->matrix, &defect));
    input->optics = pm_optics_of(job->lie->matrix, lie->algebra.variables, kept_energy);
    /* The generators go on acting above their own order, and the kicks are judged by that too. */
    const int judged = order + 2 > own ? order + 2 : own;
    PM_TRY(polymap_lie_to_taylor(context, lie, judged, &job->owned));
    input->whole = job->owned;
    return refactor(call, job, pm_matrix_identity(lie->algebra.variables), map);
}

static polymap_status leave(pm_call *call, build *job, polymap_status status)
{
    polymap_taylor_free(job->owned);
    polymap_taylor_free(job->centred);
    polymap_lie_free(job->lie);
    return pm_leave(call, status);
}

polymap_status polymap_map_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    if (options && options->keeps_radiation)
        return pm_leave(&call, pm_build_damped(context, taylor, options, map));
    build job = {.input.options = pm_options_or_defaults(options)};
    return leave(&call, &job, from_taylor(&call, &job, taylor, map));
}

polymap_status polymap_map_from_lie(polymap_context *context, const polymap_lie *lie,
                                    const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    build job = {.input.options = pm_options_or_defaults(options)};
    return leave(&call, &job, from_lie(&call, &job, lie, map));
}

polymap_status polymap_map_from_source(polymap_context *context, const polymap_source *source,
                                       size_t index, const polymap_options *options,
                                       polymap_map **map)
{
    pm_begin(context);
    options = pm_options_or_defaults(options);
    if (options->method != POLYMAP_METHOD_KICKS || options->keeps_radiation)
        return pm_fail(context, POLYMAP_EINVAL,
                       "only kicks keep knobs, and only from a map without radiation");
    pm_call call = pm_enter(context);
    build job = {.input.options = options};
    polymap_taylor *taylor = NULL;
    polymap_taylor *with_knobs = NULL;
    polymap_status status = polymap_source_get(context, source, index, &taylor);
    if (status == POLYMAP_OK)
        status = pm_source_with_knobs(context, source, index, taylor, &with_knobs);
    if (status == POLYMAP_OK && with_knobs->algebra.order > taylor->algebra.order) {
        polymap_taylor *padded = pm_taylor_copy(taylor, with_knobs->algebra.order);
        polymap_taylor_free(taylor);
        taylor = padded;
        status = padded ? POLYMAP_OK : pm_out_of_memory(context);
    }
    job.input.with_knobs = with_knobs;
    if (status == POLYMAP_OK)
        status = from_taylor(&call, &job, taylor, map);
    polymap_taylor_free(taylor);
    polymap_taylor_free(with_knobs);
    return leave(&call, &job, status);
}
