#!/usr/bin/env bash
# The commands warn when their result is decided beyond the map's reach, and only then.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

readonly DOUBT="decided beyond the map's reach.*compress"

# expect_doubt TIMES ARGUMENTS...: the warning stands that often on standard error, and in the JSON.
expect_doubt() {
    local times=$1
    shift
    "$POLYMAP" "$@" --json >report.json 2>said
    [[ $(grep -c "$DOUBT" said) == "$times" ]] || fail "from $*: $(cat said)"
    [[ $(grep -c "\"warning\": .*$DOUBT" report.json) == "$times" ]]
    [[ $(grep -c '"beyond_reach": [1-9]' report.json) == "$times" ]]
}

test_each_command_warns_beyond_the_reach() {
    small_ring 20
    local x wall=(--aperture '0.03,0.03' --turns 64)
    read -r x _ <<<"$(about ring.pmap reach)"
    expect_doubt 0 track ring.pmap start.txt --turns 10
    "$POLYMAP" sample ring.pmap --region "$x,1e-6,0" --count 20 -o near.txt
    expect_doubt 0 track ring.pmap near.txt
    awk -v x="$x" 'BEGIN { print 1.1 * x, 0, 0, 0, 0, 0 }' >far.txt
    expect_doubt 1 track ring.pmap far.txt
    expect_doubt 0 track ring.pmap far.txt --turns 0
    expect_doubt 1 track ring.pmap far.txt "${wall[@]}"
    # A loss within the reach shows that the map has not caused those beyond it.
    cat near.txt far.txt >both.txt
    expect_doubt 0 track ring.pmap both.txt "${wall[@]}"
    for study in aperture frequency; do
        expect_doubt 1 $study ring.pmap --emittance 7e-8 --rays 3 --turns 64
        expect_doubt 0 $study ring.pmap --emittance 7e-8 --rays 3 "${wall[@]}"
    done
}

test_a_map_of_the_last_release_has_no_reach() {
    local old=$ROOT/tests/files/compatibility/v1-kicks-6d.pmap
    [[ -z $(about "$old" reach) ]]
    expect_doubt 0 aperture "$old" --emittance 1e-8 --turns 10
}

test_a_light_source_warns() {
    need_reference rings/sls/order7.map
    "$POLYMAP" build "$REFERENCE/rings/sls/order7.map" -o ring.pmap
    expect_doubt 1 aperture ring.pmap --emittance 5e-9 --turns 1000
    expect_doubt 1 aperture ring.pmap --emittance 5e-9,5e-12 --turns 1000
}

test_the_hadron_colliders_do_not() {
    need_reference rings/hllhc/order9.map
    "$POLYMAP" build "$REFERENCE/rings/lhc/order9.map" -o ring.pmap
    expect_doubt 0 aperture ring.pmap --emittance 7.8189e-9 --turns 1000
    "$POLYMAP" build "$REFERENCE/rings/hllhc/order9.map" -o ring.pmap
    expect_doubt 0 aperture ring.pmap --emittance 3.351e-10 --delta 2.7e-4 --turns 1000
}

run_tests "$@"
