#include "store/layout.h"

#include "base/words.h"
#include <math.h>
#include <string.h>

static void require(pm_codec *codec, bool holds, const char *problem)
{
    if (!holds && !codec->problem)
        codec->problem = problem;
}

static bool is_reading(const pm_codec *codec)
{
    return codec->source && !codec->problem;
}

void pm_code_word(pm_codec *codec, uint64_t *word)
{
    if (codec->source)
        require(codec, codec->size - codec->position >= PM_WORD, "a record runs past the end");
    if (codec->problem)
        return;
    if (codec->source)
        *word = pm_word_at(codec->source + codec->position, PM_WORD, false);
    else if (codec->target)
        pm_put_word(*word, codec->target + codec->position);
    codec->position += PM_WORD;
}

/* Returns the value that is written or read; after a failure, `lowest`. */
static int code_integer(pm_codec *codec, int value, int lowest, int highest)
{
    uint64_t word = (uint64_t)value;
    pm_code_word(codec, &word);
    require(codec, word >= (uint64_t)lowest && word <= (uint64_t)highest,
            "an integer is out of range");
    return codec->problem ? lowest : (int)word;
}

static void code_field(pm_codec *codec, int *field, int lowest, int highest)
{
    const int value = code_integer(codec, *field, lowest, highest);
    if (codec->source)
        *field = value;
}

typedef enum { FINITE, MAY_BE_UNKNOWN } number_kind;

static void code_numbers(pm_codec *codec, double *numbers, size_t count, number_kind kind)
{
    const uint64_t one_nan = 0x7ff8000000000000; /* processors differ in the NaN that they make */
    for (size_t i = 0; i < count && !codec->problem; i++) {
        uint64_t word = one_nan;
        if (!isnan(numbers[i]))
            memcpy(&word, &numbers[i], sizeof word);
        pm_code_word(codec, &word);
        if (codec->source)
            memcpy(&numbers[i], &word, sizeof word);
        require(codec, kind == MAY_BE_UNKNOWN || isfinite(numbers[i]), "a number is not finite");
    }
}

/* Room for an array that is being read, each of whose entries takes at least `words` words. */
static void *reserve(pm_codec *codec, polymap_map *map, size_t count, size_t size, size_t words)
{
    require(codec, count * words <= (codec->size - codec->position) / PM_WORD,
            "a record runs past the end");
    void *array = codec->problem ? NULL : pm_arena_alloc(&map->arena, count, size);
    require(codec, array, "out of memory");
    return array;
}

static void code_terms(pm_codec *codec, polymap_map *map, double **terms, size_t count)
{
    if (is_reading(codec))
        *terms = reserve(codec, map, count, sizeof **terms, 1);
    if (*terms)
        code_numbers(codec, *terms, count, FINITE);
}

static void code_shears(pm_codec *codec, pm_shears *shears, int dimension)
{
    code_field(codec, &shears->count, 0, PM_MAX_SHEARS);
    for (int i = 0; i < shears->count; i++) {
        pm_shear *step = &shears->steps[i];
        code_field(codec, &step->target, 0, dimension - 1);
        code_field(codec, &step->source, 0, dimension - 1);
        code_numbers(codec, &step->factor, 1, FINITE);
        int exponent = 0;
        require(codec,
                step->target != step->source ||
                    (fabs(frexp(step->factor, &exponent)) == 0.5 && isfinite(1 / step->factor)),
                "a scaling is not a power of two");
    }
}

static void code_kicks(pm_codec *codec, polymap_map *map)
{
    const int planes = map->dimension / 2;
    const size_t count = (size_t)code_integer(codec, (int)map->kick_count, 0, PM_MOST_KICKS);
    if (is_reading(codec)) {
        map->kicks = reserve(codec, map, count, sizeof *map->kicks, 4);
        map->kick_count = map->kicks ? count : 0;
    }
    for (size_t j = 0; j < map->kick_count && !codec->problem; j++) {
        pm_kick *kick = &map->kicks[j];
        code_field(codec, &kick->degree, 1, POLYMAP_MAX_KICK_ORDER + 1);
        for (int k = 0; k < planes; k++) {
            const bool swapped = code_integer(codec, kick->swapped[k], 0, 1);
            code_numbers(codec, &kick->tilts[k], 1, FINITE);
            if (codec->source) {
                kick->planes = planes;
                kick->swapped[k] = swapped;
            }
        }
        code_terms(codec, map, &kick->terms, pm_term_count(planes, kick->degree));
    }
}

