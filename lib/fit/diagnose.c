/* An ordinary polynomial through the pairs has Jacobians, which must keep the symplectic form to
 * within what the polynomial's own misses allow. A mistake fits if undoing it makes them do so. */
#include "fit/diagnose.h"

#include "fit/regression.h"
#include "lie/symplectic.h"
#include "taylor/orbit.h"

#include <math.h>

/* A reading of the pairs is a sum of these. */
enum { AS_GIVEN = 0, SLOPES = 1, TIME_REVERSED = 2, READINGS = 4 };

enum { MOST_PAIRS = 3000, POINTS = 24 };

/* In units of the polynomial's misses. Its truncation alone gives up to about 5. */
static const double shown_significance = 20;
static const double hinted_significance = 8;

typedef struct {
    double significance; /* of the worst entry of the form */
    double size;         /* of the largest significant change, relative to the form */
} violation;

typedef struct {
    polymap_variables variables;
    int dimension, kept_energy;
    pm_regression regression;
    pm_matrix axes; /* its columns are independent steps of one standard deviation */
    double points[POINTS][PM_ROOM], images[POINTS][PM_ROOM]; /* the first is the mean */
    pm_matrix jacobians[POINTS];
} evidence;

/* The derivative of canonical variables by those of the pairs, in that reading. */
static pm_matrix to_canonical(const evidence *seen, int reading, const double *point)
{
    const double metre = polymap_variables_metre(seen->variables);
    const int energy = pm_energy(seen->variables, seen->kept_energy);
    const bool has_time = pm_has_time(seen->dimension);
    pm_matrix change = pm_matrix_identity(seen->dimension);
    if (has_time && (reading & TIME_REVERSED))
        change.at[pm_conjugate(energy)][pm_conjugate(energy)] = -1;
    if (!(reading & SLOPES))
        return change;
    const double momentum = has_time ? 1 + point[energy] / metre : 1;
    const double secant = hypot(1, hypot(point[1], point[PM_VERTICAL + 1]) / metre);
    for (int a = 1; a < pm_transverse(seen->dimension); a += 2) {
        for (int b = 1; b < pm_transverse(seen->dimension); b += 2)
            change.at[a][b] =
                momentum / secant * ((a == b) - point[a] * point[b] / pow(metre * secant, 2));
        if (has_time)
            change.at[a][energy] = point[a] / (metre * secant);
    }
    return change;
}

static double form(const pm_matrix *steps, int i, int j)
{
    double sum = 0;
    for (int k = 0; k < steps->dimension; k++)
        sum += pm_bracket_sign(k) * steps->at[k][i] * steps->at[pm_conjugate(k)][j];
    return sum;
}

/* The variance of the form between step i and a miss of the polynomial. */
static double variance_with(const pm_matrix *steps, int i, const pm_matrix *misses)
{
    double sum = 0;
    for (int k = 0; k < steps->dimension; k++)
        for (int l = 0; l < steps->dimension; l++)
            sum += pm_bracket_sign(k) * steps->at[k][i] * pm_bracket_sign(l) * steps->at[l][i] *
                   misses->at[pm_conjugate(k)][pm_conjugate(l)];
    return sum;
}

static violation worst_violation(const evidence *seen, int reading, int points)
{
    /* What the regression's normal equations lose. */
    const double rounding = 1e-9;
    const int n = seen->dimension;
    pm_matrix changes = pm_matrix_zero(n);
    pm_matrix noises = pm_matrix_zero(n);
    double areas[PM_ROOM] = {0};
    for (int p = 0; p < points; p++) {
        const pm_matrix before =
            pm_matrix_multiply(to_canonical(seen, reading, seen->points[p]), seen->axes);
        const pm_matrix after =
            pm_matrix_multiply(to_canonical(seen, reading, seen->images[p]),
                               pm_matrix_multiply(seen->jacobians[p], seen->axes));
        for (int i = 0; i < n; i++) {
            const double variance = variance_with(&after, i, &seen->regression.misses);
            for (int j = 0; j < n; j++) {
                changes.at[i][j] += pow(form(&after, i, j) - form(&before, i, j), 2) / points;
                noises.at[i][j] += variance / points;
                noises.at[j][i] += variance / points;
                areas[i] = fmax(areas[i], fabs(form(&before, i, j)));
            }
        }
    }
    violation worst = {0, 0};
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++) {
            /* A kept energy has no partner among the steps. */
            const double area = areas[i] > 0 && areas[j] > 0 ? sqrt(areas[i] * areas[j]) : 0;
            const double scale = fmax(area, fmin(areas[0], fmax(areas[i], areas[j])));
            const double significance =
                sqrt(changes.at[i][j] / (noises.at[i][j] + pow(rounding * scale, 2)));
            worst.significance = fmax(worst.significance, significance);
            if (significance > hinted_significance)
                worst.size = fmax(worst.size, sqrt(changes.at[i][j]) / scale);
        }
    return worst;
}

