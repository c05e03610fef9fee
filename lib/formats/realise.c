/* From a list of terms to a Taylor map: knobs are set, five variables become six, generators are
 * expanded, and the entrance orbit is settled. */
#include "formats/realise.h"

#include "base/checks.h"
#include "formats/digits.h"
#include "lie/lie.h"

#include <math.h>
#include <string.h>

typedef struct {
    polymap_context *context;
    const pm_listing *listing;
    const pm_listed_map *listed;
    const double *knobs; /* NULL keeps them as variables */
    polymap_taylor *taylor;
    polymap_lie *lie;
    bool has_terms[PM_GENERATOR + 1];
} job;

/* The powers of knobs count where those are kept. */
static int term_order(const job *work, const pm_term *term)
{
    const pm_listed_map *listed = work->listed;
    int degree = 0;
    for (int k = 0; k < listed->dimension + (work->knobs ? 0 : listed->knobs); k++)
        degree += term->exponents[k];
    return degree - (term->output == PM_GENERATOR);
}

static int highest_term_order(const job *work)
{
    const pm_listed_map *listed = work->listed;
    int order = 1;
    for (size_t i = listed->first; i < listed->first + listed->count; i++) {
        const int own = term_order(work, &work->listing->terms[i]);
        order = own > order ? own : order;
    }
    return order;
}

static int order_of(const job *work)
{
    const int order = (int)fmax(work->listed->order, highest_term_order(work));
    if (order > POLYMAP_MAX_ORDER)
        pm_note(work->context, "the map has order %d; the terms above the limit of %d are left out",
                order, POLYMAP_MAX_ORDER);
    return order < POLYMAP_MAX_ORDER ? order : POLYMAP_MAX_ORDER;
}

/* Of five variables the fifth is the energy, and a sixth output is the time. */
static int place_of(const pm_listed_map *listed, int variable)
{
    if (listed->dimension != 5 || variable < 4)
        return variable;
    return polymap_variables_energy(listed->variables) ^ (variable == 5);
}

static polymap_status enter_term(job *work, const pm_term *term, bool *seen)
{
    const pm_listed_map *listed = work->listed;
    const bool generator = term->output == PM_GENERATOR;
    if (term_order(work, term) > work->taylor->algebra.order)
        return POLYMAP_OK;
    int exponents[PM_ROOM] = {0};
    for (int k = 0; !work->knobs && k < listed->knobs; k++)
        exponents[listed->dimension + listed->dimension % 2 + k] =
            term->exponents[listed->dimension + k];
    for (int k = 0; k < listed->dimension; k++)
        exponents[place_of(listed, k)] = term->exponents[k];
    const size_t index = pm_term_index(work->taylor->algebra.variables, exponents);
    const int output = generator ? PM_GENERATOR : place_of(listed, term->output);
    double *target =
        generator ? &work->lie->terms[index] : &pm_taylor_output(work->taylor, output)[index];
    double value = term->value;
    bool has_knobs = false;
    for (int k = 0; k < listed->knobs; k++) {
        value *= work->knobs ? pow(work->knobs[k], term->exponents[listed->dimension + k]) : 1;
        has_knobs = has_knobs || term->exponents[listed->dimension + k] > 0;
    }
    work->has_terms[output] = true;
    bool *repeated = &seen[(size_t)output * work->taylor->basis.count + index];
    if (!has_knobs && *repeated && !listed->later_terms_replace)
        return pm_fail(work->context, POLYMAP_EFORMAT,
                       "%.600s, line %u: expected a new term, found one that came earlier; does "
                       "the file hold two maps?",
                       work->listing->name, term->line);
    *repeated = *repeated || !has_knobs;
    *target = listed->later_terms_replace ? value : *target + value;
    if (index == 0 && !has_knobs && !generator)
        work->taylor->entrance[output] = value;
    return POLYMAP_OK;
}

/* The Lagrange bracket of a transverse variable with the energy is zero, which gives the time's
 * derivative by that variable. Euler's theorem integrates it. */
static bool reconstruct_time(polymap_taylor *map, int energy)
{
    const pm_algebra algebra = map->algebra;
    double *bracket = pm_series_alloc(algebra, &map->arena, 3);
    double *time = pm_taylor_output(map, pm_conjugate(energy));
    for (int j = 0; bracket && j < 4; j++) {
        memset(bracket, 0, algebra.count * sizeof *bracket);
        for (int k = 0; k < 4; k++) {
            pm_series_derivative(algebra, pm_taylor_output(map, k), j, bracket + pm_at(algebra, 1));
            pm_series_derivative(algebra, pm_taylor_output(map, pm_conjugate(k)), energy,
                                 bracket + pm_at(algebra, 2));
            pm_series_multiply_add(algebra, pm_bracket_sign(k), bracket + pm_at(algebra, 1),
                                   bracket + pm_at(algebra, 2), bracket);
        }
        for (size_t i = 0; i < pm_term_count(algebra.variables, algebra.order - 1); i++) {
            const pm_monomial *monomial = &map->basis.monomials[i];
            time[pm_basis_raise(&map->basis, i, j)] +=
                pm_bracket_sign(energy) * bracket[i] / (pm_degree_in(monomial, PM_TRANSVERSE) + 1);
        }
    }
    return bracket;
}

