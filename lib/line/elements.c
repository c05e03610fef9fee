#include "line/elements.h"

#include <math.h>
#include <string.h>

enum { X, PX, Y, PY, T, PT };

static const double speed_of_light = 299792458;

static double *coordinate(const pm_beam *beam, int k)
{
    return beam->coordinates + (size_t)k * beam->numbers.count;
}

static void add(pm_beam *beam, int k, double scale, pm_number change)
{
    pm_series_add(beam->numbers.count, scale, change, coordinate(beam, k));
}

static void set(pm_beam *beam, int k, pm_number value)
{
    memcpy(coordinate(beam, k), value, beam->numbers.count * sizeof *value);
}

static pm_number energy(pm_beam *beam)
{
    return pm_affine(&beam->numbers, 1, coordinate(beam, PT), 1 / beam->beta);
}

/* The square of the momentum, less that of its component k. */
static pm_number momentum_squared_without(pm_beam *beam, int k)
{
    pm_numbers *n = &beam->numbers;
    const pm_number pt = coordinate(beam, PT);
    const pm_number p = coordinate(beam, k);
    const pm_number total = pm_times_plus(n, 1, pt, pt, pm_affine(n, 2 / beam->beta, pt, 1));
    return pm_times_plus(n, -1, p, p, total);
}

/* An exact drift, less the share `linear` (0 or 1) of the motion x += length px, y += length py. */
static void drift_without(pm_beam *beam, double length, double linear)
{
    pm_numbers *n = &beam->numbers;
    const pm_number px = coordinate(beam, PX);
    const pm_number py = coordinate(beam, PY);
    const pm_number pz2 = pm_times_plus(n, -1, py, py, momentum_squared_without(beam, PX));
    const pm_number per_pz = pm_reciprocal_root(n, pz2);
    const pm_number per_momentum = pm_affine(n, 1, per_pz, -linear);
    add(beam, X, length, pm_times(n, px, per_momentum));
    add(beam, Y, length, pm_times(n, py, per_momentum));
    add(beam, T, length, pm_affine(n, -1, pm_times(n, energy(beam), per_pz), 1 / beam->beta));
}

static void drift(pm_beam *beam, double length)
{
    drift_without(beam, length, 0);
}

/* The step up of a dipole field by `field`, at a face normal to the orbit: Forest's hard-edge map,
 * the one in PTC. Its generating function is q' p - psi(p) y'^2/2, where
 * psi = field px pz/(pz^2 + py^2). */
static void bend_edge(pm_beam *beam, double field)
{
    pm_numbers *n = &beam->numbers;
    const pm_number px = coordinate(beam, PX);
    const pm_number py = coordinate(beam, PY);
    const pm_number y = coordinate(beam, Y);
    const pm_number pyz2 = momentum_squared_without(beam, PX);
    const pm_number pz2 = pm_times_plus(n, -1, py, py, pyz2);
    const pm_number per_pyz2 = pm_reciprocal(n, pyz2);
    const pm_number tilt = pm_affine(n, -2, pm_times(n, pz2, per_pyz2), 1);
    const pm_number g = pm_affine(n, field, pm_times(n, per_pyz2, pm_reciprocal_root(n, pz2)), 0);
    const pm_number g_px = pm_times(n, px, g);
    /* y = y' + g px py y'^2/2 is a quadratic for y'. */
    const pm_number discriminant = pm_affine(n, 2, pm_times(n, pm_times(n, y, py), g_px), 1);
    const pm_number mean = pm_affine(n, 0.5, pm_root(n, discriminant), 0.5);
    const pm_number new_y = pm_times(n, y, pm_reciprocal(n, mean));
    const pm_number y2 = pm_times(n, new_y, new_y);
    const pm_number shared = pm_times(n, pm_times(n, y2, g_px), tilt);
    add(beam, X, 0.5, pm_times_plus(n, -1, shared, px, pm_times(n, pm_times(n, y2, g), pz2)));
    add(beam, T, 0.5, pm_times(n, energy(beam), shared));
    add(beam, PY, -1, pm_times(n, pm_times(n, new_y, g_px), pz2));
    set(beam, Y, new_y);
}

/* The exact helix, arranged so that no difference is divided by the curvature. */
static void bend_body(pm_beam *beam, double length, double angle)
{
    pm_numbers *n = &beam->numbers;
    const pm_number x = coordinate(beam, X);
    const pm_number px = coordinate(beam, PX);
    const double h = angle / length;
    const double sine = sin(angle) / h;
    const double versine = sin(angle / 2) * (2 * sin(angle / 2) / h);
    const pm_number pxz2 = momentum_squared_without(beam, PY);
    const pm_number pz = pm_root(n, pm_times_plus(n, -1, px, px, pxz2));
    const pm_number excess = pm_affine(n, 1, pz, -1);
    const pm_number push = pm_combine(n, sine, pm_combine(n, 1, excess, -h, x), -versine, px);
    const pm_number new_px = pm_combine(n, 1, px, h, push);
    const pm_number new_pz = pm_root(n, pm_times_plus(n, -1, new_px, new_px, pxz2));
    /* h times this is the tangent of half the angle by which the particle turns too little. */
    const pm_number lag = pm_times(n, push, pm_reciprocal(n, pm_combine(n, 1, pz, 1, new_pz)));
    const pm_number saved = pm_affine(n, 2 / h, pm_arctangent(n, pm_affine(n, h, lag, 0)), 0);
    const pm_number rotated =
        pm_combine(n, 1, pm_combine(n, cos(angle), x, sine, px), versine, excess);
    set(beam, X, pm_times_plus(n, -1, lag, pm_combine(n, 1, px, 1, new_px), rotated));
    set(beam, PX, new_px);
    add(beam, Y, 1, pm_times(n, coordinate(beam, PY), pm_affine(n, -1, saved, length)));
    add(beam, T, 1, pm_times(n, energy(beam), saved));
    add(beam, T, -length, coordinate(beam, PT));
}

