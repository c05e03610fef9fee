"""Particle files against openPMD-beamphysics, the SDDS toolkit and xtrack's kinematics."""

import gzip
import warnings

import h5py
import numpy as np
import pytest
import sdds
import xtrack as xt
from beamphysics import ParticleGroup
from beamphysics.writers import pmd_init, write_pmd_bunch
from numpy.testing import assert_allclose, assert_array_equal

import polymap
from polymap import Beam

C = 299792458.0
P0C, MASS = 7e8, 938272089.43
CODES = [name for name in polymap.VARIABLES if name != "canonical"]


def group(count=9, **changes):
    x, y, px, py, pz, t = np.random.default_rng(0).normal(size=(6, count))
    records = {"x": 1e-3 * x, "y": 2e-3 * y, "z": 0 * x, "t": 1e-10 * t, "species": "proton"}
    records |= {"px": 1e7 * px, "py": 2e7 * py, "pz": P0C + 1e7 * pz, "status": np.ones(count)}
    return ParticleGroup(data=records | {"weight": np.full(count, 1e-12)} | changes)


def expected(particles, variables):
    """From xtrack's kinematics, and each code's definition."""
    p = xt.Particles(p0c=P0C, mass0=MASS, delta=particles.p / P0C - 1, tau=-C * particles.t)
    beta0, gamma0, path = p.beta0, p.gamma0, particles.beta * C * particles.t
    longitudinal = {
        "xtrack": (p.zeta, p.pzeta),
        "madx": (p.zeta / beta0, p.ptau),
        "ptc": (p.ptau, C * particles.t),
        "marylie": (C * particles.t, -p.ptau),
        "cosy": (p.zeta * gamma0 / (1 + gamma0), (p.energy - MASS) / (p.energy0 - MASS) - 1),
        "elegant": (path, p.delta),
        **dict.fromkeys(("pyat", "tracy", "ptc-path"), (p.delta, path)),
        **dict.fromkeys(("bmad", "sixtrack"), (particles.to_bmad(P0C, 0)["z"], p.delta)),
    }[variables]
    unit = particles.pz if variables == "elegant" else P0C
    transverse = (particles.x, particles.px / unit, particles.y, particles.py / unit)
    return np.column_stack([*transverse, *longitudinal]) * (1e3 if variables == "sixtrack" else 1)


def assert_same_particles(found, wanted):
    for name in ("x", "y", "px", "py", "pz", "t", "weight"):
        assert_allclose(found[name], wanted[name], rtol=1e-11, equal_nan=False, err_msg=name)


@pytest.mark.parametrize("variables", CODES)
def test_openpmd_in_each_codes_variables(tmp_path, variables):
    group().write(tmp_path / "theirs.h5")
    with warnings.catch_warnings(action="error", category=polymap.Note):
        beam = Beam.read(tmp_path / "theirs.h5", variables, p0c=P0C)
    assert_allclose(beam.rows, expected(group(), variables), rtol=1e-9, equal_nan=False)
    beam.write(tmp_path / "ours.h5")
    ours = ParticleGroup(tmp_path / "ours.h5")
    assert_same_particles(ours, group())
    assert (ours.species, ours.n_alive) == ("proton", 9)


def test_openpmd_references_and_units(tmp_path):
    group(p0c=np.full(9, P0C), id=np.arange(9) + 40).write(tmp_path / "a.h5", t_offset=3.0)
    with h5py.File(tmp_path / "a.h5", "r+") as file:
        x = file["particles/proton/position/x"]
        x[:], x.attrs["unitSI"] = x[:] * 1e3, 1e-3
    beam = Beam.read(tmp_path / "a.h5", "madx")
    assert (beam.p0c, beam.time, beam.ids[0]) == pytest.approx((P0C, 3, 40))
    assert_allclose(beam.rows, expected(group(), "madx"), rtol=1e-9)
    later = Beam.read(tmp_path / "a.h5", "madx", time=3 + 2.0**-30)
    assert_allclose(later.rows[:, 4] - beam.rows[:, 4], C * 2.0**-30)
    beam.write(tmp_path / "b.h5")
    assert_allclose(Beam.read(tmp_path / "b.h5", "madx").rows, beam.rows, rtol=1e-11)


def test_a_snapshot_in_time_is_drifted_to_a_plane(tmp_path):
    snapshot = group()
    snapshot.drift_to_t(0)
    snapshot.write(tmp_path / "a.h5")
    with pytest.warns(polymap.Note, match="drifted"):
        beam = Beam.read(tmp_path / "a.h5", "bmad", p0c=P0C)
    snapshot.drift_to_z()
    assert_allclose(beam.rows, expected(snapshot, "bmad"), rtol=1e-9)


