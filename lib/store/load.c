#include "base/checks.h"
#include "base/input.h"
#include "kinds/table.h"
#include "map/deliver.h"
#include "map/remarks.h"
#include "store/record.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

int polymap_map_recognise(const void *bytes, size_t size)
{
    return bytes && size >= PM_MAGIC_SIZE && memcmp(bytes, PM_MAGIC, PM_MAGIC_SIZE) == 0;
}

static uint64_t get(pm_codec *codec)
{
    uint64_t word = 0;
    pm_code_word(codec, &word);
    return word;
}

/* Leaves the codec at the count of maps, with the checksum cut off. */
static polymap_status check_envelope(polymap_context *context, pm_codec *codec, bool *has_headings)
{
    const size_t size = codec->size;
    if (size == 0)
        return pm_fail(context, POLYMAP_EFORMAT, "the file is empty");
    if (memcmp(codec->source, PM_MAGIC, size < PM_MAGIC_SIZE ? size : PM_MAGIC_SIZE) != 0)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "not a .pmap file; 'polymap build' makes one from a Taylor map");
    if (size < PM_MAGIC_SIZE + 4 * PM_WORD)
        return pm_fail(context, POLYMAP_EFORMAT, "the file is cut short, at %zu bytes", size);
    if (size > PM_MOST_FILE_BYTES)
        return pm_fail(context, POLYMAP_ELIMIT, "the file exceeds the limit of %d MiB",
                       PM_MOST_FILE_BYTES >> 20);
    codec->position = PM_MAGIC_SIZE;
    const uint64_t version = get(codec);
    const uint64_t stated = get(codec);
    if (stated != size)
        return pm_fail(context, POLYMAP_EFORMAT,
                       "the file is %s: it has %zu bytes, and its header says %" PRIu64,
                       stated > size ? "cut short or corrupted" : "corrupted", size, stated);
    pm_codec tail = {.source = codec->source, .size = size, .position = size - PM_WORD};
    codec->size = tail.position;
    if (get(&tail) != polymap_checksum(0, codec->source, codec->size))
        return pm_fail(context, POLYMAP_EFORMAT, "the file is corrupted: its checksum is wrong");
    if (version < 1 || version > PM_FORMAT_VERSION)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "the file has format version %" PRIu64 ", and this release reads up to "
                       "version %d; install a later libpolymap",
                       version, PM_FORMAT_VERSION);
    *has_headings = version > 1;
    return POLYMAP_OK;
}

typedef struct {
    polymap_context *context;
    pm_codec codec;
    polymap_map **maps;
    size_t wanted; /* the maps that the file says it has */
    double effort;
} loader;

static polymap_status status_of(const loader *file)
{
    const pm_codec *codec = &file->codec;
    if (!codec->problem)
        return POLYMAP_OK;
    if (codec->is_later)
        return pm_fail(file->context, POLYMAP_EUNSUPPORTED,
                       "the file has %s that this release lacks; install a later libpolymap",
                       codec->problem);
    return pm_fail(file->context, POLYMAP_EFORMAT, "the file is malformed before byte %zu: %s",
                   codec->position, codec->problem);
}

static polymap_status read_map(loader *file, const pm_kind *kind)
{
    pm_codec *codec = &file->codec;
    if (codec->map_count == file->wanted)
        return pm_fail(file->context, POLYMAP_EFORMAT, "the file has bytes after its last map");
    polymap_map *map = pm_map_new(kind, PM_RING_DIMENSION, POLYMAP_VARIABLES_CANONICAL);
    if (!map)
        return pm_out_of_memory(file->context);
    pm_code_map(codec, map);
    polymap_status status = map->arena.failed ? pm_out_of_memory(file->context) : status_of(file);
    if (map->dimension > pm_dimension_limit(file->context))
        status = pm_fail(file->context, POLYMAP_EUNSUPPORTED,
                         "the map has %d variables, and this program accepts %d; " PM_HOW_TO_ACCEPT,
                         map->dimension, pm_dimension_limit(file->context));
    if (status != POLYMAP_OK) {
        polymap_map_free(map);
        return status;
    }
    PM_TRY(pm_map_deliver(file->context, map, &file->maps[codec->map_count]));
    codec->map_count++;
    return pm_add_effort(file->context, map, &file->effort);
}

