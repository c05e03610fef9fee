/* Rings with radiation and apertures. Like the specimens, these only return statuses. */
#ifndef TESTS_SUPPORT_ELECTRON_RING_H
#define TESTS_SUPPORT_ELECTRON_RING_H

#include "support/specimens.h"

extern const double electron_turns[3], electron_sizes[3];
extern const double electron_voltage, electron_wavenumber; /* of each of its two RF kicks */

/* Twice a coupled, nonlinear arc and an RF kick. It does not radiate. */
polymap_status electron_ring(polymap_context *context, polymap_map **map);

/* That ring with a loss, those damping times and sizes, and then an ellipse and a rectangle. */
polymap_status radiating_ring(polymap_context *context, polymap_map **map);

#endif
