#include "compress/faults.h"

#include <math.h>

static polymap_status loses(pm_host *host, const void *subject, size_t end, bool *wrong)
{
    pm_particle particle = *(const pm_particle *)subject;
    PM_TRY(pm_host_coast(host, &particle, 1, 0, end));
    *wrong = pm_is_lost(&particle);
    return POLYMAP_OK;
}

polymap_status pm_refuse_loss(pm_host *host, const pm_particle *particle, const char *who)
{
    size_t element = 0;
    PM_TRY(pm_blame(host, loses, particle, &element));
    if (element == host->elements)
        return pm_fail(host->context, POLYMAP_ENUMERIC, "the ring loses %s", who);
    return pm_fail(host->context, POLYMAP_ENUMERIC,
                   "the tracking function returns NaN in element %zu, for %s", element, who);
}

/* Coasts a particle, its twin at another time, and the orbit. */
static polymap_status coast_twins(pm_host *host, const pm_particle *pair, size_t end,
                                  double *energy_change, double *time_dependence)
{
    const double delay = 0.0123;
    pm_particle moved[] = {pair[0], pair[1], pair[1]};
    moved[2].at[host->time] += delay;
    PM_TRY(pm_host_coast(host, moved, 3, 0, end));
    moved[2].at[host->time] -= delay;
    /* The orbit's energy may change in cavities, and only there. */
    double gain = 0;
    for (size_t c = 0; c < host->cavity_count && host->cavities[c].element < end; c++) {
        const pm_cavity *cavity = &host->cavities[c];
        gain += cavity->amplitude * sin(cavity->wavenumber * cavity->time + cavity->phase);
    }
    const int energy = host->energy;
    const double orbit_change = moved[0].at[energy] - pair[0].at[energy];
    *energy_change = fmax(fabs(moved[1].at[energy] - pair[1].at[energy] - orbit_change),
                          fabs(orbit_change - gain));
    *time_dependence = 0;
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        if (k != host->time)
            *time_dependence = fmax(*time_dependence, fabs(moved[2].at[k] - moved[1].at[k]));
    return POLYMAP_OK;
}

/* A thick cavity sees a slanted particle a little late, even when coasting. */
static double allowed_change(const pm_host *host)
{
    double allowed = 1e-11;
    for (size_t c = 0; c < host->cavity_count; c++)
        allowed += 1e-4 * host->cavities[c].amplitude;
    return allowed;
}

static polymap_status depends_on_time(pm_host *host, const void *pair, size_t end, bool *wrong)
{
    double energy_change = 0, time_dependence = 0;
    PM_TRY(coast_twins(host, pair, end, &energy_change, &time_dependence));
    *wrong = time_dependence > 1e-11;
    return POLYMAP_OK;
}

static polymap_status changes_energy(pm_host *host, const void *pair, size_t end, bool *wrong)
{
    double energy_change = 0, time_dependence = 0;
    PM_TRY(coast_twins(host, pair, end, &energy_change, &time_dependence));
    *wrong = energy_change > allowed_change(host);
    return POLYMAP_OK;
}

polymap_status pm_require_coasting(pm_host *host, const pm_particle *particles, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const pm_particle pair[] = {particles[0], particles[i]};
        size_t element = 0;
        PM_TRY(pm_blame(host, depends_on_time, pair, &element));
        if (element < host->elements)
            return pm_fail(host->context, POLYMAP_EUNSUPPORTED,
                           "element %zu depends on the time of arrival, or is random, and is not "
                           "listed as a cavity that gives energy alone",
                           element);
        PM_TRY(pm_blame(host, changes_energy, pair, &element));
        if (element < host->elements)
            return pm_fail(host->context, POLYMAP_EUNSUPPORTED,
                           "element %zu changes the energy, and is not a cavity; if it radiates, "
                           "which no symplectic map does, turn that off",
                           element);
    }
    return POLYMAP_OK;
}

typedef struct {
    const pm_place *place;
    const pm_particle *steps;
    const pm_matrix *limits;
    bool *only_time; /* of the last prefix that was wrong */
} jacobian_test;

static double bracket(const pm_matrix *frame, int i, int k)
{
    double sum = 0;
    for (int row = 0; row < PM_RING_DIMENSION; row++)
        sum += pm_bracket_sign(row) * frame->at[row][i] * frame->at[pm_conjugate(row)][k];
    return sum;
}

static polymap_status has_defect(pm_host *host, const void *subject, size_t end, bool *wrong)
{
    const jacobian_test *test = subject;
    pm_particle probe[PM_PROBE_SIZE];
    pm_launch_probe(test->place, test->steps, probe);
    PM_TRY(pm_host_coast(host, probe, PM_PROBE_SIZE, 0, end));
    const pm_matrix frame = pm_read_probe(probe, test->steps).frame;
    bool transverse = false;
    *wrong = false;
    /* A lost probe shows nothing, and the losses are judged elsewhere. */
    for (int k = 0; k < PM_RING_DIMENSION; k++)
        for (int i = 0; i < k && i < PM_TRANSVERSE; i++)
            if (fabs(bracket(&frame, i, k) - bracket(&test->place->frame, i, k)) >
                test->limits->at[i][k]) {
                *wrong = true;
                transverse = transverse || k < PM_TRANSVERSE;
            }
    if (*wrong)
        *test->only_time = !transverse;
    return POLYMAP_OK;
}

polymap_status pm_require_symplectic(pm_host *host, const pm_place *place, const pm_particle *steps,
                                     const pm_matrix *limits)
{
    bool only_time = false;
    size_t element = 0;
    PM_TRY(
        pm_blame(host, has_defect, &(jacobian_test){place, steps, limits, &only_time}, &element));
    if (element == host->elements)
        return POLYMAP_OK;
    return pm_fail(host->context, POLYMAP_ESYMPLECTIC, "element %zu is not symplectic: %s", element,
                   only_time ? "the time that it adds does not match how its action depends on the "
                               "energy. Check the variables, and the sign of the time"
                             : "with it, the ring's Jacobian no longer keeps areas in phase space. "
                               "It may damp, be a truncated map, or take slopes for momenta");
}
