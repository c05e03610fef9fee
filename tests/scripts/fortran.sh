#!/usr/bin/env bash
# The Fortran module, through the programs in tests/fortran/.
# shellcheck source=tests/support/interface.sh
source "$(dirname "$0")/../support/interface.sh"

# run_program NAME [FLAG...]. Floating-point exceptions trap, as in many Fortran hosts.
run_program() {
    need_fortran
    ${FC:-gfortran} -std=f2008 -Wall -Wextra -Werror -g -fcheck=bounds,pointer \
        -ffpe-trap=invalid,zero,overflow -I"$BUILD/fortran" \
        "$ROOT/tests/fortran/expectations.f90" "$ROOT/tests/fortran/$1.f90" -o "$1" \
        -L"$BUILD" -lpolymap-fortran -lpolymap "${@:2}"
    LD_LIBRARY_PATH=$BUILD "./$1"
}

test_algebra() { run_program algebra; }
test_building() { run_program building; }
test_tracking() { run_program tracking; }
test_files_and_studies() { run_program studies; }
test_callbacks() { run_program callbacks; }
test_electron_rings() { run_program electrons; }
test_knobs_and_eight_variables() { cp "$ROOT/tests/files/maps/sps_q20_order3_knob.dat" knob.dat && run_program knobs; }
test_arrays_of_old_codes() { run_program old_codes; }
test_mistakes_are_named() { run_program mistakes; }
test_host_with_its_own_openmp_and_lapack() { run_program threads -fopenmp -llapack; }

test_default_integers_of_64_bits() {
    need_fortran
    ${FC:-gfortran} -std=f2008 -fdefault-integer-8 "$BUILD/fortran/polymap.f90" \
        "$ROOT"/tests/fortran/{expectations,old_codes}.f90 -o wide -L"$BUILD" -lpolymap
    LD_LIBRARY_PATH=$BUILD ./wide
}

test_every_function_of_the_header_is_wrapped_and_public() {
    local name parts=$ROOT/bindings/fortran/parts missing=()
    for name in $(declared_functions); do
        grep -qw "c_$name" "$parts"/*.inc && grep -qw "$name" "$parts/public.inc" ||
            missing+=("$name")
    done
    ((${#missing[@]} == 0)) || fail "bindings/fortran/parts/ lacks ${missing[*]}"
}

# gfortran keeps these in static storage, where threads would share them.
test_module_has_no_hidden_state() {
    need_fortran
    nm "$BUILD/libpolymap-fortran.a" >symbols
    if grep ' [bB] ' symbols | grep -v '__def_init_\|__vtab_\|gcov\|asan'; then
        fail "those variables are static"
    fi
}

run_tests "$@"
