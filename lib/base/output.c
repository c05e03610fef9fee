#include "base/input.h"
#include "base/replacement.h"
#include "base/scan.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

struct polymap_output {
    volatile sig_atomic_t ended; /* committed, discarded or failed */
    int direct;                  /* a device, a pipe or the host's descriptor; or else -1 */
    pm_replacement replacement;
    char path[PM_PATH_SIZE]; /* as the caller gave it, for messages */
};

static polymap_output *new_output(const char *name)
{
    polymap_output *output = calloc(1, sizeof *output);
    if (!output)
        return NULL;
    output->direct = output->replacement.file = -1;
    pm_format(output->path, sizeof output->path, "%s", name);
    return output;
}

static void close_files(polymap_output *output)
{
    if (output->direct >= 0)
        close(output->direct);
    if (output->replacement.file >= 0)
        close(output->replacement.file);
    output->direct = output->replacement.file = -1;
    polymap_output_discard(output);
}

static polymap_status abandon(polymap_context *context, polymap_output *output)
{
    const polymap_status status = pm_fail_io(context, "write", output->path);
    close_files(output);
    return status;
}

static polymap_status deliver(polymap_context *context, bool opened, polymap_output *made,
                              polymap_output **output)
{
    if (opened) {
        *output = made;
        return POLYMAP_OK;
    }
    const polymap_status status = abandon(context, made);
    free(made);
    return status;
}

static bool attach(polymap_output *output, int descriptor)
{
    output->direct = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    return output->direct >= 0;
}

/* The descriptor that a path names, or -1. To follow such a link and replace the file behind it
 * would undo the shell's >>. */
static int descriptor_named(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    int descriptor = -1;
    const bool named = (pm_take(&path, "/dev/fd/") || pm_take(&path, "/proc/self/fd/")) &&
                       pm_take_integer(&path, &descriptor) && !*path;
    return named ? descriptor : -1;
}

static bool open_path(polymap_output *output, const char *path)
{
    if (strlen(path) >= PM_PATH_SIZE) {
        errno = ENAMETOOLONG;
        return false;
    }
    if (descriptor_named(path) >= 0)
        return attach(output, descriptor_named(path));
    struct stat earlier;
    if (stat(path, &earlier) != 0)
        return errno == ENOENT &&
               pm_replacement_begin(&output->replacement, path, PM_USUAL_PERMISSIONS);
    if (S_ISREG(earlier.st_mode))
        return access(path, W_OK) == 0 &&
               pm_replacement_begin(&output->replacement, path, (int)(earlier.st_mode & 0777));
    output->direct = open(path, O_WRONLY | O_CLOEXEC);
    return output->direct >= 0;
}

polymap_status polymap_output_open(polymap_context *context, const char *path,
                                   polymap_output **output)
{
    pm_begin(context);
    PM_REQUIRE(context, path);
    PM_REQUIRE(context, output);
    polymap_output *made = new_output(path);
    return made ? deliver(context, open_path(made, path), made, output) : pm_out_of_memory(context);
}

polymap_status polymap_output_attach(polymap_context *context, int descriptor, const char *name,
                                     polymap_output **output)
{
    pm_begin(context);
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, output);
    polymap_output *made = new_output(name);
    return made ? deliver(context, attach(made, descriptor), made, output)
                : pm_out_of_memory(context);
}

static void take_if_pending(const sigset_t *signals)
{
#ifdef LACKS_SIGTIMEDWAIT
    sigset_t pending;
    int taken = 0;
    sigpending(&pending);
    if (sigismember(&pending, SIGPIPE) || sigismember(&pending, SIGXFSZ))
        sigwait(signals, &taken);
#else
    (void)sigtimedwait(signals, NULL, &(struct timespec){0});
#endif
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
        take_if_pending(&ours);
    pthread_sigmask(SIG_SETMASK, &hosts, NULL);
    errno = error;
    return written;
}

static polymap_status check_open(polymap_context *context, const polymap_output *output)
{
    if (output->ended)
        return pm_fail(context, POLYMAP_EINVAL,
                       "'%.700s' is already committed or discarded, or has failed", output->path);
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
    const int file =
        output->direct >= 0 ? output->direct : pm_replacement_file(&output->replacement);
    if (file < 0)
        return abandon(context, output);
    for (size_t done = 0; done < size;) {
        const ssize_t written =
            write_without_signals(file, (const char *)bytes + done, size - done);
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
    const int direct = output->direct;
    output->direct = -1;
    if (direct >= 0 ? close(direct) != 0 : !pm_replacement_commit(&output->replacement))
        return abandon(context, output);
    output->ended = true;
    return POLYMAP_OK;
}

void polymap_output_discard(polymap_output *output)
{
    if (!output)
        return;
    output->ended = true;
    pm_replacement_unlink(&output->replacement);
}

void polymap_output_free(polymap_output *output)
{
    if (output)
        close_files(output);
    free(output);
}
