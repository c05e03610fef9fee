"""Print ptc.txt: what PTC, with its exact Hamiltonian, makes of each element and of a small ring.

Needs cpymad.  Usage: python make_ptc.py > ptc.txt
"""

import contextlib
import math
import tempfile

from cpymad.madx import Madx

PROTON_MASS = 0.93827208816  # GeV
ORDER = 3
RAYS = [
    (0.012, -0.004, 0.007, 0.003, 0.05, 0.001),
    (-0.02, 0.009, -0.015, -0.008, -0.3, -0.002),
]
SINGLES = [
    ("drift", 2.5),
    ("bend", 1.8, 0.6),
    ("bend", 9.0, -0.008),
    ("quadrupole", 0.5, 1.3),
    ("quadrupole", 3.0, -0.02),
    ("sextupole", 0.4, 25.0),
    ("multipole", 1e-3, -2e-3, 0.2, 0.05, 3.0, -2.0, 150.0, 90.0, -4e3, 7e3),
    ("cavity", 1e-3, 2e8, 0.4),
]
CELL = [
    ("quadrupole", 0.4, 1.25),
    ("sextupole", 0.2, 1.5),
    ("drift", 0.5),
    ("bend", 1.5, math.pi / 6),
    ("drift", 0.4),
    ("quadrupole", 0.4, -1.35),
    ("sextupole", 0.2, -2.0),
    ("drift", 0.5),
    ("bend", 1.5, math.pi / 6),
    ("drift", 0.4),
]
ERRORS = ("multipole", 4e-4, 3e-4, 0.0, 0.01, 0.2, 0.1, 5.0, 0.0)


def definitions(element, momentum):
    kind, *values = element
    if kind == "multipole":
        normal, skew = ([0.0, *values[start + 2 :: 2]] for start in (0, 1))
        return [
            f"kicker, hkick={-values[0]}, vkick={values[1]}",
            f"multipole, knl={{{str(normal)[1:-1]}}}, ksl={{{str(skew)[1:-1]}}}",
        ]
    if kind == "cavity":
        amplitude, frequency, phase = values
        volt, lag = amplitude * momentum * 1e3, phase / (2 * math.pi)
        return [f"rfcavity, volt={volt}, freq={frequency / 1e6}, lag={lag}, no_cavity_totalpath"]
    patterns = {
        "drift": "drift, l={}",
        "bend": "sbend, l={}, angle={}",
        "quadrupole": "quadrupole, l={}, k1={}",
        "sextupole": "sextupole, l={}, k2={}",
    }
    return [patterns[kind].format(*values)]


def start_ptc(madx, beta, elements):
    momentum = PROTON_MASS * beta / math.sqrt(1 - beta * beta)
    parts = [part for element in elements for part in definitions(element, momentum)]
    parts.append("drift, l=0")
    for index, part in enumerate(parts):
        madx.input(f"e{index}: {part};")
    madx.input(f"""
        all: line=({", ".join(f"e{index}" for index in range(len(parts)))});
        beam, mass={PROTON_MASS}, charge=1, pc={momentum};
        use, period=all;
        ptc_create_universe;
        ptc_create_layout, model=1, method=6, nst=100, exact=true, time=true;
    """)


def print_row(word, values):
    print(word, *(repr(float(value)).removesuffix(".0") for value in values))


def print_rays(madx, icase):
    names = ("x", "px", "y", "py", "t", "pt")
    for ray in RAYS:
        madx.command.ptc_start(**dict(zip(names, ray, strict=True)))
    madx.input(f"ptc_track, icase={icase}, turns=1, maxaper={{9, 9, 9, 9, 9, 9}}; ptc_track_end;")
    table = madx.table.tracksumm
    for index, ray in enumerate(RAYS):
        print_row("ray", [*ray, *(table[name][index - len(RAYS)] for name in names)])


def print_ring_map(madx, icase):
    """PTC's last two variables are pt and -t. The constant terms are the closed orbit."""
    madx.input(f"ptc_normal, icase={icase}, no={ORDER}, closed_orbit, maptable;")
    table = madx.table.map_table
    columns = ("coef", "n_vector", "nx", "nxp", "ny", "nyp", "nt", "ndeltap")
    for value, output, *exponents in zip(*(table[name] for name in columns), strict=True):
        output = (0, 1, 2, 3, 5, 4)[int(output) - 1]
        print_row("term", [output, *exponents, value * (-1) ** (exponents[4] + (output == 4))])


def print_case(beta, elements, cells=0):
    icase = 6 if any(element[0] == "cavity" for element in elements) else 56
    print_row("line", [beta])
    for kind, *values in elements:
        print_row(kind, values)
    if cells:
        print_row("repeat", [cells])
    with Madx(stdout=False) as madx:
        start_ptc(madx, beta, elements * max(cells, 1))
        print_rays(madx, icase)
        if cells:
            print_ring_map(madx, icase)
    print("end")


def main():
    print("# Made by make_ptc.py with the PTC of MAD-X 5.09.")
    for beta, phase in ((0.2, 0.05), (0.9999, math.pi - 0.05)):
        for element in SINGLES:
            print_case(beta, [element])
        print_case(beta, [*CELL, ERRORS, ("cavity", 1e-4 * beta, 5e7, phase)], cells=6)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main()