static polymap_status look_at_points(const pm_pairs *pairs, evidence *seen)
{
    const polymap_taylor *taylor = seen->regression.taylor;
    const int time = seen->kept_energy == PM_NO_ENERGY ? -1 : pm_conjugate(seen->kept_energy);
    pm_matrix whitening = seen->regression.whitening;
    if (time >= 0)
        whitening.at[time][time] = 1;
    if (!pm_matrix_invert(whitening, &seen->axes))
        return POLYMAP_ENUMERIC;
    if (time >= 0)
        seen->axes.at[time][time] = 0;
    for (size_t p = 0; p < POINTS; p++) {
        /* Halfway in, where the polynomial's derivatives are still good. */
        const double *start = pairs->before + p * pairs->count / POINTS * (size_t)pairs->dimension;
        for (int k = 0; k < pairs->dimension; k++)
            seen->points[p][k] = p ? (taylor->entrance[k] + start[k]) / 2 : taylor->entrance[k];
        if (!pm_taylor_linearise(taylor, seen->points[p], seen->images[p], &seen->jacobians[p]))
            return POLYMAP_ENOMEM;
    }
    return POLYMAP_OK;
}

/* Takes coordinate k from `columns[k]`. Fails with POLYMAP_ENUMERIC where the pairs do not fix a
 * polynomial. */
static polymap_status gather_evidence(const pm_pairs *all, const size_t *columns, evidence *seen)
{
    const size_t width = (size_t)all->dimension;
    pm_arena arena = {0};
    pm_pairs some;
    polymap_status status = POLYMAP_ENOMEM;
    if (pm_pairs_init(&some, &arena, all->dimension,
                      all->count < MOST_PAIRS ? all->count : MOST_PAIRS)) {
        /* By the golden ratio, since any stride could match a pattern in the file. */
        for (size_t i = 0; i < some.count; i++) {
            const size_t from =
                some.count == all->count
                    ? i
                    : (size_t)(fmod((double)i * 0.6180339887498949, 1) * (double)all->count);
            for (size_t k = 0; k < width; k++) {
                some.before[i * width + k] = all->before[from * width + columns[k]];
                some.after[i * width + k] = all->after[from * width + columns[k]];
            }
        }
        seen->kept_energy = pm_pairs_kept_energy(&some, seen->variables);
        status = pm_regress(NULL, &some, seen->kept_energy, seen->variables, &seen->regression);
    }
    if (status == POLYMAP_OK)
        status = look_at_points(&some, seen);
    pm_arena_release(&arena);
    return status;
}

/* The mistake whose undoing removes most of the violation, or NULL. */
static const char *explain(const evidence *seen, violation given)
{
    static const char *const mistakes[READINGS] = {
        [SLOPES] = "slopes in place of canonical momenta, since px = (1 + delta) x' / sqrt(1 + "
                   "x'^2 + y'^2) removes it",
        [TIME_REVERSED] = "the time or the energy has a wrong sign, or the two are swapped",
        [SLOPES | TIME_REVERSED] = "slopes in place of momenta and a time of the other sign, as in "
                                   "elegant (--variables elegant)"};
    const char *mistake = NULL;
    double least = given.significance / 3;
    for (int reading = SLOPES; seen->dimension <= PM_RING_DIMENSION && reading < READINGS;
         reading++) {
        const double left = worst_violation(seen, reading, POINTS).significance;
        if (left < least) {
            least = left / 2;
            mistake = mistakes[reading];
        }
    }
    return mistake;
}

/* A wrong sequence of the coordinates or a wrong sign shows in the matrix, even in a rough one. */
static const char *explain_matrix(const evidence *seen)
{
    const double gross = 0.1;
    const pm_matrix matrix = seen->jacobians[0];
    const double defect = pm_matrix_defect(matrix, seen->dimension, seen->kept_energy);
    return defect > gross ? pm_misplaced_coordinates(matrix, seen->kept_energy, defect) : NULL;
}

static bool is_shown(const evidence *seen, violation found, double significance)
{
    const double follows = 0.03;
    return !seen->regression.degenerate && seen->regression.residual < follows &&
           found.significance > significance;
}

