#include "run/moments.h"

#include "rows.h"

#include <math.h>
#include <string.h>

const char *moment_names(polymap_variables variables)
{
    return column_names("turn survivors", variables,
                        "emittance_x emittance_y emittance_s energy_spread bunch_length");
}

typedef struct {
    const polymap_map *map;
    double turn;
    double moments[POLYMAP_MOMENTS];
} measurement;

static void add_rows(void *user, double *rows, size_t first, size_t count)
{
    (void)first;
    measurement *job = user;
    for (size_t i = 0; i < count; i++)
        if (rows[i * ROW + SIX] != job->turn)
            rows[i * ROW] = NAN;
    check(polymap_beam_moments(context, job->map, rows, count, ROW, 1, 0, NULL, job->moments));
}

void measure_moments(const polymap_map *map, const beam *particles, int64_t turn, double *row)
{
    measurement job = {map, (double)turn, {0}};
    visit_beam(particles, add_rows, &job);
    const int energy = polymap_variables_energy(polymap_map_variables(map));
    const double *covariance = job.moments + POLYMAP_MOMENT_COVARIANCE;
    row[0] = job.turn;
    row[1] = job.moments[POLYMAP_MOMENT_COUNT];
    memcpy(row + 2, job.moments + POLYMAP_MOMENT_CENTROID, SIX * sizeof *row);
    memcpy(row + 2 + SIX, job.moments + POLYMAP_MOMENT_EMITTANCES, 3 * sizeof *row);
    row[MOMENT_ROW - 2] = sqrt(covariance[energy * (SIX + 1)]);
    row[MOMENT_ROW - 1] = sqrt(covariance[(energy ^ 1) * (SIX + 1)]);
    for (int k = 2; row[1] == 0 && k < MOMENT_ROW; k++)
        row[k] = NAN;
}
