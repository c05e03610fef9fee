/* Lenses that follow tracked pairs. They have no linear terms, so the orbit and the matrix must be
 * known first, and far better than an average over the region gives them. Kicks that are fitted to
 * the innermost pairs alone do that, since the orders that they lack fall off quickly inward. */
#include "fit/sample.h"
#include "kicks/kicks.h"
#include "kicks/search.h"
#include "lenses/build.h"
#include "lenses/lenses.h"
#include "map/motion.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_PAIRS = 200 };

typedef struct {
    double amplitude;
    size_t index;
} ranked;

static int by_amplitude(const void *left, const void *right)
{
    const ranked *a = left, *b = right;
    if (a->amplitude != b->amplitude)
        return a->amplitude > b->amplitude ? 1 : -1;
    return (a->index > b->index) - (a->index < b->index);
}

static void copy_pair(const pm_pairs *from, size_t source, pm_pairs *to, size_t target)
{
    const size_t width = (size_t)from->dimension;
    memcpy(to->before + target * width, from->before + source * width, width * sizeof(double));
    memcpy(to->after + target * width, from->after + source * width, width * sizeof(double));
}

/* Sets `inner` to the pairs of least transverse amplitude, with every tenth held out. */
static polymap_status pick_inner(pm_call *call, const pm_tracking *tracking, size_t count,
                                 pm_tracking *inner)
{
    const pm_pairs *all = &tracking->all;
    pm_linear_part rough;
    PM_TRY(pm_tracking_linear_part(call->context, tracking, &rough));
    const pm_optics optics = pm_optics_of(rough.affine.matrix, all->dimension, rough.kept_energy);
    const pm_matrix to_floquet = pm_matrix_symplectic_inverse(optics.frame);
    double radii[PM_PLANE_ROOM];
    pm_covering_radii(&to_floquet, &optics, rough.affine.entrance, all->before, all->count,
                      (size_t)all->dimension, radii);
    const pm_matrix weights = pm_error_weights(to_floquet, all->dimension, radii);
    ranked *ranks = pm_arena_alloc(&call->scratch, all->count, sizeof *ranks);
    if (!ranks || !pm_pairs_init(&inner->all, &call->scratch, all->dimension, count))
        return pm_out_of_memory(call->context);
    for (size_t i = 0; i < all->count; i++) {
        double u[PM_ROOM];
        for (int k = 0; k < all->dimension; k++)
            u[k] = all->before[i * (size_t)all->dimension + (size_t)k] - rough.affine.entrance[k];
        pm_matrix_apply(&weights, all->dimension, u, u);
        ranks[i] = (ranked){pm_series_dot((size_t)all->dimension, u, u), i};
    }
    qsort(ranks, all->count, sizeof *ranks, by_amplitude);
    inner->held_out = count / 10;
    for (size_t i = 0; i < count; i++)
        copy_pair(all, ranks[i].index, &inner->all, i % 10 == 9 ? count - 1 - i / 10 : i - i / 10);
    return POLYMAP_OK;
}

static size_t pairs_for(const pm_tracking *tracking, int order)
{
    const int dimension = tracking->all.dimension;
    return LEAST_PAIRS + 5 * pm_unknown_count(dimension, 0, order, tracking->kept_energy) /
                             (size_t)(dimension - 1);
}

/* The expansion of the inner kicks about their orbit, in canonical variables. */
static polymap_status model_the_centre(pm_call *call, const pm_tracking *tracking,
                                       polymap_taylor **model)
{
    polymap_context *context = call->context;
    polymap_options options = *tracking->options;
    options.tolerance = 0;
    options.order = pm_has_time(tracking->all.dimension) ? PM_DEFAULT_ORDER : PM_DEFAULT_ORDER + 2;
    if (options.variables == POLYMAP_VARIABLES_ELEGANT)
        options.variables = POLYMAP_VARIABLES_CANONICAL;
    while (options.order > 1 && pairs_for(tracking, options.order) > 2 * tracking->all.count)
        options.order--;
    const size_t wanted = pairs_for(tracking, options.order);
    pm_tracking inner = {.options = &options, .kept_energy = tracking->kept_energy};
    PM_TRY(pick_inner(call, tracking, wanted < tracking->all.count ? wanted : tracking->all.count,
                      &inner));
    /* The host hears of progress from the lenses, and of nothing else about these kicks. */
    polymap_context quiet = {.threads = 1};
    if (context)
        quiet = *context;
    quiet.progress = NULL;
    polymap_map *kicks = NULL;
    call->context = &quiet;
    polymap_status status = pm_kicks_from_pairs(call, &inner, &kicks);
    call->context = context;
    if (status != POLYMAP_OK)
        return pm_fail(context, status, "%s", quiet.message);
    pm_map_find_optics(kicks, tracking->kept_energy);
    const double doubt = kicks->quality.error;
    if (!tracking->probed && doubt > 1e-6 && !isnan(kicks->optics.tunes[0]))
        pm_note(context,
                "the pairs fix the tunes only to about %.1g; more pairs near the orbit "
                "would do better",
                doubt);
    status = polymap_map_to_taylor(context, kicks, options.order, model);
    polymap_map_free(kicks);
    return status;
}

static polymap_status start(pm_call *call, const pm_tracking *tracking, const polymap_taylor *model,
                            polymap_map *map, pm_framed_pairs *pairs)
{
    pm_affine modelled = {.matrix = pm_taylor_matrix(model)};
    memcpy(modelled.entrance, model->entrance, sizeof modelled.entrance);
    pm_taylor_exit(model, modelled.exit);
    pm_tracking known = *tracking;
    known.probed = tracking->probed ? tracking->probed : &modelled;
    pm_linear_part linear;
    PM_TRY(pm_tracking_linear_part(call->context, &known, &linear));
    return pm_start_fitted_map(call->context, &call->scratch, tracking, &linear, false, map, pairs);
}

polymap_status pm_lenses_from_pairs(pm_call *call, const pm_tracking *tracking, polymap_map **map)
{
    polymap_context *context = call->context;
    const polymap_options *options = tracking->options;
    PM_TRY(pm_check_lens_options(context, options));
    if (tracking->all.count < LEAST_PAIRS)
        return pm_fail(context, POLYMAP_EINVAL,
                       "too few pairs: lenses need at least %d, and do well with %d, but there are "
                       "%zu (after dropping %zu lost). Track more particles",
                       LEAST_PAIRS, PM_LENS_POINTS, tracking->all.count, tracking->dropped);
    PM_TRY(pm_progress(context, 0));
    polymap_taylor *model = NULL;
    PM_TRY(model_the_centre(call, tracking, &model));
    polymap_map *made = pm_map_new(&pm_lenses_kind, tracking->all.dimension, options->variables);
    pm_framed_pairs pairs;
    polymap_status status =
        made ? start(call, tracking, model, made, &pairs) : pm_out_of_memory(context);
    if (status == POLYMAP_OK)
        status = pm_finish_lenses(call, options, model, &pairs, made, map);
    else
        polymap_map_free(made);
    polymap_taylor_free(model);
    return status;
}

size_t pm_lenses_points_wanted(const polymap_options *options, int dimension, int kept_energy)
{
    (void)options, (void)kept_energy;
    return (size_t)dimension * PM_LENS_POINTS / PM_RING_DIMENSION;
}
