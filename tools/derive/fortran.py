"""The constants and the BIND(C) interfaces of the Fortran module."""

import textwrap

from header import NOTICE, Function, Parameter, Part, functions

# Fortran 2008 has no c_ptrdiff_t, and no unsigned integers.
SCALARS = {
    "int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "ptrdiff_t": "integer(c_intptr_t)",
    "int64_t": "integer(c_int64_t)",
    "uint64_t": "integer(c_int64_t)",
    "double": "real(c_double)",
}
# A string that may be NULL is passed by its address.
NULLABLE = {("polymap_source_open", "format"), ("polymap_source_parse", "format")}


def fortran_type(c_type: str) -> str:
    if c_type.endswith("*"):
        return "type(c_ptr)"
    if c_type.endswith("_fn"):
        return "type(c_funptr)"
    return SCALARS["int" if c_type.startswith("polymap_") else c_type]


def declaration(function: Function, parameter: Parameter) -> str:
    if parameter.type == "const char *" and (function.name, parameter.name) not in NULLABLE:
        return f"character(kind=c_char), intent(in) :: {parameter.name}(*)"
    if parameter.type.endswith("**"):
        return f"type(c_ptr), intent(inout) :: {parameter.name}"
    return f"{fortran_type(parameter.type)}, value :: {parameter.name}"


def interface(function: Function) -> list[str]:
    kind = "subroutine" if function.result == "void" else "function"
    result = "" if function.result == "void" else fortran_type(function.result) + " "
    is_getter = function.result not in ("void", "polymap_status")
    names = ", ".join(parameter.name for parameter in function.parameters)
    head = f"{'pure ' * is_getter}{result}{kind} c_{function.name}({names})"
    return [
        *(line + " &" for line in textwrap.wrap(head, 90, subsequent_indent="    ")),
        f"    bind(c, name='{function.name}')",
        "    import",
        *("    " + declaration(function, parameter) for parameter in function.parameters),
        f"end {kind}",
    ]


def files(parts: list[Part]) -> dict[str, str]:
    constants = [f"! {NOTICE}"]
    for part in parts:
        for group in filter(None, [part.constants, *(kind.members for kind in part.types)]):
            constants.append("")
            constants += [f"integer, parameter, public :: {c.name} = {c.value}" for c in group]
    interfaces = [f"! {NOTICE}", "interface"]
    interfaces += ["    " + line for function in functions(parts) for line in interface(function)]
    return {
        "bindings/fortran/derived/constants.inc": "\n".join([*constants, ""]),
        "bindings/fortran/derived/interfaces.inc": "\n".join([*interfaces, "end interface", ""]),
    }
