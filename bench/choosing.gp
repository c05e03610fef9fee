# choosing.py defines `kernel` and $points: nanoseconds, error and label, in a block for each method.
stats $points using 1 nooutput
set terminal pngcairo size 800,520 font "sans,11"
set title "The LHC at injection, on one core with the ".kernel." kernel"
set xlabel "time for a particle-turn (ns)"
set ylabel "one-turn error"
set logscale xy
set format y "10^{%T}"
set xrange [STATS_min / 2:STATS_max * 1.5]
set xtics (5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000)
set grid
set key top right
plot $points index 0 using 1:2 with linespoints lw 2 pt 7 lc "#0072b2" title "lenses, by tolerance", \
     "" index 0 using 1:2:3 with labels right offset -1,-0.2 tc "#0072b2" notitle, \
     "" index 1 using 1:2 with linespoints lw 2 pt 5 lc "#d55e00" title "kicks, by order", \
     "" index 1 using 1:2:3 with labels right offset -0.8,-0.6 tc "#d55e00" notitle, \
     "" index 2 using 1:2 with points pt 9 ps 1.6 lc "#009e73" title "the paper's factors"
