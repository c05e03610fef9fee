"""Compressing through each door: a function, xtrack, pyAT and the command."""

import gzip
import re
import subprocess
import sys

import at
import numpy as np
import pytest
import xtrack as xt
from numpy.testing import assert_allclose
from random_rings import madx_input, pyat_lattice, random_ring, xtrack_line

import polymap
import polymap.pyat
import polymap.xtrack
from polymap.__main__ import main
from polymap._compress import cell_of
from polymap._lattice_files import read_line
from polymap._pyat_host import LatticeHost
from polymap._xtrack_host import LineHost
from polymap.xtrack import coordinates

DELTA = 2e-3
APERTURE = (0.02, 0.02)  # Within it, few lenses are enough.
OFFSETS = polymap.sample_box(10, [2e-3, 3e-4, 2e-3, 3e-4, 1e-2, 5e-4])


def assert_follows(mapped, tracked):
    assert_allclose((mapped - tracked) / tracked.std(axis=0), 0, atol=0.02, equal_nan=False)


def assert_follows_line(made, line):
    rows = made.orbit + OFFSETS
    names = ("x", "px", "y", "py", "zeta", "pzeta")
    particles = line.build_particles(**dict(zip(names, rows.T.copy(), strict=True)))
    line.track(particles, num_turns=3)
    made.track(rows, 3)
    assert_follows(rows, coordinates(particles))


def assert_follows_lattice(made, lattice, slip=0):
    mapped = made.orbit + OFFSETS[:, [0, 1, 2, 3, 5, 4]]
    tracked = mapped.copy()
    lattice.track(tracked.T, 3 * lattice.periodicity, in_place=True)
    polymap.pyat.track(made, mapped.T, 3)
    mapped[:, 5] += 3 * lattice.periodicity * slip
    assert_follows(mapped, tracked)


def test_xtrack_ring_with_rf_and_apertures():
    line = xtrack_line(random_ring(1))
    line.append("jaw", xt.LimitRect(min_x=-1e-4, max_x=1e-4))
    fractions = []
    with pytest.warns(polymap.Note, match=r"apertures: 1 element \(jaw\)"):
        ring = polymap.xtrack.compress(line, delta=DELTA, progress=fractions.append)
    assert fractions
    in_host, in_map = ring.map.survival[:, 3:].T
    assert in_host.min() < in_host.max()
    assert np.mean((in_host == in_host.max()) == (in_map == in_host.max())) > 0.9
    assert polymap.Map.from_bytes(ring.map.to_bytes()).report == ring.map.report != ""
    assert "(0.005 allowed)" in ring.map.report
    assert line["jaw"].max_x == 1e-4
    assert_follows_line(ring.map, xtrack_line(random_ring(1)))


def repeated(times):
    ring = random_ring(0)
    ring.elements *= times
    return ring


def test_only_an_exact_cell_is_repeated():
    line, lattice = xtrack_line(repeated(6)), pyat_lattice(repeated(6))
    line.append("end", xt.Marker())
    lattice.append(at.Marker("END"))
    line.get("e2").length *= 1 + 1e-14
    lattice[2].Length *= 1 + 1e-14

    def repeats():
        hosts = LineHost(line, apertures=False), LatticeHost(lattice, apertures=False)
        return [cell_of(host)[1] for host in hosts]

    # Cells this short go in pairs.
    assert repeats() == [3, 3]
    next(e for e in line.elements if isinstance(e, xt.Multipole)).knl[3] += 1e-6
    lattice["M"][0].PolynomB[3] += 1e-6
    assert repeats() == [1, 1]


def test_a_repeated_cell_gives_the_whole_line():
    line = xtrack_line(repeated(4))
    made = polymap.xtrack.compress(line, delta=DELTA, aperture=APERTURE).map
    assert [repeats for _, repeats in made.parts] == [2]
    assert "periods          2," in made.report
    assert_follows_line(made, line)


@pytest.mark.filterwarnings("ignore:the RF of")
def test_pyat_cell_off_its_harmonic_makes_the_whole_ring():
    lattice = pyat_lattice(random_ring(1))
    lattice.periodicity = 3
    lattice.get_elements(at.RFCavity)[0].Frequency *= 1 + 1e-4
    made = polymap.pyat.compress(lattice, delta=DELTA, aperture=APERTURE)
    assert_follows_lattice(made, lattice, slip=-lattice.cell_length * 1e-4 / (1 + 1e-4))


def test_an_element_that_is_not_symplectic_is_named():
    lattice = pyat_lattice(random_ring(0))
    lattice.insert(7, at.M66("DAMPER", np.diag([1, 0.99, 1, 1, 1, 1])))
    with pytest.raises(polymap.NotSymplecticError, match=r"element 7 \(DAMPER\)"):
        polymap.pyat.compress(lattice, delta=DELTA)


