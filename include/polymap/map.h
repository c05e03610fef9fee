/** \file map.h
 *  \brief Polynomial maps: what they know of themselves, their factors, and their files.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** A product of symplectic maps, each evaluated exactly. It never changes once made, so threads
 *  can share it. */
typedef struct polymap_map polymap_map;

/** Numbers that describe a map; see polymap_map_figure(). */
typedef enum polymap_figure {
    /** The one-turn error measured when the map was made: the root mean square, over points of the
     *  region that were not fitted, of the transverse miss in Floquet coordinates, in units of the
     *  region's radius. */
    POLYMAP_FIGURE_ERROR = 0,
    POLYMAP_FIGURE_DEFECT = 1,         /**< The input's symplectic defect, which was repaired. */
    POLYMAP_FIGURE_REGION_X = 2,       /**< See polymap_options_set_region(). */
    POLYMAP_FIGURE_REGION_Y = 3,       /**< See polymap_options_set_region(). */
    POLYMAP_FIGURE_REGION_DELTA = 4,   /**< See polymap_options_set_region(). */
    POLYMAP_FIGURE_TUNE_X = 5,         /**< Fractional tune, from 0 to 1. */
    POLYMAP_FIGURE_TUNE_Y = 6,         /**< Fractional tune, from 0 to 1. */
    POLYMAP_FIGURE_TUNE_S = 7,         /**< Synchrotron tune, from 0 to 0.5. */
    POLYMAP_FIGURE_PAIRS_FITTED = 8,   /**< Pairs that the fit used. */
    POLYMAP_FIGURE_PAIRS_HELD_OUT = 9, /**< Pairs kept out of the fit, to measure the error. */
    POLYMAP_FIGURE_PAIRS_DROPPED = 10, /**< Pairs dropped because they were not finite. */
    POLYMAP_FIGURE_OPERATIONS = 11,    /**< Multiply-adds in a turn of one particle. */
    /** As #POLYMAP_FIGURE_ERROR, in the longitudinal plane; measured for lenses. Without RF, it is
     *  the miss in the time, in units of the most that a turn adds to the time in the region. */
    POLYMAP_FIGURE_LONGITUDINAL_ERROR = 12,
    /** The amplitude in x, as in a region, at which the map's reach ends if the particle has no
     *  other; see polymap_map_reach(). It may be infinite. */
    POLYMAP_FIGURE_REACH_X = 13,
    POLYMAP_FIGURE_REACH_Y = 14,     /**< The same in y. */
    POLYMAP_FIGURE_REACH_DELTA = 15, /**< The same in the energy. */
    POLYMAP_FIGURE_TUNE_3 = 16, /**< Beyond six variables, the third plane's tune, from 0 to 1. */
    POLYMAP_FIGURE_TUNE_4 = 17, /**< The fourth plane's. */
    POLYMAP_FIGURE_TUNE_5 = 18, /**< The fifth plane's. */
    POLYMAP_FIGURE_TUNE_6 = 19  /**< The sixth plane's. */
} polymap_figure;

/** Free a map. Chains that hold it keep working. */
void polymap_map_free(polymap_map *map);

/** The number of coordinates of a particle; see polymap_context_set_dimension_limit(). */
int polymap_map_dimension(const polymap_map *map);

/** The order to which the map was made; for a chain, the highest of its parts; 0 if exact. */
int polymap_map_order(const polymap_map *map);

/** How the map was made. */
polymap_method polymap_map_method(const polymap_map *map);

/** Whose variables the map takes. */
polymap_variables polymap_map_variables(const polymap_map *map);

/** 1 if the map has six variables and returns the energy unchanged to the bit, or else 0. */
int polymap_map_keeps_energy(const polymap_map *map);

/** One of the map's figures, or NaN where it has none (no region, no stable motion, no fit). */
double polymap_map_figure(const polymap_map *map, polymap_figure figure);

/** Get the closed orbit, or the entrance orbit of a map that has none. */
polymap_status polymap_map_get_orbit(polymap_context *context, const polymap_map *map,
                                     double *orbit);

/** Get the symplectic matrix A with z = orbit + A u, and its inverse; either may be NULL. Where
 *  the map has tunes, u are Floquet coordinates: a turn rotates each plane, A[0][1] = 0, and
 *  u0^2 + u1^2 is twice the action. Without RF, the last plane of u is the time and energy, and A
 *  holds the dispersion. Without tunes, A only scales the planes. */
polymap_status polymap_map_get_floquet(polymap_context *context, const polymap_map *map,
                                       double *matrix, double *inverse);

