/** \file line.h
 *  \brief Beam lines made of simple elements.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_LINE_ELEMENTS 4000000 /**< Most elements in a line. */
#define POLYMAP_MAX_MULTIPOLE_TERMS 32    /**< Most strengths of each kind in a multipole. */

/** A sequence of elements, counted from 0, in MAD-X's variables (x, px, y, py, t, pt) and with its
 *  signs and strengths. Lengths are in metres and angles in radians. The Hamiltonian is exact in
 *  the angles and the energy. Each call that adds elements puts them at the end, and returns
 *  #POLYMAP_ELIMIT if that would make more than #POLYMAP_MAX_LINE_ELEMENTS. */
typedef struct polymap_line polymap_line;

/** Make an empty line for a reference particle of speed `beta` c, with 0 < `beta` <= 1. */
polymap_status polymap_line_create(polymap_context *context, double beta, polymap_line **line);

/** Free a line. */
void polymap_line_free(polymap_line *line);

/** The number of elements. */
size_t polymap_line_element_count(const polymap_line *line);

/** The sum of the elements' lengths. */
double polymap_line_length(const polymap_line *line);

/** The speed of the reference particle over that of light. */
double polymap_line_beta(const polymap_line *line);

/** Add a drift. Its length may be zero or negative. */
polymap_status polymap_line_add_drift(polymap_context *context, polymap_line *line, double length);

/** Add a sector bend with a uniform field and hard edges. `length` is that of the arc, and is
 *  positive. A positive `angle`, of at most 2 pi, bends towards negative x. */
polymap_status polymap_line_add_bend(polymap_context *context, polymap_line *line, double length,
                                     double angle);

/** Add a quadrupole of positive length, without fringe fields. `k1` is in 1/m^2, and focuses in x
 *  if it is positive. sqrt(|`k1`|) `length` is at most 100. */
polymap_status polymap_line_add_quadrupole(polymap_context *context, polymap_line *line,
                                           double length, double k1);

/** Add a sextupole of positive length, without fringe fields. `k2` is in 1/m^3. */
polymap_status polymap_line_add_sextupole(polymap_context *context, polymap_line *line,
                                          double length, double k2);

/** Add a thin multipole, which takes the sum of (`normal[n]` + i `skew[n]`) (x + i y)^n / n! from
 *  px - i py. The strengths are MAD-X's KNL and KSL, in 1/m^n, except that those of n = 0 only
 *  kick: they do not bend the reference orbit. Each array has `count` entries, at most
 *  #POLYMAP_MAX_MULTIPOLE_TERMS, or is NULL for zeros. */
polymap_status polymap_line_add_multipole(polymap_context *context, polymap_line *line,
                                          const double *normal, const double *skew, size_t count);

/** Add a thin RF cavity, which adds `amplitude` sin(`phase` - 2 pi `frequency` t/c) to pt.
 *  `amplitude` is qV/(P0 c), `frequency` is in hertz, and `phase` is 2 pi times MAD-X's LAG:
 *  0 is stable below transition, and pi above it. */
polymap_status polymap_line_add_cavity(polymap_context *context, polymap_line *line,
                                       double amplitude, double frequency, double phase);

/** Add `repeats` copies of the elements of `other`, which has the same speed and may be `line`. */
polymap_status polymap_line_add_line(polymap_context *context, polymap_line *line,
                                     const polymap_line *other, size_t repeats);

/** Make the Taylor map, of an order from 1 to #POLYMAP_MAX_ORDER, of the elements from `first` up
 *  to but not including `end`. It is expanded about the six coordinates of `entrance`, or about the
 *  origin if that is NULL, and has the feed-down from all higher orders.
 *  \retval POLYMAP_ENUMERIC The orbit does not get through an element, which the message names, or
 *          the terms overflow.
 *  \retval POLYMAP_ECANCELLED The progress callback asked to stop. */
polymap_status polymap_line_to_taylor(polymap_context *context, const polymap_line *line,
                                      size_t first, size_t end, const double *entrance, int order,
                                      polymap_taylor **taylor);

/** Take `count` particles once through the elements from `first` up to but not including `end`, in
 *  place, with the strides of polymap_taylor_evaluate(). There is no aperture. A particle that does
 *  not get through, because it turns round or overflows, gets NaN for all six coordinates. */
polymap_status polymap_line_apply(polymap_context *context, const polymap_line *line, size_t first,
                                  size_t end, double *particles, size_t count,
                                  ptrdiff_t particle_stride, ptrdiff_t coordinate_stride);

/** Find the closed orbit at the start of the line by Newton's method. The six coordinates of
 *  `orbit` hold a guess, such as zeros, and get the result. Without a cavity that has a voltage and
 *  a frequency, only the transverse planes are closed, at the t and pt of the guess.
 *  \retval POLYMAP_ENUMERIC The search does not converge, as on an integer tune. */
polymap_status polymap_line_closed_orbit(polymap_context *context, const polymap_line *line,
                                         double *orbit);
