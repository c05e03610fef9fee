"""Loads the bundled library, and gives its functions the types of declarations.txt."""

import ctypes
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_HERE = Path(__file__).parent

_SCALARS: dict[str, Any] = {
    "void": None,
    "double": ctypes.c_double,
    "int": ctypes.c_int,
    "int64_t": ctypes.c_int64,
    "uint64_t": ctypes.c_uint64,
    "size_t": ctypes.c_size_t,
    "ptrdiff_t": ctypes.c_ssize_t,
}


@dataclass(frozen=True)
class Parameter:
    name: str
    declared: str
    ctype: Any


@dataclass(frozen=True)
class Function:
    entry: Any
    parameters: tuple[Parameter, ...]


# All three are keyed by the C names without their prefix.
CONSTANTS: dict[str, int] = {}
CALLBACKS: dict[str, Any] = {}
FUNCTIONS: dict[str, Function] = {}


def _ctype(declared: str) -> Any:
    if declared == "const char *":
        return ctypes.c_char_p
    if "*" in declared or declared.endswith("_fn"):
        return ctypes.c_void_p
    return _SCALARS[declared]


def _parameters(text: str) -> tuple[Parameter, ...]:
    named = re.findall(r"(\w[^,]*[ *])(\w+)", text)
    return tuple(Parameter(name, kind.strip(), _ctype(kind.strip())) for kind, name in named)


def _declare(library: ctypes.CDLL, line: str) -> None:
    if match := re.fullmatch(r"POLYMAP_(\w+) = (.+)", line):
        CONSTANTS[match[1]] = int(match[2])
    elif match := re.fullmatch(r"enum (\w+)", line):
        _SCALARS[match[1]] = ctypes.c_int
    elif match := re.fullmatch(r"typedef (\w+) \(\*polymap_(\w+)\)\((.*)\)", line):
        types = (parameter.ctype for parameter in _parameters(match[3]))
        CALLBACKS[match[2]] = ctypes.CFUNCTYPE(_ctype(match[1]), *types)
    elif match := re.fullmatch(r"(.*[ *])polymap_(\w+)\((.*)\)", line):
        function = Function(library[f"polymap_{match[2]}"], _parameters(match[3]))
        function.entry.restype = _ctype(match[1].strip())
        function.entry.argtypes = [parameter.ctype for parameter in function.parameters]
        FUNCTIONS[match[2]] = function


def _load() -> None:
    try:
        # A CDLL releases the GIL for the length of each call.
        library = ctypes.CDLL(str(_HERE / "libpolymap.so.1"))
    except OSError as error:
        raise ImportError(
            f"polymap cannot load its library: {error}. Install the package with pip; at run time "
            "it needs LAPACKE, BLAS, Jansson and OpenMP "
            "(Debian: liblapacke libopenblas0 libjansson4 libgomp1)."
        ) from error
    for line in (_HERE / "declarations.txt").read_text(encoding="utf-8").splitlines():
        _declare(library, line)


def choices(prefix: str) -> dict[str, int]:
    """The members of an enumeration, by their lower-case names without the prefix."""
    return {
        name.removeprefix(prefix).lower(): value
        for name, value in CONSTANTS.items()
        if name.startswith(prefix)
    }


def number_of(prefix: str, name: str) -> int:
    """The value of a member of an enumeration, such as ("METHOD_", "paper")."""
    members = choices(prefix)
    if name not in members:
        raise ValueError(
            f"{prefix.rstrip('_').lower()} must be one of {', '.join(members)}, not {name!r}"
        )
    return members[name]


def name_of(prefix: str, number: int) -> str:
    return next(name for name, value in choices(prefix).items() if value == number)


_load()
