#include "map/remarks.h"
#include "store/record.h"

/* Each distinct map once, after its parts, so that a chain can name them by their places. */
typedef struct {
    const polymap_map **maps;
    size_t count;
} records;

static bool gather(records *list, const polymap_map *map)
{
    if (pm_codec_place(&(pm_codec){.maps = list->maps, .map_count = list->count}, map) <
        list->count)
        return true;
    for (size_t i = 0; i < map->traits.part_count; i++)
        if (!gather(list, map->traits.parts[i].map))
            return false;
    if (list->count == PM_MOST_MAPS)
        return false;
    list->maps[list->count++] = map;
    return true;
}

static void put(pm_codec *codec, uint64_t word)
{
    pm_code_word(codec, &word);
}

/* The map's own record, or that of one of its remarks. */
static void write_record(pm_codec *codec, polymap_map *map, pm_remark *remark)
{
    pm_heading heading = {.is_information = remark != NULL};
    pm_format(heading.tag, sizeof heading.tag, "%s", remark ? PM_REMARK_TAG : map->kind->tag);
    pm_codec at_heading = *codec;
    pm_code_heading(codec, &heading);
    const size_t start = codec->position;
    if (remark)
        pm_code_remark(codec, map, remark);
    else
        pm_code_map(codec, map);
    heading.length = (int)(codec->position - start);
    pm_code_heading(&at_heading, &heading);
}

/* With no target, this only finds the size. */
static pm_codec write_file(const records *list, unsigned char *target, size_t size)
{
    pm_codec codec = {
        .target = target, .size = size, .position = PM_MAGIC_SIZE, .maps = list->maps};
    for (size_t i = 0; target && i < PM_MAGIC_SIZE; i++)
        target[i] = (unsigned char)PM_MAGIC[i];
    put(&codec, PM_FORMAT_VERSION);
    put(&codec, size);
    put(&codec, list->count);
    for (; codec.map_count < list->count; codec.map_count++) {
        polymap_map *map = (polymap_map *)list->maps[codec.map_count];
        write_record(&codec, map, NULL);
        for (pm_remark *remark = map->remarks; remark; remark = remark->next)
            write_record(&codec, map, remark);
    }
    put(&codec, target ? polymap_checksum(0, target, codec.position) : 0);
    return codec;
}

static polymap_status plan(pm_call *call, const polymap_map *map, records *list, size_t *size)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, map);
    list->maps = pm_arena_alloc(&call->scratch, PM_MOST_MAPS, sizeof(const polymap_map *));
    if (!list->maps)
        return pm_out_of_memory(context);
    if (!gather(list, map))
        return pm_fail(context, POLYMAP_ELIMIT, "a file may hold %d distinct maps", PM_MOST_MAPS);
    double effort = 0;
    for (size_t i = 0; i < list->count; i++) {
        const pm_kind *kind = list->maps[i]->kind;
        if (!kind->code || !kind->tag)
            return pm_fail(context, POLYMAP_EUNSUPPORTED,
                           "%s cannot be saved; save its other parts", kind->name);
        PM_TRY(pm_add_effort(context, list->maps[i], &effort));
    }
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
