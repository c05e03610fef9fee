/* Taylor maps in every code's format. A map that is read has only finite terms. */
#include "fuzz/fuzz.h"

#include <math.h>

static void get(polymap_context *context, const polymap_source *source, size_t index)
{
    enum { TERMS = 210 };
    polymap_taylor *taylor = NULL;
    HOLDS(strlen(polymap_source_name(source, index)) < 64);
    if (!accepted(context, polymap_source_get(context, source, index, &taylor)))
        return;
    for (int k = 0; k < polymap_taylor_dimension(taylor); k++) {
        double terms[TERMS];
        HOLDS(accepted(context, polymap_taylor_get_terms(context, taylor, k, terms, TERMS)));
        for (int i = 0; i < TERMS; i++)
            HOLDS(isfinite(terms[i]));
    }
    polymap_taylor_free(taylor);
}

static void keep_knobs(polymap_context *context, const polymap_source *source)
{
    polymap_options *options = NULL;
    polymap_map *map = NULL;
    HOLDS(accepted(context, polymap_options_create(context, &options)));
    HOLDS(accepted(context, polymap_options_set_order(context, options, 2)));
    if (accepted(context, polymap_map_from_source(context, source, 0, options, &map)))
        HOLDS(polymap_map_knob_count(map) == polymap_source_knob_count(source, 0));
    polymap_map_free(map);
    polymap_options_free(options);
}

static void parse(polymap_context *context, const uint8_t *data, size_t size, const char *format,
                  int dimension)
{
    polymap_source *source = NULL;
    if (!accepted(context,
                  polymap_source_parse(context, data, size, "input", format, dimension, &source)))
        return;
    const size_t count = polymap_source_count(source);
    HOLDS(count > 0);
    if (polymap_source_knob_count(source, 0) > 0)
        keep_knobs(context, source);
    (void)accepted(context, polymap_source_set_knob(context, source, 0, 0.5));
    get(context, source, 0);
    if (count > 1)
        get(context, source, count - 1);
    polymap_source_free(source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const formats[] = {
        "table",   "ptc",          "sixtrack", "ptc-table", "sectormap", "madng", "cosy",
        "marylie", "marylie-file", "bmad",     "bmad-show", "elegant",   "tracy", "xtrack"};
    static const int dimensions[] = {0, 2, 4, 5, 6, 0, 8};
    polymap_context *context = new_context();
    parse(context, data, size, NULL, dimensions[size % 7]);
    /* A user can also name the wrong format. */
    parse(context, data, size, formats[size % (sizeof formats / sizeof *formats)], 0);
    polymap_context_free(context);
    return 0;
}
