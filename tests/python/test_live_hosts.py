"""Maps of random rings against the tracking and the closed orbits of xtrack and pyAT."""

import numpy as np
import pytest
import xtrack as xt
from numpy.testing import assert_allclose
from random_rings import SEEDS, pyat_lattice, random_ring, xtrack_line

import polymap.pyat
from polymap.xtrack import coordinates, from_line

REGION = (2e-3, 2e-3, 3e-4)
TURNS = 20


def assert_tracks_alike(made, start, mapped, tracked):
    """Each coordinate is right to a thousandth of its spread over the region."""
    spread = np.maximum(start.std(axis=0), tracked.std(axis=0))
    assert_allclose((mapped - tracked) / spread, 0, atol=1e-3, equal_nan=False)
    assert made.error < 1e-4


@pytest.mark.parametrize("source", ["taylor", "tracking"])
@pytest.mark.parametrize("seed", SEEDS)
def test_xtrack(seed, source, recwarn):
    ring = random_ring(seed)
    line = xtrack_line(ring)
    cheap = {"taylor_order": 4} if source == "taylor" else {}
    element = from_line(line, order=4, region=REGION, source=source, **cheap)
    made = element.map

    if np.isnan(made.tunes[0]):
        # xtrack's coarse bends can move a tune into the stop band.
        line.build_tracker()
        matrix = line.get_R_matrix(particle_on_co=line.find_closed_orbit())["R_matrix"]
        assert np.abs(np.linalg.eigvals(matrix[:4, :4])).max() > 1.01
        assert any("no stable closed orbit" in str(note.message) for note in recwarn)
        return

    # twiss stays in the bucket of its guess, and raises if that point is unstable.
    guess = {"zeta": made.orbit[4] + 0.02 * ring.wavelength}
    twiss = line.twiss(co_guess=guess) if ring.voltage else line.twiss(method="4d")
    orbit = coordinates(twiss.particle_on_co)[0]
    assert_allclose(made.orbit[[0, 1, 2, 3, 5]], orbit[[0, 1, 2, 3, 5]], rtol=0, atol=1e-8)
    assert_allclose(made.tunes[:2], [twiss.qx % 1, twiss.qy % 1], rtol=0, atol=1e-6)
    if ring.voltage:
        assert made.orbit[4] == pytest.approx(orbit[4], abs=1e-5)
        assert made.tunes[2] == pytest.approx(twiss.qs, rel=1e-3)

    start = made.sample(20, seed=seed + 1)
    names = ("x", "px", "y", "py", "zeta", "pzeta")
    reference = {name: getattr(element, name) for name in ("p0c", "mass0", "q0")}
    tracked = xt.Particles(**reference, **dict(zip(names, start.T.copy(), strict=True)))
    mapped = tracked.copy()
    line.track(tracked, num_turns=TURNS)
    element.track(mapped, num_turns=TURNS)
    assert_tracks_alike(made, start, coordinates(mapped), coordinates(tracked))


@pytest.mark.parametrize("seed", SEEDS)
def test_pyat(seed):
    ring = random_ring(seed)
    lattice = pyat_lattice(ring)
    made = polymap.pyat.from_lattice(lattice, REGION, order=4)

    if ring.voltage:
        guess = np.eye(6)[5] * (made.orbit[5] + 0.02 * ring.wavelength)
        orbit, _ = lattice.find_orbit6(guess=guess)
        assert made.orbit[5] == pytest.approx(orbit[5], abs=1e-5)
    else:
        orbit, _ = lattice.find_orbit4(dp=0.0)
    assert_allclose(made.orbit[:5], orbit[:5], rtol=0, atol=1e-8)
    tunes = lattice.get_tune(orbit=orbit)
    assert_allclose(made.tunes[:2], tunes[:2], rtol=0, atol=1e-6)
    if ring.voltage:
        assert made.tunes[2] == pytest.approx(min(tunes[2], 1 - tunes[2]), rel=1e-3)

    start = made.sample(20, seed=seed + 1)
    mapped, tracked = start.copy(), start.copy()
    polymap.pyat.track(made, mapped.T, TURNS)
    lattice.track(tracked.T, TURNS, refpts=None, in_place=True)
    assert_tracks_alike(made, start, mapped, tracked)
