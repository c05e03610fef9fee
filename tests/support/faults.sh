# shellcheck shell=bash
# What the tests of files that are easy to misread share.
# shellcheck source=tests/support/command.sh
. "$(dirname "${BASH_SOURCE[0]}")/command.sh"

export FAULTS=$ROOT/tests/files/faults

# expect_note PATTERN COMMAND...: the command succeeds, and says PATTERN.
expect_note() {
    expect_failure 0 "$@"
}

# expect_near VALUES WANTED LIMIT: the first values are as many numbers as are wanted, and near them.
expect_near() {
    local values wanted i
    read -ra values <<<"$1"
    read -ra wanted <<<"$2"
    ((${#wanted[@]} > 0)) || fail "nothing is wanted"
    for i in "${!wanted[@]}"; do
        expect_below "${values[i]}" 1e300
        expect_below "${wanted[i]}" 1e300
        expect_below "$(awk -v a="${values[i]}" -v b="${wanted[i]}" 'BEGIN { print (a > b ? a - b : b - a) }')" "$3"
    done
}

# about FILE KEY
about() {
    "$POLYMAP" info "$1" | reported "$2"
}

# The rows that track gives.
image() {
    "$POLYMAP" track "$@" | rows
}
