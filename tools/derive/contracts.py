"""Spells out the general rules of polymap.h for each function, for Doxygen and the manual."""

from pathlib import Path

from header import DECLARATION, Function, Part, functions

COMMON_STATUSES = {
    "POLYMAP_EINVAL": "An argument is NULL or out of range.",
    "POLYMAP_ENOMEM": "Out of memory.",
}


def handle_names(parts: list[Part]) -> set[str]:
    return {kind.name for part in parts for kind in part.types if not kind.members}


def contract(function: Function, handles: set[str]) -> str:
    """What the rules of polymap.h mean for one function, from the types of its parameters."""
    sentences = [
        f"The caller frees `{parameter.name}` with {parameter.type.removesuffix(' **')}_free()."
        for parameter in function.parameters
        if parameter.type.removesuffix(" **") in handles
    ]
    for verb, prefix in (("Other threads must not use", ""), ("Threads may share", "const ")):
        types = {f"{prefix}{handle} *" for handle in handles}
        names = [f"`{p.name}`" for p in function.parameters if p.type in types]
        if names:
            sentences.append(f"{verb} {(' and ' if prefix else ' or ').join(names)}.")
    return " ".join(sentences)


def addition(function: Function, handles: set[str]) -> str:
    text = ""
    if function.result == "polymap_status":
        for status, meaning in COMMON_STATUSES.items():
            if f"\\retval {status}" not in function.doc:
                text += f" \\retval {status} {meaning}"
    if rules := contract(function, handles):
        text += " \\par Ownership and threads \n * " + rules
    return text


def for_doxygen(path: Path, parts: list[Part]) -> str:
    """A header with each function's comment extended. An undocumented one stays undocumented."""
    text = path.read_text()
    if path.name == "polymap.h":
        rules = text.split("\\brief")[1].split("*/")[0]
        index = "".join(f"\n * - {part.name}.h: {part.brief.splitlines()[0]}" for part in parts)
        return f"{text}/** \\mainpage\n * {rules}*\n * The parts of the interface:{index}\n */\n"
    for match in reversed(list(DECLARATION.finditer(text))):
        for function in functions(parts):
            if match["doc"] and f"{function.name}(" in (match["code"] or ""):
                end = match.end("doc")
                text = text[:end] + addition(function, handle_names(parts)) + " " + text[end:]
    return text
