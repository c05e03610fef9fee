# gnuplot -c plot.gp AMPLITUDES PICTURE.png
set encoding utf8
set terminal pngcairo size 960,480 font "sans,12"
set output ARG2
array last[10]
do for [k = 0:9] {
    stats ARG1 every 5::(k % 5) using 1:(column(3 + k / 5)) nooutput
    last[k + 1] = STATS_max_x / 1e6
}
set multiplot layout 1,2 title "LHC at injection, order 7: the same five particles for a million turns"
set xlabel "turns (millions)"
set ylabel "betatron amplitude (σ)"
set xrange [0:1]
set yrange [0:16]
set border 3 linecolor "#555555"
set tics nomirror out
set grid ytics linetype 1 linecolor "#e4e4e4"
unset key
do for [panel = 1:2] {
    set title (panel == 1 ? "Taylor map" : "polynomial map")
    unset label
    do for [k = 5 * panel - 4:5 * panel] {
        if (last[k] < 1) { set label "lost" at last[k], 15.3 offset 0.8, 0 textcolor rgb "#555555" }
    }
    plot for [i = 0:4] ARG1 every 5::i using ($1 / 1e6):(column(2 + panel)) \
        with lines linewidth 2 linecolor rgb (panel == 1 ? "#b2182b" : "#2166ac")
}
unset multiplot
