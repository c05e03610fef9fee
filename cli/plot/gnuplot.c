/* gnuplot runs without a shell, and sees no file name: the script and its data arrive on its
 * standard input, and the picture leaves on its standard output. */
#include "plot/gnuplot.h"
#include "outputs.h"

#include <ctype.h>
#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* POSIX leaves this to the program. */
extern char **environ; /* NOLINT(readability-redundant-declaration) */

const char *terminal_for(const char *path)
{
    if (has_ending(path, ".png"))
        return "pngcairo size 900,640 font 'sans,12'";
    if (has_ending(path, ".svg"))
        return "svg size 900,640 font 'sans,15' background 'white'";
    return has_ending(path, ".pdf") ? "pdfcairo size 18cm,12.8cm font 'sans,12'" : NULL;
}

void print_quoted(FILE *script, const char *text)
{
    /* gnuplot expands backquotes and macros before it reads octal escapes. */
    fputc('"', script);
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        fprintf(script, isalpha(*c) || *c > 127 ? "%c" : "\\%03o", *c < ' ' ? ' ' : *c);
    fputc('"', script);
}

bool run_gnuplot(FILE *script, polymap_output *output)
{
    FILE *image = tmpfile();
    if (!image || fflush(script) != 0 || ferror(script) || lseek(fileno(script), 0, SEEK_SET) != 0)
        die(FAILED, "cannot write a temporary file for gnuplot: %s", strerror(errno));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(script), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(image), STDOUT_FILENO);
    pid_t child = 0;
    int status = 0;
    const int error = posix_spawnp(&child, "gnuplot", &actions, NULL,
                                   (char *[]){"gnuplot", "--default-settings", NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error == 0 && (waitpid(child, &status, 0) < 0 || status != 0))
        die(FAILED, "gnuplot could not draw the picture");
    rewind(image);
    char bytes[1 << 14];
    for (size_t size = 0; (size = fread(bytes, 1, sizeof bytes, image)) > 0;)
        check(polymap_output_write(context, output, bytes, size));
    fclose(image);
    return error == 0;
}
