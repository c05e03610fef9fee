"""Four coupled oscillators: their Taylor map drifts in energy, and its polynomial map does not.

python 11_oscillators.py [PICTURE.png]
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import polymap

Floats = NDArray[np.float64]
MASSES, ORDER = 4, 5
START = np.array([0.3, 0, -0.1, 0.1, 0.2, 0, 0, -0.2])


def hamiltonian() -> polymap.Series:
    """Fermi, Pasta, Ulam and Tsingou's chain between two walls, with springs x + x^2/2 + x^3."""
    z = polymap.Series.coordinates(2 * MASSES, ORDER + 1)
    wall = energy = 0 * z[0]
    for p in z[1::2]:
        energy += p**2 / 2
    for left, right in zip([wall, *z[0::2]], [*z[0::2], wall], strict=True):
        x = right - left
        energy += x**2 / 2 + x**3 / 6 + x**4 / 4
    return energy


def flow(energy: polymap.Series, time: float) -> polymap.Taylor:
    """exp(-time :H:) of each coordinate."""
    taylor = polymap.Taylor(2 * MASSES, ORDER)
    for output, coordinate in enumerate(polymap.Series.coordinates(2 * MASSES, ORDER + 1)):
        for exponents, value in (-time * energy).exp(coordinate).terms().items():
            if sum(exponents) <= ORDER:
                taylor[output, exponents] = value
    return taylor


def drifts(steps: int, marks: int = 100) -> dict[str, Floats]:
    """The relative change of the energy, at even intervals."""
    energy = hamiltonian()
    taylor = flow(energy, time=0.5)
    found = {}
    for name, step in (("Taylor map", taylor), ("polynomial map", polymap.build(taylor))):
        point, energies = START.copy(), []
        for done in range(1, steps + 1):
            step.apply(point)
            if done % (steps // marks) == 0:
                energies.append(energy(point))
        found[name] = np.array(energies) / energy(START) - 1
    return found


def draw(found: dict[str, Floats], steps: int, path: str) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, drift in found.items():
        axes.plot(np.linspace(0, steps, len(drift) + 1)[1:], 100 * drift, label=name)
    axes.set(xlabel="steps", ylabel="change of energy [%]")
    axes.set_title(f"Four coupled oscillators: {2 * MASSES} variables, order {ORDER}")
    axes.legend()
    figure.savefig(path)


if __name__ == "__main__":
    changes = drifts(50_000, marks=500)
    for label, change in changes.items():
        print(f"{label}: the energy has changed by {change[-1]:+.1e}")
    draw(changes, 50_000, sys.argv[1] if len(sys.argv) > 1 else "oscillators.png")
