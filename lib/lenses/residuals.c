#include "lenses/residuals.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The sets of points that a thread takes at a time. */
enum { CHUNK = 32 };

static size_t sets_in(size_t count)
{
    return (count + PM_SWEEP_POINTS - 1) / PM_SWEEP_POINTS;
}

bool pm_lens_data_init(pm_lens_data *data, pm_arena *arena, const pm_pairs *pairs,
                       const double *importance)
{
    const size_t sets = sets_in(pairs->count);
    const size_t dimension = (size_t)pairs->dimension;
    pm_points *points = pm_arena_alloc(arena, 4 * sets, sizeof *points);
    data->importance = pm_arena_alloc(arena, sets, sizeof *data->importance);
    if (!points || !data->importance)
        return false;
    data->count = pairs->count;
    data->before = points;
    data->after = points + sets;
    data->misses = points + 2 * sets;
    data->exits = points + 3 * sets;
    /* The last set is filled up with the origin, which every lens keeps. */
    for (size_t i = 0; i < pairs->count; i++) {
        const size_t set = i / PM_SWEEP_POINTS, lane = i % PM_SWEEP_POINTS;
        data->importance[set][lane] = importance ? importance[i] : 1;
        for (size_t k = 0; k < dimension; k++) {
            data->before[set].at[k][lane] = pairs->before[i * dimension + k];
            data->after[set].at[k][lane] = pairs->after[i * dimension + k];
        }
    }
    return true;
}

static void find_misses(pm_lens_data *data, const pm_swept_lens *lenses, size_t count, size_t set,
                        pm_points *exits)
{
    const int dimension = data->space.dimension;
    *exits = data->before[set];
    pm_sweep_forward(lenses, count, exits);
    pm_several square = {0};
    for (int i = 0; i < dimension; i++) {
        pm_several miss = {0};
        for (int k = 0; k < dimension; k++)
            if (data->weights.at[i][k] != 0)
                miss += data->weights.at[i][k] * (data->after[set].at[k] - exits->at[k]);
        data->misses[set].at[i] = data->importance[set] * miss;
        square += miss * miss;
    }
    /* One point that a trial flings away must not end the descent. It gets a fixed, large miss, and
     * goes to the origin, where every derivative is zero. */
    const double farthest = 10;
    for (int lane = 0; lane < PM_SWEEP_POINTS; lane++)
        for (int k = 0; k < dimension && !(square[lane] < farthest * farthest); k++) {
            exits->at[k][lane] = 0;
            data->misses[set].at[k][lane] = k == 0 ? farthest * data->importance[set][lane] : 0;
        }
}

static double root_mean_square(const pm_lens_data *data, int first, int end)
{
    pm_several squares = {0};
    for (size_t set = 0; set < sets_in(data->count); set++)
        for (int k = first; k < end; k++)
            squares += data->misses[set].at[k] * data->misses[set].at[k];
    double sum = 0;
    for (int lane = 0; lane < PM_SWEEP_POINTS; lane++)
        sum += squares[lane];
    return sqrt(sum / (double)data->count);
}

pm_lens_errors pm_lens_evaluate(pm_lens_data *data, pm_lens_work *work, const pm_trial *trial)
{
    (void)pm_prepare_sweep(&data->space, trial, false, work->evaluated);
#pragma omp parallel num_threads(data->threads) if (data->threads > 1)
    {
        const pm_fpenv host = pm_fpenv_enter();
#pragma omp for
        for (size_t set = 0; set < sets_in(data->count); set++)
            find_misses(data, work->evaluated, trial->count, set, &(pm_points){{{0}}});
        pm_fpenv_leave(host);
    }
    return (pm_lens_errors){root_mean_square(data, 0, PM_TRANSVERSE),
                            root_mean_square(data, PM_LONGITUDINAL, data->space.dimension)};
}

/* The rows of the weights that are not zero. */
static size_t weight_rows(const pm_lens_data *data, size_t set, pm_points *rows)
{
    size_t count = 0;
    for (int i = 0; i < data->space.dimension; i++) {
        bool counts = false;
        memset(&rows[count], 0, sizeof *rows);
        for (int k = 0; k < data->space.dimension; k++) {
            rows[count].at[k] = data->weights.at[i][k] * data->importance[set];
            counts = counts || data->weights.at[i][k] != 0;
        }
        count += counts;
    }
    return count;
}

typedef float several_floats __attribute__((vector_size(PM_SWEEP_POINTS * sizeof(float))));