/** Get each particle's amplitude as a fraction of the map's region: it is inside up to 1. The
 *  strides are those of polymap_map_apply().
 *  \retval POLYMAP_EUNSUPPORTED The map has no region. */
polymap_status polymap_map_amplitudes(polymap_context *context, const polymap_map *map,
                                      const double *particles, size_t count,
                                      ptrdiff_t particle_stride, ptrdiff_t coordinate_stride,
                                      double *amplitudes);

/** Get each particle's amplitude as a fraction of the map's reach: up to 1, the map stands for its
 *  ring. The strides are those of polymap_map_apply(). The reach of a map from a Taylor map ends
 *  where those terms stop converging, or the map parts from them; that of a fitted map, with its
 *  pairs; that of a compressed map, with its range of energy. A chain keeps within its parts'.
 *
 *  Ask before tracking. The result is in doubt if a particle from beyond the reach survives, or if
 *  particles from beyond it are lost and none from within. polymap_dynamic_aperture() and
 *  polymap_frequency_map() then leave a note.
 *  \retval POLYMAP_EUNSUPPORTED The map does not know its reach: it is exact or linear, or release
 *          1.1 made it. */
polymap_status polymap_map_reach(polymap_context *context, const polymap_map *map,
                                 const double *particles, size_t count, ptrdiff_t particle_stride,
                                 ptrdiff_t coordinate_stride, double *fractions);

/** Expand the map about its orbit to a Taylor map of an order from 1 to #POLYMAP_MAX_ORDER.
 *  \retval POLYMAP_EUNSUPPORTED The map holds a callback. */
polymap_status polymap_map_to_taylor(polymap_context *context, const polymap_map *map, int order,
                                     polymap_taylor **taylor);

/** The number of nonlinear factors; 0 for a chain, an RF kick or a callback. */
size_t polymap_map_factor_count(const polymap_map *map);

/** Get the affine steps around the factors. The map is u = `into` (z - `entrance`), then each
 *  factor in turn on u, then z = `exit_orbit` + `out_of` u. Any of the four may be NULL.
 *  \retval POLYMAP_EUNSUPPORTED The map is a chain, an RF kick or a callback. */
polymap_status polymap_map_get_factor_frame(polymap_context *context, const polymap_map *map,
                                            double *entrance, double *into, double *out_of,
                                            double *exit_orbit);

/** Make the generator h of a factor, counted from 0: the factor is exp(:h:), acting on u. */
polymap_status polymap_map_factor_generator(polymap_context *context, const polymap_map *map,
                                            size_t factor, polymap_series **generator);

/** Apply one factor, or its inverse, to one point u in place. */
polymap_status polymap_map_factor_apply(polymap_context *context, const polymap_map *map,
                                        size_t factor, polymap_direction direction, double *point);

/** Get b28..b209, which hold for u of polymap_map_get_factor_frame().
 *  \retval POLYMAP_EUNSUPPORTED The map was not made by the paper's method. */
polymap_status polymap_map_get_paper_coefficients(polymap_context *context, const polymap_map *map,
                                                  double *b);

/** Write a .pmap file, replacing any earlier one atomically.
 *  \retval POLYMAP_EIO The file could not be written.
 *  \retval POLYMAP_EUNSUPPORTED The map holds a callback. */
polymap_status polymap_map_save(polymap_context *context, const polymap_map *map, const char *path);

/** Read a .pmap file. The map tracks with the same bits as the one that was saved.
 *  \retval POLYMAP_EIO The file could not be read.
 *  \retval POLYMAP_EFORMAT It is not a .pmap file, or is cut short or corrupted.
 *  \retval POLYMAP_ELIMIT It is too large.
 *  \retval POLYMAP_EUNSUPPORTED A later release wrote it in a format that this one lacks, or it
 *          has more variables than the context accepts. */
polymap_status polymap_map_load(polymap_context *context, const char *path, polymap_map **map);

/** Put the bytes of a .pmap file in `buffer`, which holds `capacity`, and their number in `size`.
 *  With a NULL buffer, only `size` is set.
 *  \retval POLYMAP_EUNSUPPORTED The map holds a callback. */
polymap_status polymap_map_encode(polymap_context *context, const polymap_map *map, void *buffer,
                                  size_t capacity, size_t *size);

/** As polymap_map_load(), from the bytes of a file. */
polymap_status polymap_map_decode(polymap_context *context, const void *bytes, size_t size,
                                  polymap_map **map);

/** 1 if the bytes begin as a .pmap file does, or else 0. Eight are enough. */
int polymap_map_recognise(const void *bytes, size_t size);
