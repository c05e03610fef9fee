"""Measure libpolymap beside its baselines and peers. docs/performance.md gives the method."""

import argparse
import importlib
import json
import os
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

import report
from measure import Figure
from ring import ROOT, Bench

# A part is one line here. It is a function of this folder, from a Bench to a list of Figures. Or it
# is a script and its arguments, which prints Markdown, and finds REFERENCE_DATA, the command
# POLYMAP and, in a quick run, BENCH_QUICK in its environment. A page shows it between the lines
# <!-- make bench: NAME --> and <!-- end -->.
PARTS = {
    "speed": "speed:speed",
    "choosing": "choosing:choosing",
    "aperture": "aperture:aperture",
    "calls": "calls:calls",
    "variables": "variables:variables",
    "compress": "compress:compress",
    "hosts": "hosts.py --maps {build}/compressed",
    "hybrid": "hybrid.py",
    "polynomial": "compress:polynomial",
    "making": "making:making",
    "radiation": "radiation.py speed",
    "scale": "scale:scale",
    "release": "release:release",
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default="build", help="holds bench-worker")
    parser.add_argument("--reference", default="", help="has rings/ to use instead of our own")
    parser.add_argument("--sections", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=5, help="short runs get a multiple of it")
    parser.add_argument("--json", type=Path, help="by default, bench.json in the build folder")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--update", action="store_true", help="put the results in docs/")
    mode.add_argument(
        "--quick", action="store_true", help="only see that all runs, with crude maps and few turns"
    )
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def run_script(bench: Bench, script: str, *words: str) -> str:
    environment = {
        **os.environ,
        "REFERENCE_DATA": str(bench.reference or ""),
        "POLYMAP": str(bench.build / "polymap"),
        "PYTHONPATH": str(bench.build / "python"),
        "BENCH_QUICK": "1" if bench.quick else "",
    }
    command = [sys.executable, "-B", str(ROOT / "bench" / script)]
    command += [word.format(build=bench.build) for word in words]
    return subprocess.check_output(command, env=environment, text=True)


def run_part(bench: Bench, part: str) -> list[Figure] | str:
    words = part.split()
    if words[0].endswith(".py"):
        return run_script(bench, *words)
    module, function = part.split(":")
    figures: list[Figure] = getattr(importlib.import_module(module), function)(bench)
    return figures


def run_parts(bench: Bench, names: list[str]) -> report.Sections:
    """One that fails is left out, so that it does not cost the minutes of the others."""
    sections = {}
    for name in names:
        print(name, end=" ", file=sys.stderr, flush=True)
        start = time.monotonic()
        try:
            sections[name] = run_part(bench, PARTS[name])
        except Exception:
            traceback.print_exc()
            continue
        print(f" {time.monotonic() - start:.0f} s", file=sys.stderr)
        print(f"## {name}\n\n{report.table(sections[name])}", flush=True)
    return sections


def main() -> None:
    arguments = parse_arguments()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(
            arguments.build.resolve(),
            Path(scratch),
            Path(arguments.reference).resolve() if arguments.reference else None,
            1 if arguments.quick else arguments.repeats,
            arguments.quick,
        )
        about = report.machine(bench.worker.kernels[0])
        print(report.caption(about), flush=True)
        sections = run_parts(bench, arguments.sections)
    if bench.quick:
        print("This was a quick run: its maps are not those named, and its figures mean nothing.")
    else:
        print(f"## bounds\n\n{report.bounds(sections)}", flush=True)
    path = arguments.json or bench.build / "bench.json"
    document = report.document({**about, "quick": bench.quick}, sections)
    path.write_text(json.dumps(document, indent=2) + "\n")
    print("Wrote", path, *bench.pictures, file=sys.stderr)
    if arguments.update:
        report.update_manual(ROOT / "docs", about, sections, bench.pictures)
    if failed := [name for name in arguments.sections if name not in sections]:
        sys.exit(f"These parts failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
