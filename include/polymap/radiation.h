/** \file radiation.h
 *  \brief Electron rings: damping, quantum excitation and the equilibrium beam.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** What a map does beyond symplectic motion. Sets of effects are sums of these. */
typedef enum polymap_effect {
    POLYMAP_EFFECT_DAMPING = 1, /**< A radiation stage shrinks phase space. */
    POLYMAP_EFFECT_NOISE = 2,   /**< A radiation stage excites. The map cannot go backward. */
    POLYMAP_EFFECT_APERTURE = 4 /**< An aperture stage loses particles. */
} polymap_effect;

/** Make a ring radiate once a turn. `damping_turns` has the amplitude damping time of each plane,
 *  in turns; each is positive, and may be infinite. With NULL, the ring keeps the damping that it
 *  has. `equilibrium` has the geometric emittances in x and y, in metres, and the root mean square
 *  of the energy coordinate; any may be 0. With NULL there is no noise. Both hold three numbers,
 *  of which those of planes that the ring lacks are ignored.
 *
 *  `loss` is the energy lost in a turn, in units of the energy coordinate. The RF kicks of a chain
 *  share it by their amplitudes, as in a perfectly tapered ring; without any, it is lost at the end
 *  of the turn. The result has the closed orbit and the synchronous phase that go with it.
 *  \retval POLYMAP_EINVAL A number is negative, or the ring has that effect already.
 *  \retval POLYMAP_ENUMERIC The ring is not stable, or has no RF, or too little, to restore the
 *          loss.
 *  \retval POLYMAP_ELIMIT The chain is too deep or too long. */
polymap_status polymap_map_radiate(polymap_context *context, const polymap_map *ring, double loss,
                                   const double *damping_turns, const double *equilibrium,
                                   polymap_map **map);

/** Make a radiation stage, for any place in a chain. It takes z to `exit_orbit` + D (z -
 *  `entrance`) + n, where D is the matrix `damping`, and n is normal noise whose covariance is the
 *  matrix `diffusion`. The two orbits differ by the energy loss. NULL means zeros for an orbit, the
 *  identity for `damping`, and no noise for `diffusion`.
 *  \retval POLYMAP_EINVAL D is singular or makes phase space grow, or `diffusion` is not symmetric
 *          or has a negative eigenvalue. */
polymap_status polymap_map_radiation_stage(polymap_context *context, int dimension,
                                           polymap_variables variables, const double *entrance,
                                           const double *exit_orbit, const double *damping,
                                           const double *diffusion, polymap_map **map);

/** With a `keep` of 1, polymap_map_from_taylor() gives a damped map as a chain of its symplectic
 *  part and a radiation stage without noise. With 0, the default, it removes the damping. */
polymap_status polymap_options_set_radiation(polymap_context *context, polymap_options *options,
                                             int keep);

/** Give the numbers, from 0 to 2^48 - 1, by which the `count` particles of a call draw their
 *  noise. A call that tracks another count of particles through noise fails. With NULL, the
 *  default, a particle's number is its place in the arrays. */
polymap_status polymap_options_set_particle_numbers(polymap_context *context,
                                                    polymap_options *options,
                                                    const int64_t *numbers, size_t count);

/** The sum of the map's #polymap_effect values; 0 for a map that is symplectic everywhere. */
int polymap_map_effects(const polymap_map *map);

/** Make the same map without a set of `effects`. The energy loss stays, and so do the orbit and
 *  the numbers of the stages. */
polymap_status polymap_map_without(polymap_context *context, const polymap_map *map, int effects,
                                   polymap_map **result);

/** Get what the linear motion about the closed orbit gives a ring that radiates. `damping_turns`
 *  and `equilibrium` get three numbers each, as polymap_map_radiate() takes them, with NaN for a
 *  plane that the ring lacks. `covariance` gets the matrix of the equilibrium beam. Any may be
 *  NULL.
 *  \retval POLYMAP_EUNSUPPORTED The map has no damping.
 *  \retval POLYMAP_ENUMERIC The ring is not stable, or has no RF, or too little, to restore the
 *          loss; or `equilibrium` or `covariance` is asked for, and a plane grows without end. */
polymap_status polymap_map_get_equilibrium(polymap_context *context, const polymap_map *map,
                                           double *damping_turns, double *equilibrium,
                                           double *covariance);
