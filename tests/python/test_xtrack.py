"""Against xtrack's own tracking. The protons are slow, so that delta and pzeta differ."""

import pickle
import runpy

import numpy as np
import pytest
import xtrack as xt
from numpy.testing import assert_allclose, assert_array_equal

import polymap
from polymap.xtrack import MapElement, coordinates, from_line, taylor_map

REGION = (0.01, 0.01, 1e-3)


def make_line(voltage):
    bend = 2 * np.pi / 16
    elements = [xt.Multipole(knl=[2e-4], ksl=[1e-4])]
    for k1l, k2l in 8 * [(0.36, 0.08), (-0.33, -0.1)]:
        elements += [xt.Multipole(knl=[0, k1l, k2l]), xt.DriftExact(length=2)]
        elements += [xt.Multipole(knl=[bend], hxl=bend, length=1), xt.DriftExact(length=2)]
    line = xt.Line(elements=[*elements, xt.Cavity(voltage=voltage, frequency=2e7)])
    line.particle_ref = xt.Particles(p0c=5e8, mass0=xt.PROTON_MASS_EV)
    return line


@pytest.fixture(scope="module")
def line():
    return make_line(voltage=2e4)


@pytest.fixture(scope="module")
def element(line):
    return from_line(line, order=5, region=REGION)


def particles_at(line, rows, **more):
    names = ("x", "px", "y", "py", "zeta", "pzeta")
    return xt.Particles(
        p0c=line.particle_ref.p0c[0], **dict(zip(names, rows.T.copy(), strict=True)), **more
    )


def by_id(particles, name):
    return np.asarray(getattr(particles, name))[np.argsort(particles.particle_id)]


def test_series_are_canonical_in_pzeta_and_not_in_delta(line):
    orbit = [1e-3, 0, 1e-3, 0, 0.01, 2e-3]
    assert polymap.Lie.from_taylor(taylor_map(line, 4, orbit)).defect() < 1e-11

    series = xt.ParticlesTpsa(order=4, p0c=5e8)
    line.track(series)
    in_delta = polymap.Taylor(6, 4)
    for output, polynomial in enumerate(series.coords):
        for exponents, value in polynomial.monomial_coeffs(0).items():
            in_delta[output, exponents] = value
    with pytest.raises(polymap.NotSymplecticError):
        polymap.Lie.from_taylor(in_delta, defect_limit=1e-6)


def test_taylor_map_off_momentum_follows_tracking(line):
    orbit = np.array([1e-3, 0, 1e-3, 0, 0.01, 5e-3])
    rows = polymap.sample_box(20, [1e-3, 1e-4, 1e-3, 1e-4, 0.01, 1e-3], orbit)
    particles = particles_at(line, rows)
    line.track(particles)
    taylor_map(line, 6, orbit).apply(rows)
    assert_allclose(rows, coordinates(particles), rtol=0, atol=1e-11)


@pytest.mark.parametrize("voltage", [0, 2e4])
@pytest.mark.parametrize("source", ["taylor", "tracking"])
def test_map_tracks_as_the_line_does(source, voltage):
    line = make_line(voltage)
    element = from_line(line, order=5, region=REGION, source=source)
    assert element.map.keeps_energy == (voltage == 0)
    assert abs(element.map.orbit[0]) > 1e-4
    tracked = particles_at(line, element.map.sample(20, seed=5), at_turn=7)
    mapped = tracked.copy()
    line.track(tracked, num_turns=10)
    element.track(mapped, num_turns=10)
    for name in ("x", "px", "y", "py", "pzeta", "delta", "ptau", "rpp", "rvv"):
        assert_allclose(
            getattr(mapped, name), getattr(tracked, name), rtol=0, atol=2e-7, err_msg=name
        )
    assert_allclose(mapped.zeta, tracked.zeta, rtol=0, atol=1e-5)
    for name in ("at_turn", "at_element", "state", "s"):
        assert_array_equal(getattr(mapped, name), getattr(tracked, name), err_msg=name)
    assert mapped.time_s == pytest.approx(tracked.time_s, rel=1e-12)


def test_losses_agree_with_an_aperture_in_the_line(line, element):
    x, limit = element.map.orbit[0], 6e-3
    rows = element.map.sample(60)
    rows = rows[abs(rows[:, 0] - x) < limit]
    tracked = particles_at(line, rows, _capacity=70)
    tracked.state[3] = -333
    tracked.reorganize()
    mapped = tracked.copy()
    collimator = xt.LimitRect(min_x=x - limit, max_x=x + limit)
    xt.Line(elements=[*(e.copy() for e in line.elements), collimator]).track(tracked, num_turns=20)
    narrow = element.copy()
    narrow.aperture = (limit, 1)
    for turns in (5, 15):
        narrow.track(mapped, num_turns=turns)
    assert 5 < np.sum(mapped.state == 0) < len(rows) - 5
    for name in ("state", "at_turn"):
        assert_array_equal(by_id(mapped, name), by_id(tracked, name), err_msg=name)
    assert_array_equal(coordinates(mapped)[mapped.state == -333], rows[3:4])
    assert np.all(np.diff((mapped.state > 0).astype(int)) <= 0)


