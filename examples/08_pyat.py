"""Fit a polynomial map to a cell of pyAT's hmba light source, and track its ring of 32 cells."""

from importlib.resources import files

import at
import numpy as np

import polymap.pyat

lattice = at.load_lattice(str(files("machine_data") / "hmba.mat"))
lattice.disable_6d()

# The region is an ellipse in the two amplitudes. This one holds 4 mm in x with 2 mm in y.
cell = polymap.pyat.from_lattice(lattice, region=(5.66e-3, 2.83e-3, 0.01), order=7)
print(cell)

ring = polymap.chain([(cell, lattice.periodicity)])
print("tunes of the ring: {:.5f} {:.5f}".format(*ring.tunes))

# pyAT's own array: a column of x, px, y, py, delta and ct for each particle.
mapped = np.zeros((6, 8), order="F")
mapped[0], mapped[2], mapped[4] = np.linspace(2e-4, 2e-3, 8), 5e-4, 2e-3
tracked = mapped.copy(order="F")

polymap.pyat.track(ring, mapped, nturns=10)
lattice.track(tracked, nturns=10 * lattice.periodicity, in_place=True)
print(f"largest difference in x after 10 turns: {np.abs(mapped[0] - tracked[0]).max():.1e} m")
