#include "base/checks.h"
#include "kernel/kernel.h"

void pm_call_host(const pm_operation *operation, pm_lanes *lanes)
{
    const size_t width = operation->a; /* the coordinates that it sees */
    const size_t live = lanes->live;
    double rows[PM_MOST_LANES * PM_ROOM] = {0};
    for (size_t i = 0; i < live; i++)
        for (size_t k = 0; k < width; k++)
            rows[i * width + k] = lanes->registers[k * lanes->width + i];
    /* One call for each run of lanes that are on the same turn and were not lost earlier in it. */
    for (size_t first = 0, end = 0; first < live && !lanes->failure; first = end) {
        while (end < live && lanes->turns[end] == lanes->turns[first] &&
               pm_all_finite(rows + end * width, width))
            end++;
        if (end == first) {
            end++;
            continue;
        }
        const pm_fpenv ours = pm_fpenv_enter();
        lanes->failure = operation->callback.function(
            operation->callback.user, rows + first * width, lanes->indices + first, end - first,
            lanes->turns[first] + lanes->elapsed);
        pm_fpenv_leave(ours);
    }
    for (size_t i = 0; i < live; i++)
        for (size_t k = 0; k < width; k++)
            lanes->registers[k * lanes->width + i] = rows[i * width + k];
}