static void code_factors(pm_codec *codec, polymap_map *map)
{
    code_numbers(codec, map->frame.entrance, (size_t)map->dimension, FINITE);
    code_shears(codec, &map->frame.into, map->dimension);
    if (map->method == POLYMAP_METHOD_KICKS) {
        code_kicks(codec, map);
    } else if (map->method == POLYMAP_METHOD_PAPER) {
        code_numbers(codec, &map->paper.scale, 1, FINITE);
        require(codec, map->paper.scale > 0, "the scale is not positive");
        code_numbers(codec, map->paper.b, POLYMAP_PAPER_COEFFICIENTS, FINITE);
    } else {
        code_field(codec, &map->generator.degree, 0, PM_MAX_DEGREE);
        code_terms(codec, map, &map->generator.terms,
                   pm_term_count(map->dimension, map->generator.degree));
    }
    code_shears(codec, &map->frame.out_of, map->dimension);
    code_numbers(codec, map->frame.exit, (size_t)map->dimension, FINITE);
}

static void code_description(pm_codec *codec, polymap_map *map)
{
    const int method = code_integer(codec, (int)map->method, 0, POLYMAP_METHOD_CHAIN);
    const int variables = code_integer(codec, (int)map->variables, 0, POLYMAP_VARIABLES_PYAT);
    code_field(codec, &map->dimension, 2, PM_ROOM);
    code_field(codec, &map->order, 0, POLYMAP_MAX_KICK_ORDER);
    const int energy = code_integer(codec, map->optics.kept_energy + 1, 0, PM_ROOM) - 1;
    require(codec, method != POLYMAP_METHOD_CALLBACK, "the method is unknown");
    require(codec, map->dimension % 2 == 0, "the dimension is odd");
    require(codec, energy == PM_NO_ENERGY || (energy >= 4 && pm_has_time(map->dimension)),
            "the kept coordinate is not longitudinal");
    require(codec, method != POLYMAP_METHOD_RF || pm_has_time(map->dimension),
            "an RF kick lacks its plane");
    if (is_reading(codec)) {
        map->method = (polymap_method)method;
        map->variables = (polymap_variables)variables;
        map->optics = (pm_optics){map->dimension, energy, pm_matrix_identity(map->dimension), {0}};
    }
    const size_t dimension = (size_t)map->dimension;
    code_numbers(codec, map->orbit, dimension, FINITE);
    for (size_t i = 0; i < dimension; i++)
        code_numbers(codec, map->optics.frame.at[i], dimension, FINITE);
    code_numbers(codec, map->optics.tunes, PM_PLANE_ROOM, MAY_BE_UNKNOWN);
    pm_quality *quality = &map->quality;
    code_numbers(codec, quality->region, PM_PLANE_ROOM, MAY_BE_UNKNOWN);
    double *figures[] = {&quality->error, &quality->defect, &quality->pairs_fitted,
                         &quality->pairs_held_out, &quality->pairs_dropped};
    for (size_t i = 0; i < sizeof figures / sizeof figures[0]; i++)
        code_numbers(codec, figures[i], 1, MAY_BE_UNKNOWN);
}

void pm_code_record(pm_codec *codec, polymap_map *map)
{
    code_description(codec, map);
    if (map->method == POLYMAP_METHOD_RF) {
        double *settings[] = {&map->rf.amplitude, &map->rf.wavenumber, &map->rf.phase,
                              &map->rf.offset};
        for (size_t i = 0; i < sizeof settings / sizeof settings[0]; i++)
            code_numbers(codec, settings[i], 1, FINITE);
    } else if (map->method != POLYMAP_METHOD_CHAIN) {
        code_factors(codec, map);
    }
}

/* A small record can take far more time and memory than its bytes suggest. The unit is a product of
 * two of a generator's terms, and the weights make a unit about 12 ns or 2 bytes at most. */
polymap_status pm_add_effort(polymap_context *context, const polymap_map *map, double *effort)
{
    const double kick = 512, paper = 65536, operation = 64;
    *effort += kick * (double)map->kick_count;
    if (map->method == POLYMAP_METHOD_PAPER)
        *effort += paper;
    if (map->method == POLYMAP_METHOD_GENERATOR)
        *effort += 2 * (double)map->generator.products + operation * map->cost;
    if (*effort > PM_MOST_EFFORT)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "the maps together are more than one file may hold (see LIMITS in pmap(5)); "
                       "save the parts of the chain in several files");
    return POLYMAP_OK;
}
