#ifndef PM_TAYLOR_TAYLOR_H
#define PM_TAYLOR_TAYLOR_H

#include "base/matrix.h"
#include "series/algebra.h"
#include "taylor/energy.h"

struct polymap_taylor {
    pm_arena arena; /* holds this struct too */
    pm_basis basis; /* one degree above the order, for generators */
    pm_algebra algebra;
    polymap_variables variables;
    double entrance[PM_ROOM];
    double noise;    /* a defect that the way in which its code finds nonlinear terms explains */
    double rounding; /* relative, of the terms in its file; 0 if there was none */
    double linear_rounding; /* the defect of the linear part that this explains */
    double length;          /* of the reference path, where that was taken off elegant's s */
    bool is_line;           /* its entrance was given, and is not to be replaced by an orbit */
    double *terms;          /* a series for each output */
};

/* All zero, or NULL. */
polymap_taylor *pm_taylor_new(int dimension, int order);

/* A copy at any order, or NULL. */
polymap_taylor *pm_taylor_copy(const polymap_taylor *taylor, int order);

static inline double *pm_taylor_output(const polymap_taylor *taylor, int output)
{
    return taylor->terms + pm_at(taylor->algebra, output);
}

/* Passes `made` out if it is finite. Otherwise frees it and fails; NULL means out of memory. */
polymap_status pm_taylor_deliver(polymap_context *context, polymap_taylor *made,
                                 polymap_taylor **result);

pm_matrix pm_taylor_matrix(const polymap_taylor *taylor);
void pm_taylor_exit(const polymap_taylor *taylor, double *orbit);

/* Which of coordinates 4 and 5 the map keeps, to rounding, as a map without RF keeps its energy;
 * or PM_NO_ENERGY. */
int pm_taylor_kept_energy(const polymap_taylor *taylor);

/* Expands the map about another entrance orbit, in place. */
void pm_taylor_shift(polymap_taylor *taylor, const double *entrance);

/* elegant's s is the whole path, but a cavity's terms are in its excess over the reference's. So a
 * map that depends on s has the length taken off its constant. Returns whether it had one. */
bool pm_take_off_length(polymap_taylor *taylor);

enum { PM_CHANGE_WORK = 5 };

/* Takes a map's outputs to new variables, in place. `work` holds PM_CHANGE_WORK series. */
typedef void (*pm_change_fn)(const void *settings, polymap_taylor *map, double *work);

/* The same map, with its inputs and its outputs both in the new variables. */
polymap_status pm_taylor_change_variables(polymap_context *context, const polymap_taylor *taylor,
                                          pm_change_fn change, const void *settings,
                                          polymap_taylor **result);

/* vector(z) becomes matrix vector(z), in place. */
void pm_vector_multiply(pm_algebra algebra, const pm_matrix *matrix, double *vector);

/* vector(z) becomes vector(matrix z), in place. False when out of memory. */
bool pm_vector_substitute(pm_algebra algebra, const pm_matrix *matrix, double *vector);

/* The same for any number of series in a row. */
bool pm_substitute_matrix(pm_algebra algebra, const pm_matrix *matrix, double *series, int size);

#endif
