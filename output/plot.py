"""A small plot that a page draws itself, as SVG. Its words stay text, and hundreds take no time."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

# The area inside the axes, in pixels. With its labels, it fits a phone, and three fit a laptop.
WIDTH, HEIGHT = 256, 176
DASHES = {"-": "none", "--": "6 3", ":": "1.5 2.5", "-.": "7 2.5 1.5 2.5"}  # by matplotlib's line style


@dataclass(frozen=True)
class Line:
    """`style` is a key of DASHES, and `dots` marks each point. A NaN leaves a gap."""

    label: str
    x: ArrayLike
    y: ArrayLike
    colour: str
    style: str = "-"
    width: float = 1.4
    dots: bool = False

    @property
    def dashes(self) -> str:
        return DASHES[self.style]


class Axis(NamedTuple):
    title: str
    low: float
    high: float

    @classmethod
    def around(cls, title: str, values: Sequence[ArrayLike]) -> "Axis":
        """One that holds zero and all the values, with a little room beyond them."""
        every = np.concatenate([[0.0], *values], dtype=float)
        low, high = 1.05 * np.nanmin(every), 1.05 * np.nanmax(every)
        return cls(title, low, high if high > low else 1.0)

    def share(self, values: ArrayLike) -> np.ndarray:
        """How far along it each value lies, from 0 to 1."""
        return (np.asarray(values, float) - self.low) / (self.high - self.low)

    @property
    def ticks(self) -> list[tuple[float, float]]:
        """Round values, each with its share."""
        values = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(self.low, self.high)
        return [(value, at) for value, at in zip(values, self.share(values), strict=True) if 0 <= at <= 1]


@dataclass(frozen=True)
class Plot:
    """The first line is drawn on top."""

    title: str
    x: Axis
    y: Axis
    lines: Sequence[Line]

    size = WIDTH, HEIGHT

    def path(self, line: Line) -> str:
        """The line as an SVG path."""
        return "".join("M" + " ".join(stretch) for stretch in self._stretches(line))

    def dots(self, line: Line) -> str:
        """Its points as strokes of no length, which round ends turn into dots."""
        return "".join(f"M{point}h0" for stretch in self._stretches(line) for point in stretch)

    def _stretches(self, line: Line) -> list[list[str]]:
        """The points between gaps, in pixels. Of neighbours that coincide, one is kept."""
        points = np.column_stack([WIDTH * self.x.share(line.x), HEIGHT * (1 - self.y.share(line.y))])
        texts = [f"{x:.1f},{y:.1f}" if np.isfinite(x + y) else "" for x, y in points]
        distinct = (text for text, _ in itertools.groupby(texts))
        return [list(stretch) for drawn, stretch in itertools.groupby(distinct, bool) if drawn]
