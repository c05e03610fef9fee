/* Seeded maps that look like rings: unequal beta functions, coupling, dispersion, an orbit off
 * zero, and nonlinear terms of a few percent at the edge of model_region. */
#ifndef TESTS_SUPPORT_MODEL_RING_H
#define TESTS_SUPPORT_MODEL_RING_H

#include "support/harness.h"

typedef enum { WITH_RF, WITHOUT_RF } model_kind;

extern const double model_tunes[3];
extern const double model_region[3];

polymap_lie *model_lie(int dimension, int degree, model_kind kind, uint64_t seed);
polymap_taylor *model_taylor(int dimension, int order, model_kind kind, uint64_t seed);

/* With `order` (0 for the default), and model_region times `region_share` unless that is 0. */
polymap_options *model_options(polymap_method method, int order, double region_share);
polymap_map *model_map(const polymap_taylor *taylor, polymap_method method, int order,
                       double region_share);

/* Points of model_region times `share`, about the map's orbit. */
void model_points(const polymap_map *map, double share, double *rows, size_t count);

/* Pairs of those points and their images under `taylor`. The caller frees them. */
double *model_pairs(const polymap_map *map, const polymap_taylor *taylor, double share,
                    size_t count);

/* The largest difference between two maps' terms of one order, relative to the first map's. */
double order_difference(const polymap_taylor *a, const polymap_taylor *b, int order);

#endif
