/** \file fit.h
 *  \brief Polynomial maps from any code's tracking, and their errors.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Takes `count` particles, as rows of the fit's dimension, through one turn in place, on the
 *  calling thread. It marks a lost particle with NaN. Returns 0, or anything else for a failure. */
typedef int (*polymap_turn_fn)(void *user, double *rows, size_t count);

/** Fill `count` rows of the map's dimension with well-spread points of a region about its orbit.
 *  Reads the options region (by default the map's own) and seed. */
polymap_status polymap_sample_map(polymap_context *context, const polymap_map *map,
                                  const polymap_options *options, double *rows, size_t count);

/** Fill `count` rows of six with well-spread points of a region. `twiss` has nine values: beta_x,
 *  alpha_x, beta_y, alpha_y (beta in metres), the dispersion of x, px, y and py with respect to the
 *  energy variable, and the ratio of the time's amplitude to the energy's (0 without RF).
 *  `orbit` may be NULL for zero. Reads the options region, variables and seed. */
polymap_status polymap_sample_twiss(polymap_context *context, const double *twiss,
                                    const double *orbit, const polymap_options *options,
                                    double *rows, size_t count);

/** Fill `count` rows of `dimension` with well-spread points of the box `centre` +- `half_widths`.
 *  `centre` may be NULL for zero. Reads the option seed. */
polymap_status polymap_sample_box(polymap_context *context, int dimension,
                                  const double *half_widths, const double *centre,
                                  const polymap_options *options, double *rows, size_t count);

/** Fit kicks to `count` pairs, finding the orbit, the linear part and the region from them. A pair
 *  is a row of 2 `dimension` numbers: before one turn, then after it. Pairs that are not finite are
 *  dropped; a tenth of the rest is held out to measure the error. The order defaults to 7, or
 *  less with many variables and knobs. Reads the options order, tolerance, defect_limit and
 *  variables, and the knobs of polymap_options_add_knob().
 *  \retval POLYMAP_EINVAL There are too few pairs; the message says how many are needed.
 *  \retval POLYMAP_ENUMERIC The pairs do not span the space, or the fit failed although nothing
 *  shows a fault in them, or its error makes it useless, as in polymap_map_from_taylor().
 *  \retval POLYMAP_ESYMPLECTIC No symplectic map gives them; the message names the likely cause.
 *  \retval POLYMAP_ETOLERANCE No order reaches the tolerance; the message gives the best error.
 *  \retval POLYMAP_ECANCELLED The progress callback asked to stop. */
polymap_status polymap_map_fit(polymap_context *context, int dimension, const double *pairs,
                               size_t count, const polymap_options *options, polymap_map **map);

/** Fit kicks to a host's one-turn function over a region, by sampling `count` points (0 picks
 *  enough for the order). The function is first probed for its closed orbit, from `orbit_guess`
 *  (NULL for zero), and its optics; with RF, that is the stable orbit nearest in time. Reads the
 *  options of polymap_map_fit(), region and seed.
 *  \retval POLYMAP_EINVAL Some particles are tracked again, and come back differently.
 *  \retval POLYMAP_ECALLBACK The function failed. The rest are as in polymap_map_fit(). */
polymap_status polymap_map_fit_function(polymap_context *context, int dimension,
                                        polymap_turn_fn turn, void *user, const double *orbit_guess,
                                        size_t count, const polymap_options *options,
                                        polymap_map **map);

/** Compare one turn of a map with `count` pairs, laid out as for polymap_map_fit(). Each pair's
 *  error is |W (mapped - tracked)|. `weights` is W, with `weight_rows` rows of the map's dimension.
 *  With NULL, W gives transverse Floquet coordinates in units of the radius of the map's region, or
 *  of the pairs' own extent if it has none. `rms` gets the root mean square over the finite pairs.
 *  `errors` and `amplitudes`, unless NULL, get each pair's error and |W (before - orbit)|; both are
 *  NaN for a pair that is not finite. */
polymap_status polymap_map_compare(polymap_context *context, const polymap_map *map,
                                   const double *pairs, size_t count, const double *weights,
                                   int weight_rows, double *rms, double *errors,
                                   double *amplitudes);
