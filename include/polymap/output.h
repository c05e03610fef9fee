/** \file output.h
 *  \brief Files that appear whole or not at all.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

/** A file being written. Until it is committed, any earlier file at its path is untouched. A
 *  symbolic link is followed, and an earlier file's permissions are kept. A device, a pipe or a
 *  descriptor (/dev/stdout, /dev/fd/3) cannot be replaced, so it is written directly. */
typedef struct polymap_output polymap_output;

/** Begin a file. Opening it before a long run finds a bad path early.
 *  \retval POLYMAP_EIO The path cannot be written. */
polymap_status polymap_output_open(polymap_context *context, const char *path,
                                   polymap_output **output);

/** Write directly to a copy of an open file descriptor, such as 1. Messages call it `name`.
 *  \retval POLYMAP_EIO The descriptor is not open. */
polymap_status polymap_output_attach(polymap_context *context, int descriptor, const char *name,
                                     polymap_output **output);

/** Append bytes. After a failure the file can no longer be committed.
 *  \retval POLYMAP_EIO The disk is full, or the pipe is closed. */
polymap_status polymap_output_write(polymap_context *context, polymap_output *output,
                                    const void *bytes, size_t size);

/** Flush the file to the disk and put it in place. The handle must still be freed.
 *  \retval POLYMAP_EIO That failed, and the earlier file remains. */
polymap_status polymap_output_commit(polymap_context *context, polymap_output *output);

/** Discard the file unless it was committed. The handle must still be freed. This is safe in a
 *  signal handler, where it removes the temporary file that a network file system needs. It is new
 *  in release 1.1. */
void polymap_output_discard(polymap_output *output);

/** Free the handle, and discard the file unless it was committed. */
void polymap_output_free(polymap_output *output);

/** The CRC-64/XZ that guards .pmap files, for a host's own. Pass 0 with the first bytes, and the
 *  last result with each further piece. */
uint64_t polymap_checksum(uint64_t checksum, const void *bytes, size_t size);
