"""A manual page in mdoc for each part of the header. Installing links each name to its page."""

import re
import textwrap

from contracts import contract, handle_names
from header import NOTICE, ROOT, Constant, Function, Part
from synopsis import Module

MARKUP = re.compile(r"(\(?)(?:`([^`]+)`|#(\w+)|(polymap_\w+)\(\))([.,;:)]*)(?= |$)")


def escaped(text: str) -> str:
    return text.replace("\\", "\\e")


def plain(text: str) -> list[str]:
    """Running text, with each sentence on a new line. No line may be taken for a macro."""
    text = re.sub(r"`|#(?=polymap_|POLYMAP_)", "", escaped(text.strip()))
    sentences = re.split(r"(?<=[.?!]) +(?=[A-Z])", text)
    lines = [
        line
        for sentence in sentences
        for line in textwrap.wrap(sentence, 76, break_on_hyphens=False, break_long_words=False)
    ]
    return [re.sub(r"^(?=[.'])", r"\\&", re.sub(r"(?<=\w)\(\)", r"\\&()", line)) for line in lines]


def marked_up(match: re.Match[str], arguments: set[str]) -> str:
    opening, code, constant, function, closing = match.groups()
    if function:
        macro, word = "Fn", function
    elif constant:
        macro, word = "Dv" if constant.isupper() else "Vt", constant
    elif code in arguments:
        macro, word = "Fa", code
    else:
        macro, word = "Li", '"\\&' + escaped(code).replace('"', "\\(dq") + '"'
    return " ".join([f".{macro}", *opening, word, *closing])


def paragraphs(doc: str, arguments: set[str]) -> list[str]:
    lines: list[str] = []
    for paragraph in filter(None, re.split(r"\n\n|\n(?=- )", doc.strip())):
        text, done = " ".join(paragraph.split()), 0
        lines += [".Pp"] if lines else []
        for match in MARKUP.finditer(text):
            if text[: match.start()][-1:] in ("", " "):
                lines += [*plain(text[done : match.start()]), marked_up(match, arguments)]
                done = match.end()
        lines += plain(text[done:])
    return lines


def constant_list(constants: list[Constant]) -> list[str]:
    lines = [".Bl -tag -width Ds"]
    for constant in constants:
        lines += [f".It Dv {constant.name} Pq {constant.value}", *paragraphs(constant.doc, set())]
    return [*lines, ".El"]


def prototype(function: Function, name: str) -> list[str]:
    arguments = [f'.Fa "{parameter}"' for parameter in function.parameters] or [".Fa void"]
    return [f".Fo {name}", *arguments, ".Fc"]


def description(function: Function, handles: set[str]) -> list[str]:
    arguments = {parameter.name for parameter in function.parameters}
    doc, *statuses = function.doc.split("\\retval ")
    lines = paragraphs(f"{doc.strip()}\n\n{contract(function, handles)}", arguments)
    if statuses:
        lines.append(".Bl -tag -width Ds")
        for status in statuses:
            name, meaning = status.split(maxsplit=1)
            lines += [f".It Dv {name}", *paragraphs(meaning, arguments)]
        lines.append(".El")
    return lines


def in_fortran(part: Part, module: Module) -> list[str]:
    lines = [".Sh FORTRAN SYNOPSIS", ".Dl use polymap"]
    for function in part.functions:
        lines += [".Bd -literal", *map(escaped, module.synopsis(function.name)), ".Ed"]
    return lines


def page(part: Part, date: str, handles: set[str], module: Module) -> str:
    brief, _, introduction = part.brief.partition("\n\n")
    brief = " ".join(brief.split()).rstrip(".")
    if not brief.startswith(("Taylor", "Dragt")):
        brief = brief[0].lower() + brief[1:]
    names = list(dict.fromkeys([f"polymap_{part.name}", *(f.name for f in part.functions)]))
    lines = [f'.\\" {NOTICE}', date, f".Dt POLYMAP_{part.name.upper()} 3", ".Os"]
    lines += [".Sh NAME", *(f".Nm {name} ," for name in names[:-1]), f".Nm {names[-1]}"]
    lines += [f".Nd {brief}", ".Sh SYNOPSIS", ".In polymap.h"]
    for callback in part.callbacks:
        lines += [f".Ft typedef {callback.result}", *prototype(callback, f"(*{callback.name})")]
    for function in part.functions:
        lines += [f".Ft {function.result}", *prototype(function, function.name)]
    lines += [".Sh DESCRIPTION", "The rules in", ".Xr polymap 3", "hold for every call."]
    lines += paragraphs(introduction, set())
    if part.constants:
        lines += [".Ss Constants", *constant_list(part.constants)]
    for kind in part.types:
        lines += [f".Ss {kind.name}", *paragraphs(kind.doc, set())]
        lines += constant_list(kind.members) if kind.members else []
    for function in part.callbacks + part.functions:
        lines += [f".Ss {function.name}", *description(function, handles)]
    if any(function.result == "polymap_status" for function in part.functions):
        lines.append(".Sh RETURN VALUES")
        lines += paragraphs(
            "A #polymap_status is #POLYMAP_OK, #POLYMAP_EINVAL for a NULL or out-of-range "
            "argument, #POLYMAP_ENOMEM, or one that is listed with the function. After a failure, "
            "polymap_context_message() gives the reason.",
            set(),
        )
    lines += in_fortran(part, module)
    return "\n".join([*lines, ".Sh SEE ALSO", ".Xr polymap 3", ""])


def files(parts: list[Part]) -> dict[str, str]:
    date = (ROOT / "man/polymap.3").read_text().splitlines()[0]
    handles, module = handle_names(parts), Module()
    return {
        f"man/polymap_{part.name}.3": page(part, date, handles, module)
        for part in parts
        if part.functions
    }
