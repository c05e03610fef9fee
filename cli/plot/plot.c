#include "plot/plot.h"

#include "options.h"
#include "outputs.h"
#include "plot/gnuplot.h"
#include "plot/survivors.h"
#include "rows.h"
#include "team/team.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_POINTS = 100000 };

picture begin_picture(const char *path, const char *names, polymap_variables variables)
{
    picture drawing = {.path = path, .variables = variables};
    if (!path)
        return drawing;
    if (!terminal_for(path))
        misuse("a picture's name must end in .png, .svg or .pdf, unlike '%s'", path);
    (void)choice_of(PLANE);
    if (team_rank() != 0)
        return (picture){0};
    snprintf(drawing.names, sizeof drawing.names, " %s ", names);
    for (const char *c = drawing.names; *c; c++)
        drawing.columns += *c != ' ' && c[1] == ' ';
    drawing.output = open_output(path);
    drawing.rows = resize(NULL, MOST_POINTS * drawing.columns, sizeof *drawing.rows);
    return drawing;
}

void add_to_picture(void *user, double *rows, size_t first, size_t count)
{
    (void)first;
    picture *drawing = user;
    /* Reservoir sampling: taking every nth row would beat with the particles and the tunes. */
    for (size_t i = 0; drawing->path && i < count; i++) {
        drawing->random = drawing->random * 6364136223846793005U + 1442695040888963407U;
        drawing->seen++;
        const size_t place = drawing->count < MOST_POINTS
                                 ? drawing->count++
                                 : (size_t)(drawing->random >> 16) % drawing->seen;
        if (place < MOST_POINTS)
            memcpy(drawing->rows + place * drawing->columns, rows + i * drawing->columns,
                   drawing->columns * sizeof *rows);
    }
}

/* Counted from 1, as gnuplot does; 0 if there is none. */
static int column(const picture *drawing, const char *name)
{
    char word[64];
    snprintf(word, sizeof word, " %s ", name);
    const char *found = strstr(drawing->names, word);
    int place = found != NULL;
    for (const char *c = drawing->names; found && c < found; c++)
        place += *c != ' ' && c[1] == ' ';
    return place;
}

static void label(FILE *script, const char *title, const char *x, const char *y)
{
    fputs("set title ", script);
    print_quoted(script, text_of(TITLE) ? text_of(TITLE) : title);
    fprintf(script, " noenhanced\nset xlabel '%s'\nset ylabel '%s'\n", x, y);
}

static void plot_portrait(FILE *script, const picture *drawing)
{
    char labels[2][64];
    int columns[2];
    for (int i = 0; i < 2; i++) {
        const int k = 2 * choice_of(PLANE) + i;
        const bool is_larger = column(drawing, "q4");
        const char *name = coordinate_name(drawing->variables, is_larger ? ROOM : SIX, k);
        columns[i] = *name ? column(drawing, name) : 0;
        snprintf(labels[i], sizeof labels[i], "%s [%s]", name,
                 is_larger ? "1" : polymap_variables_unit(drawing->variables, k));
    }
    if (!columns[0] || !columns[1])
        die(FAILED, "the table's header names nothing to draw; plot takes the tables of track, "
                    "aperture, frequency and check");
    label(script, "Phase portrait", labels[0], labels[1]);
    char colour[64] = "0";
    if (column(drawing, "particle"))
        snprintf(colour, sizeof colour, "int($%d) %% 8", column(drawing, "particle"));
    fprintf(script, "plot $data using %d:%d:(1 + %s) with points pt 7 ps %g lc variable\n",
            columns[0], columns[1], colour, drawing->count > 2000 ? 0.25 : 0.7);
}

static bool has_columns(const picture *drawing, const char *const *names)
{
    while (*names && column(drawing, *names))
        names++;
    return !*names;
}

#define HAS_COLUMNS(...) has_columns(drawing, (const char *[]){__VA_ARGS__, NULL})

/* One or two columns against another, which `smooth unique` sorts. */
static void plot_curves(FILE *script, const picture *drawing, const char *across, const char *first,
                        const char *second)
{
    const char *style = drawing->count > 200 ? "lines" : "linespoints pt 7 ps 0.7";
    fprintf(script, "plot $data using %d:%d smooth unique with %s lw 2 lc '#1f5fa8' title '%s'",
            column(drawing, across), column(drawing, first), style, second ? first : "");
    if (second)
        fprintf(script, ", $data using %d:%d smooth unique with %s lw 2 lc '#d9731a' title '%s'",
                column(drawing, across), column(drawing, second), style, second);
    fputc('\n', script);
}

static void plot_moments(FILE *script, const picture *drawing)
{
    const char *x = polymap_variables_coordinate(drawing->variables, 0);
    const char *y = polymap_variables_coordinate(drawing->variables, 2);
    fputs("set multiplot layout 2,2 title ", script);
    print_quoted(script, text_of(TITLE) ? text_of(TITLE) : "Moments of the beam");
    fputs(" noenhanced\nset key noenhanced\nset tics font ',10'\nset xlabel 'turn'\n"
          "set offsets 0, 0, graph 0.05, 0\nset yrange [0:*]\nset ylabel 'emittance [m]'\n",
          script);
    plot_curves(script, drawing, "turn", "emittance_x", "emittance_y");
    fputs(
        "set offsets 0, 0, graph 0.05, graph 0.05\nset yrange [*:*]\nset ylabel 'energy spread'\n",
        script);
    plot_curves(script, drawing, "turn", "energy_spread", NULL);
    fprintf(script, "set ylabel 'centroid [%s]'\n", polymap_variables_unit(drawing->variables, 0));
    plot_curves(script, drawing, "turn", x, y);
    fputs("set ylabel 'survivors'\nset offsets 0, 0, 1, 0\nset yrange [0:*]\n", script);
    plot_curves(script, drawing, "turn", "survivors", NULL);
    fputs("unset multiplot\n", script);
}

