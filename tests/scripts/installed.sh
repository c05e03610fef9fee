#!/usr/bin/env bash
# Installs under a DESTDIR, and builds the examples there with pkg-config's flags alone.
# shellcheck source=tests/support/interface.sh
source "$(dirname "$0")/../support/interface.sh"

STAGE=$(mktemp -d)
trap 'rm -rf "$STAGE"' EXIT
readonly PREFIX=$STAGE/root/opt/polymap EXAMPLES=$ROOT/examples
export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig PKG_CONFIG_SYSROOT_DIR=$STAGE/root
export LD_LIBRARY_PATH=$PREFIX/lib

# make_in DESTDIR TARGET. The build is named as make knows it, so that nothing is rebuilt.
make_in() {
    env -u PKG_CONFIG_SYSROOT_DIR make -s -C "$ROOT" "$2" BUILD="${BUILD#"$ROOT"/}" DESTDIR="$1" \
        prefix=/opt/polymap bindir=/opt/polymap/bin libdir=/opt/polymap/lib \
        includedir=/opt/polymap/include datarootdir=/opt/polymap/share \
        mandir=/opt/polymap/share/man
}

# compile SOURCE [FLAG...] makes ./example. With the flag -static, all of it is static.
compile() {
    local compiler package=polymap flags how=()
    case $1 in
    *.c) compiler="${CC:-cc} -std=c99" ;;
    *.cpp) need_command c++ && compiler="c++ -std=c++17" ;;
    *.f90) need_fortran && compiler="${FC:-gfortran} -std=f2008" package=polymap-fortran ;;
    esac
    if [[ ${2-} == -static ]]; then
        need_static_dependencies
        how=(--static)
    fi
    read -ra flags < <(pkg-config "${how[@]}" --cflags --libs $package)
    $compiler -Wall -Wextra -pedantic -Werror "$EXAMPLES/$1" -o example "${flags[@]}" "${@:2}"
}

need_static_dependencies() {
    local name
    for name in c lapacke jansson; do
        [[ -e $(${CC:-cc} -print-file-name=lib$name.a) ]] || skip "there is no lib$name.a"
    done
}

# 17 digits in one notation, so that equal text means equal bits.
bits() {
    LC_ALL=C awk '!/^#/ { for (i = 1; i <= NF; i++) printf "%.17g ", $i; print "" }'
}

builds_as_the_command() {
    compile "$@"
    ./example "$EXAMPLES/rings/sps.map" sps.pmap
    cmp sps.pmap "$STAGE/sps.pmap"
    expect_failure 1 absent.map ./example absent.map other.pmap
}

tracks_as_the_command() {
    compile "$@"
    ./example "$STAGE/sps.pmap" | bits | diff - "$STAGE/tracked"
}

test_c_builds() { builds_as_the_command 01_build.c; }
test_c_builds_statically() { builds_as_the_command 01_build.c -static; }
test_c_tracks() { tracks_as_the_command 02_track.c; }
test_c_tracks_statically() { tracks_as_the_command 02_track.c -static; }
test_fortran_builds() { builds_as_the_command 01_build.f90; }
test_fortran_tracks() { tracks_as_the_command 02_track.f90; }
test_fortran_tracks_statically() { tracks_as_the_command 02_track.f90 -static; }
test_cxx_tracks_statically() { tracks_as_the_command 06_cmake/track.cpp -static; }

test_cxx_tracks_by_cmake() {
    need_command cmake
    need_command c++
    cmake -S "$EXAMPLES/06_cmake" -B build -DCMAKE_PREFIX_PATH="$PREFIX"
    cmake --build build
    build/track "$STAGE/sps.pmap" | bits | diff - "$STAGE/tracked"
}

test_cmake_refuses_a_release_that_is_too_old_or_too_new() {
    need_command cmake
    for version in 0.9 1.99 2.0; do
        printf '%s\n' 'cmake_minimum_required(VERSION 3.16)' 'project(host NONE)' \
            "find_package(polymap $version REQUIRED)" >CMakeLists.txt
        expect_failure 1 'not accepted' cmake -B "build$version" -DCMAKE_PREFIX_PATH="$PREFIX"
    done
}

test_fortran_source_stands_alone() {
    need_fortran
    local flags
    read -ra flags < <(pkg-config --libs polymap)
    ${FC:-gfortran} "$PREFIX/share/polymap/polymap.f90" "$EXAMPLES/02_track.f90" -o example \
        "${flags[@]}"
    ./example "$STAGE/sps.pmap" | bits | diff - "$STAGE/tracked"
}

# A pendulum that swings for one unit of time has the tune 1/(2 pi).
fits_the_pendulum() {
    compile "$@"
    ./example >printed
    grep 'tune 0.15915' printed
    expect_below "$(awk '/miss/ { print $2 }' printed)" 1e-6
}

test_c_fits() { fits_the_pendulum 03_fit.c -lm; }
test_fortran_fits() { fits_the_pendulum 03_fit.f90; }

test_fortran_compresses_its_ring() {
    local host map
    compile 09_compress.f90
    ./example >printed
    read -r host map < <(awk '/^survivors/ { print $5, $9 }' printed)
    ((host > 50 && host < 320 && 20 * (map - host) < host && 20 * (host - map) < host))
    "$PREFIX/bin/polymap" info cells.pmap | sed -n '/^check:/,$s/^    //p' |
        diff - <(grep -v '^survivors\|^$' printed)
}

test_beam_beam_follows_the_host() {
    local miss
    compile 04_beam_beam.c -lm
    ./example >printed
    [[ $(wc -l <printed) == 8 ]]
    while read -r _ miss _; do expect_below "$miss" 1e-3; done <printed
}

test_openmp_host_does_not_depend_on_threads() {
    compile 05_openmp.f90 -fopenmp
    OMP_NUM_THREADS=1 ./example "$STAGE/sps.pmap" >serial
    OMP_NUM_THREADS=3 ./example "$STAGE/sps.pmap" | diff - serial
    (($(awk '{ print $3 }' serial | sort -u | wc -l) > 1)) || fail "every ray gives the same"
}

test_every_function_has_a_manual_page() {
    local name
    for name in $(declared_functions); do
        grep -q "^\.Fo $name$" "$PREFIX/share/man/man3/$name.3" || fail "no page for $name"
    done
    ls "$PREFIX"/share/man/{man1/polymap.1,man3/polymap.3,man5/pmap.5}
}

test_uninstall_leaves_no_file() {
    cp -a "$STAGE/root" copy
    make_in "$PWD/copy" uninstall
    if find copy ! -type d | grep .; then fail "those are left"; fi
}

make_in "$STAGE/root" install >&2 || exit
"$PREFIX/bin/polymap" build "$EXAMPLES/rings/sps.map" --order 4 -o "$STAGE/sps.pmap" \
    >"$STAGE/log" 2>&1 || fail "$(cat "$STAGE/log")"
printf '%s 0 %s 0 0 0\n' 0.001 0.001 0.01 0.005 0.02 0.01 0.9 0.9 |
    "$PREFIX/bin/polymap" track "$STAGE/sps.pmap" - --turns 1000 2>/dev/null | bits >"$STAGE/tracked"
run_tests "$@"
