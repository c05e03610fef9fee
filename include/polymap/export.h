/** \file export.h
 *  \brief Maps as source code, for hosts that run them on their own devices.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** Append a map, or its inverse, to `output` as one source file that needs no library. It compiles
 *  as C99, C++, CUDA and OpenCL. Its function `NAME_turn` takes a particle through a turn, with
 *  the bits and the losses of polymap_map_track() under the default aperture. The file begins
 *  with that function's contract.
 *
 *  Every name in the file begins with `name`, which is a letter and then up to 31 letters, digits
 *  and underscores.
 *  \retval POLYMAP_EIO The output could not be written.
 *  \retval POLYMAP_ELIMIT A turn has over four million operations, with its repeats written out.
 *  \retval POLYMAP_EUNSUPPORTED The map holds a callback, or cannot go backward. */
polymap_status polymap_map_export(polymap_context *context, const polymap_map *map,
                                  polymap_direction direction, const char *name,
                                  polymap_output *output);

/** Get a map as data, for a host that compiles once and takes its maps at run time. The function
 *  `NAME_run` of any file that the same release exports runs the table. Other releases may lay it
 *  out otherwise, so store the map and not the table.
 *
 *  The table goes in `words`, which holds `capacity`, and its length in `count`. With NULL `words`,
 *  only `count` is set.
 *  \retval POLYMAP_ELIMIT As for polymap_map_export().
 *  \retval POLYMAP_EUNSUPPORTED As for polymap_map_export(). */
polymap_status polymap_map_export_table(polymap_context *context, const polymap_map *map,
                                        polymap_direction direction, uint64_t *words,
                                        size_t capacity, size_t *count);