def test_ctrl_c_leaves_the_line_as_it_was():
    def interrupt(_):
        raise KeyboardInterrupt

    line = xtrack_line(random_ring(1))
    line.build_tracker()
    before = str(line.to_dict()), dict(line.tracker.track_flags.flags)
    with pytest.raises(KeyboardInterrupt):
        polymap.xtrack.compress(line, delta=DELTA, progress=interrupt)
    assert (str(line.to_dict()), line.tracker.track_flags.flags) == before


def test_a_hosts_exception_comes_through():
    def track(rows, first, end):
        raise KeyError("the host's own")

    with pytest.raises(KeyError, match="the host's own"):
        polymap.compress(track, 5, delta=DELTA)
    with pytest.raises(ValueError, match="counted from 0"):
        polymap.compress(track, 5, delta=DELTA, cavities=[-1])


def test_command_on_a_gzipped_line(tmp_path):
    line = xtrack_line(random_ring(0))
    line.to_json(tmp_path / "line.json")
    (tmp_path / "a ring.gz").write_bytes(gzip.compress((tmp_path / "line.json").read_bytes()))
    command = ["compress", tmp_path / "a ring.gz", "--delta", str(DELTA), "-o", tmp_path / "r.pmap"]
    command += ["--aperture", "0.02,0.02"]
    done = subprocess.run(
        [sys.executable, "-m", "polymap", *command], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "compressing: " in done.stderr
    assert done.stdout.strip() == polymap.load(tmp_path / "r.pmap").report.strip()
    assert_follows_line(polymap.load(tmp_path / "r.pmap"), line)


def run_command(path, *more):
    return main(
        [
            "compress",
            str(path),
            "--delta",
            str(DELTA),
            "-o",
            f"{path}.pmap",
            "--aperture",
            "0.02,0.02",
            *more,
        ]
    )


def test_command_on_a_pyat_file_that_radiates(tmp_path, capsys):
    lattice = pyat_lattice(random_ring(1))
    lattice.enable_6d(copy=True).save(tmp_path / "ring.json")
    assert run_command(tmp_path / "ring.json", "--quiet") == 0
    assert "radiation is switched off" in capsys.readouterr().err
    assert_follows_lattice(polymap.load(tmp_path / "ring.json.pmap"), lattice)


def test_command_on_a_madx_file_with_errors(tmp_path, capsys):
    madx = pytest.importorskip("cpymad.madx")
    errors = "select, flag=error, class=quadrupole; ealign, dx=3e-4;"
    (tmp_path / "coarse.madx").write_text(coarse := madx_input(random_ring(0)))
    with pytest.warns(polymap.Note, match=r"differ from MAD-X's.* by 0.0003 m"):
        read_line(tmp_path / "coarse.madx", "madx", None, None)
    # xtrack integrates bends this strong too coarsely, so they become drifts.
    straight = re.sub(r"sbend, l=1.0, angle=[\d.]+", "drift, l=1", coarse)
    (tmp_path / "ring.madx").write_text(straight + errors)
    assert run_command(tmp_path / "ring.madx") == 0
    assert "differ from MAD-X's" not in capsys.readouterr().err
    made = polymap.load(tmp_path / "ring.madx.pmap")
    with madx.Madx(stdout=False) as session:
        session.call(str(tmp_path / "ring.madx"))
        twiss = session.twiss()
        assert_allclose(made.orbit[:2], [twiss.x[0], twiss.px[0]], rtol=0, atol=2e-5)
        assert made.tunes[0] == pytest.approx(twiss.summary.q1 % 1, abs=1e-3)


SEQUENCES = """
q: quadrupole, l=1, k1=0.1;
a: sequence, l=4; q, at=1; endsequence;
b: sequence, l=6; q, at=1; endsequence;
beam, particle=proton, pc=2;
"""


@pytest.mark.parametrize("has_cpymad", [True, False])
def test_madx_sequence_is_chosen_by_name(tmp_path, monkeypatch, has_cpymad):
    if has_cpymad:
        pytest.importorskip("cpymad")
    monkeypatch.setattr("polymap._lattice_files.find_spec", lambda _: has_cpymad)
    (path := tmp_path / "two.seq").write_text(SEQUENCES)
    line = read_line(path, "madx", "B", None)
    assert (line.get_length(), line.particle_ref.p0c[0]) == pytest.approx((6, 2e9))
    assert read_line(path, "madx", "a", ("electron", 3e9)).particle_ref.q0 == -1
    for wanted in (None, "c"):
        with pytest.raises(ValueError, match="--sequence; it has a, b"):
            read_line(path, "madx", wanted, None)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("absent", None, "No such file"),
        ("notes", "words", "--format"),
        ("cut.json", '{"a', "JSON"),
        ("cut.mat", "MATLAB 5.0", "truncated"),
    ],
)
def test_command_names_a_bad_file(tmp_path, capsys, name, content, cause):
    if content:
        (tmp_path / name).write_text(content)
    assert run_command(tmp_path / name) == 1
    message = capsys.readouterr().err
    assert name in message
    assert cause in message
    assert not list(tmp_path.glob("*.pmap"))
