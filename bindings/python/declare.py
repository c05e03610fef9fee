"""Prints the declarations of the C header, one a line, for polymap/declarations.txt."""

import re
import runpy
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HEADER_READER = Path(__file__).resolve().parents[2] / "tools/derive/header.py"
BANNER = "# Made from polymap.h by 'make python-declarations'. Do not edit."


def declarations_of(part: Any) -> Iterator[str]:
    members = [member for kind in part.types for member in kind.members]
    for constant in [*part.constants, *members]:
        if re.fullmatch(r"-?\d+", constant.value):
            yield f"{constant.name} = {constant.value}"
    yield from (f"enum {kind.name}" for kind in part.types if kind.members)
    yield from (f"typedef {callback.code}" for callback in part.callbacks)
    yield from (function.code for function in part.functions)


def declarations() -> str:
    parts = runpy.run_path(str(HEADER_READER))["read_header"]()
    return "\n".join([BANNER, *(line for part in parts for line in declarations_of(part))])


if __name__ == "__main__":
    print(declarations())
