/* How a checkpoint knows its map, whichever format the map was stored in. */
#ifndef CLI_RUN_MAP_IDENTITY_H
#define CLI_RUN_MAP_IDENTITY_H

#include <stddef.h>
#include <stdint.h>

/* From the bytes that polymap_map_encode gave, which it overwrites. Checkpoints hold the checksum
 * of the map in format 1 of pmap(5), so that is what this finds. Information records do not count.
 */
uint64_t map_identity(unsigned char *bytes, size_t size);

#endif
