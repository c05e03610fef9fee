"""Prints the declarations of the C header, one a line, for polymap/declarations.txt."""

import re
from collections.abc import Iterator
from pathlib import Path

INCLUDE = Path(__file__).resolve().parents[2] / "include"
BANNER = "# Made from polymap.h by 'make python-declarations'. Do not edit."


def declarations_of(source: str) -> Iterator[str]:
    code = re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL).replace("\\\n", "")
    for name, value in re.findall(r"(POLYMAP_\w+)(?: =)? +(-?\d+)\s*[,}\n]", code):
        yield f"{name} = {value}"
    for text in re.sub(r"^#.*", "", code, flags=re.MULTILINE).split(";"):
        statement = " ".join(text.split()).replace("( ", "(")
        if enumeration := re.match(r"typedef enum (\w+)", statement):
            yield f"enum {enumeration[1]}"
        elif statement.endswith(")"):
            yield statement


def declarations(include: Path = INCLUDE) -> str:
    parts = re.findall(r'#include "(.*)"', (include / "polymap.h").read_text(encoding="utf-8"))
    sources = [(include / part).read_text(encoding="utf-8") for part in parts]
    return "\n".join([BANNER, *(line for source in sources for line in declarations_of(source))])


if __name__ == "__main__":
    print(declarations())
