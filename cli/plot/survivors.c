#include "plot/survivors.h"

#include "options.h"
#include "plot/gnuplot.h"

#include <math.h>

enum { X, Y, ENERGY, HOST_TURNS, MAP_TURNS };

/* The extreme of a column on one side of zero. */
static double extreme(const picture *drawing, int column, int sign)
{
    double most = 0;
    for (size_t i = 0; i < drawing->count; i++) {
        const double value = sign * drawing->rows[i * drawing->columns + (size_t)column];
        most = isfinite(value) ? fmax(most, value) : most;
    }
    return sign * most + 0.0;
}

/* A ring marks a particle whose fate is not the same in the other panel. */
static void plot_panel(FILE *script, const picture *drawing, int sign, int column, double turns)
{
    const char *energy = polymap_variables_coordinate(drawing->variables,
                                                      polymap_variables_energy(drawing->variables));
    fprintf(script, "set title '%s, %s = %.3g' noenhanced offset 0, -0.7\n",
            column == HOST_TURNS ? "host" : "map", energy, extreme(drawing, ENERGY, sign));
    fprintf(script,
            "y(chosen, energy, value) = chosen && sgn(energy) == %d ? value * scale : NaN\n"
            "plot $data using ($1 * scale):(y($%d >= turns, $3, $2)) with points pt 7 ps 0.7 lc "
            "'#1f5fa8' title 'survives %.0f turns', "
            "'' using ($1 * scale):(y($%d < turns, $3, $2)) with points pt 2 ps 0.6 lc '#999999' "
            "title 'lost', "
            "'' using ($1 * scale):(y(($4 < turns) != ($5 < turns), $3, $2)) with points pt 6 ps "
            "1.4 lc '#c8281e' title 'differs'\nunset key\n",
            sign, column + 1, turns, column + 1);
}

void plot_survivors(FILE *script, const picture *drawing)
{
    const double turns = fmax(extreme(drawing, HOST_TURNS, 1), extreme(drawing, MAP_TURNS, 1));
    const double scale = 1e3 / polymap_variables_metre(drawing->variables);
    fprintf(script, "turns = %.0f\nscale = %g\n", turns, scale);
    for (int axis = X; axis <= Y; axis++)
        fprintf(script, "set %crange [%g:%g]\n", "xy"[axis],
                1.05 * scale * extreme(drawing, axis, -1),
                1.05 * scale * extreme(drawing, axis, 1) + 1e-9);
    fputs("set key at screen 0.5, 0.02 center center vertical maxrows 1 samplen 1\n"
          "set tics font ',10'\n"
          "set multiplot layout 3, 2 margins 0.14, 0.98, 0.13, 0.9 spacing 0.08, 0.09 title ",
          script);
    print_quoted(script, text_of(TITLE) ? text_of(TITLE) : "Survivors of the check");
    fputs(" noenhanced\n", script);
    for (int sign = 1; sign >= -1; sign--)
        for (int column = HOST_TURNS; column <= MAP_TURNS; column++) {
            fprintf(script, "set xlabel '%s' offset 0, 0.5\nset ylabel '%s'\n",
                    sign < 0 ? "x [mm]" : "", column == HOST_TURNS ? "y [mm]" : "");
            plot_panel(script, drawing, sign, column, turns);
        }
    fputs("unset multiplot\n", script);
}
