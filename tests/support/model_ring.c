#include "support/model_ring.h"

const double model_tunes[3] = {0.3117, 0.8243, 0.0103};
const double model_region[3] = {0.02, 0.005, 2e-3};

/* The map of a generator c z_i z_j, or of c z_i^2 / 2, applied after `matrix`. */
static void add_shear(int n, int i, int j, double c, double *matrix)
{
    for (int k = 0; i < n && j < n && k < n; k++) {
        matrix[(i ^ 1) * n + k] += (i % 2 ? -c : c) * matrix[j * n + k];
        if (i != j)
            matrix[(j ^ 1) * n + k] += (j % 2 ? -c : c) * matrix[i * n + k];
    }
}

static const struct {
    int i, j;
    double c;
} frame_shears[] = {{0, 0, 0.03}, {2, 2, -0.1}, {0, 2, 0.002}, {1, 5, 1.5}, {0, 5, 0.02}};

static void model_matrix(int n, model_kind kind, double *matrix)
{
    const double betas[3] = {40, 8, 30};
    for (int k = 0; k < n * n; k++)
        matrix[k] = k / n == k % n;
    for (int s = COUNT_OF(frame_shears) - 1; s >= 0; s--)
        add_shear(n, frame_shears[s].i, frame_shears[s].j, -frame_shears[s].c, matrix);
    for (int q = 0; q < n; q += 2) {
        const double angle = 2 * M_PI * model_tunes[q / 2];
        const double beta = betas[q / 2];
        const double focusing = q == 4 && kind == WITHOUT_RF ? 0 : -tan(angle / 2) / beta;
        add_shear(n, q, q, focusing, matrix);
        add_shear(n, q + 1, q + 1, -beta * sin(angle), matrix);
        add_shear(n, q, q, focusing, matrix);
    }
    for (int s = 0; s < COUNT_OF(frame_shears); s++)
        add_shear(n, frame_shears[s].i, frame_shears[s].j, frame_shears[s].c, matrix);
}

polymap_lie *model_lie(int dimension, int degree, model_kind kind, uint64_t seed)
{
    const double reach[6] = {0.2, 0.008, 0.1, 0.016, 1, 0.03};
    const double entrance[6] = {1e-3, -2e-5, 4e-4, 3e-5, 0.02, 1e-4};
    double exit_orbit[6];
    double matrix[36];
    memcpy(exit_orbit, entrance, sizeof exit_orbit);
    exit_orbit[4] += kind == WITHOUT_RF ? 0.25 : 0;
    model_matrix(dimension, kind, matrix);
    polymap_lie *lie = NULL;
    OK(polymap_lie_create(ctx, dimension, degree, &lie));
    OK(polymap_lie_set_matrix(ctx, lie, matrix));
    OK(polymap_lie_set_orbits(ctx, lie, entrance, exit_orbit));
    for (size_t i = polymap_term_count(dimension, 2); i < polymap_term_count(dimension, degree);
         i++) {
        int exponents[6] = {0};
        OK(polymap_term_exponents(ctx, dimension, i, exponents));
        double term = 2e-4 * random_uniform(&seed);
        for (int k = 0; k < 6; k++)
            term /= pow(reach[k], exponents[k]);
        if (kind == WITH_RF || exponents[4] == 0)
            OK(polymap_lie_set_coefficient(ctx, lie, i, term));
    }
    return lie;
}

polymap_taylor *model_taylor(int dimension, int order, model_kind kind, uint64_t seed)
{
    polymap_lie *lie = model_lie(dimension, order + 1, kind, seed);
    polymap_taylor *taylor = NULL;
    OK(polymap_lie_to_taylor(ctx, lie, order, &taylor));
    polymap_lie_free(lie);
    return taylor;
}

polymap_options *model_options(polymap_method method, int order, double region_share)
{
    polymap_options *options = NULL;
    OK(polymap_options_create(ctx, &options));
    OK(polymap_options_set_method(ctx, options, method));
    OK(polymap_options_set_order(ctx, options, order));
    if (region_share > 0)
        OK(polymap_options_set_region(ctx, options, region_share * model_region[0],
                                      region_share * model_region[1],
                                      region_share * model_region[2]));
    return options;
}

polymap_map *model_map(const polymap_taylor *taylor, polymap_method method, int order,
                       double region_share)
{
    polymap_options *options = model_options(method, order, region_share);
    polymap_map *map = NULL;
    OK(polymap_map_from_taylor(ctx, taylor, options, &map));
    polymap_options_free(options);
    return map;
}

void model_points(const polymap_map *map, double share, double *rows, size_t count)
{
    polymap_options *options = model_options(POLYMAP_METHOD_KICKS, 0, share);
    OK(polymap_options_set_seed(ctx, options, (int64_t)count));
    OK(polymap_sample_map(ctx, map, options, rows, count));
    polymap_options_free(options);
}

double *model_pairs(const polymap_map *map, const polymap_taylor *taylor, double share,
                    size_t count)
{
    const size_t dimension = (size_t)polymap_map_dimension(map);
    double *pairs = calloc(2 * count * dimension, sizeof *pairs);
    ck_assert_ptr_nonnull(pairs);
    model_points(map, share, pairs, count);
    for (size_t i = 2 * count; i-- > 0;)
        memmove(pairs + i * dimension, pairs + i / 2 * dimension, dimension * sizeof *pairs);
    OK(polymap_taylor_evaluate(ctx, taylor, pairs + dimension, count, 2 * (ptrdiff_t)dimension, 1));
    return pairs;
}

double order_difference(const polymap_taylor *a, const polymap_taylor *b, int order)
{
    const int dimension = polymap_taylor_dimension(a);
    const size_t first = polymap_term_count(dimension, order - 1);
    const size_t count = polymap_term_count(dimension, order);
    double *terms = calloc(2 * count, sizeof *terms);
    ck_assert_ptr_nonnull(terms);
    double differences[POLYMAP_MAX_VARIABLES] = {0};
    double size = 0;
    for (int k = 0; k < dimension; k++) {
        OK(polymap_taylor_get_terms(ctx, a, k, terms, count));
        OK(polymap_taylor_get_terms(ctx, b, k, terms + count, count));
        differences[k] = largest_difference(terms + first, terms + count + first, count - first);
        size = fmax(size, largest_magnitude(terms + first, count - first));
    }
    free(terms);
    return largest_magnitude(differences, COUNT_OF(differences)) / (size > 0 ? size : 1);
}
