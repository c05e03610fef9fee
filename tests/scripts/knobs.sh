#!/usr/bin/env bash
# Knobs, and maps in more than six variables, through the command.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

readonly KNOB_FILE=$MAPS/sps_q20_order3_knob.dat

# turn PLANES [FILE]: the closed form. It kicks each plane by its neighbour and by the knobs, which
# may follow the coordinates, and then rotates it.
turn() {
    rows "${@:2}" | awk -v n="$1" '{
        for (i = 1; i <= n; i++) { q[i] = $(2 * i - 1); p[i] = $(2 * i) }
        for (i = 1; i < n; i++) { p[i] += q[i] * q[i + 1]; p[i + 1] += q[i] ^ 2 / 2 }
        p[1] += $(2 * n + 1) * q[1] + $(2 * n + 2)
        for (i = 1; i <= n; i++) {
            c = cos(0.3 + 0.47 * i); s = sin(0.3 + 0.47 * i)
            printf "%.17g %.17g%s", c * q[i] + s * p[i], c * p[i] - s * q[i], i < n ? " " : "\n"
        }
    }'
}

# apart COLUMNS FIRST SECOND
apart() {
    paste <(rows "$2" | cut -d' ' "-f1-$1") <(rows "$3" | cut -d' ' "-f1-$1") | awk -v n="$1" '
        { for (k = 1; k <= n; k++) { d = $k - $(k + n); if (d * d > most) most = d * d } }
        tolower($0) ~ /nan|inf/ || NF != 2 * n { bad = 1 }
        END { print (bad || !NR ? "nan" : sqrt(most)) }'
}

# ring.pmap, with the knobs k.f and steer; 2000 particles in start.txt, with their settings.txt.
fitted_knobs() {
    local knobs=(--knob 'k.f=-0.02,0.02' --knob 'steer=0,1e-3' --settings settings.txt)
    "$POLYMAP" sample --half-widths 0.02,0.02,0.02,0.02,0.02,0.02 --count 2000 "${knobs[@]}" -o start.txt
    paste <(rows start.txt) <(rows settings.txt) | turn 3 >end.txt
    paste <(rows start.txt) end.txt | "$POLYMAP" fit - --order 3 "${knobs[@]}" -o ring.pmap
}

# ring.pmap, and 3000 particles in start.txt.
fitted_eight() {
    "$POLYMAP" sample --half-widths 0.02,0.02,0.02,0.02,0.02,0.02,0.02,0.02 --count 3000 -o start.txt
    turn 4 start.txt >end.txt
    paste <(rows start.txt) end.txt >pairs.txt
    "$POLYMAP" fit pairs.txt --order 3 -o ring.pmap
}

test_eight_variables_from_pairs_to_a_picture() {
    fitted_eight
    [[ $(about ring.pmap coordinates) == 'q1 p1 q2 p2 q3 p3 q4 p4' ]]
    expect_near "$(about ring.pmap tunes)" '0.122549 0.197352 0.272155 0.346958' 1e-5
    "$POLYMAP" track ring.pmap start.txt -o mapped.txt --history history.txt
    expect_below "$(apart 8 mapped.txt end.txt)" 1e-6
    [[ $(head -1 history.txt) == '# turn particle q1 p1 q2 p2 q3 p3 q4 p4' ]]
    expect_below "$("$POLYMAP" check ring.pmap --against pairs.txt | reported error)" 1e-5
    "$POLYMAP" track ring.pmap mapped.txt --backward -o back.npy
    "$POLYMAP" track ring.pmap back.npy --turns 0 -o back.txt
    expect_below "$(apart 8 back.txt start.txt)" 1e-15
    expect_near "$(echo 1e-6 0 1e-6 0 0 0 0 0 | "$POLYMAP" frequency ring.pmap - | rows | cut -d' ' -f9-)" \
        '0.122549 0.197352' 1e-5
    "$POLYMAP" aperture ring.pmap --emittance 1e-4 --turns 100 --survival survival.txt -o aperture.txt
    [[ $(head -1 survival.txt) == *'q4 p4 ray amplitude turns' ]]
    need_command gnuplot
    "$POLYMAP" plot history.txt --plane 4 -o portrait.svg
    grep -q '>p4 ' portrait.svg
}

