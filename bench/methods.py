"""Lenses beside the other methods, on the LHC and one core."""

from measure import Figure, Series, skipped
from ring import Ring
from speed import ELEMENTS, NO_REFERENCE, OURS, Contest

PAPER = "paper's factors"
THINNED = "kicks, tolerance 1e-04"
METHODS = ("lenses", "kicks", PAPER)

# For each tolerance, the least speed over that of the kicks of order 7.
SPEEDS = {1e-4: 10, 1e-5: 5}


def add_lenses(contest: Contest, tolerance: float) -> str:
    name = f"lenses, tolerance {tolerance:.0e}"
    contest.add_map(name, 0, lenses=1, tolerance=tolerance)
    return name


def error_figure(contest: Contest, name: str, tolerance: float) -> Figure:
    label = f"{name}: one-turn error over the tolerance"
    error = contest.errors[name]
    if error is None:
        return skipped(label, NO_REFERENCE)
    return Figure(label, Series([error / tolerance]), at_most=1.5)


def lenses(rings: dict[str, Ring], repeats: int) -> list[Figure]:
    ring = rings["lhc"]
    contest = Contest(ring)
    names = {tolerance: add_lenses(contest, tolerance) for tolerance in SPEEDS}
    default = names[1e-4]
    contest.add_map(OURS, 7)
    contest.add_map(THINNED, 7, tolerance=1e-4)
    contest.add_map(PAPER, 3, paper=1)
    if ring.has_reference:
        contest.add(ELEMENTS, "elements", 5 * contest.operations[OURS], lattice=ring.lattice)
    else:
        contest.absent.append(skipped(ELEMENTS, NO_REFERENCE))
    alone = {"lenses alone": ring.map(0, lenses=1, tolerance=1e-4), "kicks alone": ring.map()}
    for name, path in alone.items():
        contest.timers[name] = ring.worker.timer(
            "track", map=path, particles=ring.particles, count=1, turns=20000
        )
    figures = contest.run(3 * repeats)
    times = contest.times
    for tolerance, name in names.items():
        speed = times[OURS] / times[name]
        figures += [
            error_figure(contest, name, tolerance),
            Figure(f"{name}: speed over {OURS}", speed, at_least=SPEEDS[tolerance]),
        ]
    if ELEMENTS in times:
        speed = times[ELEMENTS] / times[default]
        figures.append(Figure(f"{default}: speed over the {ELEMENTS}", speed, at_least=40))
    ratio = times["lenses alone"] / times["kicks alone"]
    return [
        *figures,
        Figure(f"{default}: one particle's time over that with {OURS}", ratio, at_most=0.25),
        *(
            Figure(f"{name}: share of the FMA peak", contest.share(name), "%", at_least=least)
            for name, least in {**dict.fromkeys(names.values(), 70), THINNED: 45, PAPER: 45}.items()
        ),
    ]


def choosing(rings: dict[str, Ring], repeats: int) -> list[Figure]:
    """Error against time, over the range of each method."""
    if not rings["lhc"].has_reference:
        return [skipped("error against time", NO_REFERENCE)]
    contest = Contest(rings["lhc"])
    for tolerance in (1e-3, 3e-4, 1e-4, 3e-5, 1e-5):
        add_lenses(contest, tolerance)
    for order in range(3, 10):
        contest.add_map(f"kicks, order {order}", order)
    contest.add_map(PAPER, 3, paper=1)
    return contest.run(repeats)


def points(figures: list[Figure]) -> str:
    """For choosing.gp: a block for each method, with a row for each of its maps."""
    blocks = (
        f"# {method}\n"
        + "".join(
            f'{figure.series.median:.4g} {figure.error:.4g} "{figure.name.split()[-1]}"\n'
            for figure in figures
            if figure.series and figure.name.startswith(method)
        )
        for method in METHODS
    )
    return "# ns a particle-turn, one-turn error, tolerance or order\n" + "\n\n".join(blocks)
