/* Part of body.h: two unit normals for each lane. */
#include "kernel/noise.h"

static PM_INLINE integers integers_at(const int64_t *lanes, size_t vector_number)
{
    integers loaded;
    memcpy(&loaded, lanes + vector_number * WIDTH, sizeof loaded);
    return loaded;
}

/* A round waits for its products, so a span's vectors take each round together. */
static PM_INLINE void draw_noise(const pm_lanes *lanes, const int64_t *numbers, vector *target)
{
    const uint64_t seed = lanes->conditions->seed;
    const uint64_t elapsed = (uint64_t)lanes->elapsed;
    const integers draw = (integers){0} + lanes->draws;
    const size_t vectors = live_vectors(lanes);
    for (size_t g = 0; g < vectors; g += SPAN, target += SPAN) {
        noise_words words[SPAN];
        SPANNED (i)
            words[i] = noise_counter(integers_at(numbers, g + (size_t)i),
                                     integers_at(lanes->turns, g + (size_t)i) + elapsed, draw);
#pragma GCC unroll 10
        for (uint64_t round = 0; round < PHILOX_ROUNDS; round++)
            SPANNED (i)
                words[i] = philox_round(words[i], seed, round);
        SPANNED (i) {
            const noise_pair pair = normals_of(words[i]);
            target[i] = pair.first;
            target[VECTORS + i] = pair.second;
        }
    }
}

static PM_APART void run_noise(const pm_operation *operation, pm_lanes *lanes)
{
    vector *target = cell_at((vector *)lanes->registers, operation->target);
    if (!lanes->conditions) {
        memset(target, 0, sizeof(vector[2][VECTORS]));
        return;
    }
    const int64_t *given = lanes->conditions->numbers;
    int64_t numbers[LANES];
    for (size_t i = 0; given && i < LANES; i++)
        numbers[i] = i < lanes->live ? given[lanes->indices[i]] : 0;
    draw_noise(lanes, given ? numbers : lanes->indices, target);
    lanes->draws++;
}
