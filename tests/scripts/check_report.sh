#!/usr/bin/env bash
# What `info` says and draws of a compressed ring's check.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

readonly STORED=$ROOT/tests/files/compatibility

test_the_report_is_printed() {
    "$POLYMAP" info "$STORED/v2-compressed.pmap" >printed
    grep -A1 -x 'check:' printed | grep '^    checked against  *the host'
    grep '^    aperture .*%' printed
    "$POLYMAP" info "$STORED/v2-compressed.pmap" --json | grep '"check": "checked against.*\\ntunes'
    [[ $("$POLYMAP" info "$STORED/v2-lenses.pmap" --json) != *check* ]]
}

test_survivors_are_drawn_side_by_side() {
    need_command gnuplot
    "$POLYMAP" info "$STORED/v2-compressed.pmap" --plot both.svg --title "\`cells\`"
    [[ $(grep -c '>host, pz = ' both.svg) == 3 && $(grep -c '>map, pz = ' both.svg) == 3 ]]
    grep -F "\`cells\`" both.svg
    (($(grep -c '<use ' both.svg) > 400))
}

test_only_a_compressed_ring_has_survivors() {
    expect_failure 1 'holds no check' "$POLYMAP" info "$STORED/v2-lenses.pmap" --plot none.png
    expect_failure 1 'holds no check' "$POLYMAP" info "$MAPS/good-table.map" --plot none.png
    [[ ! -e none.png ]]
}

run_tests "$@"
