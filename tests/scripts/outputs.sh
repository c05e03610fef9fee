#!/usr/bin/env bash
# Outputs that fail, are interrupted, or meet an input.
# shellcheck source=tests/support/command.sh
. "$(dirname "$0")/../support/command.sh"

expect_files() {
    [[ $(LC_ALL=C ls -A) == "$(printf '%s\n' "$@")" ]] || fail "the folder holds $(ls -A)"
}

test_failing_output_loses_nothing() {
    small_ring 2000
    echo earlier >end.txt
    expect_failure 1 'No such file' "$POLYMAP" track ring.pmap start.txt --turns 1e12 -o absent/end.txt
    expect_failure 1 'No such file' "$POLYMAP" track ring.pmap start.txt --turns 1e12 --checkpoint absent/state
    expect_failure 1 'No space' "$POLYMAP" track ring.pmap start.txt -o /dev/full
    expect_failure 1 'No space' bash -c '"$@" >/dev/full' - "$POLYMAP" info ring.pmap
    expect_failure 1 'too large' bash -c 'ulimit -f 8; "$@"' - "$POLYMAP" track ring.pmap start.txt -o end.txt
    expect_failure 1 'Broken pipe' bash -c 'set -o pipefail; "$@" | true' - "$POLYMAP" track ring.pmap start.txt
    expect_failure 1 'input too' "$POLYMAP" track ring.pmap start.txt -o ./ring.pmap
    expect_failure 1 'two outputs' "$POLYMAP" track ring.pmap start.txt -o end.txt --history end.txt
    timeout -s KILL 0.3 "$POLYMAP" track ring.pmap start.txt --turns 1e12 -o end.txt --history past.txt --every 1000 || true
    [[ $(cat end.txt) == earlier ]]
    expect_files end.txt ring.pmap start.txt
    "$POLYMAP" track ring.pmap start.txt >once.txt
    "$POLYMAP" track ring.pmap start.txt -o start.txt
    cmp start.txt once.txt
}

test_no_output_destroys_an_input() {
    small_ring 5
    cp "$RINGS/sps.map" ring.map
    local name names=(state.history tunes.png)
    for name in "${names[@]}"; do cp start.txt "$name"; done
    expect_failure 1 'input too' "$POLYMAP" track ring.pmap state.history --history past.txt --checkpoint state
    expect_failure 1 'input too' "$POLYMAP" frequency ring.pmap tunes.png --plot tunes.png
    expect_failure 1 'input too' bash -c '"$@" <ring.map' - "$POLYMAP" build - --order 2 -o ring.map
    for name in "${names[@]}"; do cmp start.txt "$name"; done
    cmp "$RINGS/sps.map" ring.map
}

test_a_network_folder_keeps_no_temporary_file() {
    small_ring 2000
    local remote=(env "LD_PRELOAD=$BUILD/trust/network_folder.so" "$POLYMAP" track ring.pmap start.txt)
    "${remote[@]}" -o end.txt
    chmod 640 end.txt
    "${remote[@]}" --turns 2 -o end.txt
    [[ $(stat -c %a end.txt) == 640 ]]
    expect_failure 1 'too large' bash -c 'ulimit -f 8; "$@"' - "${remote[@]}" -o end.txt
    timeout -s KILL 0.3 "${remote[@]}" --turns 1e12 -o end.txt || true
    expect_files end.txt ring.pmap start.txt
    SIGNAL_AT_FSYNC=15 expect_failure 143 '' "${remote[@]}" -o end.txt
    expect_files end.txt ring.pmap start.txt

    # Only SIGKILL, in the midst of writing, leaves one.
    SIGNAL_AT_FSYNC=9 expect_failure 137 '' "${remote[@]}" -o end.txt
    rm .polymap-*.tmp
    "$POLYMAP" track ring.pmap start.txt --turns 2 | cmp - end.txt
}

run_tests "$@"
