/* A host for polymap_map_compress(), which owes nothing to the library: cells of thin elements,
 * with sextupoles. Like the specimens, it does not assert. */
#ifndef TESTS_SUPPORT_CELL_RING_H
#define TESTS_SUPPORT_CELL_RING_H

#include <polymap.h>
#include <stdbool.h>

enum { CELL_ELEMENTS = 4, MOST_CAVITIES = 256 };

typedef enum {
    SOUND,
    DEFOCUSES,
    RETURNS_NAN,
    RETURNS_FAILURE,
    DAMPS,
    RADIATES,
    IS_A_CAVITY,
    IS_NOISY
} ring_fault;

typedef struct {
    size_t cells;    /* each a magnet, a drift, a magnet and a drift */
    size_t cavities; /* which share the voltage, and come after the cells */
    bool misaligned; /* with an orbit off zero, and coupling */
    ring_fault fault;
    size_t faulty; /* the element that has it */
    size_t calls;
} cell_ring;

extern const double cell_ring_delta;      /* a little above the bucket's height */
extern const double cell_ring_wavenumber; /* of its cavities */

size_t cell_ring_elements(const cell_ring *ring);

/* A polymap_elements_fn. */
int through_cells(void *user, double *rows, size_t count, size_t first, size_t end);

polymap_status compress_cells(polymap_context *context, cell_ring *ring,
                              const polymap_options *options, polymap_map **map);

#endif
