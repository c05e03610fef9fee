#include "support/cell_ring.h"

#include <math.h>

enum { X, PX, Y, PY, TIME, DELTA };

const double cell_ring_delta = 0.01;
const double cell_ring_wavenumber = 10;

static const double drift_length = 2, slip = 0.05;

size_t cell_ring_elements(const cell_ring *ring)
{
    return CELL_ELEMENTS * ring->cells + ring->cavities;
}

/* H = (px^2 + py^2) / 2 (1 + delta), and a slip that goes with the energy. */
static void drift(double *z)
{
    const double slopes[] = {z[PX] / (1 + z[DELTA]), z[PY] / (1 + z[DELTA])};
    z[X] += drift_length * slopes[0];
    z[Y] += drift_length * slopes[1];
    z[TIME] -= drift_length * (slopes[0] * slopes[0] + slopes[1] * slopes[1]) / 2 + slip * z[DELTA];
}

static void magnet(const cell_ring *ring, size_t element, double *z)
{
    const bool focuses = element % CELL_ELEMENTS == 0;
    const double k1 = focuses ? 0.58 : -0.47, k2 = focuses ? 15 : 0, bend = 0.004;
    const double error = ring->misaligned ? sin((double)(1 + element * element)) : 0;
    const double x = z[X] - 5e-4 * error, y = z[Y] + 3e-4 * error, skew = 4e-3 * error;
    z[PX] += bend * z[DELTA] - k1 * x - k2 * (x * x - y * y) + skew * y;
    z[PY] += k1 * y + 2 * k2 * x * y + skew * x;
    z[TIME] -= bend * z[X];
}

/* The bucket's height is about 0.008, whatever the numbers of cells and of cavities. */
static void cavity(const cell_ring *ring, double *z)
{
    const double voltage = 1.7e-5 * (double)ring->cells;
    z[DELTA] += voltage / (double)ring->cavities * sin(cell_ring_wavenumber * z[TIME]);
}

static void spoil(const cell_ring *ring, double *z)
{
    switch (ring->fault) {
    case DEFOCUSES:
        z[PY] += 2 * z[Y];
        break;
    case RETURNS_NAN:
        z[PX] = NAN;
        break;
    case DAMPS:
        z[PX] *= 0.99;
        break;
    case RADIATES:
        z[DELTA] -= 1e-5 * (1 + 2 * z[DELTA]);
        break;
    case IS_A_CAVITY:
        z[DELTA] += 1e-5 * sin(z[TIME]);
        break;
    case IS_NOISY:
        z[PX] += 1e-5 * sin((double)ring->calls);
        break;
    default:
        break;
    }
}

int through_cells(void *user, double *rows, size_t count, size_t first, size_t end)
{
    cell_ring *ring = user;
    ring->calls++;
    for (size_t element = first; element < end; element++) {
        if (element == ring->faulty && ring->fault == RETURNS_FAILURE)
            return 42;
        for (double *z = rows; z < rows + 6 * count; z += 6) {
            if (element >= CELL_ELEMENTS * ring->cells)
                cavity(ring, z);
            else if (element % 2)
                drift(z);
            else
                magnet(ring, element, z);
            if (element == ring->faulty)
                spoil(ring, z);
        }
    }
    return 0;
}

polymap_status compress_cells(polymap_context *context, cell_ring *ring,
                              const polymap_options *options, polymap_map **map)
{
    size_t cavities[MOST_CAVITIES];
    for (size_t i = 0; i < MOST_CAVITIES; i++)
        cavities[i] = CELL_ELEMENTS * ring->cells + i;
    return polymap_map_compress(context, through_cells, ring, cell_ring_elements(ring), 1, cavities,
                                ring->cavities, cell_ring_delta, NULL, options, map);
}
