"""Reads the declarations of the public header, and their comments."""

import re
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
NOTICE = "Derived from the public header by `make refresh`; do not edit."

COMMENT = r"(?:/\*\*(?!<)(?P<doc>(?:(?!\*/).)*)\*/\s*)?"
TRAILER = r"[ \t]*(?:/\*\*<(?P<after>(?:(?!\*/).)*)\*/)?"
DECLARATION = re.compile(
    COMMENT
    + r"^(?:\#define\ (?P<macro>\w+)\ +(?P<value>[^\n/]*[^\s/])"
    + TRAILER
    + r"|typedef\ enum\ \w+\ \{(?P<members>[^}]*)\}\ (?P<enum>\w+);"
    + r"|(?P<code>[a-z][^;]*);)",
    re.DOTALL | re.MULTILINE,
)
MEMBER = re.compile(COMMENT + r"(?P<name>POLYMAP_\w+) = (?P<value>-?\d+),?" + TRAILER, re.DOTALL)
SIGNATURE = re.compile(r"(?P<result>.*?[ *])(?:\(\*)?(?P<name>\w+)\)?\((?P<parameters>.*)\)")


@dataclass
class Constant:
    name: str
    value: str
    doc: str


@dataclass
class Type:
    """An opaque handle, or, if it has members, an enumeration."""

    name: str
    doc: str
    members: list[Constant]


@dataclass
class Parameter:
    type: str
    name: str

    def __str__(self) -> str:
        return self.type + ("" if self.type.endswith("*") else " ") + self.name


@dataclass
class Function:
    name: str
    result: str
    parameters: list[Parameter]
    doc: str
    code: str  # the declaration on one line


@dataclass
class Part:
    """One file of include/polymap/."""

    name: str
    brief: str
    constants: list[Constant] = field(default_factory=list)
    types: list[Type] = field(default_factory=list)
    callbacks: list[Function] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)


def prose(comment: str | None) -> str:
    return re.sub(r"^[ \t]*(\*(?!\*))?[ \t]*", "", comment or "", flags=re.MULTILINE).strip()


def parse_function(code: str, doc: str) -> Function:
    match = SIGNATURE.fullmatch(code)
    if not match:
        raise ValueError(f"cannot read the declaration '{code}'")
    declared = re.findall(r" ?([^,]*[ *])(\w+)(?:,|$)", match["parameters"])
    parameters = [Parameter(kind.strip(), name) for kind, name in declared]
    return Function(match["name"], match["result"].strip(), parameters, doc, code)


def add_declaration(part: Part, match: re.Match[str]) -> None:
    doc = prose(match["doc"] or match["after"])
    code = " ".join((match["code"] or "").split()).replace("( ", "(")
    if match["macro"]:
        part.constants.append(Constant(match["macro"], match["value"], doc))
    elif match["enum"]:
        members = [
            Constant(member["name"], member["value"], prose(member["doc"] or member["after"]))
            for member in MEMBER.finditer(match["members"])
        ]
        part.types.append(Type(match["enum"], doc, members))
    elif code.startswith("typedef struct"):
        part.types.append(Type(code.split()[-1], doc, []))
    elif code.startswith("typedef"):
        part.callbacks.append(parse_function(code.removeprefix("typedef "), doc))
    else:
        part.functions.append(parse_function(code, doc))


def read_part(name: str) -> Part:
    opening, body = (ROOT / f"include/polymap/{name}.h").read_text().split("*/", 1)
    part = Part(name, prose(opening.split("\\brief")[1]))
    for match in DECLARATION.finditer(body):
        add_declaration(part, match)
    return part


def read_header() -> list[Part]:
    text = (ROOT / "include/polymap.h").read_text()
    return [read_part(name) for name in re.findall(r'#include "polymap/(\w+)\.h"', text)]


def functions(parts: list[Part]) -> list[Function]:
    return [function for part in parts for function in part.functions]


def version(parts: list[Part]) -> str:
    """The major and minor version, which name the newest set of symbols."""
    values = {constant.name: constant.value for part in parts for constant in part.constants}
    return values["POLYMAP_VERSION_MAJOR"] + "." + values["POLYMAP_VERSION_MINOR"]
