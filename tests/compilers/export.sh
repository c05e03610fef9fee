#!/usr/bin/env bash
# Exported maps of real rings under each compiler, and the examples for GPUs.
# shellcheck source=tests/support/export.sh
. "$(dirname "$0")/../support/export.sh"

STAGE=$(mktemp -d)
trap 'rm -rf "$STAGE"' EXIT
export POCL_CACHE_DIR=$STAGE/pocl
readonly LHC_REGION=3.5e-3,3.5e-3,4e-4 TURNS=100

# each_map COMMAND...: the command tracks standard input through ring.h.
each_map() {
    for map in lenses kicks chain; do
        prepare "$STAGE/$map.pmap" "$STAGE/$map.txt" $TURNS
        "$@" <"$STAGE/$map.txt" | has_the_wanted_bits || fail "the $map differ"
    done
}

on_the_host() {
    build_host "$@" </dev/null
    ./host $TURNS
}

test_gcc_as_c99() {
    each_map on_the_host gcc -std=c99 "${EAGER[@]}"
}

test_gcc_as_cxx() {
    each_map on_the_host g++ -std=c++11 -O1 -x c++
}

test_clang_as_c99() {
    each_map on_the_host clang -std=c99 -O0
}

test_clang_as_cxx() {
    each_map on_the_host clang++ -std=c++17 "${EAGER[@]}" -x c++
}

test_opencl_example() {
    gcc -std=c99 "${STRICT[@]}" "$EXAMPLE/opencl.c" -o opencl -lOpenCL
    each_map ./opencl ring.h $TURNS
}

# Nothing here can run it.
test_cuda_example_compiles_and_links() {
    need_command nvcc
    for map in lenses chain; do
        "$POLYMAP" export "$STAGE/$map.pmap" -o ring.h
        nvcc -Werror all-warnings -I. "$EXAMPLE/cuda.cu" -o cuda
        expect_failure 1 usage ./cuda
    done
}

make_maps() {
    "$POLYMAP" build "$RINGS/lhc.map" --method lenses --region $LHC_REGION -o lenses.pmap
    # Too long to be compiled whole, so it also runs the interpreter.
    "$POLYMAP" build "$RINGS/lhc.map" --order 7 -o kicks.pmap
    "$POLYMAP" compose lenses.pmap:2 rf:1e-6,-8.4,0 -o turn.pmap
    "$POLYMAP" radiate turn.pmap --damping-turns 900,1000,500 --emittance 1e-8,1e-9 \
        --energy-spread 1e-4 -o chain.pmap
    # The region is wider than the aperture, so that some particles are lost.
    "$POLYMAP" sample lenses.pmap --region 9e-3,9e-3,4e-4 --count 40 -o lenses.txt
    cp lenses.txt kicks.txt
    cp lenses.txt chain.txt
}

(cd "$STAGE" && set -e && make_maps) >"$STAGE/log" 2>&1 || cat "$STAGE/log"
run_tests "$@"