def test_map_stands_for_half_of_a_line(line, element):
    cut = 33
    half = xt.Line(elements=[e.copy() for e in line.elements[:cut]], particle_ref=line.particle_ref)
    arc = from_line(half, order=6, orbit=element.map.orbit)
    assert_array_equal(arc.map.orbit, element.map.orbit)
    mixed = xt.Line(elements=[arc, *(e.copy() for e in line.elements[cut:])])
    mixed.particle_ref = line.particle_ref
    assert mixed.get_length() == pytest.approx(line.get_length())
    tracked = particles_at(line, element.map.sample(10, region=(3e-3, 3e-3, 1e-3)))
    mapped = tracked.copy()
    line.track(tracked, num_turns=5)
    mixed.copy().track(mapped, num_turns=5)
    assert_allclose(coordinates(mapped), coordinates(tracked), rtol=0, atol=1e-8)
    assert_array_equal(mapped.at_turn, 5)
    arc.track(mapped)
    assert_array_equal(mapped.at_turn, 5)
    assert_allclose(mapped.s, half.get_length())


def test_particle_lost_in_the_element_of_a_line(line, element):
    host = xt.Line(elements=[xt.Marker(), element, xt.Marker()])
    particles = particles_at(line, np.outer([0.9, 1e-3], np.eye(6)[0]))
    host.track(particles, num_turns=4)
    assert_array_equal(by_id(particles, "state"), [0, 1])
    assert_array_equal(by_id(particles, "at_turn"), [0, 4])
    assert_array_equal(by_id(particles, "at_element"), [1, 0])


def test_twiss_through_the_element(line, element):
    host = xt.Line(elements=[xt.Marker(), element.copy()], particle_ref=line.particle_ref.copy())
    twiss, expected = host.twiss(include_collective=True), line.twiss()
    assert_allclose(twiss.betx[0], expected.betx[0], rtol=1e-5)
    assert_allclose([twiss.qx % 1, twiss.qy % 1], [expected.qx % 1, expected.qy % 1], atol=1e-6)


def test_element_survives_json_and_pickle(element, tmp_path):
    xt.Line(elements={"ring": element}, element_names=["ring"]).to_json(tmp_path / "line.json")
    loaded = xt.Line.from_json(tmp_path / "line.json", classes=(MapElement,))
    for twin in loaded["ring"], pickle.loads(pickle.dumps(element)):
        assert twin.to_dict() == element.to_dict()


def test_misuse(line, element):
    with pytest.raises(ValueError, match="p0c = 500000000"):
        element.track(xt.Particles(p0c=7e12))
    with pytest.raises(ValueError, match="chi"):
        element.track(xt.Particles(p0c=5e8, delta=0, mass_ratio=2, charge_ratio=1))
    with pytest.raises(TypeError, match="Particles"):
        element.track(np.zeros((3, 6)))
    with pytest.raises(ValueError, match="particle_ref"):
        from_line(xt.Line(elements=[xt.Drift(length=1)]))
    with pytest.raises(ValueError, match="needs a region"):
        from_line(line, source="tracking")
    with pytest.raises(ValueError, match="xtrack variables"):
        MapElement(polymap.rf_kick(1, 1, variables="madx"), 1, 5e8, 1e9)


def test_example(top, monkeypatch):
    monkeypatch.setattr("sys.argv", ["07_xtrack.py"])
    example = runpy.run_path(top / "examples/07_xtrack.py")
    assert example["ring"].map.error < 1e-7
    assert 0 < np.sum(example["mapped"].at_turn == 200) < 10


@pytest.mark.parametrize(
    "keywords",
    [
        pytest.param({"taylor_order": 7}, id="own order"),
        pytest.param({}, id="defaults", marks=pytest.mark.slow),
        pytest.param({"source": "tracking"}, id="tracking", marks=pytest.mark.slow),
    ],
)
def test_lhc_at_order_7(rings, keywords):
    line = xt.load(rings / "lhc/line.json.gz")
    ring = from_line(line, order=7, region=(3.5e-3, 3.5e-3, 4e-4), **keywords)
    pairs, weights = np.loadtxt(rings / "lhc/check.txt"), np.loadtxt(rings / "lhc/weights.txt")
    particles = particles_at(line, pairs[:, :6])
    ring.track(particles, num_turns=1)
    misses = (coordinates(particles) - pairs[:, 6:]) @ weights.T
    error = np.sqrt(np.mean(np.sum(misses**2, axis=1)))
    print(f"LHC, order 7: one-turn error {error:.2e}")
    assert error < 3e-5
