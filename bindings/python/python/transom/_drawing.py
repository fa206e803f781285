"""What a 2D run gave."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _native


@dataclass(frozen=True, eq=False)
class Polyline:
    """One line or curve. A closed one ends with its first point. `width` is in millimetres on paper."""

    points: NDArray[np.float64]
    pen: int
    color: tuple[int, int, int]
    width: float


class Drawing:
    """A plan symbol, in metres. `bounds` is the least and the greatest corner, unless there is nothing."""

    def __init__(self, native: _native.Output) -> None:
        self._native = native
        self.elements, corners, self.scale = native.drawing()
        self.bounds: NDArray[np.float64] | None = None if corners is None else np.reshape(corners, (2, 2))

    @property
    def svg(self) -> str:
        """The text of an SVG file, at true scale."""
        return self._native.svg()

    def lines(self, tolerance: float = 1e-4) -> list[Polyline]:
        """From back to front, as segments that stray from their curves by no more than `tolerance`."""
        found = self._native.lines(tolerance)
        return [Polyline(np.frombuffer(data).reshape(-1, 2), pen, color, width) for data, pen, color, width in found]
