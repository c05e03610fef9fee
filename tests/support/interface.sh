# shellcheck shell=bash
# Sourced in place of harness.sh by the tests of the public interface.
# shellcheck source=tests/support/harness.sh
source "$(dirname "${BASH_SOURCE[0]}")/harness.sh"

# The functions that the compiler sees in the header, sorted.
declared_functions() {
    ${CC:-cc} -E -P -I"$ROOT/include" "$ROOT/include/polymap.h" |
        grep -oE '\bpolymap_[a-z0-9_]+\(' | tr -d '(' | LC_ALL=C sort
}

need_fortran() {
    [[ -e $BUILD/libpolymap-fortran.a ]] || skip "the Fortran module is not built"
}
