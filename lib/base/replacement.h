/* A file that is written beside its target and renamed over it. Where these return false or -1,
 * errno has the cause. */
#ifndef PM_BASE_REPLACEMENT_H
#define PM_BASE_REPLACEMENT_H

#include <stdbool.h>

enum { PM_PATH_SIZE = 4096, PM_USUAL_PERMISSIONS = -1 };

typedef struct {
    int file; /* -1 while it is not open */
    int permissions;
    char target[PM_PATH_SIZE];         /* with symbolic links followed */
    char temporary[PM_PATH_SIZE + 64]; /* empty while the file has no name */
} pm_replacement;

/* Finds out now whether the target's folder takes a new file. `path` fits `target`. */
bool pm_replacement_begin(pm_replacement *replacement, const char *path, int permissions);

/* The descriptor to write to, which the caller closes unless it commits. */
int pm_replacement_file(pm_replacement *replacement);

bool pm_replacement_commit(pm_replacement *replacement);

/* Removes the temporary name, if there is one. It is safe in a signal handler. */
void pm_replacement_unlink(pm_replacement *replacement);

#endif
