"""Knobs and more variables, against closed forms."""

import pickle
import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap

RANGES = {"focus": (-0.01, 0.03), "steer": (-1e-3, 1e-3)}


def oscillators(rows, knobs=None):
    q, p = rows[:, 0::2], rows[:, 1::2]
    p[:, :-1] += q[:, :-1] * q[:, 1:]
    p[:, 1:] += q[:, :-1] ** 2 / 2
    if knobs:
        p[:, 0] += knobs["focus"] * q[:, 0] + knobs["steer"]
    turned = (q + 1j * p) * np.exp(-1j * (0.77 + 0.41 * np.arange(q.shape[1])))
    q[:], p[:] = turned.real, turned.imag


@pytest.fixture(scope="module")
def knobbed():
    return polymap.fit_function(oscillators, (0.02, 0.02, 0), dimension=4, order=3, knobs=RANGES)


@pytest.mark.parametrize("dimension", [8, 10, 12])
def test_a_larger_map_is_fitted_stored_and_tracked(dimension):
    start = polymap.sample_box(3000, [0.01] * dimension)
    end = start.copy()
    oscillators(end)
    ring = pickle.loads(pickle.dumps(polymap.fit(np.hstack([start, end]), order=2)))
    assert_allclose(ring.tunes, (0.77 + 0.41 * np.arange(dimension // 2)) / (2 * np.pi), atol=1e-4)
    columns = [column.copy() for column in start.T]
    assert ring.track(columns).all()
    assert_allclose(np.transpose(columns), end, atol=2e-5)
    assert_array_equal(ring(start), np.transpose(columns))
    assert ring.to_taylor(2).dimension == dimension


def test_each_particle_has_its_setting(knobbed):
    assert_allclose(list(knobbed.knobs.values()), list(RANGES.values()))
    start = knobbed.sample(2000)
    generator = np.random.default_rng(1)
    values = {name: generator.uniform(*bounds, len(start)) for name, bounds in RANGES.items()}
    end = start.copy()
    oscillators(end, values)
    refitted = polymap.fit(np.column_stack([start, end, *values.values()]), order=3, knobs=RANGES)
    for ring in (knobbed, refitted):
        rows = start.copy()
        ring.track(rows, knobs=values)
        assert_allclose(rows, end, atol=1e-6)


def test_a_ramp_and_a_ripple(knobbed):
    rows = knobbed.sample(10, region=(5e-3, 5e-3, 0))
    exact = rows.copy()
    for turn in range(20):
        focus = 0.01 + 0.005 * np.sin(2 * np.pi * 0.07 * turn + 1)
        oscillators(exact, {"focus": focus, "steer": np.interp(turn, [5, 15], [0, 1e-3])})
    ramp, ripple = polymap.Ramp([5, 15], [0, 1e-3]), polymap.Ripple("focus", 0.005, 0.07, 1)
    knobbed.track(rows, 20, knobs={"steer": ramp}, ripples=[ripple])
    assert_allclose(rows, exact, atol=1e-6)


def test_mistakes_are_named(knobbed):
    rows = knobbed.sample(3)
    with pytest.raises(KeyError, match=r"its knobs are \W'focus', 'steer'"):
        knobbed.track(rows, knobs={"k": 0})
    with pytest.raises(polymap.ArgumentError, match="values for 2 particles"):
        knobbed.track(rows, knobs={"focus": [0, 0]})
    with pytest.warns(polymap.Note, match="outside its range"):
        knobbed.fix_knobs({"focus": 0.1})


def test_a_file_keeps_its_knob(top):
    source = polymap.Source(top / "tests/files/maps/sps_q20_order3_knob.dat")
    kept = polymap.build(source.with_knobs())
    source.set_knob(0, 1e-7)
    built = polymap.build(source[0])
    assert abs(built.tunes[0] - kept.tunes[0]) > 1e-4
    assert_allclose(kept.fix_knobs({"1": 1e-7}).tunes[:2], built.tunes[:2], atol=1e-6)


def test_the_example_s_oscillators_keep_their_energy(top):
    drifts = runpy.run_path(top / "examples/11_oscillators.py")["drifts"](3000)
    assert abs(drifts["polynomial map"][-1]) < abs(drifts["Taylor map"][-1]) / 10
