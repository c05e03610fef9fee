"""Error against time over the range of each method, and the picture of it."""

import shutil
import subprocess
import sys
from pathlib import Path

from contest import Contest
from measure import Figure
from ring import Bench
from speed import PAPER

METHODS = ("lenses", "kicks", PAPER)


def points(figures: list[Figure]) -> str:
    """For choosing.gp: a block for each method, with a row for each of its maps."""
    return "\n\n".join(
        "".join(
            f'{figure.series.median:.4g} {figure.error:.4g} "{figure.name.split()[-1]}"\n'
            for figure in figures
            if figure.series and figure.name.startswith(method)
        )
        for method in METHODS
    )


def draw(bench: Bench, figures: list[Figure]) -> None:
    script = Path(__file__).with_suffix(".gp").read_text()
    program = (
        f'kernel = "{bench.worker.kernels[0]}"\n$points << END\n{points(figures)}END\n{script}'
    )
    picture = bench.build / "choosing.png"
    picture.write_bytes(subprocess.check_output(["gnuplot"], input=program.encode()))
    bench.pictures.append(picture)


def choosing(bench: Bench) -> list[Figure]:
    ring = bench.ring()
    contest = Contest(ring)
    for tolerance in ("3e-3", "1e-3", "3e-4", "1e-4", "1e-5"):
        contest.add_map(f"lenses, tolerance {tolerance}", ring.lenses(float(tolerance)))
    for order in (3, 5, 6, 7, 9):
        contest.add_map(f"kicks, order {order}", ring.map(order))
    contest.add_map(PAPER, ring.map(3, paper=1))
    contest.run(bench.repeats)
    figures = [contest.row(name) for name in contest.errors]
    if shutil.which("gnuplot"):
        draw(bench, figures)
    else:
        print("The picture needs gnuplot.", file=sys.stderr)
    return figures
