/* Small jobs that between them make every public call that computes or allocates. They run where
 * memory fails, in a host's odd states, and on many threads. Like the specimens, they only return
 * statuses. */
#ifndef TESTS_SUPPORT_SCENARIOS_H
#define TESTS_SUPPORT_SCENARIOS_H

#include "support/specimens.h"

typedef struct {
    polymap_context *context;
    const char *path; /* a scratch file */
    uint64_t digest;  /* of every result so far */
} scene;

typedef struct {
    const char *name;
    polymap_status (*run)(scene *self);
} scenario;

enum { SCENARIO_COUNT = 14 };
extern const scenario scenarios[SCENARIO_COUNT];

/* These are too slow to repeat many times, and open no file. */
enum { LONG_SCENARIO_COUNT = 3 };
extern const scenario long_scenarios[LONG_SCENARIO_COUNT];

/* Tracks and studies a map in six variables, with particles of which some overflow. */
polymap_status exercise_map(scene *self, const polymap_map *map);

#endif
