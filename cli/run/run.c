/* A run goes in stretches of about a quarter of a second. Between them the ranks agree on whether
 * to record, to save a checkpoint or to stop. The stretches do not change the bits. */
#include "run/run.h"

#include "effects.h"
#include "knobs.h"
#include "options.h"
#include "outputs.h"
#include "progress.h"
#include "run/checkpoint.h"
#include "team/team.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>

static volatile sig_atomic_t signalled;

static void note_signal(int number)
{
    signalled = number;
}

static void catch_signals(void)
{
    const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
}

static void warn_outside_region(const polymap_map *map, const beam *particles)
{
    enum { BATCH = 1024 };
    /* Points that were sampled to the edge may pass it by their rounding. */
    const double edge = 1.001;
    /* A compressed map is for all that survives, so its reach is its only limit. */
    if (isnan(polymap_map_figure(map, POLYMAP_FIGURE_REGION_X)) || *polymap_map_report(map))
        return;
    int64_t outside = 0;
    for (size_t first = 0; first < particles->own; first += BATCH) {
        double amplitudes[BATCH];
        const size_t count = particles->own - first < BATCH ? particles->own - first : BATCH;
        check(polymap_map_amplitudes(context, map, particles->coordinates + first * span, count,
                                     span, 1, amplitudes));
        for (size_t i = 0; i < count; i++)
            outside += amplitudes[i] > edge && particles->completed[first + i] != CAME_LOST;
    }
    outside = team_sum(outside);
    if (outside > 0)
        say("warning: %" PRId64
            " of %zu particles start outside the map's region, where its error is larger",
            outside, particles->total);
}

typedef struct {
    int64_t stretch;
    int64_t saves;
} plan;

/* The first rank's clock decides for all. */
static plan plan_next(plan last, int64_t done, double took, bool due)
{
    const double aim = 0.25;
    plan next = {last.stretch, due};
    if (done == last.stretch || took > aim)
        next.stretch = (int64_t)fmax(1, fmin((double)done * fmin(4, aim / took), 0x1p53));
    team_broadcast(&next, sizeof next);
    return next;
}

static int64_t begin(const char *checkpoint, const checkpoint_header *identity, int64_t turns,
                     beam *particles, history *records)
{
    if (checkpoint && team_rank() == 0)
        require_free_path(checkpoint);
    const int64_t resumed =
        checkpoint ? resume_run(checkpoint, identity, turns, particles, records) : -1;
    if (records->every > 0 && team_rank() == 0)
        open_spool(records, checkpoint);
    if (resumed >= 0)
        return resumed;
    record_turn(records, particles, 0);
    /* This also finds a path that cannot be written. */
    if (checkpoint)
        save_checkpoint(checkpoint, *identity, 0, particles, records);
    return 0;
}

static void track_stretch(const polymap_map *map, const polymap_options *options, beam *particles,
                          int64_t turns)
{
    check(polymap_map_track(context, map, options, particles->coordinates, particles->own, span, 1,
                            turns, particles->completed));
}

/* From turn 0, the library takes every finite particle as alive. So those that came lost go without
 * their x, which they get back. After that, their 0 turns keep them out. */
static void track_first_stretch(const polymap_map *map, const polymap_options *options,
                                beam *particles, int64_t turns)
{
    struct {
        double *place, x;
    } *hidden = NULL;
    size_t count = 0;
    for (size_t i = 0; i < particles->own; i++)
        count += particles->completed[i] == CAME_LOST;
    hidden = resize(NULL, count, sizeof *hidden);
    count = 0;
    for (size_t i = 0; i < particles->own; i++)
        if (particles->completed[i] == CAME_LOST) {
            hidden[count].place = &particles->coordinates[i * span];
            hidden[count].x = *hidden[count].place;
            *hidden[count++].place = NAN;
        }
    track_stretch(map, options, particles, turns);
    for (size_t i = 0; i < count; i++)
        *hidden[i].place = hidden[i].x;
    free(hidden);
}

/* A particle draws its noise by its number in the whole beam. */
static void number_particles(polymap_options *options, const beam *particles)
{
    int64_t *numbers = resize(NULL, particles->own, sizeof *numbers);
    for (size_t i = 0; i < particles->own; i++)
        numbers[i] = (int64_t)(team_rank() + i * team_size());
    check(polymap_options_set_particle_numbers(context, options, numbers, particles->own));
    free(numbers);
}

void run_beam(const polymap_map *map, beam *particles, int64_t turns, history *records)
{
    const char *checkpoint = text_of(CHECKPOINT);
    const double interval = number_of(INTERVAL, 60);
    if (!checkpoint)
        no_effect(INTERVAL, "without --checkpoint");
    if (checkpoint && is_standard(checkpoint))
        misuse("--checkpoint needs a file");
    polymap_options *options = library_options();
    if (!has_noise(map))
        no_effect(SEED, "on a map without noise");
    else if (text_of(BACKWARD))
        misuse("a map cannot go backward through the noise of its radiation; add --without noise");
    else if (team_size() > 1)
        number_particles(options, particles);
    require_settings_for(particles->total);
    give_settings(team_rank(), team_size(), particles->own);
    warn_outside_region(map, particles);
    const checkpoint_header identity =
        checkpoint ? identify_run(map, particles, records) : (checkpoint_header){0};
    if (checkpoint)
        catch_signals();
    int64_t turn = begin(checkpoint, &identity, turns, particles, records);
    progress_begin("tracking");
    check(polymap_context_set_progress(context, NULL, NULL));
    double saved_at = seconds_now();
    for (plan next = {1, false}; turn < turns;) {
        int64_t stretch = next.stretch < turns - turn ? next.stretch : turns - turn;
        if (records->every > 0 && stretch > records->every - turn % records->every)
            stretch = records->every - turn % records->every;
        const double began = seconds_now();
        check(polymap_options_set_first_turn(context, options, turn));
        if (turn == 0)
            track_first_stretch(map, options, particles, stretch);
        else
            track_stretch(map, options, particles, stretch);
        turn += stretch;
        record_turn(records, particles, turn);
        const bool stops = team_sum(signalled) > 0 && turn < turns;
        next =
            plan_next(next, stretch, seconds_now() - began, seconds_now() - saved_at >= interval);
        if (checkpoint && (next.saves || stops || turn == turns)) {
            save_checkpoint(checkpoint, identity, turn, particles, records);
            saved_at = seconds_now();
        }
        if (stops) {
            say("stopped by a signal at turn %" PRId64 " of %" PRId64
                "; the same command resumes from '%s'",
                turn, turns, checkpoint);
            discard_outputs();
            team_leave(FAILED, true);
        }
        progress_show((double)turn / (double)turns);
    }
    progress_end();
}
