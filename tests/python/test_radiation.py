"""Radiation, apertures and their studies; and compressing with radiation, against each code."""

import dataclasses
import json
import runpy

import at
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from random_rings import pyat_lattice, random_ring, xtrack_line

import polymap
import polymap.pyat
import polymap.xtrack
from polymap._pyat_radiation import split_radiation
from polymap._radiating import with_radiation
from polymap.xtrack import coordinates

TIMES, EMITTANCES, SPREAD = (60, 90, 40), (2e-9, 3e-10), 2e-5
SETTINGS = {"delta": 4e-3, "aperture": (0.02, 0.02), "radiation": True}
OFFSETS = polymap.sample_box(10, [1e-3, 2e-4, 1e-3, 2e-4, 1e-3, 1e-3])


@pytest.fixture(scope="module")
def noisy(ring):
    return polymap.radiate(ring, TIMES, EMITTANCES, SPREAD)


def beam(ring, count):
    return np.tile(ring.orbit, (count, 1))


def test_a_beam_grows_to_the_equilibrium_that_was_asked_for(noisy):
    found = polymap.equilibrium(noisy)
    assert_allclose(found.damping_turns, TIMES, rtol=1e-6)
    rows = beam(noisy, 5000)
    table = polymap.track_moments(noisy, rows, 400, every=20, seed=1)
    grown = -np.expm1(-2 * table["turn"] / TIMES[0])
    assert_allclose(table["emittance_x"], EMITTANCES[0] * grown, rtol=0.05)
    assert table["emittance_y"][-1] == pytest.approx(EMITTANCES[1], rel=0.05)
    assert table["energy_spread"][-1] == pytest.approx(SPREAD, rel=0.04)
    assert_allclose(polymap.beam_moments(noisy, rows).covariance, np.cov(rows.T, ddof=0), 1e-7)
    assert_allclose(rows.var(axis=0), np.diag(found.covariance), rtol=0.08)


def test_a_split_beam_has_the_same_noise_and_an_unseeded_one_has_not(noisy):
    whole, part, fresh = beam(noisy, 40), beam(noisy, 2), beam(noisy, 40)
    noisy.track(whole, 30, seed=5, threads=2)
    for first_turn, turns in ((0, 11), (11, 19)):
        noisy.track(part, turns, seed=5, numbers=[31, 7], first_turn=first_turn)
    assert_array_equal(part, whole[[31, 7]])
    noisy.track(fresh, 30)
    assert (fresh != whole).all()
    with pytest.raises(polymap.UnsupportedError, match="noise"):
        noisy.track(whole, 1, backward=True)
    assert noisy.without("noise").effects == {"damping"}


def test_losses_are_found_with_their_noise(noisy):
    size = np.sqrt(np.diag(polymap.equilibrium(noisy).covariance))
    walls = [
        polymap.aperture_stage(*widths, centre=noisy.orbit[0:4:2], variables=noisy.variables)
        for widths in ((3 * size[0], np.inf), (np.inf, 3 * size[2]))
    ]
    walled = polymap.chain([noisy, *walls])
    assert walled.error == noisy.error is not None
    rows = beam(noisy, 200)
    completed = walled.track(rows, 200, seed=2)
    stages = polymap.find_losses(walled, rows, completed, 200, seed=2)
    assert set(stages) == {-1, 2, 3}
    for number in np.flatnonzero(stages > 0):
        row = beam(noisy, 1)
        noisy.track(row, completed[number] + 1, seed=2, numbers=[number])
        assert (abs(row[0, 0] - noisy.orbit[0]) > 3 * size[0]) == (stages[number] == 2)


def test_studies_are_tables_that_can_be_saved(ring, tmp_path):
    wall = {"aperture": (2e-3, 2e-3)}
    deltas = np.arange(1, 41) * 2.5e-5
    table = polymap.momentum_aperture(ring, deltas, 50, **wall)
    rows = polymap.momentum_particles(ring, deltas).reshape(-1, 6)
    kept = np.cumprod(ring.track(rows, 50, **wall).reshape(2, -1) == 50, axis=1).sum(axis=1)
    assert ((kept > 0) & (kept < len(deltas))).all()
    assert_array_equal(table.rows, [[0, -deltas[kept[0] - 1], deltas[kept[1] - 1]]])
    scan = polymap.aperture_against_energy(ring, (1e-8, 1e-8), range(1, 20), [0, 4e-4], 50, **wall)
    assert scan["aperture"][0] > scan["aperture"][1] > 0
    for ending in ("txt", "json", "svg"):
        scan.save(tmp_path / f"scan.{ending}")
    assert_array_equal(np.loadtxt(tmp_path / "scan.txt"), scan.rows)
    assert_array_equal(json.loads((tmp_path / "scan.json").read_text())["rows"], scan.rows)
    assert "<svg" in (tmp_path / "scan.svg").read_text()


def test_mistakes(ring):
    with pytest.raises(polymap.ArgumentError, match="damping time must be positive"):
        polymap.radiate(ring, (10, -10, 10))
    with pytest.raises(polymap.ArgumentError, match="negative eigenvalue"):
        polymap.radiation_stage(diffusion=[[1, 2], [2, 1]], dimension=2)
    with pytest.raises(ValueError, match="energy_spread"):
        polymap.radiate(ring, TIMES, EMITTANCES)


