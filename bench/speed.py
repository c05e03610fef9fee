"""One core: the maps beside the processor's peak, the baselines and the peers."""

import math
from dataclasses import replace

from contest import Contest
from measure import Figure
from peers import MadNg, Xtrack
from ring import Bench

LENSES = "lenses"
FINE_LENSES = "lenses, tolerance 1e-5"
KICKS = "kicks, order 7"
OLD_KICKS = f"{KICKS}, release 1.1.0"
THINNED = "kicks, tolerance 1e-4"
PAPER = "paper's factors"
TAYLOR = "tuned Taylor map, order 7"
ELEMENTS = "tuned element-by-element tracker"
SCALAR = f"{KICKS}, scalar code"

LEAST_SHARES = {LENSES: 70, FINE_LENSES: 70, KICKS: 75, THINNED: 45, PAPER: 45}
MOST_ERRORS = {LENSES: 1.5e-4, FINE_LENSES: 1.5e-5}

# The least speeds over the kicks, the tuned tracker and xtrack.
OVER_KICKS = {LENSES: 10, FINE_LENSES: 5}
OVER_ELEMENTS = {LENSES: 40}
OVER_XTRACK = {LENSES: 500}


def enter_everyone(contest: Contest) -> str:
    """Returns xtrack's name."""
    ring = contest.ring
    kicks = ring.map()
    contest.add_map(LENSES, ring.lenses())
    contest.add_map(FINE_LENSES, ring.lenses(1e-5))
    contest.add_map(KICKS, kicks)
    if release := ring.bench.release:
        contest.add_map(OLD_KICKS, ring.make(release, order=7), worker=release)
    contest.add_map(THINNED, ring.map(tolerance=1e-4))
    contest.add_map(PAPER, ring.map(3, paper=1))
    for kernel in ring.worker.kernels[1:]:
        contest.add_map(f"{LENSES}, {kernel} kernel", ring.lenses(), kernel)
    cost = contest.operations[KICKS]
    contest.add(SCALAR, "scalar", 10 * cost, map=kicks)
    contest.add(TAYLOR, "taylor", cost, taylor=ring.taylor, order=7)
    contest.count(TAYLOR, 6 * (math.comb(7 + 6, 6) - 1))
    contest.add_peer("MAD-NG", MadNg)
    contest.add(ELEMENTS, "elements", 5 * cost, lattice=ring.lattice)
    return contest.add_peer("xtrack", Xtrack)


def speed(bench: Bench) -> list[Figure]:
    contest = Contest(bench.ring())
    xtrack = enter_everyone(contest)
    contest.run(3 * bench.repeats)
    times = contest.times
    rivals = (
        (OLD_KICKS, "speed over 1.1.0", OVER_KICKS)
        if bench.release
        else (KICKS, "speed over kicks", OVER_KICKS),
        (ELEMENTS, "over the tuned tracker", OVER_ELEMENTS),
        (xtrack, "over xtrack", OVER_XTRACK),
    )
    rows = []
    for name in contest.errors:
        ratios = [
            Figure(heading, times[rival] / times[name], at_least=least.get(name))
            for rival, heading, least in rivals
            if rival in times
        ]
        row = contest.row(name, *ratios, least_share=LEAST_SHARES.get(name))
        rows.append(replace(row, most_error=MOST_ERRORS.get(name)))
    return rows + contest.absent
