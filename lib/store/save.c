#include "store/layout.h"

/* Each distinct map once, after its parts, so that a chain can name them by their places. */
typedef struct {
    const polymap_map **maps;
    size_t count;
} records;

static size_t place_of(const records *list, const polymap_map *map)
{
    for (size_t i = list->count; i > 0; i--)
        if (list->maps[i - 1] == map)
            return i - 1;
    return list->count;
}

static bool gather(records *list, const polymap_map *map)
{
    if (place_of(list, map) < list->count)
        return true;
    for (size_t i = 0; i < map->part_count; i++)
        if (!gather(list, map->parts[i].map))
            return false;
    if (list->count == PM_MOST_RECORDS)
        return false;
    list->maps[list->count++] = map;
    return true;
}

static void put(pm_codec *codec, uint64_t word)
{
    pm_code_word(codec, &word);
}

/* With no target, this only finds the size. */
static pm_codec write_file(const records *list, unsigned char *target, size_t size)
{
    pm_codec codec = {.target = target, .size = size, .position = PM_MAGIC_SIZE};
    for (size_t i = 0; target && i < PM_MAGIC_SIZE; i++)
        target[i] = (unsigned char)PM_MAGIC[i];
    put(&codec, PM_FORMAT_VERSION);
    put(&codec, size);
    put(&codec, list->count);
    for (size_t i = 0; i < list->count; i++) {
        const polymap_map *map = list->maps[i];
        pm_code_record(&codec, (polymap_map *)map);
        if (map->method == POLYMAP_METHOD_CHAIN)
            put(&codec, map->part_count);
        for (size_t k = 0; k < map->part_count; k++) {
            put(&codec, place_of(list, map->parts[k].map));
            put(&codec, (uint64_t)map->parts[k].repeats);
        }
    }
    put(&codec, target ? polymap_checksum(0, target, codec.position) : 0);
    return codec;
}

static polymap_status plan(pm_call *call, const polymap_map *map, records *list, size_t *size)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, map);
    if (map->has_callback)
        return pm_fail(context, POLYMAP_EUNSUPPORTED,
                       "a map with a callback cannot be saved; save its other parts");
    list->maps = pm_arena_alloc(&call->scratch, PM_MOST_RECORDS, sizeof(const polymap_map *));
    if (!list->maps)
        return pm_out_of_memory(context);
    if (!gather(list, map))
        return pm_fail(context, POLYMAP_ELIMIT, "a file may hold %d distinct maps",
                       PM_MOST_RECORDS);
    double effort = 0;
    for (size_t i = 0; i < list->count; i++)
        PM_TRY(pm_add_effort(context, list->maps[i], &effort));
    const pm_codec counted = write_file(list, NULL, 0);
    if (counted.problem)
        return pm_fail(context, POLYMAP_ENUMERIC, "the map cannot be saved: %s", counted.problem);
    if (counted.position > PM_MOST_FILE_BYTES)
        return pm_fail(context, POLYMAP_ELIMIT, "the file would exceed the limit of %d MiB",
                       PM_MOST_FILE_BYTES >> 20);
    *size = counted.position;
    return POLYMAP_OK;
}

static polymap_status encode(pm_call *call, const polymap_map *map, void *buffer, size_t capacity,
                             size_t *size)
{
    PM_REQUIRE(call->context, size);
    records list = {0};
    size_t needed = 0;
    PM_TRY(plan(call, map, &list, &needed));
    if (buffer && capacity < needed)
        return pm_fail(call->context, POLYMAP_EINVAL, "the map takes %zu bytes, not %zu", needed,
                       capacity);
    if (buffer)
        write_file(&list, buffer, needed);
    *size = needed;
    return POLYMAP_OK;
}

polymap_status polymap_map_encode(polymap_context *context, const polymap_map *map, void *buffer,
                                  size_t capacity, size_t *size)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, encode(&call, map, buffer, capacity, size));
}

static polymap_status save(pm_call *call, const polymap_map *map, const char *path,
                           polymap_output **output)
{
    records list = {0};
    size_t size = 0;
    PM_TRY(plan(call, map, &list, &size));
    unsigned char *bytes = pm_arena_alloc(&call->scratch, size, 1);
    if (!bytes)
        return pm_out_of_memory(call->context);
    write_file(&list, bytes, size);
    PM_TRY(polymap_output_open(call->context, path, output));
    PM_TRY(polymap_output_write(call->context, *output, bytes, size));
    return polymap_output_commit(call->context, *output);
}

polymap_status polymap_map_save(polymap_context *context, const polymap_map *map, const char *path)
{
    pm_call call = pm_enter(context);
    polymap_output *output = NULL;
    const polymap_status status = save(&call, map, path, &output);
    polymap_output_free(output);
    return pm_leave(&call, status);
}
