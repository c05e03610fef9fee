#include "commands/commands.h"
#include "effects.h"
#include "inputs.h"
#include "knobs.h"
#include "maps.h"
#include "outputs.h"
#include "plot/plot.h"
#include "report.h"
#include "rows.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS = 100 };

/* NaN is the worst of all, and stays. */
static double worse(double so_far, double value)
{
    return isnan(so_far) || value <= so_far ? so_far : value;
}

/* The largest entry of M^T J M - J, relative to the products in it where those exceed 1. */
static double symplectic_error(const double *matrix, int n)
{
    double error = 0;
    for (int i = 0; i < n * n; i++) {
        const int a = i / n;
        const int b = i % n;
        double sum = b == (a ^ 1) ? a - b : 0;
        double size = 0;
        for (int k = 0; k < n; k++) {
            const double product = (k % 2 ? -1 : 1) * matrix[k * n + a] * matrix[(k ^ 1) * n + b];
            sum += product;
            size += fabs(product);
        }
        error = worse(error, fabs(sum) / fmax(1, size));
    }
    return error;
}

static void check_laws(const polymap_map *map, json_t *report)
{
    const int n = polymap_map_dimension(map);
    const double metre = polymap_variables_metre(polymap_map_variables(map));
    polymap_options *near_orbit = library_options();
    if (isnan(polymap_map_figure(map, POLYMAP_FIGURE_REGION_X)))
        check(polymap_options_set_region(context, near_orbit, 1e-3 * metre, 1e-3 * metre,
                                         1e-4 * metre));
    double points[POINTS * ROOM];
    check(polymap_sample_map(context, map, near_orbit, points, POINTS));
    double symplectic = 0;
    double reversal = 0;
    for (const double *point = points; point < points + POINTS * n; point += n) {
        double jacobian[ROOM * ROOM];
        double image[ROOM];
        check(polymap_map_jacobian(context, map, POLYMAP_FORWARD, point, jacobian, image));
        check(polymap_map_apply(context, map, POLYMAP_BACKWARD, image, 1, n, 1));
        symplectic = worse(symplectic, symplectic_error(jacobian, n));
        for (int k = 0; k < n; k++)
            reversal = worse(reversal, fabs(image[k] - point[k]));
    }
    if (!isfinite(symplectic + reversal))
        say("warning: the map overflows near its orbit");
    /* In elegant's slopes x' and y', the Jacobian is not meant to be symplectic. */
    report_number(report, "symplectic_error",
                  polymap_map_variables(map) == POLYMAP_VARIABLES_ELEGANT ? NAN : symplectic);
    report_number(report, "reversal_error", reversal);
}

static double *load_weights(int dimension, size_t *rows)
{
    if (!text_of(WEIGHTS))
        return NULL;
    polymap_reader *reader =
        open_table(text_of(WEIGHTS), POLYMAP_TABLE_NUMBERS, POLYMAP_VARIABLES_CANONICAL);
    const int width = polymap_reader_width(reader);
    double *weights = read_rows(reader, rows);
    const char *most =
        span == SIX ? "six rows of six weights" : "a weight and a row for each variable";
    if ((width != (int)span && width != dimension) || *rows > span)
        die(FAILED, "%s: expected up to %s, found %zu of %d", text_of(WEIGHTS), most, *rows, width);
    if (width == (int)span)
        narrow_rows(weights, *rows, 1, dimension);
    polymap_reader_free(reader);
    return weights;
}

static void check_against(const polymap_map *map, json_t *report, picture *drawing)
{
    const int dimension = polymap_map_dimension(map);
    polymap_output *output = text_of(OUTPUT) ? open_output(text_of(OUTPUT)) : NULL;
    polymap_reader *reader =
        open_table(text_of(AGAINST), POLYMAP_TABLE_PAIRS, polymap_map_variables(map));
    require_dimension(reader, text_of(AGAINST), dimension);
    size_t count = 0;
    size_t weight_rows = 0;
    double *pairs = read_rows(reader, &count);
    double *weights = load_weights(dimension, &weight_rows);
    double *errors = resize(NULL, count, 2 * sizeof *errors);
    double rms = 0;
    note_unused_coordinates(pairs, count, 2 * span, dimension);
    narrow_rows(pairs, count, 2, dimension);
    check(polymap_map_compare(context, map, pairs, count, weights, (int)weight_rows, &rms, errors,
                              errors + count));
    double largest = 0;
    size_t lost = 0;
    for (size_t i = 0; i < count; i++) {
        pairs[2 * i] = errors[count + i];
        pairs[2 * i + 1] = errors[i];
        largest = fmax(largest, errors[i]);
        lost += isnan(errors[i]) != 0;
    }
    if (lost > 0)
        say("note: %zu of %zu pairs are lost or not finite, and are left out", lost, count);
    if (isinf(rms))
        die(FAILED, "the map overflows on some of the pairs, which lie far outside its reach");
    report_count(report, "pairs", (int64_t)count);
    report_number(report, "error", rms);
    report_number(report, "largest_error", largest);
    add_to_picture(drawing, pairs, 0, count);
    if (output)
        write_table(output, text_of(OUTPUT), "amplitude error", pairs, count);
    polymap_reader_free(reader);
    free(pairs);
    free(weights);
    free(errors);
}

static void run(void)
{
    if (text_of(WEIGHTS) || text_of(PLOT) || text_of(OUTPUT))
        required_text(AGAINST);
    polymap_map *map = fix_params(load_map(operands[0]));
    picture drawing = begin_picture(text_of(PLOT), "amplitude error", polymap_map_variables(map));
    json_t *report = json_object();
    polymap_map *symplectic = NULL;
    check(polymap_map_without(context, map, ALL_EFFECTS, &symplectic));
    if (polymap_map_effects(map))
        say("note: the laws are checked on the map's symplectic part, without its effects");
    report_effects(report, map);
    check_laws(symplectic, report);
    polymap_map_free(symplectic);
    report_number(report, "stored_error", polymap_map_figure(map, POLYMAP_FIGURE_ERROR));
    if (text_of(AGAINST))
        check_against(map, report, &drawing);
    print_report(report);
    draw_picture(&drawing);
    polymap_map_free(map);
}

static const option options[] = {AGAINST, WEIGHTS, PARAM, OUTPUT,   PLOT,
                                 TITLE,   THREADS, JSON,  NO_OPTION};

const command check_command = {
    .name = "check",
    .usage = "RING.pmap [OPTIONS]",
    .summary = "Check a map's laws, and its error against tracking",
    .details = "At 100 points of the map's region, or within 1 mm of its orbit, it measures how "
               "far the Jacobian is from symplectic, and how far a turn forward and a turn back "
               "miss the start. With --against, it also gives the root mean square one-turn error; "
               "-o gets each pair's amplitude and error.",
    .example = "ring.pmap --against pairs.txt --plot error.png",
    .least_operands = 1,
    .most_operands = 1,
    .options = options,
    .run = run};
