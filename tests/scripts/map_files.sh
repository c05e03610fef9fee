#!/usr/bin/env bash
# Where a file's map is expanded, what it leaves out, and the causes that its refusals name.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

# term MAP OUTPUT EXPONENTS [OPTIONS]
term() {
    "$POLYMAP" convert "$1" "${@:4}" | awk -v key="$2 $3" '
        { value = $2; $2 = ""; gsub(/ +/, " ") } $0 == key { print value }'
}

test_a_sectormap_keeps_its_rings_orbit() {
    local case=$FAULTS/sectormap_with_orbit
    for name in sectors pure; do
        "$POLYMAP" build "$case/$name.tfs" -o m.pmap
        expect_near "$(about m.pmap orbit)" "$(rows "$case/orbit.txt")" 1e-10
        expect_near "$(about m.pmap tunes)" "0.343015 0.031400" 1e-6
        expect_near "$(image m.pmap "$case/orbit.txt")" "$(rows "$case/orbit.txt" | cut -d' ' -f1-4)" 1e-10
    done
    expect_note 'assuming.*ring.*--entrance' "$POLYMAP" info "$case/sectors.tfs"
}

test_the_rows_of_a_sectormap_follow_the_orbit_with_rf_in_every_variant() {
    local case=$FAULTS/sectormap_rows
    "$POLYMAP" compose "$case/plain.tfs" -o plain.pmap
    for name in plain pure accumulated halves; do
        "$POLYMAP" compose "$case/$name.tfs" -o m.pmap
        expect_near "$(about m.pmap orbit)" "$(tail -n 1 "$case/orbit.tfs")" 1e-8
        expect_near "$(about m.pmap tunes)" "0.343701 0.031963" 5e-6
        expect_near "$(about m.pmap tunes)" "$(about plain.pmap tunes)" 1e-8
    done
    expect_note SECTORACC "$POLYMAP" compose "$case/accumulated.tfs"
    # Each of these rows triples the rounding of the orbit before it.
    awk '{ print } /"MID"/ { for (i = 0; i < 12; i++) { $1 = "M" i; $9 = 3; print } }' \
        "$case/accumulated.tfs" >many.tfs
    expect_failure 1 'so many rows with SECTORACC' "$POLYMAP" compose many.tfs
}

test_a_cavity_shows_that_rows_accumulate() {
    for name in plain accumulated; do
        "$POLYMAP" compose "$FAULTS/sectormap_rows/cavity-$name.tfs" -o $name.pmap
    done
    expect_near "$(about accumulated.pmap tunes)" "$(about plain.pmap tunes)" 1e-8
}

test_a_sectormap_of_a_line_follows_the_given_entrance() {
    local case=$FAULTS/sectormap_rows
    "$POLYMAP" compose "$case/line.tfs" --entrance 2e-3,0,0,1e-4,0,0 -o m.pmap 2>said.txt
    echo 2e-3 0 0 1e-4 0 0 >start.txt
    expect_near "$(image m.pmap start.txt)" "$(tail -n 1 "$case/line-end.tfs")" 1e-10
    expect_near "$(about m.pmap orbit)" "2e-3 0 0 1e-4 0 0" 0
    # These rows would make a stable ring too, which is all that there is to say.
    [[ $(grep -c note said.txt) == 1 ]]
    grep -q 'taken as a line.*As a ring' said.txt
}

test_twiss_chrom_gives_one_turn() {
    local table=$FAULTS/sectormap_chrom_twice/sectors.tfs
    expect_note chrom "$POLYMAP" compose "$table" -o m.pmap
    expect_near "$(about m.pmap tunes)" "0.341405 0.029326" 1e-6
    expect_failure 1 chrom "$POLYMAP" build "$table" -o m.pmap
    cat "$table" <(tail -n 1 "$table") >thrice.tfs
    expect_failure 1 'several times' "$POLYMAP" compose thrice.tfs
}

