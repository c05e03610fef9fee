"""Measure libpolymap beside its baselines and peers. docs/performance.md gives the method."""

import argparse
import json
import os
import sys
import tempfile
from pathlib import Path

import methods
import report
import scale
import speed
from measure import Worker
from ring import REGIONS, Ring

SECTIONS = {
    "speed": speed.speed,
    "sparse": speed.sparse,
    "lenses": methods.lenses,
    "choosing": methods.choosing,
    "calls": speed.calls,
    "parallel": scale.parallel,
    "size": scale.size,
    "making": scale.making,
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default="build", help="holds bench-worker")
    parser.add_argument("--reference", type=Path, required=True, help="the reference data, if any")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--repeats", type=int, default=5, help="short runs get a multiple of it")
    parser.add_argument("--json", type=Path, help="by default, bench.json in the build folder")
    parser.add_argument("--update", type=Path, metavar="PAGE", help="put the table in this page")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    worker = Worker(arguments.build.resolve() / "bench-worker")
    about = report.machine(worker.kernels()[0])
    sections = {}
    with tempfile.TemporaryDirectory() as scratch:
        rings = {name: Ring(name, worker, Path(scratch), arguments.reference) for name in REGIONS}
        for name in arguments.sections:
            print(name, end=" ", file=sys.stderr, flush=True)
            sections[name] = SECTIONS[name](rings, arguments.repeats)
            print(file=sys.stderr)
    table = report.table(about, sections)
    print(table, end="")
    path = arguments.json or arguments.build / "bench.json"
    path.write_text(json.dumps(report.document(about, sections), indent=2) + "\n")
    print(f"The same figures are in {path}.", file=sys.stderr)
    if "choosing" in sections:
        points = path.with_name("choosing.txt")
        points.write_text(methods.points(sections["choosing"]))
        print(f"bench/choosing.gp draws {points}.", file=sys.stderr)
    if arguments.update:
        report.update_page(arguments.update, table)


if __name__ == "__main__":
    main()
