"""The element in pyAT's own tracking and tools, against the library and pyAT's own lattice."""

import copy
import gc
import pickle
import subprocess
import sys
from importlib.resources import files

import numpy as np
import pytest

import polymap

at = pytest.importorskip("at")

import polymap.pyat  # noqa: E402
from polymap.pyat import PolymapElement, lattice_of  # noqa: E402

REGION = (1e-3, 5e-4, 2e-3)

pytestmark = pytest.mark.filterwarnings("ignore:.*reach:polymap.Note")


@pytest.fixture(scope="module")
def full():
    lattice = at.load_lattice(str(files("machine_data") / "hmba.mat"))
    lattice.enable_6d(at.RFCavity)
    lattice[0].TimeLag = 0.01
    lattice.insert(40, at.Corrector("steerer", 0.0, [2e-5, -2e-5]))
    return lattice


@pytest.fixture(scope="module")
def arc(full):
    """The cell after its cavity."""
    return polymap.pyat.from_lattice(full[1:].disable_6d(copy=True), REGION, order=5)


@pytest.fixture(scope="module")
def whole(full):
    return polymap.pyat.from_lattice(full, REGION, order=5)


@pytest.fixture
def beside(full, arc):
    elements = [full[0].deepcopy(), PolymapElement("arc", arc, full.cell_length)]
    return at.Lattice(elements, energy=full.energy, periodicity=full.periodicity)


def ends(lattice, start, turns=1, **options):
    return lattice.track(np.asfortranarray(start), turns, **options)[1]["rout"]


def test_several_maps_give_the_librarys_bits(arc, whole):
    maps = [arc, whole, polymap.rf_kick(1e-5, 3.0, 0.1, variables="pyat"), arc]
    lattice = at.Lattice([PolymapElement("m", map) for map in maps], energy=6e9)
    start = whole.sample(101).T
    wanted = start.copy()
    assert (polymap.chain(maps).track(wanted, 7) == 7).all()
    np.testing.assert_array_equal(ends(lattice, start, 7), wanted)
    np.testing.assert_array_equal(lattice[0].track(start[:, 0].copy()), arc(start[:, 0]))


def test_pyat_records_the_turn_and_the_place_of_a_loss(arc):
    lattice = at.Lattice([at.Marker("start"), PolymapElement("arc", arc)], energy=6e9)
    start = np.zeros((6, 40))
    start[0] = np.linspace(0, 0.05, 40)
    last = start.copy()
    completed = arc.track(last, 30)
    lost = completed < 30
    assert len(set(completed)) > 3
    _, given, found = lattice.track(np.asfortranarray(start), 30, losses=True)
    losses = found["loss_map"]
    np.testing.assert_array_equal(losses.islost, lost)
    # pyAT also limits the momenta, so it may lose a particle a turn sooner.
    assert set(completed[lost] - losses.turn[lost]) <= {0, 1}
    assert set(losses.elem[lost]) == {1}
    assert np.isnan(given["rout"][0, lost]).all()
    np.testing.assert_array_equal(given["rout"][:, ~lost], last[:, ~lost])


def test_orbit_and_optics_are_the_lattices(full, whole, beside):
    orbit = full.find_orbit6()[0]
    assert np.abs(orbit[[0, 2, 5]]).min() > 1e-5
    ring = lattice_of(polymap.chain([(whole, full.periodicity)]), full)
    assert ring.periodicity == 1
    for lattice in (beside, lattice_of(whole, full), ring):
        assert lattice.circumference == pytest.approx(full.circumference)
        assert lattice.harmonic_number == full.harmonic_number
        np.testing.assert_allclose(lattice.find_orbit6()[0], orbit, rtol=0, atol=1e-8)
        np.testing.assert_allclose(lattice.get_tune(), full.get_tune(), rtol=0, atol=2e-5)
    np.testing.assert_allclose(beside.get_chrom()[:2], full.get_chrom()[:2], rtol=0, atol=0.05)


