/* MPI's default handler ends the job on any error, so no result here needs checking. */
#include "team/team.h"

#include <mpi.h>
#include <stdlib.h>
#include <time.h>

static int rank, ranks = 1;

bool team_join(int *count, char ***arguments)
{
    int provided = 0;
    MPI_Init_thread(count, arguments, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    /* Only the main thread calls MPI. The ranks must agree, or their messages would differ. */
    return team_sum(provided < MPI_THREAD_FUNNELED) == 0;
}

void team_leave(int status, bool together)
{
    if (!together && ranks > 1) {
        /* MPI does not say what a plain exit does to the others, and they may wait for ever. The
         * pause lets the launcher pass on this rank's message before it ends the job. */
        nanosleep(&(struct timespec){.tv_nsec = 500000000}, NULL);
        MPI_Abort(MPI_COMM_WORLD, status);
    }
    MPI_Finalize();
    exit(status);
}

size_t team_rank(void)
{
    return (size_t)rank;
}

size_t team_size(void)
{
    return (size_t)ranks;
}

void team_broadcast(void *bytes, size_t size)
{
    MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void team_scatter(const void *all, void *own, size_t size)
{
    MPI_Scatter(all, (int)size, MPI_BYTE, own, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void team_gather(const void *own, void *all, size_t size)
{
    MPI_Gather(own, (int)size, MPI_BYTE, all, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

int64_t team_sum(int64_t value)
{
    int64_t sum = 0;
    MPI_Allreduce(&value, &sum, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD);
    return sum;
}
