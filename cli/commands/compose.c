#include "commands/commands.h"
#include "describe.h"
#include "inputs.h"
#include "knobs.h"
#include "maps.h"
#include "outputs.h"
#include "report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    polymap_taylor *taylor; /* or */
    polymap_map *map;       /* or neither, for an RF kick or an aperture */
    bool is_an_aperture;
    polymap_shape shape;
    double numbers[4];
    int64_t repeats;
} piece;

/* Replaces the product so far, which may be NULL, by that followed by `next`. */
static void multiply(polymap_taylor **product, const polymap_taylor *next)
{
    polymap_taylor *longer = NULL;
    check(*product ? polymap_taylor_compose(context, *product, next, &longer)
                   : polymap_taylor_truncate(context, next, polymap_taylor_order(next), &longer));
    polymap_taylor_free(*product);
    *product = longer;
}

/* By repeated squaring. It frees `base`. */
static void multiply_repeatedly(polymap_taylor **product, polymap_taylor *base, int64_t repeats)
{
    for (; repeats > 0; repeats /= 2) {
        if (repeats % 2)
            multiply(product, base);
        if (repeats > 1)
            multiply(&base, base);
    }
    polymap_taylor_free(base);
}

static bool read_stage(const char *operand, piece *stage)
{
    const char *colon = strchr(operand, ':');
    const int count = colon ? parse_numbers(colon + 1, stage->numbers, 4) : 0;
    if (strncmp(operand, "rf:", 3) == 0) {
        if (count < 3)
            misuse("an RF kick is rf:AMPLITUDE,WAVENUMBER,PHASE[,OFFSET], not '%s'", operand);
        return true;
    }
    const bool is_round = strncmp(operand, "ellipse:", strlen("ellipse:")) == 0;
    stage->shape = is_round ? POLYMAP_SHAPE_ELLIPSE : POLYMAP_SHAPE_RECTANGLE;
    stage->is_an_aperture = is_round || strncmp(operand, "rectangle:", strlen("rectangle:")) == 0;
    if (stage->is_an_aperture && count != 2 && count != 4)
        misuse("an aperture is rectangle: or ellipse:, and X,Y[,CENTRE_X,CENTRE_Y], not '%s'",
               operand);
    return stage->is_an_aperture;
}

static polymap_map *make_stage(const piece *stage, int dimension, polymap_variables variables)
{
    const double *n = stage->numbers;
    polymap_map *map = NULL;
    if (stage->is_an_aperture)
        check_usage(polymap_map_aperture_stage(context, dimension, variables, stage->shape, n[0],
                                               n[1], n[2], n[3], &map));
    else
        check(polymap_map_rf_kick(context, variables, n[0], n[1], n[2], n[3], &map));
    return map;
}

/* One of several maps is a part of the ring, whatever fixed point it has alone. */
static void keep_entrance(polymap_source *source)
{
    polymap_taylor *taylor = NULL;
    double entrance[ROOM] = {0};
    check(polymap_source_get(context, source, 0, &taylor));
    check(polymap_taylor_get_entrance(context, taylor, entrance));
    check(polymap_source_set_entrance(context, source, entrance));
    polymap_taylor_free(taylor);
}

static piece load_piece(char *operand, bool is_a_section)
{
    piece loaded = {.repeats = 1};
    const bool is_a_file = access(operand, F_OK) == 0;
    if (!is_a_file && read_stage(operand, &loaded))
        return loaded;
    char *colon = is_a_file ? NULL : strrchr(operand, ':');
    double repeats = 0;
    if (colon && parse_numbers(colon + 1, &repeats, 1)) {
        if (repeats < 1 || repeats > 1e15 || repeats != floor(repeats))
            misuse("the repeats in '%s' must be a whole number from 1", operand);
        loaded.repeats = (int64_t)repeats;
        *colon = '\0';
    }
    const file_contents contents = read_file(operand);
    if (polymap_map_recognise(contents.bytes, contents.size)) {
        loaded.map = fix_params(decode_map(contents));
        return loaded;
    }
    polymap_source *source = parse_source(contents);
    if (is_a_section && !text_of(ENTRANCE) && polymap_source_count(source) == 1)
        keep_entrance(source);
    loaded.taylor = take_product(source, operand);
    polymap_source_free(source);
    return loaded;
}

