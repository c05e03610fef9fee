/** \file generator.h
 *  \brief Exact maps from a host's own generators.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Make the map exp(:h:), where the Lie series of every coordinate ends. `h` is taken as an exact
 *  polynomial in absolute coordinates. Reads the option variables.
 *  \retval POLYMAP_EUNSUPPORTED The series does not end; the message says how that shows.
 *  \retval POLYMAP_ELIMIT The action has too many terms. */
polymap_status polymap_map_from_generator(polymap_context *context, const polymap_series *h,
                                          const polymap_options *options, polymap_map **map);
