/* The handle of a file of Taylor maps. */
#include "formats/source.h"

#include "base/checks.h"
#include "base/input.h"
#include "base/stream.h"
#include "formats/format.h"
#include "formats/realise.h"

#include <stdlib.h>
#include <string.h>

struct polymap_source {
    char name[640];
    const pm_map_format *format;
    pm_listing listing; /* without its text */
    double knobs[POLYMAP_MAX_KNOBS];
    bool variables_are_stated, entrance_is_stated;
};

/* Copies a line without the colour codes of a terminal's log, and returns its end. */
static char *copy_plain(char *copy, const char *line)
{
    for (; *line; line++) {
        const size_t code =
            line[0] == '\033' && line[1] == '[' ? 2 + strspn(line + 2, "0123456789;") : 0;
        if (code > 0 && line[code] == 'm')
            line += code;
        else
            *copy++ = *line;
    }
    *copy = '\0';
    return copy;
}

static polymap_status split_lines(pm_call *call, const void *bytes, size_t size,
                                  pm_listing *listing)
{
    if (size > PM_MOST_MAP_BYTES)
        return pm_fail(call->context, POLYMAP_ELIMIT,
                       "%s: the file is larger than the limit of %d MiB", listing->name,
                       PM_MOST_MAP_BYTES >> 20);
    if (size >= 5 && memcmp(bytes, "\x89PMAP", 5) == 0)
        return pm_fail(call->context, POLYMAP_EFORMAT,
                       "%s: expected a Taylor map, found a .pmap file, which is ready to track",
                       listing->name);
    char *end = pm_arena_alloc(&call->scratch, size + 1, 1);
    if (!end)
        return pm_out_of_memory(call->context);
    listing->text = end;
    pm_stream stream = {.name = listing->name, .file = -1, .bytes = bytes, .size = size};
    char *line = NULL;
    polymap_status status = POLYMAP_OK;
    while ((status = pm_stream_line(call->context, &stream, &line)) == POLYMAP_OK && line)
        end = copy_plain(end, line) + 1;
    listing->end = end;
    pm_stream_release(&stream);
    return status;
}

static polymap_status parse(pm_call *call, const void *bytes, size_t size, const char *format,
                            polymap_source *source)
{
    pm_listing *listing = &source->listing;
    if (listing->dimension != 0 && listing->dimension != 5)
        PM_TRY(pm_check_dimension(call->context, listing->dimension));
    PM_TRY(pm_check_at_most_six(call->context, listing->dimension,
                                "a map whose other variables are knobs"));
    if (format)
        PM_TRY(pm_find_format(call->context, format, &source->format));
    PM_TRY(split_lines(call, bytes, size, listing));
    if (!format)
        PM_TRY(pm_recognise_format(*listing, &source->format));
    PM_TRY(source->format->read(listing));
    if (listing->map_count == 0)
        return pm_fail(
            call->context, POLYMAP_EFORMAT,
            "%s, line %zu: expected a map in the %s format, but the file ends without one",
            listing->name, listing->line_number, source->format->name);
    if (listing->dimension && !listing->dimension_is_used)
        pm_note(call->context, "the dimension (--dimension) has no effect on the %s format",
                source->format->name);
    return POLYMAP_OK;
}

polymap_status polymap_source_parse(polymap_context *context, const void *bytes, size_t size,
                                    const char *name, const char *format, int dimension,
                                    polymap_source **source)
{
    pm_begin(context);
    PM_REQUIRE(context, bytes);
    PM_REQUIRE(context, name);
    PM_REQUIRE(context, source);
    polymap_source *made = calloc(1, sizeof *made);
    if (!made)
        return pm_out_of_memory(context);
    pm_format(made->name, sizeof made->name, "%s", name);
    made->listing = (pm_listing){.context = context, .name = made->name, .dimension = dimension};
    pm_call call = pm_enter(context);
    const polymap_status status = parse(&call, bytes, size, format, made);
    if (status == POLYMAP_OK)
        *source = made;
    else
        polymap_source_free(made);
    return pm_leave(&call, status);
}

