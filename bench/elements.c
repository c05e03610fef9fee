/* Expanded drifts, thin multipoles and cavities, as xtrack models them. The particles stay in
 * registers from one cavity to the next, as positions and slopes. What depends on the energy alone
 * is computed once for that stretch. */
#include "baselines.h"
#include "vector.h"

#include <math.h>
#include <stdlib.h>

enum { VECTORS = REGISTERS / 8, LANES = VECTORS * WIDTH };

/* The file is a stream of doubles: beta0, then records of a kind, the drift before the element,
 * and its numbers. lattice.py lists them. */
enum { QUADRUPOLE, MULTIPOLE, BEND, CAVITY, END };

struct element_tracker {
    double beta0;
    double records[];
};

typedef struct {
    vector x, xp, y, yp;
    vector excess;   /* twice the path beyond the reference's */
    vector rigidity; /* 1 / (1 + delta) */
} ray;

element_tracker *element_tracker_read(FILE *file)
{
    const long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    element_tracker *tracker = size > 0 ? malloc((size_t)size) : NULL;
    rewind(file);
    if (tracker && fread(tracker, (size_t)size, 1, file) == 1)
        return tracker;
    free(tracker);
    return NULL;
}

static inline void drift(ray *rays, double length)
{
    EACH (v, VECTORS) {
        ray *r = &rays[v];
        r->x += length * r->xp;
        r->y += length * r->yp;
        r->excess += length * (r->xp * r->xp + r->yp * r->yp);
    }
}

static inline const double *quadrupole(ray *rays, const double *numbers)
{
    EACH (v, VECTORS) {
        const vector strength = numbers[0] * rays[v].rigidity;
        rays[v].xp -= strength * rays[v].x;
        rays[v].yp += strength * rays[v].y;
    }
    return numbers + 1;
}

static inline const double *multipole(ray *rays, const double *numbers)
{
    const double *end = numbers + 1 + 2 * (int)numbers[0];
    vector real[VECTORS];
    vector imaginary[VECTORS];
    EACH (v, VECTORS) {
        real[v] = vector_of(numbers[1]);
        imaginary[v] = vector_of(numbers[2]);
    }
    for (numbers += 3; numbers < end; numbers += 2)
        EACH (v, VECTORS) {
            const vector next = (numbers[0] + real[v] * rays[v].x) - imaginary[v] * rays[v].y;
            imaginary[v] = (numbers[1] + real[v] * rays[v].y) + imaginary[v] * rays[v].x;
            real[v] = next;
        }
    EACH (v, VECTORS) {
        rays[v].xp -= real[v] * rays[v].rigidity;
        rays[v].yp += imaginary[v] * rays[v].rigidity;
    }
    return end;
}

static inline const double *curvature(ray *rays, const double *numbers)
{
    EACH (v, VECTORS) {
        rays[v].xp += numbers[0] - numbers[1] * rays[v].x * rays[v].rigidity;
        rays[v].excess += numbers[2] * rays[v].x;
    }
    return numbers + 3;
}

/* Returns the record of the cavity, or of the end, at which the stretch stops. */
static const double *run_stretch(const double *record, ray *stored)
{
    ray rays[VECTORS];
    EACH (v, VECTORS)
        rays[v] = stored[v];
    for (;;) {
        const int kind = (int)record[0];
        drift(rays, record[1]);
        if (kind == QUADRUPOLE)
            record = quadrupole(rays, record + 2);
        else if (kind < CAVITY)
            record = multipole(rays, kind == BEND ? curvature(rays, record + 2) : record + 2);
        else
            break;
    }
    EACH (v, VECTORS)
        stored[v] = rays[v];
    return record;
}

static double momentum(double beta0, double pzeta)
{
    return sqrt(1 + pzeta * (2 + beta0 * beta0 * pzeta));
}

static void load(const double *block, double beta0, ray *rays)
{
    for (int i = 0; i < LANES; i++) {
        const double *z = block + i * DIMENSION;
        ray *r = &rays[i / WIDTH];
        const double rigidity = 1 / momentum(beta0, z[5]);
        r->x[i % WIDTH] = z[0];
        r->xp[i % WIDTH] = z[1] * rigidity;
        r->y[i % WIDTH] = z[2];
        r->yp[i % WIDTH] = z[3] * rigidity;
        r->excess[i % WIDTH] = 0;
        r->rigidity[i % WIDTH] = rigidity;
    }
}

static void store(const ray *rays, double beta0, double length, double *block)
{
    for (int i = 0; i < LANES; i++) {
        double *z = block + i * DIMENSION;
        const ray *r = &rays[i / WIDTH];
        const double slowness = (1 + beta0 * beta0 * z[5]) * r->rigidity[i % WIDTH];
        z[0] = r->x[i % WIDTH];
        z[1] = r->xp[i % WIDTH] / r->rigidity[i % WIDTH];
        z[2] = r->y[i % WIDTH];
        z[3] = r->yp[i % WIDTH] / r->rigidity[i % WIDTH];
        z[4] += length * (1 - slowness) - 0.5 * slowness * r->excess[i % WIDTH];
    }
}

static void turn(const element_tracker *tracker, double *block)
{
    ray rays[VECTORS] = {0};
    for (const double *record = tracker->records;; record += 6) {
        load(block, tracker->beta0, rays);
        record = run_stretch(record, rays);
        store(rays, tracker->beta0, record[2], block);
        if (record[0] == END)
            return;
        for (double *z = block; z < block + LANES * DIMENSION; z += DIMENSION)
            z[5] += record[3] * sin(record[4] - record[5] * z[4]);
    }
}

void track_elements(const element_tracker *tracker, double *rows, size_t count, int64_t turns)
{
    for (double *block = rows; block < rows + count * DIMENSION; block += LANES * DIMENSION)
        for (int64_t i = 0; i < turns; i++)
            turn(tracker, block);
}
