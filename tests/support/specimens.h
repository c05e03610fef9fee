/* A small map of each kind that a .pmap file can hold. Nothing here asserts, so programs without
 * Check can use it, and failures come back as statuses with nothing leaked. */
#ifndef TESTS_SUPPORT_SPECIMENS_H
#define TESTS_SUPPORT_SPECIMENS_H

#include <polymap.h>

typedef enum {
    SPECIMEN_KICKS_2D,
    SPECIMEN_KICKS_4D,
    SPECIMEN_KICKS_6D,
    SPECIMEN_FITTED,
    SPECIMEN_COASTING,
    SPECIMEN_PAPER,
    SPECIMEN_SLOPES,
    SPECIMEN_GENERATOR,
    SPECIMEN_RF,
    SPECIMEN_CHAIN,
    SPECIMEN_LENSES, /* the first that format 1 does not have */
    SPECIMEN_UPRIGHT,
    SPECIMEN_COMPRESSED,
    SPECIMEN_COUNT
} specimen;

extern const char *const specimen_names[SPECIMEN_COUNT];

/* Runs the call unless `status` already holds a failure. */
#define THEN(status, call) ((status) = (status) == POLYMAP_OK ? (call) : (status))

/* A coupled, nonlinear ring with its orbit off zero, stable within 0.01 of it. */
polymap_status specimen_lie(polymap_context *context, int dimension, int degree, int has_rf,
                            polymap_lie **lie);

polymap_status specimen_map(polymap_context *context, specimen kind, polymap_map **map);

#endif
