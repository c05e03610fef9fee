/** \file series.h
 *  \brief Truncated power series, and the Giorgilli numbering of their terms.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_DIMENSION 6 /**< Most variables, unless the context accepts more. */
#define POLYMAP_MAX_ORDER 15    /**< Highest order of a Taylor map; a series may have one more. */

/** A polynomial in pairs of canonical variables, truncated at a degree. Arguments of one call
 *  have the same dimension, and a result has the higher of their degrees. */
typedef struct polymap_series polymap_series;

/** How many monomials have at most this degree, the constant included; 0 if out of range. */
size_t polymap_term_count(int dimension, int degree);

/** The Giorgilli index of a monomial: by degree, then by descending exponents. The constant is 0.
 *  In six variables, q1^3 is 28 and p3^4 is 209. `exponents` has `dimension` entries. */
polymap_status polymap_term_index(polymap_context *context, int dimension, const int *exponents,
                                  size_t *index);

/** The `dimension` exponents of the monomial with a Giorgilli index. */
polymap_status polymap_term_exponents(polymap_context *context, int dimension, size_t index,
                                      int *exponents);

/** Make the zero series, with a degree from 0 to #POLYMAP_MAX_ORDER + 1. */
polymap_status polymap_series_create(polymap_context *context, int dimension, int degree,
                                     polymap_series **series);

/** Free a series. */
void polymap_series_free(polymap_series *series);

/** The number of variables. */
int polymap_series_dimension(const polymap_series *series);

/** The degree at which the series is truncated. */
int polymap_series_degree(const polymap_series *series);

/** Set the coefficient of a monomial within the degree to a finite value. */
polymap_status polymap_series_set_term(polymap_context *context, polymap_series *series,
                                       const int *exponents, double value);

/** Get the coefficient of a monomial; it is 0 above the degree. */
polymap_status polymap_series_get_term(polymap_context *context, const polymap_series *series,
                                       const int *exponents, double *value);

/** Copy out the first `count` coefficients in Giorgilli order; they are 0 above the degree. */
polymap_status polymap_series_get_terms(polymap_context *context, const polymap_series *series,
                                        double *values, size_t count);

/** The value at a point. */
polymap_status polymap_series_evaluate(polymap_context *context, const polymap_series *series,
                                       const double *point, double *value);

/** Make a f + b g. */
polymap_status polymap_series_combine(polymap_context *context, double a, const polymap_series *f,
                                      double b, const polymap_series *g, polymap_series **result);

/** Make the truncated product f g. */
polymap_status polymap_series_multiply(polymap_context *context, const polymap_series *f,
                                       const polymap_series *g, polymap_series **result);

/** Make the truncated Poisson bracket [f, g]. */
polymap_status polymap_series_bracket(polymap_context *context, const polymap_series *f,
                                      const polymap_series *g, polymap_series **result);

/** Make exp(:f:) g by summing the Lie series, each term truncated. That is exact to the degree
 *  when f has no linear terms.
 *  \retval POLYMAP_ENUMERIC The sum does not converge. */
polymap_status polymap_series_exp(polymap_context *context, const polymap_series *f,
                                  const polymap_series *g, polymap_series **result);
