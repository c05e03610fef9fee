"""The native element in xtrack's own kernels, against the library and against xtrack's line.

Each compilation takes xtrack many seconds, so the lines of a context share one kernel.
"""

import contextlib
import pickle

import numpy as np
import pytest

import polymap

xt = pytest.importorskip("xtrack")
xo = pytest.importorskip("xobjects")

import polymap.xtrack  # noqa: E402
from polymap.xtrack_element import OTHER_PARTICLE, PolymapElement  # noqa: E402

NAMES = ("x", "px", "y", "py", "zeta", "pzeta")
REFERENCE = {"p0c": 2e9, "mass0": xt.PROTON_MASS_EV}
REGION = (5e-3, 5e-3, 1e-3)

pytestmark = pytest.mark.filterwarnings("ignore:.*reach:polymap.Note")


class Device:
    def __init__(self, context):
        self.context, self.kernels = context, {}

    def built(self, line):
        line.particle_ref = xt.Particles(**REFERENCE)
        line.build_tracker(_context=self.context, compile=False)
        line.tracker._track_kernel = self.kernels
        return line

    def line(self, *elements):
        return self.built(xt.Line(elements=[element.copy() for element in elements]))

    def particles(self, rows, **others):
        given = dict(zip(NAMES, np.transpose(rows), strict=True))
        return xt.Particles(**{**REFERENCE, **given, **others}).copy(_context=self.context)


def fetched(particles, *names):
    """Columns in the sequence in which the particles were made."""
    on_cpu = particles.copy(_context=xo.ContextCpu())
    order = np.argsort(on_cpu.particle_id)
    return np.column_stack([getattr(on_cpu, name)[order] for name in names or NAMES])


@pytest.fixture(scope="module", autouse=True)
def _elsewhere(tmp_path_factory):
    """xtrack compiles in the present folder, and would read our pyproject.toml there."""
    with contextlib.chdir(tmp_path_factory.mktemp("kernels")):
        yield


@pytest.fixture(scope="module")
def cpu():
    return Device(xo.ContextCpu())


@pytest.fixture(
    scope="module", params=["cpu", "opencl", pytest.param("openmp", marks=pytest.mark.slow)]
)
def device(request):
    if request.param == "cpu":
        return request.getfixturevalue("cpu")
    if request.param == "openmp":
        return Device(xo.ContextCpu(omp_num_threads=3))
    pytest.importorskip("pyopencl")
    return Device(xo.ContextPyopencl())


def fodo_ring(*cavities):
    bend = 2 * np.pi / 16
    elements = []
    for k1l, k2l in 8 * [(0.36, 0.08), (-0.33, -0.1)]:
        elements += [xt.Multipole(knl=[0, k1l, k2l]), xt.Drift(length=2)]
        elements += [xt.Multipole(knl=[bend], hxl=bend, length=1), xt.Drift(length=2)]
    line = xt.Line(elements=[*elements, *cavities])
    line.particle_ref = xt.Particles(**REFERENCE)
    return line


def cavity(harmonic=5.0):
    frequency = harmonic * xt.Particles(**REFERENCE).beta0[0] * 299792458 / 64
    return xt.Cavity(voltage=2e4, frequency=frequency)


@pytest.fixture(scope="module")
def full():
    return fodo_ring(cavity())


@pytest.fixture(scope="module")
def mapped(full):
    return polymap.xtrack.from_line(full, order=4)


@pytest.fixture(scope="module")
def rows(mapped):
    """Enough for two whole batches of a CPU and a part of one."""
    return mapped.map.sample(150, region=REGION)


