#include "run/checkpoint.h"

#include "effects.h"
#include "knobs.h"
#include "maps.h"
#include "options.h"
#include "outputs.h"
#include "run/map_identity.h"
#include "team/team.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    polymap_output *output; /* or NULL, for the checksum alone */
    uint64_t checksum;
} summed_output;

static void put_bytes(summed_output *file, const void *bytes, size_t size)
{
    file->checksum = polymap_checksum(file->checksum, bytes, size);
    if (file->output)
        check(polymap_output_write(context, file->output, bytes, size));
}

static void put_rows(void *user, double *rows, size_t first, size_t count)
{
    (void)first;
    count_no_turns_for_the_lost(rows, count);
    swap_file_order(rows, count * ROW);
    put_bytes(user, rows, count * ROW * sizeof *rows);
}

checkpoint_header identify_run(const polymap_map *map, const beam *particles,
                               const history *records)
{
    const file_contents contents = encode_map(map);
    const uint64_t map_checksum = map_identity((unsigned char *)contents.bytes, contents.size);
    free(contents.bytes);
    summed_output rows = {0};
    visit_beam(particles, put_rows, &rows);
    enum { KNOWN_TO_1_1 = 4 };
    double settings[] = {text_of(BACKWARD) != NULL,
                         (double)records->every,
                         0,
                         0,
                         has_noise(map) ? number_of(SEED, 0) : 0,
                         records->moments_of ? 1 + records->has_particles : 0};
    numbers_of(APERTURE, settings + 2, 2, 2);
    /* A run that release 1.1 could make has the checksum that it had there. */
    const size_t used = has_noise(map) || records->moments_of ? COUNT_OF(settings) : KNOWN_TO_1_1;
    swap_file_order(settings, used);
    return (checkpoint_header){
        .map = map_checksum,
        .particles = rows.checksum,
        .settings = polymap_checksum(knob_checksum(), settings, used * sizeof *settings),
        .count = particles->total,
        .row_words = ROW};
}

typedef struct {
    FILE *file;
    uint64_t left;
} saved_rows;

static size_t take_rows(void *user, double *rows, size_t capacity)
{
    saved_rows *saved = user;
    const size_t count = saved->left < capacity ? (size_t)saved->left : capacity;
    if (fread(rows, ROW * sizeof *rows, count, saved->file) != count)
        die(FAILED, "the checkpoint changed while it was being read");
    swap_file_order(rows, count * ROW);
    saved->left -= count;
    return count;
}

static const char *mismatch(const checkpoint_header *found, const checkpoint_header *wanted,
                            int64_t turns)
{
    if (found->map != wanted->map)
        return "it belongs to another map";
    if (found->particles != wanted->particles || found->count != wanted->count ||
        (found->count > 0 && found->row_words != wanted->row_words))
        return "it belongs to other particles";
    if (found->settings != wanted->settings)
        return "its run had another --aperture, --every or direction, or another --seed or "
               "--moments, or other knobs";
    return found->turn > (uint64_t)turns ? "it is already past the last turn" : NULL;
}

int64_t resume_run(const char *path, const checkpoint_header *identity, int64_t turns,
                   beam *particles, history *records)
{
    int64_t turn = -1;
    saved_rows saved = {team_rank() == 0 ? fopen(path, "rbe") : NULL, identity->count};
    if (team_rank() == 0 && !saved.file && errno != ENOENT)
        die(FAILED, "cannot open '%s': %s", path, strerror(errno));
    if (saved.file) {
        checkpoint_header found = {0};
        const char *problem = verify_checkpoint(saved.file, &found);
        problem = problem ? problem : mismatch(&found, identity, turns);
        if (problem)
            die(FAILED,
                "cannot resume from '%s': %s. To start afresh, name another file or remove this "
                "one",
                path, problem);
        turn = (int64_t)found.turn;
        records->rows = found.history_rows;
        records->checksum = found.history_checksum;
        say("resuming from '%s' at turn %" PRId64, path, turn);
    }
    team_broadcast(&turn, sizeof turn);
    if (turn > 0) /* at turn 0, the input is the same, and tells which came lost too */
        load_beam(particles, take_rows, &saved);
    if (saved.file)
        fclose(saved.file);
    return turn;
}

void save_checkpoint(const char *path, checkpoint_header identity, int64_t turn,
                     const beam *particles, const history *records)
{
    /* The history goes to the disk first, so that no checkpoint counts rows that are not there. */
    sync_spool(records);
    identity.turn = (uint64_t)turn;
    identity.history_rows = records->rows;
    identity.history_checksum = records->checksum;
    unsigned char bytes[CHECKPOINT_HEADER_BYTES];
    encode_checkpoint_header(&identity, bytes);
    summed_output file = {team_rank() == 0 ? open_output(path) : NULL, 0};
    put_bytes(&file, bytes, sizeof bytes);
    visit_beam(particles, put_rows, &file);
    encode_word(file.checksum, bytes);
    put_bytes(&file, bytes, sizeof file.checksum);
    if (file.output)
        commit_output(file.output);
}