/* Nothing depends on the time, so one that is missing or wrong can be found from the rest. */
static polymap_status complete_time(job *work)
{
    const int time = place_of(work->listed, 5);
    const pm_algebra algebra = work->taylor->algebra;
    double *terms = pm_taylor_output(work->taylor, time);
    double *given = pm_series_alloc(algebra, &work->lie->arena, 1);
    if (!given)
        return pm_out_of_memory(work->context);
    terms[1 + time] = 1;
    memcpy(given, terms, algebra.count * sizeof *terms);
    for (size_t i = 0; i < algebra.count; i++)
        terms[i] = pm_degree_in(&algebra.basis->monomials[i], PM_TRANSVERSE) == 0 ? terms[i] : 0;
    if (!reconstruct_time(work->taylor, pm_conjugate(time)))
        return pm_out_of_memory(work->context);
    double miss = 0;
    for (int k = 1; k <= 4; k++)
        miss = hypot(miss, given[k] - terms[k]);
    if (!work->has_terms[time])
        pm_note(work->context,
                "the file has no time of flight; it follows from symplecticity, except for the "
                "slip that depends on the energy alone, which is left out");
    else if (miss > 1e-3 * sqrt(pm_series_dot(4, terms + 1, terms + 1)) + 1e-9)
        pm_note(work->context, "the file's time of flight contradicts its dispersion; it is "
                               "replaced by the one that follows from symplecticity");
    else
        memcpy(terms, given, algebra.count * sizeof *terms);
    return POLYMAP_OK;
}

static polymap_status check_complete(const job *work)
{
    const pm_listed_map *listed = work->listed;
    bool linear = false;
    for (int k = 0; k < listed->dimension; k++) {
        if (!work->has_terms[place_of(listed, k)])
            return pm_fail(work->context, POLYMAP_EFORMAT,
                           "%.600s, line %zu: expected terms of output %d in the map that begins "
                           "here; it is cut short or incomplete",
                           work->listing->name, listed->line, k + 1);
        for (int j = 1; j <= work->taylor->algebra.variables; j++)
            linear = linear || pm_taylor_output(work->taylor, place_of(listed, k))[j] != 0;
    }
    if (!linear)
        return pm_fail(work->context, POLYMAP_EFORMAT,
                       "%.600s, line %zu: expected a linear part in the map that begins here; it "
                       "is incomplete",
                       work->listing->name, listed->line);
    return POLYMAP_OK;
}

static polymap_status expand_generators(job *work)
{
    work->lie->matrix = pm_taylor_matrix(work->taylor);
    work->lie->variables = work->listed->variables;
    pm_taylor_exit(work->taylor, work->lie->exit);
    polymap_taylor *expanded = NULL;
    PM_TRY(polymap_lie_to_taylor(work->context, work->lie, work->taylor->algebra.order, &expanded));
    polymap_taylor_free(work->taylor);
    work->taylor = expanded;
    return POLYMAP_OK;
}

/* A map that deflects but does not focus closes on no orbit. Taking its constant terms for one
 * would lose the deflection. */
static bool only_steers(const polymap_taylor *taylor)
{
    const pm_matrix matrix = pm_taylor_matrix(taylor);
    const int size = pm_transverse(matrix.dimension);
    double deflection = 0;
    for (int p = 1; p < size; p += 2) {
        for (int q = 0; q < size; q += 2)
            if (matrix.at[p][q] != 0)
                return false;
        deflection = hypot(deflection, taylor->entrance[p]);
    }
    return deflection > 0;
}

static void take_constants_as_orbit(const job *work)
{
    polymap_taylor *taylor = work->taylor;
    /* Without RF, the constant term of the time is a slip and not an orbit. */
    const int energy = pm_taylor_kept_energy(taylor);
    if (energy != PM_NO_ENERGY)
        taylor->entrance[pm_conjugate(energy)] = 0;
    if (only_steers(taylor)) {
        memset(taylor->entrance, 0, sizeof taylor->entrance);
        pm_note(
            work->context,
            "assuming that a map which deflects but does not focus is a line that starts on the "
            "axis; otherwise give the orbit at its entrance (--entrance)");
        return;
    }
    const double size =
        sqrt(pm_series_dot((size_t)taylor->algebra.variables, taylor->entrance, taylor->entrance));
    if (size > PM_NEGLIGIBLE_ORBIT * polymap_variables_metre(taylor->variables))
        pm_note(work->context,
                "assuming a ring, whose closed orbit is the map's constant terms; for a transfer "
                "line or part of a ring, give the orbit at its entrance (--entrance)");
}

