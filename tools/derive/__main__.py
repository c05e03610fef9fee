"""Writes the committed files that follow from the public header."""

import argparse
import sys
from pathlib import Path

import contracts
import fortran
import manual
import symbols
from header import ROOT, Part, read_header


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 tools/derive", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing; fail if one is stale")
    parser.add_argument("--doxygen", type=Path, metavar="HEADER", help="act as Doxygen's filter")
    arguments = parser.parse_args()
    parts = read_header()
    if arguments.doxygen:
        print(contracts.for_doxygen(arguments.doxygen, parts))
        return 0
    return refresh(parts, check=arguments.check)


def refresh(parts: list[Part], *, check: bool) -> int:
    stale = {
        name: text
        for name, text in (
            fortran.files(parts) | symbols.files(parts) | manual.files(parts)
        ).items()
        # A distribution may have replaced debian/, or removed it.
        if (ROOT / name).parent.is_dir()
        and not ((ROOT / name).exists() and (ROOT / name).read_text() == text)
    }
    for name, text in stale.items():
        if check:
            print(f"{name} does not match the header; run `make refresh`", file=sys.stderr)
        else:
            (ROOT / name).write_text(text)
            print(f"wrote {name}")
    return 1 if check and stale else 0


sys.exit(main())