static polymap_status read_information(loader *file, const char *tag)
{
    pm_codec *codec = &file->codec;
    pm_codec_require(codec, codec->map_count > 0, "information comes before any map");
    PM_TRY(status_of(file));
    if (strcmp(tag, PM_REMARK_TAG) != 0) {
        codec->position = codec->size;
        return POLYMAP_OK;
    }
    polymap_map *map = file->maps[codec->map_count - 1];
    pm_remark *remark = pm_arena_alloc(&map->arena, 1, sizeof *remark);
    if (remark)
        pm_code_remark(codec, map, remark);
    return map->arena.failed ? pm_out_of_memory(file->context) : status_of(file);
}

static polymap_status read_record(loader *file)
{
    pm_codec *codec = &file->codec;
    pm_heading heading = {0};
    pm_code_heading(codec, &heading);
    PM_TRY(status_of(file));
    const pm_kind *kind = pm_kind_of_tag(heading.tag);
    if (!kind && !heading.is_information)
        return pm_fail(file->context, POLYMAP_EUNSUPPORTED,
                       "the file holds a map of the kind %s, which this release lacks; install a "
                       "later libpolymap",
                       heading.tag);
    const size_t whole = codec->size;
    codec->size = codec->position + (size_t)heading.length;
    PM_TRY(heading.is_information ? read_information(file, heading.tag) : read_map(file, kind));
    pm_codec_require(codec, codec->position == codec->size, "a record has a wrong length");
    codec->size = whole;
    return status_of(file);
}

/* Format 1 has the method in place of a heading. */
static polymap_status read_bare_record(loader *file)
{
    const int method = pm_code_integer(&file->codec, 0, 0, POLYMAP_METHOD_CHAIN);
    const pm_kind *kind = pm_kind_of_method((polymap_method)method);
    pm_codec_require(&file->codec, kind->code, "the method is unknown");
    PM_TRY(status_of(file));
    return read_map(file, kind);
}

static polymap_status decode(pm_call *call, const void *bytes, size_t size, polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, bytes);
    PM_REQUIRE(context, map);
    loader file = {.context = context, .codec = {.source = bytes, .size = size}};
    pm_codec *codec = &file.codec;
    bool has_headings = false;
    PM_TRY(check_envelope(context, codec, &has_headings));
    const uint64_t count = get(codec);
    if (count < 1 || count > PM_MOST_MAPS)
        return pm_fail(context, POLYMAP_EFORMAT, "a file holds 1 to %d maps, not %" PRIu64,
                       PM_MOST_MAPS, count);
    file.wanted = (size_t)count;
    file.maps = pm_arena_alloc(&call->scratch, file.wanted, sizeof(polymap_map *));
    if (!file.maps)
        return pm_out_of_memory(context);
    codec->maps = (const polymap_map *const *)file.maps;
    polymap_status status = POLYMAP_OK;
    while (status == POLYMAP_OK && (codec->map_count < count || codec->position < codec->size))
        status = has_headings ? read_record(&file) : read_bare_record(&file);
    if (status == POLYMAP_OK)
        *map = pm_map_share(file.maps[count - 1]);
    for (size_t i = 0; i < count; i++)
        polymap_map_free(file.maps[i]);
    return status;
}

polymap_status polymap_map_decode(polymap_context *context, const void *bytes, size_t size,
                                  polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, decode(&call, bytes, size, map));
}

static polymap_status load(pm_call *call, const char *path, polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, path);
    PM_REQUIRE(context, map);
    char *bytes = NULL;
    size_t size = 0;
    PM_TRY(pm_read_file(context, path, PM_MOST_FILE_BYTES, &bytes, &size));
    const polymap_status status = decode(call, bytes, size, map);
    free(bytes);
    if (status != POLYMAP_OK)
        pm_set_message(context, "%.700s: %s", path, polymap_context_message(context));
    return status;
}

polymap_status polymap_map_load(polymap_context *context, const char *path, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, load(&call, path, map));
}
