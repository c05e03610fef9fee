#!/usr/bin/env bash
# The examples of docs/rings.md, at fewer turns.
# shellcheck source=tests/support/harness.sh
source "$(dirname "$0")/../support/harness.sh"
export LC_ALL=C

test_the_papers_ring_is_stable_and_is_drawn() {
    "$BUILD/examples/paper_ring" 50000 >points.txt
    grep -q '^# 5109 elements, 23 factors' points.txt
    grep -q '^# 7 of 7 particles completed 50000 turns' points.txt
    [[ $(grep -vc '^#' points.txt) == 350 ]]
    expect_below "$(awk '!/^#/ && $3 * $3 > most { most = $3 * $3 }
        !/^#/ && /nan/ { unsound = 1 } END { print (unsound ? "nan" : sqrt(most)) }' points.txt)" 3.5e-3
    need_command gnuplot
    gnuplot -c "$ROOT/examples/paper_ring/plot.gp" points.txt ring.png
    [[ -s ring.png ]]
}

test_its_error_falls_with_the_fourth_power_and_at_order_7_the_eighth() {
    "$BUILD/examples/paper_ring_accuracy" >errors.txt
    for order in 3 7; do
        expect_below "$(awk -v order=$order '$2 == order { miss = $5 - order - 1; seen = 1 }
            END { if (seen) print (miss < 0 ? -miss : miss) }' errors.txt)" 0.1
    done
}

test_the_taylor_map_drifts_and_the_polynomial_map_does_not() {
    "$BUILD/examples/long_term" "$ROOT/examples/rings/lhc.map" 5 30000 >amplitudes.txt
    read -r taylor polynomial < <(awk '$2 == 2 { t = $3; p = $4; if (!t0) { t0 = t; p0 = p } }
        END { print sqrt((t - t0) ^ 2), sqrt((p - p0) ^ 2) }' amplitudes.txt)
    expect_below 0.04 "$taylor"
    expect_below "$polynomial" 0.01
}

run_tests "$@"
