"""What a host's lattice can hold that one symplectic turn does not: mapped, refused or noted."""

import itertools
import warnings
from importlib.resources import files

import at
import numpy as np
import pytest
import xtrack as xt
from numpy.testing import assert_allclose, assert_array_equal

import polymap
import polymap.pyat
from polymap._pyat_host import LatticeHost
from polymap._xtrack_host import LineHost
from polymap.xtrack import MapElement, closed_orbit, coordinates, from_line, taylor_map

REGION = (5e-3, 5e-3, 5e-4)
SPEED = 299792458.0 * 2e9 / np.hypot(2e9, xt.PROTON_MASS_EV)
REVOLUTION = SPEED / 64


def fodo(**extra):
    """The extra elements stand in the middle of the ring."""
    bend = 2 * np.pi / 16
    elements = []
    for k1l in 8 * [0.36, -0.33]:
        elements += [xt.Multipole(knl=[0, k1l]), xt.Drift(length=2)]
        elements += [xt.Multipole(knl=[bend], hxl=bend, length=1), xt.Drift(length=2)]
    named = {f"e{k}": element for k, element in enumerate(elements)}
    names = [*list(named)[:22], *extra, *list(named)[22:]]
    line = xt.Line(elements=named | extra, element_names=names)
    line.particle_ref = xt.Particles(p0c=2e9)
    return line


def hmba(*extra, rf=True):
    cell = at.load_lattice(str(files("machine_data") / "hmba.mat")).disable_6d(copy=True)
    if rf:
        cell.enable_6d(at.RFCavity)
    cell[40:40] = extra
    return cell


def fit_hmba(cell):
    return polymap.pyat.from_lattice(cell, (2e-3, 1e-3, 3e-3), order=5, count=3000)


def fit_line(line, source="tracking", **more):
    return from_line(line, order=3, region=REGION, source=source, **more)


@pytest.mark.parametrize("lag", [0.3, 0.6])
def test_pyat_orbit_follows_the_time_lag(lag):
    cell = hmba()
    cell[0].TimeLag = lag
    made = fit_hmba(cell)
    assert made.orbit[5] == pytest.approx(lag, abs=1e-6)
    mapped = np.array([1e-3, 0, 0, 0, 1e-3, lag])
    polymap.pyat.track(made, mapped, 1000)
    assert mapped[0] == pytest.approx(8.6867e-4, abs=1e-6)


def test_pyat_frequency_offset_is_mapped():
    cell = hmba()
    cell.set_rf_frequency(df=100.0)
    slip = 299792458.0 * 31 / cell[0].Frequency - cell.cell_length
    with pytest.warns(polymap.Note, match=r"RFC.* off its harmonic.* gains -7.4847"):
        made = fit_hmba(cell)
    assert made.orbit[4] == pytest.approx(-3.355e-3, abs=1e-6)
    mapped, tracked = np.zeros((2, 6))
    polymap.pyat.track(made, mapped, 3000)
    cell.track(tracked, 3000, refpts=None, in_place=True)
    mapped[5] += 3000 * slip
    assert_allclose(mapped, tracked, rtol=0, atol=1e-6)


@pytest.mark.filterwarnings("ignore::polymap.Note", "ignore::at.AtWarning")
def test_pyat_slow_protons_follow_its_tracking():
    cell = hmba()
    cell.particle, cell.energy = "proton", 2e12
    cell[0].Voltage *= 300
    cell.set_rf_frequency()
    made = fit_hmba(cell)
    mapped, tracked = np.array([made.orbit, made.orbit]) + np.eye(6)[4] * 1e-3
    polymap.pyat.track(made, mapped, 500)
    cell.track(tracked, 500, refpts=None, in_place=True)
    assert_allclose(mapped[:5], tracked[:5], rtol=0, atol=1e-6)


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize("source", ["taylor", "tracking"])
@pytest.mark.parametrize("offset", [0, 300])
def test_xtrack_cavity_on_absolute_time_is_mapped(source, offset):
    line = fodo(rf=xt.Cavity(voltage=2e4, frequency=4 * REVOLUTION + offset, absolute_time=True))
    ring = MapElement.from_dict(fit_line(line, source).to_dict())
    tracked = line.build_particles(x=1e-3, zeta=ring.map.orbit[4])
    mapped = tracked.copy()
    line.track(tracked, num_turns=300)
    for turns in (100, 200):
        ring.track(mapped, num_turns=turns)
    assert (abs(ring.map.orbit[5]) > 1e-5) == (offset != 0)
    assert_allclose(coordinates(mapped)[:, :4], coordinates(tracked)[:, :4], rtol=0, atol=1e-6)
    assert_allclose(mapped.zeta, tracked.zeta, rtol=0, atol=1e-4)


def test_series_that_differ_from_tracking_are_refused():
    line = fodo(rf=xt.Cavity(voltage=2e4, frequency=4 * REVOLUTION, absolute_time=True))
    with pytest.raises(polymap.UnsupportedError, match=r"element 22 \(rf\)"):
        taylor_map(line, 2)


