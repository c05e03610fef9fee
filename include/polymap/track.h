/** \file track.h
 *  \brief Applying and iterating polynomial maps on the host's own arrays.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Apply a map once, in place, with no aperture. Coordinate k of particle i is
 *  `particles[i * particle_stride + k * coordinate_stride]`, so rows of six have strides 6 and 1,
 *  and six arrays of n in one block have 1 and n. No two coordinates may share a place.
 *  It has no turn to draw noise for, so it leaves a map's noise out, with a note.
 *  \retval POLYMAP_EUNSUPPORTED The map cannot go backward, for its noise or a callback.
 *  \retval POLYMAP_ECALLBACK A callback in the map failed; some particles may have moved. */
polymap_status polymap_map_apply(polymap_context *context, const polymap_map *map,
                                 polymap_direction direction, double *particles, size_t count,
                                 ptrdiff_t particle_stride, ptrdiff_t coordinate_stride);

/** Track particles for `turns` turns, in place, with the strides of polymap_map_apply(). The bits
 *  do not depend on the kernel, the threads, the other particles, or how a run is split into calls.
 *
 *  A particle is lost when it starts, or ends a turn, outside the aperture or not finite. It keeps
 *  its last coordinates inside. `completed`, unless NULL, gets the turns that each one completed.
 *
 *  With a first_turn T above 0, `completed` is read too: particles with fewer than T turns were
 * lost earlier and are left alone, and the others count on from T.
 *
 *  A particle's noise depends on the seed, its number and the turn. So a run that is split into
 *  calls must set first_turn, or each call draws the same noise again.
 *
 *  Reads the options direction, aperture, record, first_turn, seed, particle_numbers, knob, ramp
 *  and ripple.
 *  \retval POLYMAP_OK Done; losing a particle is a result, not an error.
 *  \retval POLYMAP_ECANCELLED The progress or record callback asked to stop. Each particle is left
 *          at the end of a whole turn, and `completed` says which.
 *  \retval POLYMAP_ECALLBACK A callback in the map failed. The particles are left likewise.
 *  \retval POLYMAP_EUNSUPPORTED The map cannot go backward, for its noise or a callback. */
polymap_status polymap_map_track(polymap_context *context, const polymap_map *map,
                                 const polymap_options *options, double *particles, size_t count,
                                 ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                 int64_t turns, int64_t *completed);

/** As polymap_map_track(), on one array for each coordinate: coordinate k of particle i is
 *  `arrays[k][i * stride]`. */
polymap_status polymap_map_track_arrays(polymap_context *context, const polymap_map *map,
                                        const polymap_options *options, double *const *arrays,
                                        size_t count, ptrdiff_t stride, int64_t turns,
                                        int64_t *completed);

/** Get the exact Jacobian of one turn at a point: row i holds the derivatives of output i.
 *  `image`, unless NULL, gets the point after the turn, and may be `point`. Noise is left out.
 *  \retval POLYMAP_EUNSUPPORTED The map holds a callback. */
polymap_status polymap_map_jacobian(polymap_context *context, const polymap_map *map,
                                    polymap_direction direction, const double *point,
                                    double *jacobian, double *image);
