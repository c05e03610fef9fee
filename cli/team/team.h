/* The processes that share a run: one for polymap, and the MPI ranks for polymap-mpi. The first
 * rank does all the reading and writing. Sizes are in bytes. */
#ifndef CLI_TEAM_H
#define CLI_TEAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Returns whether a rank may have threads of its own. */
bool team_join(int *count, char ***arguments);

/* Unless all the ranks leave `together`, this ends the others too. */
_Noreturn void team_leave(int status, bool together);

size_t team_rank(void);
size_t team_size(void);

void team_broadcast(void *bytes, size_t size);

/* `all` matters on the first rank alone, and holds `size` for each rank in turn. */
void team_scatter(const void *all, void *own, size_t size);
void team_gather(const void *own, void *all, size_t size);

int64_t team_sum(int64_t value);

#endif
