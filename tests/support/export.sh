# shellcheck shell=bash
# What the tests of exported maps share. The judge is always `polymap track`.
# shellcheck source=tests/support/command.sh
. "$(dirname "${BASH_SOURCE[0]}")/command.sh"

export EXAMPLE=$ROOT/examples/gpu
export STRICT=(-Wall -Wextra -Wconversion -Wshadow -pedantic-errors -Werror)
# These let a compiler fuse whatever it can.
export EAGER=(-O2 -march=native -ffp-contract=fast)

# prepare MAP PARTICLES TURNS [OPTION] writes ring.h, and the library's result to wanted.txt.
prepare() {
    "$POLYMAP" export "$1" "${@:4}" -o ring.h
    "$POLYMAP" track "$1" "$2" --turns "$3" "${@:4}" | rows >wanted.txt
    # Something must be tracked, or any map would pass.
    grep -q " $3\$" wanted.txt || fail "no particle survives $1"
}

# Standard input has the numbers of wanted.txt, each to the bit.
has_the_wanted_bits() {
    # shellcheck disable=SC2016 # $k is awk's
    local digits='{ for (k = 1; k <= NF; k++) printf "%.17g ", $k; print "" }'
    diff <(LC_ALL=C awk "$digits") <(LC_ALL=C awk "$digits" wanted.txt)
}

# build_host COMPILER FLAG... makes ./host TURNS, which tracks standard input through ring.h.
build_host() {
    cat >host.c <<'END'
#include "ring.h"
#include "beam.h"
int main(int argc, char **argv)
{
    const uint64_t turns = read_turns(argv[argc - 1]);
    size_t count = 0;
    particle *beam = read_beam(&count);
    for (size_t i = 0; i < count; i++)
        while (beam[i].turns < turns && ring_turn(beam[i].z, 0, i, beam[i].turns))
            beam[i].turns++;
    print_beam(beam, count);
    free(beam);
    return 0;
}
END
    "$@" "${STRICT[@]}" -I"$EXAMPLE" host.c -o host -lm
}
