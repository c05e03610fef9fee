#include "base/checks.h"
#include "base/input.h"
#include "store/layout.h"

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

/* Leaves the codec at the count of records, with the checksum cut off. */
static polymap_status check_envelope(polymap_context *context, pm_codec *codec)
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
    if (version != PM_FORMAT_VERSION)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "the file has format version %" PRIu64 ", and this release reads version "
                       "%d; install a later libpolymap",
                       version, PM_FORMAT_VERSION);
    return POLYMAP_OK;
}

static void read_parts(pm_codec *codec, polymap_map *const *earlier, size_t earlier_count,
                       polymap_map *chain)
{
    const uint64_t count = get(codec);
    if (count > (codec->size - codec->position) / ((size_t)2 * PM_WORD) || count > PM_MOST_PARTS)
        codec->problem = "a chain has too many parts";
    if (codec->problem)
        return;
    chain->parts = pm_arena_alloc(&chain->arena, (size_t)count, sizeof *chain->parts);
    while (chain->parts && chain->part_count < count) {
        const uint64_t place = get(codec);
        const uint64_t repeats = get(codec);
        polymap_variables variables = chain->variables;
        if (place >= earlier_count || repeats > INT64_MAX ||
            pm_check_joinable(NULL, chain->dimension, &variables, earlier[place]->dimension,
                              earlier[place]->variables) != POLYMAP_OK) {
            codec->problem = "a chain has a part that cannot be";
            return;
        }
        chain->parts[chain->part_count++] =
            (pm_part){pm_map_share(earlier[place]), (int64_t)repeats};
    }
}

static polymap_status read_record(polymap_context *context, pm_codec *codec, polymap_map **maps,
                                  size_t place)
{
    polymap_map *map = pm_map_new(POLYMAP_METHOD_KICKS, PM_ROOM, POLYMAP_VARIABLES_CANONICAL);
    if (!map)
        return pm_out_of_memory(context);
    pm_code_record(codec, map);
    if (!codec->problem && map->method == POLYMAP_METHOD_CHAIN)
        read_parts(codec, maps, place, map);
    const bool out_of_memory = map->arena.failed;
    if (!out_of_memory && !codec->problem)
        return pm_map_deliver(context, map, &maps[place]);
    polymap_map_free(map);
    if (out_of_memory)
        return pm_out_of_memory(context);
    return pm_fail(context, POLYMAP_EFORMAT, "the file is malformed before byte %zu: %s",
                   codec->position, codec->problem);
}

static polymap_status decode(pm_call *call, const void *bytes, size_t size, polymap_map **map)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, bytes);
    PM_REQUIRE(context, map);
    pm_codec codec = {.source = bytes, .size = size};
    PM_TRY(check_envelope(context, &codec));
    const uint64_t count = get(&codec);
    if (count < 1 || count > PM_MOST_RECORDS)
        return pm_fail(context, POLYMAP_EFORMAT, "a file holds 1 to %d maps, not %" PRIu64,
                       PM_MOST_RECORDS, count);
    polymap_map **maps = pm_arena_alloc(&call->scratch, (size_t)count, sizeof(polymap_map *));
    if (!maps)
        return pm_out_of_memory(context);
    polymap_status status = POLYMAP_OK;
    double effort = 0;
    for (size_t i = 0; i < count && status == POLYMAP_OK; i++) {
        status = read_record(context, &codec, maps, i);
        if (status == POLYMAP_OK)
            status = pm_add_effort(context, maps[i], &effort);
    }
    if (status == POLYMAP_OK && codec.position != codec.size)
        status = pm_fail(context, POLYMAP_EFORMAT, "the file has bytes after its last map");
    if (status == POLYMAP_OK)
        *map = pm_map_share(maps[count - 1]);
    for (size_t i = 0; i < count; i++)
        polymap_map_free(maps[i]);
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
