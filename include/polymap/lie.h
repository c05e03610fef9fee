/** \file lie.h
 *  \brief Dragt-Finn factorisations, and the paper's solver and factors on plain arrays.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_PAPER_FACTORS 23       /**< Factors in the paper's product. */
#define POLYMAP_PAPER_FIRST_INDEX 28   /**< Giorgilli index of the first a or b. */
#define POLYMAP_PAPER_COEFFICIENTS 182 /**< Length of a28..a209 and of b28..b209. */

/** A symplectic map as M exp(:f3:) ... exp(:fP:), acting on deviations from an entrance orbit and
 *  followed by the addition of an exit orbit. P is its degree. */
typedef struct polymap_lie polymap_lie;

/** Make the identity, with room for generators up to a degree from 2 to #POLYMAP_MAX_ORDER + 1. */
polymap_status polymap_lie_create(polymap_context *context, int dimension, int degree,
                                  polymap_lie **lie);

/** Factor a Taylor map; the degree is its order plus one. Rounding is repaired, and reported by
 *  polymap_lie_defect(). Reads the option defect_limit.
 *  \retval POLYMAP_ESYMPLECTIC The defect is above the limit; the message names the likely cause.
 */
polymap_status polymap_lie_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_lie **lie);

/** Expand to a Taylor map of an order from 1 to #POLYMAP_MAX_ORDER. */
polymap_status polymap_lie_to_taylor(polymap_context *context, const polymap_lie *lie, int order,
                                     polymap_taylor **taylor);

/** Make a copy at another degree, dropping the generators above it or adding zeros. */
polymap_status polymap_lie_truncate(polymap_context *context, const polymap_lie *lie, int degree,
                                    polymap_lie **result);

/** Make the map that applies `first` and then `second`, at the higher of their degrees. Their
 *  dimensions and variables must agree. */
polymap_status polymap_lie_concatenate(polymap_context *context, const polymap_lie *first,
                                       const polymap_lie *second, polymap_lie **result);

/** Free a map. */
void polymap_lie_free(polymap_lie *lie);

/** The number of variables. */
int polymap_lie_dimension(const polymap_lie *lie);

/** The degree of the last generator. */
int polymap_lie_degree(const polymap_lie *lie);

/** The symplectic defect of the Taylor map that this came from: the share of its terms of one
 *  order that no generator gives, in Floquet coordinates. Order 0 asks for the largest. */
double polymap_lie_defect(const polymap_lie *lie, int order);

/** Whose variables the map is in. */
polymap_variables polymap_lie_variables(const polymap_lie *lie);

/** Say whose variables the map is in. The terms do not change. */
polymap_status polymap_lie_set_variables(polymap_context *context, polymap_lie *lie,
                                         polymap_variables variables);

/** Set the matrix M, repairing rounding.
 *  \retval POLYMAP_ESYMPLECTIC The matrix is not symplectic to 1e-3. */
polymap_status polymap_lie_set_matrix(polymap_context *context, polymap_lie *lie,
                                      const double *matrix);

/** Get the matrix M. */
polymap_status polymap_lie_get_matrix(polymap_context *context, const polymap_lie *lie,
                                      double *matrix);

/** Set the orbits at the entrance and at the exit. If they differ, the map is built as a line. */
polymap_status polymap_lie_set_orbits(polymap_context *context, polymap_lie *lie,
                                      const double *entrance, const double *exit_orbit);

/** Get the orbits at the entrance and at the exit. */
polymap_status polymap_lie_get_orbits(polymap_context *context, const polymap_lie *lie,
                                      double *entrance, double *exit_orbit);

/** Set an a-coefficient, of degree 3 or more, by its Giorgilli index. */
polymap_status polymap_lie_set_coefficient(polymap_context *context, polymap_lie *lie, size_t index,
                                           double value);

/** Get an a-coefficient by its Giorgilli index; it is 0 outside degrees 3 to P. */
polymap_status polymap_lie_get_coefficient(polymap_context *context, const polymap_lie *lie,
                                           size_t index, double *value);

/** Set an a-coefficient, of degree 3 or more, by its exponents. */
polymap_status polymap_lie_set_term(polymap_context *context, polymap_lie *lie,
                                    const int *exponents, double value);

/** Get an a-coefficient by its exponents; it is 0 outside degrees 3 to P. */
polymap_status polymap_lie_get_term(polymap_context *context, const polymap_lie *lie,
                                    const int *exponents, double *value);

/** Solve exp(:f3:) exp(:f4:) = exp(:h1:) ... exp(:h23:) through degree 4 by the CBH formula, with
 *  no change of frame. `a` and `b` have #POLYMAP_PAPER_COEFFICIENTS entries, and may be one array.
 *  \retval POLYMAP_ENUMERIC The b-coefficients overflow. */
polymap_status polymap_paper_solve(polymap_context *context, const double *a, double *b);

/** Make the generator of factor 1 to 23, in six variables and of degree 6. */
polymap_status polymap_paper_generator(polymap_context *context, const double *b, int factor,
                                       polymap_series **generator);

/** Apply the closed form of factor 1 to 23, or of its inverse, to six coordinates in place. */
polymap_status polymap_paper_apply(polymap_context *context, const double *b, int factor,
                                   polymap_direction direction, double *point);