static void settle_orbit(const job *work)
{
    const pm_listed_map *listed = work->listed;
    polymap_taylor *taylor = work->taylor;
    const int dimension = taylor->algebra.variables;
    if (!listed->has_entrance) {
        take_constants_as_orbit(work);
        return;
    }
    memset(taylor->entrance, 0, sizeof taylor->entrance);
    if (listed->about == PM_ABOUT_ORIGIN_MOVED)
        pm_taylor_shift(taylor, listed->entrance);
    pm_series_copy(listed->entrance, (size_t)dimension, taylor->entrance, (size_t)dimension);
    for (int k = 0; listed->about == PM_ABOUT_ENTRANCE_TO_EXIT && k < dimension; k++)
        pm_taylor_output(taylor, k)[0] = listed->exit[k];
    if (pm_take_off_length(taylor))
        pm_note(work->context,
                "the map depends on s, as with RF, so its constant C5 is taken as the reference "
                "path and left out: s is the excess over that path");
}

static polymap_status enter_terms(job *work)
{
    const pm_listed_map *listed = work->listed;
    bool *seen = pm_arena_alloc(&work->lie->arena, (PM_GENERATOR + 1) * work->taylor->basis.count,
                                sizeof *seen);
    if (!seen)
        return pm_out_of_memory(work->context);
    work->taylor->variables = listed->variables;
    work->taylor->noise = listed->noise;
    for (size_t i = listed->first; i < listed->first + listed->count; i++)
        PM_TRY(enter_term(work, &work->listing->terms[i], seen));
    PM_TRY(check_complete(work));
    return listed->dimension == 5 ? complete_time(work) : POLYMAP_OK;
}

static polymap_status realise(job *work)
{
    const pm_listed_map *listed = work->listed;
    PM_TRY(enter_terms(work));
    if (listed->is_lie)
        PM_TRY(expand_generators(work));
    settle_orbit(work);
    pm_measure_rounding(work->listing, listed, work->taylor);
    if (listed->note)
        pm_note(work->context, "%s", listed->note);
    if (listed->orbit_note)
        pm_note(work->context, "%s", listed->orbit_note);
    if (*listed->left_out)
        pm_note(work->context, "the file also gives %s, which the map leaves out",
                listed->left_out);
    return POLYMAP_OK;
}

static polymap_status make(job *work, int variables, int order, polymap_status (*fill)(job *work),
                           polymap_taylor **taylor)
{
    work->taylor = pm_taylor_new(variables, order);
    work->lie = pm_lie_new(variables, work->listed->is_lie ? order + 1 : 2);
    const polymap_status status =
        work->taylor && work->lie ? fill(work) : pm_out_of_memory(work->context);
    polymap_lie_free(work->lie);
    if (status == POLYMAP_OK)
        return pm_taylor_deliver(work->context, work->taylor, taylor);
    polymap_taylor_free(work->taylor);
    return status;
}

polymap_status pm_realise(polymap_context *context, const pm_listing *listing,
                          const pm_listed_map *listed, const double *knobs, polymap_taylor **taylor)
{
    if (listed->refusal)
        return pm_fail(context, POLYMAP_EFORMAT, "%.600s, line %zu: %s", listing->name,
                       listed->line, listed->refusal);
    if (*listed->changed_by)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "%.600s, line %zu: the map that begins here has %s, which changes it and is "
                       "not applied; remove that, or have its code write the map with it included",
                       listing->name, listed->line, listed->changed_by);
    job work = {context, listing, listed, knobs, NULL, NULL, {false}};
    const int dimension = listed->dimension + listed->dimension % 2;
    const int order = order_of(&work);
    PM_TRY(pm_check_order(context, dimension, order));
    return make(&work, dimension, order, realise, taylor);
}

polymap_status pm_realise_knobs(polymap_context *context, const pm_listing *listing,
                                const pm_listed_map *listed, const polymap_taylor *taylor,
                                polymap_taylor **with_knobs)
{
    job work = {context, listing, listed, NULL, NULL, NULL, {false}};
    const int variables = taylor->algebra.variables + listed->knobs;
    const int stated = listed->order > 0 ? taylor->algebra.order : highest_term_order(&work);
    const int order = (int)fmin(stated, pm_highest_order(variables));
    PM_TRY(make(&work, variables, order, enter_terms, with_knobs));
    memcpy((*with_knobs)->entrance, taylor->entrance, sizeof taylor->entrance);
    return POLYMAP_OK;
}
