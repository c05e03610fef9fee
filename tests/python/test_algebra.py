"""Series, Taylor maps, Lie maps and lines, against closed forms."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap
from polymap import Lie, Line, Series, Taylor, paper


def test_giorgilli_numbering():
    assert polymap.term_index((3, 0, 0, 0, 0, 0)) == 28
    assert polymap.term_exponents(6, 209) == (0, 0, 0, 0, 0, 4)
    assert polymap.term_count(6, 4) == 210
    with pytest.raises(ValueError, match="dimension 5"):
        polymap.term_count(5, 2)
    with pytest.raises(polymap.ArgumentError):
        polymap.term_exponents(14, 1)
    assert polymap.term_exponents(8, 1) == (1, 0, 0, 0, 0, 0, 0, 0)


def test_series_arithmetic():
    q, p = Series.coordinates(2, 4)
    f = 1 - (np.float64(2) * q + p) ** 2 / 4 - (-p)
    assert f.terms() == {(0, 0): 1, (0, 1): 1, (2, 0): -1, (1, 1): -1, (0, 2): -0.25}
    assert f([3, 2]) == -13
    assert q.bracket(p).terms() == {(0, 0): 1}
    assert (q**3).exp(p).terms() == {(0, 1): 1, (2, 0): 3}
    assert f[1, 1] == -1
    assert pickle.loads(pickle.dumps(f)).terms() == f.terms()
    with pytest.raises(TypeError, match="Series or a real"):
        q + "1"
    with pytest.raises(ValueError, match="2 exponents"):
        q[1, 0, 0]
    with pytest.raises(ValueError, match="out of range"):
        q[2**32 + 1, 0]


def test_taylor_map_of_henon():
    henon = Taylor(2, 4, "madx")
    henon[0, (0, 1)], henon[1, (1, 0)], henon[1, (0, 2)], henon[1, (0, 0)] = 1, -1, 1, 0.19
    assert_array_equal(henon.matrix, [[0, 1], [-1, 0]])
    point = np.array([0.5, 0.25])
    henon.apply(point)
    assert_allclose(point, [0.25, 0.19 - 0.5 + 0.0625])
    assert_allclose(henon.closed_orbit(), [0.1, 0.1])
    assert henon.recentre([0.1, 0.1])[1, (0, 1)] == pytest.approx(0.2)
    identity = Taylor.identity(2, 4).coefficients
    assert_allclose(henon.then(henon.inverse()).coefficients, identity, atol=1e-15)
    assert henon.truncate(1).coefficients.shape == (2, 3)


def test_taylor_map_pickles(line):
    taylor = line.to_taylor(3, [1e-3, 0, 0, 0, 0, 1e-4])
    twin = pickle.loads(pickle.dumps(taylor))
    assert_array_equal(twin.coefficients, taylor.coefficients)
    assert_array_equal(twin.entrance, [1e-3, 0, 0, 0, 0, 1e-4])
    assert twin.variables == "madx"


def test_lie_map_of_a_kick():
    lie = Lie(2, 4)
    lie[3, 0] = 2
    lie.matrix = [[1, 0.5], [0, 1]]
    lie.orbits = [[0.1, 0], [0.2, 0]]
    point = np.array([0.2, 0.2])
    lie.to_taylor().apply(point)
    assert_allclose(point, [0.2 + 0.2, 0.2 + 6 * 0.2**2])
    index = polymap.term_index((3, 0))
    for twin in Lie.from_taylor(lie.to_taylor()), copy.copy(lie), lie.truncate(3):
        assert twin[index] == pytest.approx(2)
        assert_allclose(twin.orbits, lie.orbits)
        assert twin.defect() < 1e-14
    kick = Lie(2, 3)
    kick[index] = 1.5
    assert kick.then(kick).terms() == {index: pytest.approx(3)}


def test_papers_factors_are_those_of_its_map():
    a = np.random.default_rng(1).uniform(-1, 1, paper.COEFFICIENTS)
    lie = Lie(6, 4)
    for i, value in enumerate(a):
        lie[paper.FIRST_INDEX + i] = value
    made = polymap.build(lie, method="paper", frame="none")
    b = paper.solve(a)
    assert_allclose(made.paper_coefficients, b, atol=1e-12)
    start = point = np.linspace(0.01, 0.02, 6)
    for factor in range(1, paper.FACTORS + 1):
        point = paper.image(b, factor, point)
    assert_allclose(point, made(start), atol=1e-14)
    series = [paper.generator(b, 1).exp(z)(start) for z in Series.coordinates(6, 12)]
    assert_allclose(series, paper.image(b, 1, start), atol=1e-14)


def test_line_against_matrices():
    line = Line().drift(2).multipole([0, 0.5], [0])
    assert (len(line), line.length, line.beta) == (2, 2, 1)
    assert_allclose(line.to_taylor(1).matrix[:2, :2], [[1, 2], [-0.5, 0]], atol=1e-15)
    assert_allclose(line.to_taylor(1, first=1).matrix[2:4, 2:4], [[1, 0], [0.5, 1]])
    point = np.array([0, 0.6, 0, 0, 0, 0])
    line.apply(point, end=1)
    assert point[0] == pytest.approx(1.5)


def test_line_pickles_and_closes_its_orbit(line):
    kicked = pickle.loads(pickle.dumps(line))
    assert_array_equal(kicked.to_taylor(2).coefficients, line.to_taylor(2).coefficients)
    orbit = kicked.extend(kicked).multipole([1e-4]).closed_orbit()
    image = orbit.copy()
    copy.deepcopy(kicked).apply(image)
    assert abs(orbit[0]) > 1e-5
    assert_allclose(image, orbit, atol=1e-12)


def test_line_does_not_grow_under_a_running_call(line):
    long = Line(line.beta).extend(line, 100)
    with pytest.raises(RuntimeError, match="cannot grow"):
        long.to_taylor(2, progress=lambda _: long.drift(1))
    assert len(long.drift(1)) == 100 * len(line) + 1


def test_variables():
    assert polymap.VARIABLES["pyat"].energy == 4
    assert polymap.VARIABLES["sixtrack"].metre == 1000
    assert polymap.VARIABLES["xtrack"].coordinates[5] == "pzeta"
    with pytest.raises(polymap.ArgumentError, match="nonesuch"):
        Taylor(2, 1, "nonesuch")
