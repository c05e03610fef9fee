#include "lenses/lenses.h"

#include "map/frame.h"
#include "series/series.h"

#include <string.h>

static size_t factor_count(const polymap_map *map)
{
    return ((const pm_lenses *)map->data)->count;
}

static polymap_status emit_factor(polymap_context *context, pm_program *program, pm_arena *arena,
                                  const polymap_map *map, size_t factor, double sign)
{
    (void)context, (void)arena;
    pm_lenses one = *(const pm_lenses *)map->data;
    one.lenses += factor;
    one.count = 1;
    pm_emit_lenses(program, &one, sign);
    return POLYMAP_OK;
}

/* Each lens is reached from the tilts of the one before, so all go in with the first. */
static polymap_status emit_all(polymap_context *context, pm_program *program, pm_arena *arena,
                               const polymap_map *map, size_t factor, double sign)
{
    (void)context, (void)arena;
    if (factor == 0)
        pm_emit_lenses(program, map->data, sign);
    return POLYMAP_OK;
}

static polymap_status compile(polymap_context *context, pm_program *program, polymap_map *map,
                              polymap_direction direction)
{
    return pm_emit_framed(context, program, map, direction, emit_all, true);
}

/* The coefficient of a monomial in the power of a linear form that has its degree. */
static double complex in_power(const double complex *form, const int *exponents, int dimension)
{
    double complex coefficient = 1;
    int degree = 0;
    for (int k = 0; k < dimension; k++)
        for (int i = 1; i <= exponents[k]; i++)
            coefficient *= form[k] * ++degree / i;
    return coefficient;
}

/* The same in W^w L^l, for the monomial of degree w + l. */
static double complex in_term(const pm_forms *forms, int l, int *exponents, int dimension)
{
    if (l == 0)
        return in_power(forms->w, exponents, dimension);
    double complex coefficient = 0;
    for (int k = PM_LONGITUDINAL; k < dimension; k++)
        if (exponents[k] > 0) {
            exponents[k]--;
            coefficient += forms->l[k] * in_term(forms, l - 1, exponents, dimension);
            exponents[k]++;
        }
    return coefficient;
}

static polymap_series *generator(const polymap_map *map, size_t factor)
{
    const pm_lenses *product = map->data;
    const pm_lens *lens = &product->lenses[factor];
    const pm_shape shape = pm_shape_of(lens);
    const pm_forms forms = pm_kernel_forms(product, lens);
    polymap_series *made = pm_series_new(map->dimension, shape.order + 1);
    const double *parts = lens->terms;
    for (int term = 0; made && term < PM_LENS_TERMS; term++) {
        if (!pm_shape_holds(shape, term))
            continue;
        const pm_lens_powers powers = pm_powers_of_term(term);
        const double complex integrated = (parts[0] + I * parts[1]) / (powers.w + 1);
        const size_t end = pm_term_count(map->dimension, powers.w + powers.l + 1);
        for (size_t i = pm_term_count(map->dimension, powers.w + powers.l); i < end; i++) {
            int exponents[PM_ROOM];
            for (int k = 0; k < map->dimension; k++)
                exponents[k] = made->basis.monomials[i].exponents[k];
            made->terms[i] +=
                creal(integrated * in_term(&forms, powers.l, exponents, map->dimension));
        }
        parts += 2;
    }
    return made;
}

/* What the kernel takes as zero must be zero, or the generator would tell of another map. */
static bool is_consistent(const pm_lenses *product, const pm_lens *lens)
{
    const bool has_time = pm_has_time(product->dimension);
    const int energy_order = lens->energy_order;
    bool holds = lens->order == 0
                     ? has_time && energy_order >= PM_LOWEST_ORDER
                     : lens->order >= PM_LOWEST_ORDER &&
                           (energy_order == 0 ||
                            (has_time && energy_order >= PM_LOWEST_ORDER &&
                             energy_order <= lens->order && energy_order <= PM_MOST_ENERGY_ORDER));
    holds = holds && (!product->keeps_energy || lens->tilts[2] == 0);
    if (product->upright)
        holds = holds && lens->coupling == 0 && lens->ratio[0] == 0 && lens->dispersion[1] == 0;
    return holds;
}

