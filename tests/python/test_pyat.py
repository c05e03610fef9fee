"""Against pyAT's own tracking of its hmba cell."""

import runpy
from importlib.resources import files

import at
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap
import polymap.pyat


@pytest.fixture(scope="module")
def example(top):
    return runpy.run_path(top / "examples/08_pyat.py")


@pytest.fixture
def lattice():
    return at.load_lattice(str(files("machine_data") / "hmba.mat")).disable_6d(copy=True)


def test_example(example):
    assert example["cell"].error < 3e-5
    # The misses of 320 passes can at worst add up.
    bound = 320 * example["cell"].error * example["cell"].region[0]
    assert_allclose(example["mapped"][:4], example["tracked"][:4], rtol=0, atol=bound)


def test_order_and_signs_are_pyats(example, lattice):
    cell = example["cell"]
    mapped = np.asfortranarray(cell.sample(200, seed=9).T)
    mapped[5] = np.linspace(-0.1, 0.1, 200)
    start, tracked = mapped.copy(), mapped.copy(order="F")
    lattice.track(tracked, in_place=True)
    assert_array_equal(polymap.pyat.track(cell, mapped), 1)
    assert_array_equal(mapped[4], start[4])
    assert_allclose(mapped, tracked, rtol=0, atol=2e-7)
    assert np.abs(mapped[5] - start[5]).max() > 1e-5
    assert_allclose(example["ring"].tunes[:2], lattice.get_tune(), atol=1e-4)


def test_hmba_against_the_reference_pairs(example, rings):
    pairs = np.loadtxt(rings / "hmba_cell/check.txt")
    # The file has (zeta, pzeta), which for these electrons is (-ct, delta).
    before, after = (z[:, [0, 1, 2, 3, 5, 4]] * [1, 1, 1, 1, 1, -1] for z in np.hsplit(pairs, 2))
    weights = np.loadtxt(rings / "hmba_cell/weights.txt")[:, [0, 1, 2, 3, 5, 4]]
    misses = (example["cell"](before) - after) @ weights.T
    error = np.sqrt(np.mean(np.sum(misses**2, axis=1)))
    print(f"hmba, order 7: one-turn error {error:.2e}")
    assert error < 3e-5


def test_lattice_with_rf(lattice):
    lattice.enable_6d(at.RFCavity)
    cell = polymap.pyat.from_lattice(lattice, (1e-3, 5e-4, 2e-3), order=4)
    assert not cell.keeps_energy
    mapped = np.asfortranarray(cell.sample(6).T)
    start, tracked = mapped.copy(), mapped.copy(order="F")
    lattice.track(tracked, nturns=32, in_place=True)
    polymap.pyat.track(cell, mapped, 32)
    assert np.abs(tracked[4] - start[4]).max() > 1e-5
    assert_allclose(mapped, tracked, rtol=0, atol=2e-7)


def test_lost_particle_is_marked_as_pyat_does(example, lattice):
    mapped = np.asfortranarray(np.outer(np.eye(6)[0], [1e-3, 0.2]))
    tracked = mapped.copy(order="F")
    lattice.track(tracked, nturns=5, in_place=True)
    assert_array_equal(polymap.pyat.track(example["cell"], mapped, 5), [5, 0])
    assert_allclose(mapped, tracked, rtol=0, atol=1e-6)
    assert np.isnan(mapped[0, 1])


def test_misuse(lattice, ring):
    with pytest.raises(ValueError, match="pyat variables"):
        polymap.pyat.track(ring, np.zeros(6))
    lattice.enable_6d()
    with pytest.raises(polymap.NotSymplecticError, match="radiates"):
        polymap.pyat.from_lattice(lattice, (1e-3, 1e-3, 1e-3))
