/* A map as the kernel runs it: straight-line arithmetic on registers, with every rounding fixed.
 * The first PM_ROOM registers are for the coordinates, and the rest are scratch that does not
 * outlive the program. Each operation is exactly specified by IEEE 754, so all machines agree. */
#ifndef PM_KERNEL_PROGRAM_H
#define PM_KERNEL_PROGRAM_H

#include "base/dimension.h"

#include <stddef.h>
#include <stdint.h>

/* As in polymap.h, which the kernels leave out so that a new function does not recompile them. */
struct polymap_context;
struct pm_knob_settings; /* base/knobs.h */
typedef int (*pm_stage_fn)(void *user, double *rows, const int64_t *indices, size_t count,
                           int64_t turn);

enum { PM_REGISTERS = 40, PM_FIRST_SCRATCH = PM_ROOM };

/* A kick reads its knobs from these scratch registers. */
enum { PM_FIRST_KNOB = PM_FIRST_SCRATCH + 2 };

/* exp(:g(Q):), with Q_k = q_k + tilt_k p_k, or p_k + tilt_k q_k in a swapped plane. The Q_k
 * commute, so the action is explicit. With G = dg/dQ_k, it is p += G, q -= tilt G, or in a
 * swapped plane q -= G, p += tilt G. */
typedef struct {
    int planes;
    int knobs;  /* further variables of g, which nothing moves */
    int degree; /* of g: 1 to POLYMAP_MAX_KICK_ORDER + 1 */
    bool swapped[PM_PLANE_ROOM];
    double tilts[PM_PLANE_ROOM];
    double *terms; /* of g, in the Giorgilli order of the Q and then the knobs */
} pm_kick;

static inline int pm_kick_variables(const pm_kick *kick)
{
    return kick->planes + kick->knobs;
}

typedef struct pm_program pm_program;

/* An empty program on `dimension` coordinates, or NULL. */
pm_program *pm_program_new(int dimension);
void pm_program_free(pm_program *program);

/* The emitters append an operation on registers; the target may also be a source. They do not
 * fail: after running out of memory they do nothing, and pm_program_finish returns false. */
void pm_emit_constant(pm_program *program, int target, double c);                /* c */
void pm_emit_copy(pm_program *program, int target, int a);                       /* a */
void pm_emit_offset(pm_program *program, int target, int a, double c);           /* a + c */
void pm_emit_scale(pm_program *program, int target, double c, int a);            /* c a */
void pm_emit_scale_add(pm_program *program, int target, double c, int a, int b); /* fma(c, a, b) */
void pm_emit_multiply(pm_program *program, int target, int a, int b);            /* a b */
void pm_emit_multiply_add(pm_program *program, int target, int a, int b, int d); /* fma(a, b, d) */
void pm_emit_horner(pm_program *program, int target, int a, int b, double c);    /* fma(a, b, c) */
void pm_emit_divide(pm_program *program, int target, int a, int b);              /* a / b */
void pm_emit_root(pm_program *program, int target, int a);                       /* sqrt(a) */
void pm_emit_round(pm_program *program, int target, int a); /* nearest integer; derivative 0 */

/* The kick, or with a sign of -1 its inverse. Scratch registers survive it. `kick` outlives the
 * program. */
void pm_emit_kick(pm_program *program, const pm_kick *kick, double sign);

/* Two unit normals, in `target` and the next register: the particle's next draw of this turn from
 * noise.h. They are zeros, their mean, to all but tracking. */
void pm_emit_noise(pm_program *program, int target);

/* Puts a knob's deviation from its centre, for this particle and turn, where kicks read it. It is 0
 * to all but tracking. */
void pm_emit_knob(pm_program *program, int knob, double centre);

/* Runs a finished program, which outlives this one. Scratch registers do not survive it. */
void pm_emit_repeat(pm_program *program, const pm_program *body, int64_t times);

/* Hands the live particles to the host. Scratch registers do not survive it. */
void pm_emit_callback(pm_program *program, pm_stage_fn function, void *user);

/* Ends the program. False if anything since pm_program_new ran out of memory. */
bool pm_program_finish(pm_program *program);

/* Multiply-adds, and other single operations, that one particle needs. */
double pm_program_operations(const pm_program *program);

/* Runs a program without callbacks once on rows of its dimension, with the context's kernel and
 * threads. The second sets its knobs. */
void pm_program_apply(const struct polymap_context *context, const pm_program *program,
                      double *rows, size_t count);
void pm_program_apply_at(const struct polymap_context *context, const pm_program *program,
                         const struct pm_knob_settings *settings, double *rows, size_t count);

#endif
