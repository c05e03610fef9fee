#!/usr/bin/env bash
# Radiation, apertures and their studies, through the command.
# shellcheck source=tests/support/faults.sh
. "$(dirname "$0")/../support/faults.sh"

readonly RADIATION=(--damping-turns '100,150,80' --emittance '1e-8,2e-9' --energy-spread 1e-3)

# linear.pmap turns x and y, with betas of 1 m and a dispersion of $1, or none, and slips the time by
# -0.2 m for a unit of energy. ring.pmap adds RF, and noisy.pmap radiation.
electron_ring() {
    awk -v d="${1:-0}" 'function row(output, values, k, j, v) {
            for (k = split(values, v); k > 0; k--) {
                printf "%d %s", output, v[k]
                for (j = 1; j <= 6; j++) printf " %d", j == k
                print ""
            }
        }
        BEGIN {
            CONVFMT = "%.17g"; c = cos(1.9); s = sin(1.9)
            row(1, c " " s " 0 0 0 " d * (1 - c)); row(2, (-s) " " c " 0 0 0 " d * s)
            row(5, (-d * s) " " d * (c - 1) " 0 0 1 " d * d * s - 0.2); row(6, "0 0 0 0 0 1")
            c = cos(1.1); s = sin(1.1)
            row(3, "0 0 " c " " s); row(4, "0 0 " (-s) " " c)
        }' >linear.map
    "$POLYMAP" build linear.map -o linear.pmap
    "$POLYMAP" compose linear.pmap rf:0.002,50,0 -o ring.pmap
    "$POLYMAP" radiate ring.pmap "${RADIATION[@]}" -o noisy.pmap
}

# beam N X: N particles at that x.
beam() {
    awk -v n="$1" -v x="$2" 'BEGIN { while (n--) print x, 0, 0, 0, 0, 0 }' >start.txt
}

test_a_beam_damps_to_its_equilibrium() {
    electron_ring
    expect_near "$(about noisy.pmap 'damping turns')" '100 150 80' 1e-3
    [[ $(about noisy.pmap effects) == 'damping noise' ]]
    beam 4000 2e-3
    "$POLYMAP" track noisy.pmap start.txt --turns 800 --every 100 --moments m.txt -o end.txt
    [[ $(rows m.txt | wc -l) == 9 ]]
    expect_near "$(rows m.txt | awk '$1 == 100 { print $2, sqrt($3^2 + $4^2) / 2e-3 * exp(1) }')" '4000 1' 0.01
    expect_near "$(tail -n 1 m.txt | awk '{ print $9 / 1e-8, $10 / 2e-9, $12 / 1e-3 }')" '1 1 1' 0.05
    expect_near "$(rows end.txt | awk '{ s += $6; q += $6^2 } END { printf "%.12g", sqrt(q / NR - (s / NR)^2) }')" \
        "$(tail -n 1 m.txt | cut -d' ' -f12)" 1e-12
    "$POLYMAP" track noisy.pmap start.txt --turns 800 --every 100 --moments both.txt --history h.txt -o end.txt
    "$POLYMAP" track noisy.pmap start.txt --turns 800 --every 100 --history alone.txt -o end.txt
    cmp m.txt both.txt
    cmp h.txt alone.txt
}

test_noise_depends_on_the_seed_and_the_number_alone() {
    electron_ring
    beam 131 1e-4
    local run=(track noisy.pmap start.txt --turns 50)
    "$POLYMAP" "${run[@]}" --seed 7 --threads 1 -o one.txt
    [[ $(rows one.txt | sort -u | wc -l) == 131 ]]
    "$POLYMAP" "${run[@]}" --seed 7 --threads 2 | cmp - one.txt
    POLYMAP_KERNEL=portable "$POLYMAP" "${run[@]}" --seed 7 | cmp - one.txt
    [[ $("$POLYMAP" "${run[@]}" --seed 8) != "$(cat one.txt)" ]]
    beam 3 1e-4
    "$POLYMAP" "${run[@]}" --seed 7 | cmp - <(head -n 4 one.txt)
    expect_note 'seed has no effect' "$POLYMAP" track ring.pmap start.txt --seed 7
}

noisy_run() {
    electron_ring
    "$POLYMAP" compose ellipse:4.5e-4,1 noisy.pmap -o walled.pmap
    beam 301 1e-4
    RUN=(track walled.pmap start.txt --seed 3 --every 500)
    "$POLYMAP" "${RUN[@]}" --turns "$1" -o whole.txt --moments whole-m.txt --losses whole-l.txt
    [[ $(rows whole-l.txt | wc -l) -gt 3 && $(rows whole-l.txt | wc -l) -lt 301 ]]
    RUN+=(-o end.txt --moments end-m.txt --losses end-l.txt --checkpoint state)
}

