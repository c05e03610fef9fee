/** \file knobs.h
 *  \brief Maps that depend on knobs, and knobs that differ by particle or change with the turn.
 *
 *  A knob is a setting of the ring, such as a magnet family's strength. A map with knobs is exactly
 *  symplectic at every setting. Tracking takes the settings from its options; every other call
 *  sees each knob at its centre. Knobs are counted from 0. Variables and knobs together may be
 *  #POLYMAP_MAX_VARIABLES, and limit the order as that many variables do.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_RIPPLES 32 /**< Most ripples in one set of options. */

/** Build kicks from a map of a file, and keep its knobs. They are named "1", "2", and so on, and
 *  their values are deviations, as in polymap_source_set_knob(). The knobs' terms are matched
 *  through the order, counting their powers too. Each one's range is where the first power that
 *  the map lacks would move a particle by about a thousandth of its amplitude in a turn.
 *  The options and the statuses are those of polymap_map_from_taylor() and polymap_source_get().
 *  \retval POLYMAP_EINVAL The map has no knobs, or one has been set, or the method is not kicks.
 *  \retval POLYMAP_ELIMIT The variables and knobs are too many, for any order or for this one. */
polymap_status polymap_map_from_source(polymap_context *context, const polymap_source *source,
                                       size_t index, const polymap_options *options,
                                       polymap_map **map);

/** Add a knob to those that a fit of kicks keeps, with the range over which it is fitted. `name`
 *  is a letter and then up to 30 letters, digits, underscores and points.
 *
 *  Each pair of polymap_map_fit() then ends with the knobs' values. Each knob needs five or more
 *  different values, which span its range. The rows that polymap_map_fit_function() gives the host
 *  end with them likewise, and runs of rows have the same values. */
polymap_status polymap_options_add_knob(polymap_context *context, polymap_options *options,
                                        const char *name, double low, double high);

/** The number of a map's knobs. Those parts of a chain that have knobs must have the same. */
int polymap_map_knob_count(const polymap_map *map);

/** The name of a knob, or "" if there is no such knob. The map owns the string. */
const char *polymap_map_knob_name(const polymap_map *map, int knob);

/** Get a knob's range, `centre` +- `half_width`. The latter is infinite if the knob does nothing.
 *  A setting outside the range gets a note. */
polymap_status polymap_map_get_knob_range(polymap_context *context, const polymap_map *map,
                                          int knob, double *centre, double *half_width);

/** Make the ordinary map at one setting, with its own orbit and tunes. `values` has one for each
 *  knob. It is several times faster than the map with knobs, and agrees with it to rounding. */
polymap_status polymap_map_fix_knobs(polymap_context *context, const polymap_map *map,
                                     const double *values, polymap_map **fixed);

/** Track with a knob at one value, if `count` is 1, or at one for each particle. A `count` of 0
 *  restores its centre. This takes the place of any ramp. */
polymap_status polymap_options_set_knob(polymap_context *context, polymap_options *options,
                                        int knob, const double *values, size_t count);

/** Track with a knob that follows a table of `count` rising `turns` and their `values`: straight
 *  between them, and level before the first and after the last. This takes the place of
 *  polymap_options_set_knob(). A turn is numbered by the turns completed before it, so a run that
 *  is split into calls must set first_turn. A run with a ramp or a ripple cannot go backward. */
polymap_status polymap_options_set_ramp(polymap_context *context, polymap_options *options,
                                        int knob, const int64_t *turns, const double *values,
                                        size_t count);

/** Add `amplitude` sin(2 pi `tune` turn + `phase`) to a knob in tracking, on top of its value or
 *  its ramp, and of its other ripples. `phase` is in radians, and turns count as in a ramp.
 *  \retval POLYMAP_ELIMIT The options have #POLYMAP_MAX_RIPPLES already. */
polymap_status polymap_options_add_ripple(polymap_context *context, polymap_options *options,
                                          int knob, double amplitude, double tune, double phase);