static void note_what_is_left_out(polymap_context *context, const pm_tracking *tracking,
                                  const evidence *seen, double error)
{
    const violation given = worst_violation(seen, AS_GIVEN, POINTS);
    const violation linear = worst_violation(seen, AS_GIVEN, 1);
    const char *mistake = is_shown(seen, given, hinted_significance) ? explain(seen, given) : NULL;
    if (mistake)
        pm_note(context,
                "the pairs are not symplectic: their defect of %.2g limits the fit, and is left "
                "out of the map. Likely cause: %s",
                given.size, mistake);
    else if (is_shown(seen, linear, hinted_significance) && linear.size > given.size / 3) {
        /* A probe has judged the matrix better. */
        if (!tracking->probed)
            pm_note_repair(context, seen->jacobians[0], seen->kept_energy,
                           linear.size * hinted_significance / linear.significance / 2);
    } else if (is_shown(seen, given, shown_significance) && given.size > fmax(error / 3, 1e-7))
        pm_note(context,
                "the pairs are not quite symplectic: their defect of %.2g is left out of the map. "
                "Check that their variables are canonical, and that they come from symplectic "
                "tracking",
                given.size);
}

/* A probe has shown that the matrix is symplectic, and that the rows belong together. */
static polymap_status name_the_cause(polymap_context *context, const evidence *seen, bool probed,
                                     polymap_status status)
{
    const violation given = worst_violation(seen, AS_GIVEN, POINTS);
    const char *mistake = is_shown(seen, given, hinted_significance) ? explain(seen, given) : NULL;
    const char *misplaced = probed || mistake ? NULL : explain_matrix(seen);
    if (misplaced)
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the pairs are not symplectic. Likely cause: %s", misplaced);
    if (mistake || is_shown(seen, given, shown_significance)) {
        if (status == POLYMAP_ESYMPLECTIC && !mistake)
            return status;
        if (!mistake)
            mistake = "slopes in place of momenta, an energy that is not conjugate to the time, "
                      "radiation, or tracking that is not symplectic";
        if (status == POLYMAP_ETOLERANCE)
            return pm_fail(context, status,
                           "%.600s. The pairs are not symplectic: their defect is %.2g. Likely "
                           "cause: %s",
                           context ? context->message : "", given.size, mistake);
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the pairs are not symplectic: their defect is %.2g. Likely cause: %s",
                       given.size, mistake);
    }
    const double residual = seen->regression.residual;
    const double unrelated = 0.3;
    if (!probed && residual > unrelated && !seen->regression.degenerate)
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the fit failed: no polynomial, symplectic or ordinary, follows the pairs "
                       "(the miss is %.2g of their spread). Check that each row is one particle "
                       "before and after the same turn, or take a smaller region",
                       residual);
    if (status == POLYMAP_ESYMPLECTIC)
        return pm_fail(context, POLYMAP_ENUMERIC,
                       "the fit failed: a polynomial follows the pairs only to %.2g of their "
                       "spread, too roughly to find their linear part. Take a smaller region, and "
                       "give lost particles as NaN",
                       residual);
    return status;
}

/* Without RF the time is left out of the polynomial, so this mistake needs one of its own. */
static polymap_status try_positions_first(polymap_context *context, const pm_tracking *tracking,
                                          polymap_status status)
{
    const double slight = 0.01;
    evidence seen = {tracking->options->variables, tracking->all.dimension,
                     .kept_energy = PM_NO_ENERGY};
    const polymap_status gathered =
        gather_evidence(&tracking->all, (const size_t[]){0, 3, 1, 4, 2, 5}, &seen);
    polymap_taylor_free(seen.regression.taylor);
    if (gathered == POLYMAP_ENOMEM)
        return pm_out_of_memory(context);
    if (gathered == POLYMAP_OK && seen.kept_energy != PM_NO_ENERGY &&
        pm_matrix_defect(seen.jacobians[0], seen.dimension, seen.kept_energy) < slight)
        return pm_fail(context, POLYMAP_ESYMPLECTIC,
                       "the pairs are not symplectic. Likely cause: %s", pm_positions_first);
    return status;
}

polymap_status pm_diagnose_pairs(polymap_context *context, const pm_tracking *tracking,
                                 polymap_status status, double error)
{
    if (status != POLYMAP_OK && status != POLYMAP_ESYMPLECTIC && status != POLYMAP_ENUMERIC &&
        status != POLYMAP_ETOLERANCE)
        return status;
    evidence seen = {tracking->options->variables, tracking->all.dimension,
                     .kept_energy = PM_NO_ENERGY};
    const polymap_status gathered = gather_evidence(
        &tracking->all, (const size_t[PM_ROOM]){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}, &seen);
    if (gathered == POLYMAP_OK && status == POLYMAP_OK)
        note_what_is_left_out(context, tracking, &seen, error);
    else if (gathered == POLYMAP_OK)
        status = name_the_cause(context, &seen, tracking->probed, status);
    polymap_taylor_free(seen.regression.taylor);
    if (gathered == POLYMAP_ENOMEM)
        return pm_out_of_memory(context);
    if (status != POLYMAP_OK && !tracking->probed && tracking->kept_energy != PM_NO_ENERGY)
        return try_positions_first(context, tracking, status);
    return status;
}
