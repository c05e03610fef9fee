#include "base/checks.h"
#include "base/options.h"
#include "fit/sample.h"
#include "map/motion.h"
#include "study/betatron.h"
#include "study/doubt.h"

#include <math.h>
#include <string.h>

enum { PLANES = PM_RING_DIMENSION / 2, BATCH = 48, MOST_TURNS = 1 << 20, SAMPLES_HELD = 1 << 21 };

/* One thread's particles, and the signals of their three planes. */
typedef struct {
    const polymap_map *map;
    pm_matrix to_floquet;
    pm_expected_motion expected;
    size_t count, turns;
    double rows[BATCH * PM_ROOM];
    double complex *signals, *work;
    polymap_status status;
    size_t no_tune[PM_TUNE_OUTCOMES], no_diffusion[PM_TUNE_OUTCOMES]; /* counts, by the reason */
} batch;

static int sample(void *user, int64_t turn)
{
    batch *own = user;
    const int dimension = own->map->dimension;
    for (size_t i = 0; i < own->count; i++) {
        double u[PM_ROOM] = {0};
        for (int k = 0; k < dimension; k++)
            u[k] = own->rows[i * (size_t)dimension + (size_t)k] - own->map->orbit[k];
        pm_matrix_apply(&own->to_floquet, dimension, u, u);
        for (size_t plane = 0; plane < PLANES; plane++)
            own->signals[(PLANES * i + plane) * own->turns + (size_t)turn - 1] =
                u[2 * plane] - u[2 * plane + 1] * I;
    }
    return 0;
}

/* `results` gets the two tunes and the diffusion. A plane without a motion of its own adds none. */
static void analyse_particle(batch *own, double complex *signals, double *results)
{
    double drift = 0;
    pm_tune_outcome of_halves = PM_TUNE_FOUND;
    for (int plane = 0; plane < 2; plane++) {
        pm_tune tunes[3];
        pm_betatron_tunes(&own->expected, signals, own->turns, plane, own->work, tunes);
        results[plane] = tunes[0].value;
        own->no_tune[tunes[0].outcome]++;
        if (tunes[0].outcome == PM_TUNE_NO_MOTION || tunes[0].outcome == PM_TUNE_HIDDEN)
            continue;
        drift = hypot(drift, remainder(tunes[2].value - tunes[1].value, 1));
        for (int half = 1; half <= 2; half++)
            of_halves = tunes[half].outcome == PM_TUNE_FOUND ? of_halves : tunes[half].outcome;
    }
    own->no_diffusion[of_halves]++;
    results[2] = isnan(drift) ? NAN : log10(fmax(drift, 1e-16));
}

static void note_reasons(polymap_context *context, const batch *batches, int threads)
{
    for (pm_tune_outcome why = PM_TUNE_NEAR_EDGE; why < PM_TUNE_OUTCOMES; why++) {
        size_t tunes = 0;
        size_t diffusions = 0;
        for (int t = 0; t < threads; t++) {
            tunes += batches[t].no_tune[why];
            diffusions += batches[t].no_diffusion[why];
        }
        if (tunes + diffusions > 0)
            pm_note(context,
                    "%zu of the tunes, and %zu of the diffusions (which have half the turns), are "
                    "NaN although their particles survive: %s",
                    tunes, diffusions, pm_tune_reason(why));
    }
}

/* `results` gets two tunes and the diffusion for each particle. */
static void analyse(int kernel, polymap_options options, size_t first, batch *own, double *results)
{
    polymap_context context = {.threads = 1, .kernel = kernel};
    int64_t completed[BATCH];
    options.record = sample;
    options.record_user = own;
    options.record_every = 1;
    options.particle_numbers = NULL;
    for (pm_knob_setting *knob = options.settings.of; knob < options.settings.of + PM_MOST_KNOBS;
         knob++)
        if (!knob->turns && knob->count > 1)
            *knob = (pm_knob_setting){own->count, 1, knob->values + first, NULL};
    options.first_turn = 0;
    options.direction = POLYMAP_FORWARD;
    own->status = polymap_map_track(&context, own->map, &options, own->rows, own->count,
                                    own->map->dimension, 1, (int64_t)own->turns, completed);
    for (size_t i = 0; own->status == POLYMAP_OK && i < own->count; i++, results += 3) {
        results[0] = results[1] = results[2] = NAN;
        if (completed[i] == (int64_t)own->turns)
            analyse_particle(own, own->signals + PLANES * i * own->turns, results);
    }
}

