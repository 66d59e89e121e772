"""A user's own axes, standing in for the figure that a drawing function would otherwise make."""

import contextlib
import math
import weakref
from collections.abc import Iterator, Sequence
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec
from matplotlib.text import Text

from ..errors import InputError

Ax = Axes | Sequence[Axes] | np.ndarray | None  # what a drawing function takes as `ax`
SIDES: tuple[Literal["left", "center", "right"], ...] = "left", "center", "right"
_OUR_TITLES: weakref.WeakKeyDictionary[Axes, str] = weakref.WeakKeyDictionary()


def checked_axes(ax: Ax, panels: int) -> list[Axes]:
    """The axes in reading order, refused before anything is drawn unless there is one for each panel."""
    given = list(np.ravel(np.array(ax, dtype=object)))
    if not all(isinstance(each, Axes) for each in given):
        raise InputError("ax must be a matplotlib Axes, or a list of them.")
    if len(given) != panels:
        raise InputError(
            "ax must have one Axes for each panel of this figure: {panels}, not {count}.",
            panels=panels,
            count=len(given),
        )
    if len({each.figure.figure for each in given}) > 1:
        raise InputError("The Axes in ax must belong to one figure.")
    return given


class LentAxes:
    """Answers the calls that drawing functions make of a Figure, and touches only the axes that were lent.

    Panels are handed out in the order in which they are asked for. What would go around them, such as a
    title or a legend, goes on them instead.
    """

    def __init__(self, figure: Figure, unused: Iterator[Axes]) -> None:
        self.figure, self._unused = figure, unused
        self.axes: list[Axes] = []
        self._lineage = [self]  # this part of the figure, and those around it
        self._shared: list[tuple[str, list[Axes]]] = []

    def add_subplot(self, *place: Any, **properties: Any) -> Axes:
        if (axes := next(self._unused, None)) is None:
            return Figure().add_subplot()  # the spare corner of a grid, which the caller removes
        for whole in self._lineage:
            whole.axes.append(axes)
        axes.set(**properties)
        return axes

    def subplots(
        self,
        nrows: int = 1,
        ncols: int = 1,
        *,
        sharex: bool | str = False,
        sharey: bool | str = False,
        squeeze: bool = True,
        **ratios: Any,
    ) -> Any:
        grid = np.array([[self.add_subplot() for _ in range(ncols)] for _ in range(nrows)])
        groups: dict[bool | str, Any] = {False: [], True: [grid.flat], "row": grid, "col": grid.T}
        for name, sharing in (("x", sharex), ("y", sharey)):
            for group in groups[sharing]:
                self._share(name, [axes for axes in group if axes in self.axes])
        if squeeze:
            return grid.item() if grid.size == 1 else grid.squeeze()
        return grid

    def _share(self, name: str, group: list[Axes]) -> None:
        """Axes that the user has already tied to others stay so."""
        for axes in group[1:]:
            if len(getattr(axes, f"get_shared_{name}_axes")().get_siblings(axes)) == 1:
                getattr(axes, f"share{name}")(group[0])
        self._lineage[-1]._shared.append((name, group))

    def subfigures(self, nrows: int = 1, ncols: int = 1, *, squeeze: bool = True, **ratios: Any) -> Any:
        grid = np.array([[LentAxes(self.figure, self._unused) for _ in range(ncols)] for _ in range(nrows)])
        for part in grid.flat:
            part._lineage += self._lineage
        return grid.squeeze() if squeeze else grid

    def add_gridspec(self, nrows: int = 1, ncols: int = 1, **margins: Any) -> GridSpec:
        return GridSpec(nrows, ncols)

    def legend(self, handles: Any = None, labels: Any = None, **style: Any) -> None:
        """On a panel that has none: that of the first entry, or else the first."""
        if handles is None:
            handles = [each for axes in self.axes for each in axes.get_legend_handles_labels()[0]]
        if handles := list(handles):
            labels = [each.get_label() for each in handles] if labels is None else list(labels)
            free = [axes for axes in self.axes if not axes.get_legend()] or self.axes
            axes = handles[0].axes if getattr(handles[0], "axes", None) in free else free[0]
            style |= {"loc": "best", "ncols": math.ceil(len(handles) / 12)}
            axes.legend(handles, labels, **style).set_in_layout(False)  # a long one must not squeeze the axes

    def suptitle(self, text: str, **style: Any) -> None:
        """Above the first panel's own title. Call it after the panels are drawn."""
        first = self.axes[0]
        first.set_title("\n".join(filter(None, (text, first.get_title("left")))), loc="left")

    def supxlabel(self, text: str, **style: Any) -> None:
        for axes in self.axes:
            axes.set_xlabel(axes.get_xlabel() or text)

    def supylabel(self, text: str, **style: Any) -> None:
        for axes in self.axes:
            axes.set_ylabel(axes.get_ylabel() or text)

    def align_ylabels(self) -> None:
        """The layout is the user's."""

    def label_shared_axes(self) -> None:
        """Our grids name a shared axis once, but the user's panels may lie anywhere."""
        for name, group in self._shared:
            axis_of = [getattr(axes, f"{name}axis") for axes in group]
            labels = {axis.get_label_text() for axis in axis_of} - {""}
            for axis in axis_of if len(labels) == 1 else ():  # rows may share a scale, but not a meaning
                if axis.get_ticklabels():
                    axis.set_label_text(*labels)


@contextlib.contextmanager
def one_title(axes: Axes) -> Iterator[None]:
    """Keep a title that the user gave. Otherwise put ours where the user's `set_title` would replace it.

    Two drawings on the same axes keep a title only if both have the same.
    """
    titles = [_title(axes, side) for side in SIDES]
    earlier = _OUR_TITLES.get(axes) if axes.has_data() else None
    theirs = []
    for title in titles:
        text = "" if title.get_text() == earlier else title.get_text()
        theirs.append({"text": text, "font": title.get_fontproperties().copy(), "color": title.get_color()})
        title.set_text("")
    try:
        yield
    finally:
        ours = ", ".join(filter(None, (title.get_text() for title in titles)))
        for title, looks in zip(titles, theirs, strict=True):
            title.set(**looks)
    _OUR_TITLES[axes] = ours = ours if earlier in (None, ours) else ""
    if ours and not any(title.get_text() for title in titles):
        axes.set_title(ours, fontsize="medium", usetex=False, parse_math=True)


def _title(axes: Axes, side: str) -> Text:
    """matplotlib has a public name for the middle title only."""
    return axes.title if side == "center" else getattr(axes, f"_{side}_title")
