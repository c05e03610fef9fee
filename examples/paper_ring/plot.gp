# gnuplot -c plot.gp POINTS PICTURE.png
set terminal pngcairo size 760,620 font "sans,12"
set output ARG2
set title "5109 elements as 23 polynomial factors: every 1000th of a million turns"
set xlabel "q_1 = x (mm)"
set ylabel "p_1 = p_x (µrad)"
set encoding utf8
set border 3 linecolor "#555555"
set tics nomirror out
set palette defined (0 "#e08214", 1 "#b2182b", 2 "#542788", 3 "#2166ac")
unset colorbox
unset key
plot ARG1 using (1e3 * $3):(1e6 * $4):2 with points pointtype 7 pointsize 0.3 palette