test_a_particle_has_as_many_coordinates_as_its_map() {
    fitted_eight
    echo '0.5 0 0 0 0 0' >six.txt
    expect_failure 1 'expected 8 coordinates' "$POLYMAP" track ring.pmap six.txt
    echo '0.5 0 0 0 0 0 0 0 0 0' >ten.txt
    expect_failure 1 'expected 8 numbers' "$POLYMAP" track ring.pmap ten.txt
    expect_failure 1 'six' "$POLYMAP" track ring.pmap start.txt --moments m.txt -o end.txt
    printf 'p4,q4,q1,p1,q2,p2,q3,p3\n8e-3,7e-3,1e-3,2e-3,3e-3,4e-3,5e-3,6e-3\n' >named.csv
    expect_near "$(image ring.pmap named.csv --turns 0)" '1e-3 2e-3 3e-3 4e-3 5e-3 6e-3 7e-3 8e-3' 0
}

test_a_run_in_eight_variables_resumes() {
    fitted_eight
    local run=(track ring.pmap start.txt --every 10)
    "$POLYMAP" "${run[@]}" --turns 40 --history whole.npy -o whole.txt
    "$POLYMAP" "${run[@]}" --turns 15 --history parts.npy -o parts.txt --checkpoint state
    expect_note 'at turn 15' "$POLYMAP" "${run[@]}" --turns 40 --history parts.npy -o parts.txt --checkpoint state
    cmp whole.txt parts.txt
    cmp whole.npy parts.npy
}

test_a_kept_knob_is_the_build_at_its_value() {
    "$POLYMAP" build "$KNOB_FILE" --keep-knobs -o kept.pmap
    # The file's terms of order 3 lack the knob, which leaves a defect at any other value.
    "$POLYMAP" build "$KNOB_FILE" --param 1=5e-7 --defect-limit 0.01 -o built.pmap
    "$POLYMAP" compose kept.pmap --param 1=5e-7 -o fixed.pmap
    "$POLYMAP" sample built.pmap --region 2e-3,2e-3,1e-4 --count 50 -o start.txt
    for map in built fixed; do "$POLYMAP" track $map.pmap start.txt -o $map.txt; done
    "$POLYMAP" track kept.pmap start.txt --param 1=5e-7 -o kept.txt
    "$POLYMAP" track kept.pmap start.txt -o centre.txt
    expect_below "$(apart 4 kept.txt built.txt)" 1e-7
    expect_below 5e-6 "$(apart 4 kept.txt centre.txt)"
    cmp kept.txt fixed.txt
    expect_near "$("$POLYMAP" info kept.pmap --param 1=5e-7 | reported tunes)" "$(about built.pmap tunes | cut -d' ' -f1,2)" 1e-5
    expect_note 'outside its range' "$POLYMAP" track kept.pmap start.txt --param 1=1e-4
}

test_each_particle_has_its_own_setting() {
    fitted_knobs
    "$POLYMAP" info ring.pmap | grep -q 'name k.f, from -0.02, to 0.02'
    "$POLYMAP" track ring.pmap start.txt --settings settings.txt -o mapped.txt
    expect_below "$(apart 6 mapped.txt end.txt)" 1e-6
    awk 'NR == 1 { print "STEER,K.F"; next } { print $2 "," $1 }' settings.txt >swapped.csv
    "$POLYMAP" track ring.pmap start.txt --settings swapped.csv | cmp - mapped.txt
    need_mpi
    launch 3 track ring.pmap start.txt --settings settings.txt -o ranks.txt
    cmp ranks.txt mapped.txt
}