/* Single precision halves the time. It only blurs the steps, since the gradient is in double. */
static void chunk_normal(pm_lens_data *data, const pm_lens_work *work, size_t first, size_t end,
                         pm_several *columns, several_floats *jacobian, float *product)
{
    const size_t unknowns = work->unknown_count;
    size_t height = 0;
    for (size_t set = first; set < end; set++) {
        pm_points rows[PM_RING_DIMENSION];
        const size_t row_count = weight_rows(data, set, rows);
        height = row_count * (end - first);
        find_misses(data, work->linearised, work->lens_count, set, &data->exits[set]);
        pm_points points = data->exits[set];
        pm_sweep_back(work->linearised, work->lens_count, &points, rows, row_count, columns);
        for (size_t n = 0; n < unknowns; n++)
            for (size_t r = 0; r < row_count; r++)
                jacobian[n * height + (set - first) * row_count + r] =
                    __builtin_convertvector(columns[n * row_count + r], several_floats);
    }
    const int length = (int)(height * PM_SWEEP_POINTS);
    cblas_ssyrk(CblasColMajor, CblasLower, CblasTrans, (int)unknowns, length, 1,
                (const float *)jacobian, length, 0, product, (int)unknowns);
}

bool pm_lens_linearise(pm_lens_data *data, pm_lens_work *work, const pm_trial *trial,
                       double *normal)
{
    const size_t n = pm_prepare_sweep(&data->space, trial, true, work->linearised);
    const size_t sets = sets_in(data->count);
    const double share = 1 / (double)data->count;
    work->lens_count = trial->count;
    work->unknown_count = n;
    memset(normal, 0, n * n * sizeof *normal);
    bool failed = false;
#pragma omp parallel num_threads(data->threads) if (data->threads > 1) reduction(|| : failed)
    {
        const pm_fpenv host = pm_fpenv_enter();
        pm_arena own = {0};
        const size_t entries = n * (size_t)data->space.dimension;
        pm_several *columns = pm_arena_alloc(&own, entries, sizeof *columns);
        several_floats *jacobian = pm_arena_alloc(&own, CHUNK * entries, sizeof *jacobian);
        float *product = pm_arena_alloc(&own, n * n, sizeof *product);
        failed = !columns || !jacobian || !product;
#pragma omp for ordered schedule(static, 1)
        for (size_t first = 0; first < sets; first += CHUNK) {
            if (!failed)
                chunk_normal(data, work, first, first + CHUNK < sets ? first + CHUNK : sets,
                             columns, jacobian, product);
#pragma omp ordered
            for (size_t j = 0; !failed && j < n; j++) {
#pragma omp simd
                for (size_t i = j; i < n; i++)
                    normal[j * n + i] += share * product[j * n + i];
            }
        }
        pm_arena_release(&own);
        pm_fpenv_leave(host);
    }
    return !failed;
}

static void chunk_gradient(const pm_lens_data *data, const pm_lens_work *work, size_t first,
                           size_t end, pm_several *columns, pm_several *sums)
{
    memset(sums, 0, work->unknown_count * sizeof *sums);
    for (size_t set = first; set < end; set++) {
        pm_points row = {{{0}}};
        for (int i = 0; i < data->space.dimension; i++)
            for (int k = 0; k < data->space.dimension; k++)
                if (data->weights.at[i][k] != 0)
                    row.at[k] +=
                        data->weights.at[i][k] * data->importance[set] * data->misses[set].at[i];
        pm_points points = data->exits[set];
        pm_sweep_back(work->linearised, work->lens_count, &points, &row, 1, columns);
        for (size_t n = 0; n < work->unknown_count; n++)
            sums[n] += columns[n];
    }
}

bool pm_lens_gradient(const pm_lens_data *data, const pm_lens_work *work, double *gradient)
{
    const size_t n = work->unknown_count;
    const size_t sets = sets_in(data->count);
    const double share = 1 / (double)data->count;
    memset(gradient, 0, n * sizeof *gradient);
    bool failed = false;
#pragma omp parallel num_threads(data->threads) if (data->threads > 1) reduction(|| : failed)
    {
        const pm_fpenv host = pm_fpenv_enter();
        pm_arena own = {0};
        pm_several *columns = pm_arena_alloc(&own, 2 * n, sizeof *columns);
        failed = !columns;
#pragma omp for ordered schedule(static, 1)
        for (size_t first = 0; first < sets; first += CHUNK) {
            if (!failed)
                chunk_gradient(data, work, first, first + CHUNK < sets ? first + CHUNK : sets,
                               columns, columns + n);
#pragma omp ordered
            for (size_t i = 0; !failed && i < n * PM_SWEEP_POINTS; i++)
                gradient[i / PM_SWEEP_POINTS] +=
                    share * columns[n + i / PM_SWEEP_POINTS][i % PM_SWEEP_POINTS];
        }
        pm_arena_release(&own);
        pm_fpenv_leave(host);
    }
    return !failed;
}
