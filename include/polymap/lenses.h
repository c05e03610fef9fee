/** \file lenses.h
 *  \brief Settings for building and fitting by #POLYMAP_METHOD_LENSES.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_LENSES 65536 /**< Most lenses in a map. One fit takes about a hundred. */

/** Fix the number of lenses. Without a tolerance, they then come as near as they can. With 0, the
 *  default, the tolerance decides it. */
polymap_status polymap_options_set_lenses(polymap_context *context, polymap_options *options,
                                          int count);

/** Begin a fit of lenses from those of an earlier map, such as one of the same ring with other
 *  errors. That is several times as fast. NULL, the default, begins from none. The options keep
 *  their own reference, so `start` may be freed at once.
 *  \retval POLYMAP_EINVAL `start` is not a map of lenses. */
polymap_status polymap_options_set_start(polymap_context *context, polymap_options *options,
                                         const polymap_map *start);
