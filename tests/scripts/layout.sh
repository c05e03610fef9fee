#!/usr/bin/env bash
# The source follows the flow of the data: a folder includes only those to its left.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

readonly FLOW=(base series taylor lie formats tables line kernel map fit generator kicks paper
    lenses stages kinds construct store export track study compress)

test_no_folder_includes_one_to_its_right() {
    local allowed folder
    for folder in "${FLOW[@]}"; do
        allowed=${allowed:+$allowed|}$folder
        [[ -d $ROOT/lib/$folder ]] || continue
        if grep -rnE '^#include "' "$ROOT/lib/$folder" | grep -vE "#include \"($allowed)/"; then
            fail "lib/$folder includes against the flow"
        fi
    done
    if basename -a "$ROOT"/lib/*/ | grep -vxE "$allowed"; then
        fail "a folder has no place in the flow"
    fi
}

# A source and its header count as one file, and operations.h is program.c's inner header. tsort
# names the members of a circle, and fails.
test_no_files_include_one_another_in_a_circle() {
    local top
    for top in lib cli; do
        (cd "$ROOT/$top" && grep -r --include='*.[ch]' '^#include "' .) |
            sed -E 's|^\./(.*)\.[ch]:#include "(.*)\.h".*|\1 \2|; s|kernel/operations|kernel/program|g' >edges
        [[ -s edges ]]
        tsort edges >/dev/null
    done
}

test_the_command_bindings_and_examples_use_the_public_header_alone() {
    if (IFS='|' && grep -rnE "^#include [\"<](\.\./)*(lib/)?(${FLOW[*]})/" "$ROOT"/{cli,bindings,examples}); then
        fail "an internal header is included"
    fi
}

test_the_library_cannot_exit_print_or_keep_state() {
    local forbidden='exit|_exit|abort|__assert_fail|printf|fprintf|puts|fputs|perror|stdout|stderr'
    forbidden+='|setlocale|getenv|rand|strtok|signal|sigaction|__printf_chk|__fprintf_chk'
    nm "$BUILD/libpolymap.a" >symbols
    grep -q ' T polymap_map_track$' symbols
    if grep -E " U ($forbidden)$" symbols; then
        fail "the library calls what belongs to the host"
    fi
    if objdump -t "$BUILD/libpolymap.a" | grep -E ' O \.t?(bss|data)(\.rel|\.rel\.local)?[[:space:]]'; then
        fail "the library has writable global data"
    fi
}

run_tests "$@"
