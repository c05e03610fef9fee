"""Each kind of map file that MAD-X and PTC write, against their own orbits and tracking."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pytest
from numpy.testing import assert_allclose
from random_rings import SEEDS, SPEED_OF_LIGHT, madx_input, random_ring

import polymap

cpymad = pytest.importorskip("cpymad.madx")

NAMES = ("x", "px", "y", "py", "t", "pt")
OFFSETS = polymap.sample_box(6, [1e-4, 2e-5, 1e-4, 2e-5, 1e-3, 2e-5])

# The elements that get a row, and the options of twiss.
SECTORMAPS = {
    "whole": ("range=#e", ""),
    "pure": ("range=#e", "sectorpure"),
    "chrom": ("range=#e", "chrom"),
    "each element": ("full", ""),
    "each element, pure": ("full", "sectorpure"),
    # Only a row that adds a thin element to the one before shows for certain that they accumulate.
    "accumulated": ("pattern=^[km][12]$; select, flag=sectormap, range=#e", "sectoracc"),
}
PTC_FILES = ("fort.18", "normal.tfs", "twiss.tfs", "transfer.map")


@dataclass
class Truth:
    """In MAD-X's variables."""

    orbit: np.ndarray
    tunes: list
    before: np.ndarray
    after: np.ndarray


def keywords(point):
    return dict(zip(NAMES, map(float, point), strict=True))


def row_of(table, index):
    return np.array([table[name][index] for name in NAMES])


def eigenvalues(table):
    return np.linalg.eigvals([[table[f"re{i}{j}"][-1] for j in range(1, 7)] for i in range(1, 7)])


def exact_tunes(table, tunes):
    """With RF the printed tunes leave out the coupling to it, so take the matrix's nearest."""
    phases = np.angle(eigenvalues(table)) / (2 * np.pi) % 1
    nearest = [phases[np.argmin(abs(phases - tune % 1))] for tune in tunes]
    assert_allclose(nearest, np.mod(tunes, 1), rtol=0, atol=2e-3)
    return nearest


class Session:
    def __init__(self, seed, madx, folder):
        self.ring, self.madx, self.folder = random_ring(seed), madx, folder
        # MAD-X's twiss gives up on an orbit whose T is beyond 10 m.
        while self.ring.voltage and SPEED_OF_LIGHT / self.ring.frequency / 2 > 9.5:
            self.ring.harmonic += 1
        self.ptc_runs = {}
        madx.input(madx_input(self.ring))
        madx.input('set, format="24.16e";')

    def stable(self, twiss):
        """Of the two times at which the RF is zero, the codes find the one that they are told."""
        ring = self.ring
        for half in (0, 0.5):
            phase = (ring.phase + half + 0.5) % 1 - 0.5
            time = phase * SPEED_OF_LIGHT / ring.frequency if ring.voltage else 0
            with suppress(cpymad.TwissFailed):
                table = twiss(time)
                if not ring.voltage or eigenvalues(table).imag.all():
                    return time, table
        raise AssertionError("neither phase is stable")

    def sectormap(self, rows, options):
        madx = self.madx

        def twiss(time):
            madx.input(f"coguess, t={time}, tolerance=1e-12;")
            return madx.twiss(rmatrix=True)

        _, table = self.stable(twiss)
        orbit, tunes = row_of(table, 0), exact_tunes(table, [table.summary.q1, table.summary.q2])
        madx.input(f"select, flag=sectormap, clear; select, flag=sectormap, {rows};")
        madx.input(f'twiss, sectormap, sectorfile="sectors.tfs"{options and ", " + options};')
        # Given a start, twiss tracks it through the elements.
        before = orbit + OFFSETS
        after = [row_of(madx.twiss(betx=1, bety=1, **keywords(row)), -1) for row in before]
        return self.folder / "sectors.tfs", Truth(orbit, tunes, before, np.array(after))

    def ptc(self, case, time):
        if (case, time) not in self.ptc_runs:
            self.ptc_runs[case, time] = self._run_ptc(case, time)
        return self.ptc_runs[case, time]

    def _run_ptc(self, case, time):
        madx, folder = self.madx, self.folder / f"{case}-{time}"
        folder.mkdir()
        with madx.chdir(str(folder)):
            madx.ptc_create_universe()
            madx.ptc_create_layout(model=2, method=4, nst=3, exact=True, time=time)
            common = {"closed_orbit": True, "icase": case, "no": 3, "maptable": True}

            def twiss(guess):
                madx.ptc_twiss(**common, t=guess, rmatrix=True, writetmap=True)
                return madx.table.ptc_twiss

            guess, table = self.stable(twiss) if case == 6 else (0, twiss(0))
            orbit, tunes = row_of(table, 0), exact_tunes(table, [table.mu1[-1], table.mu2[-1]])
            madx.write(table="map_table", file="twiss.tfs")
            madx.ptc_normal(**common, t=guess, time=time)
            madx.write(table="map_table", file="normal.tfs")
            before = orbit + OFFSETS * [1, 1, 1, 1, case > 5, case > 4]
            for row in before:
                madx.ptc_start(**keywords(row))
            madx.ptc_track(icase=case, time=time, turns=1, onetable=True, maxaper=[1e3] * 6)
            after = row_of(madx.table.trackone, slice(-len(before), None)).T
            madx.ptc_track_end()
            madx.ptc_end()
        return folder, Truth(orbit, tunes, before, after)


@pytest.fixture(scope="module", params=SEEDS)
def session(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("madx")
    with (folder / "log").open("w") as log, cpymad.Madx(stdout=log, cwd=folder) as madx:
        yield Session(request.param, madx, folder)


def assert_agrees(made, truth, to_file, miss, *, timed=True):
    size = made.dimension
    orbit, before, after = (
        to_file(z)[..., :size] for z in (truth.orbit, truth.before, truth.after)
    )
    assert_allclose(made.orbit, orbit, rtol=1e-6, atol=1e-7)
    # PTC may number two coupled modes either way.
    assert_allclose(sorted(made.tunes[:2]), sorted(truth.tunes), rtol=0, atol=1e-6)
    kept = size if timed else 4
    assert_allclose(made(before, layout="rows")[:, :kept], after[:, :kept], rtol=0, atol=miss)


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize("kind", SECTORMAPS)
def test_sectormap(session, kind):
    path, truth = session.sectormap(*SECTORMAPS[kind])
    made = polymap.build(polymap.Source(path).compose())
    assert_agrees(made, truth, np.asarray, 1e-7)
    assert made.tunes[0] == pytest.approx(truth.tunes[0], abs=1e-6)


def test_many_accumulated_rows_cannot_give_the_orbit(session):
    path, _ = session.sectormap("full", "sectoracc")
    with pytest.raises(polymap.FormatError, match="SECTORACC"):
        polymap.Source(path).compose()


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize("file", PTC_FILES)
@pytest.mark.parametrize(
    ("case", "time"), [(4, True), (5, True), (56, True), (6, True), (5, False), (56, False)]
)
def test_ptc(session, case, time, file):
    folder, truth = session.ptc(case, time)
    source = polymap.Source(folder / file, variables="ptc" if time else "ptc-path")
    made = polymap.build(source[0])
    to_ptc = lambda z: z[..., [0, 1, 2, 3, 5, 4]] * [1, 1, 1, 1, 1, -1]  # noqa: E731
    assert_agrees(made, truth, to_ptc, 1e-9, timed=case > 5)
