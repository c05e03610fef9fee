#!/usr/bin/env bash
# The manual's links, and the files that name the release.
# shellcheck source=tests/support/harness.sh
. "$(dirname "$0")/../support/harness.sh"

test_no_link_is_dead() {
    "$ROOT/tools/dead_links" "$ROOT"/*.md "$ROOT"/docs/*.md "$ROOT"/examples/README.md
}

test_a_dead_link_would_be_found() {
    printf '%s\n' '# A page' '[good](#a-page) [bad](page.md#other) [bad](absent.md)' >page.md
    "$ROOT/tools/dead_links" page.md >found && fail "none was found"
    printf 'page.md: %s\n' page.md#other absent.md | diff - found
}

test_the_news_and_the_citation_are_of_this_release() {
    local version
    version=$("$POLYMAP" --version | grep -om1 '[0-9]*\.[0-9]*\.[0-9]*')
    [[ $(grep -m1 '^## ' "$ROOT/NEWS.md") == "## $version" ]]
    grep -x "version: $version" "$ROOT/CITATION.cff"
}

run_tests "$@"