@pytest.mark.parametrize("degrees", [0, 60, 90, 180, 250])
def test_xtrack_orbit_is_the_stable_one(degrees):
    line = fodo(rf=xt.Cavity(voltage=2e4, frequency=4 * REVOLUTION, phase=np.radians(degrees)))
    orbit = closed_orbit(line)
    particles = line.build_particles(zeta=orbit[4] + 1e-3)
    line.track(particles, num_turns=3000)
    assert abs(particles.zeta[0] - orbit[4]) < 1.01e-3
    assert abs(orbit[4]) < 8.001


@pytest.mark.parametrize("source", ["taylor", "tracking"])
def test_an_unstable_ring_is_said_to_be_taken_as_a_line(source):
    with pytest.warns(polymap.Note, match="no stable closed orbit"):
        fit_line(fodo(odd=xt.Multipole(knl=[0, 3])), source)


def exciter(samples, turns, **more):
    clock = {"sampling_frequency": REVOLUTION, "frev": REVOLUTION, "duration": turns / REVOLUTION}
    return xt.Exciter(samples=samples, **clock, **{"knl": [1e-4], **more})


class Noise:
    def __init__(self):
        self.random = np.random.default_rng(1)

    def track(self, particles):
        particles.px += 1e-9 * self.random.normal()


class Damper:
    def track(self, particles):
        particles.px -= 1e-3 * particles.px[particles.state > 0].mean()


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda: exciter(np.sin(2 * np.pi * 0.23 * np.arange(200)), 1e6), "turn"),
        (lambda: exciter(np.eye(1, 900, 777)[0], 900), "turn 77[78]"),
        (lambda: exciter(np.ones(3), 3, start_turn=123456, knl=[0, 0, 1]), "turn 12345[67]"),
        (
            lambda: xt.ACDipole(volt=1e-3, freq=0.3, ramp=[50100, 50110, 50120, 50130], plane="h"),
            "turn 501",
        ),
        (lambda: xt.ReferenceEnergyIncrease(Delta_p0c=100), "reference momentum"),
        (Noise, "each time"),
        (Damper, "collective"),
    ],
)
def test_xtrack_turns_that_differ_are_refused(make, fault):
    with pytest.raises(polymap.ArgumentError, match=rf"element 22 \(odd\).*{fault}"):
        fit_line(fodo(odd=make()))


def test_every_element_in_the_way_is_named():
    late = exciter(np.ones(3), 3, start_turn=123456)
    line = fodo(
        wave=exciter(np.arange(5.0), 1e6),
        gap=xt.Drift(),
        late=late,
        crab=xt.RFMultipole(knl=[1e-5], frequency=1e8),
    )
    with pytest.raises(
        polymap.ArgumentError,
        match=r"compress_line.*\(wave\), element 24 \(late\), element 25 \(crab\)$",
    ):
        polymap.xtrack.compress(line, delta=1e-3)


def test_xtrack_ramped_knob_is_refused_by_name():
    line = fodo(odd=xt.Quadrupole(length=0.1))
    line["odd"].k1 = 1e-3 * line.vars["t_turn_s"]
    line.enable_time_dependent_vars = True
    with pytest.raises(ValueError, match="odd"):
        fit_line(line)


def variable(mode, **more):
    return at.VariableThinMultipole("ODD", mode, AmplitudeB=1e-6, **more)


@pytest.mark.parametrize(
    "make",
    [
        lambda: variable(at.ACMode.SINE, FrequencyB=1e5),
        lambda: variable(at.ACMode.SINE, FrequencyB=1e5, Ramps=[90100, 90110, 90120, 90130]),
        lambda: variable(at.ACMode.ARBITRARY, FuncB=np.eye(1, 900, 777)[0], Periodic=False),
        lambda: variable(at.ACMode.WHITENOISE),
        lambda: at.RFCavity("ODD", 0, 1e4, 3 * 352372212.467 + 500, 93, 6e9),
    ],
)
def test_pyat_turns_that_differ_are_refused(make):
    with pytest.raises(polymap.ArgumentError, match=r"element 40 \(ODD\)"):
        fit_hmba(hmba(make()))


def test_an_exciter_without_strength_is_mapped_in_silence():
    with warnings.catch_warnings(action="error", category=polymap.Note):
        assert fit_line(fodo(idle=exciter(np.ones(5), 100, knl=[0]))).map.error < 1e-6


def notes_of(make):
    with pytest.warns(polymap.Note) as caught:
        make()
    return "\n".join(str(note.message) for note in caught)


def test_xtrack_omissions_are_noted_and_the_line_is_untouched():
    monitor = xt.ParticlesMonitor(start_at_turn=0, stop_at_turn=2, num_particles=4)
    line = fodo(a=xt.LimitEllipse(a=0.1, b=0.1), b=xt.LimitRect(), bpm=monitor)
    line.particle_ref.chi = 1.5
    notes = notes_of(lambda: fit_line(line, taylor_order=5))
    for expected in ("apertures: 2 elements (a, b)", "(bpm)", "chi = 1.5", "taylor_order"):
        assert expected in notes
    assert line.tracker is None
    assert not monitor.x.any()