polymap_status polymap_source_open(polymap_context *context, const char *path, const char *format,
                                   int dimension, polymap_source **source)
{
    pm_begin(context);
    PM_REQUIRE(context, path);
    char *bytes = NULL;
    size_t size = 0;
    PM_TRY(pm_read_file(context, path, PM_MOST_MAP_BYTES, &bytes, &size));
    const polymap_status status =
        polymap_source_parse(context, bytes, size, path, format, dimension, source);
    free(bytes);
    return status;
}

void polymap_source_free(polymap_source *source)
{
    if (!source)
        return;
    free(source->listing.maps);
    free(source->listing.terms);
    free(source);
}

const char *polymap_source_format(const polymap_source *source)
{
    return source ? source->format->name : "";
}

const char *polymap_source_expansion(const polymap_source *source)
{
    return source ? source->format->expansion : "";
}

size_t polymap_source_count(const polymap_source *source)
{
    return source ? source->listing.map_count : 0;
}

const char *polymap_source_name(const polymap_source *source, size_t index)
{
    return index < polymap_source_count(source) ? source->listing.maps[index].name : "";
}

int polymap_source_knob_count(const polymap_source *source, size_t index)
{
    return index < polymap_source_count(source) ? source->listing.maps[index].knobs : 0;
}

polymap_status polymap_source_set_knob(polymap_context *context, polymap_source *source, int knob,
                                       double value)
{
    pm_begin(context);
    PM_REQUIRE(context, source);
    PM_TRY(pm_check_finite(context, "a knob's value", &value, 1));
    int most = 0;
    for (size_t i = 0; i < source->listing.map_count; i++)
        most = source->listing.maps[i].knobs > most ? source->listing.maps[i].knobs : most;
    if (knob < 0 || knob >= most)
        return pm_fail(context, POLYMAP_EINVAL, "there is no such knob: %s has %d", source->name,
                       most);
    source->knobs[knob] = value;
    return POLYMAP_OK;
}

polymap_status polymap_source_set_variables(polymap_context *context, polymap_source *source,
                                            polymap_variables variables)
{
    pm_begin(context);
    PM_REQUIRE(context, source);
    PM_TRY(pm_check_variables(context, variables));
    for (size_t i = 0; i < source->listing.map_count; i++)
        source->listing.maps[i].variables = variables;
    source->variables_are_stated = true;
    return POLYMAP_OK;
}

static polymap_status set_entrance(polymap_context *context, polymap_source *source,
                                   const double *orbit)
{
    PM_REQUIRE(context, source);
    PM_REQUIRE(context, orbit);
    const int dimension = source->listing.maps[0].dimension;
    const size_t size = (size_t)(dimension > PM_RING_DIMENSION ? dimension : PM_RING_DIMENSION);
    PM_TRY(pm_check_finite(context, "the orbit", orbit, size));
    source->entrance_is_stated = true;
    if (source->format->follow_orbit) {
        source->format->follow_orbit(&source->listing, orbit);
        return POLYMAP_OK;
    }
    for (size_t i = 0; i < source->listing.map_count; i++) {
        pm_listed_map *listed = &source->listing.maps[i];
        listed->has_entrance = true;
        memcpy(listed->entrance, orbit, size * sizeof *orbit);
    }
    if (source->listing.map_count > 1)
        pm_note(context, "taking each of the file's maps as expanded about that same entrance");
    return POLYMAP_OK;
}

polymap_status polymap_source_set_entrance(polymap_context *context, polymap_source *source,
                                           const double *orbit)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, set_entrance(context, source, orbit));
}

