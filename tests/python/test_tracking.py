"""Arrays in every layout, losses, threads, progress and signals."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import polymap

FOREVER = 10**12

VIEWS = {
    "rows": lambda: np.zeros((37, 6)),
    "rows in Fortran order": lambda: np.zeros((37, 6), order="F"),
    "columns": lambda: np.zeros((6, 37)),
    "columns in Fortran order": lambda: np.zeros((6, 37), order="F"),
    "part of a wider table": lambda: np.zeros((80, 9))[3:77:2, 1:7],
    "reversed": lambda: np.zeros((37, 6))[::-1, ::-1],
}


@pytest.fixture
def expected(ring, rows):
    for _ in range(10):
        rows = ring(rows)
    return rows


@pytest.mark.parametrize("name", VIEWS)
def test_any_layout_is_tracked_in_place(ring, rows, expected, name):
    particles = VIEWS[name]()
    view = particles.T if name.startswith("columns") else particles
    view[:] = rows
    assert_array_equal(ring.track(particles, 10), np.full(37, 10))
    assert_array_equal(view, expected)
    if particles.base is not None:
        assert np.count_nonzero(particles.base) == np.count_nonzero(expected)


def test_separate_arrays_one_particle_and_none(ring, rows, expected):
    arrays = [column.copy() for column in rows.T]
    ring.track(arrays, 10)
    assert_array_equal(np.column_stack(arrays), expected)
    for index, single in enumerate([rows[0], rows[1:2], rows[2:3].T, np.asfortranarray(rows)[3]]):
        ring.track(single, 10)
        assert_array_equal(single.ravel(), expected[index])
    for nothing in np.empty((0, 6)), np.empty((6, 0)), [np.empty(0) for _ in range(6)]:
        assert ring.track(nothing, 10).shape == (0,)


def test_square_array_needs_its_layout(ring, rows):
    with pytest.raises(ValueError, match="layout='rows'"):
        ring.track(rows[:6])
    assert_array_equal(ring(rows[:6], layout="rows"), ring(rows)[:6])
    assert_array_equal(ring(rows[:6].T, layout="columns").T, ring(rows)[:6])


def test_backward_undoes_forward(ring, rows, expected):
    ring.track(expected, 10, backward=True)
    assert_allclose(expected, rows, atol=1e-14)


def test_losses_history_and_resumption(ring, rows):
    whole, history = rows.copy(), {}
    completed = ring.track(
        whole,
        30,
        aperture=(2.5e-3, 1),
        every=10,
        record=lambda n: history.update({n: whole.copy()}),
    )
    assert 0 < np.sum(completed < 30) < len(rows)
    assert list(history) == [10, 20, 30]
    split = ring.track(rows, 10, aperture=(2.5e-3, 1))
    assert_array_equal(rows, history[10])
    ring.track(rows, 20, aperture=(2.5e-3, 1), first_turn=10, completed=split)
    assert_array_equal(rows, whole)
    assert_array_equal(split, completed)


def test_threads_and_kernels_give_the_same_bits(ring, rows, expected):
    def track(run):
        particles = rows.copy()
        ring.track(particles, 10, **run)
        return particles

    assert polymap.kernel("portable") == "portable"
    runs = [{"threads": 3}, {"kernel": "portable"}, {"kernel": polymap.kernel()}, {}]
    with ThreadPoolExecutor(4) as pool:
        for particles in pool.map(track, runs):
            assert_array_equal(particles, expected)


def test_gil_is_released_and_closing_waits_for_the_call(ring, rows):
    # Python does not switch threads of itself within this interval, so the other one runs only if
    # the call lets go of the GIL.
    own = polymap.Map.from_bytes(ring.to_bytes())
    started = threading.Event()
    closer = threading.Thread(target=lambda: started.wait() and own.close())
    closed_when_told = []

    def progress(_):
        started.set()
        closed_when_told.append(own.closed)
        if closed_when_told.count(True) == 2 or len(closed_when_told) == 50:
            raise polymap.CancelledError

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        closer.start()
        with pytest.raises(polymap.CancelledError):
            own.track(rows, FOREVER, progress=progress)
    finally:
        started.set()
        sys.setswitchinterval(interval)
        closer.join()
    assert closed_when_told[-2:] == [True, True]


def test_progress_rises_to_one(ring, rows):
    fractions = []
    ring.track(rows, 20, progress=fractions.append)
    assert fractions == sorted(fractions)
    assert fractions[-1] == 1


@pytest.mark.parametrize("with_callback", [False, True])
def test_ctrl_c_leaves_whole_turns(ring, rows, with_callback, capfd):
    turn = polymap.chain([ring, polymap.from_callback(lambda *_: None)]) if with_callback else ring
    particles, completed = rows.copy(), np.zeros(len(rows), dtype=np.int64)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        with pytest.raises(KeyboardInterrupt):
            turn.track(particles, FOREVER, completed=completed)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, previous)
    assert completed[0] > 0
    ring.track(rows[0], completed[0])
    assert_array_equal(particles[0], rows[0])
    assert capfd.readouterr().err == ""
