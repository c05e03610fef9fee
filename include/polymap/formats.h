/** \file formats.h
 *  \brief Taylor maps in the files of other codes.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_MAX_KNOBS 10 /**< Most parameters of a map in a file. */

/** The Taylor maps in a file. The formats are "table", "ptc", "sixtrack", "ptc-table",
 *  "sectormap", "madng", "cosy", "marylie", "marylie-file", "bmad", "bmad-show", "elegant",
 *  "tracy" and "xtrack". Maps and knobs are counted from 0. */
typedef struct polymap_source polymap_source;

/** Read a file. With a NULL `format` it is recognised by its content. `dimension` is the number of
 *  phase-space variables (2, 4, 5 or 6) in a PTC or Tracy print whose other variables are knobs, or
 *  0 for as many as there are, up to six.
 *  \retval POLYMAP_EIO The file could not be read.
 *  \retval POLYMAP_EFORMAT It is malformed or cut short; the message names the line.
 *  \retval POLYMAP_EAMBIGUOUS It needs a `dimension`.
 *  \retval POLYMAP_ELIMIT It is too large. */
polymap_status polymap_source_open(polymap_context *context, const char *path, const char *format,
                                   int dimension, polymap_source **source);

/** As polymap_source_open(), from the bytes of a file. Messages call it `name`. */
polymap_status polymap_source_parse(polymap_context *context, const void *bytes, size_t size,
                                    const char *name, const char *format, int dimension,
                                    polymap_source **source);

/** Free a source. */
void polymap_source_free(polymap_source *source);

/** The static name of the file's format. */
const char *polymap_source_format(const polymap_source *source);

/** A static phrase that says what the format's maps are expanded about. */
const char *polymap_source_expansion(const polymap_source *source);

/** The number of maps in the file. */
size_t polymap_source_count(const polymap_source *source);

/** The name of a map, or "" if it has none. The source owns the string. */
const char *polymap_source_name(const polymap_source *source, size_t index);

/** The number of knobs of a map. */
int polymap_source_knob_count(const polymap_source *source, size_t index);

/** Set a knob's deviation from the value about which the maps are expanded. Default 0. */
polymap_status polymap_source_set_knob(polymap_context *context, polymap_source *source, int knob,
                                       double value);

/** Say whose variables the file has, where it does not record them: #POLYMAP_VARIABLES_PTC_PATH for
 *  PTC with time=false, or any set for a plain table. */
polymap_status polymap_source_set_variables(polymap_context *context, polymap_source *source,
                                            polymap_variables variables);

/** Give the orbit at the entrance, for a transfer line or a part of a ring: six numbers, or one
 *  for each variable of a larger map. Without it, a file that cannot tell is read as a ring, with a
 *  note. The maps of a sectormap or of xtrack follow on from that orbit; in other formats every map
 *  is expanded about it. */
polymap_status polymap_source_set_entrance(polymap_context *context, polymap_source *source,
                                           const double *orbit);

/** Make one of the maps, in its code's own variables. A map in five variables gets a sixth, the
 *  time. What had to be assumed goes to the context's notes.
 *  \retval POLYMAP_EFORMAT The map is incomplete, or the file changes it in a way that is not read,
 *          as by a misalignment. */
polymap_status polymap_source_get(polymap_context *context, const polymap_source *source,
                                  size_t index, polymap_taylor **taylor);

/** Make the map of the whole file: the product of its maps in sequence, less those that cover the
 *  same stretch again, as after MAD-X's `twiss, chrom`. It can fail as polymap_source_get() does.
 *  \retval POLYMAP_EAMBIGUOUS The maps do not make up one line. */
polymap_status polymap_source_compose(polymap_context *context, const polymap_source *source,
                                      polymap_taylor **taylor);

/** Read a file that holds one map, in any format. The statuses are those of polymap_source_open()
 *  and polymap_source_get().
 *  \retval POLYMAP_EAMBIGUOUS The file holds several maps. */
polymap_status polymap_taylor_read(polymap_context *context, const char *path,
                                   polymap_taylor **taylor);

/** Make the same map in the variables of MAD-X, PTC (time=true), MaryLie, Bmad or xtrack. `beta0`
 *  is the reference particle's speed over that of light, and `length` the length of the line in
 *  metres; either is 0 if unknown. The length turns a path length into a time.
 *  \retval POLYMAP_EAMBIGUOUS The conversion needs `beta0`, or the map's variables are not named.
 *  \retval POLYMAP_EUNSUPPORTED There is no conversion to those variables. */
polymap_status polymap_taylor_convert(polymap_context *context, const polymap_taylor *taylor,
                                      polymap_variables variables, double beta0, double length,
                                      polymap_taylor **result);

/** Write a map as "table", "ptc", "madng", "bmad" or "marylie-file", with its orbit. A map in
 *  another code's variables is first converted, as by polymap_taylor_convert() without `beta0`.
 *  \retval POLYMAP_EIO The output failed.
 *  \retval POLYMAP_EAMBIGUOUS The conversion needs `beta0`.
 *  \retval POLYMAP_ESYMPLECTIC The map has no Lie generators, which MaryLie's format holds. */
polymap_status polymap_taylor_print(polymap_context *context, const polymap_taylor *taylor,
                                    const char *format, polymap_output *output);

/** As polymap_taylor_print(), to a file that is replaced atomically. */
polymap_status polymap_taylor_write(polymap_context *context, const polymap_taylor *taylor,
                                    const char *format, const char *path);
