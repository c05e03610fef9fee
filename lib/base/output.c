/* A file is written beside its target and renamed over it. On Linux it has no name until it is
 * whole, so that even SIGKILL leaves nothing behind. */
#include "base/input.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { PATH_SIZE = 4096, MOST_LINKS = 40, NAME_ATTEMPTS = 1000 };

struct polymap_output {
    int file; /* -1 once committed or failed */
    bool direct;
    char path[PATH_SIZE];           /* as the caller gave it, for messages */
    char target[PATH_SIZE];         /* with symbolic links followed */
    char temporary[PATH_SIZE + 64]; /* empty while the file has no name */
};

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Unlike realpath, this also follows a link whose target does not exist yet. */
static bool follow_links(char *path)
{
    char link[PATH_SIZE];
    for (int i = 0; i < MOST_LINKS; i++) {
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            return true;
        const size_t kept = link[0] == '/' ? 0 : folder_length(path);
        if (kept + (size_t)length >= PATH_SIZE) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(path + kept, link, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    errno = ELOOP;
    return false;
}

static int open_folder(const polymap_output *output, int flags)
{
    char folder[PATH_SIZE + 2];
    pm_format(folder, sizeof folder, "%.*s.", (int)folder_length(output->target), output->target);
    return open(folder, flags | O_CLOEXEC, 0666);
}

static void descriptor_path(int file, char *path, size_t size)
{
    pm_format(path, size, "/proc/self/fd/%d", file);
}

/* Creates the file under a fresh name, or gives one to the open, nameless file. */
static bool take_temporary_name(polymap_output *output)
{
    char nameless[64];
    descriptor_path(output->file, nameless, sizeof nameless);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        pm_format(output->temporary, sizeof output->temporary, "%.*s.polymap-%ld-%d.tmp",
                  (int)folder_length(output->target), output->target, (long)getpid(), attempt);
        if (output->file >= 0) {
            if (linkat(AT_FDCWD, nameless, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0)
                return true;
        } else {
            output->file = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (output->file >= 0)
                return true;
        }
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return false;
}

static bool open_nameless(polymap_output *output)
{
#ifdef O_TMPFILE
    output->file = open_folder(output, O_TMPFILE | O_WRONLY);
    char nameless[64];
    descriptor_path(output->file, nameless, sizeof nameless);
    if (output->file >= 0 && access(nameless, F_OK) != 0) {
        close(output->file);
        output->file = -1;
    }
#endif
    return output->file >= 0;
}

static bool begin_file(polymap_output *output)
{
    struct stat earlier;
    const bool exists = stat(output->path, &earlier) == 0;
    if (!exists && (errno != ENOENT || !output->path[folder_length(output->path)]))
        return false;
    if (exists && !S_ISREG(earlier.st_mode)) {
        output->direct = true;
        output->file = open(output->path, O_WRONLY | O_CLOEXEC);
        return output->file >= 0;
    }
    if (exists && access(output->path, W_OK) != 0)
        return false;
    if (!follow_links(output->target) || !(open_nameless(output) || take_temporary_name(output)))
        return false;
    if (exists)
        (void)fchmod(output->file, earlier.st_mode & 0777); /* some file systems have no modes */
    return true;
}

static void discard(polymap_output *output)
{
    if (output->file >= 0)
        close(output->file);
    if (output->temporary[0])
        unlink(output->temporary);
    output->file = -1;
    output->temporary[0] = '\0';
}

static polymap_status abandon(polymap_context *context, polymap_output *output)
{
    const polymap_status status = pm_fail_io(context, "write", output->path);
    discard(output);
    return status;
}

polymap_status polymap_output_open(polymap_context *context, const char *path,
                                   polymap_output **output)
{
    pm_begin(context);
    PM_REQUIRE(context, path);
    PM_REQUIRE(context, output);
    if (strlen(path) >= PATH_SIZE) {
        errno = ENAMETOOLONG;
        return pm_fail_io(context, "write", path);
    }
    polymap_output *made = calloc(1, sizeof *made);
    if (!made)
        return pm_out_of_memory(context);
    made->file = -1;
    memcpy(made->path, path, strlen(path) + 1);
    memcpy(made->target, path, strlen(path) + 1);
    if (!begin_file(made)) {
        const polymap_status status = abandon(context, made);
        free(made);
        return status;
    }
    *output = made;
    return POLYMAP_OK;
}

polymap_status polymap_output_attach(polymap_context *context, int descriptor, const char *name,
                                     polymap_output **output)
{
    pm_begin(context);
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, output);
    const int file = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (file < 0)
        return pm_fail_io(context, "write", name);
    polymap_output *made = calloc(1, sizeof *made);
    if (!made) {
        close(file);
        return pm_out_of_memory(context);
    }
    made->file = file;
    made->direct = true;
    pm_format(made->path, sizeof made->path, "%s", name);
    *output = made;
    return POLYMAP_OK;
}

/* A closed pipe or a file-size limit raises a signal that would end the host. */
static ssize_t write_without_signals(int file, const char *bytes, size_t size)
{
    sigset_t ours;
    sigset_t hosts;
    sigemptyset(&ours);
    sigaddset(&ours, SIGPIPE);
    sigaddset(&ours, SIGXFSZ);
    pthread_sigmask(SIG_BLOCK, &ours, &hosts);
    const ssize_t written = write(file, bytes, size);
    const int error = errno;
    if (written < 0 || (size_t)written < size)
        (void)sigtimedwait(&ours, NULL, &(struct timespec){0});
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
    errno = error;
    return written;
}

static polymap_status check_open(polymap_context *context, const polymap_output *output)
{
    if (output->file < 0)
        return pm_fail(context, POLYMAP_EINVAL, "'%.700s' is already committed, or has failed",
                       output->path);
    return POLYMAP_OK;
}

polymap_status polymap_output_write(polymap_context *context, polymap_output *output,
                                    const void *bytes, size_t size)
{
    pm_begin(context);
    PM_REQUIRE(context, output);
    if (size > 0)
        PM_REQUIRE(context, bytes);
    PM_TRY(check_open(context, output));
    for (size_t done = 0; done < size;) {
        const ssize_t written =
            write_without_signals(output->file, (const char *)bytes + done, size - done);
        if (written >= 0)
            done += (size_t)written;
        else if (errno != EINTR)
            return abandon(context, output);
    }
    return POLYMAP_OK;
}

polymap_status polymap_output_commit(polymap_context *context, polymap_output *output)
{
    pm_begin(context);
    PM_REQUIRE(context, output);
    PM_TRY(check_open(context, output));
    if (!output->direct &&
        (fsync(output->file) != 0 || !(output->temporary[0] || take_temporary_name(output))))
        return abandon(context, output);
    const int file = output->file;
    output->file = -1;
    if (close(file) != 0 || (!output->direct && rename(output->temporary, output->target) != 0))
        return abandon(context, output);
    output->temporary[0] = '\0';
    /* The rename is durable once the folder is; the file is in place even if this fails. */
    const int folder = output->direct ? -1 : open_folder(output, O_RDONLY);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return POLYMAP_OK;
}

void polymap_output_free(polymap_output *output)
{
    if (output)
        discard(output);
    free(output);
}
