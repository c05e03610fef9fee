"""Taylor maps in the files of other codes."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import reals
from ._calls import Path, call, get, make
from ._handle import Handle
from ._library import CONSTANTS
from .taylor import Taylor
from .variables import variables_number


class WithKnobs(NamedTuple):
    """A map of a file, for build() to keep its knobs. Source.with_knobs() gives one."""

    source: Source
    place: int


class Source(Handle):
    """The Taylor maps in a file, indexed by place or by name. Taylor.read() serves for one map.

    The format is recognised by the content, unless `format` names it. `dimension` is the number of
    phase-space variables in a PTC or Tracy print whose others are knobs. `variables` says whose
    variables the file has, where it does not record them.
    """

    def __init__(
        self,
        path: Path,
        format: str | None = None,
        *,
        dimension: int = 0,
        variables: str | None = None,
    ) -> None:
        self._held = make("source_open", path, format, dimension)
        self._set_variables(variables)

    @classmethod
    def parse(
        cls,
        content: bytes | str,
        format: str | None = None,
        *,
        name: str = "<text>",
        dimension: int = 0,
        variables: str | None = None,
    ) -> Source:
        """The same from a file's content, which messages call `name`."""
        data = content.encode() if isinstance(content, str) else bytes(memoryview(content))
        source = cls._adopt(make("source_parse", data, len(data), name, format, dimension))
        source._set_variables(variables)
        return source

    def _set_variables(self, variables: str | None) -> None:
        if variables is not None:
            call("source_set_variables", self._pointer, variables_number(variables))

    @property
    def format(self) -> str:
        """The name of the file's format."""
        return str(get("source_format", self._pointer))

    @property
    def expansion(self) -> str:
        """A phrase that says what the format's maps are expanded about."""
        return str(get("source_expansion", self._pointer))

    @property
    def names(self) -> list[str]:
        """The name of each map, or "" where it has none."""
        return [get("source_name", self._pointer, index) for index in range(len(self))]

    def _index(self, key: int | str) -> int:
        if isinstance(key, str):
            names = self.names
            if names.count(key) != 1:
                raise KeyError(f"the file has {names.count(key)} maps named {key!r}")
            return names.index(key)
        if not -len(self) <= operator.index(key) < len(self):
            raise IndexError(f"the file has {len(self)} maps, so none has the index {key}")
        return key % len(self)

    def knob_count(self, key: int | str = 0) -> int:
        """The number of knobs of a map."""
        return int(get("source_knob_count", self._pointer, self._index(key)))

    def set_knob(self, knob: int, value: float) -> None:
        """Set a knob, counted from 0, for the maps that are taken from now on."""
        call("source_set_knob", self._pointer, knob, value)

    def with_knobs(self, key: int | str = 0) -> WithKnobs:
        """A map with its knobs, which build() keeps under the names "1", "2" and so on."""
        return WithKnobs(self, self._index(key))

    def set_entrance(self, orbit: ArrayLike) -> None:
        """Say where a single pass starts, for the maps that are taken from now on."""
        given, room = reals(orbit, "orbit", None), CONSTANTS["MAX_VARIABLES"]
        if len(given) not in range(2, room + 1, 2):
            raise ValueError(
                f"orbit must have 2, 4 or 6 coordinates, or those of a larger map, not {len(given)}"
            )
        call("source_set_entrance", self._pointer, np.pad(given, (0, room - len(given))))

    def compose(self) -> Taylor:
        """The whole file as one map, with each stretch of the lattice taken once."""
        return Taylor._adopt(make("source_compose", self._pointer, run={}))

    def __len__(self) -> int:
        return int(get("source_count", self._pointer))

    def __getitem__(self, key: int | str) -> Taylor:
        return Taylor._adopt(make("source_get", self._pointer, self._index(key)))

    def __iter__(self) -> Iterator[Taylor]:
        return (self[index] for index in range(len(self)))

    def __reduce__(self) -> tuple[object, ...]:
        raise TypeError("a Source does not pickle, but the Taylor maps that it gives do")

    def _describe(self) -> str:
        return f"{len(self)} in the format {self.format}"
