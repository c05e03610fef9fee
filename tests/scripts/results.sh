#!/usr/bin/env bash
# Orbits, tunes and verdicts that are easy to get wrong without a word.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

# columns LIST COMMAND...: those columns of the command's table.
columns() {
    "$POLYMAP" "${@:2}" | rows | cut -d' ' -f"$1"
}

# A ring of tune 0.25 and beta 10, after which px gains 1e-4 + 2 x^2, as COSY prints it. Its closed
# orbit has x = 10 px, and 2 px = 1e-4 + 2 x^2.
steered_ring() {
    printf '%s\n' ' 0.0 1.0E-04 0.0 0.0 0.0 000000' ' 0.0 -0.1 0.0 0.0 0.0 100000' \
        ' 10.0 0.0 0.0 0.0 0.0 010000' ' 0.0 0.0 0.6 -0.8 0.0 001000' ' 0.0 0.0 0.8 0.6 0.0 000100' \
        ' 0.0 200.0 0.0 0.0 0.0 020000' ' ------------------------------------------------------------'
}

test_a_ring_expanded_about_the_origin_is_centred_on_its_orbit() {
    local case=$FAULTS/orbit_reported_as_zero orbit
    for region in '' 1e-3,1e-3,1e-4; do
        "$POLYMAP" build "$case/map.json" ${region:+--region "$region"} -o m.pmap
        expect_near "$(about m.pmap orbit)" "$(rows "$case/orbit.txt")" 1e-9
        expect_near "$(about m.pmap tunes)" "0.166787 0.782842" 1e-6
        [[ $(columns 7 track m.pmap "$case/orbit.txt" --turns 99 --aperture 1e-6,1e-6) == 99 ]]
    done
    steered_ring >pm.txt
    orbit=$(awk 'BEGIN { p = (2 - sqrt(4 - 0.08)) / 400; printf "%.17g %.17g 0 0", 10 * p, p }')
    for options in '' '--method paper' '--region 1e-4,1e-4,0' '--region 1e-4,1e-4,0 --method lenses'; do
        # shellcheck disable=SC2086
        expect_note 'assuming a ring.*--entrance' "$POLYMAP" build pm.txt $options -o m.pmap
        expect_near "$(about m.pmap orbit)" "$orbit" 1e-9
    done
    expect_note 'taken as a line' "$POLYMAP" build pm.txt --entrance 0,0,0,0 -o m.pmap
    expect_near "$(about m.pmap orbit)" "0 0 0 0" 0
}

test_a_chain_finds_the_stable_orbit_of_its_rf() {
    local arcs=$FAULTS/chain_orbit_rf_phase/arcs.map
    "$POLYMAP" compose "$arcs" rf:4e-5,-0.4,1.3 -o m.pmap
    expect_near "$(about m.pmap orbit)" "0 0 0 0 3.25 0" 1e-9
    expect_near "$(about m.pmap tunes)" "0.31 0.22 0.0049314" 1e-7
    expect_note 'no stable closed orbit' "$POLYMAP" compose "$arcs" rf:4e-5,-0.4,1.3,-5e-5 -o m.pmap
}

test_composing_keeps_a_steering_kick() {
    local arcs=$FAULTS/chain_orbit_rf_phase/arcs.map
    cat "$FAULTS/csv_first_row_dropped/id.map" - <<<'2 1e-4 0 0 0 0 0 0' >kick.map
    for cavity in '' rf:4e-5,-0.4,0; do
        expect_note 'starts on the axis' "$POLYMAP" compose "$arcs" kick.map $cavity -o m.pmap
        expect_near "$(image m.pmap - <<<'0 0 0 0 0 0')" "0 1e-4 0 0 0 0" 1e-18
        # beta theta cot(pi Q) / 2, and theta / 2.
        expect_near "$(about m.pmap orbit)" "3.3979965e-4 5e-5 0 0 0 0" 1e-11
    done
}

test_a_region_in_the_wrong_units_is_refused_and_a_doubtful_one_noted() {
    local case=$FAULTS/region_too_large
    for method in kicks paper; do
        expect_failure 1 'right units.*metres' \
            "$POLYMAP" build "$case/fort.18" --method $method --region 10,10,1e-3 -o m.pmap
    done
    [[ ! -e m.pmap ]]
    expect_note doubtful "$POLYMAP" build "$case/fort.18" --region 0.15,0.15,1e-3 -o m.pmap
    "$POLYMAP" build "$case/fort.18" --region 0.01,0.01,1e-3 -o m.pmap 2>said.txt
    [[ $(grep -c doubtful said.txt) == 0 ]]
    expect_near "$(image m.pmap "$case/one.txt")" -9.399e-3 1e-6
}

test_a_tune_near_an_integer_is_right_or_nan_with_a_reason() {
    local case=$FAULTS/frequency_near_integer
    "$POLYMAP" build "$case/m.map" -o m.pmap
    expect_near "$(columns 7 frequency m.pmap "$case/one.txt")" 0.0005 1e-9
    [[ $(columns 7 frequency m.pmap "$case/one.txt" --turns 128) == nan ]]
    expect_note 'too near an integer.*more turns' "$POLYMAP" frequency m.pmap "$case/one.txt" --turns 128
}

test_a_synchrotron_line_is_not_taken_for_the_tune() {
    local case=$FAULTS/frequency_synchrotron_line
    "$POLYMAP" build "$case/m.map" -o m.pmap
    expect_near "$(columns 7,8 frequency m.pmap "$case/one.txt")" "0.9180 0.22" 1e-6
}

# A drift of 2 m, px -= 1000 x^3, and a drift of 1 m.
test_a_map_that_is_one_kick_stays_exact() {
    printf '%s\n' '1 1 1 0' '1 3 0 1' '2 1 0 1' {1,2}' '{'-1000 3 0','-6000 2 1','-12000 1 2','-8000 0 3'} >m.map
    for method in kicks paper; do
        "$POLYMAP" build m.map --method $method -o m.pmap
        expect_near "$(image m.pmap - <<<'4e-3 3e-3 0 0 0 0')" "0.012 0.002" 1e-13
    done
}

test_a_failed_fit_does_not_blame_exact_pairs() {
    "$POLYMAP" fit "$FAULTS/symplectic_pairs_refused/pairs.npy" --order 5 -o m.pmap 2>said.txt &&
        fail "the fit passed"
    grep -q 'the fit failed' said.txt
    [[ $(grep -Ec 'symplectic|slopes|radiation' said.txt) == 0 ]]
}

run_tests "$@"