def test_xtrack_radiation_and_spin_are_noted():
    line = fodo()
    line.configure_radiation("mean")
    line.configure_spin("auto")
    notes = notes_of(lambda: LineHost(line, apertures=True))
    assert "radiation" in notes
    assert "spin" in notes


def test_pyat_omissions_are_noted_and_the_lattice_is_untouched():
    cell = hmba(at.Aperture("JAW", [-0.1, 0.1, -0.1, 0.1]), at.BeamMoments("BPM"))
    cell.append(at.LongResonatorElement("WAKE", cell, np.linspace(0, 0.1, 50), 1e9, 1, 1e3))
    before = repr(list(cell))
    notes = notes_of(lambda: fit_hmba(cell))
    for expected in ("apertures: 1 element (JAW)", "(BPM)", "collective effects: 1 element (WAKE)"):
        assert expected in notes
    assert repr(list(cell)) == before
    with pytest.warns(polymap.Note):
        assert not any(e.is_collective for e in LatticeHost(cell, apertures=True)._elements)


def test_particles_that_start_elsewhere_or_have_spin():
    line = fodo()
    ring = fit_line(line)
    particles = line.build_particles(
        x_norm=1, nemitt_x=1e-6, nemitt_y=1e-6, at_element="e12", method="4d"
    )
    before = coordinates(particles)
    with pytest.raises(polymap.ArgumentError, match=r"element 12 \(e12\)"):
        ring.track(particles)
    assert_array_equal(coordinates(particles), before)
    stopped = line.build_particles(x=1e-3)
    line.track(stopped, ele_stop=5)
    with pytest.warns(polymap.Note, match=r"element 5 \(e5\)"):
        ring.track(stopped, num_turns=1)
    with pytest.warns(polymap.Note, match="spin"):
        ring.track(xt.Particles(p0c=2e9, spin_y=1))


def test_the_reach_is_heard_through_each_host():
    line = fodo(odd=xt.Multipole(knl=[0, 0, 3]))
    ring = from_line(line, order=3)
    far = 1.5 * ring.map.reach[0]
    with pytest.warns(polymap.Note, match="reach"):
        ring.track(line.build_particles(x=far), num_turns=1)
    with pytest.warns(polymap.Note, match="reach"):
        xt.Line(elements=[ring]).track(line.build_particles(x=far))
    cell = polymap.pyat.from_lattice(hmba(rf=False), (1e-3, 5e-4, 1e-3), order=3)
    with pytest.warns(polymap.Note, match="reach"):
        polymap.pyat.track(cell, 1.5 * cell.reach[0] * np.eye(6)[0])


def test_list_is_never_taken_for_rows():
    drift = polymap.Taylor(2, 1)
    drift[0, (1, 0)], drift[0, (0, 1)], drift[1, (0, 1)] = 1, 2, 1
    made, arrays = polymap.build(drift), [np.array([0, 1e-3]), np.array([0, 2e-3])]
    with pytest.raises(ValueError, match="cannot be 'rows'"):
        made.track(arrays, layout="rows")
    with pytest.warns(polymap.Note, match="taken for a coordinate"):
        made.track(arrays)
    assert_allclose(arrays, [[0, 5e-3], [0, 2e-3]], atol=1e-15)
    with pytest.warns(polymap.Note, match="every has no effect"):
        made.track(np.zeros(2), every=5)


class Sextupole:
    def track(self, particles):
        particles.px -= 0.1 * particles.x**2


@pytest.mark.filterwarnings("ignore::polymap.Note")
@pytest.mark.parametrize("code", ["xtrack", "xtrack with Python", "pyat"])
def test_stretches_make_up_the_hosts_own_turn(code):
    rows = polymap.sample_box(20, [1e-3, 1e-4, 1e-3, 1e-4, 1e-3, 1e-3])
    rows[3, 1], rows[7] = 0.9, np.nan
    if code == "pyat":
        cell, other = hmba(), hmba(rf=False)[::2]
        host, expected = LatticeHost(cell, apertures=False), cell.track(rows.T)[0][:, :, 0, 0].T
    else:
        odd = xt.Sextupole(length=0.2, k2=1) if code == "xtrack" else Sextupole()
        line = fodo(odd=odd, rf=xt.Cavity(voltage=2e4, harmonic=4))
        host = LineHost(line, apertures=False)
        names = ("x", "px", "y", "py", "zeta", "pzeta")
        particles = xt.Particles(
            p0c=2e9, **dict(zip(names, np.nan_to_num(rows).T.copy(), strict=True))
        )
        line.track(particles)
        expected = coordinates(particles)[np.argsort(particles.particle_id)]
    expected[[3, 7]] = np.nan
    cuts = [0, 1, 22, 23, 23, 24, 50, len(host.names)]
    for first, end in itertools.pairwise(cuts):
        host.track(rows, first, end)
        if code == "pyat" and end == 24:
            other.track(np.zeros(6))
    assert_allclose(rows, expected, rtol=0, atol=1e-13)
