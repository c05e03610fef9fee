/* PolymapElement within xtrack's kernel. The text of an exported file, whose polymap_run() is the
 * interpreter, stands for the marked line. */
#ifndef POLYMAP_XTRACK_ELEMENT_H
#define POLYMAP_XTRACK_ELEMENT_H

#include "xtrack/headers/track.h"

#ifdef XTRACK_TPSA_TRACK
#error "A PolymapElement cannot track series; expand its map with Map.to_taylor()."
#endif

/* A CPU takes each instruction through many particles, in vectors. A GPU's thread has one. */
#ifdef XO_CONTEXT_CPU
#define POLYMAP_LANES 64
#if defined(__clang__)
#define POLYMAP_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#elif defined(__GNUC__)
#define POLYMAP_INDEPENDENT _Pragma("GCC ivdep")
#else
#define POLYMAP_INDEPENDENT
#endif
#define polymap_EACH_LANE POLYMAP_INDEPENDENT for (int i = 0; i < lanes; i++)
#else
#define POLYMAP_LANES 1
#endif

/* EXPORTED FILE */

typedef struct {
    double r[polymap_REGISTERS * POLYMAP_LANES];
    polymap_uint64 numbers[POLYMAP_LANES], turns[POLYMAP_LANES];
} polymap_batch;

/* xtrack compiles for the oldest x86-64, which has neither wide vectors nor a multiply-add. */
#if defined(XO_CONTEXT_CPU) && defined(__x86_64__) && defined(__GNUC__)
#define POLYMAP_ALIGNED __attribute__((aligned(64)))
#define POLYMAP_RUNNER(name, features) \
    __attribute__((flatten, target(features))) static void name(const polymap_word *table, \
                                                                polymap_batch *batch, int lanes) \
    { \
        if (lanes == 1) \
            polymap_run(table, batch->r, 1, 0, batch->numbers, batch->turns); \
        else \
            polymap_run(table, batch->r, POLYMAP_LANES, 0, batch->numbers, batch->turns); \
    }
POLYMAP_RUNNER(polymap_run_avx512, "avx512f,fma")
POLYMAP_RUNNER(polymap_run_fma, "fma")
#else
#define POLYMAP_ALIGNED
#endif

GPUFUN void polymap_run_batch(polymap_MEMORY polymap_word *table, polymap_batch *batch, int lanes)
{
#ifdef POLYMAP_RUNNER
    if (__builtin_cpu_supports("avx512f"))
        polymap_run_avx512(table, batch, lanes);
    else if (__builtin_cpu_supports("fma"))
        polymap_run_fma(table, batch, lanes);
    else
#endif
        polymap_run(table, batch->r, lanes, 0, batch->numbers, batch->turns);
}

/* What one pass of the element is, for all particles. */
typedef struct {
    polymap_MEMORY polymap_word *table;
    double length, zeta_before, zeta_after;
    double p0c; /* 0 for any */
    int keeps_energy, draws;
} polymap_pass;

GPUFUN int polymap_differs(double found, double expected)
{
    return expected != 0 && !(fabs(found - expected) <= 1e-7 * fabs(expected));
}

GPUFUN void polymap_load(const polymap_pass *pass, LocalParticle *part, double *z, int lanes)
{
    z[0] = LocalParticle_get_x(part);
    z[lanes] = LocalParticle_get_px(part);
    z[2 * lanes] = LocalParticle_get_y(part);
    z[3 * lanes] = LocalParticle_get_py(part);
    z[4 * lanes] = LocalParticle_get_zeta(part) - pass->zeta_before;
    z[5 * lanes] = LocalParticle_get_pzeta(part);
}

/* A lost particle keeps the coordinates with which it entered. */
GPUFUN void polymap_store(const polymap_pass *pass, LocalParticle *part, const double *z, int lanes)
{
    if (polymap_differs(LocalParticle_get_p0c(part), pass->p0c) ||
        polymap_differs(LocalParticle_get_chi(part), 1) ||
        polymap_differs(LocalParticle_get_charge_ratio(part), 1)) {
        LocalParticle_set_state(part, POLYMAP_OTHER_PARTICLE);
        return;
    }
    if (!isfinite(z[0] + z[lanes] + z[2 * lanes] + z[3 * lanes] + z[4 * lanes] + z[5 * lanes])) {
        LocalParticle_set_state(part, XT_LOST_ON_APERTURE);
        return;
    }
    LocalParticle_set_x(part, z[0]);
    LocalParticle_set_px(part, z[lanes]);
    LocalParticle_set_y(part, z[2 * lanes]);
    LocalParticle_set_py(part, z[3 * lanes]);
    LocalParticle_set_zeta(part, z[4 * lanes] + pass->zeta_after);
    if (!pass->keeps_energy && z[5 * lanes] != LocalParticle_get_pzeta(part))
        LocalParticle_update_pzeta(part, z[5 * lanes]);
    LocalParticle_add_to_s(part, pass->length);
}

