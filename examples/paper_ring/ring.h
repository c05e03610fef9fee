/* A ring of 5109 elements, like the one in section 5 of Rangarajan's paper. The paper gives only
 * that number and the kinds of element, so the lattice is of our own design. */
#ifndef RING_H
#define RING_H

#include <polymap.h>

/* Ends the program with the library's message if a call has failed. */
void check(const polymap_context *context, polymap_status status);

polymap_line *make_ring(polymap_context *context);

/* Concatenates the ring's elements to an order, and refactorises the result by a method. */
polymap_map *make_one_turn_map(polymap_context *context, const polymap_line *ring, int order,
                               polymap_method method);

#endif
