#include "progress.h"

#include "support.h"
#include "team/team.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

static struct {
    const char *task;
    double began, drawn;
} bar;

double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int relay(void *unused, double fraction)
{
    (void)unused;
    progress_show(fraction);
    return 0;
}

void progress_begin(const char *task)
{
    bar.task = team_rank() == 0 && isatty(STDERR_FILENO) ? task : NULL;
    bar.began = seconds_now();
    bar.drawn = bar.began + 0.4;
    check(polymap_context_set_progress(context, bar.task ? relay : NULL, NULL));
}

void progress_show(double fraction)
{
    static const char full[] = "##############################";
    const int width = (int)sizeof full - 1;
    if (!bar.task || seconds_now() < bar.drawn + 0.1)
        return;
    bar.drawn = seconds_now();
    char line[128];
    snprintf(line, sizeof line, "%s [%-*.*s] %3.0f%%  %.0f s", bar.task, width,
             (int)(fraction * width), full, 100 * fraction, bar.drawn - bar.began);
    show_status(line);
}

void progress_end(void)
{
    show_status(NULL);
    bar.task = NULL;
}