expect_the_whole_run() {
    for part in '' -m -l; do
        cmp "whole$part.txt" "end$part.txt"
    done
}

test_a_killed_run_with_noise_resumes_to_the_same_bits() {
    noisy_run 30000
    "$POLYMAP" "${RUN[@]}" --turns 1000
    cp state before
    "$POLYMAP" "${RUN[@]}" --turns 30000 --checkpoint-interval 0 &
    while cmp -s state before && kill -0 $!; do sleep 0.002; done
    kill -s KILL $! || true
    wait $! || true
    "$POLYMAP" "${RUN[@]}" --turns 30000
    expect_the_whole_run
    expect_failure 1 'another --seed' "$POLYMAP" "${RUN[@]}" --turns 40000 --seed 4
}

test_ranks_draw_the_same_noise() {
    need_mpi
    noisy_run 10000
    launch 2 "${RUN[@]}" --turns 3000
    launch 3 "${RUN[@]}" --turns 10000
    expect_the_whole_run
    local study=(aperture noisy.pmap --momentum --turns 100)
    launch 2 "${study[@]}" | cmp - <("$POLYMAP" "${study[@]}")
}

test_losses_name_the_turn_and_the_stage() {
    electron_ring
    "$POLYMAP" compose rectangle:3e-3,3e-3 ring.pmap ellipse:2.5e-3,2.5e-3 -o walled.pmap
    # By rows: inside, beyond the rectangle, cos(2 * 1.9) of it beyond the ellipse, and lost before.
    printf '%s\n' '1e-3 0 0 0 0 0 5' '4e-3 0 0 0 0 0 5' '2.7e-3 0 0 0 0 0 5' '0 0 0 0 0 0 2' '2 0 0 0 0 0 5' |
        cat <(echo '# x px y py z pz turns') - >start.txt
    "$POLYMAP" track walled.pmap start.txt --turns 10 --losses l.txt -o end.txt
    # 2.7e-3 |cos(1.9 n)| first exceeds 2.5e-3 for n = 5.
    diff <(rows l.txt) <(printf '%s\n' '1 0 0' '2 4 3' '3 0 -1' '4 0 4')
    [[ $(rows end.txt | cut -d' ' -f7 | xargs) == '10 0 4 0 0' ]]
    "$POLYMAP" track walled.pmap start.txt --turns 10 --losses - --moments - --json >r.json
    grep -q '"losses"' r.json
    grep -q '"moments"' r.json
    [[ $(image walled.pmap start.txt --turns 10 --without aperture | cut -d' ' -f7 | xargs) == '10 10 10 0 0' ]]
    expect_failure 2 'half-widths' "$POLYMAP" compose ring.pmap ellipse:0,1 -o bad.pmap
    expect_failure 2 'an aperture is' "$POLYMAP" compose ring.pmap rectangle:1 -o bad.pmap
}

# Half of the voltage restores the loss, so the phase p is 30 degrees, and the bucket's height is the
# root of 4 (0.002 / (50 * 0.2)) (cos p - (pi / 2 - p) sin p). A single kick tilts it.
test_the_momentum_aperture_is_the_height_of_the_bucket() {
    electron_ring 0.01
    "$POLYMAP" radiate ring.pmap --energy-loss 1e-3 -o lossy.pmap
    expect_near "$(about lossy.pmap orbit | awk '{ print $5 * 50 }')" 0.5235988 1e-6
    "$POLYMAP" aperture lossy.pmap --momentum --aperture 1e-3,1e-3 --turns 500 -o m.txt
    [[ $(rows m.txt | cut -d' ' -f1) == 0 ]]
    expect_near "$(rows m.txt | awk '{ print ($3 - $2) / 2 / 0.016551 }')" 1 0.02
    # A kick in energy starts a betatron oscillation too, which doubles the offset.
    "$POLYMAP" aperture ring.pmap --momentum --aperture 1.01e-4,1 --deltas 1e-3,1e-2,1e-4 -o m.txt
    expect_near "$(rows m.txt | cut -d' ' -f2-)" '-5e-3 5e-3' 1.1e-4
}

