#!/usr/bin/env bash
# Studies and their pictures.
# shellcheck source=tests/support/command.sh
. "$(dirname "$0")/../support/command.sh"

test_each_table_draws_its_own_picture() {
    need_command gnuplot
    small_ring 40
    "$POLYMAP" track ring.pmap start.txt --turns 50 --history history.npy -o end.csv
    "$POLYMAP" aperture ring.pmap --emittance 9e-8 --turns 300 --rays 3 --survival survival.tfs -o aperture.txt
    "$POLYMAP" frequency ring.pmap start.txt --turns 128 -o tunes.txt
    paste <(rows start.txt) <("$POLYMAP" track ring.pmap start.txt | rows | cut -d" " -f1-6) >pairs.txt
    "$POLYMAP" check ring.pmap --against pairs.txt -o errors.txt --plot errors.pdf
    [[ $(head -c 4 errors.pdf) == %PDF ]]
    while read -r table label; do
        "$POLYMAP" plot "$table" -o picture.svg
        grep -qF "$label" picture.svg || fail "$table lacks '$label'"
    done <<'END'
history.npy px [rad]
end.csv x [m]
aperture.txt aperture [σ]
survival.tfs turns survived
tunes.txt vertical tune
errors.txt error [region radii]
END
}

test_titles_and_names_stay_text() {
    need_command gnuplot
    small_ring 40
    # shellcheck disable=SC2016
    local text='a_b `touch made` "; system "touch made" # @x $(touch made)'
    "$POLYMAP" plot start.txt --title "$text"$'\nsystem "touch made"' -o "|$text.svg"
    grep -qF "$text" "|$text.svg"
    [[ ! -e made ]]
}

test_without_gnuplot_the_data_are_still_written() {
    small_ring 40
    expect_failure 1 'install gnuplot' env PATH=/nonexistent "$POLYMAP" track ring.pmap start.txt -o end.txt --plot end.png
    [[ $(rows end.txt | wc -l) == 40 && -s end.png.txt && ! -e end.png ]]
}

test_a_normalised_emittance_is_divided_by_beta_gamma() {
    small_ring 40
    local common=(ring.pmap --turns 200 --rays 2 --amplitudes "1,60,1")
    cmp <("$POLYMAP" aperture "${common[@]}" --emittance 1e-7) \
        <("$POLYMAP" aperture "${common[@]}" --normalised-emittance 0.75e-7 --gamma 1.25)
    "$POLYMAP" aperture "${common[@]}" --emittance 1e-7 | rows | awk '$2 !~ /^[0-9]/ || NR > 1 && $2 > last { exit 1 } { last = $2 } END { exit NR != 8 }'
}

run_tests "$@"
