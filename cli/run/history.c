#include "run/history.h"

#include "options.h"
#include "outputs.h"
#include "run/checkpoint_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BATCH = 256, ROW_BYTES = HISTORY_ROW * sizeof(double) };

static _Noreturn void fail_spool(void)
{
    die(FAILED, "cannot keep the history: %s", strerror(errno));
}

/* Beside the history's own file, where there is room for it, and without a name. */
static FILE *open_nameless(void)
{
    const char *path = text_of(HISTORY);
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
    replay_history(records, NULL, NULL);
    const off_t end = (off_t)(records->rows * ROW_BYTES);
    if (fseeko(records->spool, end, SEEK_SET) != 0 || ftruncate(fileno(records->spool), end) != 0)
        fail_spool();
}

typedef struct {
    history *records;
    double turn;
} recording;

static void append_rows(void *user, double *rows, size_t first, size_t count)
{
    const recording *job = user;
    history *records = job->records;
    double batch[BATCH * HISTORY_ROW];
    for (size_t i = 0, used = 0; i < count; i++) {
        if (rows[i * ROW + DIM] == job->turn) {
            double *row = batch + used++ * HISTORY_ROW;
            row[0] = job->turn;
            row[1] = (double)(first + i);
            memcpy(row + 2, rows + i * ROW, DIM * sizeof *row);
        }
        if (used == BATCH || i + 1 == count) {
            swap_file_order(batch, used * HISTORY_ROW);
            records->checksum = polymap_checksum(records->checksum, batch, used * ROW_BYTES);
            if (fwrite(batch, ROW_BYTES, used, records->spool) != used)
                fail_spool();
            records->rows += used;
            used = 0;
        }
    }
}

void record_turn(history *records, const beam *particles, int64_t turn)
{
    if (records->every > 0 && turn % records->every == 0)
        visit_beam(particles, append_rows, &(recording){records, (double)turn});
}

void sync_spool(const history *records)
{
    if (records->spool && (fflush(records->spool) != 0 || fsync(fileno(records->spool)) != 0))
        fail_spool();
}

void replay_history(const history *records, row_sink sink, void *user)
{
    if (fseeko(records->spool, 0, SEEK_SET) != 0)
        fail_spool();
    double batch[BATCH * HISTORY_ROW];
    uint64_t checksum = 0;
    for (uint64_t first = 0; first < records->rows; first += BATCH) {
        const size_t count =
            records->rows - first < BATCH ? (size_t)(records->rows - first) : BATCH;
        if (fread(batch, ROW_BYTES, count, records->spool) != count)
            die(FAILED, "the file that keeps the history is cut short");
        checksum = polymap_checksum(checksum, batch, count * ROW_BYTES);
        swap_file_order(batch, count * HISTORY_ROW);
        if (sink)
            sink(user, batch, (size_t)first, count);
    }
    if (checksum != records->checksum)
        die(FAILED, "the file that keeps the history is corrupted");
}
