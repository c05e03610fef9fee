#!/usr/bin/env bash
# Failing allocations, a host's threads, and the fuzzers' stored inputs. See docs/trust.md.
# shellcheck source=tests/support/interface.sh
source "$(dirname "$0")/../support/interface.sh"

readonly INPUTS=$ROOT/tests/fuzz/inputs

from_the_top() {
    (cd "$ROOT" && "$@")
}

test_each_allocation_fails_in_turn() {
    from_the_top "$BUILD/trust/allocations" "$PWD/scratch"
    [[ $(ls -A) == scratch ]] || fail "temporary files are left: $(ls -A)"
}

test_threads_share_a_map() {
    from_the_top "$BUILD/trust/threads" "$PWD"
}

test_fuzz_inputs_replay() {
    local name
    for name in maps text npy checkpoint; do
        "$BUILD/trust/replay_$name" "$INPUTS/$name"/*
    done
    "$BUILD/trust/replay_pmap" "$INPUTS"/pmap/* "$ROOT"/tests/files/compatibility/*.pmap
}

test_every_public_call_is_given_bad_arguments() {
    grep -oE '\bpolymap_[a-z0-9_]+\(' "$ROOT/tests/unit/arguments.c" | tr -d '(' >tried
    declared_functions >declared
    [[ -s declared ]]
    if grep -vxFf tried declared; then fail "tests/unit/arguments.c lacks those"; fi
}

run_tests "$@"
