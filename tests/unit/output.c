#include "support/harness.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_whole(const char *path, const char *text)
{
    polymap_output *output = NULL;
    OK(polymap_output_open(ctx, path, &output));
    OK(polymap_output_write(ctx, output, text, strlen(text)));
    OK(polymap_output_commit(ctx, output));
    polymap_output_free(output);
}

static void check_holds(const char *path, const char *text)
{
    char found[64] = "";
    FILE *file = fopen(path, "r");
    ck_assert(file && fgets(found, sizeof found, file));
    fclose(file);
    ck_assert_str_eq(found, text);
}

START_TEST(a_failed_or_abandoned_file_leaves_the_earlier_one_alone)
{
    ck_assert_int_eq(mkdir(temporary_path("folder"), 0700), 0);
    write_whole(temporary_path("folder/file"), "earlier");
    polymap_output *output = NULL;
    OK(polymap_output_open(ctx, temporary_path("folder/file"), &output));
    OK(polymap_output_write(ctx, output, "later", 5));
    if (_i) {
        enum { LIMIT = 1 << 20 };
        static const char large[LIMIT];
        struct rlimit usual;
        getrlimit(RLIMIT_FSIZE, &usual);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){LIMIT, usual.rlim_max});
        const polymap_status status = polymap_output_write(ctx, output, large, sizeof large);
        setrlimit(RLIMIT_FSIZE, &usual);
        FAILS(status, POLYMAP_EIO, "too large");
        FAILS(polymap_output_commit(ctx, output), POLYMAP_EINVAL, "failed");
    }
    polymap_output_free(output);
    check_holds(temporary_path("folder/file"), "earlier");
    glob_t hidden;
    ck_assert_int_eq(glob(temporary_path("folder/.p*"), 0, NULL, &hidden), GLOB_NOMATCH);
}
END_TEST

START_TEST(links_and_permissions_survive)
{
    struct stat about;
    ck_assert_int_eq(symlink(strrchr(temporary_path("target"), '/') + 1, temporary_path("link")),
                     0);
    write_whole(temporary_path("link"), "first");
    ck_assert_int_eq(chmod(temporary_path("target"), 0640), 0);
    write_whole(temporary_path("link"), "second");
    check_holds(temporary_path("target"), "second");
    ck_assert(stat(temporary_path("target"), &about) == 0 && (about.st_mode & 0777) == 0640);
}
END_TEST

START_TEST(a_discarded_file_cannot_be_committed_and_a_committed_one_stays)
{
    polymap_output *outputs[2] = {NULL};
    for (int i = 0; i < 2; i++) {
        OK(polymap_output_open(ctx, temporary_path("discarded"), &outputs[i]));
        OK(polymap_output_write(ctx, outputs[i], i ? "later" : "first", 5));
    }
    OK(polymap_output_commit(ctx, outputs[0]));
    for (int i = 0; i < 2; i++) {
        polymap_output_discard(outputs[i]);
        FAILS(polymap_output_commit(ctx, outputs[i]), POLYMAP_EINVAL, "discarded");
        polymap_output_free(outputs[i]);
    }
    check_holds(temporary_path("discarded"), "first");
}
END_TEST

START_TEST(a_descriptor_that_appends_still_does_when_named_by_a_path)
{
    write_whole(temporary_path("log"), "first, ");
    const int appending = open(temporary_path("log"), O_WRONLY | O_APPEND);
    char path[64];
    snprintf(path, sizeof path, "%s/fd/%d", _i ? "/dev" : "/proc/self", appending);
    write_whole(path, "second");
    ck_assert_int_eq(close(appending), 0);
    check_holds(temporary_path("log"), "first, second");
}
END_TEST

START_TEST(a_closed_pipe_is_a_status_and_not_a_signal)
{
    ck_assert_int_eq(mkfifo(temporary_path("pipe"), 0600), 0);
    const int reader = open(temporary_path("pipe"), O_RDONLY | O_NONBLOCK);
    polymap_output *output = NULL;
    OK(polymap_output_open(ctx, temporary_path("pipe"), &output));
    close(reader);
    FAILS(polymap_output_write(ctx, output, "text", 4), POLYMAP_EIO, "Broken pipe");
    polymap_output_free(output);
}
END_TEST

START_TEST(a_bad_path_fails_on_opening)
{
    polymap_output *output = NULL;
    FAILS(polymap_output_open(ctx, temporary_path("no/file"), &output), POLYMAP_EIO, "No such");
    FAILS(polymap_output_open(ctx, "tests", &output), POLYMAP_EIO, "directory");
    FAILS(polymap_output_open(ctx, "", &output), POLYMAP_EIO, "No such");
    ck_assert_int_eq(symlink(temporary_path("loop"), temporary_path("loop")), 0);
    FAILS(polymap_output_open(ctx, temporary_path("loop"), &output), POLYMAP_EIO, strerror(ELOOP));
    char endless[5000] = "";
    memset(endless, 'a', sizeof endless - 1);
    FAILS(polymap_output_open(ctx, endless, &output), POLYMAP_EIO, "too long");
    ck_assert_ptr_null(output);
}
END_TEST

enum { ANOTHER_USER = 65534 };

START_TEST(what_a_user_may_not_replace_fails_on_opening)
{
    const int before = open(".", O_RDONLY);
    const char *folder = temporary_path(_i ? "sticky" : "closed");
    ck_assert(mkdir(folder, 0700) == 0 && chmod(folder, _i ? 01777 : 0755) == 0);
    ck_assert_int_eq(chdir(folder), 0);
    write_whole("file", "earlier");
    ck_assert(chmod("file", 0666) == 0 && seteuid(ANOTHER_USER) == 0);
    const polymap_status status = polymap_output_open(ctx, "file", &(polymap_output *){0});
    ck_assert_int_eq(seteuid(0), 0);
    check_holds("file", "earlier");
    ck_assert(fchdir(before) == 0 && close(before) == 0);
    FAILS(status, POLYMAP_EIO, _i ? "not permitted" : "Permission denied");
}
END_TEST

/* Root, and not only in a namespace that maps no other user. */
static bool can_change_user(void)
{
    return geteuid() == 0 && seteuid(ANOTHER_USER) == 0 && seteuid(0) == 0;
}

Suite *output_suite(void)
{
    TCase *tests = NULL;
    Suite *suite = new_suite("output", &tests);
    tcase_add_loop_test(tests, a_failed_or_abandoned_file_leaves_the_earlier_one_alone, 0, 2);
    tcase_add_test(tests, links_and_permissions_survive);
    tcase_add_test(tests, a_discarded_file_cannot_be_committed_and_a_committed_one_stays);
    tcase_add_loop_test(tests, a_descriptor_that_appends_still_does_when_named_by_a_path, 0, 2);
    tcase_add_test(tests, a_closed_pipe_is_a_status_and_not_a_signal);
    tcase_add_test(tests, a_bad_path_fails_on_opening);
    add_test_if(can_change_user(), "it takes root to act as another user", tests,
                what_a_user_may_not_replace_fails_on_opening, 2);
    return suite;
}