static polymap_status get(polymap_context *context, const polymap_source *source, size_t index,
                          polymap_taylor **taylor)
{
    PM_REQUIRE(context, source);
    PM_REQUIRE(context, taylor);
    if (index >= source->listing.map_count)
        return pm_fail(context, POLYMAP_EINVAL, "there is no such map: %s has %zu", source->name,
                       source->listing.map_count);
    const pm_listed_map *listed = &source->listing.maps[index];
    PM_TRY(pm_check_dimension(context, listed->dimension + listed->dimension % 2));
    PM_TRY(pm_check_variables_of(context, listed->dimension, listed->variables));
    if (source->format->variables == POLYMAP_VARIABLES_PTC && listed->dimension > 4 &&
        !source->variables_are_stated)
        pm_note(context, "assuming that PTC ran with time=true; if not, name its variables "
                         "ptc-path (--file-variables)");
    PM_TRY(pm_realise(context, &source->listing, listed, source->knobs, taylor));
    (*taylor)->is_line = source->entrance_is_stated ||
                         (source->format->follow_orbit && source->listing.map_count > 1);
    return POLYMAP_OK;
}

polymap_status polymap_source_get(polymap_context *context, const polymap_source *source,
                                  size_t index, polymap_taylor **taylor)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, get(context, source, index, taylor));
}

polymap_status pm_source_with_knobs(polymap_context *context, const polymap_source *source,
                                    size_t index, const polymap_taylor *taylor,
                                    polymap_taylor **with_knobs)
{
    const pm_listed_map *listed = &source->listing.maps[index];
    if (listed->knobs == 0)
        return pm_fail(context, POLYMAP_EINVAL, "%s: the map has no knobs to keep", source->name);
    for (int k = 0; k < POLYMAP_MAX_KNOBS; k++)
        if (source->knobs[k] != 0)
            return pm_fail(context, POLYMAP_EINVAL,
                           "a knob that is kept cannot be set in the file; fix the knobs of the "
                           "map that is built");
    PM_TRY(pm_check_canonical(context, listed->variables, "keeping knobs"));
    PM_TRY(pm_check_kick_order(context, taylor->algebra.variables, listed->knobs, 0));
    return pm_realise_knobs(context, &source->listing, listed, taylor, with_knobs);
}

static polymap_status multiply_all(polymap_context *context, const polymap_source *source,
                                   polymap_taylor **product)
{
    const pm_listing *listing = &source->listing;
    if (listing->no_product)
        return pm_fail(context, POLYMAP_EAMBIGUOUS, "%s: %s", source->name, listing->no_product);
    PM_TRY(get(context, source, listing->product_first, product));
    for (size_t i = listing->product_first + 1; i < listing->map_count; i++) {
        polymap_taylor *next = NULL;
        polymap_taylor *longer = NULL;
        PM_TRY(get(context, source, i, &next));
        const polymap_status status = polymap_taylor_compose(context, *product, next, &longer);
        polymap_taylor_free(next);
        PM_TRY(status);
        polymap_taylor_free(*product);
        *product = longer;
    }
    (*product)->is_line = source->entrance_is_stated;
    if (listing->product_note && listing->map_count > 1)
        pm_note(context, "%s", listing->product_note);
    return POLYMAP_OK;
}

polymap_status polymap_source_compose(polymap_context *context, const polymap_source *source,
                                      polymap_taylor **taylor)
{
    pm_begin(context);
    PM_REQUIRE(context, source);
    PM_REQUIRE(context, taylor);
    pm_call call = pm_enter(context);
    polymap_taylor *product = NULL;
    const polymap_status status = multiply_all(context, source, &product);
    if (status == POLYMAP_OK)
        *taylor = product;
    else
        polymap_taylor_free(product);
    return pm_leave(&call, status);
}

polymap_status polymap_taylor_read(polymap_context *context, const char *path,
                                   polymap_taylor **taylor)
{
    pm_call call = pm_enter(context);
    polymap_source *source = NULL;
    polymap_status status = polymap_source_open(context, path, NULL, 0, &source);
    if (polymap_source_count(source) > 1)
        status = pm_fail(context, POLYMAP_EAMBIGUOUS,
                         "%s holds %zu maps; pick one with polymap_source_get, or take "
                         "polymap_source_compose",
                         source->name, source->listing.map_count);
    if (status == POLYMAP_OK)
        status = get(context, source, 0, taylor);
    polymap_source_free(source);
    return pm_leave(&call, status);
}
