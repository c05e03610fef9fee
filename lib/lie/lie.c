/* The handle of a Lie map, and access to its parts. */
#include "lie/lie.h"

#include "base/checks.h"
#include "base/options.h"
#include "lie/symplectic.h"
#include "series/series.h"

#include <math.h>
#include <string.h>

polymap_lie *pm_lie_new(int dimension, int degree)
{
    pm_arena arena = {0};
    polymap_lie *lie = pm_arena_alloc(&arena, 1, sizeof *lie);
    double *terms = pm_doubles(&arena, pm_term_count(dimension, degree));
    if (!lie || !terms || !pm_basis_init(&lie->basis, &arena, dimension, degree)) {
        pm_arena_release(&arena);
        return NULL;
    }
    lie->arena = arena;
    lie->algebra = pm_algebra_at(&lie->basis, degree);
    lie->matrix = pm_matrix_identity(dimension);
    lie->terms = terms;
    return lie;
}

polymap_lie *pm_lie_copy(const polymap_lie *lie, int degree)
{
    polymap_lie *copy = pm_lie_new(lie->algebra.variables, degree);
    if (!copy)
        return NULL;
    copy->variables = lie->variables;
    copy->matrix = lie->matrix;
    copy->is_line = lie->is_line;
    memcpy(copy->entrance, lie->entrance, sizeof copy->entrance);
    memcpy(copy->exit, lie->exit, sizeof copy->exit);
    memcpy(copy->defects, lie->defects, sizeof copy->defects);
    pm_series_copy(lie->terms, lie->algebra.count, copy->terms, copy->algebra.count);
    return copy;
}

static polymap_status deliver(polymap_context *context, polymap_lie *made, polymap_lie **lie)
{
    if (!made)
        return pm_out_of_memory(context);
    *lie = made;
    return POLYMAP_OK;
}

polymap_status polymap_lie_create(polymap_context *context, int dimension, int degree,
                                  polymap_lie **lie)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_TRY(pm_check_dimension(context, dimension));
    PM_TRY(pm_check_degree(context, dimension, degree, 2));
    return deliver(context, pm_lie_new(dimension, degree), lie);
}

polymap_status polymap_lie_truncate(polymap_context *context, const polymap_lie *lie, int degree,
                                    polymap_lie **result)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, result);
    PM_TRY(pm_check_degree(context, lie->algebra.variables, degree, 2));
    return deliver(context, pm_lie_copy(lie, degree), result);
}

void polymap_lie_free(polymap_lie *lie)
{
    if (lie)
        pm_arena_release(&lie->arena);
}

int polymap_lie_dimension(const polymap_lie *lie)
{
    return lie ? lie->algebra.variables : 0;
}

int polymap_lie_degree(const polymap_lie *lie)
{
    return lie ? lie->algebra.order : 0;
}

double polymap_lie_defect(const polymap_lie *lie, int order)
{
    return lie && order >= 0 && order < lie->algebra.order ? lie->defects[order] : 0;
}

polymap_variables polymap_lie_variables(const polymap_lie *lie)
{
    return lie ? lie->variables : POLYMAP_VARIABLES_CANONICAL;
}

polymap_status polymap_lie_set_variables(polymap_context *context, polymap_lie *lie,
                                         polymap_variables variables)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_TRY(pm_check_canonical(context, variables, "a Lie map"));
    PM_TRY(pm_check_variables_of(context, lie->algebra.variables, variables));
    lie->variables = variables;
    return POLYMAP_OK;
}

static polymap_status set_matrix(polymap_context *context, polymap_lie *lie, const double *matrix)
{
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, matrix);
    const int dimension = lie->algebra.variables;
    PM_TRY(pm_check_finite(context, "the matrix", matrix, (size_t)dimension * (size_t)dimension));
    pm_matrix repaired = pm_matrix_from_rows(dimension, matrix);
    double defect = 0;
    PM_TRY(pm_repair_matrix(context, "the matrix is", dimension, PM_NO_ENERGY,
                            pm_options_or_defaults(NULL)->defect_limit, &repaired, &defect));
    pm_note_repair(context, pm_matrix_from_rows(dimension, matrix), PM_NO_ENERGY, 1e-6);
    lie->matrix = repaired;
    return POLYMAP_OK;
}

