/* From a Taylor map to its generators, one degree at a time (Dragt and Finn, J. Math. Phys. 17
 * (1976) 2215, as the paper uses it). */
#include "base/checks.h"
#include "base/options.h"
#include "lie/lie.h"
#include "lie/momenta.h"
#include "lie/symplectic.h"
#include "series/poisson.h"

#include <math.h>
#include <string.h>

/* The root sum of squares of a vector's terms of one order. */
static double size_at(pm_algebra algebra, const double *vector, int order)
{
    const size_t first = pm_term_count(algebra.variables, order - 1);
    const size_t count = pm_term_count(algebra.variables, order) - first;
    double sum = 0;
    for (int k = 0; k < algebra.variables; k++) {
        const double *terms = vector + pm_at(algebra, k) + first;
        sum += pm_series_dot(count, terms, terms);
    }
    return sqrt(sum);
}

/* What each order's defect is judged against. An order that holds nothing but noise would be all
 * defect, so its size is at least a thousandth of what the other orders, or one metre, suggest. */
static void find_sizes(pm_algebra algebra, const double *map, double metre, double *sizes)
{
    double growth = 1 / metre;
    for (int order = 2; order <= algebra.order; order++) {
        sizes[order] = size_at(algebra, map, order);
        growth = fmax(growth, pow(sizes[order], 1.0 / (order - 1)));
    }
    for (int order = 2; order <= algebra.order; order++)
        sizes[order] = fmax(sizes[order], 1e-3 * pow(growth, order - 1));
}

/* Takes the orbits and the matrix off, and goes to the frame. Without `cancelling`, every term and
 * entry counts by its magnitude, which bounds what rounding in the input can become. */
static bool isolate_nonlinear_part(polymap_taylor *map, pm_matrix matrix, pm_matrix frame,
                                   bool cancelling)
{
    const pm_algebra algebra = map->algebra;
    pm_matrix before = pm_matrix_multiply(pm_matrix_symplectic_inverse(matrix), frame);
    pm_matrix after = pm_matrix_symplectic_inverse(frame);
    if (!cancelling) {
        before = pm_matrix_magnitudes(before);
        after = pm_matrix_magnitudes(after);
        for (size_t i = 0; i < pm_at(algebra, algebra.variables); i++)
            map->terms[i] = fabs(map->terms[i]);
    }
    for (int k = 0; k < algebra.variables; k++)
        memset(pm_taylor_output(map, k), 0, pm_term_count(algebra.variables, 1) * sizeof(double));
    if (!pm_vector_substitute(algebra, &before, map->terms))
        return false;
    pm_vector_multiply(algebra, &after, map->terms);
    for (int k = 0; k < algebra.variables; k++)
        pm_taylor_output(map, k)[1 + k] = 1;
    return true;
}

/* Beside a ring's sextupoles, slopes in place of momenta leave a defect as small as some files'
 * rounding. They show in another way: multiplying them by 1 + delta removes it. */
static polymap_status refuse_slopes(polymap_context *context, const polymap_taylor *taylor,
                                    double defect)
{
    const double rounding = 1e-9;
    if (!pm_has_time(taylor->algebra.variables) || defect < rounding)
        return POLYMAP_OK;
    polymap_taylor *with_momenta = NULL;
    polymap_lie *lie = NULL;
    pm_optics optics;
    polymap_status status = pm_slopes_as_momenta(taylor, &with_momenta);
    if (status == POLYMAP_OK)
        status = pm_lie_factor(NULL, with_momenta, 2, INFINITY, &optics, &lie);
    const bool slopes = status == POLYMAP_OK && lie->defects[2] < defect / 20;
    polymap_taylor_free(with_momenta);
    polymap_lie_free(lie);
    if (status == POLYMAP_ENOMEM)
        return pm_out_of_memory(context);
    if (slopes)
        return pm_fail(
            context, POLYMAP_ESYMPLECTIC,
            "the map is not symplectic: the defect is %.2g at order 2. Likely cause: slopes in "
            "place of canonical momenta, since multiplying them by 1 + delta removes it",
            defect);
    return POLYMAP_OK;
}