static void code_lens(pm_codec *codec, polymap_map *map, pm_lens *lens)
{
    const pm_lenses *product = map->data;
    pm_code_field(codec, &lens->order, 0, POLYMAP_MAX_KICK_ORDER);
    pm_code_field(codec, &lens->energy_order, 0, POLYMAP_MAX_KICK_ORDER);
    pm_code_numbers(codec, lens->tilts, sizeof lens->tilts / sizeof *lens->tilts);
    pm_code_numbers(codec, &lens->coupling, 1);
    pm_code_numbers(codec, lens->ratio, 2);
    pm_code_numbers(codec, lens->dispersion, 2);
    pm_codec_require(codec, is_consistent(product, lens), "a lens cannot be");
    if (codec->problem)
        return;
    const size_t count = pm_lens_term_count(lens);
    pm_code_array(codec, map, &lens->terms, 2 * count);
    for (size_t i = 0; !codec->problem && product->upright && i < count; i++)
        pm_codec_require(codec, lens->terms[2 * i + 1] == 0, "an upright lens has a skew term");
}

static void code_lenses(pm_codec *codec, polymap_map *map)
{
    enum { LEAST_WORDS = 12 };
    pm_lenses *product = map->data;
    const int kept_energy = map->optics.kept_energy;
    const bool upright = pm_code_integer(codec, product->upright, map->dimension == 2, 1);
    const size_t count = (size_t)pm_code_integer(codec, (int)product->count, 0, POLYMAP_MAX_LENSES);
    if (pm_is_reading(codec)) {
        *product = (pm_lenses){.dimension = map->dimension,
                               .energy = pm_energy(map->variables, kept_energy),
                               .keeps_energy = kept_energy != PM_NO_ENERGY,
                               .upright = upright};
        product->lenses = pm_codec_reserve(codec, map, count, sizeof(pm_lens), LEAST_WORDS);
        product->count = product->lenses ? count : 0;
    }
    for (size_t j = 0; j < product->count && !codec->problem; j++)
        code_lens(codec, map, &product->lenses[j]);
}

static void code(pm_codec *codec, polymap_map *map)
{
    pm_code_framed(codec, map, code_lenses);
}

static double effort(const polymap_map *map)
{
    const double lens = 512;
    return lens * (double)factor_count(map);
}

bool pm_store_lenses(const pm_lens_space *space, const pm_trial *trial, polymap_map *map)
{
    pm_lenses *product = map->data;
    *product = pm_lenses_in(space);
    product->lenses = pm_arena_alloc(&map->arena, trial->count, sizeof *product->lenses);
    double *terms = pm_doubles(&map->arena, trial->count * 2 * PM_LENS_TERMS);
    if (!product->lenses || !terms)
        return false;
    map->order = 1;
    for (; product->count < trial->count; product->count++) {
        const pm_trial_lens *own = &trial->lenses[product->count];
        product->lenses[product->count] = pm_lens_of_trial(space, own, terms);
        terms += 2 * pm_lens_term_count(&product->lenses[product->count]);
        map->order = own->shape.order > map->order ? own->shape.order : map->order;
    }
    return true;
}

const pm_kind pm_lenses_kind = {
    .method = POLYMAP_METHOD_LENSES,
    .tag = "LENSES",
    .name = "a map of lenses",
    .data_size = sizeof(pm_lenses),
    .compile = compile,
    .factor_count = factor_count,
    .emit_factor = emit_factor,
    .generator = generator,
    .code = code,
    .effort = effort,
    .choose_order = pm_lenses_choose_order,
    .from_taylor = pm_lenses_from_taylor,
    .from_pairs = pm_lenses_from_pairs,
    .points_wanted = pm_lenses_points_wanted,
};