test_ripples_and_ramps_follow_the_closed_form() {
    fitted_knobs
    printf '# turn steer\n2 0\n6 1e-3\n' >ramp.txt
    head -20 start.txt >few.txt
    cp few.txt exact.txt
    for n in {0..8}; do
        rows exact.txt | awk -v n="$n" '{ steer = (n < 2 ? 0 : n > 6 ? 4 : n - 2) / 4000
            printf "%s %.17g %.17g\n", $0, 0.005 + 0.01 * sin(6.283185307179586 * 0.07 * n + 1), steer }' |
            turn 3 >next.txt
        mv next.txt exact.txt
    done
    local run=(track ring.pmap few.txt --param k.f=0.005 --ramp ramp.txt --ripple '1=0.01,0.07,1')
    "$POLYMAP" "${run[@]}" --turns 9 -o whole.txt
    expect_below "$(apart 6 whole.txt exact.txt)" 1e-6
    "$POLYMAP" "${run[@]}" --turns 4 --checkpoint state -o parts.txt
    expect_failure 1 'other knobs' "$POLYMAP" "${run[@]}" --ripple 2=1e-5,0.1,0 --turns 9 --checkpoint state
    "$POLYMAP" "${run[@]}" --turns 9 --checkpoint state | cmp - whole.txt
}

test_a_scan_of_the_aperture_is_one_run() {
    fitted_knobs
    local study=(aperture ring.pmap --emittance 1e-4 --amplitudes '2,80,2' --turns 200)
    printf '# k.f\n-0.02\n0.02\n' >scan.txt
    "$POLYMAP" "${study[@]}" --settings scan.txt -o both.txt
    for value in -0.02 0.02; do
        expect_near "$(grep -- "^$value" both.txt | cut -d' ' -f2)" \
            "$("$POLYMAP" "${study[@]}" --param k.f=$value | tail -1 | cut -d' ' -f2)" 0.5
    done
}

test_mistakes_with_knobs_are_named() {
    fitted_knobs
    local run=("$POLYMAP" track ring.pmap start.txt)
    expect_failure 1 "no knob 'k'; the knobs are k.f steer" "${run[@]}" --param k=1
    expect_failure 2 'takes K=AMPLITUDE,TUNE,PHASE' "${run[@]}" --ripple steer=1,2
    expect_failure 2 'both --param and --settings' "${run[@]}" --param 2=0 --settings settings.txt
    expect_failure 1 'is an input too' "${run[@]}" --settings settings.txt -o settings.txt
    expect_failure 1 'cannot go backward' "${run[@]}" --ripple 1=0.01,0.1,0 --backward
    head -5 settings.txt >short.txt
    expect_failure 1 'each of 2000 particles, found 4' "${run[@]}" --settings short.txt
    printf '0 0\n9 0.01\n' >ramp.txt
    expect_failure 1 'a header that names some' "${run[@]}" --ramp ramp.txt
    printf '9 0 0\n0 0 0\n' >ramp.txt
    expect_failure 1 'ramp.txt: .*must rise' "${run[@]}" --ramp ramp.txt
    "$POLYMAP" build "$KNOB_FILE" -o plain.pmap
    expect_failure 1 'has no knobs' "$POLYMAP" track plain.pmap start.txt --param 1=0
    expect_failure 1 'no knobs' "$POLYMAP" build "$RINGS/sps.map" --keep-knobs -o none.pmap
    expect_failure 2 'go together' "$POLYMAP" sample --twiss 1,0,1,0 --region 1,1,0 --knob k=0,1
}

# A thin lens k after a rotation with cosine 0.8 and sine 0.6 gives cos(mu) = 0.8 + 0.3 k.
test_a_parameter_of_cosy_is_a_knob() {
    "$POLYMAP" build "$ROOT/tests/fuzz/inputs/maps/cosy-knob.txt" --keep-knobs -o ring.pmap
    "$POLYMAP" compose ring.pmap --param 1=0.01 -o fixed.pmap
    expect_near "$(about fixed.pmap tunes)" '0.101617 0.147584' 1e-5
    expect_failure 1 '^polymap: [^:]*: the map has no knobs' \
        "$POLYMAP" build "$RINGS/sps.map" --keep-knobs -o ring.pmap
}

run_tests "$@"
