"""An xtrack line of drifts, thin multipoles and cavities, as the doubles that elements.c reads.

After beta0, each record is a kind, the length of the drift before it, and:

    QUADRUPOLE  k1 l
    MULTIPOLE   the number of terms, then (normal, skew) / n! for each, highest first
    BEND        the angle, the weak focusing, twice the angle, then as MULTIPOLE
    CAVITY      the length since the last cavity, the kick in pzeta, the phase, the wavenumber
    END         the length since the last cavity
"""

import gzip
import json
import math
import random
from itertools import zip_longest
from pathlib import Path
from typing import Any

QUADRUPOLE, MULTIPOLE, BEND, CAVITY, END = range(5)
LIGHT_SPEED = 299792458.0


def magnet(element: dict[str, Any], drift: float) -> list[float]:
    """The record of a thin multipole, or nothing if it has no field."""
    terms = list(zip_longest(element.get("knl", []), element.get("ksl", []), fillvalue=0.0))
    while terms and terms[-1] == (0, 0):
        terms.pop()
    angle = element.get("hxl", 0.0)
    if not terms and not angle:
        return []
    if not angle and len(terms) == 2 and terms[0] == (0, 0) and terms[1][1] == 0:
        return [QUADRUPOLE, drift, terms[1][0]]
    terms = terms or [(0.0, 0.0)]
    field = [len(terms)] + [
        part / math.factorial(n) for n in reversed(range(len(terms))) for part in terms[n]
    ]
    if not angle:
        return [MULTIPOLE, drift, *field]
    if len(terms) > 1 and terms[1][0]:
        raise ValueError("the baseline has no bends with a gradient")
    focusing = terms[0][0] * angle / element["length"] if element.get("length") else 0.0
    return [BEND, drift, angle, focusing, 2 * angle, *field]


def shuffle_errors(elements: list[dict[str, Any]], seed: int) -> None:
    """Another seed of the same statistics: the dipoles exchange their nonlinear errors."""
    dipoles = [each for each in elements if each.get("hxl") and len(each.get("knl", [])) > 2]
    errors = [(each["knl"][2:], each["ksl"][2:]) for each in dipoles]
    random.Random(seed).shuffle(errors)
    for dipole, (normal, skew) in zip(dipoles, errors, strict=True):
        dipole["knl"][2:], dipole["ksl"][2:] = normal, skew


def flatten(path: Path, seed: int = 0) -> list[float]:
    """The whole ring, or with a seed a changed one."""
    line = json.loads(gzip.decompress(path.read_bytes()))
    if seed:
        shuffle_errors(list(line["elements"].values()), seed)
    beta0, p0c = line["particle_ref"]["beta0"][0], line["particle_ref"]["p0c"][0]
    numbers = [beta0]
    drift = stretch = 0.0
    for element in (line["elements"][name] for name in line["element_names"]):
        record = []
        if element["__class__"] == "Drift":
            drift += element["length"]
            stretch += element["length"]
        elif element["__class__"] == "Multipole":
            record = magnet(element, drift)
        elif element["__class__"] == "Cavity":
            kick = element.get("voltage", 0.0) / (p0c * beta0)
            wavenumber = 2 * math.pi * element["frequency"] / (beta0 * LIGHT_SPEED)
            record = [CAVITY, drift, stretch, kick, element.get("phase", 0.0), wavenumber]
            stretch = 0.0
        else:
            raise ValueError(f"the baseline has no {element['__class__']}")
        if record:
            numbers += record
            drift = 0.0
    return [*numbers, END, drift, stretch]
