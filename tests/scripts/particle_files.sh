#!/usr/bin/env bash
# What a table says of its particles beside their coordinates, and options without effect.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

identity() {
    "$POLYMAP" build "$FAULTS/csv_first_row_dropped/id.map" -o id.pmap "$@"
}

turns_of() {
    image "$@" | cut -d' ' -f7 | paste -sd' '
}

test_particles_whose_state_is_lost_stay_where_they_are() {
    local ring=$FAULTS/xtrack_csv_state/ring.pmap table=$FAULTS/xtrack_csv_state/lost.csv
    expect_note '2 particles are lost' "$POLYMAP" track "$ring" "$table"
    [[ $(turns_of "$ring" "$table" --turns 5 --every 1 --history history.txt) == '5 0 0' ]]
    [[ $(rows history.txt | wc -l) == 6 ]]
    expect_near "$(image "$ring" "$table" | sed -n 2p)" "-0.005331193967201919 -0.0009021764385022113" 0
    [[ $("$POLYMAP" frequency "$ring" "$table" --turns 64 | rows | tail -n 2 | grep -ci nan) == 2 ]]
    identity
    [[ $(turns_of id.pmap - <<<$'x,px,y,py,z,pz,lost\n.1,0,0,0,0,0,False\n.2,0,0,0,0,0,True') == '1 0' ]]
    identity --file-variables bmad
    [[ $(turns_of id.pmap - <<<$'x px y py z pz state\n.1 0 0 0 0 0 3\n.2 0 0 0 0 0 1') == '0 1' ]]
}

test_our_own_lost_particles_stay_lost_in_every_format() {
    small_ring 20
    for ending in txt csv tfs npy; do
        "$POLYMAP" track ring.pmap start.txt --turns 25 --aperture 0.03,1 -o "end.$ending"
        "$POLYMAP" track ring.pmap "end.$ending" --turns 0 --checkpoint "$ending.state" >/dev/null
        "$POLYMAP" track ring.pmap "end.$ending" --turns 7 --checkpoint "$ending.state" >again.txt
        paste -d' ' <(rows end.txt) <(rows again.txt) | awk '
            $7 == 25 { alive++; wrong += $14 != 7 }
            $7 < 25 { lost++; wrong += $14 != 0 || $1 != $8 || $2 != $9 }
            END { exit !(alive && lost && !wrong) }'
    done
}

test_particles_that_no_map_can_take_are_refused() {
    identity
    for column in chi charge_ratio at_element; do
        expect_failure 1 "line 2: $column is 2" "$POLYMAP" track id.pmap - \
            <<<"x,px,y,py,zeta,pzeta,$column"$'\n.1,0,0,0,0,0,2'
    done
    expect_note spin "$POLYMAP" track id.pmap - <<<$'x px y py z pz spin_y\n.1 0 0 0 0 0 1'
    expect_note 'an s other than 0' "$POLYMAP" track id.pmap - <<<$'x px y py z pz s\n.1 0 0 0 0 0 32'
    expect_note p0c "$POLYMAP" track id.pmap - <<<$'x px y py z pz p0c\n.1 0 0 0 0 0 1\n.1 0 0 0 0 0 2'
}

test_coordinates_that_a_map_lacks_or_takes_otherwise_are_noted() {
    "$POLYMAP" build "$FAULTS/cosy_4d/pm.txt" -o four.pmap
    expect_note 'only 4 variables' "$POLYMAP" track four.pmap - <<<'.1 0 0 0 0 1e-3'
    "$POLYMAP" build "$MAPS/good-elegant.mpr" --order 1 -o slopes.pmap
    expect_note "'px' as xp" "$POLYMAP" track slopes.pmap - <<<$'x px y py s delta\n.1 0 0 0 0 0'
}

test_pairs_that_are_marked_lost_are_left_out() {
    identity
    printf '%s\n' 'x0 px0 y0 py0 z0 pz0 x1 px1 y1 py1 z1 pz1 state' \
        '.1 0 0 0 0 0 .1 0 0 0 0 0 1' '.1 0 0 0 0 0 .7 0 0 0 0 0 0' >pairs.txt
    expect_below "$("$POLYMAP" check id.pmap --against pairs.txt | reported error)" 0
    expect_note '1 of 2 pairs' "$POLYMAP" check id.pmap --against pairs.txt
}