test_constants_taken_as_an_orbit_are_noted() {
    local case=$FAULTS/ptc_constants_taken_as_orbit
    for action in build compose; do
        expect_note 'assuming a ring.*--entrance' "$POLYMAP" $action "$case/fort.18" -o m.pmap
        "$POLYMAP" $action "$case/fort.18" --entrance 0,0,0,0,0,0 -o m.pmap 2>said.txt
        expect_near "$(image m.pmap "$case/zero.txt")" 12.227e-3 1e-6
        [[ $(grep -c 'assuming a ring' said.txt) == 0 ]]
    done
    "$POLYMAP" info "$MAPS/good-table.map" 2>said.txt
    [[ ! -s said.txt ]]
}

test_info_and_sample_find_the_orbit_of_a_map_about_the_origin() {
    local case=$FAULTS/orbit_reported_as_zero
    expect_near "$(about "$case/map.json" orbit)" "$(rows "$case/orbit.txt" | cut -d' ' -f1-4)" 1e-6
    expect_near "$(about "$case/map.json" tunes)" "0.166787 0.782842" 1e-4
    "$POLYMAP" sample "$case/map.json" --region 1e-9,1e-9,0 --count 1 >point.txt
    expect_near "$(rows point.txt)" "$(rows "$case/orbit.txt" | cut -d' ' -f1-4)" 1e-6
}

test_a_product_that_loses_terms_says_so() {
    expect_note 'only order 1' "$POLYMAP" compose "$FAULTS/csv_first_row_dropped/id.map" "$MAPS/good-table.map"
}

test_elegants_length_is_no_slip_in_a_ring_with_rf() {
    local case=$FAULTS/elegant_ring_rf
    expect_note C5 "$POLYMAP" build "$case/ring.mpr" -o m.pmap
    expect_near "$(image m.pmap "$case/one.txt" --turns 2 | cut -d' ' -f6)" 9.91009e-5 1e-10
    # The length still gives the time that a particle gains by its speed: R66 L / (beta gamma)^2.
    expect_near "$(term "$case/ring.mpr" 5 '0 0 0 0 0 1' --variables madx --beta0 0.6)" \
        "$(awk 'BEGIN { printf "%.6f", (0.997 * 1104 * 0.64 - 0.3) / 0.36 }')" 1e-5
    # An arc without RF keeps its C5, which must not reach the cavity after it.
    sed 's/-1.000000000000000e-02  9.970000000000000e-01/0 1/' "$case/ring.mpr" >arc.mpr
    "$POLYMAP" compose arc.mpr "$case/ring.mpr" arc.mpr -o m.pmap
    echo 0 0 0 0 0 0 >zero.txt
    expect_near "$(image m.pmap zero.txt --turns 2)" "0 0 0 0 0 0" 1e-12
    sed 's/full matrix/ARC/' arc.mpr | cat - "$case/ring.mpr" >both.mpr
    cmp <("$POLYMAP" compose both.mpr) <("$POLYMAP" compose "$case/ring.mpr")
}

test_removed_damping_is_noted_with_its_times() {
    expect_note 'damping times.*in x.*in y.*longitudinal.*callback' \
        "$POLYMAP" build "$FAULTS/radiation_removed_silently/fort.18" -o m.pmap
    expect_note 'damping times' "$POLYMAP" info "$FAULTS/radiation_removed_silently/fort.18"
    awk 'BEGIN { f = exp(-1 / 2e5); c = f * cos(2); s = f * sin(2)
        printf "1 %.17g 1 0\n1 %.17g 0 1\n2 %.17g 1 0\n2 %.17g 0 1\n", c, 9 * s, -s / 9, c }' >damped.map
    expect_note '2e.05 turns in x' "$POLYMAP" build damped.map -o m.pmap
}

test_a_defect_is_judged_against_the_digits_of_the_file() {
    local map=$FAULTS/rounded_digits_large_alpha/m.map
    expect_note 'rounding explains' "$POLYMAP" build "$map" -o m.pmap
    expect_near "$(about m.pmap tunes)" 0.31 5e-4
    expect_failure 1 'not symplectic' "$POLYMAP" build "$map" --defect-limit 1e-4 -o m.pmap
    sed 's/e/00001e/' "$map" >long.map
    expect_failure 1 'not symplectic' "$POLYMAP" build long.map -o m.pmap
}