static polymap_map *make_chain(piece *pieces, size_t count, int64_t repeats)
{
    polymap_map **parts = resize(NULL, count, sizeof(polymap_map *));
    int64_t *times = resize(NULL, count, sizeof *times);
    polymap_variables variables = variables_of(VARIABLES);
    int dimension = SIX;
    for (size_t i = count; i-- > 0;) {
        parts[i] = pieces[i].taylor ? build_map(pieces[i].taylor, operands[i]) : pieces[i].map;
        times[i] = pieces[i].repeats;
        variables = parts[i] ? polymap_map_variables(parts[i]) : variables;
        dimension = parts[i] ? polymap_map_dimension(parts[i]) : dimension;
        polymap_taylor_free(pieces[i].taylor);
    }
    if (variables != variables_of(VARIABLES))
        no_effect(VARIABLES, "on a .pmap file");
    for (size_t i = 0; i < count; i++)
        if (!parts[i])
            parts[i] = make_stage(&pieces[i], dimension, variables);
    polymap_map *once = NULL;
    check(polymap_map_chain(context, (const polymap_map *const *)parts, times, count, &once));
    for (size_t i = 0; i < count; i++)
        polymap_map_free(parts[i]);
    free(parts);
    free(times);
    if (repeats == 1)
        return once;
    polymap_map *repeated = NULL;
    check(polymap_map_chain(context, (const polymap_map *const *)&once, &repeats, 1, &repeated));
    polymap_map_free(once);
    return repeated;
}

static void run(void)
{
    const size_t count = (size_t)operand_count;
    const int64_t repeats = integer_of(REPEAT, 1, 1, INT64_MAX);
    piece *pieces = resize(NULL, count, sizeof *pieces);
    size_t maps = 0;
    for (size_t i = 0; i < count; i++)
        maps += access(operands[i], F_OK) == 0 || !read_stage(operands[i], &(piece){0});
    bool all_taylor = true;
    for (size_t i = 0; i < count; i++) {
        pieces[i] = load_piece(operands[i], maps > 1);
        all_taylor = all_taylor && pieces[i].taylor;
    }
    const bool binary = !all_taylor || has_ending(text_of(OUTPUT), ".pmap");
    if (!binary && (text_of(METHOD) || text_of(REGION) || text_of(ORDER) || text_of(TOLERANCE)))
        misuse("the product is a Taylor map; to build it too, give -o a name that ends in .pmap");
    polymap_output *output = binary ? open_map_output() : open_output(text_of(OUTPUT));
    polymap_taylor *once = NULL;
    polymap_taylor *whole = NULL;
    for (size_t i = 0; all_taylor && i < count; i++)
        multiply_repeatedly(&once, pieces[i].taylor, pieces[i].repeats);
    if (all_taylor)
        multiply_repeatedly(&whole, once, repeats);
    if (binary) {
        polymap_map *map =
            all_taylor ? build_map(whole, "the product") : make_chain(pieces, count, repeats);
        save_map(map, output);
        print_summary(describe_map(map));
        polymap_map_free(map);
    } else {
        save_taylor(whole, output);
    }
    polymap_taylor_free(whole);
    free(pieces);
}

static const option options[] = {OUTPUT,          REPEAT, TO,       BUILDING_OPTIONS,
                                 READING_OPTIONS, JSON,   NO_OPTION};

const command compose_command = {
    .name = "compose",
    .usage = "FIRST SECOND... -o OUT [OPTIONS]",
    .summary = "Chain polynomial maps, or multiply Taylor maps",
    .details =
        "The first acts first. FILE:N repeats a map N times, and rf:A,K,PHASE[,OFFSET] is an exact "
        "kick that adds A sin(PHASE + K t) + OFFSET to the energy, with t the time coordinate. "
        "rectangle:X,Y[,CX,CY] and ellipse:X,Y[,CX,CY] are apertures with those half-widths and "
        "that centre. "
        "Taylor maps alone, with all the maps in each file, are multiplied into one, which is "
        "built if OUT ends in .pmap. Otherwise each is built, and OUT is a chain. --param fixes "
        "the knobs of .pmap files too.",
    .example = "cell.pmap:32 rf:1e-3,-7.4,3.1416 -o ring.pmap",
    .least_operands = 1,
    .most_operands = INT32_MAX,
    .options = options,
    .run = run};
