#!/usr/bin/env bash
# Interrupted runs, alone and under MPI. KILLED_RUNS sets how many runs are killed.
# shellcheck source=tests/support/command.sh
. "$(dirname "$0")/../support/command.sh"

readonly RUN=(track ring.pmap start.txt --aperture "0.04,0.03" --every 100)

test_killed_runs_resume_to_the_same_bits() {
    small_ring 200
    "$POLYMAP" "${RUN[@]}" --turns 80000 -o whole.txt --history whole.npy
    local resumable=("$POLYMAP" "${RUN[@]}" --turns 80000 -o end.txt --history end.npy --checkpoint state --checkpoint-interval 0.01)
    local signals=(KILL TERM) resumed=0 runs=${KILLED_RUNS:-4}
    RANDOM=1
    for ((run = 0; run < runs; run++)); do
        rm -f state state.history end.txt end.npy
        "${resumable[@]}" &
        until [[ -e state ]]; do sleep 0.005; done
        sleep "0.$(printf %03d $((RANDOM % 100)))"
        kill -s "${signals[run % 2]}" $! 2>/dev/null || true
        wait $! || resumed=$((resumed + 1))
        "${resumable[@]}"
        cmp whole.txt end.txt
        cmp whole.npy end.npy
    done
    echo "$resumed of $runs runs were interrupted"
    ((resumed > runs / 2))
}

test_a_checkpoint_of_another_run_is_refused() {
    small_ring 40
    "$POLYMAP" "${RUN[@]}" --turns 200 --history history.txt --checkpoint state >/dev/null
    local again=(--turns 300 --history history.txt --checkpoint state)
    "$POLYMAP" build "$RINGS/sps.map" --order 2 -o other.pmap
    sed '$d' start.txt >other.txt
    expect_failure 1 'another map' "$POLYMAP" track other.pmap start.txt "${again[@]}"
    expect_failure 1 'other particles' "$POLYMAP" track ring.pmap other.txt "${again[@]}"
    expect_failure 1 'another --aperture' "$POLYMAP" "${RUN[@]}" --backward "${again[@]}"
    expect_failure 1 'past the last turn' "$POLYMAP" "${RUN[@]}" "${again[@]}" --turns 100
    expect_failure 1 'not a checkpoint' "$POLYMAP" track ring.pmap start.txt --checkpoint other.txt
    head -c 500 state >cut.state
    expect_failure 1 'cut short' "$POLYMAP" "${RUN[@]}" "${again[@]}" --checkpoint cut.state
    printf x | dd of=state.history bs=1 seek=99 conv=notrunc
    expect_failure 1 'history.*corrupted' "$POLYMAP" "${RUN[@]}" "${again[@]}"
    printf x | dd of=state bs=1 seek=99 conv=notrunc
    expect_failure 1 'corrupted' "$POLYMAP" "${RUN[@]}" "${again[@]}"
}

test_two_runs_cannot_share_a_history() {
    small_ring 40
    local endless=("$POLYMAP" "${RUN[@]}" --turns 1e12 --history past.txt --checkpoint state --checkpoint-interval 0.01)
    timeout 60 "${endless[@]}" >/dev/null &
    until [[ -e state ]]; do sleep 0.005; done
    expect_failure 1 'another run is using' timeout 30 "${endless[@]}"
    kill $!
    wait $! || true # it is still writing, in a folder that is about to be removed
}

test_a_stored_checkpoint_of_version_1_resumes() {
    cp "$ROOT"/tests/files/checkpoint/* .
    "$POLYMAP" "${RUN[@]}" --turns 300 --history history.txt --checkpoint state 2>said.txt >end.txt
    grep -q 'at turn 150' said.txt
    cmp end.txt expected-end.txt
    cmp history.txt expected-history.txt
}

test_ranks_give_the_same_bits_and_share_checkpoints() {
    need_mpi
    small_ring 9001
    "$POLYMAP" "${RUN[@]}" --turns 200 -o one.txt --history one.npy
    launch 3 "${RUN[@]}" --turns 150 --history many.npy --checkpoint state >/dev/null
    launch 2 "${RUN[@]}" --turns 200 -o many.txt --history many.npy --checkpoint state
    cmp one.txt many.txt
    cmp one.npy many.npy
    local study=(aperture ring.pmap --emittance 1e-7 --rays 3 --turns 500)
    launch 2 "${study[@]}" --checkpoint study | cmp - <("$POLYMAP" "${study[@]}")
}

test_a_failing_rank_ends_the_job_with_its_message() {
    need_mpi
    small_ring 9001
    echo '1 2 3' >>start.txt
    expect_failure 1 'line 9003' launch 2 track ring.pmap start.txt -o end.txt
    [[ ! -e end.txt ]]
    expect_failure 2 'a.gif' launch 2 aperture ring.pmap --emittance 1e-7 --turns 1e12 --plot a.gif
}

run_tests "$@"
