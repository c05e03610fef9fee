"""Every misuse gives an exception that names it, and leaves the arrays alone."""

import pickle
import threading
import warnings

import numpy as np
import pytest
from numpy.lib.stride_tricks import as_strided
from numpy.testing import assert_array_equal

import polymap


def read_only():
    array = np.ones((4, 6))
    array.flags.writeable = False
    return array


@pytest.mark.parametrize(
    ("particles", "kind", "words"),
    [
        (np.ones((4, 5)), ValueError, r"\(n, 6\) or \(6, n\), not \(4, 5\)"),
        (np.ones((2, 4, 6)), ValueError, "shape"),
        (np.ones(12), ValueError, "shape"),
        (np.ones((4, 6), np.float32), TypeError, "float64, not float32"),
        (np.ones((4, 6), int), TypeError, "float64, not int"),
        (np.ones((4, 6), np.dtype(float).newbyteorder()), TypeError, "native"),
        (None, TypeError, "NumPy array, not NoneType"),
        ([0.0] * 6, TypeError, "NumPy array, not float"),
        (read_only(), ValueError, "read-only"),
        (np.ones(4, [("z", float, 6), ("flag", "u1")])["z"], ValueError, r"strides are \(49, 8\)"),
        (as_strided(np.ones(30), (4, 6), (8, 8)), ValueError, "stride"),
        (as_strided(np.ones(6), (4, 6), (0, 8)), ValueError, "stride"),
        ([np.ones(4)] * 5, ValueError, "sequence of 5"),
        ([np.ones(4)] * 6, ValueError, "shares memory"),
        ([np.ones(4 + k // 5) for k in range(6)], ValueError, "same length"),
        ([np.ones(8)[::2]] + [np.ones(4) for _ in range(5)], ValueError, "same stride"),
    ],
)
def test_unsuitable_particles(ring, particles, kind, words):
    before = pickle.dumps(particles)
    with pytest.raises(kind, match=words):
        ring.track(particles)
    assert pickle.dumps(particles) == before


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"turns": 1e3}, TypeError, "turns must be an integer"),
        ({"turns": -1}, polymap.ArgumentError, "turns"),
        ({"turns": 2**64 + 1}, ValueError, "turns is out of range"),
        ({"threads": 2**32 + 1}, ValueError, "threads is out of range"),
        ({"threads": 0}, polymap.ArgumentError, "threads"),
        ({"kernel": "abacus"}, polymap.Error, "abacus"),
        ({"aperture": 0.1}, ValueError, r"aperture \(x, y\)"),
        ({"aperture": (1j, 1)}, TypeError, "real numbers"),
        ({"layout": "columns"}, ValueError, r"\(6, n\), not \(37, 6\)"),
        ({"completed": np.zeros(36, np.int64)}, ValueError, r"\(37,\)"),
        ({"completed": np.zeros(37, np.int32)}, TypeError, "int64"),
        ({"nturns": 3}, TypeError, "nturns"),
    ],
)
def test_unsuitable_keywords(ring, rows, keywords, kind, words):
    particles = rows.copy()
    with pytest.raises(kind, match=words):
        ring.track(particles, **keywords)
    assert_array_equal(particles, rows)


def test_wrong_handles(ring, taylor):
    for misuse in (
        lambda: polymap.build(ring),
        lambda: polymap.chain([taylor]),
        lambda: taylor.then(None),
        lambda: polymap.from_generator(taylor),
        polymap.Map,
    ):
        with pytest.raises(TypeError, match=r"must be a|is made by"):
            misuse()


def test_closed_handles(taylor, rows):
    with taylor.truncate(2) as source, polymap.build(source) as made:
        assert not made.closed
    made.close()
    assert repr(made) == "<polymap.Map: closed>"
    for use in (
        lambda: made.track(rows),
        lambda: made.order,
        lambda: polymap.chain([made]),
        lambda: polymap.build(source),
        lambda: pickle.dumps(made),
    ):
        with pytest.raises(ValueError, match="is closed"):
            use()


def test_exceptions_carry_the_librarys_message(ring, taylor, tmp_path):
    with pytest.raises(OSError, match=r"absent\.pmap") as caught:
        polymap.load(tmp_path / "absent.pmap")
    twin = pickle.loads(pickle.dumps(caught.value))
    assert (type(twin), twin.status, str(twin)) == (polymap.FileError, 3, str(caught.value))
    with pytest.raises(polymap.FormatError):
        polymap.Map.from_bytes(ring.to_bytes()[:-9])
    with pytest.raises(ValueError, match="null character"):
        ring.save(f"{tmp_path}/a\0b")
    with pytest.raises(polymap.ToleranceError, match="the least error is"):
        polymap.build(taylor, order=2, region=ring.region, tolerance=1e-14)
    with pytest.raises(ValueError, match="method must be one of kicks, paper"):
        polymap.build(taylor, method="fast")
    damped = taylor.truncate(2)
    damped[0, (1, 0, 0, 0, 0, 0)] += 0.5
    with pytest.raises(polymap.NotSymplecticError, match="symplectic"):
        polymap.build(damped)


def test_note_can_be_made_an_error(ring):
    rows = ring.sample(400)
    pairs = np.hstack([rows, ring(rows)])
    pairs[0] = np.nan
    with (
        warnings.catch_warnings(action="error", category=polymap.Note),
        pytest.raises(polymap.Note),
    ):
        polymap.fit(pairs, order=1)


class HostError(Exception):
    pass


def fail(*_):
    raise HostError("the host's own words")


def test_exceptions_in_callbacks_come_through(ring, rows, capfd):
    for use in (
        lambda: ring.track(rows, 5, record=fail),
        lambda: ring.track(rows, 5, progress=fail),
        lambda: polymap.fit_function(fail, ring.region),
        lambda: polymap.from_callback(fail).apply(rows),
        lambda: polymap.chain([ring, polymap.from_callback(fail)]).track(rows),
        lambda: ring.track(rows, record=lambda _: ring.track(rows.copy(), record=fail)),
    ):
        with pytest.raises(HostError, match="own words") as caught:
            use()
        assert caught.traceback[-1].name == "fail"
    assert capfd.readouterr().err == ""


def test_exception_on_one_of_the_librarys_threads_comes_through():
    caller, failed = threading.get_ident(), threading.Event()

    def stage(*_):
        if threading.get_ident() != caller:
            failed.set()
            fail()
        assert failed.wait(30)

    with pytest.raises(HostError):
        polymap.from_callback(stage).track(np.zeros((5000, 6)), 1000, threads=2)


def test_callback_that_returns_the_wrong_shape(rows):
    with pytest.raises(ValueError, match="the callback's result must have the shape"):
        polymap.from_callback(lambda z, *_: z[:, :4]).apply(rows)