def test_iterations_are_picked_in_their_order(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        pmd_init(file, particlesPath="particles/")
        for step in (2, 10):
            write_pmd_bunch(file.create_group(f"data/{step}/particles"), group(step))
    with pytest.raises(polymap.AmbiguousError, match=r"2 groups.*index"):
        Beam.read(tmp_path / "a.h5", "madx", p0c=P0C)
    assert len(Beam.read(tmp_path / "a.h5", "madx", p0c=P0C, index=-1).rows) == 10


def test_lost_particles_stay_lost(tmp_path, ring):
    small = group(4, status=np.array([1, 3, 1, 1]), px=np.zeros(4), py=np.zeros(4), pz=P0C)
    small.x[2] = 0.5
    small.write(tmp_path / "a.h5")
    with pytest.warns(polymap.Note, match="1 of the particles are lost"):
        beam = Beam.read(tmp_path / "a.h5", ring.variables, p0c=P0C)
    before, direct = beam.rows.copy(), beam.rows[[0, 3]]
    assert_array_equal(beam.track(ring, 5, aperture=(0.1, 0.1)), [5, 0, 0, 5])
    ring.track(direct, 5)
    assert_array_equal(beam.rows, [direct[0], before[1], before[2], direct[1]])
    beam.write(tmp_path / "b.h5")
    assert_array_equal(ParticleGroup(tmp_path / "b.h5").status == 1, [1, 0, 0, 1])
    with pytest.warns(polymap.Note, match="2 are left out"):
        beam.write(tmp_path / "b.sdds")
    assert sdds.load(str(tmp_path / "b.sdds")).getColumnValueList("particleID") == [1, 4]
    with pytest.raises(polymap.ArgumentError, match="six pyat variables"):
        Beam(before, "pyat", p0c=P0C, species="proton").track(ring)


def toolkit_file(path, mode, x_unit="mm"):
    """Two pages of a watch point of elegant's; the second has group()."""
    file, particles = sdds.SDDS(), group()
    file.mode = mode
    for name, unit, value in (("pCentral", "m$be$nc", P0C / MASS), ("PassCentralTime", "s", 1e-6)):
        file.defineParameter(name, units=unit)
        file.setParameterValueList(name, [value, value])
    for name, unit, values in (
        ("x", x_unit, 1e3 * particles.x),
        ("xp", "", particles.xp),
        ("y", "m", particles.y),
        ("yp", "", particles.yp),
        ("t", "s", particles.t + 1e-6),
        ("p", "m$be$nc", particles.p / MASS),
    ):
        file.defineColumn(name, units=unit)
        file.setColumnValueLists(name, [[1.0], values.tolist()])
    file.save(str(path))
    return path


@pytest.mark.parametrize("mode", [sdds.SDDS_ASCII, sdds.SDDS_BINARY])
def test_sdds_of_the_toolkit(tmp_path, mode):
    path = toolkit_file(tmp_path / "run.w1", mode)
    (packed := tmp_path / "run.w1.gz").write_bytes(gzip.compress(path.read_bytes()))
    for name in (path, packed):
        beam = Beam.read(name, "xtrack", species="proton", index=1)
        assert_allclose(beam.rows, expected(group(), "xtrack"), rtol=1e-7)
    with pytest.warns(polymap.Note, match="taken for electrons"):
        Beam.read(path, "xtrack", index=1)
    with pytest.raises(polymap.AmbiguousError, match="2 pages"):
        Beam.read(path, "xtrack")


def test_sdds_of_beamphysics_and_ours(tmp_path):
    group().write_elegant(str(tmp_path / "theirs.sdds"))
    beam = Beam.read(tmp_path / "theirs.sdds", "madx", p0c=P0C)
    assert_allclose(beam.rows, expected(group(), "madx"), rtol=1e-8)
    beam.write(tmp_path / "ours.bun", "sdds")
    file = sdds.load(str(tmp_path / "ours.bun"))
    for name in ("x", "xp", "y", "yp", "t"):
        assert_allclose(file.getColumnValueList(name), group()[name], rtol=1e-11)
    assert_allclose(file.getColumnValueList("p"), group().p / MASS, rtol=1e-11)
    assert file.getParameterValue("Charge") == pytest.approx(9e-12, abs=0)
    assert file.getParameterUnits("pCentral") == "m$be$nc"
    assert_allclose(Beam.read(tmp_path / "ours.bun", "madx").rows, beam.rows, rtol=1e-11)


@pytest.mark.parametrize("name", ["one.h5", "one.sdds"])
def test_one_ion(tmp_path, name):
    row = [[1e-3, 2e-4, 3e-3, 4e-4, 5e-2, 6e-4]]
    Beam(row, "xtrack", p0c=1e11, species="Pb+82", mass=1.9e11).write(tmp_path / name)
    assert_allclose(Beam.read(tmp_path / name, "xtrack", mass=1.9e11).rows, row, rtol=1e-11)


def test_what_cannot_be_known_or_mapped_is_said(tmp_path):
    def read(particles, variables="madx", p0c=P0C):
        particles.write(tmp_path / "a.h5")
        return Beam.read(tmp_path / "a.h5", variables, p0c=p0c)

    for arguments, cause in (
        ((group(), "madx", None), "no reference momentum"),
        ((group(), "canonical"), "name one"),
        ((group(), "madx", -1), "p0c must be positive"),
        ((group(species="Pb"),), "give mass"),
        ((group(pz=-P0C),), "do not move forward"),
        ((group(s=np.arange(9)),), "place in the lattice"),
        ((group(charge_state=np.arange(9)),), "their charge"),
    ):
        with pytest.raises(polymap.Error, match=cause):
            read(*arguments)
    with pytest.warns(polymap.Note, match="spin"):
        read(group(spin_y=np.ones(9)))
    with pytest.warns(polymap.Note, match="no reference time"):
        read(group(t=group().t + 1e-6))
    with pytest.raises(polymap.FormatError, match="furlong"):
        Beam.read(toolkit_file(tmp_path / "a", 2, "furlong"), "madx", index=0, species="proton")


@pytest.mark.parametrize("name", ["a.h5", "a.sdds"])
def test_a_file_cut_short_is_refused_and_a_failed_write_changes_nothing(tmp_path, name):
    beam = Beam(expected(group(), "madx"), "madx", p0c=P0C, species="proton")
    beam.write(path := tmp_path / name)
    whole = path.read_bytes()
    with pytest.raises(polymap.ArgumentError, match="format"):
        beam.write(path, "csv")
    assert path.read_bytes() == whole
    for size in (0, 3, 40, len(whole) // 2, len(whole) - 56, len(whole) - 1):
        path.write_bytes(whole[:size])
        with pytest.raises(polymap.FormatError, match=name):
            Beam.read(path, "madx")
