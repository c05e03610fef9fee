/** \file options.h
 *  \brief Settings for building, fitting and tracking.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_KICK_ORDER 11 /**< Highest order of kicks, and of a lens. */

/** Settings. Each call names those that it reads, and takes NULL for the defaults. */
typedef struct polymap_options polymap_options;

/** How a map is made. Kicks, the paper's factors and lenses can be asked for; the others are only
 * reported. */
typedef enum polymap_method {
    POLYMAP_METHOD_KICKS = 0,     /**< Polynomial kicks, at any order. The default. */
    POLYMAP_METHOD_PAPER = 1,     /**< Rangarajan's 23 factors, at order 3. */
    POLYMAP_METHOD_GENERATOR = 2, /**< The exact action of a host's generator. */
    POLYMAP_METHOD_RF = 3,        /**< An exact sinusoidal kick. */
    POLYMAP_METHOD_CALLBACK = 4,  /**< A host's function. */
    POLYMAP_METHOD_CHAIN = 5,     /**< Other maps in sequence. */
    POLYMAP_METHOD_LENSES = 6,    /**< Thin multipoles, fitted over a region. The fastest. */
    POLYMAP_METHOD_RADIATION = 7, /**< Linear damping, an energy loss and noise. */
    POLYMAP_METHOD_APERTURE = 8   /**< A rectangle or an ellipse that loses particles. */
} polymap_method;

/** The coordinates in which the nonlinear part is factored. */
typedef enum polymap_frame {
    POLYMAP_FRAME_AUTO = 0, /**< Floquet coordinates where they exist, suitably scaled. */
    POLYMAP_FRAME_NONE = 1  /**< The map's own: with the paper's method, exactly its map. */
} polymap_frame;

/** Which way a map is applied. */
typedef enum polymap_direction {
    POLYMAP_FORWARD = 0, /**< The map. */
    POLYMAP_BACKWARD = 1 /**< Its exact inverse. */
} polymap_direction;

/** Called on the calling thread when the host's arrays hold every particle as it is after `turn`
 *  turns. Returns 0 to go on; anything else cancels the call. */
typedef int (*polymap_record_fn)(void *user, int64_t turn);

/** Make options with the defaults. */
polymap_status polymap_options_create(polymap_context *context, polymap_options **options);

/** Free options. */
void polymap_options_free(polymap_options *options);

/** Build by #POLYMAP_METHOD_KICKS, #POLYMAP_METHOD_LENSES or #POLYMAP_METHOD_PAPER. */
polymap_status polymap_options_set_method(polymap_context *context, polymap_options *options,
                                          polymap_method method);

/** Set the order, 1 to #POLYMAP_MAX_KICK_ORDER; with a tolerance, the highest order to try.
 *  0, the default, means the input's own order, at most 7 (3 for the paper's method).
 *  For lenses it is the highest order of any lens: 2 or more, and 9 by default. */
polymap_status polymap_options_set_order(polymap_context *context, polymap_options *options,
                                         int order);

/** Choose the frame. */
polymap_status polymap_options_set_frame(polymap_context *context, polymap_options *options,
                                         polymap_frame frame);

/** Say where the particles are, about the closed orbit and in the map's units: betatron
 *  amplitudes with (ax/x)^2 + (ay/y)^2 <= 1, and energy deviations up to `delta`. `x` and `y` are
 *  positive; `delta` may be 0. Sizes of planes that the map lacks are ignored. */
polymap_status polymap_options_set_region(polymap_context *context, polymap_options *options,
                                          double x, double y, double delta);

/** Ask for the cheapest map whose one-turn error (#POLYMAP_FIGURE_ERROR) is at most `tolerance`:
 *  the lowest order, less the terms that are negligible over the region. 0 turns this off.
 *  Lenses hold #POLYMAP_FIGURE_LONGITUDINAL_ERROR to it too, and take 0 to mean 1e-4. */
polymap_status polymap_options_set_tolerance(polymap_context *context, polymap_options *options,
                                             double tolerance);

/** Set the largest relative symplectic defect that is repaired and not refused. Default 1e-3. */
polymap_status polymap_options_set_defect_limit(polymap_context *context, polymap_options *options,
                                                double limit);

/** Say whose variables the pairs of a fit, or sampled points, are in. */
polymap_status polymap_options_set_variables(polymap_context *context, polymap_options *options,
                                             polymap_variables variables);

/** Pick another sequence of sampled points, or other noise in tracking. Default 0. */
polymap_status polymap_options_set_seed(polymap_context *context, polymap_options *options,
                                        int64_t seed);

/** Track forward (the default) or backward. */
polymap_status polymap_options_set_direction(polymap_context *context, polymap_options *options,
                                             polymap_direction direction);

/** Lose a particle that ends a turn more than `x` or `y` from the closed orbit, in the map's
 *  units. Both are positive and may be infinite. The default is one metre. */
polymap_status polymap_options_set_aperture(polymap_context *context, polymap_options *options,
                                            double x, double y);

/** Call `record` after every turn whose number is a multiple of `every`; NULL turns this off. */
polymap_status polymap_options_set_record(polymap_context *context, polymap_options *options,
                                          int64_t every, polymap_record_fn record, void *user);

/** Continue a run in which `turn` turns are done; see polymap_map_track(). Default 0. */
polymap_status polymap_options_set_first_turn(polymap_context *context, polymap_options *options,
                                              int64_t turn);