/* `lanes` is 1 or POLYMAP_LANES. Those beyond `count` repeat the first particle. */
GPUFUN void polymap_take(const polymap_pass *pass, LocalParticle *part0, const int64_t *places,
                         int count, int lanes)
{
    POLYMAP_ALIGNED polymap_batch batch;
    LocalParticle part = *part0;
    for (int i = 0; i < lanes; i++) {
        part.ipart = places[i < count ? i : 0];
        polymap_load(pass, &part, batch.r + i, lanes);
        /* From xtrack's generator, so that no two passes of a particle draw the same noise. */
        const int draws = pass->draws && i < count;
        batch.numbers[i] = draws ? RandomUniformUInt32_generate(&part) : 0;
        batch.turns[i] = draws ? RandomUniformUInt32_generate(&part) : 0;
    }
    polymap_run_batch(pass->table, &batch, lanes);
    for (int i = 0; i < count; i++) {
        part.ipart = places[i];
        polymap_store(pass, &part, batch.r + i, lanes);
    }
}

GPUFUN void polymap_lose_all(LocalParticle *part0, int64_t state)
{
    START_PER_PARTICLE_BLOCK(part0, part);
    LocalParticle_set_state(part, state);
    END_PER_PARTICLE_BLOCK;
}

GPUFUN void PolymapElement_track_local_particle(PolymapElementData el, LocalParticle *part0)
{
    const int backward = LocalParticle_check_track_flag(part0, XS_FLAG_BACKTRACK);
    const int without_rf = LocalParticle_check_track_flag(part0, XS_FLAG_KILL_CAVITY_KICK);
    const int64_t flag = PolymapElementData_get_radiation_flag(el);
    const int variant = without_rf ? 3 : flag >= 2 ? 2 : flag == 1;
    const int64_t start = PolymapElementData_get__starts(el, 2 * variant + backward);
    if (start < 0) {
        polymap_lose_all(part0, POLYMAP_NO_INVERSE);
        return;
    }
    if (polymap_differs(LocalParticle_get_mass0(part0), PolymapElementData_get_mass0(el)) ||
        polymap_differs(LocalParticle_get_q0(part0), PolymapElementData_get_q0(el))) {
        polymap_lose_all(part0, POLYMAP_OTHER_PARTICLE);
        return;
    }
    /* The map is that of turn 0, and an RF that is off its harmonic has moved since. */
    const double slip = PolymapElementData_get_slip(el);
    const double period = LocalParticle_get_t_sim(part0);
    const double clock = slip != 0 && period > 0 ? LocalParticle_get_time_s(part0) / period : 0;
    polymap_pass pass;
    pass.table = (polymap_MEMORY polymap_word *)PolymapElementData_getp1__words(el, start);
    pass.length = (backward ? -1 : 1) * PolymapElementData_get_length(el);
    pass.zeta_before = (clock + backward) * slip;
    pass.zeta_after = (clock + !backward) * slip;
    pass.p0c = PolymapElementData_get_p0c(el);
    pass.keeps_energy = without_rf;
    pass.draws = variant == 2;

    int64_t places[POLYMAP_LANES];
    int count = 0;
    START_PER_PARTICLE_BLOCK(part0, part);
    places[count++] = part->ipart;
    if (count == POLYMAP_LANES) {
        polymap_take(&pass, part0, places, POLYMAP_LANES, POLYMAP_LANES);
        count = 0;
    }
    END_PER_PARTICLE_BLOCK;
    /* A few are faster one at a time. */
    if (count > 4)
        polymap_take(&pass, part0, places, count, POLYMAP_LANES);
    else
        for (int i = 0; i < count; i++)
            polymap_take(&pass, part0, places + i, 1, 1);
}

#endif
