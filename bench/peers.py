"""Other codes, on one thread. Making one raises ImportError where it is not installed."""

import contextlib
import importlib
import io
import time
from collections.abc import Callable, Sequence

from measure import Row, read_rows
from ring import Ring, read_table


class Xtrack:
    """Tracks the ring's line element by element."""

    PARTICLES = 192
    NAMES = ("x", "px", "y", "py", "zeta", "pzeta")

    def __init__(self, ring: Ring) -> None:
        self.xtrack = importlib.import_module("xtrack")
        self.name = f"xtrack {self.xtrack.__version__}"
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            self.line = self.xtrack.load(str(ring.line))
            self.line.build_tracker()

    def turn(self, rows: Sequence[Row]) -> tuple[list[Row], float]:
        """The particles after one turn, and the processor's seconds."""
        reference = self.line.particle_ref
        particles = self.xtrack.Particles(
            p0c=reference.p0c[0],
            mass0=reference.mass0,
            **{name: [row[k] for row in rows] for k, name in enumerate(self.NAMES)},
        )
        start = time.thread_time()
        self.line.track(particles)
        seconds = time.thread_time() - start
        return list(zip(*(getattr(particles, name) for name in self.NAMES), strict=True)), seconds


class MadNg:
    """Evaluates the Taylor map. The loop runs, and is timed, inside MAD-NG."""

    PARTICLES = 960
    SET_TERMS = """
        map = MAD.damap{nv = 6, mo = py:recv()}
        for k = 1, 6 do map[k]:clear() end
        for _, term in ipairs(py:recv()) do
            map[term[1]]:set({table.unpack(term, 3, 8)}, 0, term[2])
        end
        py:send(MAD.env.version)
    """
    TURN = """
        local rows = py:recv()
        for i, row in ipairs(rows) do rows[i] = MAD.vector(6):fill(row) end
        local start = os.clock()
        for _, row in ipairs(rows) do map:eval(row, row) end
        py:send(os.clock() - start)
        for _, row in ipairs(rows) do py:send(row) end
    """

    def __init__(self, ring: Ring, order: int = 7) -> None:
        terms = [term for term in read_table(ring.taylor) if sum(term[2:]) <= order]
        self.orbit = [0.0] * 6
        for term in terms:
            if not any(term[2:]):
                self.orbit[int(term[0]) - 1] = term[1]
        self.mad = importlib.import_module("pymadng").MAD()
        self.mad.send(self.SET_TERMS).send(order).send(terms)
        self.name = f"MAD-NG {self.mad.recv()}, Taylor map, order {order}"

    def turn(self, rows: Sequence[Row]) -> tuple[list[Row], float]:
        """The particles after one turn, and the processor's seconds."""
        deviations = [[z - o for z, o in zip(row, self.orbit, strict=True)] for row in rows]
        self.mad.send(self.TURN).send(deviations)
        seconds = self.mad.recv()
        return [self.mad.recv().ravel().tolist() for _ in rows], seconds


def timer(peer: Xtrack | MadNg, ring: Ring) -> Callable[[], float]:
    """A job that gives the nanoseconds of a particle-turn."""
    rows = read_rows(ring.particles)[: peer.PARTICLES]
    return lambda: 1e9 * peer.turn(rows)[1] / len(rows)
