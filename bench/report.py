"""The figures as Markdown tables, and as JSON."""

import os
import platform
import re
import shutil
from pathlib import Path

from measure import Figure

Sections = dict[str, list[Figure] | str]  # a script gives only its text
MARKED = re.compile(r"(<!-- make bench: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def machine(kernel: str) -> dict[str, object]:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {
        "processor": name[1] if name else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "kernel": kernel,
        "load": round(os.getloadavg()[0], 1),
    }


def caption(about: dict[str, object]) -> str:
    text = "{processor}, {kernel} kernel. Cores: {cores}. Load average at the start: {load}.\n"
    return text.format_map(about)


def number(figure: Figure) -> str:
    if figure.series is None:
        return ""
    value = figure.series.median
    if 0 < value < 0.01:
        return f"{value:.1e}".replace("e-0", "e-")
    return f"{value:.0f}" if value >= 10 ** (figure.digits - 1) else f"{value:#.{figure.digits}g}"


def cells(figure: Figure, heading: str) -> dict[str, str]:
    spread = figure.series and figure.series.spread
    return {
        "": figure.name,
        heading: number(figure),
        "unit": "" if figure.unit == heading else figure.unit,
        "spread": "" if spread is None else f"{spread:.0%}",
        **{cell.name: number(cell) for cell in figure.cells()},
        "notes": figure.note,
    }


def markdown(rows: list[dict[str, str]]) -> str:
    """Without the columns that are empty."""
    headings = dict.fromkeys(name for row in rows for name, text in row.items() if text)
    columns = [
        [name, *(row.get(name, "") for row in rows)]
        for name in sorted(headings, key=lambda name: name == "notes")
    ]
    for column in columns:
        width = max(map(len, column))
        column[:] = [text.ljust(width) for text in (column[0], "-" * width, *column[1:])]
    return "".join(f"| {' | '.join(line)} |\n" for line in zip(*columns, strict=True))


def table(figures: list[Figure] | str) -> str:
    if isinstance(figures, str):
        return figures
    units = {figure.unit for figure in figures if figure.series}
    heading = (units.pop() if len(units) == 1 else "") or "median"
    return markdown([cells(figure, heading) for figure in figures])


def bounds(sections: Sections) -> str:
    """Every figure that has a bound, and whether it is within it."""
    rows = [
        {
            "section": section,
            "figure": figure.name if cell is figure else f"{figure.name}: {cell.name}",
            "median": number(cell),
            "bound": f"<= {cell.at_most:g}" if cell.at_least is None else f">= {cell.at_least:g}",
            "result": "met" if cell.met else "MISSED",
        }
        for section, figures in sections.items()
        if not isinstance(figures, str)
        for figure in figures
        for cell in (figure, *figure.cells())
        if cell.met is not None
    ]
    return markdown(rows) or "None.\n"


def record(figure: Figure) -> dict[str, object]:
    series = figure.series
    return {
        "name": figure.name,
        "median": series and series.median,
        "spread": series and series.spread,
        "values": series and series.values,
        "unit": figure.unit,
        "at_least": figure.at_least,
        "at_most": figure.at_most,
        "met": figure.met,
        "note": figure.note,
        "beside": list(map(record, figure.cells())),
    }


def document(about: dict[str, object], sections: Sections) -> dict[str, object]:
    records = {
        name: each if isinstance(each, str) else list(map(record, each))
        for name, each in sections.items()
    }
    return {**about, "sections": records}


def update_manual(
    folder: Path, about: dict[str, object], sections: Sections, pictures: list[Path]
) -> None:
    """Put each section between the marks that any page has for it."""
    texts = {"machine": caption(about), **{name: table(each) for name, each in sections.items()}}

    def filled(marks: re.Match[str]) -> str:
        return f"{marks[1]}\n{texts[marks[2]]}\n{marks[3]}" if marks[2] in texts else marks[0]

    for page in folder.glob("*.md"):
        before = page.read_text()
        after = MARKED.sub(filled, before)
        if after != before:
            page.write_text(after)
    for picture in pictures:
        shutil.copy(picture, folder / "images")
