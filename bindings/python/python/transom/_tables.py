"""Batches and scenes."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, NamedTuple

from . import _native
from ._errors import checked
from ._output import USUAL_VIEW, View, thumbnail
from ._parts import Library, Part
from ._settings import DEFAULTS, FilePath, Settings


@dataclass(frozen=True)
class Row:
    """One variant or placement. The part is mirrored along its own x, turned about z, and moved."""

    id: str
    parameters: dict[str, Any] = field(default_factory=dict)
    _: KW_ONLY
    part: Part | FilePath | None = None
    position: Sequence[float] | None = None
    angle: float = 0
    mirrored: bool = False


@dataclass(frozen=True)
class Table:
    """A .csv, .xlsx or .jsonl file that needs more said than its path. `ignore` names columns to leave out."""

    path: FilePath
    _: KW_ONLY
    decimal: Literal[".", ","] | None = None
    sheet: str | None = None
    ignore: Sequence[str] = ()


Rows = FilePath | Table | Iterable[Row]


class Measures(NamedTuple):
    bodies: int
    triangles: int
    volume: float
    area: float


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of a row. `message` has its error, or else its warnings."""

    id: str
    ok: bool
    measures: Measures | None
    message: str


@dataclass(frozen=True)
class Pick:
    """Where a ray first meets a scene."""

    id: str
    body: int
    distance: float
    point: tuple[float, float, float]
    normal: tuple[float, float, float]


def outcomes_of(found: Iterable[tuple[str, bool, tuple[int, int, float, float] | None, str]]) -> list[Outcome]:
    return [Outcome(id, ok, Measures(*figures) if figures else None, message) for id, ok, figures, message in found]


class Source:
    """Where rows find their parts: by default in the library of the part for those that name none."""

    def __init__(self, part: Part | None, library: Library | None) -> None:
        self.library = (library or (part._library if part else Library()))._native
        self.part = part._native if part else None

    def rows(self, rows: Rows) -> _native.Rows:
        if not isinstance(rows, str | os.PathLike | Table):
            return _native.Rows.of(rows)
        table = _native.Rows.read(rows if isinstance(rows, Table) else Table(rows), self.library, self.part)
        for warning in checked(table.warnings()):
            warnings.warn(str(warning), stacklevel=3)
        return table


def patterns_of(outputs: FilePath | Iterable[FilePath]) -> list[str]:
    return [os.fspath(path) for path in ([outputs] if isinstance(outputs, str | os.PathLike) else outputs)]


def batch(
    rows: Rows,
    part: Part | None = None,
    *,
    outputs: FilePath | Iterable[FilePath] = (),
    report: FilePath | None = None,
    library: Library | None = None,
    settings: Settings = DEFAULTS,
    view: View = USUAL_VIEW,
    jobs: int | None = None,
    resume: bool = False,
) -> list[Outcome]:
    """Runs rows on all processors. Each of `outputs` has {id} in it. A bad row raises nothing, and is not `ok`."""
    source = Source(part, library)
    native = _native.Batch(source.library, source.part, settings, patterns_of(outputs), view)
    return outcomes_of(native.run(source.rows(rows), report, jobs, resume))


class Scene:
    """Placed parts. Each question first regenerates what has changed. One thread may use it at a time.

    With `Settings(script="2d")` it is a floor plan.
    """

    def __init__(
        self,
        rows: Rows = (),
        part: Part | None = None,
        *,
        library: Library | None = None,
        settings: Settings = DEFAULTS,
        jobs: int | None = None,
    ) -> None:
        self._source, self._settings = Source(part, library), settings
        self._native = _native.Scene(self._source.library, self._source.part, settings, jobs)
        self.replace(rows)

    def replace(self, rows: Rows) -> None:
        """Makes these the only placements."""
        self._native.replace(self._source.rows(rows))

    def set(self, row: Row) -> None:
        """Adds a placement, or replaces the one with its id."""
        self._native.set(row)

    def remove(self, id: str) -> None:
        if not self._native.remove(id):
            raise KeyError(id)

    def set_global(self, name: str, value: Any) -> None:
        self._native.set_global(name, value)

    def reload(self) -> None:
        """Reads the parts, macros and other files again."""
        self._native.reload()

    def regenerate(self) -> int:
        """Brings every placement up to date, and counts the runs that this took."""
        return self._native.regenerate(self._settings)

    def _current(self) -> _native.Scene:
        self.regenerate()
        return self._native

    def outcomes(self) -> list[Outcome]:
        return outcomes_of(self._current().outcomes())

    def measures(self) -> Measures:
        return Measures(*self._current().measures())

    def pick(self, origin: Sequence[float], direction: Sequence[float]) -> Pick | None:
        found = self._current().pick(origin, direction)
        return Pick(*found) if found else None

    def clashes(self) -> list[tuple[str, str]]:
        """The ids of the placements that reach into each other by more than 0.01 mm."""
        return self._current().clashes()

    def write(self, path: FilePath, view: View = USUAL_VIEW) -> None:
        """The placements that did not fail, in the format that the extension names."""
        self._current().write(path, view)

    def write_report(self, path: FilePath) -> None:
        self._current().write_report(path)

    def _repr_png_(self) -> bytes:
        return thumbnail(self.write)
