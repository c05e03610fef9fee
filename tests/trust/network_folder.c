/* Preloaded into a program, this makes every folder refuse nameless files, as NFS and Lustre do.
 * SIGNAL_AT_FSYNC names, by its number, a signal that arrives as a file is about to be whole. */
#include <errno.h>
#include <linux/fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

int open(const char *path, int flags, ...);

int open(const char *path, int flags, ...)
{
    if ((flags & O_TMPFILE) == O_TMPFILE) {
        errno = EOPNOTSUPP;
        return -1;
    }
    va_list rest;
    va_start(rest, flags);
    const int mode = flags & O_CREAT ? va_arg(rest, int) : 0;
    va_end(rest);
    return (int)syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

int fsync(int fd)
{
    const char *number = getenv("SIGNAL_AT_FSYNC");
    if (number)
        raise((int)strtol(number, NULL, 10));
    return (int)syscall(SYS_fsync, fd);
}