test_the_aperture_against_energy_repeats_each_energy() {
    small_ring 1
    local study=(aperture ring.pmap --emittance 1e-7 --rays 3 --turns 100 --amplitudes '2,60,2')
    "$POLYMAP" "${study[@]}" --deltas -8e-3,8e-3,8e-3 --aperture 0.1,0.1 -o all.txt
    for delta in -8e-3 0 8e-3; do
        "$POLYMAP" "${study[@]}" --delta $delta --aperture 0.1,0.1 | tail -n 1 | cut -d' ' -f2-
    done >each.txt
    diff <(rows all.txt | cut -d' ' -f2-) each.txt
    [[ $(sort -u each.txt | wc -l) -gt 1 ]]
}

# Electrons of 1.5 GeV, in bends of 3.8197 m, lose 117.24 keV a turn. The vertical damping time is twice
# the energy over that, and by Robinson's theorem the three rates add up to four times the vertical.
test_a_damped_taylor_map_keeps_its_damping() {
    "$POLYMAP" build "$FAULTS/radiation_removed_silently/fort.18" --radiation keep -o kept.pmap
    "$POLYMAP" radiate kept.pmap --emittance 1e-7,0 --energy-spread 6e-4 -o noisy.pmap
    expect_near "$(about noisy.pmap 'damping turns' | awk '{ print $2 / 25588, $2 / $1 + 1 + $2 / $3 }')" '1 4' 1e-3
    expect_near "$(about noisy.pmap 'energy spread')" 6e-4 1e-7
}

test_check_judges_the_symplectic_part_and_noise_has_no_inverse() {
    electron_ring
    "$POLYMAP" check noisy.pmap >report
    expect_below "$(reported 'symplectic error' <report)" 1e-13
    [[ $(reported effects <report) == 'damping noise' ]]
    beam 1 1e-3
    expect_failure 2 'backward through the noise' "$POLYMAP" track noisy.pmap start.txt --backward
    "$POLYMAP" track noisy.pmap start.txt --without noise --turns 20 -o end.txt
    "$POLYMAP" track noisy.pmap end.txt --without noise --turns 20 --backward -o back.txt
    expect_below "$(largest_difference start.txt back.txt)" 1e-16
    expect_note 'radiation moves the tunes' "$POLYMAP" frequency noisy.pmap start.txt --turns 64
}

test_mistakes_get_a_message() {
    electron_ring
    local radiate=("$POLYMAP" radiate -o bad.pmap)
    expect_failure 2 'damping time must be positive' "${radiate[@]}" ring.pmap --damping-turns 100,-5,100
    expect_failure 2 'not seconds' "${radiate[@]}" ring.pmap --damping-turns 0.01,0.01,0.01
    expect_failure 2 'TX,TY,TS' "${radiate[@]}" ring.pmap --damping-turns 100,100
    expect_failure 2 'needs --energy-spread' "${radiate[@]}" ring.pmap --damping-turns 9,9,9 --emittance 1e-9
    expect_failure 2 'needs a positive, finite damping' "${radiate[@]}" ring.pmap "${RADIATION[@]:2}"
    expect_failure 2 'damped already' "${radiate[@]}" noisy.pmap "${RADIATION[@]}"
    expect_failure 1 'no RF to restore' "${radiate[@]}" linear.pmap "${RADIATION[@]}"
    expect_failure 1 'cannot restore a loss' "${radiate[@]}" ring.pmap --energy-loss 3e-3
    expect_failure 2 'takes damping, noise' "$POLYMAP" aperture noisy.pmap --momentum --without rf
    expect_failure 2 'last stage' "$POLYMAP" aperture noisy.pmap --momentum --stages 0,3
    expect_failure 2 'both signs' "$POLYMAP" aperture noisy.pmap --momentum --deltas -1e-2,1e-2,1e-3
    [[ ! -e bad.pmap ]]
    "$POLYMAP" radiate ring.pmap --damping-turns 9,9,9 --emittance 1e-9,0 --energy-spread 0 -o flat.pmap
}

test_each_study_has_a_picture() {
    need_command gnuplot
    electron_ring
    beam 20 2e-3
    local wall=(--aperture '1.9e-3,1e-3' --turns 20)
    "$POLYMAP" track noisy.pmap start.txt --turns 20 --moments m.txt --plot p.svg
    grep -q 'energy spread' p.svg
    "$POLYMAP" aperture noisy.pmap --momentum "${wall[@]}" --plot p.svg
    grep -q 'Momentum aperture' p.svg
    "$POLYMAP" aperture noisy.pmap --emittance 1e-8 --deltas 0,2e-3,1e-3 "${wall[@]}" --plot p.svg
    grep -q 'against energy' p.svg
    "$POLYMAP" track noisy.pmap start.txt "${wall[@]}" --losses l.txt
    "$POLYMAP" plot l.txt -o p.svg
    grep -q Losses p.svg
}

run_tests "$@"
