/* A sectormap does not hold its orbit, but its rows give it. With z the orbit at the row before,
 * MAD-X (twwmap in twiss.f90) writes K so that the orbit at this row is
 *
 *     K + R z - T z z    by default, where R is the matrix on the orbit;
 *     K + R z + T z z    with SECTORPURE, where R + 2 T z is that matrix.
 *
 * That holds with SECTORACC too, although R and T then run from the start of the line. The file
 * names none of these options. The matrix on the orbit is symplectic, which tells the first two
 * apart. */
#include "formats/sector_orbit.h"

#include "formats/sector_rows.h"
#include "lie/symplectic.h"
#include "taylor/orbit.h"

#include <math.h>
#include <string.h>

static const double beyond_rounding = 1e-6;

enum { SIZE = PM_RING_DIMENSION, ENERGY = SIZE - 1 };

/* One pass through the line, and a way to read it. */
typedef struct {
    const pm_term *terms;
    pm_listed_map *rows;
    size_t count;
    bool accumulated, pure, closed;
    double start[PM_ROOM];
    double defect; /* the largest, of the matrices on the orbit */
    double growth; /* the most by which the rows magnify an error in the orbit */
} reading;

/* Moves `point` through a row, and gives the Jacobian of that. `sign` is T's. */
static pm_matrix advance(const reading *line, size_t row, double sign, double *point)
{
    pm_matrix jacobian = pm_matrix_zero(SIZE);
    double image[SIZE] = {0};
    for (size_t i = 0; i < line->rows[row].count; i++) {
        const pm_term *term = &line->terms[line->rows[row].first + i];
        int factors[2] = {0};
        int degree = 0;
        for (int k = 0; k < SIZE; k++)
            for (int power = 0; power < term->exponents[k] && degree < 2; power++)
                factors[degree++] = k;
        const double value = degree == 2 ? sign * term->value : term->value;
        const double first = degree > 0 ? point[factors[0]] : 1;
        const double second = degree > 1 ? point[factors[1]] : 1;
        image[term->output] += value * first * second;
        jacobian.at[term->output][factors[0]] += degree > 0 ? value * second : 0;
        jacobian.at[term->output][factors[1]] += degree > 1 ? value * first : 0;
    }
    memcpy(point, image, sizeof image);
    return jacobian;
}

static polymap_status linearise(const void *subject, const double *point, double *image,
                                pm_matrix *jacobian)
{
    const reading *line = subject;
    memcpy(image, point, SIZE * sizeof *image);
    *jacobian = pm_matrix_identity(SIZE);
    for (size_t row = 0; row < line->count; row++)
        *jacobian = pm_matrix_multiply(advance(line, row, line->pure ? 1 : -1, image), *jacobian);
    return POLYMAP_OK;
}

static bool is_off_axis(const double *orbit)
{
    return !(sqrt(pm_series_dot(SIZE, orbit, orbit)) <= PM_NEGLIGIBLE_ORBIT);
}

/* Sets the rows' orbits and the reading's defect. Returns the matrix of the whole line. */
static pm_matrix follow_orbit(reading *line)
{
    pm_matrix whole = pm_matrix_identity(SIZE);
    double point[SIZE];
    memcpy(point, line->start, sizeof point);
    pm_matrix carried = whole;
    line->defect = line->growth = 0;
    for (size_t row = 0; row < line->count; row++) {
        pm_listed_map *map = &line->rows[row];
        memcpy(map->entrance, line->accumulated ? line->start : point, sizeof point);
        const pm_matrix jacobian = advance(line, row, line->pure ? 1 : -1, point);
        const pm_matrix matrix =
            line->pure ? jacobian : pm_listed_matrix(line->terms, &line->rows[row]);
        carried = pm_matrix_multiply(jacobian, carried);
        line->growth = fmax(line->growth, pm_largest_entry(&carried));
        if (line->accumulated && !is_off_axis(point))
            memset(point, 0, sizeof point); /* its rounding would grow from row to row */
        memcpy(map->exit, point, sizeof point);
        map->about = line->pure ? PM_ABOUT_ORIGIN_MOVED : PM_ABOUT_ENTRANCE_TO_EXIT;
        line->defect = fmax(line->defect, pm_matrix_defect(matrix, SIZE, PM_NO_ENERGY));
        whole = line->accumulated ? matrix : pm_matrix_multiply(matrix, whole);
    }
    return whole;
}

/* MAD-X finds a ring's optics only if it is transversely stable. */
static bool is_stable(pm_matrix matrix)
{
    return !isnan(pm_optics_of(matrix, SIZE, PM_NO_ENERGY).tunes[0]) ||
           !isnan(pm_optics_of(matrix, PM_TRANSVERSE, PM_NO_ENERGY).tunes[0]);
}

static bool has_rf(const reading *line)
{
    for (size_t row = 0; row < line->count; row++)
        if (!pm_energy_is_unchanged(
                pm_listed_matrix(line->terms, &line->rows[row]).at[ENERGY][PM_LONGITUDINAL], 1))
            return true;
    return false;
}

static reading from_start(reading line, bool pure)
{
    line.pure = pure;
    (void)follow_orbit(&line);
    return line;
}