@pytest.mark.parametrize("count", [1, 67, 150])
def test_many_maps_in_a_line_give_the_librarys_bits(device, mapped, ring, rows, count):
    kicks = [polymap.rf_kick(1e-7 * k, 3.0, 0.1 * k, variables="xtrack") for k in range(100)]
    maps = [mapped.map, *kicks, polymap.chain([]), polymap.chain([(mapped.map, 3)])]
    line = device.line(*(PolymapElement(map, length=0.5) for map in maps))
    particles = device.particles(rows[:count])
    wanted = fetched(particles)
    line.track(particles, num_turns=5)
    assert (polymap.chain(maps).track(wanted, 5, layout="rows") == 5).all()
    np.testing.assert_array_equal(fetched(particles), wanted)
    assert len(device.kernels) == 1
    assert line.get_length() == 0.5 * len(maps)
    fresh = device.particles(wanted)
    derived = ("delta", "rpp", "rvv")
    np.testing.assert_allclose(fetched(particles, *derived), fetched(fresh, *derived), atol=1e-15)


def test_backtracking_undoes_tracking(device, mapped, rows):
    line = device.line(PolymapElement(mapped.map, 64.0, slip=1e-3))
    particles = device.particles(rows)
    line.track(particles, num_turns=10)
    assert np.abs(fetched(particles) - rows).max() > 1e-3
    line.track(particles, num_turns=10, backtrack=True)
    np.testing.assert_allclose(fetched(particles), rows, rtol=0, atol=1e-12)
    assert not fetched(particles, "s", "at_turn").any()


def test_losses_have_their_states_and_leave_the_others_alone(device, mapped, rows):
    start = rows[:70].copy()
    start[3, 1], start[5, 0] = 1e200, 0.99
    chi = np.where(np.arange(70) == 8, 0.5, 1.0)
    line = device.line(mapped.native())
    particles = device.particles(start, chi=chi, charge_ratio=np.ones(70))
    start = fetched(particles)
    line.track(particles, num_turns=3)
    states, ends = fetched(particles, "state")[:, 0], fetched(particles)
    assert {k: state for k, state in enumerate(states) if state != 1} == {
        3: 0,
        5: -1,
        8: OTHER_PARTICLE,
    }
    np.testing.assert_array_equal(ends[[3, 8]], start[[3, 8]])
    mapped.map.track(start, 3)
    np.testing.assert_array_equal(ends[states == 1], start[states == 1])
    for other in ({"p0c": 2.1e9}, {"mass0": xt.ELECTRON_MASS_EV}, {"q0": -1}):
        particles = device.particles(rows[:2], **other)
        line.track(particles)
        assert (fetched(particles, "state") == OTHER_PARTICLE).all()


def test_an_aperture_stage_loses_what_the_library_loses(device, mapped, rows):
    wall = polymap.aperture_stage(3e-3, 4e-3, shape="ellipse", variables="xtrack")
    ring = polymap.chain([mapped.map, wall, mapped.map])
    particles = device.particles(rows)
    wanted = fetched(particles)
    device.line(PolymapElement(ring)).track(particles, num_turns=9)
    completed = ring.track(wanted, 9)
    assert len(set(completed)) > 2
    np.testing.assert_array_equal(fetched(particles, "at_turn")[:, 0], completed)
    np.testing.assert_array_equal(fetched(particles), wanted)


def test_the_aperture_of_a_python_element_is_kept(cpu, mapped, rows):
    narrow = polymap.xtrack.MapElement(mapped.map, 64.0, **REFERENCE, aperture=(3e-3, 9e-3))
    inside = rows[np.abs(rows[:, 0]) < 3e-3]
    native, python = cpu.particles(inside), cpu.particles(inside)
    cpu.line(narrow.native()).track(native, num_turns=9)
    narrow.track(python, num_turns=9)
    assert set(python.state) == {0, 1}
    names = ("state", "at_turn", *NAMES)
    np.testing.assert_array_equal(fetched(native, *names), fetched(python, *names))


