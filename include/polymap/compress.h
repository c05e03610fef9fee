/** \file compress.h
 *  \brief A checked map of any ring, from the host's own tracking.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Most elements in a ring that is compressed, counting every period. */
#define POLYMAP_MAX_ELEMENTS 1000000
/** The numbers in a row of polymap_map_get_survival(). */
#define POLYMAP_SURVIVAL_COLUMNS 5

/** Takes `count` rows of six through the elements from `first` to `end` - 1, counted from 0, in
 *  place, on the calling thread. It does the same on every call, and marks a lost particle with
 *  NaN. Returns 0, or anything else for a failure. */
typedef int (*polymap_elements_fn)(void *user, double *rows, size_t count, size_t first,
                                   size_t end);

/** Make a map of a ring whose turn is `periods` passes through `elements`, for all of its stable
 *  motion with energy deviations up to `delta`, in the map's units. It needs no order, region or
 *  method: lenses are fitted section by section, and the `cavity_count` elements listed in
 *  `cavities` are measured and stay exact. The search for the closed orbit begins at `orbit_guess`
 *  (NULL for zero).
 *
 *  The map is then compared with the host on other particles, in its one-turn error, its tunes and
 *  its aperture, and is refined until they agree; see polymap_map_report(). The host tracks about
 *  60000 particle-turns in all.
 *
 *  Reads the options variables, seed, defect_limit, aperture (what lies outside need not be
 *  followed) and tolerance (the one-turn error, relative to the amplitude, that nine in ten points
 *  stay within; 0 means 5e-3).
 *  \retval POLYMAP_ECALLBACK The function failed.
 *  \retval POLYMAP_ENUMERIC The ring is unstable, or the function returns NaN on the orbit.
 *  \retval POLYMAP_ESYMPLECTIC An element is not symplectic; the message gives its number.
 *  \retval POLYMAP_EUNSUPPORTED An element changes the energy or depends on the time, and is not a
 *          sinusoidal cavity in the list; the message gives its number.
 *  \retval POLYMAP_ETOLERANCE The map never agrees with the host; the message says what differs.
 *  \retval POLYMAP_ECANCELLED The progress callback asked to stop. */
polymap_status polymap_map_compress(polymap_context *context, polymap_elements_fn track, void *user,
                                    size_t elements, int periods, const size_t *cavities,
                                    size_t cavity_count, double delta, const double *orbit_guess,
                                    const polymap_options *options, polymap_map **map);

/** What the check of a compressed map found, as lines for people to read; "" for any other map. A
 *  chain of one part has that part's. The map owns the string. */
const char *polymap_map_report(const polymap_map *map);

/** Put the particles of that check in `rows`, which holds `capacity` of them, and their number in
 *  `count`; 0 for a map without a check. With NULL rows, only `count` is set. A row has the
 *  particle's starting x, y and energy about the closed orbit, then the turns that it completed in
 *  the host, and those in the map. */
polymap_status polymap_map_get_survival(polymap_context *context, const polymap_map *map,
                                        double *rows, size_t capacity, size_t *count);
