/** \file generator.h
 *  \brief Exact maps from a host's own generators.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Make the map exp(:h:), where the Lie series of every coordinate ends. It does for both types of
 *  generator in section 3 of the paper, and for their sums and products.
 *
 *  `h` is taken as an exact polynomial in absolute coordinates, so give its series a degree that
 *  truncates nothing. Terms of the Lie series count as cancelled if a relative change of about
 *  1e-13 in the coefficients of `h` would account for them. Reads the option variables.
 *  \retval POLYMAP_EUNSUPPORTED The series does not end; the message says how that shows.
 *  \retval POLYMAP_ELIMIT The action has too many terms, or one of them overflows. */
polymap_status polymap_map_from_generator(polymap_context *context, const polymap_series *h,
                                          const polymap_options *options, polymap_map **map);
