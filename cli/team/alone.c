#include "team/team.h"

#include <stdlib.h>
#include <string.h>

bool team_join(int *count, char ***arguments)
{
    (void)count, (void)arguments;
    return true;
}

void team_leave(int status, bool together)
{
    (void)together;
    exit(status);
}

size_t team_rank(void)
{
    return 0;
}

size_t team_size(void)
{
    return 1;
}

void team_broadcast(void *bytes, size_t size)
{
    (void)bytes, (void)size;
}

void team_scatter(const void *all, void *own, size_t size)
{
    memcpy(own, all, size);
}

void team_gather(const void *own, void *all, size_t size)
{
    memcpy(all, own, size);
}

int64_t team_sum(int64_t value)
{
    return value;
}
