"""Dynamic aperture and frequency analysis."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap

EMITTANCES = (1e-6, 4e-6)
AMPLITUDES = np.linspace(0.25, 5, 20)


def test_aperture_in_one_call_or_three(ring):
    limits = (4e-3, 6e-3)
    whole = polymap.dynamic_aperture(ring, EMITTANCES, AMPLITUDES, 50, rays=3, aperture=limits)
    rows = polymap.ray_particles(ring, EMITTANCES, AMPLITUDES, rays=3)
    floquet = (rows - ring.orbit) @ ring.floquet[1].T
    assert_allclose(floquet[20:40, 0], AMPLITUDES * 1e-3 * np.sqrt(0.5), rtol=1e-6)
    assert_allclose(floquet[20:40, 2], AMPLITUDES * 2e-3 * np.sqrt(0.5), rtol=1e-6)
    pieces = polymap.ray_apertures(AMPLITUDES, ring.track(rows, 50, aperture=limits), 50)
    assert_array_equal(whole.completed, pieces.completed)
    assert_array_equal(whole.apertures, AMPLITUDES[np.argmax(whole.completed < 50, axis=1) - 1])
    assert 0.25 < whole.mean == pieces.mean < 5
    with pytest.raises(ValueError, match="whole rays"):
        polymap.ray_apertures(AMPLITUDES, [1, 2, 3], 50)


def test_tune_of_a_rotation():
    phases = 2 * np.pi * 0.69 * np.arange(512)
    assert polymap.signal_tune(np.cos(phases), -np.sin(phases)) == pytest.approx(0.69, abs=1e-9)
    assert polymap.signal_tune(np.cos(phases)) == pytest.approx(0.31, abs=1e-7)


def test_frequency_map_of_columns(ring):
    columns = np.array([[1e-6, 0, 1e-6, 0, 0, 0], [2, 0, 0, 0, 0, 0]]).T
    tunes, diffusion = polymap.frequency_map(ring, columns, 1024)
    assert_allclose(tunes[0], ring.tunes[:2], atol=1e-6)
    assert diffusion[0] < -5
    assert np.isnan([*tunes[1], diffusion[1]]).all()
