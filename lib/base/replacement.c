/* Where it can, the file has no name until it is whole, so that even SIGKILL leaves nothing behind.
 * NFS and Lustre have no such files. There it has a name only from its first byte on, which for the
 * result of a long run is the last moment. */
#include "base/replacement.h"

#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, NAME_ATTEMPTS = 1000, FOLDER_SIZE = PM_PATH_SIZE + 2 };

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Unlike realpath, this also follows a link whose target does not exist yet. */
static bool follow_links(char *path)
{
    char link[PM_PATH_SIZE];
    for (int i = 0; i < MOST_LINKS; i++) {
        const ssize_t length = readlink(path, link, sizeof link);
        if (length <= 0)
            return true;
        const size_t kept = link[0] == '/' ? 0 : folder_length(path);
        if (kept + (size_t)length >= PM_PATH_SIZE) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(path + kept, link, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    errno = ELOOP;
    return false;
}

static const char *folder_of(const char *path, char folder[static FOLDER_SIZE])
{
    pm_format(folder, FOLDER_SIZE, "%.*s.", (int)folder_length(path), path);
    return folder;
}

static int open_folder(const pm_replacement *replacement, int flags)
{
    char folder[FOLDER_SIZE];
    return open(folder_of(replacement->target, folder), flags | O_CLOEXEC, 0666);
}

/* In a sticky folder, such as /tmp, another's file may be writable and still not replaceable. */
static bool may_replace(const char *target)
{
    char name[FOLDER_SIZE];
    struct stat file;
    struct stat folder;
    const uid_t user = geteuid();
    if (user == 0 || stat(target, &file) != 0 || stat(folder_of(target, name), &folder) != 0 ||
        !(folder.st_mode & S_ISVTX) || file.st_uid == user || folder.st_uid == user)
        return true;
    errno = EPERM;
    return false;
}

static void descriptor_path(int file, char *path, size_t size)
{
    pm_format(path, size, "/proc/self/fd/%d", file);
}

/* Creates the file under a fresh name, or gives one to the open, nameless file. */
static bool take_temporary_name(pm_replacement *replacement)
{
    char nameless[64];
    descriptor_path(replacement->file, nameless, sizeof nameless);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        pm_format(replacement->temporary, sizeof replacement->temporary, "%.*s.polymap-%ld-%d.tmp",
                  (int)folder_length(replacement->target), replacement->target, (long)getpid(),
                  attempt);
        if (replacement->file >= 0) {
            if (linkat(AT_FDCWD, nameless, AT_FDCWD, replacement->temporary, AT_SYMLINK_FOLLOW) ==
                0)
                return true;
        } else {
            replacement->file =
                open(replacement->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (replacement->file >= 0)
                return true;
        }
        if (errno != EEXIST)
            break;
    }
    replacement->temporary[0] = '\0';
    return false;
}

static bool open_nameless(pm_replacement *replacement)
{
#ifdef O_TMPFILE
    replacement->file = open_folder(replacement, O_TMPFILE | O_WRONLY);
    char nameless[64];
    descriptor_path(replacement->file, nameless, sizeof nameless);
    if (replacement->file >= 0 && access(nameless, F_OK) != 0) {
        close(replacement->file);
        replacement->file = -1;
    }
#endif
    return replacement->file >= 0;
}

static void set_permissions(const pm_replacement *replacement)
{
    /* Some file systems have none. */
    if (replacement->permissions != PM_USUAL_PERMISSIONS)
        (void)fchmod(replacement->file, (mode_t)replacement->permissions);
}

bool pm_replacement_begin(pm_replacement *replacement, const char *path, int permissions)
{
    replacement->file = -1;
    replacement->permissions = permissions;
    memcpy(replacement->target, path, strlen(path) + 1);
    if (!path[folder_length(path)]) {
        errno = ENOENT;
        return false;
    }
    if (!follow_links(replacement->target) || !may_replace(replacement->target))
        return false;
    if (open_nameless(replacement)) {
        set_permissions(replacement);
        return true;
    }
    if (!take_temporary_name(replacement))
        return false;
    close(replacement->file);
    replacement->file = -1;
    pm_replacement_unlink(replacement);
    return true;
}

int pm_replacement_file(pm_replacement *replacement)
{
    if (replacement->file < 0 && take_temporary_name(replacement))
        set_permissions(replacement);
    return replacement->file;
}

bool pm_replacement_commit(pm_replacement *replacement)
{
    const int file = pm_replacement_file(replacement);
    if (file < 0 || fsync(file) != 0 ||
        !(replacement->temporary[0] || take_temporary_name(replacement)))
        return false;
    replacement->file = -1;
    if (close(file) != 0 || rename(replacement->temporary, replacement->target) != 0)
        return false;
    replacement->temporary[0] = '\0';
    /* The rename is durable once the folder is; the file is in place even if this fails. */
    const int folder = open_folder(replacement, O_RDONLY);
    if (folder >= 0) {
        (void)fsync(folder);
        close(folder);
    }
    return true;
}

void pm_replacement_unlink(pm_replacement *replacement)
{
    if (replacement->temporary[0])
        unlink(replacement->temporary);
    replacement->temporary[0] = '\0';
}
