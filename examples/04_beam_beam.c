/* A small tracking code replaces its arcs by a map, and keeps its own beam-beam kick, which no
 * polynomial follows far. It then tracks both ways, and prints how far apart they end. */
#include <math.h>
#include <polymap.h>
#include <stdio.h>
#include <string.h>

enum { CELLS = 40, PARTICLES = 8, TURNS = 100 };

/* The host as it was: thin lenses in x, px, y, py, and a round Gaussian beam to collide with. */

typedef struct {
    double sigma, strength;
} opposing_beam;

static void half_cell(double *z, double k1l, double k2l)
{
    const double length = 10;
    z[1] -= k1l * z[0] + k2l / 2 * (z[0] * z[0] - z[2] * z[2]);
    z[3] += k1l * z[2] + k2l * z[0] * z[2];
    z[0] += length * z[1];
    z[2] += length * z[3];
}

static void arcs(double *z)
{
    for (int cell = 0; cell < CELLS; cell++) {
        half_cell(z, 0.1435, 0.4);
        half_cell(z, -0.1425, -0.6);
    }
}

static void collide(const opposing_beam *beam, double *z)
{
    double u = (z[0] * z[0] + z[2] * z[2]) / (2 * beam->sigma * beam->sigma);
    double gradient = beam->strength * (u > 0 ? -expm1(-u) / u : 1);
    z[1] += gradient * z[0];
    z[3] += gradient * z[2];
}

/* What it adds for libpolymap. */

static int arcs_for_fit(void *user, double *rows, size_t count)
{
    (void)user;
    for (size_t i = 0; i < count; i++)
        arcs(&rows[4 * i]);
    return 0;
}

static int collision_stage(void *beam, double *rows, const int64_t *indices, size_t count,
                           int64_t turn)
{
    (void)indices;
    (void)turn;
    for (size_t i = 0; i < count; i++)
        collide(beam, &rows[4 * i]);
    return 0;
}

/* Returns 0, or 1 for a failure. */
static int make_ring(polymap_context *context, opposing_beam *beam, polymap_map **ring)
{
    polymap_options *options = NULL;
    polymap_map *arc = NULL, *collision = NULL;
    int failed =
        polymap_options_create(context, &options) ||
        polymap_options_set_region(context, options, 10 * beam->sigma, 10 * beam->sigma, 0) ||
        polymap_options_set_order(context, options, 5) ||
        polymap_map_fit_function(context, 4, arcs_for_fit, NULL, NULL, 0, options, &arc) ||
        polymap_map_callback(context, 4, POLYMAP_VARIABLES_CANONICAL, collision_stage, NULL, beam,
                             &collision) ||
        polymap_map_chain(context, (const polymap_map *[]){arc, collision}, NULL, 2, ring);
    polymap_map_free(collision);
    polymap_map_free(arc);
    polymap_options_free(options);
    return failed;
}

int main(void)
{
    opposing_beam beam = {.sigma = 2e-4, .strength = 2e-3};
    double mapped[PARTICLES][4] = {{0}}, direct[PARTICLES][4];
    for (int i = 0; i < PARTICLES; i++) {
        mapped[i][0] = 0.4 * (i + 1) * beam.sigma;
        mapped[i][2] = 0.1 * (i + 1) * beam.sigma;
    }
    memcpy(direct, mapped, sizeof direct);

    polymap_context *context = NULL;
    polymap_map *ring = NULL;
    int failed = polymap_context_create(&context) || make_ring(context, &beam, &ring) ||
                 polymap_map_track(context, ring, NULL, mapped[0], PARTICLES, 4, 1, TURNS, NULL);
    if (failed)
        fprintf(stderr, "%s\n", polymap_context_message(context));

    for (int i = 0; i < PARTICLES && !failed; i++) {
        for (int turn = 0; turn < TURNS; turn++) {
            arcs(direct[i]);
            collide(&beam, direct[i]);
        }
        printf("miss %.1e sigma\n",
               hypot(mapped[i][0] - direct[i][0], mapped[i][2] - direct[i][2]) / beam.sigma);
    }
    polymap_map_free(ring);
    polymap_context_free(context);
    return failed;
}
