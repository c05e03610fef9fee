"""A line's variables as knobs, against xtrack's own optics and tracking."""

import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose
from test_xtrack import make_line, particles_at

import polymap
from polymap.xtrack import coordinates, from_line

RANGE = (-2.4e-3, 2.4e-3)
REGION = (4e-3, 4e-3, 2e-4)


@pytest.fixture(scope="module")
def line():
    line = make_line(voltage=2e4)
    line["trim"] = 0
    for name in line.element_names[1::8][:8]:
        line[name].knl[1] = line[name].knl[1] + line.ref["trim"]
    line.build_tracker()
    return line


@pytest.fixture(scope="module")
def ring(line):
    made = from_line(line, order=4, region=REGION, knobs={"trim": RANGE})
    assert line["trim"] == 0
    return made.map


def test_the_tunes_follow_a_family(line, ring):
    tunes = []
    for value in np.linspace(*RANGE, 5):
        line["trim"] = value
        twiss = line.twiss()
        tunes.append(ring.fix_knobs({"trim": value}).tunes[:2])
        assert_allclose(tunes[-1], np.mod([twiss.qx, twiss.qy], 1), rtol=0, atol=1e-5)
    line["trim"] = 0
    assert abs(tunes[-1][0] - tunes[0][0]) > 0.01


def test_a_ripple_is_followed_as_well_as_the_quiet_ring(line, ring):
    start = ring.sample(20, region=np.multiply(REGION, 0.8))
    ends, misses = [], []
    for amplitude in (0, 2e-3):
        particles, rows = particles_at(line, start), start.copy()
        for turn in range(1000):
            line["trim"] = amplitude * np.sin(2 * np.pi * 0.0013 * turn + 0.5)
            line.track(particles)
        ring.track(rows, 1000, ripples=[polymap.Ripple("trim", amplitude, 0.0013, 0.5)])
        ends.append(rows)
        misses.append(np.linalg.norm((rows - coordinates(particles))[:, [0, 2]]))
    line["trim"] = 0
    assert misses[1] < 3 * misses[0] < np.linalg.norm((ends[1] - ends[0])[:, [0, 2]]) / 30


def test_a_variable_must_drive_an_element(line):
    line["idle"] = 0
    for name, complaint in (("idle", "no element"), ("absent", "no variable")):
        with pytest.raises(polymap.ArgumentError, match=complaint):
            from_line(line, region=REGION, knobs={name: (-1, 1)})


def test_the_example_ripples_the_tune(ring, top):
    scan = runpy.run_path(top / "examples/12_ripple.py")["scan"]
    with pytest.warns(polymap.Note, match="beyond the map's reach"):
        found = scan(ring, "trim", [0, 0.005], 1e-6, np.arange(1, 200.0), turns=300)
    assert 1 < found[1].mean < 199
    assert (found[1].completed != found[0].completed).any()
