#include "run/history.h"

#include "options.h"
#include "outputs.h"
#include "run/checkpoint_file.h"
#include "run/moments.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define ROW_BYTES (HISTORY_ROW * sizeof(double))
enum { BATCH = 256, LONGEST_ROW = 2 + ROOM };

/* A row of moments is spooled as two, with the particle numbers -1 and -2. */
enum { HALVES = 2 };
_Static_assert(MOMENT_ROW == 1 + HALVES * SIX, "the halves hold all but the turn");

static _Noreturn void fail_spool(void)
{
    die(FAILED, "cannot keep the history: %s", strerror(errno));
}

/* Beside the history's own file, where there is room for it, and without a name. */
static FILE *open_nameless(void)
{
    const char *path = text_of(HISTORY) ? text_of(HISTORY) : text_of(MOMENTS);
    struct stat about;
    if (is_standard(path) || (stat(path, &about) == 0 && !S_ISREG(about.st_mode)))
        return tmpfile();
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s.XXXXXX", path);
    const int file = mkstemp(name);
    if (file < 0)
        return tmpfile();
    unlink(name);
    return fdopen(file, "w+b");
}

/* A job that is submitted again may start before the first has ended. */
static FILE *open_beside(const char *checkpoint, bool resumes)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s.history", checkpoint);
    require_free_path(name);
    const int file = open(name, O_RDWR | O_CLOEXEC | (resumes ? 0 : O_CREAT), 0666);
    if (file < 0)
        die(FAILED, "cannot open the checkpoint's history, '%s': %s", name, strerror(errno));
    /* Where the file system has no locks, the checksum still shows the harm. */
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        die(FAILED, "another run is using the checkpoint '%s'", checkpoint);
    return fdopen(file, "r+b");
}

void open_spool(history *records, const char *checkpoint)
{
    records->spool = checkpoint ? open_beside(checkpoint, records->rows > 0) : open_nameless();
    if (!records->spool)
        fail_spool();
    replay_history(records, NULL, NULL, NULL);
    const off_t end = (off_t)(records->rows * ROW_BYTES);
    if (fseeko(records->spool, end, SEEK_SET) != 0 || ftruncate(fileno(records->spool), end) != 0)
        fail_spool();
}

static void spool_rows(history *records, double *rows, size_t count)
{
    swap_file_order(rows, count * HISTORY_ROW);
    records->checksum = polymap_checksum(records->checksum, rows, count * ROW_BYTES);
    if (fwrite(rows, ROW_BYTES, count, records->spool) != count)
        fail_spool();
    records->rows += count;
}

typedef struct {
    history *records;
    double turn;
} recording;

static void append_rows(void *user, double *rows, size_t first, size_t count)
{
    const recording *job = user;
    double batch[BATCH * LONGEST_ROW];
    for (size_t i = 0, used = 0; i < count; i++) {
        if (rows[i * ROW + span] == job->turn) {
            double *row = batch + used++ * HISTORY_ROW;
            row[0] = job->turn;
            row[1] = (double)(first + i);
            memcpy(row + 2, rows + i * ROW, span * sizeof *row);
        }
        if (used == BATCH || i + 1 == count) {
            spool_rows(job->records, batch, used);
            used = 0;
        }
    }
}

static void append_moments(history *records, const beam *particles, int64_t turn)
{
    double row[MOMENT_ROW];
    measure_moments(records->moments_of, particles, turn, row);
    for (int half = 0; records->spool && half < HALVES; half++) {
        double spooled[LONGEST_ROW] = {row[0], -1 - half};
        memcpy(spooled + 2, row + 1 + half * SIX, SIX * sizeof *row);
        spool_rows(records, spooled, 1);
    }
}

void record_turn(history *records, const beam *particles, int64_t turn)
{
    if (records->every == 0 || turn % records->every != 0)
        return;
    if (records->has_particles)
        visit_beam(particles, append_rows, &(recording){records, (double)turn});
    if (records->moments_of)
        append_moments(records, particles, turn);
}

uint64_t particle_rows(const history *records, int64_t turn)
{
    return records->rows -
           (records->moments_of ? HALVES * (uint64_t)(turn / records->every + 1) : 0);
}

void sync_spool(const history *records)
{
    if (records->spool && (fflush(records->spool) != 0 || fsync(fileno(records->spool)) != 0))
        fail_spool();
}

void replay_history(const history *records, row_sink sink, void *particles, void *moments)
{
    if (fseeko(records->spool, 0, SEEK_SET) != 0)
        fail_spool();
    double batch[BATCH * LONGEST_ROW];
    double joined[MOMENT_ROW] = {0};
    uint64_t checksum = 0;
    for (uint64_t first = 0; first < records->rows; first += BATCH) {
        const size_t count =
            records->rows - first < BATCH ? (size_t)(records->rows - first) : BATCH;
        if (fread(batch, ROW_BYTES, count, records->spool) != count)
            die(FAILED, "the file that keeps the history is cut short");
        checksum = polymap_checksum(checksum, batch, count * ROW_BYTES);
        swap_file_order(batch, count * HISTORY_ROW);
        size_t kept = 0;
        for (const double *row = batch; sink && row < batch + count * HISTORY_ROW;
             row += HISTORY_ROW) {
            if (row[1] >= 0) {
                memmove(batch + kept++ * HISTORY_ROW, row, ROW_BYTES);
                continue;
            }
            joined[0] = row[0];
            memcpy(joined + 1 + (row[1] == -1 ? 0 : SIX), row + 2, SIX * sizeof *row);
            if (row[1] != -1)
                sink(moments, joined, 0, 1);
        }
        if (kept > 0)
            sink(particles, batch, 0, kept);
    }
    if (checksum != records->checksum)
        die(FAILED, "the file that keeps the history is corrupted");
}