/* A host that lowers the limit wants it kept, whatever the file's digits. */
static bool allows_for_digits(double limit)
{
    return limit >= pm_options_or_defaults(NULL)->defect_limit;
}

/* Where alpha is large, a file's terms cancel a thousandfold and more in the frame, and so its
 * rounding grows. A defect above the limit passes if it is explained by the file's digits, by the
 * repair that they forced on the matrix, or by rounding at a thousandth of the limit. */
static polymap_status judge_defect(polymap_context *context, const polymap_taylor *input,
                                   const polymap_lie *lie, pm_matrix frame, int order, double size,
                                   double limit)
{
    const double defect = lie->defects[order];
    /* A host that raises the limit has chosen to accept such a map. */
    if (order == 2 && limit <= pm_options_or_defaults(NULL)->defect_limit)
        PM_TRY(refuse_slopes(context, input, defect));
    if (defect <= fmax(limit, input->noise))
        return POLYMAP_OK;
    polymap_taylor *bound = pm_taylor_copy(input, order);
    const bool bounded = bound && isolate_nonlinear_part(bound, lie->matrix, frame, false);
    const double uncancelled = bounded ? size_at(bound->algebra, bound->terms, order) : 0;
    polymap_taylor_free(bound);
    if (!bounded)
        return pm_out_of_memory(context);
    const bool by_digits = allows_for_digits(limit);
    const double rounding = fmax(1e-3 * limit, by_digits ? input->rounding : 0);
    const double by_matrix = by_digits ? order * fmin(lie->defects[1], input->linear_rounding) : 0;
    if (!(defect <= rounding * uncancelled / size + by_matrix))
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the map is not symplectic: the defect is %.2g at order %d, above the "
                       "limit of %.2g. Likely cause: %s",
                       defect, order, limit,
                       order <= 3
                           ? "slopes in place of canonical momenta, a time and an "
                             "energy that are not conjugate, or a wrong or missing term"
                           : "terms of that order are wrong or missing; a lower order may do");
    pm_note(context,
            "the terms of order %d have few digits to spare: rounding explains their defect of "
            "%.2g, which was repaired",
            order, defect);
    return POLYMAP_OK;
}

static void drop_time_dependence(polymap_lie *lie, int kept_energy)
{
    for (size_t i = 0; kept_energy != PM_NO_ENERGY && i < lie->algebra.count; i++)
        if (lie->basis.monomials[i].exponents[pm_conjugate(kept_energy)] > 0)
            lie->terms[i] = 0;
}

static polymap_status peel_generators(polymap_context *context, const polymap_taylor *input,
                                      polymap_taylor *map, const pm_optics *optics,
                                      double defect_limit, double *work, polymap_lie *lie)
{
    const pm_algebra algebra = map->algebra;
    double *field = work + pm_at(algebra, PM_EXP_WORK);
    double sizes[PM_MAX_DEGREE];
    find_sizes(algebra, map->terms, polymap_variables_metre(map->variables), sizes);
    for (int order = 2; order <= algebra.order; order++) {
        const double size = fmax(sizes[order], size_at(algebra, map->terms, order));
        pm_generator_of(algebra, map->terms, order + 1, lie->terms);
        drop_time_dependence(lie, optics->kept_energy);
        pm_hamiltonian_field(algebra, lie->terms, order + 1, order + 1, field);
        bool finite = isfinite(size);
        for (int k = 0; finite && k < algebra.variables; k++)
            finite = pm_lie_exp(algebra, -1, field, pm_taylor_output(map, k), work);
        if (!finite)
            return pm_fail(context, POLYMAP_ENUMERIC, "the map's terms of order %d overflow",
                           order);
        /* What is left at this order is the defect. */
        lie->defects[order] = size_at(algebra, map->terms, order) / size;
        lie->defects[0] = fmax(lie->defects[0], lie->defects[order]);
        PM_TRY(judge_defect(context, input, lie, optics->frame, order, size, defect_limit));
        const size_t first = pm_term_count(algebra.variables, order - 1);
        for (int k = 0; k < algebra.variables; k++)
            memset(pm_taylor_output(map, k) + first, 0,
                   (pm_term_count(algebra.variables, order) - first) * sizeof(double));
    }
    return POLYMAP_OK;
}