test_a_note_in_the_first_row_drops_nothing() {
    identity
    [[ $(turns_of id.pmap "$FAULTS/csv_first_row_dropped/p.csv") == '1 1' ]]
    for table in 'name,x,px,y,py,t,pt\nseed #1,.1,0,0,0,0,0\nb,.2,0,0,0,0,0' \
        'x;px;y;py;t;pt;note\n0,1;0;0;0;0;0;a, b\n0,2;0;0;0;0;0;c' \
        'x\tpx\ty\tpy\tt\tpt\tnote\n.1\t0\t0\t0\t0\t0\tseed 1; a, b\n.2\t0\t0\t0\t0\t0\tc' \
        'x,px,y,py,t,pt,note\n.1,0,0,0,0,0,\n.2,0,0,0,0,0,halo' \
        'x\tpx\ty\tpy\tt\tpt\tnote\n.1\t0\t0\t0\t0\t0\t45 µm, 2nd\n.2\t0\t0\t0\t0\t0\t' \
        '.1 0 0 0 0 0 # seed 1; a, b, c\n.2 0 0 0 0 0'; do
        printf '%b\n' "$table" >table.txt
        expect_near "$(image id.pmap table.txt | cut -d' ' -f1 | paste -sd' ')" "0.1 0.2" 0
    done
    expect_note 'line 1.*passed over' "$POLYMAP" track id.pmap - <<<$'.1,0,-,-,-,-\n.2,0,0,0,0,0'
}

test_madx_columns_on_a_ptc_map_name_the_conversion() {
    local case=$FAULTS/trackone_on_ptc_map
    "$POLYMAP" build "$case/fort.18" -o ptc.pmap
    expect_failure 1 '--variables madx' "$POLYMAP" track ptc.pmap "$case/trackone.tfs"
    "$POLYMAP" build "$case/fort.18" --variables madx -o madx.pmap
    expect_near "$(image madx.pmap "$case/trackone.tfs" | head -n 1)" \
        "$(grep -A1 '#segment  *2' "$case/trackone.tfs" | awk 'END { print $3, $4, $5, $6, $7, $8 }')" 1e-6
    "$POLYMAP" track madx.pmap "$case/start.txt" >end.txt
    expect_failure 1 '--variables madx' "$POLYMAP" track ptc.pmap end.txt
}

test_an_option_without_effect_gets_a_warning() {
    local map=$MAPS/good-table.map
    small_ring 3
    expect_note '--beta0 has no effect' "$POLYMAP" build "$map" --beta0 0.5 -o m.pmap
    expect_note '--seed has no effect' "$POLYMAP" build "$map" --seed 2 -o m.pmap
    expect_note '--dimension. has no effect' "$POLYMAP" build "$map" --dimension 4 -o m.pmap
    expect_note '--length. has no effect' "$POLYMAP" convert "$MAPS/leir_56d_order2.fort18" --variables madx --length 3
    expect_note '--entrance has no effect' "$POLYMAP" info ring.pmap --entrance 0,0,0,0,0,0
    expect_note '--order has no effect' "$POLYMAP" compose ring.pmap:2 --order 2 -o m.pmap
    expect_note '--title has no effect' "$POLYMAP" track ring.pmap start.txt --title ring
    expect_note '--checkpoint-interval has no effect' "$POLYMAP" track ring.pmap start.txt --checkpoint-interval 5
    expect_note '--orbit has no effect' "$POLYMAP" sample ring.pmap --region "$SPS_REGION" --count 1 --orbit 1,0,0,0,0,0
    expect_note '--emittance has no effect' "$POLYMAP" frequency ring.pmap start.txt --turns 32 --emittance 1e-8
    expect_note 'given twice' "$POLYMAP" track ring.pmap start.txt --turns 1 --turns 2
}

test_the_normalised_emittance_has_two_spellings() {
    small_ring 1
    local study=("$POLYMAP" frequency ring.pmap --turns 32 --rays 1 --amplitudes '1,2,1' --gamma 27)
    "${study[@]}" --normalised-emittance 2e-6 >s.txt
    "${study[@]}" --normalized-emittance=2e-6 2>said.txt | cmp - s.txt
    [[ $(rows s.txt | wc -l) == 2 && $(grep -c 'no effect' said.txt) == 0 ]]
}

run_tests "$@"
