/** \file taylor.h
 *  \brief Truncated Taylor maps.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** A truncated Taylor map in 2, 4, ... variables. Its terms are in the deviations from an
 *  entrance orbit, and its values are absolute: the constant terms are the orbit at the exit. */
typedef struct polymap_taylor polymap_taylor;

/** Make a map of order 1 to #POLYMAP_MAX_ORDER whose terms and entrance orbit are all zero. */
polymap_status polymap_taylor_create(polymap_context *context, int dimension, int order,
                                     polymap_taylor **taylor);

/** Make the identity map, about the origin. */
polymap_status polymap_taylor_identity(polymap_context *context, int dimension, int order,
                                       polymap_taylor **taylor);

/** Make a copy at another order, dropping the terms above it or adding zeros. */
polymap_status polymap_taylor_truncate(polymap_context *context, const polymap_taylor *taylor,
                                       int order, polymap_taylor **result);

/** Free a map. */
void polymap_taylor_free(polymap_taylor *taylor);

/** The number of variables. */
int polymap_taylor_dimension(const polymap_taylor *taylor);

/** The order at which the map is truncated. */
int polymap_taylor_order(const polymap_taylor *taylor);

/** Whose variables the map is in. */
polymap_variables polymap_taylor_variables(const polymap_taylor *taylor);

/** Say whose variables the map is in. The terms do not change. */
polymap_status polymap_taylor_set_variables(polymap_context *context, polymap_taylor *taylor,
                                            polymap_variables variables);

/** Set the entrance orbit; the terms do not change. For a ring about its closed orbit, that is the
 *  constant terms. A map that is built from it is centred there, and not on a closed orbit. */
polymap_status polymap_taylor_set_entrance(polymap_context *context, polymap_taylor *taylor,
                                           const double *orbit);

/** Get the entrance orbit. */
polymap_status polymap_taylor_get_entrance(polymap_context *context, const polymap_taylor *taylor,
                                           double *orbit);

/** Set the coefficient of a monomial within the order, in one output, to a finite value. */
polymap_status polymap_taylor_set_term(polymap_context *context, polymap_taylor *taylor, int output,
                                       const int *exponents, double value);

/** Get the coefficient of a monomial in one output; it is 0 above the order. */
polymap_status polymap_taylor_get_term(polymap_context *context, const polymap_taylor *taylor,
                                       int output, const int *exponents, double *value);

/** Set the first `count` coefficients of one output, in Giorgilli order, to finite values. */
polymap_status polymap_taylor_set_terms(polymap_context *context, polymap_taylor *taylor,
                                        int output, const double *values, size_t count);

/** Copy out the first `count` coefficients of one output; they are 0 above the order. */
polymap_status polymap_taylor_get_terms(polymap_context *context, const polymap_taylor *taylor,
                                        int output, double *values, size_t count);

/** Replace each of `count` particles by its image. Coordinate k of particle i is
 *  `particles[i * particle_stride + k * coordinate_stride]`. The result is not symplectic. */
polymap_status polymap_taylor_evaluate(polymap_context *context, const polymap_taylor *taylor,
                                       double *particles, size_t count, ptrdiff_t particle_stride,
                                       ptrdiff_t coordinate_stride);

/** Make the map that applies `first` and then `second`, at the lower of their orders. Their
 *  dimensions and variables must agree. Where `first` does not end on the entrance orbit of
 *  `second`, the latter is expanded anew, which lacks the feed-down from above its order. */
polymap_status polymap_taylor_compose(polymap_context *context, const polymap_taylor *first,
                                      const polymap_taylor *second, polymap_taylor **result);

/** Make the inverse map, to the same order.
 *  \retval POLYMAP_ENUMERIC The linear part is singular. */
polymap_status polymap_taylor_invert(polymap_context *context, const polymap_taylor *taylor,
                                     polymap_taylor **result);

/** Make the same polynomial, expanded about another entrance orbit. */
polymap_status polymap_taylor_recentre(polymap_context *context, const polymap_taylor *taylor,
                                       const double *orbit, polymap_taylor **result);

/** Find the fixed point by Newton's method from the entrance orbit. A map that keeps the energy
 *  is closed in the transverse planes, at the entrance's energy and time.
 *  \retval POLYMAP_ENUMERIC The search does not converge, as on an integer tune. */
polymap_status polymap_taylor_closed_orbit(polymap_context *context, const polymap_taylor *taylor,
                                           double *orbit);