static void bend(pm_beam *beam, double length, double angle)
{
    /* Below this curvature 1/h may overflow, and a bend is a drift to the last bit. */
    const double straight = 1e-150;
    if (fabs(angle / length) < straight) {
        drift(beam, length);
        return;
    }
    bend_edge(beam, angle / length);
    bend_body(beam, length, angle);
    bend_edge(beam, -angle / length);
}

static void multipole(pm_beam *beam, const pm_pole *poles, int count)
{
    pm_numbers *n = &beam->numbers;
    const pm_number x = coordinate(beam, X);
    const pm_number y = coordinate(beam, Y);
    if (count == 0)
        return;
    pm_number real = pm_constant(n, poles[count - 1].normal);
    pm_number imaginary = pm_constant(n, poles[count - 1].skew);
    for (int k = count - 1; k > 0; k--) {
        const pm_number along = pm_times_plus(n, -1, imaginary, y, pm_times(n, real, x));
        const pm_number across = pm_times_plus(n, 1, imaginary, x, pm_times(n, real, y));
        real = pm_affine(n, 1.0 / k, along, poles[k - 1].normal);
        imaginary = pm_affine(n, 1.0 / k, across, poles[k - 1].skew);
    }
    add(beam, PX, -1, real);
    add(beam, PY, 1, imaginary);
}

static void cavity(pm_beam *beam, const pm_element *element)
{
    pm_numbers *n = &beam->numbers;
    const double wavenumber = 2 * PM_PI * element->frequency / speed_of_light;
    const pm_number phase = pm_affine(n, -wavenumber, coordinate(beam, T), element->phase);
    add(beam, PT, element->strength, pm_sine(n, phase));
}

/* The flow of (p^2 + k q^2)/2 in one plane. */
static void focus(pm_beam *beam, int position, double length, double k)
{
    pm_numbers *n = &beam->numbers;
    const pm_number q = coordinate(beam, position);
    const pm_number p = coordinate(beam, position + 1);
    const double root = sqrt(fabs(k));
    const double cosine = k > 0 ? cos(root * length) : cosh(root * length);
    const double sine = k == 0 ? length : (k > 0 ? sin(root * length) : sinh(root * length)) / root;
    const pm_number new_q = pm_combine(n, cosine, q, sine, p);
    set(beam, position + 1, pm_combine(n, -k * sine, q, cosine, p));
    set(beam, position, new_q);
}

/* A thick magnet's Hamiltonian is split into its field, and the part of a drift that is left. A
 * quadrupole's field takes the linear motion with it, which makes its matrix exact. */
static void field_part(pm_beam *beam, const pm_element *magnet, double length)
{
    if (magnet->kind == PM_QUADRUPOLE) {
        focus(beam, X, length, magnet->strength);
        focus(beam, Y, length, -magnet->strength);
    } else {
        const pm_pole poles[3] = {[2].normal = magnet->strength * length};
        multipole(beam, poles, 3);
    }
}

/* Sixth order from seven second-order steps: solution A of Yoshida, Phys. Lett. A 150 (1990) 262.
 */
static void integrate(pm_beam *beam, const pm_element *magnet, int steps)
{
    enum { STAGES = 7 };
    const double w1 = -1.17767998417887, w2 = 0.235573213359357, w3 = 0.784513610477560;
    const double weights[STAGES] = {w3, w2, w1, 1 - 2 * (w1 + w2 + w3), w1, w2, w3};
    double previous = 0;
    for (int stage = 0; stage < steps * STAGES; stage++) {
        const double length = weights[stage % STAGES] * magnet->length / steps;
        field_part(beam, magnet, (previous + length) / 2);
        drift_without(beam, length, magnet->kind == PM_QUADRUPOLE);
        previous = length;
    }
    field_part(beam, magnet, previous / 2);
}

static int quadrupole_steps(const pm_element *quadrupole)
{
    const double phase_per_step = 0.2;
    return 1 + (int)(sqrt(fabs(quadrupole->strength)) * quadrupole->length / phase_per_step);
}

void pm_element_apply(const pm_element *element, pm_beam *beam)
{
    switch (element->kind) {
    case PM_DRIFT:
        drift(beam, element->length);
        break;
    case PM_BEND:
        bend(beam, element->length, element->strength);
        break;
    case PM_QUADRUPOLE:
        integrate(beam, element, quadrupole_steps(element));
        break;
    case PM_SEXTUPOLE:
        integrate(beam, element, 1);
        break;
    case PM_MULTIPOLE:
        multipole(beam, element->poles, element->pole_count);
        break;
    case PM_CAVITY:
        cavity(beam, element);
        break;
    }
}