static void plot_aperture(FILE *script, const picture *drawing, int across)
{
    fprintf(script,
            "set yrange [0:*]\nplot $data using %d:%d:%d "
            "with filledcurves lc '#cfe2f3' title 'range of the rays', "
            "$data using %d:%d with linespoints pt 7 lw 2 lc '#1f5fa8' title 'mean'\n",
            across, column(drawing, "least"), column(drawing, "most"), across,
            column(drawing, "aperture"));
}

static void plot_kind(FILE *script, const picture *drawing)
{
    const int amplitude = column(drawing, "amplitude");
    const int turns = column(drawing, "turns");
    if (column(drawing, SURVIVOR_COLUMNS) == 1) {
        plot_survivors(script, drawing);
    } else if (column(drawing, "diffusion") && column(drawing, "tune_x") &&
               column(drawing, "tune_y")) {
        label(script, "Frequency map", "horizontal tune [1]", "vertical tune [1]");
        fprintf(script,
                "set cblabel 'log_{10} of the change in tune'\nplot $data using %d:%d:%d with "
                "points pt 7 ps 0.6 palette\n",
                column(drawing, "tune_x"), column(drawing, "tune_y"), column(drawing, "diffusion"));
    } else if (HAS_COLUMNS("turns", "aperture", "least", "most")) {
        label(script, "Dynamic aperture", "turns", "aperture [σ]");
        fputs("set logscale x\nset format x '10^{%T}'\nset key bottom left\n", script);
        plot_aperture(script, drawing, turns);
    } else if (HAS_COLUMNS("delta", "aperture", "least", "most")) {
        label(script, "Aperture against energy", "energy deviation", "aperture [σ]");
        fputs("set key bottom center\n", script);
        plot_aperture(script, drawing, column(drawing, "delta"));
    } else if (HAS_COLUMNS("knob", "aperture", "least", "most")) {
        label(script, "Aperture against a knob", "value of the knob", "aperture [σ]");
        fputs("set key bottom center\n", script);
        plot_aperture(script, drawing, column(drawing, "knob"));
    } else if (HAS_COLUMNS("stage", "negative", "positive")) {
        label(script, "Momentum aperture", "stage", "energy deviation");
        fputs("set key center\nset offsets 1, 1, graph 0.05, graph 0.05\n", script);
        plot_curves(script, drawing, "stage", "positive", "negative");
    } else if (HAS_COLUMNS("turn", "survivors", "emittance_x", "emittance_y", "energy_spread")) {
        plot_moments(script, drawing);
    } else if (HAS_COLUMNS("turn", "stage")) {
        label(script, "Losses", "turn", "stage");
        fprintf(
            script,
            "set offsets 1, 1, 1, 1\nplot $data using %d:%d with points pt 7 ps 0.7 lc '#1f5fa8'\n",
            column(drawing, "turn"), column(drawing, "stage"));
    } else if (amplitude && turns && column(drawing, "ray")) {
        label(script, "Survival", "amplitude [σ]", "turns survived");
        fprintf(script,
                "set logscale y\nset offsets 0, 0, graph 0.04, 0\nset cblabel 'ray'\nplot $data "
                "using %d:($%d < 1 ? 1 : $%d):%d with points pt 7 ps 0.8 palette\n",
                amplitude, turns, turns, column(drawing, "ray"));
    } else if (amplitude && column(drawing, "error")) {
        label(script, "One-turn error", "amplitude [region radii]", "error [region radii]");
        fprintf(script,
                "set logscale y\nset format y '10^{%%T}'\nplot $data using %d:($%d < 1e-18 ? 1e-18 "
                ": $%d) with points pt 7 ps 0.5 lc '#1f5fa8'\n",
                amplitude, column(drawing, "error"), column(drawing, "error"));
    } else {
        plot_portrait(script, drawing);
    }
}

static _Noreturn void keep_data_instead(const picture *drawing)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s.txt", drawing->path);
    /* `polymap plot` may be drawing that very file. */
    if (strcmp(path, operands[0]) != 0)
        write_table(open_output(path), path, drawing->names, drawing->rows, drawing->count);
    die(FAILED,
        "drawing needs gnuplot (Debian: apt install gnuplot-nox). The picture's data are in '%s', "
        "for 'polymap plot'",
        path);
}

void draw_picture(picture *drawing)
{
    if (!drawing->path)
        return;
    if (drawing->count == 0)
        die(FAILED, "there is nothing to draw in '%s'", drawing->path);
    FILE *script = tmpfile();
    if (!script)
        die(FAILED, "cannot make a temporary file for gnuplot");
    fputs("$data << END\n", script);
    for (size_t i = 0; i < drawing->count * drawing->columns; i++)
        fprintf(script, "%.12g%c", isfinite(drawing->rows[i]) ? drawing->rows[i] : NAN,
                (i + 1) % drawing->columns ? ' ' : '\n');
    fprintf(
        script,
        "END\nset encoding utf8\nset terminal %s\nunset key\nset grid lc '#dddddd'\n"
        "set palette defined (0 '#30307a', 1 '#2a8ab5', 2 '#58b85c', 3 '#f0c02c', 4 '#c8281e')\n",
        terminal_for(drawing->path));
    plot_kind(script, drawing);
    if (!run_gnuplot(script, drawing->output))
        keep_data_instead(drawing);
    fclose(script);
    free(drawing->rows);
    commit_output(drawing->output);
}
