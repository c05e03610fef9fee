/** \file context.h
 *  \brief Version, statuses, and the context that carries messages and says how calls run.
 */
#ifndef POLYMAP_H
#error "Include <polymap.h>, not its parts."
#endif

#define POLYMAP_VERSION_MAJOR 1 /**< Part of the soname. */
#define POLYMAP_VERSION_MINOR 2 /**< Rises when the interface grows. */
#define POLYMAP_VERSION_PATCH 0 /**< Rises with corrections. */

#define POLYMAP_MAX_THREADS 4096 /**< Most threads that a context accepts. */
#define POLYMAP_MAX_VARIABLES 12 /**< Most variables that a context can accept. */

/** The outcome of a call. The numbers are permanent; later releases may add more. */
typedef enum polymap_status {
    POLYMAP_OK = 0,            /**< Done. */
    POLYMAP_EINVAL = 1,        /**< An argument is NULL, out of range or unsuitable. */
    POLYMAP_ENOMEM = 2,        /**< Out of memory. */
    POLYMAP_EIO = 3,           /**< A file could not be read or written. */
    POLYMAP_EFORMAT = 4,       /**< A file is malformed, cut short or corrupted. */
    POLYMAP_EAMBIGUOUS = 5,    /**< The input has several readings; the caller must pick one. */
    POLYMAP_ESYMPLECTIC = 6,   /**< The input is not a symplectic map. */
    POLYMAP_ELIMIT = 7,        /**< A stated limit is exceeded. */
    POLYMAP_ENUMERIC = 8,      /**< The problem is singular, overflows or does not converge. */
    POLYMAP_ETOLERANCE = 9,    /**< No order reaches the tolerance. */
    POLYMAP_EUNSUPPORTED = 10, /**< This map, processor or release cannot do that. */
    POLYMAP_ECANCELLED = 11,   /**< A progress or record callback asked to stop. */
    POLYMAP_ECALLBACK = 12     /**< Another callback of the host reported a failure. */
} polymap_status;

/** Holds the last call's message, and the threads, kernel and progress callback that calls use.
 *  NULL stands for one thread, the best kernel, no callback and no message. */
typedef struct polymap_context polymap_context;

/** Told the fraction of a long call that is done, from 0 to 1, on the calling thread.
 *  Returns 0 to go on; anything else cancels the call. */
typedef int (*polymap_progress_fn)(void *user, double fraction);

/** The version of the library that is running, such as "1.0.0". The string is static. */
const char *polymap_version(void);

/** The running version as 10000 major + 100 minor + patch. */
int polymap_version_number(void);

/** A static phrase that describes a status. */
const char *polymap_status_text(polymap_status status);

/** Make a context with the defaults. */
polymap_status polymap_context_create(polymap_context **context);

/** Free a context. */
void polymap_context_free(polymap_context *context);

/** Why the last call failed, or "". The context owns the string, until its next use. */
const char *polymap_context_message(const polymap_context *context);

/** What the last call assumed, repaired or dropped, one line each, or "".
 *  The context owns the string, until its next use. */
const char *polymap_context_notes(const polymap_context *context);

/** Set how many OpenMP threads calls may use, from 1 (the default) to #POLYMAP_MAX_THREADS.
 *  Tracking gives the same bits for any number. */
polymap_status polymap_context_set_threads(polymap_context *context, int threads);

/** Pick the kernel: "portable", "avx2", "avx512", "neon", or "auto" (the default) for the widest
 *  that the processor runs. All give the same bits.
 *  \retval POLYMAP_EUNSUPPORTED This build or processor lacks that kernel. */
polymap_status polymap_context_set_kernel(polymap_context *context, const char *name);

/** The static name of the kernel that calls with this context (which may be NULL) use. */
const char *polymap_context_kernel(const polymap_context *context);

/** Accept series and maps in up to `dimension` variables: 6 (the default), 8, 10 or 12. Without
 *  this call, none in more than six is made, read or loaded, so arrays of six are always enough.
 *
 *  Beyond six, the variables are #POLYMAP_VARIABLES_CANONICAL and no plane is longitudinal. A
 *  region's Y holds for every plane but the first, and the aperture is in the first two. Such maps
 *  are kicks, generators, callbacks and chains of those. The highest order of a Taylor map is 9 in
 *  eight variables and 7 in more; that of kicks is 7 in eight and 5 in more. A higher one fails
 *  with #POLYMAP_ELIMIT. */
polymap_status polymap_context_set_dimension_limit(polymap_context *context, int dimension);

/** Set the progress callback, or remove it with NULL. `user` is passed to it as it is. */
polymap_status polymap_context_set_progress(polymap_context *context, polymap_progress_fn progress,
                                            void *user);
