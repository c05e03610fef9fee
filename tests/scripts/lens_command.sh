#!/usr/bin/env bash
# Lenses, through the command.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

readonly NEAR_AXIS=0.01,0.007,5e-4

test_lenses_are_built_refitted_and_resumed() {
    "$POLYMAP" build "$RINGS/sps.map" --method lenses --region $NEAR_AXIS --tolerance 1e-3 -o ring.pmap
    [[ $(about ring.pmap method) == lenses ]]
    expect_below "$(about ring.pmap 'longitudinal error')" 1e-3
    "$POLYMAP" build "$RINGS/sps.map" --order 5 -o truth.pmap
    "$POLYMAP" sample ring.pmap --count 1500 >start.txt
    paste <(rows start.txt) <(image truth.pmap start.txt | cut -d' ' -f1-6) >pairs.txt
    "$POLYMAP" fit pairs.txt --method lenses --tolerance 1e-3 --start ring.pmap -o ring.pmap
    expect_below "$("$POLYMAP" check ring.pmap --against pairs.txt | reported error)" 1.2e-3
    "$POLYMAP" track ring.pmap start.txt --turns 5 --checkpoint state >/dev/null
    expect_note 'at turn 5' "$POLYMAP" track ring.pmap start.txt --turns 9 --checkpoint state -o end.txt
    "$POLYMAP" track ring.pmap start.txt --turns 9 | cmp - end.txt
    expect_failure 1 'input too' "$POLYMAP" fit pairs.txt --method lenses --start ring.pmap -o pairs.txt
}

test_the_options_of_lenses_need_the_method_and_a_region() {
    local build=("$POLYMAP" build "$MAPS/good-table.map" -o out)
    expect_failure 2 '--lenses needs --method lenses' "${build[@]}" --lenses 3
    expect_failure 2 '--start needs --method lenses' "${build[@]}" --start old.pmap
    expect_failure 2 'needs --region' "${build[@]}" --method lenses
    expect_failure 2 'kicks or lenses' "$POLYMAP" fit pairs.txt --method paper -o out
}

run_tests "$@"
