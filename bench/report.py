"""The figures as one Markdown table, and as JSON."""

import os
import platform
import re
from pathlib import Path

from measure import Figure

Sections = dict[str, list[Figure]]
HEADINGS = ("measured", "median", "unit", "spread", "one-turn error", "target", "notes")
MARKED = re.compile(r"(<!-- make bench -->\n).*?(<!-- end -->)", re.DOTALL)


def machine(kernel: str) -> dict[str, object]:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {
        "processor": name[1] if name else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "kernel": kernel,
        "load": round(os.getloadavg()[0], 1),
    }


def cells(figure: Figure) -> tuple[str, ...]:
    if figure.series is None:
        return (figure.name, "", "", "", "", "", figure.note)
    median, spread = figure.series.median, figure.series.spread
    target = ""
    if figure.met is not None:
        bound = f"<= {figure.at_most:g}" if figure.at_least is None else f">= {figure.at_least:g}"
        target = f"{bound}: {'met' if figure.met else 'MISSED'}"
    return (
        figure.name,
        f"{median:.0f}" if median >= 100 else f"{median:#.3g}",
        figure.unit,
        "" if spread is None else f"{spread:.0%}",
        "" if figure.error is None else f"{figure.error:.1e}",
        target,
        figure.note,
    )


def table(about: dict[str, object], sections: Sections) -> str:
    rows: list[tuple[str, ...]] = [HEADINGS]
    for name, figures in sections.items():
        rows += [(f"**{name}**", *[""] * (len(HEADINGS) - 1)), *map(cells, figures)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, tuple("-" * width for width in widths))
    lines = ("| " + " | ".join(map(str.ljust, row, widths)) + " |\n" for row in rows)
    caption = "{processor}, {cores} cores, {kernel} kernel; load average {load} at the start."
    return caption.format_map(about) + "\n\n" + "".join(lines)


def record(figure: Figure) -> dict[str, object]:
    series = figure.series
    return {
        "name": figure.name,
        "median": series and series.median,
        "spread": series and series.spread,
        "values": series and series.values,
        "unit": figure.unit,
        "one_turn_error": figure.error,
        "at_least": figure.at_least,
        "at_most": figure.at_most,
        "met": figure.met,
        "note": figure.note,
    }


def document(about: dict[str, object], sections: Sections) -> dict[str, object]:
    return {**about, "sections": {name: list(map(record, each)) for name, each in sections.items()}}


def update_page(page: Path, text: str) -> None:
    """Replace the table between the page's two marks."""
    updated, count = MARKED.subn(lambda marks: f"{marks[1]}\n{text}\n{marks[2]}", page.read_text())
    if count != 1:
        raise ValueError(f"{page} has no place marked for the table")
    page.write_text(updated)