def electrons(**changes):
    """It loses about a thousandth of its energy in a turn."""
    beam = {"species": "electron", "p0c": 3e9, "voltage": 8e6, "harmonic": 20, "phase": 0.5}
    return dataclasses.replace(random_ring(1), **beam | changes)


def assert_follows(made, tracked, rows):
    made.without("noise").track(rows, 5)
    assert_allclose((rows - tracked) / tracked.std(axis=0), 0, atol=0.03, equal_nan=False)


def test_a_tapered_xtrack_line():
    line = xtrack_line(electrons())
    line.configure_radiation("mean")
    line.compensate_radiation_energy_loss(verbose=False)
    twiss = line.twiss(radiation_analysis=True)
    line.configure_radiation("quantum")
    made = polymap.xtrack.compress(line, **SETTINGS).map
    assert line._radiation_model == "quantum"
    assert "checked against" in made.report
    found = polymap.equilibrium(made)
    assert_allclose(found.damping_turns * twiss.damping_constants_turns, 1, rtol=1e-3)

    def start(rows):
        names = ("x", "px", "y", "py", "zeta", "pzeta")
        return line.build_particles(**dict(zip(names, rows.T.copy(), strict=True)))

    # From the orbit, the two beams grow alike, though xtrack's photons are its own.
    mapped = beam(made, 400)
    photons = start(mapped)
    photons._init_random_number_generator(np.arange(1, 401))
    line.track(photons, num_turns=40)
    made.track(mapped, 40, seed=1)
    assert_allclose(mapped.std(axis=0)[[0, 5]], coordinates(photons).std(axis=0)[[0, 5]], rtol=0.15)
    line.configure_radiation("mean")
    particles = start(rows := made.orbit + OFFSETS)
    line.track(particles, num_turns=5)
    assert_follows(made, coordinates(particles), rows)


def test_a_tapered_pyat_lattice():
    lattice = pyat_lattice(electrons()).enable_6d(copy=True)
    lattice.tapering(niter=2)
    before = repr(lattice)
    made = polymap.pyat.compress(lattice, **SETTINGS)
    assert repr(lattice) == before
    start, modes, _ = lattice.ohmi_envelope(orbit=lattice.find_orbit6(guess=made.orbit + 1e-4)[0])
    found = polymap.equilibrium(made)
    assert_allclose(found.damping_turns * modes.damping_rates, 1, rtol=1e-3)
    assert_allclose(np.diag(found.covariance), np.diag(start.r66), rtol=0.02)
    assert_allclose(made.orbit, start.orbit6, rtol=0, atol=1e-8)
    tracked = made.orbit + OFFSETS
    lattice.track(tracked.T, 5, in_place=True)
    assert_follows(made, tracked, made.orbit + OFFSETS)


def test_what_the_map_cannot_follow_is_noted():
    plain, radiating = split_radiation(pyat_lattice(electrons()))
    made = polymap.pyat.compress(plain, delta=4e-3, aperture=(0.02, 0.02))
    other = pyat_lattice(electrons())
    for quadrupole in other[at.Quadrupole]:
        quadrupole.K *= 1.004
    with pytest.warns(polymap.Note, match="moves a tune"):
        with_radiation(made, split_radiation(other)[1], (0.02, 0.02))
    turn = radiating.host.turn

    def scrape(rows):
        turn(rows)
        rows[abs(rows[:, 0] - radiating.orbit[0]) > 5e-3] = np.nan

    radiating.host.turn = scrape
    with pytest.warns(polymap.Note, match="aperture is not the ring's"):
        with_radiation(made, radiating, (0.02, 0.02))


@pytest.mark.parametrize(("voltage", "message"), [(0, "no RF to restore"), (1e6, "too weak")])
def test_too_little_rf(voltage, message):
    ring = electrons(voltage=voltage)
    for code, make in ((polymap.pyat, pyat_lattice), (polymap.xtrack, xtrack_line)):
        with pytest.raises(polymap.NumericError, match=message):
            code.compress(make(ring), **SETTINGS)


def test_the_example_has_pyats_damping_and_equilibrium(top, tmp_path):
    example = runpy.run_path(top / "examples/10_radiation.py")
    # Two of the 32 cells are soon compressed, and damp in 16 times the turns.
    lattice = at.Lattice(example["load_ring"](), periodicity=2)
    ring = example["compress"](lattice)
    found = polymap.equilibrium(ring)
    assert_allclose(found.damping_turns / 16, [3099.5, 4750.2, 3237.1], rtol=1e-3)
    assert found.energy_spread == pytest.approx(9.344e-4, rel=1e-3)
    ours, theirs = example["inject"](lattice, ring, particles=(3, 3), turns=40, every=20)
    assert_allclose(ours["x"], theirs["x"], rtol=0, atol=2e-5)
    example["draw"](lattice, ours, theirs, tmp_path / "damping.png")
    assert (tmp_path / "damping.png").stat().st_size > 10000
