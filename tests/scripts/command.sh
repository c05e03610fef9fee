#!/usr/bin/env bash
# The command, as a user meets it.
# shellcheck source=tests/support/command.sh
. "$(dirname "$0")/../support/command.sh"

test_every_command_has_help_with_an_example_and_a_manual() {
    for name in compress build fit sample track check info aperture frequency plot compose convert export refactor; do
        "$POLYMAP" "$name" --help >help.txt
        grep -A1 '^Example:' help.txt | grep -q "polymap $name "
    done
    "$ROOT/tools/command_manual.sh" "$POLYMAP" | diff - "$ROOT/man/polymap.1"
    [[ $(POLYMAP_KERNEL=portable "$POLYMAP" --version) == *"kernel: portable"* ]]
}

test_completion_follows_the_help() {
    # shellcheck source=cli/completion.bash
    . "$ROOT/cli/completion.bash"
    complete_words() {
        COMP_WORDS=("$POLYMAP" "$@") COMP_CWORD=$#
        _polymap "$POLYMAP"
        echo "${COMPREPLY[*]}"
    }
    [[ $(complete_words tr) == track && $(complete_words track --back) == --backward ]]
    [[ $(complete_words build --method '') == "kicks paper lenses" ]]
}

test_bad_usage_is_status_2() {
    expect_failure 2 'no command' "$POLYMAP" trak
    expect_failure 2 'no option --turn' "$POLYMAP" track a b --turn 3
    expect_failure 2 'whole number' "$POLYMAP" track a b --turns 1.5
    expect_failure 2 'needs --output' "$POLYMAP" build a
    expect_failure 2 'usage: polymap track' "$POLYMAP" track a
    expect_failure 2 'X,Y,DELTA' "$POLYMAP" build "$MAPS/good-table.map" -o a --region 1,2
    expect_failure 2 'kicks.paper' "$POLYMAP" build "$MAPS/good-table.map" -o a --method best
}

test_bad_input_is_status_1_and_leaves_no_file() {
    local good=$MAPS/good-table.map
    sed '4s/ / x/' "$good" >malformed.map
    sed '5s/ -3 / nan /' "$good" >nan.map
    sed '2s/1 1 /1 0.9 /' "$good" >damped.map
    expect_failure 1 'absent.map.*No such file' "$POLYMAP" build absent.map -o out
    expect_failure 1 'malformed.map, line 4' "$POLYMAP" build malformed.map -o out
    expect_failure 1 'line 5.*NaN' "$POLYMAP" build nan.map -o out
    expect_failure 1 'only order 2' "$POLYMAP" build "$good" --order 3 -o out
    expect_failure 1 'not symplectic.*damping' "$POLYMAP" build damped.map -o out
    expect_failure 1 'polymap build' "$POLYMAP" track "$good" - -o out
    expect_failure 1 'POLYMAP_KERNEL' env POLYMAP_KERNEL=fast "$POLYMAP" --version
    [[ $(ls -A) == $'damped.map\nmalformed.map\nnan.map' ]]
}

test_no_turns_no_particles_and_the_identity_are_not_errors() {
    small_ring 40
    "$POLYMAP" track ring.pmap start.txt --turns 0 >same.txt
    expect_below "$(largest_difference start.txt same.txt)" 0
    "$POLYMAP" track ring.pmap - >none.txt </dev/null
    [[ -z $(rows none.txt) ]]
    "$POLYMAP" track ring.pmap none.txt -o none.npy
    "$POLYMAP" track ring.pmap none.npy | cmp - none.txt
    awk 'BEGIN { for (i = 1; i <= 6; i++) print i, 1, i == 1, i == 2, i == 3, i == 4, i == 5, i == 6 }' |
        "$POLYMAP" build - --method paper -o identity.pmap
    "$POLYMAP" track identity.pmap start.txt --turns 100 >same.txt
    expect_below "$(largest_difference start.txt same.txt)" 0
}

test_the_lhc_goes_forward_and_back_through_every_table_format() {
    "$POLYMAP" build "$RINGS/lhc.map" --method paper -o lhc.pmap
    "$POLYMAP" sample lhc.pmap --region 1.17e-3,1.17e-3,1.3e-4 --count 30 >start.txt
    for ending in txt csv tfs npy; do
        "$POLYMAP" track lhc.pmap start.txt --turns 1e3 -o "end.$ending"
        "$POLYMAP" track lhc.pmap "end.$ending" --turns 1000 --backward >"back.$ending.txt"
        cmp back.txt.txt "back.$ending.txt"
    done
    expect_below "$(largest_difference start.txt back.txt.txt)" 1e-12
    POLYMAP_KERNEL=portable "$POLYMAP" track lhc.pmap - --turns 1000 --threads 3 <start.txt | cmp - end.txt
}

