/** \file chain.h
 *  \brief Turns made of several maps, RF kicks and a host's own functions.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_CHAIN_DEPTH 16 /**< How deep chains may hold chains. */

/** Changes `count` particles in place, given as rows of the map's dimension. `indices` are their
 *  places in the caller's arrays, and `turn` is the number of turns that they have completed. It
 *  marks a lost particle with NaN. It gets the live particles a few at a time, and from several
 *  threads at once if the context has several. Returns 0, or anything else for a failure. */
typedef int (*polymap_stage_fn)(void *user, double *rows, const int64_t *indices, size_t count,
                                int64_t turn);

/** Make an exact RF kick, in six variables: it adds `amplitude` sin(`phase` + `wavenumber` t) +
 *  `offset` to the energy coordinate, where t is the time coordinate of `variables`. `phase` is in
 *  radians and `wavenumber` in radians per unit of t. A cavity of voltage V, frequency f and lag
 *  phi has, in MAD-X's variables, amplitude qV/(P0 c), phase phi and wavenumber -2 pi f/c.
 *  `offset` stands for a steady loss or acceleration. */
polymap_status polymap_map_rf_kick(polymap_context *context, polymap_variables variables,
                                   double amplitude, double wavenumber, double phase, double offset,
                                   polymap_map **map);

/** Make a map that calls the host. `backward` may be NULL, and then the map cannot go backward.
 *  `user` must outlive the map and every chain that holds it. */
polymap_status polymap_map_callback(polymap_context *context, int dimension,
                                    polymap_variables variables, polymap_stage_fn forward,
                                    polymap_stage_fn backward, void *user, polymap_map **map);

/** Make a map that applies `count` parts in sequence, part i `repeats[i]` times (once each if
 *  `repeats` is NULL). Their dimensions and variables must agree; #POLYMAP_VARIABLES_CANONICAL
 *  agrees with any set that has metres, momenta and the energy last. No parts give the identity in
 *  six variables. The parts may be freed at once. The chain finds its stable closed orbit, at any
 *  RF phase, and the tunes there, leaving callbacks out; a note says if there is none. It takes the
 *  region of its first part that is not exact. If all parts but one are radiation and aperture
 *  stages, it takes that one's error, reach and report.
 *  \retval POLYMAP_ELIMIT The chain is too deep or too long. */
polymap_status polymap_map_chain(polymap_context *context, const polymap_map *const *parts,
                                 const int64_t *repeats, size_t count, polymap_map **map);

/** The number of parts of a chain; 0 for any other map. */
size_t polymap_map_part_count(const polymap_map *map);

/** Get a part of a chain, counted from 0, as a handle that the caller frees, and, unless `repeats`
 *  is NULL, how many times it is applied. */
polymap_status polymap_map_get_part(polymap_context *context, const polymap_map *map, size_t index,
                                    polymap_map **part, int64_t *repeats);
