"""Each call's Fortran signature, for the manual, read from the module's source."""

import re
import textwrap
from dataclasses import dataclass

from header import ROOT

FOLDER = ROOT / "bindings/fortran"
WIDTH = 72
PROCEDURE = re.compile(
    r"(?P<doc>(?:^ *!>.*\n)*)^(?P<indent> *)(?P<prefix>(?:(?!end )[a-z][\w(), ]* )?)"
    r"(?P<kind>function|subroutine) (?P<name>\w+)\((?P<arguments>[^)]*)\).*\n"
    r"(?P<body>(?:.*\n)*?)(?P=indent)(?:end (?P=kind)|contains)$",
    re.MULTILINE,
)
# As a host writes them. It passes a target where the module takes a pointer.
SPELLINGS = {
    r"\bc_double\b": "polymap_real",
    r"\bc_int64_t\b": "polymap_turns",
    r", c_char\)": ")",
    r", (target|contiguous)\b": "",
    r", pointer\b": ", target",
    r"\b(recursive|pure|impure|elemental) ": "",
}


@dataclass
class Procedure:
    doc: str
    head: str  # all but the name and the arguments
    types: dict[str, tuple[str, str]]  # each argument's type and bounds, in sequence


def respelt(text: str) -> str:
    for pattern, spelling in SPELLINGS.items():
        text = re.sub(pattern, spelling, text)
    return text


def procedure(match: re.Match[str]) -> Procedure:
    declared = {
        name: (respelt(kind), bounds)
        for kind, entities in re.findall(r"^ *([a-z].*?) :: ([^!\n]*)", match["body"], re.MULTILINE)
        for name, bounds in re.findall(r"(\w+)(\([^)]*\))?", entities)
    }
    prefix = respelt(match["prefix"])
    if match["kind"] == "function" and not prefix:
        prefix = "character(...) "
    return Procedure(
        " ".join(match["doc"].replace("!>", "").split()),
        prefix + match["kind"],
        {name: declared[name] for name in re.findall(r"\w+", match["arguments"])},
    )


def wrapped(statement: str) -> list[str]:
    *lines, last = textwrap.wrap(statement, WIDTH - 2, subsequent_indent=" " * 8)
    return [*(line + " &" for line in lines), last]


def signature(name: str, forms: list[Procedure]) -> list[str]:
    """The first form of a generic name, and how the others differ."""
    first = forms[0]
    lines = textwrap.wrap(first.doc, WIDTH, initial_indent="! ", subsequent_indent="! ")
    lines += wrapped(f"{first.head} {name}({', '.join(first.types)})")
    groups: list[tuple[str, list[str]]] = []
    for argument, (kind, bounds) in first.types.items():
        if not groups or groups[-1][0] != kind:
            groups.append((kind, []))
        groups[-1][1].append(argument + bounds)
    for kind, entities in groups:
        lines += wrapped(f"    {kind} :: {', '.join(entities)}")
    for form in forms[1:]:
        for argument, (kind, bounds) in form.types.items():
            if bounds != first.types[argument][1]:
                lines.append(f"    ! or {argument}{bounds}")
            elif kind != first.types[argument][0]:
                lines.append(f"    ! {argument} may have 32 bits too")
    return lines


class Module:
    def __init__(self) -> None:
        paths = [FOLDER / "polymap.f90", *sorted(FOLDER.glob("parts/*.inc"))]
        text = re.sub(r" *&\n *", " ", "".join(path.read_text() for path in paths))
        self.procedures = {match["name"]: match for match in PROCEDURE.finditer(text)}
        self.generics = dict(re.findall(r"interface (\w+)\n *module procedure (.*)", text))
        self.deferred = {
            kind: (name, interface)
            for kind, interface, name in re.findall(
                r"abstract.* :: (\w+)\n(?:(?!end type).*\n)*?"
                r" *procedure\((\w+)\), deferred :: (\w+)",
                text,
            )
        }

    def synopsis(self, name: str) -> list[str]:
        """The call, and the function of any callback that it takes. Empty if it is not wrapped."""
        specifics = self.generics.get(name, name).split(", ")
        forms = [procedure(self.procedures[one]) for one in specifics if one in self.procedures]
        if not forms:
            return []
        lines = signature(name, forms)
        for kind in re.findall(r"class\((\w+)\)", "".join(lines)):
            binding, interface = self.deferred[kind]
            lines += ["", f"! A type that extends {kind} binds this."]
            lines += signature(binding, [procedure(self.procedures[interface])])
            if helper := self.procedures.get(f"{kind}_get"):
                lines += ["", *signature(helper["name"], [procedure(helper)])]
        return lines
