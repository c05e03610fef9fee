"""The LHC's dynamic aperture against the size of a ripple in its tunes.

python 12_ripple.py bench/rings/lhc/line.json.gz [PICTURE.png]
"""

import sys
from collections.abc import Sequence

import numpy as np
import xtrack as xt
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

import polymap
import polymap.xtrack

KNOB, RANGE = "trim", (-2e-6, 2e-6)
REGION = (4.8e-3, 4.8e-3, 4e-4)
EMITTANCE = 7.8e-9
RIPPLE_TUNE = 50 / 11245  # the mains, over the frequency of revolution
DEPTHS = (0, 0.001, 0.002, 0.004, 0.007, 0.01)
TURNS = 20_000


def add_trim(line: xt.Line) -> None:
    """Let a variable add to the strength of the commonest focusing quadrupole."""
    strengths = line.attr["k1l"]
    values, counts = np.unique(strengths[strengths > 0].round(7), return_counts=True)
    line[KNOB] = 0
    for index in np.flatnonzero(strengths.round(7) == values[counts.argmax()]):
        line[line.element_names[index]].knl[1] = strengths[index] + line.ref[KNOB]


def scan(
    ring: polymap.Map,
    knob: str,
    depths: Sequence[float],
    emittance: float,
    amplitudes: ArrayLike,
    turns: int,
) -> list[polymap.DynamicAperture]:
    """The aperture for each depth of the ripple in the horizontal tune."""
    low, high = (ring.fix_knobs({knob: end}).tunes[0] for end in ring.knobs[knob])
    slope = (high - low) / float(np.ptp(ring.knobs[knob]))
    return [
        polymap.dynamic_aperture(
            ring,
            (emittance, emittance),
            amplitudes,
            turns,
            delta=REGION[2],
            ripples=[polymap.Ripple(knob, depth / slope, RIPPLE_TUNE)],
        )
        for depth in depths
    ]


def draw(found: list[polymap.DynamicAperture], path: str) -> None:
    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    rays = np.array([each.apertures for each in found])
    axes.fill_between(DEPTHS, rays.min(1), rays.max(1), alpha=0.2, label="range of the rays")
    axes.plot(DEPTHS, rays.mean(1), "o-", label="mean")
    axes.set(xlabel="amplitude of the ripple in the horizontal tune", ylabel="aperture [sigma]")
    axes.set_title(f"The LHC at injection, with a ripple at 50 Hz: {TURNS} turns")
    axes.legend(loc="lower left")
    figure.savefig(path)


if __name__ == "__main__":
    lhc = xt.load(sys.argv[1])
    add_trim(lhc)
    rippling = polymap.xtrack.from_line(lhc, order=7, region=REGION, knobs={KNOB: RANGE}).map
    print(rippling)
    apertures = scan(rippling, KNOB, DEPTHS, EMITTANCE, np.arange(10, 20, 0.25), TURNS)
    for size, aperture in zip(DEPTHS, apertures, strict=True):
        print(f"a ripple of {size:<6} leaves {aperture.mean:.2f} sigma")
    draw(apertures, sys.argv[2] if len(sys.argv) > 2 else "ripple.png")
