"""One core: the maps beside the processor's peak, the baselines and the peers."""

from collections.abc import Callable
from functools import partial

from measure import Figure, Row, Series, interleave, read_rows, skipped, write_rows
from peers import MadNg, Xtrack
from ring import PARTICLES, Ring

NS = "ns a particle-turn"
OURS = "kicks, order 7"
TAYLOR = "tuned Taylor map, order 7"
ELEMENTS = "tuned element-by-element tracker"
SCALAR = "kicks, order 7, one at a time with scalar FMA"
NO_REFERENCE = "no reference data"

# The operations in one timed run: about a tenth of a second.
BUDGET = 8e8


class Contest:
    """Trackers of one ring, with their one-turn errors."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.timers = {"peak": ring.worker.timer("peak", rounds=4_000_000)}
        self.errors: dict[str, float | None] = {}
        self.operations: dict[str, float] = {}
        self.absent: list[Figure] = []

    def add(self, name: str, job: str, cost: float, **settings: object) -> None:
        turns = max(1, round(BUDGET / cost / PARTICLES))
        self.timers[name] = self.ring.worker.timer(
            job, particles=self.ring.particles, count=PARTICLES, turns=turns, **settings
        )
        self.errors[name] = self.ring.error(job, **settings)

    def add_map(self, name: str, order: int, **settings: float) -> None:
        path = self.ring.map(order, **settings)
        self.operations[name] = self.ring.built[path]["operations"]
        self.add(name, "track", self.operations[name], map=path)

    def share(self, name: str) -> Series:
        """Of the FMA peak, in per cent."""
        return self.times["peak"] / self.times[name] * (100 * self.operations[name])

    def add_peer(self, label: str, make: Callable[[Ring], Xtrack | MadNg], count: int) -> str:
        """Returns the peer's name, which holds its version."""
        try:
            peer = make(self.ring)
        except ImportError:
            self.absent.append(skipped(label, "PYTHON cannot import it"))
            return label
        rows = read_rows(self.ring.particles)[:count]
        self.timers[peer.name] = lambda: 1e9 * peer.turn(rows)[1] / count
        self.errors[peer.name] = None
        if self.ring.has_reference:
            after, _ = peer.turn([pair[:6] for pair in self.ring.pairs])
            self.errors[peer.name] = self.ring.error_of(after)
        return peer.name

    def run(self, repeats: int) -> list[Figure]:
        self.times = interleave(self.timers, repeats)
        return [
            Figure(name, self.times[name], NS, error, note=self.efficiency_note(name))
            for name, error in self.errors.items()
        ] + self.absent

    def efficiency_note(self, name: str) -> str:
        if name not in self.operations:
            return ""
        return f"{self.operations[name]:.0f} operations, {self.share(name).median:.0f}% of peak"


def fastest_call(ring: Ring) -> float:
    """Calls of a millisecond can fall where the core's other hardware thread is idle."""
    result = ring.worker.run(
        "track", map=ring.map(), particles=ring.particles, count=240, turns=2, calls=100
    )
    return 1e9 * result["fastest"]


