"""The linker's export list and Debian's symbols file."""

import re

from header import ROOT, Part, functions, version

EXPORTS = "lib/libpolymap.ver"
NOTICE = (
    "`make refresh` puts new functions in the node of the header's version; earlier nodes stay."
)


def nodes(parts: list[Part]) -> dict[str, list[str]]:
    """The functions that each minor version added, oldest first."""
    listed = re.findall(r"POLYMAP_([\d.]+) \{([^}]*)\}", (ROOT / EXPORTS).read_text())
    result = {
        node: re.findall(r"(polymap_\w+);", body) for node, body in listed if node != version(parts)
    }
    released = {name for names in result.values() for name in names}
    declared = {function.name for function in functions(parts)}
    if released - declared:
        raise ValueError(f"the header has lost released functions: {sorted(released - declared)}")
    if declared - released:
        result[version(parts)] = sorted(declared - released)
    return result


def files(parts: list[Part]) -> dict[str, str]:
    major = version(parts).split(".")[0]
    exports = [f"/* {NOTICE} */"]
    debian = [
        f"libpolymap.so.{major} libpolymap{major} #MINVER#",
        "* Build-Depends-Package: libpolymap-dev",
    ]
    previous = ""
    for node, names in nodes(parts).items():
        exports += [f"POLYMAP_{node} {{", "    global:", *(f"        {name};" for name in names)]
        exports += [f"}} POLYMAP_{previous};"] if previous else ["    local:", "        *;", "};"]
        debian += [f" {name}@POLYMAP_{node} {node}.0" for name in [f"POLYMAP_{node}", *names]]
        previous = node
    return {
        EXPORTS: "\n".join([*exports, ""]),
        f"debian/libpolymap{major}.symbols": "\n".join([*debian, ""]),
    }