polymap_status polymap_lie_set_matrix(polymap_context *context, polymap_lie *lie,
                                      const double *matrix)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, set_matrix(context, lie, matrix));
}

polymap_status polymap_lie_get_matrix(polymap_context *context, const polymap_lie *lie,
                                      double *matrix)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, matrix);
    pm_matrix_to_rows(lie->matrix, lie->algebra.variables, matrix);
    return POLYMAP_OK;
}

polymap_status polymap_lie_set_orbits(polymap_context *context, polymap_lie *lie,
                                      const double *entrance, const double *exit_orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, entrance);
    PM_REQUIRE(context, exit_orbit);
    const size_t dimension = (size_t)lie->algebra.variables;
    PM_TRY(pm_check_finite(context, "the entrance orbit", entrance, dimension));
    PM_TRY(pm_check_finite(context, "the exit orbit", exit_orbit, dimension));
    lie->is_line = true;
    memcpy(lie->entrance, entrance, dimension * sizeof *entrance);
    memcpy(lie->exit, exit_orbit, dimension * sizeof *exit_orbit);
    return POLYMAP_OK;
}

polymap_status polymap_lie_get_orbits(polymap_context *context, const polymap_lie *lie,
                                      double *entrance, double *exit_orbit)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, entrance);
    PM_REQUIRE(context, exit_orbit);
    const size_t dimension = (size_t)lie->algebra.variables;
    memcpy(entrance, lie->entrance, dimension * sizeof *entrance);
    memcpy(exit_orbit, lie->exit, dimension * sizeof *exit_orbit);
    return POLYMAP_OK;
}

polymap_status polymap_lie_set_coefficient(polymap_context *context, polymap_lie *lie, size_t index,
                                           double value)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    const size_t first = pm_term_count(lie->algebra.variables, 2);
    if (index < first || index >= lie->algebra.count)
        return pm_fail(context, POLYMAP_EINVAL,
                       "the generators have degrees 3 to %d, which is indices %zu to %zu",
                       lie->algebra.order, first, lie->algebra.count - 1);
    PM_TRY(pm_check_finite(context, "a coefficient", &value, 1));
    lie->terms[index] = value;
    return POLYMAP_OK;
}

polymap_status polymap_lie_get_coefficient(polymap_context *context, const polymap_lie *lie,
                                           size_t index, double *value)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    PM_REQUIRE(context, value);
    *value = index < lie->algebra.count ? lie->terms[index] : 0;
    return POLYMAP_OK;
}

polymap_status polymap_lie_set_term(polymap_context *context, polymap_lie *lie,
                                    const int *exponents, double value)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    size_t index = 0;
    PM_TRY(pm_checked_index(context, lie->algebra.variables, exponents, &index));
    return polymap_lie_set_coefficient(context, lie, index, value);
}

polymap_status polymap_lie_get_term(polymap_context *context, const polymap_lie *lie,
                                    const int *exponents, double *value)
{
    pm_begin(context);
    PM_REQUIRE(context, lie);
    return pm_terms_get(context, lie->algebra, lie->terms, exponents, value);
}

static bool keeps(const void *subject, int coordinate)
{
    const polymap_lie *lie = subject;
    bool kept = pm_energy_is_unchanged(lie->exit[coordinate] - lie->entrance[coordinate], 1);
    for (int k = 0; k < lie->algebra.variables; k++)
        kept = kept && pm_energy_is_unchanged(lie->matrix.at[coordinate][k] - (k == coordinate), 1);
    for (size_t i = 0; kept && i < lie->algebra.count; i++)
        kept = lie->terms[i] == 0 || !lie->basis.monomials[i].exponents[pm_conjugate(coordinate)];
    return kept;
}

int pm_lie_kept_energy(const polymap_lie *lie)
{
    return pm_kept_energy(lie->algebra.variables, lie->variables, keeps, lie);
}
