/** \file losses.h
 *  \brief Apertures, where particles are lost, the momentum aperture, and a beam's moments.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MOMENTS 46 /**< The numbers that polymap_beam_moments() keeps. */

/** The outline of an aperture stage. */
typedef enum polymap_shape {
    POLYMAP_SHAPE_RECTANGLE = 0, /**< Each of x and y is within its own half-width. */
    POLYMAP_SHAPE_ELLIPSE = 1    /**< The half-widths are its semi-axes. */
} polymap_shape;

/** Where polymap_beam_moments() keeps each result. There is room for six coordinates. */
typedef enum polymap_moment {
    POLYMAP_MOMENT_COUNT = 0,      /**< The particles so far. */
    POLYMAP_MOMENT_CENTROID = 1,   /**< Their six mean coordinates. */
    POLYMAP_MOMENT_EMITTANCES = 7, /**< The three root mean square emittances, in metres. */
    POLYMAP_MOMENT_COVARIANCE = 10 /**< The six rows of their covariance about the centroid. */
} polymap_moment;

/** Make an aperture stage, for any place in a chain. A particle outside it is lost, and gets NaN
 *  from polymap_map_apply(); any other is unchanged. The half-widths `x` and `y` are positive, and
 *  may be infinite. They and the centre are in the map's units, and the centre is absolute. */
polymap_status polymap_map_aperture_stage(polymap_context *context, int dimension,
                                          polymap_variables variables, polymap_shape shape,
                                          double x, double y, double centre_x, double centre_y,
                                          polymap_map **map);

/** The number of stages in a turn. A stage is one pass through a map that is not a chain, so
 *  repeats and chains within chains are written out. Stages are counted from 0, going forward. */
int64_t polymap_map_stage_count(const polymap_map *map);

/** Get the map of a stage, as a handle that the caller frees. */
polymap_status polymap_map_get_stage(polymap_context *context, const polymap_map *map,
                                     int64_t index, polymap_map **stage);

/** Find the stage in which each particle was lost, by running its last turn again, callbacks
 *  included. The options, the particles and `completed` are as polymap_map_track() left them, and
 *  `last_turn` is what a survivor has completed. `stages` gets -1 for a survivor; else the first
 *  stage that left the particle not finite; or else the count of stages, for the aperture of the
 *  options, which stands between turns. The statuses are those of polymap_map_apply(). */
polymap_status polymap_map_find_losses(polymap_context *context, const polymap_map *map,
                                       const polymap_options *options, const double *particles,
                                       size_t count, ptrdiff_t particle_stride,
                                       ptrdiff_t coordinate_stride, int64_t last_turn,
                                       const int64_t *completed, int64_t *stages);

/** Add particles to the #POLYMAP_MOMENTS numbers of `moments`, which begin as zeros; see
 *  #polymap_moment. Those that are not finite are left out, and so, unless `completed` is NULL, are
 *  those that have not completed `turn` turns. The emittances are of the planes of
 *  polymap_map_get_floquet(). The bits do not depend on how a beam is split into calls. The
 *  strides are those of polymap_map_apply().
 *  \retval POLYMAP_EUNSUPPORTED The map has more than six variables. */
polymap_status polymap_beam_moments(polymap_context *context, const polymap_map *map,
                                    const double *particles, size_t count,
                                    ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                    int64_t turn, const int64_t *completed, double *moments);

/** Fill rows of six with the particles of a momentum aperture. They start at the entrance of each
 *  of the `places` rising `stages`, and are taken without noise to the end of that turn; one that
 *  is lost on the way has NaN. Each place has two rays of `steps` rows, for
 *  polymap_ray_apertures(): with the rising `deltas` taken from the energy coordinate, and then
 *  added to it. They start one sigma of the emittances from the closed orbit, in x and y; 0 is on
 *  it.
 *  \retval POLYMAP_ENUMERIC The ring is not stable.
 *  \retval POLYMAP_EUNSUPPORTED The map has no energy, or holds a callback. */
polymap_status polymap_momentum_particles(polymap_context *context, const polymap_map *map,
                                          double emittance_x, double emittance_y,
                                          const int64_t *stages, size_t places,
                                          const double *deltas, size_t steps, double *rows);

/** The momentum aperture in one call: polymap_momentum_particles(), polymap_map_track() with its
 *  options and statuses, and polymap_ray_apertures(). `apertures` gets two for each place: the
 *  last negative deviation before the first that is lost, and the last positive one. */
polymap_status polymap_momentum_aperture(polymap_context *context, const polymap_map *map,
                                         const polymap_options *options, double emittance_x,
                                         double emittance_y, const int64_t *stages, size_t places,
                                         const double *deltas, size_t steps, int64_t turns,
                                         double *apertures);