static polymap_status repair_matrix(polymap_context *context, const polymap_taylor *input,
                                    int kept_energy, double limit, polymap_lie *lie)
{
    const pm_matrix given = lie->matrix = pm_taylor_matrix(input);
    PM_TRY(pm_repair_matrix(context, "the map is", given.dimension, kept_energy,
                            allows_for_digits(limit) ? fmax(limit, input->linear_rounding) : limit,
                            &lie->matrix, &lie->defects[1]));
    if (lie->defects[1] > limit)
        pm_note(context,
                "the linear part has few digits to spare: rounding explains its defect of %.2g, "
                "which was repaired. The tunes may be off by about as much",
                lie->defects[1]);
    /* Finite differences leave a matrix some ten thousand times better than the terms above it. */
    pm_note_repair(context, given, kept_energy, fmax(input->linear_rounding, 1e-4 * input->noise));
    return POLYMAP_OK;
}

static polymap_status factor(polymap_context *context, const polymap_taylor *input,
                             polymap_taylor *map, double defect_limit, pm_optics *optics,
                             polymap_lie *lie)
{
    const int kept_energy = pm_taylor_kept_energy(input);
    const int dimension = map->algebra.variables;
    lie->variables = map->variables;
    lie->is_line = map->is_line;
    memcpy(lie->entrance, map->entrance, sizeof lie->entrance);
    pm_taylor_exit(map, lie->exit);
    if (kept_energy != PM_NO_ENERGY)
        lie->exit[kept_energy] = lie->entrance[kept_energy];
    PM_TRY(repair_matrix(context, input, kept_energy, defect_limit, lie));
    lie->defects[0] = lie->defects[1];
    *optics = pm_optics_of(lie->matrix, dimension, kept_energy);
    double *work = pm_series_alloc(map->algebra, &map->arena, PM_EXP_WORK + dimension);
    if (!work || !isolate_nonlinear_part(map, lie->matrix, optics->frame, true))
        return pm_out_of_memory(context);
    return peel_generators(context, input, map, optics, defect_limit, work, lie);
}

polymap_status pm_lie_factor(polymap_context *context, const polymap_taylor *taylor, int order,
                             double defect_limit, pm_optics *optics, polymap_lie **lie)
{
    polymap_taylor *map = pm_taylor_copy(taylor, order);
    polymap_lie *made = pm_lie_new(taylor->algebra.variables, order + 1);
    const polymap_status status = map && made
                                      ? factor(context, taylor, map, defect_limit, optics, made)
                                      : pm_out_of_memory(context);
    polymap_taylor_free(map);
    if (status == POLYMAP_OK)
        *lie = made;
    else
        polymap_lie_free(made);
    return status;
}

bool pm_lie_substitute(polymap_lie *lie, const pm_matrix *matrix)
{
    return pm_substitute_matrix(lie->algebra, matrix, lie->terms, 1);
}

static polymap_status from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                  double defect_limit, polymap_lie **lie)
{
    PM_REQUIRE(context, taylor);
    PM_REQUIRE(context, lie);
    PM_TRY(pm_check_canonical(context, taylor->variables, "a Lie map"));
    pm_optics optics;
    polymap_lie *made = NULL;
    PM_TRY(pm_lie_factor(context, taylor, taylor->algebra.order, defect_limit, &optics, &made));
    const pm_matrix to_frame = pm_matrix_symplectic_inverse(optics.frame);
    if (!pm_lie_substitute(made, &to_frame)) {
        polymap_lie_free(made);
        return pm_out_of_memory(context);
    }
    *lie = made;
    return POLYMAP_OK;
}

polymap_status polymap_lie_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_lie **lie)
{
    pm_call call = pm_enter(context);
    return pm_leave(
        &call, from_taylor(context, taylor, pm_options_or_defaults(options)->defect_limit, lie));
}
