#include "compress/probe.h"

#include "lie/optics.h"

pm_particle pm_from_frame(const pm_place *place, const pm_particle *u)
{
    pm_particle z;
    pm_matrix_apply(&place->frame, PM_RING_DIMENSION, u->at, z.at);
    pm_series_add(PM_RING_DIMENSION, 1, place->orbit.at, z.at);
    return z;
}

void pm_into_frame(const pm_place *place, pm_particle *particles, size_t count)
{
    const pm_matrix inverse = pm_matrix_symplectic_inverse(place->frame);
    for (size_t i = 0; i < count; i++) {
        pm_series_add(PM_RING_DIMENSION, -1, place->orbit.at, particles[i].at);
        pm_matrix_apply(&inverse, PM_RING_DIMENSION, particles[i].at, particles[i].at);
    }
}

void pm_launch_probe(const pm_place *place, const pm_particle *steps, pm_particle *probe)
{
    probe[0] = place->orbit;
    for (int i = 0; i < 2 * PM_RING_DIMENSION; i++) {
        pm_particle u = {0};
        u.at[i / 2] = i % 2 ? -steps->at[i / 2] : steps->at[i / 2];
        probe[1 + i] = pm_from_frame(place, &u);
    }
}

pm_place pm_read_probe(const pm_particle *probe, const pm_particle *steps)
{
    pm_place place = {probe[0], pm_matrix_zero(PM_RING_DIMENSION)};
    for (int i = 0; i < PM_RING_DIMENSION; i++)
        for (int k = 0; k < PM_RING_DIMENSION; k++)
            place.frame.at[i][k] =
                (probe[1 + 2 * k].at[i] - probe[2 + 2 * k].at[i]) / (2 * steps->at[k]);
    return place;
}

/* Hosts add up the time from long paths, so its small differences are noisy. Symplecticity gives
 * them from the dispersion. */
pm_place pm_read_coasted_probe(const pm_host *host, const pm_particle *probe,
                               const pm_particle *steps)
{
    pm_place place = pm_read_probe(probe, steps);
    pm_matrix transverse = pm_matrix_identity(PM_RING_DIMENSION);
    double dispersion[PM_TRANSVERSE];
    for (int i = 0; i < PM_TRANSVERSE; i++) {
        dispersion[i] = place.frame.at[i][host->energy];
        for (int k = 0; k < PM_TRANSVERSE; k++)
            transverse.at[i][k] = place.frame.at[i][k];
    }
    const double slip = place.frame.at[host->time][host->energy];
    place.frame = pm_matrix_multiply(pm_dispersion_matrix(dispersion, host->energy), transverse);
    place.frame.at[host->time][host->energy] = slip;
    return place;
}
