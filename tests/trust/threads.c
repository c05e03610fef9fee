/* A host's own threads share one map, and then each runs every scenario, for ThreadSanitizer to
 * watch. All must get the bits of a run on its own. */
#include "support/scenarios.h"

#include <pthread.h>
#include <stdio.h>

enum { THREADS = 4 };

typedef struct {
    const polymap_map *map;
    char path[1024];
    scene scene;
    polymap_status status;
} worker;

static void *work(void *argument)
{
    worker *self = argument;
    self->scene.path = self->path;
    polymap_status status = polymap_context_create(&self->scene.context);
    THEN(status, exercise_map(&self->scene, self->map));
    for (int i = 0; i < SCENARIO_COUNT; i++)
        THEN(status, scenarios[i].run(&self->scene));
    if (status != POLYMAP_OK)
        fprintf(stderr, "threads: %s\n", polymap_context_message(self->scene.context));
    polymap_context_free(self->scene.context);
    self->status = status;
    return NULL;
}

int main(int argc, char **argv)
{
    polymap_map *map = NULL;
    if (argc != 2 || specimen_map(NULL, SPECIMEN_CHAIN, &map) != POLYMAP_OK) {
        fprintf(stderr, "usage: threads SCRATCH_FOLDER\n");
        return 2;
    }
    worker workers[THREADS + 1] = {{0}};
    pthread_t threads[THREADS];
    for (int i = 0; i <= THREADS; i++) {
        workers[i].map = map;
        snprintf(workers[i].path, sizeof workers[i].path, "%s/%d", argv[1], i);
    }
    for (int i = 0; i < THREADS; i++)
        if (pthread_create(&threads[i], NULL, work, &workers[i]) != 0)
            return 1;
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    const worker *alone = &workers[THREADS];
    work(&workers[THREADS]);
    int agreeing = 0;
    for (int i = 0; i < THREADS; i++)
        agreeing +=
            workers[i].status == POLYMAP_OK && workers[i].scene.digest == alone->scene.digest;
    polymap_map_free(map);
    printf("%d of %d threads have the bits of a run on its own\n", agreeing, THREADS);
    return agreeing != THREADS;
}
