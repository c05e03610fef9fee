# shellcheck shell=bash
# A script in tests/scripts sources this, defines functions named test_*, and ends with run_tests.
# Each test runs in an empty folder of its own and fails at its first failing command.
# `bash tests/scripts/NAME.sh test_one` runs one test.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
BUILD=$(cd "$ROOT" && cd "${BUILD:-build}" && pwd)
POLYMAP=$BUILD/polymap
REFERENCE=$(cd "$ROOT" && cd "${POLYMAP_REFERENCE_DATA:-/nonexistent}" 2>/dev/null && pwd)
export ROOT BUILD POLYMAP REFERENCE
readonly SKIPPED=77

fail() {
    echo "$*" >&2
    exit 1
}

skip() {
    echo "$*"
    exit $SKIPPED
}

need_reference() {
    [[ -n $REFERENCE && -e $REFERENCE/$1 ]] || skip "no reference data: $1"
}

need_command() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# expect_failure STATUS PATTERN COMMAND...: the command exits with STATUS and says PATTERN.
expect_failure() {
    local wanted=$1 pattern=$2 status=0 said
    shift 2
    said=$("$@" 2>&1 >/dev/null) || status=$?
    ((status == wanted)) || fail "status $status, not $wanted, from $*: $said"
    grep -Eq -- "$pattern" <<<"$said" || fail "no '$pattern' from $*: $said"
}

# expect_below VALUE LIMIT: fails on NaN and on anything that is not a number.
expect_below() {
    [[ $1 =~ ^[-+]?[0-9.]+([eE][-+]?[0-9]+)?$ ]] || fail "'$1' is not a number"
    LC_ALL=C awk -v value="$1" -v limit="$2" 'BEGIN { exit !(value + 0 <= limit + 0) }' ||
        fail "$1 is above $2"
}

run_tests() {
    local script tests=("$@") name folder status passed=0 failed=0 skipped=0
    script=$(basename "$0" .sh)
    (($#)) || mapfile -t tests < <(compgen -A function test_)
    for name in "${tests[@]}"; do
        folder=$(mktemp -d)
        mkdir "$folder/work"
        (
            set -eEuo pipefail
            trap 'echo "line $LINENO: $BASH_COMMAND" >&2' ERR
            cd "$folder/work"
            "$name"
        ) >"$folder/log" 2>&1 </dev/null
        status=$?
        if ((status == 0)); then
            passed=$((passed + 1))
        elif ((status == SKIPPED)); then
            skipped=$((skipped + 1))
            echo "SKIP: $script $name: $(tail -n 1 "$folder/log")"
        else
            failed=$((failed + 1))
            echo "FAIL: $script $name"
            tail -n 30 "$folder/log" | sed 's/^/    /'
        fi
        rm -rf "$folder"
    done
    echo "$script: $passed ok, $failed failing, $skipped not run"
    ((failed == 0))
}
