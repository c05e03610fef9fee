#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

polymap_status pm_fail_io(polymap_context *context, const char *action, const char *path)
{
    char cause[128];
    pm_error_text(errno, cause, sizeof cause);
    return pm_fail(context, POLYMAP_EIO, "cannot %s '%.700s': %s", action, path, cause);
}

static polymap_status too_large(polymap_context *context, const char *path, size_t limit)
{
    return pm_fail(context, POLYMAP_ELIMIT, "'%.700s' is larger than the limit of %zu MiB", path,
                   limit >> 20);
}

static polymap_status read_all(polymap_context *context, int file, const char *path, size_t limit,
                               char **buffer, size_t *used)
{
    size_t wanted = 1 << 16;
    struct stat about;
    if (fstat(file, &about) == 0 && S_ISREG(about.st_mode)) {
        if ((uintmax_t)about.st_size > limit)
            return too_large(context, path, limit);
        wanted = (size_t)about.st_size + 1;
    }
    for (size_t capacity = 0; *used <= limit;) {
        if (*used == capacity) {
            char *grown = realloc(*buffer, wanted + 1);
            if (!grown)
                return pm_out_of_memory(context);
            *buffer = grown;
            capacity = wanted;
            wanted = capacity < limit / 2 ? 2 * capacity : limit + 1;
        }
        const ssize_t got = read(file, *buffer + *used, capacity - *used);
        if (got == 0) {
            (*buffer)[*used] = '\0';
            return POLYMAP_OK;
        }
        if (got > 0)
            *used += (size_t)got;
        else if (errno != EINTR)
            return pm_fail_io(context, "read", path);
    }
    return too_large(context, path, limit);
}

polymap_status pm_read_file(polymap_context *context, const char *path, size_t limit, char **bytes,
                            size_t *size)
{
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return pm_fail_io(context, "open", path);
    char *buffer = NULL;
    size_t used = 0;
    const polymap_status status = read_all(context, file, path, limit, &buffer, &used);
    close(file);
    if (status != POLYMAP_OK) {
        free(buffer);
        return status;
    }
    *bytes = buffer;
    *size = used;
    return POLYMAP_OK;
}
