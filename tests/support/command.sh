# shellcheck shell=bash
# What the tests of the command share.
# shellcheck source=tests/support/harness.sh
. "$(dirname "${BASH_SOURCE[0]}")/harness.sh"

export MAPS=$ROOT/tests/files/maps RINGS=$ROOT/examples/rings SPS_REGION=0.042,0.028,2e-3

# ring.pmap, of order 3, and N particles of its region in start.txt.
small_ring() {
    "$POLYMAP" build "$RINGS/sps.map" --order 3 -o ring.pmap
    "$POLYMAP" sample ring.pmap --region "$SPS_REGION" --count "$1" -o start.txt
}

# reported KEY: the value in the text report on standard input.
reported() {
    sed -n "s/^$1: *//p"
}

rows() {
    grep -v '^#' "$@" || true
}

# The largest difference between the first six columns of two tables.
largest_difference() {
    paste <(rows "$1" | cut -d' ' -f1-6) <(rows "$2" | cut -d' ' -f1-6) | awk '
        { for (k = 1; k <= 6; k++) { d = $k - $(k + 6); if (d * d > most) most = d * d } }
        tolower($0) ~ /nan|inf/ || NF != 12 { bad = 1 }
        END { print (bad ? "nan" : NR ? sqrt(most) : "empty") }'
}

# The launcher stays on this machine, through shared memory.
launch() {
    if ldd "$BUILD/polymap-mpi" | grep libmpich >/dev/null; then
        UCX_TLS=sm,self "$(command -v mpirun.mpich || echo mpirun)" -launcher fork -hosts localhost \
            -n "$1" "$BUILD/polymap-mpi" "${@:2}"
        return
    fi
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 mpirun --oversubscribe --bind-to none \
        --mca btl self,vader --mca plm isolated --mca mpi_yield_when_idle 1 -n "$1" "$BUILD/polymap-mpi" "${@:2}"
}

need_mpi() {
    need_command mpirun
    [[ -x $BUILD/polymap-mpi ]] || skip "polymap-mpi was not built"
}