def test_a_wake_beside_it_acts_as_in_the_lattice(full, beside):
    from at.collective import LongResonatorElement

    start = full.find_orbit6()[0][:, None] + np.random.default_rng(1).normal(0, 1e-4, (6, 200))
    results = []
    for lattice in (full.deepcopy(), beside):
        lattice.beam_current = 0.2
        span = np.linspace(0, 0.01, 1000)
        lattice.append(LongResonatorElement("wake", lattice, span, 1e10, 1.0, 1e3, Nslice=10))
        results.append(ends(lattice, start, 3))
    effect = np.abs(results[0] - ends(full, start, 3))[4].max()
    assert np.abs(results[0] - results[1])[4].max() < 0.01 * effect


def test_noise_is_new_on_each_pass_and_follows_pyats_seed():
    stage = polymap.radiation_stage(diffusion=1e-8 * np.eye(6), variables="pyat")
    lattice = at.Lattice(2 * [PolymapElement("noise", stage)], energy=6e9)
    start = np.zeros((6, 4000))
    # Eight passes in two calls. Any that repeated their noise would at least double the variance.
    end = ends(lattice, ends(lattice, start, 2, seed=5), 2)
    np.testing.assert_allclose(np.cov(end), 8e-8 * np.eye(6), rtol=0, atol=8e-9)
    np.testing.assert_array_equal(ends(lattice, start, seed=5), ends(lattice, start, seed=5))
    assert (ends(lattice, start, seed=5) != ends(lattice, start, seed=6)).all()


def test_a_map_of_limited_reach_is_noted(arc):
    with pytest.warns(polymap.Note, match="cannot warn of particles beyond"):
        PolymapElement("arc", arc)


def test_it_outlives_the_users_handle_and_survives_copies_and_files(full, whole, tmp_path):
    with polymap.Map.from_bytes(whole.to_bytes()) as handle:
        lattice = lattice_of(handle, full)
    lattice[0].map.close()
    gc.collect()
    start = whole.sample(3).T
    twins = [lattice, lattice.deepcopy(), copy.deepcopy(lattice)]
    for name in ("ring.json", "ring.mat"):
        lattice.save(tmp_path / name)
        twins.append(at.load_lattice(tmp_path / name))
    for twin in twins:
        np.testing.assert_array_equal(ends(twin, start), whole(start))
    lattice[0].disable()
    assert lattice[0].PassMethod == "DriftPass"
    lattice[0].enable()
    np.testing.assert_array_equal(ends(lattice, start), whole(start))


def test_another_process_tracks_a_pickle(beside):
    script = (
        "import numpy, pickle, sys; ring = pickle.load(sys.stdin.buffer);"
        "print(ring.track(numpy.full(6, 1e-4))[1]['rout'].tolist())"
    )
    command = [sys.executable, "-c", script]
    said = subprocess.run(command, input=pickle.dumps(beside), capture_output=True, check=True)
    assert said.stdout.decode().strip() == str(ends(beside, np.full(6, 1e-4)).tolist())


def test_what_would_have_no_effect_is_refused(full, whole):
    lattice = lattice_of(whole, full)
    with pytest.raises(polymap.UnsupportedError, match="RF is inside the map"):
        lattice.rf_frequency += 100
    with pytest.raises(at.AtError, match="is_6d"):
        lattice.find_orbit6(dp=1e-3)
    with pytest.raises(polymap.UnsupportedError, match="mirrored"):
        lattice.reverse(copy=True)
    for name, value in (("T1", np.ones(6)), ("EApertures", (1, 1)), ("Pmap", "")):
        with pytest.raises(AttributeError, match="PolymapElement"):
            setattr(lattice[0], name, value)
    assert lattice.enable_6d(copy=True)[1].PassMethod == "IdentityPass"
    assert lattice.disable_6d(copy=True).is_6d
    with pytest.raises(ValueError, match="six pyat variables"):
        PolymapElement("m", polymap.rf_kick(1e-3, 1, 0, variables="madx"))
    with pytest.raises(polymap.UnsupportedError, match="callback"):
        PolymapElement("m", polymap.from_callback(lambda *_: None, variables="pyat"))
