# gnuplot -c bench/choosing.gp POINTS PICTURE, where make bench wrote POINTS as choosing.txt.
set terminal pngcairo size 800,520 font "sans,11"
set output ARG2
set title "The LHC on one core"
set xlabel "time for a particle-turn (ns)"
set ylabel "one-turn error"
set logscale xy
set xrange [10:*]
set format y "10^{%T}"
set grid
set key top right
plot ARG1 index 0 using 1:2 with linespoints lw 2 pt 7 lc "#0072b2" title "lenses, by tolerance", \
     "" index 0 using 1:2:3 with labels right offset -1,0 tc "#0072b2" notitle, \
     "" index 1 using 1:2 with linespoints lw 2 pt 5 lc "#d55e00" title "kicks, by order", \
     "" index 1 using 1:2:3 with labels left offset 1,0.4 tc "#d55e00" notitle, \
     "" index 2 using 1:2 with points pt 9 ps 1.6 lc "#009e73" title "the paper's factors"