def test_radiation_follows_the_flag_and_the_particles_seeds(device):
    stage = polymap.radiation_stage(0.9 * np.eye(6), 1e-8 * np.eye(6), variables="xtrack")
    line = device.line(*2 * [PolymapElement(stage)])
    start = np.full((4001, 6), 1e-3)

    def ends(seeds=None):
        particles = device.particles(start)
        if seeds is not None:
            particles._init_random_number_generator(seeds=seeds)
        for _ in range(2):
            line.track(particles)
        return fetched(particles)

    seeds = np.random.default_rng(1).integers(1, 2**32, len(start), dtype=np.uint32)
    variance = 1e-8 * sum(0.81**k for k in range(4))
    noisy = ends(seeds)
    np.testing.assert_allclose(np.cov(noisy.T), variance * np.eye(6), rtol=0, atol=0.1 * variance)
    np.testing.assert_array_equal(ends(seeds[::-1].copy()), noisy[::-1])
    assert (ends() != noisy).all()
    assert not line.elements[0].has_backtrack
    for flag, factor in ((1, 0.9**4), (0, 1.0)):
        for element in line.elements:
            element.radiation_flag = flag
        np.testing.assert_allclose(ends(), factor * start, rtol=1e-12)
        assert line.elements[0].has_backtrack
    line.configure_radiation("mean")
    assert PolymapElement.from_dict(line.elements[0].to_dict()).radiation_flag == 1


def assert_same_optics(found, wanted):
    assert (found.qx % 1, found.qy % 1) == pytest.approx((wanted.qx % 1, wanted.qy % 1), abs=1e-6)
    assert (found.dqx, found.dqy) == pytest.approx((wanted.dqx, wanted.dqy), abs=0.05)
    assert found.betx[0] == pytest.approx(wanted.betx[0], rel=1e-5)


@pytest.mark.parametrize("method", ["6d", "4d"])
def test_twiss_gives_the_lines_optics(device, full, mapped, method):
    wanted = full.twiss(method=method)
    assert min(abs(wanted.dqx), abs(wanted.dqy)) > 0.5
    assert_same_optics(device.line(mapped.native()).twiss(method=method), wanted)


def test_twiss_in_four_dimensions_leaves_out_rf_kicks(cpu):
    coasting = fodo_ring()
    arc = polymap.xtrack.from_line(coasting, order=4).map
    strong = polymap.rf_kick(1e-3, 1.0, 1.0, variables="xtrack")
    line = cpu.line(PolymapElement(polymap.chain([polymap.chain([strong]), arc]), 64.0))
    assert_same_optics(line.twiss(method="4d"), coasting.twiss(method="4d"))


def test_an_rf_off_its_harmonic_slips_as_in_the_python_element(cpu, mapped, rows):
    slipping = polymap.xtrack.MapElement(mapped.map, 64.0, **REFERENCE, slip=2e-3)
    native, python = cpu.particles(rows), cpu.particles(rows)
    line = cpu.line(slipping.native())
    for _ in range(2):
        line.track(native, num_turns=20)
        slipping.track(python, num_turns=20)
    np.testing.assert_allclose(fetched(native), fetched(python), rtol=0, atol=1e-12)


def test_it_survives_json_copies_and_pickles(cpu, mapped, rows, tmp_path):
    line = xt.Line(elements={"a */ name": mapped.native()})
    line.to_json(tmp_path / "line.json")
    wanted = mapped.map(fetched(cpu.particles(rows)))
    for twin in (xt.load(tmp_path / "line.json"), line.copy(), pickle.loads(pickle.dumps(line))):
        element = twin.element_dict["a */ name"]
        assert (element.length, element.p0c) == (64.0, 2e9)
        assert element.map.to_bytes() == mapped.map.to_bytes()
        particles = cpu.particles(rows)
        cpu.built(twin).track(particles)
        np.testing.assert_array_equal(fetched(particles), wanted)


def test_what_it_cannot_run_is_refused(mapped):
    with pytest.raises(TypeError, match="must be a Map"):
        PolymapElement(mapped)
    with pytest.raises(ValueError, match="six xtrack variables"):
        PolymapElement(polymap.rf_kick(1e-3, 1, 0, variables="pyat"))
    with pytest.raises(ValueError, match="length must be finite"):
        PolymapElement(mapped.map, np.nan)
    with pytest.raises(polymap.UnsupportedError, match="callback cannot be exported"):
        PolymapElement(polymap.from_callback(lambda *_: None))
