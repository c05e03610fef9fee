#!/usr/bin/env bash
# polymap export, with the usual C compiler. .ci/steps/export tries the others, on real rings.
# shellcheck source=tests/support/export.sh
. "$(dirname "$0")/../support/export.sh"

readonly SPECIMENS=$ROOT/tests/files/compatibility

# Zeros of both signs, small and large amplitudes, and a particle that starts outside.
write_particles() {
    printf '%s\n' '0 0 0 0 0 0' '-0.0 -0.0 -0.0 -0.0 -0.0 -0.0' '1e-3 1e-4 -2e-3 3e-4 1e-3 2e-4' \
        '-4e-3 2e-3 3e-3 -1e-3 -2e-3 -1e-3' '0.9 0.5 -0.8 0.3 0.01 0.01' '2000 0 0 0 0 0' >start.txt
}

test_every_kind_of_map_keeps_its_bits_and_its_losses() {
    write_particles
    for specimen in "$SPECIMENS"/v[2-9]-*.pmap; do
        [[ $specimen != *-8d.pmap ]] || continue
        prepare "$specimen" start.txt 20
        build_host "${CC:-cc}" -std=c99 -O1
        ./host 20 <start.txt | has_the_wanted_bits || fail "$specimen differs"
    done
}

test_eight_variables_keep_their_bits() {
    write_particles
    sed -i.six 's/$/ 2e-3 -1e-3/' start.txt
    prepare "$SPECIMENS/v2-kicks-8d.pmap" start.txt 20
    build_host "${CC:-cc}" -std=c99 -O1 -DCOORDINATES=8
    if grep -w nan ring.h; then fail "a figure is missing"; fi
    ./host 20 <start.txt | has_the_wanted_bits
}

test_backward_gives_the_inverse() {
    write_particles
    prepare "$SPECIMENS/v2-chain.pmap" start.txt 20 --backward
    build_host "${CC:-cc}" -std=c99 -O1
    ./host 20 <start.txt | has_the_wanted_bits
}

test_maps_of_different_names_share_a_file_and_of_one_name_clash() {
    "$POLYMAP" export "$SPECIMENS/v2-rf.pmap" --name int >first.h
    "$POLYMAP" export "$SPECIMENS/v2-paper.pmap" --name double >second.h
    "$POLYMAP" export "$SPECIMENS/v2-paper.pmap" --name int >third.h
    printf '#include "%s.h"\n' first second first >both.c
    echo 'int both(double *z) { return int_turn(z, 0, 0, 0) && double_turn(z, 0, 0, 0); }' >>both.c
    "${CC:-cc}" "${STRICT[@]}" -fsyntax-only both.c
    echo '#include "third.h"' >>both.c
    expect_failure 1 'redefinition' "${CC:-cc}" -fsyntax-only both.c
}

test_fast_math_is_refused() {
    "$POLYMAP" export "$SPECIMENS/v2-rf.pmap" -o ring.h
    expect_failure 1 'exact IEEE 754' "${CC:-cc}" -ffast-math -fsyntax-only -x c ring.h
}

test_no_text_of_the_users_reaches_the_source() {
    local odd='a*" ; #error.pmap'
    cp "$SPECIMENS/v2-rf.pmap" "$odd"
    "$POLYMAP" export "$odd" -o "$odd.h"
    "$POLYMAP" export - <"$odd" | cmp - "$odd.h"
    echo earlier >ring.h
    expect_failure 2 'is not a letter' "$POLYMAP" export "$odd" --name 'x(){}' -o ring.h
    expect_failure 1 'pmap' "$POLYMAP" export "$RINGS/sps.map" -o ring.h
    [[ $(cat ring.h) == earlier ]]
}

run_tests "$@"
