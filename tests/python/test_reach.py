"""The warning that a result is decided beyond a map's reach."""

import warnings

import numpy as np
import pytest

import polymap

DOUBT = "beyond the map's reach.*compress"


@pytest.fixture
def beyond(ring):
    rows = ring.sample(5) - ring.orbit
    return ring.orbit + rows * 1.1 / ring.reach_fractions(rows + ring.orbit)[:, np.newaxis]


def test_tracking_warns_beyond_the_reach(ring, rows, beyond):
    assert ring.reach_fractions(beyond) == pytest.approx(1.1)
    with pytest.warns(polymap.Note, match=DOUBT):
        ring.track(beyond.copy())
    with pytest.warns(polymap.Note, match=DOUBT):
        ring.track(list(beyond.T.copy()))
    with pytest.warns(polymap.Note, match=DOUBT):
        ring.track(beyond.copy(), aperture=(1e-9, 1e-9))
    with warnings.catch_warnings(action="error"):
        ring.track(rows.copy())
        ring.track(np.vstack([rows, beyond]), aperture=(1e-9, 1e-9))


def test_studies_warn_beyond_the_reach(ring, beyond):
    with pytest.warns(polymap.Note, match=DOUBT):
        polymap.frequency_map(ring, beyond, 32)
    with pytest.warns(polymap.Note, match=DOUBT):
        polymap.dynamic_aperture(ring, (1e-6, 1e-6), np.geomspace(1, 300, 60), 2)


def test_a_matrix_has_no_reach(taylor, rows):
    linear = polymap.build(taylor.truncate(1))
    assert linear.reach is None
    with pytest.raises(polymap.UnsupportedError, match="reach"):
        linear.reach_fractions(rows)
