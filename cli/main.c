#include "commands/commands.h"
#include "help.h"
#include "outputs.h"
#include "team/team.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const command *const commands[] = {
    &compress_command, &build_command,   &fit_command,      &sample_command,    &track_command,
    &check_command,    &info_command,    &aperture_command, &frequency_command, &plot_command,
    &compose_command,  &radiate_command, &convert_command,  &export_command,    &refactor_command};

/* Present only where the BLAS is OpenBLAS. Apple's linker needs to find even a weak function. */
#ifdef __ELF__
void openblas_set_num_threads(int threads) __attribute__((weak));
#else
static void (*const openblas_set_num_threads)(int threads) = NULL;
#endif

static long lesser_if_set(long cores, long limit)
{
    return limit > 0 && limit < cores ? limit : cores;
}

/* A batch system limits a job by its affinity, its control group's quota or OMP_NUM_THREADS. */
static int allowed_cores(void)
{
#ifdef LACKS_SCHED_GETAFFINITY
    long cores = lesser_if_set(POLYMAP_MAX_THREADS, sysconf(_SC_NPROCESSORS_ONLN));
#else
    cpu_set_t affinity;
    long cores = sched_getaffinity(0, sizeof affinity, &affinity) == 0 ? CPU_COUNT(&affinity) : 1;
#endif
    char quota[64];
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    if (file && fgets(quota, sizeof quota, file)) {
        char *end = NULL;
        const long time = strtol(quota, &end, 10);
        const long period = strtol(end, NULL, 10);
        cores = lesser_if_set(cores, period > 0 ? (time + period - 1) / period : 0);
    }
    if (file)
        fclose(file);
    const char *asked = getenv("OMP_NUM_THREADS");
    return (int)lesser_if_set(cores, asked ? strtol(asked, NULL, 10) : 0);
}

static void prepare_library(void)
{
    if (polymap_context_create(&context) != POLYMAP_OK)
        die(FAILED, "out of memory");
    check(polymap_context_set_dimension_limit(context, ROOM));
    const char *kernel = getenv("POLYMAP_KERNEL");
    if (kernel && *kernel && polymap_context_set_kernel(context, kernel) != POLYMAP_OK)
        die(FAILED, "POLYMAP_KERNEL: %s", polymap_context_message(context));
    /* Its threads would compete with ours, and their number would change a fit's last bits. */
    if (openblas_set_num_threads)
        openblas_set_num_threads(1);
}

static void choose_threads(bool may_use_threads)
{
    const int64_t threads =
        integer_of(THREADS, team_size() > 1 ? 1 : allowed_cores(), 1, POLYMAP_MAX_THREADS);
    if (threads > 1 && !may_use_threads)
        say("warning: this MPI does not grant MPI_THREAD_FUNNELED, so each rank uses one thread");
    check(polymap_context_set_threads(context, may_use_threads ? (int)threads : 1));
}

int main(int count, char **arguments)
{
    const bool may_use_threads = team_join(&count, &arguments);
    before_dying = discard_outputs;
    /* A closed pipe or a full quota is an error to report, not a reason to vanish. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    discard_outputs_on_signals();
    prepare_library();
    if (count < 2)
        die(BAD_USAGE, "usage: polymap COMMAND [ARGUMENTS]\nTry 'polymap --help'.");
    const char *name = arguments[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0)
        show_overview(commands, COUNT_OF(commands));
    if (strcmp(name, "--version") == 0) {
        if (team_rank() == 0)
            printf("polymap %s (kernel: %s)\n", polymap_version(), polymap_context_kernel(context));
        finish();
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcmp(name, commands[i]->name) != 0)
            continue;
        const bool asks_for_help = count == 3 && strcmp(arguments[2], "--help") == 0;
        if (commands[i] == &compress_command && !asks_for_help && team_size() == 1)
            hand_to_python(count - 1, arguments + 1);
        if (!parse_arguments(commands[i], count - 2, arguments + 2))
            show_command_help(commands[i]);
        if (team_size() > 1 && commands[i] != &track_command && commands[i] != &aperture_command)
            misuse("only track and aperture run on several ranks");
        choose_threads(may_use_threads);
        commands[i]->run();
        warn_of_unread_options();
        finish();
    }
    die(BAD_USAGE, "there is no command '%s'\nTry 'polymap --help'.", name);
}
