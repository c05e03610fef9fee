#include "generator/generator.h"

#include "base/options.h"
#include "generator/action.h"
#include "map/deliver.h"
#include "map/frame.h"
#include "series/series.h"

typedef struct {
    int degree;
    double *terms;   /* in Giorgilli order */
    size_t products; /* of two terms, to find the action in one direction */
} polynomial;

static size_t factor_count(const polymap_map *map)
{
    (void)map;
    return 1;
}

static polymap_status emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                                  const polymap_map *map, size_t factor, double sign)
{
    (void)arena, (void)factor;
    const polynomial *h = map->data;
    return pm_emit_generator(context, program, map->dimension, h->degree, h->terms, sign,
                             &(size_t){0});
}

/* Only while the map is being made, since it changes the map. */
static polymap_status emit_and_count(polymap_context *context, pm_program *program, pm_arena *arena,
                                     const polymap_map *map, size_t factor, double sign)
{
    (void)arena, (void)factor;
    polynomial *h = map->data;
    return pm_emit_generator(context, program, map->dimension, h->degree, h->terms, sign,
                             &h->products);
}

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    return pm_emit_framed(context, program, map, direction, emit_and_count, false);
}

static void describe(const polymap_map *map, pm_traits *traits)
{
    const polynomial *h = map->data;
    traits->needs_momenta = true;
    for (int k = pm_transverse(map->dimension); k < map->dimension; k++) {
        traits->keeps[k] = true;
        for (size_t i = 0; traits->keeps[k] && i < pm_term_count(map->dimension, h->degree); i++) {
            int exponents[PM_ROOM];
            if (h->terms[i] != 0 &&
                polymap_term_exponents(NULL, map->dimension, i, exponents) == POLYMAP_OK)
                traits->keeps[k] = exponents[pm_conjugate(k)] == 0;
        }
    }
}

static polymap_series *generator(const polymap_map *map, size_t factor)
{
    (void)factor;
    const polynomial *h = map->data;
    polymap_series *made = pm_series_new(map->dimension, h->degree);
    if (made)
        pm_series_copy(h->terms, made->algebra.count, made->terms, made->algebra.count);
    return made;
}

static void code_terms(pm_codec *codec, polymap_map *map)
{
    polynomial *h = map->data;
    pm_code_field(codec, &h->degree, 0, pm_highest_order(map->dimension) + 1);
    pm_code_array(codec, map, &h->terms, pm_term_count(map->dimension, h->degree));
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_code_framed(codec, map, code_terms);
}

static double effort(const polymap_map *map)
{
    const double product = 2, operation = 64;
    const polynomial *h = map->data;
    return product * (double)h->products + operation * map->cost;
}

const pm_kind pm_generator_kind = {
    .method = POLYMAP_METHOD_GENERATOR,
    .tag = "GENERATE",
    .name = "a generator's map",
    .has_any_dimension = true,
    .data_size = sizeof(polynomial),
    .compile = compile,
    .describe = describe,
    .factor_count = factor_count,
    .emit_factor = emit_factor,
    .generator = generator,
    .code = code,
    .effort = effort,
};

static polymap_status from_generator(polymap_context *context, const polymap_series *h,
                                     const polymap_options *options, polymap_map **map)
{
    PM_REQUIRE(context, h);
    PM_REQUIRE(context, map);
    polymap_map *made = pm_map_new(&pm_generator_kind, h->algebra.variables, options->variables);
    double *terms = made ? pm_series_alloc(h->algebra, &made->arena, 1) : NULL;
    if (!terms) {
        polymap_map_free(made);
        return pm_out_of_memory(context);
    }
    pm_series_copy(h->terms, h->algebra.count, terms, h->algebra.count);
    *(polynomial *)made->data = (polynomial){.degree = h->algebra.order, .terms = terms};
    return pm_map_deliver(context, made, map);
}

polymap_status polymap_map_from_generator(polymap_context *context, const polymap_series *h,
                                          const polymap_options *options, polymap_map **map)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, from_generator(context, h, pm_options_or_defaults(options), map));
}
