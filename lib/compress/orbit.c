#include "compress/orbit.h"

#include "compress/faults.h"
#include "lie/optics.h"

#include <math.h>

enum { MOST_STEPS = 30 };

static const double settled = 1e-11, settled_time = 1e-8;

static double wavelength(const pm_host *host, bool longest)
{
    double wavenumber = host->cavity_count > 0 ? host->cavities[0].wavenumber : 1;
    for (size_t c = 0; c < host->cavity_count; c++)
        wavenumber = (longest ? fmin : fmax)(wavenumber, host->cavities[c].wavenumber);
    return 2 * PM_PI / wavenumber;
}

static pm_particle small_steps(const pm_host *host)
{
    pm_particle steps = {{1e-7, 1e-8, 1e-7, 1e-8}};
    steps.at[host->energy] = 1e-6;
    steps.at[host->time] = 1e-4 * wavelength(host, false);
    return steps;
}

/* A turn about the orbit, coasting if only `size` = 4 coordinates oscillate. */
static polymap_status linearise(pm_host *host, const pm_particle *orbit, int size, pm_place *turn)
{
    const pm_particle steps = small_steps(host);
    pm_particle probe[PM_PROBE_SIZE];
    pm_launch_probe(&(pm_place){*orbit, pm_matrix_identity(PM_RING_DIMENSION)}, &steps, probe);
    const bool coasts = size == PM_TRANSVERSE;
    PM_TRY((coasts ? pm_host_coast : pm_host_track)(host, probe, PM_PROBE_SIZE, 0, host->elements));
    *turn = coasts ? pm_read_coasted_probe(host, probe, &steps) : pm_read_probe(probe, &steps);
    return POLYMAP_OK;
}

/* Newton's method. `turn` is about the last point tried. */
static polymap_status close_orbit(pm_host *host, int size, pm_particle *orbit, pm_place *turn,
                                  bool *closed)
{
    *closed = false;
    for (int step = 0; step < MOST_STEPS && !*closed; step++) {
        PM_TRY(linearise(host, orbit, size, turn));
        pm_matrix closure = pm_matrix_identity(size);
        double change[PM_ROOM] = {0};
        *closed = true;
        for (int i = 0; i < size; i++) {
            change[i] = turn->orbit.at[i] - orbit->at[i];
            *closed = *closed && fabs(change[i]) < (i == host->time ? settled_time : settled);
            for (int k = 0; k < size; k++)
                closure.at[i][k] -= turn->frame.at[i][k];
        }
        if (!pm_matrix_invert(closure, &closure))
            return POLYMAP_OK;
        pm_matrix_apply(&closure, size, change, change);
        /* Near the crest a whole step would land in a distant bucket. */
        const double overshoot = 8 * fabs(change[host->time]) / wavelength(host, false);
        pm_series_add((size_t)size, 1 / fmax(1, overshoot), change, orbit->at);
    }
    return POLYMAP_OK;
}

static polymap_status refuse_instability(pm_host *host, const pm_matrix *turn)
{
    double cosines[2];
    for (int plane = 0; plane < 2; plane++)
        cosines[plane] =
            (turn->at[2 * plane][2 * plane] + turn->at[2 * plane + 1][2 * plane + 1]) / 2;
    const int worse = fabs(cosines[1]) > fabs(cosines[0]);
    if (fabs(cosines[worse]) < 1 - 1e-5)
        return pm_fail(host->context, POLYMAP_ENUMERIC,
                       "the ring is unstable: its planes are coupled on a sum resonance");
    return pm_fail(host->context, POLYMAP_ENUMERIC,
                   "the ring is unstable, or on an integer or half-integer tune, in the %s plane: "
                   "half the trace of its matrix is %.6g",
                   worse ? "vertical" : "horizontal", cosines[worse]);
}