test_a_history_holds_the_survivors_of_each_recorded_turn() {
    small_ring 40
    "$POLYMAP" track ring.pmap start.txt --turns 25 --aperture 0.03,1 --every 10 --history history.txt >end.txt
    "$POLYMAP" track ring.pmap start.txt --turns 20 --aperture 0.03,1 >twenty.txt
    diff <(awk '$1 == 20' history.txt | cut -d' ' -f3-) <(awk '$7 == 20' twenty.txt | cut -d' ' -f1-6)
    [[ $(awk '$1 == 0' history.txt | wc -l) == 40 && $(awk '$1 == 20' history.txt | wc -l) -lt 40 ]]
    "$POLYMAP" track ring.pmap start.txt --turns 25 --aperture 0.03,1 --json >report.json
    grep -q "\"survived\": $(awk '$7 == 25' end.txt | wc -l)," report.json
}

test_sample_track_and_fit_need_no_script() {
    "$POLYMAP" build "$RINGS/sps.map" --order 5 -o truth.pmap
    "$POLYMAP" sample "$RINGS/sps.map" --region "$SPS_REGION" --count 2000 >start.txt
    "$POLYMAP" track truth.pmap start.txt | paste start.txt - >pairs.txt
    sed -i '1s/\t#/ /' pairs.txt
    "$POLYMAP" fit pairs.txt --tolerance 1e-3 -o fitted.pmap
    [[ $("$POLYMAP" info fitted.pmap | reported order) == 3 ]]
    "$POLYMAP" check fitted.pmap --against pairs.txt >check.txt
    expect_below "$(reported error <check.txt)" 1e-3
    expect_below "$(reported 'symplectic error' <check.txt)" 1e-13
    "$POLYMAP" track fitted.pmap start.txt 2>said.txt >/dev/null
    [[ ! -s said.txt ]]
    "$POLYMAP" sample --half-widths 0.1,0,0,0,0,0 --count 9 | "$POLYMAP" track fitted.pmap - 2>said.txt >/dev/null
    [[ $(grep -c 'outside the map.s region' said.txt) == 1 ]]
    expect_failure 1 'too few pairs' "$POLYMAP" fit pairs.txt --order 9 -o fitted.pmap
}

test_refactor_solves_a_thin_sextupole() {
    echo '28 0.5' | "$POLYMAP" refactor - >b.txt
    [[ $(rows b.txt | wc -l) == 182 ]]
    expect_below "$(awk '$1 == 28 { print ($2 - 0.5) ^ 2 }' b.txt)" 1e-28
    echo '27 1' >a.txt
    expect_failure 1 '28 to 209' "$POLYMAP" refactor a.txt
}

test_several_maps_and_knobs_name_the_option_that_settles_them() {
    local sectors=$MAPS/elena_sectors.tfs
    expect_failure 1 '7 maps.*--select' "$POLYMAP" build "$sectors" -o out
    "$POLYMAP" info "$sectors" | grep -q 'number 2, name LNR.MBHEK.0245'
    cmp <("$POLYMAP" convert "$sectors" --select 2) <("$POLYMAP" convert "$sectors" --select lnr.mbhek.0245)
    expect_failure 1 '--beta0' "$POLYMAP" build "$MAPS/sps_order2.json" --variables madx -o out
    "$POLYMAP" build "$MAPS/sps_order2.json" --variables madx --beta0 0.99935 -o out
    "$POLYMAP" convert "$MAPS/good-sixtrack.fort18" --param 1=4 | grep -q '^2  2.0*e+00 0 0 0 0$'
    expect_failure 1 'no such knob' "$POLYMAP" convert "$MAPS/good-sixtrack.fort18" --param 2=4
}

test_compose_multiplies_and_chains() {
    small_ring 40
    "$POLYMAP" compose ring.pmap:2 ring.pmap --repeat 2 -o six.pmap
    "$POLYMAP" track six.pmap start.txt >chained.txt
    "$POLYMAP" track ring.pmap start.txt --turns 6 >turned.txt
    expect_below "$(largest_difference chained.txt turned.txt)" 0
    "$POLYMAP" compose "$MAPS/good-table.map:5" | grep -q '^1  1.0*e+01 0 1 0 0 0 0$'
    "$POLYMAP" compose "$MAPS/elena_sectors.tfs" -o elena.pmap
    [[ $("$POLYMAP" info elena.pmap | reported 'keeps energy') == yes ]]
    "$POLYMAP" compose elena.pmap rf:1e-9,-0.2,0 -o bunched.pmap
    [[ $("$POLYMAP" info bunched.pmap | reported 'keeps energy') == no ]]
    expect_failure 1 'madx.*ptc' "$POLYMAP" compose elena.pmap "$MAPS/leir_56d_order2.fort18" -o out
    expect_failure 1 '6 variables.*4 variables' "$POLYMAP" compose elena.pmap "$MAPS/good-sixtrack.fort18" -o out
}

run_tests "$@"
