"""The package against the C header, and against the library that it carries."""

import ast
import re
import runpy
import subprocess
from pathlib import Path

import polymap
from polymap import _library, errors

PACKAGE = Path(polymap.__file__).parent

# NumPy and Python's own files do these jobs.
UNWRAPPED_HEADERS = ("output.h", "tables.h")
UNWRAPPED = {"version_number", "taylor_print"}


def test_declarations_are_those_of_the_header(top):
    expected = runpy.run_path(top / "bindings/python/declare.py")["declarations"]()
    found = (PACKAGE / "declarations.txt").read_text()
    assert found.splitlines() == expected.splitlines(), "run 'make python-declarations'"


def test_every_exported_function_is_declared():
    command = ["nm", "--dynamic", "--defined-only", PACKAGE / "libpolymap.so.1"]
    symbols = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert set(re.findall(r" T polymap_(\w+)", symbols)) == set(_library.FUNCTIONS)


def package_nodes():
    return [node for file in PACKAGE.glob("*.py") for node in ast.walk(ast.parse(file.read_text()))]


def test_every_function_has_a_wrapper(top):
    headers = "".join((top / "include/polymap" / name).read_text() for name in UNWRAPPED_HEADERS)
    exempt = UNWRAPPED | set(re.findall(r"polymap_(\w+)\(", headers))
    named = {node.value for node in package_nodes() if isinstance(node, ast.Constant)}
    missing = {name for name in _library.FUNCTIONS if not name.endswith("_free")} - named - exempt
    assert missing == set()


def test_every_call_has_the_headers_number_of_arguments():
    supplied = {"get": 0, "call": 1, "make": 2, "fetch": 2}
    checked = 0
    for node in package_nodes():
        if not isinstance(node, ast.Call) or getattr(node.func, "id", "") not in supplied:
            continue
        name, *arguments = node.args
        if isinstance(name, ast.Constant) and not any(
            isinstance(a, ast.Starred) for a in arguments
        ):
            expected = len(_library.FUNCTIONS[name.value].parameters)
            assert len(arguments) + supplied[node.func.id] == expected, name.value
            checked += 1
    assert checked > 100


def test_every_status_has_an_exception(top):
    header = (top / "include/polymap/context.h").read_text()
    statuses = {int(number) for number in re.findall(r"POLYMAP_E\w+ = (\d+)", header)}
    assert set(errors.BY_STATUS) == statuses
    assert all(getattr(polymap, kind.__name__) is kind for kind in errors.BY_STATUS.values())


def test_the_library_in_use_is_the_bundled_one():
    maps = Path("/proc/self/maps").read_text().splitlines()
    loaded = {Path(entry.split(maxsplit=5)[-1]) for entry in maps if "libpolymap.so" in entry}
    assert loaded == {(PACKAGE / "libpolymap.so.1").resolve()}
    assert (PACKAGE / "py.typed").exists()
    parts = (_library.CONSTANTS[f"VERSION_{part}"] for part in ("MAJOR", "MINOR", "PATCH"))
    assert polymap.__version__ == ".".join(map(str, parts))