test_positions_before_momenta_are_named() {
    rows "$RINGS/sps.map" >ring.map
    awk '{ print substr("132456", $1, 1), $2, $3, $5, $4, $6, $7, $8 }' ring.map >four.map
    awk '{ print substr("142536", $1, 1), $2, $3, $5, $7, $4, $6, $8 }' ring.map >six.map
    expect_failure 1 'order x, y, px, py' "$POLYMAP" build four.map -o m.pmap
    expect_failure 1 'order x, y, z, px, py, pz' "$POLYMAP" build six.map -o m.pmap
}

test_bmad_attributes_are_refused_or_noted() {
    local element='t: taylor, {1: 2 | 2}'
    expect_failure 1 x_offset "$POLYMAP" convert "$FAULTS/bmad_attributes/offset.bmad"
    expect_near "$(term "$FAULTS/bmad_attributes/quoted.bmad" 1 '0 1 0 0 0 0')" 2 0
    expect_failure 1 is_on "$POLYMAP" convert - <<<"$element, is_on = False"
    expect_failure 1 tilt "$POLYMAP" convert - <<<"$element, tilt"
    expect_failure 1 y_pitch "$POLYMAP" convert - <<<"$element; T[y_pitch] = 1e-3"
    expect_failure 1 tt12 "$POLYMAP" convert - <<<"$element"$'\ntaylor::*[tt12] = 3'
    expect_note 'spin, x_limit' "$POLYMAP" convert - <<<"$element, {Sx: 0.1 | 1}, x_limit = 0.02"
    "$POLYMAP" convert - 2>said.txt <<<"$element, l = 2, x_offset = 0, type = 'a, (b!'; tq[tilt] = 1"
    [[ ! -s said.txt ]]
}

test_a_misaligned_xtrack_element_is_refused() {
    expect_failure 1 shift_x "$POLYMAP" convert - <<<'{"__class__": "SecondOrderTaylorMap", "shift_x": 1e-3}'
}

test_tracy_35_is_tracy() {
    for name in tps-101 tps $'\e[32mtps\e[0m'; do
        sed "s/tps-101/$name/" "$FAULTS/tracy_35/map.dat" >map.dat
        [[ $(about map.dat format) == tracy && $(about map.dat variables) == tracy ]]
    done
}

test_marylie_prints_that_are_no_map_are_passed_over_or_named() {
    local case=$FAULTS/marylie_prints
    expect_failure 1 'resonance basis' "$POLYMAP" build "$case/resonance_basis.out" -o m.pmap
    cat "$case/resonance_basis.out" "$case/matrix_only.out" >both.out
    for log in "$case/matrix_only.out" both.out; do
        expect_note 'passing over' "$POLYMAP" convert "$log" -o map.marylie
        expect_near "$(awk '$1 == 28 { print $2 }' map.marylie)" -2 1e-5
    done
}

test_maps_in_four_variables_from_ptc_and_cosy() {
    local ptc=$FAULTS/ptc_icase4_fort18/fort.18
    expect_note 'time of flight' "$POLYMAP" build "$ptc" -o m.pmap
    expect_near "$(about m.pmap tunes)" "0.341405 0.029326" 1e-6
    cat "$ptc" "$ptc" "$ptc" "$ptc" >four.18
    cmp <("$POLYMAP" convert four.18 --select 4) <("$POLYMAP" convert "$ptc")
    "$POLYMAP" build "$FAULTS/cosy_4d/pm.txt" -o m.pmap
    expect_near "$(about m.pmap tunes)" "0.12469 0.12469" 1e-5
    sed '1a\ 0.5 0 0 0 0 000010' "$FAULTS/cosy_4d/pm.txt" >parameter.txt
    expect_near "$(term parameter.txt 1 '0 0 0 0' --param 1=0.25)" 0.125 0
}

run_tests "$@"
