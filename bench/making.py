"""The cost of making a map of the LHC on one core. Each is long, and is made once."""

from dataclasses import replace
from pathlib import Path

import peers
from measure import MB, Figure, Row, interleave, once
from ring import Bench, Ring

PAIRS = 20_000
MOST_XTRACK_TURNS = 50_000
MOST_MEGABYTES = 500
LENSES = {"order": 0, "lenses": 1, "tolerance": 1e-4}


def xtrack_seconds(ring: Ring) -> float | None:
    """Of a particle-turn."""
    try:
        timer = peers.timer(peers.Xtrack(ring), ring)
    except ImportError:
        return None
    return interleave({"xtrack": timer}, 3 * ring.bench.repeats)["xtrack"].median / 1e9


class Workshop:
    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.xtrack_seconds = xtrack_seconds(ring)

    def row(self, name: str, path: Path, most_turns: float | None, truth: list[Row]) -> Figure:
        ring = self.ring
        result = ring.built[path]
        beside = [
            Figure("operations", once(result["operations"])),
            Figure("MB", once(result["bytes"] / MB), at_most=MOST_MEGABYTES),
        ]
        if self.xtrack_seconds:
            turns = once(result["cpu"] / self.xtrack_seconds)
            beside.append(Figure("particle-turns of xtrack", turns, at_most=most_turns))
        error = ring.error_of(ring.images("track", map=path), truth)
        return Figure(name, once(result["cpu"]), "seconds", error, beside=beside)

    def build(self, name: str, path: Path, most_turns: float | None = None) -> Figure:
        return self.row(name, path, most_turns, [])

    def fit(
        self,
        name: str,
        count: int,
        lattice: Path,
        settings: dict[str, float],
        most_turns: float | None = None,
        **start: Path,
    ) -> Figure:
        """To pairs by the element-by-element tracker."""
        ring = self.ring
        images, path = ring.scratch / "images", ring.scratch / f"{name}.pmap"
        count = ring.bench.sized(count)
        points = {"particles": ring.sample(1, count), "count": count}
        ring.worker.run("elements", lattice=lattice, output=images, **points)
        ring.built[path] = ring.worker.run(
            "fit", images=images, output=path, **points, **ring.bench.eased(settings), **start
        )
        return self.row(name, path, most_turns, ring.images("elements", lattice=lattice))


def over(figure: Figure, other: Figure, at_most: float) -> Figure:
    """With its time over the other's."""
    ratio = figure.series and other.series and figure.series / other.series
    cell = Figure("time over the row above", ratio, at_most=at_most)
    return replace(figure, beside=[*figure.beside, cell])


def changed_ring(shop: Workshop, start: Path) -> list[Figure]:
    lattice = shop.ring.changed_lattice
    cold = shop.fit("lenses, another error seed", PAIRS, lattice, LENSES, MOST_XTRACK_TURNS)
    name = "the same, with `--start`"
    warm = shop.fit(name, PAIRS, lattice, LENSES, MOST_XTRACK_TURNS / 3, start=start)
    return [cold, over(warm, cold, 1 / 3)]


def making(bench: Bench) -> list[Figure]:
    ring = bench.ring()
    shop = Workshop(ring)

    def tenfold(name: str, settings: dict[str, float], most_turns: float | None) -> list[Figure]:
        few = shop.fit(f"{name}, {PAIRS} pairs", PAIRS, ring.lattice, settings, most_turns)
        many = shop.fit(f"{name}, {10 * PAIRS} pairs", 10 * PAIRS, ring.lattice, settings)
        return [few, over(many, few, 11)]

    return [
        shop.build("lenses, from the Taylor map", ring.lenses(), MOST_XTRACK_TURNS),
        shop.build("the same, tolerance 1e-5", ring.lenses(1e-5)),
        *tenfold("lenses", LENSES, MOST_XTRACK_TURNS),
        *changed_ring(shop, ring.lenses()),
        shop.build("kicks, from the Taylor map", ring.map()),
        *tenfold("kicks", {"order": 7}, None),
    ]
