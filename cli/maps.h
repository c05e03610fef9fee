/* Maps from and to the files that the command line names. */
#ifndef CLI_MAPS_H
#define CLI_MAPS_H

#include "inputs.h"

#define READING_OPTIONS \
    FORMAT, SELECT, PARAM, DIMENSION, FILE_VARIABLES, ENTRANCE, VARIABLES, BETA0, LENGTH
#define BUILDING_OPTIONS \
    METHOD, ORDER, LENSES, START, REGION, TOLERANCE, FRAME, DEFECT_LIMIT, RADIATION, SEED, THREADS

/* These two free the contents. */
polymap_map *decode_map(file_contents contents);
polymap_source *parse_source(file_contents contents);

/* On every rank. */
polymap_map *load_map(const char *path);

/* The bytes of its file, which the caller frees. */
file_contents encode_map(const polymap_map *map);
void save_map(const polymap_map *map, polymap_output *output);

/* The one that --select names, or the only one. */
size_t selected_map(const polymap_source *source, const char *path);

/* With the reading options applied. */
polymap_taylor *take_taylor(const polymap_source *source, size_t index);
polymap_taylor *take_product(const polymap_source *source, const char *path);
polymap_taylor *load_taylor(const char *path);

/* In the format of --to, or of the output's ending. */
void save_taylor(const polymap_taylor *taylor, polymap_output *output);

/* The library's options, with the map of --start. */
const polymap_options *making_options(void);

/* By the building options. */
polymap_map *build_map(const polymap_taylor *taylor, const char *path);
polymap_map *build_with_knobs(const char *path);

/* A map with the orbit and the linear motion of a Taylor map, made cheaply. */
polymap_status build_rough_map(const polymap_taylor *taylor, polymap_map **map);

/* Opens -o for a .pmap file. */
polymap_output *open_map_output(void);

#endif
