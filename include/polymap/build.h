/** \file build.h
 *  \brief Polynomial maps from Taylor maps and Lie maps.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Refactorise a Taylor map. Without a region, the result has the same expansion through the
 *  order. With one, kicks are fitted over it to the whole input, and the error is measured.
 *  A map that does not end where it starts, but has a stable closed orbit within 0.1 m, is taken as
 *  a ring, with a note: its orbit, tunes and region are those there. One whose entrance was given
 *  by polymap_source_set_entrance() stays a line. An error above 0.01 of the region gets a note.
 *  Reads the options method, order, frame, region, tolerance, defect_limit, seed and radiation.
 *  \retval POLYMAP_ESYMPLECTIC The input is not symplectic; the message names the likely cause.
 *  \retval POLYMAP_ENUMERIC The terms overflow, or the error is 0.3 of the region or more, and
 *  above the tolerance.
 *  \retval POLYMAP_ETOLERANCE No order reaches the tolerance; the message gives the best error.
 *  \retval POLYMAP_ECANCELLED The progress callback asked to stop. */
polymap_status polymap_map_from_taylor(polymap_context *context, const polymap_taylor *taylor,
                                       const polymap_options *options, polymap_map **map);

/** As polymap_map_from_taylor(), from a Lie map. Its order is its degree less one; a higher one
 *  may be asked for, and takes the missing generators as zero. */
polymap_status polymap_map_from_lie(polymap_context *context, const polymap_lie *lie,
                                    const polymap_options *options, polymap_map **map);