def speed(rings: dict[str, Ring], repeats: int) -> list[Figure]:
    ring = rings["lhc"]
    best, *others = ring.worker.kernels()
    contest = Contest(ring)
    contest.add_map("paper's factors", 3, paper=1)
    for order in (3, 5, 9, 7):
        contest.add_map(f"kicks, order {order}", order)
    operations = contest.operations[OURS]
    contest.add(TAYLOR, "taylor", operations, taylor=ring.taylor, order=7)
    contest.operations[TAYLOR] = 6 * 1715
    for kernel in others:
        slower = 30 if kernel == "portable" else 2
        name = f"{OURS}, {kernel} kernel"
        contest.add(name, "track", slower * operations, map=ring.map(), kernel=kernel)
    contest.add(SCALAR, "scalar", 4 * operations, map=ring.map())
    madng = contest.add_peer("MAD-NG", MadNg, PARTICLES)
    xtrack = "xtrack"
    if ring.has_reference:
        contest.add(ELEMENTS, "elements", 5 * operations, lattice=ring.lattice)
        xtrack = contest.add_peer(xtrack, Xtrack, 192)
    else:
        contest.absent += [skipped(name, NO_REFERENCE) for name in (ELEMENTS, xtrack)]
    contest.timers["fastest"] = partial(fastest_call, ring)
    figures = contest.run(3 * repeats)
    times = contest.times
    ours = times[OURS]
    undisturbed = min(times["peak"].values) / min(times["fastest"].values) * (100 * operations)
    rivals = [
        ("xtrack", xtrack, 1000 if best == "avx512" else 500),
        ("the tuned element-by-element tracker", ELEMENTS, 10),
        ("MAD-NG's Taylor map", madng, None),
        ("scalar FMA", SCALAR, 3),
    ]
    return [
        Figure("FMA peak", times["peak"] * 1000, "ps a multiply-add"),
        *figures,
        Figure("order 7: share of the FMA peak", contest.share(OURS), "%", at_least=75),
        Figure("order 7: the same, in the fastest short call", Series([undisturbed]), "%"),
        Figure("order 7: time over the tuned Taylor map's", ours / times[TAYLOR], at_most=2),
        *(
            Figure(f"order 7: speed over {label}", times[name] / ours, at_least=target)
            for label, name, target in rivals
            if name in times
        ),
    ]


def sparse(rings: dict[str, Ring], repeats: int) -> list[Figure]:
    """Maps with fewer terms: by a tolerance, and by the SPS's mid-plane symmetry."""
    figures = []
    for name, tolerance in (("lhc", 1e-4), ("sps", 1e-6)):
        contest = Contest(rings[name])
        contest.add_map(f"{name}, order 7", 7)
        contest.add_map(f"{name}, tolerance {tolerance:.0e}", 7, tolerance=tolerance)
        figures += contest.run(repeats)
    return figures


def doomed_among_survivors(ring: Ring, turns: int) -> list[Row]:
    """A bunch of which nine in ten are lost within so many turns, though not in the first."""
    candidates = ring.sample(3, 24 * PARTICLES)
    after = ring.scratch / "after"
    track = partial(
        ring.worker.run, "track", map=ring.map(), particles=candidates, count=24 * PARTICLES
    )
    # A lost particle keeps its last coordinates, so one more turn tells it from a survivor.
    track(turns=turns, output=after)
    earlier = read_rows(after)
    track(turns=turns + 1, output=after)
    ends = zip(read_rows(candidates), earlier, read_rows(after), strict=True)
    doomed = [start for start, end, later in ends if start != end == later]
    survivors = read_rows(ring.particles)
    return [
        doomed[i % len(doomed)] if i % 10 else survivors[i // 10] for i in range(2 * PARTICLES + 80)
    ]


def calls(rings: dict[str, Ring], repeats: int) -> list[Figure]:
    """Few particles, calls of one turn, and losses, each over the cost in a full batch."""
    ring = rings["lhc"]
    timer = partial(ring.worker.timer, "track", map=ring.map(), particles=ring.particles)
    bunch = doomed_among_survivors(ring, 20)
    lossy = write_rows(ring.scratch / "lossy", bunch)
    turns = 400

    def per_survivor() -> float:
        result = ring.worker.run(
            "track", map=ring.map(), particles=lossy, count=len(bunch), turns=turns
        )
        return 1e9 * result["cpu"] / (result["survivors"] * turns)

    cases = {
        "one particle": (timer(count=1, turns=10000), 6),
        "one particle, one turn a call": (timer(count=1, calls=10000), 6),
        **{f"{n} particles": (timer(count=n, turns=4000), None) for n in (2, 4, 8, 20)},
        f"{PARTICLES} particles, one turn a call": (timer(count=PARTICLES, calls=40), None),
        "90% lost early, per surviving particle-turn": (per_survivor, 1.25),
    }
    jobs = {name: job for name, (job, _) in cases.items()}
    times = interleave({"batch": timer(count=PARTICLES, turns=40), **jobs}, 2 * repeats)
    return [
        Figure(name, times[name] / times["batch"], "times a batch's cost", at_most=target)
        for name, (_, target) in cases.items()
    ]