static polymap_status require_linear_symplecticity(pm_host *host, const pm_particle *orbit)
{
    pm_matrix limits = pm_matrix_zero(PM_RING_DIMENSION);
    for (int i = 0; i < PM_TRANSVERSE; i++)
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            limits.at[i][k] =
                k < PM_TRANSVERSE ? fmax(host->options->defect_limit, 1e-5) : INFINITY;
    const pm_particle steps = small_steps(host);
    return pm_require_symplectic(host, &(pm_place){*orbit, pm_matrix_identity(PM_RING_DIMENSION)},
                                 &steps, &limits);
}

static bool is_finite(const pm_place *place)
{
    for (int i = 0; i < PM_TRANSVERSE; i++)
        if (!isfinite(pm_series_dot(PM_RING_DIMENSION, place->frame.at[i], place->frame.at[i])))
            return false;
    return !pm_is_lost(&place->orbit);
}

static polymap_status find_coasting_start(pm_host *host, pm_place *start)
{
    pm_place turn;
    PM_TRY(linearise(host, &start->orbit, PM_TRANSVERSE, &turn));
    if (!is_finite(&turn))
        return pm_refuse_loss(host, &start->orbit,
                              "a particle that starts at the guess of the closed orbit, or beside "
                              "it. The ring may be unstable, or need a better guess");
    PM_TRY(pm_require_coasting(host, &start->orbit, 1));
    const pm_matrix at_guess = turn.frame;
    bool closed = false;
    PM_TRY(close_orbit(host, PM_TRANSVERSE, &start->orbit, &turn, &closed));
    const pm_matrix matrix = closed ? turn.frame : at_guess;
    const pm_optics optics = pm_optics_of(matrix, PM_RING_DIMENSION, host->energy);
    /* Strong growth drowns the differences, and would be taken for a defect. */
    const double trace =
        fabs(matrix.at[0][0] + matrix.at[1][1]) + fabs(matrix.at[2][2] + matrix.at[3][3]);
    if (closed && trace < 10)
        PM_TRY(require_linear_symplecticity(host, &start->orbit));
    if (isnan(optics.tunes[0]))
        return refuse_instability(host, &matrix);
    if (!closed)
        return pm_fail(
            host->context, POLYMAP_ENUMERIC,
            "the search for the closed orbit does not converge; give a better guess, and "
            "see that the tracking function does the same on every call");
    start->frame = optics.frame;
    return POLYMAP_OK;
}

/* Tries times ever further from the orbit's, on either side. */
static polymap_status find_stable_phase(pm_host *host, pm_particle *orbit)
{
    enum { STARTS = 24 };
    for (int i = 0; i < STARTS; i++) {
        const int steps = i % 2 ? -(i + 1) / 2 : i / 2;
        pm_particle tried = *orbit;
        tried.at[host->time] += wavelength(host, true) * steps / STARTS;
        pm_place turn;
        bool closed = false;
        PM_TRY(close_orbit(host, PM_RING_DIMENSION, &tried, &turn, &closed));
        if (closed && !isnan(pm_optics_of(turn.frame, PM_RING_DIMENSION, PM_NO_ENERGY)
                                 .tunes[PM_LONGITUDINAL_PLANE])) {
            *orbit = tried;
            return POLYMAP_OK;
        }
    }
    return pm_fail(
        host->context, POLYMAP_ENUMERIC,
        "the ring is unstable in the longitudinal plane: no phase of the RF has a stable "
        "closed orbit. The voltages may cancel, or the frequency may not suit the ring");
}

static polymap_status time_the_cavities(pm_host *host, pm_particle orbit)
{
    size_t reached = 0;
    for (size_t c = 0; c < host->cavity_count; c++) {
        pm_cavity *cavity = &host->cavities[c];
        PM_TRY(pm_host_track(host, &orbit, 1, reached, cavity->element));
        reached = cavity->element;
        cavity->time = orbit.at[host->time];
    }
    return POLYMAP_OK;
}

polymap_status pm_find_start(pm_host *host, const pm_particle *guess, pm_place *start)
{
    start->orbit = *guess;
    PM_TRY(find_coasting_start(host, start));
    if (host->cavity_count == 0)
        return POLYMAP_OK;
    PM_TRY(find_stable_phase(host, &start->orbit));
    PM_TRY(time_the_cavities(host, start->orbit));
    return find_coasting_start(host, start);
}
