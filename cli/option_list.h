/* Every option: its identifier, its name, the name of its value (NULL for a flag) and its help. */
#ifndef CLI_OPTION_LIST_H
#define CLI_OPTION_LIST_H

#define ALL_OPTIONS(X) \
    X(OUTPUT, "output", "FILE", "Write the result to this file; - is standard output.") \
    X(JSON, "json", NULL, "Print the report as JSON.") \
    X(THREADS, "threads", "N", \
      "Use N threads. The default is every core allowed, or one for each MPI rank.") \
    X(PLOT, "plot", "FILE", "Also draw the result with gnuplot, to a .png, .svg or .pdf file.") \
    X(TITLE, "title", "TEXT", "Put this title on the picture.") \
    X(PLANE, "plane", "x|y|z|4|5|6", \
      "The plane of a phase portrait. The default is x, the first.") \
    X(FORMAT, "format", "NAME", \
      "Read the map as table, ptc, sixtrack, ptc-table, sectormap, madng, cosy, marylie, " \
      "marylie-file, bmad, bmad-show, elegant, tracy or xtrack, whatever its content suggests.") \
    X(SELECT, "select", "NAME|N", \
      "Take this map, of several in the file; they are numbered from 1.") \
    X(PARAM, "param", "K=VALUE,...", \
      "Set the knob K, by its number from 1, or by its name in a .pmap file. A knob is at 0 by " \
      "default, or at the centre of the range that was fitted. May be repeated.") \
    X(KEEP_KNOBS, "keep-knobs", NULL, \
      "Keep the file's knobs as knobs of the result, which must be kicks.") \
    X(KNOB, "knob", "NAME=LOW,HIGH", "A knob of the fit, and its range. May be repeated.") \
    X(SETTINGS, "settings", "FILE", \
      "A table of knobs' values, with a row for each particle, or for each set of rays of an " \
      "aperture. Its header names the knobs; without one they come in their own sequence.") \
    X(RIPPLE, "ripple", "K=AMPLITUDE,TUNE,PHASE", \
      "Add AMPLITUDE sin(2 pi TUNE turn + PHASE) to the knob K. The first turn is 0. May be " \
      "repeated.") \
    X(RAMP, "ramp", "FILE", \
      "A table of turns, and then of knobs' values as in --settings. The knobs go straight from " \
      "row to row, and stay level before the first and after the last.") \
    X(DIMENSION, "dimension", "N", \
      "The number of phase-space variables: in a PTC or Tracy print whose other variables are " \
      "knobs, or to fit only the first 2 or 4.") \
    X(FILE_VARIABLES, "file-variables", "NAME", \
      "Say whose variables the file has, where it does not record them, such as xtrack for a " \
      "plain table, or ptc-path for PTC with time=false.") \
    X(ENTRANCE, "entrance", "X,PX,Y,PY,Z,PZ", \
      "The orbit at the entrance of a transfer line, where the file does not say. Without it, " \
      "the file is read as a ring.") \
    X(VARIABLES, "variables", "NAME", \
      "Convert the map to the variables of madx, ptc, marylie, bmad or xtrack. For fit and " \
      "sample, name the variables of the points: those, or ptc-path, sixtrack, cosy, elegant, " \
      "tracy or pyat.") \
    X(BETA0, "beta0", "B", \
      "The reference particle's speed over that of light, where a conversion needs it.") \
    X(LENGTH, "length", "L", \
      "The length of the ring in metres, which turns a path length into a time.") \
    X(METHOD, "method", "kicks|paper|lenses", \
      "Make kicks (the default), the paper's 23 factors (not for fit), or lenses, which track " \
      "the fastest. Lenses from a Taylor map need --region.") \
    X(ORDER, "order", "N", \
      "The order, up to 11. For build, the default is the map's own, at most 7 (3 for the " \
      "paper's method); for fit it is 7. For lenses it is the highest order of any, and 9 by " \
      "default.") \
    X(LENSES, "lenses", "N", "Fit this many lenses, and do not search for the fewest.") \
    X(START, "start", "OLD.pmap", \
      "Begin the fit from these lenses, as of a ring that differs a little. -o may name the same " \
      "file.") \
    X(REGION, "region", "X,Y,DELTA", \
      "Where the particles are, about the closed orbit and in the map's units: betatron " \
      "amplitudes with (ax/X)^2 + (ay/Y)^2 <= 1, and energy deviations up to DELTA.") \
    X(TOLERANCE, "tolerance", "E", \
      "Take the lowest order, and the fewest terms, with a one-turn error of at most E. For " \
      "lenses the default is 1e-4.") \
    X(FRAME, "frame", "auto|none", \
      "Factor in Floquet coordinates (the default), or in the map's own.") \
    X(DEFECT_LIMIT, "defect-limit", "D", \
      "Repair a symplectic defect up to D, and refuse a larger one. The default is 1e-3.") \
    X(SEED, "seed", "N", "Take another sequence of sampled points, or of radiation noise.") \
    X(RADIATION, "radiation", "remove|keep", \
      "Remove a Taylor map's damping (the default), or keep it as a radiation stage.") \
    X(DAMPING, "damping-turns", "TX,TY,TS", \
      "The turns in which each plane's amplitudes fall by a factor of e.") \
    X(SPREAD, "energy-spread", "S", "The root mean square of the energy variable at equilibrium.") \
    X(LOSS, "energy-loss", "U", \
      "The energy lost in a turn, in units of the energy variable. The RF restores it, at a new " \
      "synchronous phase.") \
    X(TO, "to", "NAME", \
      "Write a Taylor map as table, ptc, madng, bmad or marylie-file. The default follows the " \
      "ending .fort18, .madng, .bmad or .marylie, and is otherwise table.") \
    X(NAME, "name", "NAME", \
      "Begin every name in the source with this: letters, digits and underscores. The default is " \
      "ring.") \
    X(REPEAT, "repeat", "N", "Apply the whole sequence N times.") \
    X(COUNT, "count", "N", "Write N points. The default is 20000.") \
    X(TWISS, "twiss", "BX,AX,BY,AY[,DX,DPX,DY,DPY[,RATIO]]", \
      "Sample the region with these Twiss values and dispersions. RATIO is the time's amplitude " \
      "over the energy's, and 0 without RF.") \
    X(WIDTHS, "half-widths", "X,PX,Y,PY,Z,PZ", \
      "Sample a box with these half-widths, of which there may be up to 12.") \
    X(ORBIT, "orbit", "X,PX,Y,PY,Z,PZ", \
      "The centre for --twiss and --half-widths. The default is zero.") \
    X(TURNS, "turns", "N", "Track N turns, such as 1000 or 1e6.") \
    X(BACKWARD, "backward", NULL, "Apply the inverse map.") \
    X(APERTURE, "aperture", "X,Y", \
      "Lose particles farther than this from the closed orbit, in the map's units. The default " \
      "is 1 m.") \
    X(EVERY, "every", "K", \
      "Record the surviving particles every K turns. The default is every turn.") \
    X(HISTORY, "history", "FILE", \
      "Write those records, from turn 0: the turn, the particle from 0, and its coordinates.") \
    X(MOMENTS, "moments", "FILE", \
      "Write, for each of those turns, the survivors' number, centroid, emittances, energy " \
      "spread " \
      "and bunch length. Without --history, --plot draws them.") \
    X(LOSSES, "losses", "FILE", \
      "Write each lost particle's number, and the turn and the stage that lost it, all from 0.") \
    X(WITHOUT, "without", "EFFECT,...", "Leave out the map's noise, damping or aperture stages.") \
    X(CHECKPOINT, "checkpoint", "FILE", \
      "Save the run in this file at intervals and on SIGTERM or SIGINT, and resume from it if it " \
      "exists.") \
    X(INTERVAL, "checkpoint-interval", "SECONDS", \
      "The time between checkpoints. The default is 60.") \
    X(AGAINST, "against", "PAIRS", "Measure the one-turn error against these tracked pairs.") \
    X(WEIGHTS, "weights", "FILE", \
      "A matrix W, six numbers a row, for the error |W (mapped - tracked)|. The default gives " \
      "transverse Floquet coordinates in units of the region's radius.") \
    X(EMITTANCE, "emittance", "EX[,EY]", "The geometric emittance, in metres.") \
    X(NORMALISED, "normalised-emittance", "EX[,EY]", \
      "The normalised emittance, in metres. It needs --gamma, and may be spelt with a z.") \
    X(GAMMA, "gamma", "G", "The reference particle's Lorentz factor.") \
    X(DELTA, "delta", "D", \
      "The particles' deviation in the map's energy variable. The default is 0.") \
    X(DELTAS, "deltas", "FROM,TO,STEP", \
      "Find the aperture at each of these energy deviations. With --momentum they are tried with " \
      "both signs, and by default a short run finds how far to go.") \
    X(MOMENTUM, "momentum", NULL, "Find the momentum aperture.") \
    X(STAGES, "stages", "FROM,TO", \
      "With --momentum, take only the sections among these stages, which are counted from 0.") \
    X(RAYS, "rays", "N", "Use N rays, at angles of 90 (k + 1) / (N + 1) degrees to the x axis.") \
    X(AMPLITUDES, "amplitudes", "FROM,TO,STEP", \
      "The amplitudes on each ray, in sigma. By default, a short run finds how far to go.") \
    X(SURVIVAL, "survival", "FILE", \
      "Also write each starting point, with its ray, amplitude and turns survived.")

#endif
