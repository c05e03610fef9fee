"""Making polynomial maps, asking them about themselves, and keeping them."""

import copy
import gc
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap


def pairs_of(line, rows):
    after = rows.copy()
    line.apply(after)
    return np.hstack([rows, after])


def test_built_map_follows_the_line(line, ring, rows):
    comparison = ring.compare(pairs_of(line, rows))
    assert ring.error / 3 < comparison.rms < 3 * ring.error < 1e-4
    assert comparison.rms == pytest.approx(np.sqrt(np.mean(comparison.errors**2)))
    x_only = ring.compare(pairs_of(line, rows), [[1, 0, 0, 0, 0, 0]])
    assert_allclose(x_only.errors, abs(ring(rows) - pairs_of(line, rows)[:, 6:])[:, 0])


def test_map_describes_itself(taylor, ring, rows):
    assert (ring.method, ring.variables, ring.order, ring.dimension) == ("kicks", "madx", 4, 6)
    assert ring.region == (4e-3, 3e-3, 2e-3)
    assert not ring.keeps_energy
    assert 2 * np.cos(2 * np.pi * ring.tunes[1]) == pytest.approx(
        np.trace(taylor.matrix[2:4, 2:4]), abs=1e-5
    )
    assert_allclose(np.matmul(*ring.floquet), np.eye(6), atol=1e-12)
    assert 0.8 < ring.amplitudes(rows.T).max() <= 1 + 1e-9
    assert "order 4" in repr(ring)
    plain = polymap.build(taylor, order=3)
    assert (plain.error, plain.region) == (None, None)
    assert_allclose(plain.to_taylor(3).coefficients, taylor.truncate(3).coefficients, atol=1e-7)


def test_jacobian_is_symplectic_and_inverts(ring, rows):
    form = np.kron(np.eye(3), [[0, 1], [-1, 0]])
    jacobian = ring.jacobian(rows[0])
    assert_allclose(jacobian.T @ form @ jacobian, form, atol=1e-12)
    assert_allclose(ring.jacobian(ring(rows[0]), backward=True) @ jacobian, np.eye(6), atol=1e-12)


def test_factors_make_up_the_map(ring, rows):
    frame = ring.factor_frame
    start = u = frame.into @ (rows[0] - frame.entrance)
    for factor in range(ring.factor_count):
        u = ring.factor_image(factor, u)
    assert_allclose(frame.exit_orbit + frame.out_of @ u, ring(rows[0]), atol=1e-15)
    h = ring.factor_generator(0)
    kicked = [h.exp(z)(start) for z in polymap.Series.coordinates(6, h.degree)]
    assert_allclose(kicked, ring.factor_image(0, start), atol=1e-12)


def test_fit_to_pairs_warns_of_those_it_drops(line, ring):
    pairs = pairs_of(line, ring.sample(1500, seed=3))
    pairs[:5, 7] = np.nan
    with pytest.warns(polymap.Note, match="5") as caught:
        fitted = polymap.fit(pairs, order=3, variables="madx")
    assert caught[0].filename == __file__
    assert fitted.figures["pairs_dropped"] == 5
    assert fitted.error < 1e-3
    assert_allclose(fitted.tunes, ring.tunes, atol=1e-4)


def test_fit_to_a_function_in_place_or_not():
    def henon(rows):
        q, p = rows[:, 0], rows[:, 1] + rows[:, 0] ** 2
        return np.column_stack([0.6 * q + 0.8 * p, 0.6 * p - 0.8 * q])

    def in_place(rows):
        rows[:] = henon(rows)

    first, second = (
        polymap.fit_function(turn, (0.01, 1, 0), dimension=2, order=5) for turn in (henon, in_place)
    )
    assert first.to_bytes() == second.to_bytes()
    points = polymap.sample_box(20, [5e-3, 5e-3], [1e-3, 0])
    assert_allclose(first(points), henon(points), atol=1e-10)


def test_samples_fill_the_ellipse():
    rows = polymap.sample_twiss(2000, (1e-3, 2e-3, 0), beta=(4, 9), orbit=[1, 0, 0, 0, 0, 0])
    reach = np.abs(rows - [1, 0, 0, 0, 0, 0]).max(axis=0)
    assert_allclose(reach[:4], [1e-3, 1e-3 / 4, 2e-3, 2e-3 / 9], rtol=0.1)


def test_chain_of_exact_parts():
    x = polymap.Series.coordinates(6, 3)[0]
    sextupole = polymap.from_generator(x**3)
    turn = polymap.chain([(sextupole, 2), polymap.rf_kick(0.1, 2, phase=0.3, offset=0.01)])
    sextupole.close()
    expected = [0.5, 2 * 3 * 0.25, 0, 0, 0.2, 0.1 * np.sin(0.7) + 0.01]
    assert_allclose(turn([0.5, 0, 0, 0, 0.2, 0]), expected)
    assert [(part.method, n) for part, n in turn.parts] == [("generator", 2), ("rf", 1)]


def test_callback_outlives_its_own_map():
    def shift(rows, indices, turn):
        rows[:, 1] += 1e-3 * indices + turn

    part = polymap.chain([polymap.from_callback(shift, dimension=2)]).parts[0][0]
    gc.collect()
    particles = np.zeros((100, 2))
    part.track(particles, 3, threads=2)
    assert_allclose(particles[:, 1], 3e-3 * np.arange(100) + 3)
    with pytest.raises(polymap.UnsupportedError, match="backward"):
        part.track(particles, backward=True)
    with pytest.raises(polymap.UnsupportedError, match="callback"):
        pickle.dumps(part)


def test_copies_track_with_the_same_bits(ring, rows, tmp_path):
    path = tmp_path / "anneau \N{GREEK SMALL LETTER BETA}.pmap"
    ring.save(path)
    assert path.read_bytes() == ring.to_bytes()
    assert polymap.Map.recognises(path.read_bytes())
    assert not polymap.Map.recognises(b"1 2 3 4 5 6")
    for twin in polymap.load(path), pickle.loads(pickle.dumps(ring)), copy.deepcopy(ring):
        assert_array_equal(twin(rows), ring(rows))
        twin.close()


def test_map_goes_to_another_process(ring, rows):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert_array_equal(pool.submit(ring, rows).result(), ring(rows))
