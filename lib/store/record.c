#include "store/record.h"

#include "base/words.h"

#include <math.h>
#include <string.h>

void pm_code_heading(pm_codec *codec, pm_heading *heading)
{
    uint64_t word = pm_word_at((const unsigned char *)heading->tag, PM_WORD, false);
    pm_code_word(codec, &word);
    pm_put_word(word, (unsigned char *)heading->tag);
    const size_t length = strspn(heading->tag, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    pm_codec_require(codec, length == PM_WORD || (length > 0 && word >> 8 * length == 0),
                     "a tag is not of capitals and digits");
    pm_code_field(codec, &heading->is_information, 0, 1);
    pm_code_field(codec, &heading->length, 0, PM_MOST_FILE_BYTES);
    pm_codec_require(codec,
                     !codec->source || (heading->length % PM_WORD == 0 &&
                                        (size_t)heading->length <= codec->size - codec->position),
                     "a record has a wrong length");
}

static void require_known(pm_codec *codec, bool known, const char *problem)
{
    codec->is_later = codec->is_later || (!known && !codec->problem);
    pm_codec_require(codec, known, problem);
}

static void code_variables(pm_codec *codec, polymap_map *map)
{
    enum { MOST_SETS = 255 }; /* that the format has room for */
    const int variables = pm_code_integer(codec, (int)map->variables, 0, MOST_SETS);
    require_known(codec, variables <= POLYMAP_VARIABLES_PYAT, "a set of variables");
    const int dimension = pm_code_integer(codec, map->dimension, 2, PM_ROOM);
    pm_codec_require(codec, dimension % 2 == 0, "the dimension is odd");
    require_known(codec, dimension <= PM_RING_DIMENSION || map->kind->has_any_dimension,
                  "a number of variables");
    pm_code_field(codec, &map->order, 0, POLYMAP_MAX_KICK_ORDER);
    const int energy = pm_code_integer(codec, map->optics.kept_energy + 1, 0, dimension) - 1;
    pm_codec_require(
        codec, energy == PM_NO_ENERGY || (pm_has_time(dimension) && energy >= PM_LONGITUDINAL),
        "the kept coordinate is not longitudinal");
    if (pm_is_reading(codec)) {
        map->variables = (polymap_variables)variables;
        map->dimension = dimension;
        map->optics = (pm_optics){
            dimension, energy, pm_matrix_identity(dimension), {NAN, NAN, NAN, NAN, NAN, NAN}};
    }
}

void pm_code_map(pm_codec *codec, polymap_map *map)
{
    code_variables(codec, map);
    const size_t dimension = (size_t)map->dimension;
    pm_code_numbers(codec, map->orbit, dimension);
    for (size_t i = 0; i < dimension; i++)
        pm_code_numbers(codec, map->optics.frame.at[i], dimension);
    pm_code_figures(codec, map->optics.tunes,
                    (dimension > PM_RING_DIMENSION ? dimension : PM_RING_DIMENSION) / 2);
    pm_quality *quality = &map->quality;
    pm_code_figures(codec, quality->region, PM_REGION_SIZES);
    double *figures[] = {&quality->error, &quality->defect, &quality->pairs_fitted,
                         &quality->pairs_held_out, &quality->pairs_dropped};
    for (size_t i = 0; i < sizeof figures / sizeof figures[0]; i++)
        pm_code_figures(codec, figures[i], 1);
    map->kind->code(codec, map);
}

/* A small record can take far more time and memory than its bytes suggest. */
polymap_status pm_add_effort(polymap_context *context, const polymap_map *map, double *effort)
{
    *effort += map->kind->effort ? map->kind->effort(map) : 0;
    if (*effort > PM_MOST_EFFORT)
        return pm_fail(context, POLYMAP_ELIMIT,
                       "the maps together are more than one file may hold (see LIMITS in pmap(5)); "
                       "save the parts of the chain in several files");
    return POLYMAP_OK;
}
