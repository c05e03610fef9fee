"""Turn an xtrack line into a polynomial map, track with it, and put it in another line.

Usage: python 07_xtrack.py [LINE.json X Y DELTA]
Without arguments it uses a small ring of its own.
"""

import sys

import numpy as np
import xtrack as xt

import polymap.xtrack


def small_ring() -> xt.Line:
    """Eight FODO cells with sextupoles, and a cavity, for protons of 2 GeV/c."""
    bend = 2 * np.pi / 16
    elements = []
    for k1l, k2l in 8 * [(0.36, 0.08), (-0.33, -0.1)]:
        elements += [xt.Multipole(knl=[0, k1l, k2l]), xt.Drift(length=2)]
        elements += [xt.Multipole(knl=[bend], hxl=bend, length=1), xt.Drift(length=2)]
    line = xt.Line(elements=[*elements, xt.Cavity(voltage=2e4, frequency=2e7)])
    line.particle_ref = xt.Particles(p0c=2e9, mass0=xt.PROTON_MASS_EV)
    return line


if len(sys.argv) == 5:
    line, region = xt.load(sys.argv[1]), [float(size) for size in sys.argv[2:]]
else:
    line, region = small_ring(), [0.02, 0.01, 2e-3]

ring = polymap.xtrack.from_line(line, order=5, region=region)
print(ring.map)
print("tunes: {:.5f} {:.5f} {:.5f}".format(*ring.map.tunes))

# The map tracks xtrack's particles as the line does.
tracked = line.build_particles(x=np.linspace(0.05, 0.5, 10) * region[0], y=0.2 * region[1])
mapped = tracked.copy()
line.track(tracked, num_turns=100)
ring.track(mapped, num_turns=100)
print(f"largest difference in x after 100 turns: {np.abs(mapped.x - tracked.x).max():.1e} m")

# It is also an element, here beside a collimator that xtrack keeps for itself.
collimated = xt.Line(elements=[ring, xt.LimitRect(min_x=-0.4 * region[0], max_x=0.4 * region[0])])
collimated.track(mapped, num_turns=100)
print(
    f"{np.sum(mapped.state > 0)} of 10 pass the collimator, and reach turn {mapped.at_turn.max()}"
)
