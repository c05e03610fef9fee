#!/usr/bin/env bash
# The header, what the shared library exports, and the programs frozen in tests/compatibility/.
# shellcheck source=tests/support/interface.sh
source "$(dirname "$0")/../support/interface.sh"

readonly STRICT=(-Wall -Wextra -Wconversion -pedantic-errors -Werror -fsyntax-only)
readonly FROZEN=$ROOT/tests/compatibility

test_header_is_c99() {
    ${CC:-cc} -std=c99 -Wstrict-prototypes "${STRICT[@]}" -x c "$ROOT/include/polymap.h"
}

test_header_is_cxx() {
    need_command c++
    c++ -std=c++11 "${STRICT[@]}" -x c++ "$ROOT/include/polymap.h"
    c++ -std=c++20 "${STRICT[@]}" -x c++ "$ROOT/include/polymap.h"
}

test_exports_are_the_header_and_all_versioned() {
    nm -D --defined-only --with-symbol-versions "$BUILD/libpolymap.so" |
        awk '$2 != "A" { print $3 }' >exported
    if grep -v '@@POLYMAP_[0-9]*\.[0-9]*$' exported; then fail "those have no version"; fi
    sed 's/@.*//' exported | LC_ALL=C sort | diff <(declared_functions) -
}

# A static link hides nothing, so these must not clash with a host's names.
test_static_library_keeps_to_its_prefixes() {
    nm -g --defined-only "$BUILD/libpolymap.a" | awk 'NF == 3 { print $3 }' >defined
    grep -q polymap_version defined
    if grep -Ev '^(polymap_|pm_|_|\.gomp)' defined; then fail "those have no prefix"; fi
}

test_derived_files_match_the_header() {
    need_command python3
    python3 -B "$ROOT/tools/derive" --check
}

test_c_host_of_1_0() {
    ${CC:-cc} -std=c99 -Wall -Wextra -Werror -I"$ROOT/include" "$FROZEN/host_1_0.c" -o host \
        -L"$BUILD" -lpolymap -lm
    LD_LIBRARY_PATH=$BUILD ./host
}

test_fortran_host_of_1_0() {
    need_fortran
    ${FC:-gfortran} -std=f2008 -I"$BUILD/fortran" "$FROZEN/host_1_0.f90" -o host \
        -L"$BUILD" -lpolymap-fortran -lpolymap
    LD_LIBRARY_PATH=$BUILD ./host
}

run_tests "$@"
