/** \file study.h
 *  \brief Dynamic aperture and frequency analysis.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Fill `rays` times `steps` rows of the map's dimension, ray by ray. Ray k makes an angle of
 *  90 (k + 1) / (`rays` + 1) degrees with the x axis in Floquet coordinates, with both momenta
 *  zero; in two variables it is that axis. Its particles are at `amplitudes`, in sigma: the root of
 *  the geometric emittance, in metres. `delta` is their deviation in the energy variable. */
polymap_status polymap_ray_particles(polymap_context *context, const polymap_map *map,
                                     double emittance_x, double emittance_y, double delta,
                                     size_t rays, const double *amplitudes, size_t steps,
                                     double *rows);

/** From the turns that those particles `completed`, get each ray's aperture after `turns`: the last
 *  of the rising `amplitudes` before the first that is lost, or 0. `mean` gets their mean.
 *  `apertures` may be NULL. */
polymap_status polymap_ray_apertures(polymap_context *context, size_t rays,
                                     const double *amplitudes, size_t steps,
                                     const int64_t *completed, int64_t turns, double *apertures,
                                     double *mean);

/** The dynamic aperture in one call: polymap_ray_particles(), polymap_map_track() with its options
 *  and statuses, and polymap_ray_apertures(). `completed` and `apertures` may be NULL. */
polymap_status polymap_dynamic_aperture(polymap_context *context, const polymap_map *map,
                                        const polymap_options *options, double emittance_x,
                                        double emittance_y, double delta, size_t rays,
                                        const double *amplitudes, size_t steps, int64_t turns,
                                        int64_t *completed, double *apertures, double *mean);

/** The tune, from 0 to 1, of the strongest line in `count` turns (16 or more) of a Floquet position
 *  and momentum, by a windowed, interpolated Fourier analysis. With a NULL `momenta` it is from 0
 *  to 0.5. It is NaN if the signal is constant or not finite, or, with a note, if it is too near 0
 *  or 0.5 for these turns to resolve. */
polymap_status polymap_signal_tune(polymap_context *context, const double *positions,
                                   const double *momenta, size_t count, double *tune);

/** Track `count` rows of the map's dimension for 32 to 1048576 `turns`, leaving them unchanged.
 *  `tunes` gets two for each particle, x and y. `diffusion`, unless NULL, gets log10 of the
 *  distance between the tunes of the two halves of the run. A tune is its plane's own, even where
 *  the synchrotron motion drives a stronger line. A lost particle gets NaN, and so does, with a
 *  note, what the turns cannot resolve. A callback in the map gets indices within a batch of 48
 *  particles or fewer. Reads the option aperture. The statuses are those of polymap_map_track(). */
polymap_status polymap_frequency_map(polymap_context *context, const polymap_map *map,
                                     const polymap_options *options, const double *rows,
                                     size_t count, int64_t turns, double *tunes, double *diffusion);
