"""The result of a study."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path as File
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Floats
from ._calls import Path


class Panel(NamedTuple):
    """Some of a table's columns, drawn against its first."""

    label: str
    names: Sequence[str]


@dataclass(frozen=True, eq=False)
class Table:
    """Rows with named columns, the same as the command's. `table["name"]` is a column."""

    names: tuple[str, ...]
    rows: Floats
    title: str
    panels: tuple[Panel, ...]

    def __getitem__(self, name: str) -> Floats:
        if name not in self.names:
            raise KeyError(f"there is no column {name!r}; there are {', '.join(self.names)}")
        return self.rows[:, self.names.index(name)]

    def __str__(self) -> str:
        lines = (" ".join(map(repr, row)) for row in self.rows.tolist())
        return "\n".join(["# " + " ".join(self.names), *lines])

    def to_json(self) -> str:
        """An object with "columns" and "rows". What is not finite is null."""
        rows = [[x if np.isfinite(x) else None for x in row] for row in self.rows.tolist()]
        return json.dumps({"columns": self.names, "rows": rows})

    def save(self, path: Path) -> None:
        """Write JSON to a .json file, a picture to a .png, .svg or .pdf file, or else text."""
        target = File(path)
        partial = target.with_name(f".{os.getpid()}.{target.name}")
        try:
            if target.suffix in (".png", ".svg", ".pdf"):
                self.figure().savefig(partial)
            else:
                text = self.to_json() if target.suffix == ".json" else str(self)
                partial.write_text(text + "\n", encoding="utf-8")
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)

    def figure(self) -> Any:
        """The table as a Figure of Matplotlib, which this needs."""
        from matplotlib.figure import Figure

        figure = Figure(figsize=(8, 3 + 1.5 * len(self.panels)), layout="constrained")
        column = figure.subplots(len(self.panels), sharex=True, squeeze=False)[:, 0]
        for axes, panel in zip(column, self.panels, strict=True):
            for name in panel.names:
                axes.plot(self.rows[:, 0], self[name], ".-", markersize=4, label=name)
            axes.set_ylabel(panel.label)
            axes.grid(color="#dddddd")
            if len(panel.names) > 1:
                axes.legend()
        column[0].set_title(self.title)
        column[-1].set_xlabel(self.names[0])
        return figure