static polymap_status frequency_map(pm_call *call, const polymap_map *map,
                                    const polymap_options *options, const double *rows,
                                    size_t count, int64_t turns, double *tunes, double *diffusion)
{
    polymap_context *context = call->context;
    PM_REQUIRE(context, map);
    PM_TRY(pm_check_rows(context, rows, count));
    if (count > 0)
        PM_REQUIRE(context, tunes);
    PM_TRY(pm_check_range(context, "the number of turns", turns, 32, MOST_TURNS));
    PM_TRY(pm_check_settings(context, &map->knobs, &options->settings, count));
    const size_t width = (size_t)map->dimension;
    const size_t size = (size_t)fmin(BATCH, (double)SAMPLES_HELD / (double)turns);
    /* A host's callback gets indices within a batch, so it keeps to one batch at a time. */
    const int threads = map->has_callback ? 1
                                          : (int)fmin(pm_threads(context),
                                                      ceil((double)(count + 1) / (double)size));
    batch *batches = pm_arena_alloc(&call->scratch, (size_t)threads, sizeof *batches);
    double *results = pm_doubles(&call->scratch, 3 * count);
    const pm_expected_motion expected = pm_expected_motion_of(map);
    for (int t = 0; batches && t < threads; t++)
        batches[t] =
            (batch){.map = map,
                    .to_floquet = pm_map_floquet_inverse(map),
                    .expected = expected,
                    .turns = (size_t)turns,
                    .signals = pm_arena_alloc(&call->scratch, PLANES * size * (size_t)turns,
                                              sizeof(double complex)),
                    .work = pm_arena_alloc(&call->scratch, PM_BETATRON_WORK * (size_t)turns,
                                           sizeof(double complex))};
    if (!batches || !results || call->scratch.failed)
        return pm_out_of_memory(context);
    for (size_t first = 0; first < count; first += size * (size_t)threads) {
        PM_TRY(pm_progress(context, (double)first / (double)count));
#pragma omp parallel for num_threads(threads) if (threads > 1)
        for (int t = 0; t < threads; t++) {
            const size_t start = first + size * (size_t)t;
            if (start >= count)
                continue;
            const pm_fpenv host = pm_fpenv_enter();
            batches[t].count = count - start < size ? count - start : size;
            memcpy(batches[t].rows, rows + start * width, batches[t].count * width * sizeof *rows);
            analyse(context ? context->kernel : 0, *options, start, &batches[t],
                    results + 3 * start);
            pm_fpenv_leave(host);
        }
        if (batches[0].status != POLYMAP_OK)
            return pm_fail(context, batches[0].status, "a callback in the map failed");
    }
    pm_doubt doubt = {0};
    for (const double *result = results; result < results + 3 * count; result += 3, rows += width)
        pm_doubt_add(&doubt, map, rows, !isnan(fmax(fmax(result[0], result[1]), result[2])));
    pm_doubt_note(context, &doubt);
    note_reasons(context, batches, threads);
    for (size_t i = 0; i < count; i++) {
        memcpy(tunes + 2 * i, results + 3 * i, 2 * sizeof *tunes);
        if (diffusion)
            diffusion[i] = results[3 * i + 2];
    }
    return POLYMAP_OK;
}

polymap_status polymap_frequency_map(polymap_context *context, const polymap_map *map,
                                     const polymap_options *options, const double *rows,
                                     size_t count, int64_t turns, double *tunes, double *diffusion)
{
    pm_call call = pm_enter(context);
    return pm_leave(&call, frequency_map(&call, map, pm_options_or_defaults(options), rows, count,
                                         turns, tunes, diffusion));
}
