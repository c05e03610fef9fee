/** \file build.h
 *  \brief Polynomial maps from Taylor maps and Lie maps.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Refactorise a Taylor map. Without a region, the result has the same expansion through the
 *  order. With one, kicks are fitted over it to the whole input, and the error is measured.
 *  Reads the options method, order, frame, region, tolerance, defect_limit, seed and radiation.
 *  \retval POLYMAP_ESYMPLECTIC The input is not symplectic; the message names the likely cause.
 *  \retval POLYMAP_ENUMERIC The terms overflow, or the region is beyond the map's reach.
 *  \retval POLYMAP_ETOLERANCE No order reaches the tolerance; the message gives the best error.
 *  \retval POLYMAP_ECANCELLED The progress callback asked to stop. */
polymap_status polymap_map_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_map **map);

/** As polymap_map_from_taylor(), from a Lie map. Its order is its degree less one; a higher one
 *  may be asked for, and takes the missing generators as zero. */
polymap_status polymap_map_from_lie(polymap_context *context, const polymap_lie *lie,
                                    const polymap_options *options, polymap_map **map);