/* As a ring if it can be one. */
static reading as_ring(reading line, bool pure)
{
    reading ring = line;
    ring.pure = pure;
    ring.closed = pm_close_orbit(NULL, linearise, &ring, has_rf(&line) ? SIZE : PM_TRANSVERSE,
                                 ring.start) == POLYMAP_OK &&
                  is_stable(follow_orbit(&ring));
    return ring.closed ? ring : from_start(line, pure);
}

static bool moves_off_axis(const reading *line)
{
    for (size_t row = 0; row < line->count; row++)
        if (is_off_axis(line->rows[row].exit))
            return true;
    return false;
}

static const char *assumption(const reading *line, bool start_is_given)
{
    if (line->defect > beyond_rounding)
        return "the matrices are not symplectic on the orbit that was taken; with SECTORPURE, give "
               "the orbit at the start of the line (--entrance), and do not add SECTORACC";
    if (start_is_given || line->pure)
        return NULL;
    return line->closed ? "assuming that the rows make up a whole ring, on its closed orbit, and "
                          "without SECTORPURE; for a transfer line or part of a ring, give the "
                          "orbit at its start (--entrance)"
                        : "the rows make up no stable ring; assuming a line that starts on the "
                          "axis, without SECTORPURE. If not, give the orbit there (--entrance)";
}

static const char *const cover_notes[] = {
    [PM_FROM_ROW_BEFORE] = NULL,
    [PM_LIKELY_FROM_ROW_BEFORE] =
        "assuming that each row covers the stretch since the row before; with SECTORACC it covers "
        "all from the start, so write the table without that, or with one row",
    [PM_LIKELY_FROM_START] =
        "R56 grows with POS, so assuming that each row covers all from the start of "
        "the line (SECTORACC), and that the last alone is the whole map; to be sure, select a "
        "drift too",
    [PM_FROM_START] = "each row covers all from the start of the line (SECTORACC), so the last "
                      "alone is the whole map"};

static void settle_pass(pm_listing *listing, size_t first, const double *start)
{
    reading line = {
        .terms = listing->terms, .rows = listing->maps + first, .count = listing->pass_size};
    const pm_row_cover cover = pm_judge_rows(listing, first);
    line.accumulated = cover == PM_FROM_START || cover == PM_LIKELY_FROM_START;
    if (start)
        memcpy(line.start, start, SIZE * sizeof *start);
    const reading others[] = {start ? from_start(line, true) : as_ring(line, true),
                              from_start(line, true)};
    reading best = start ? from_start(line, false) : as_ring(line, false);
    for (size_t i = 0; !line.accumulated && i < sizeof others / sizeof *others; i++)
        if (others[i].defect < best.defect / 10)
            best = others[i];
    (void)follow_orbit(&best);
    const bool off_axis = moves_off_axis(&best);
    const char *orbit_note = off_axis ? assumption(&best, start) : NULL;
    /* Accumulated matrices, taken one after another, soon use up a file's ten digits. */
    const double most_growth = 1e4;
    const bool orbit_is_lost = line.accumulated && off_axis && best.growth > most_growth;
    for (size_t row = 0; row < line.count; row++) {
        line.rows[row].refusal = orbit_is_lost ? "the orbit cannot be found from so many rows with "
                                                 "SECTORACC; write the table without that"
                                               : NULL;
        line.rows[row].orbit_note = orbit_note;
        line.rows[row].note = row > 0 ? cover_notes[cover] : NULL;
        /* On an orbit, T lacks the feed-down from third order, and its defect grows with that. */
        line.rows[row].noise = off_axis ? 2e-2 : 0;
    }
    listing->product_first = line.accumulated ? first + line.count - 1 : first;
}

void pm_settle_sectors(pm_listing *listing, const double *start)
{
    for (size_t first = 0; first < listing->map_count; first += listing->pass_size)
        settle_pass(listing, first, start);
}

void pm_settle_pure_maps(pm_listing *listing, const double *start)
{
    reading line = {.terms = listing->terms, .rows = listing->maps, .count = listing->map_count};
    double at_origin = 0;
    for (size_t row = 0; row < line.count; row++)
        at_origin = fmax(at_origin, pm_matrix_defect(pm_listed_matrix(line.terms, &line.rows[row]),
                                                     SIZE, PM_NO_ENERGY));
    if (start)
        memcpy(line.start, start, SIZE * sizeof *start);
    const reading others[] = {from_start(line, true), start ? line : as_ring(line, true)};
    reading best = !start && others[1].defect < others[0].defect ? others[1] : others[0];
    (void)follow_orbit(&best);
    const bool found = start || best.defect < at_origin / 3;
    const bool lacks_orbit = !found && moves_off_axis(&best) && at_origin > 10 * beyond_rounding;
    for (size_t row = 0; row < line.count; row++) {
        if (!found)
            memset(line.rows[row].entrance, 0, sizeof line.rows[row].entrance);
        line.rows[row].orbit_note =
            lacks_orbit ? "the map may have been found on an orbit that the file does not give, "
                          "which would explain its defect; if so, give that orbit (--entrance)"
                        : NULL;
    }
}
