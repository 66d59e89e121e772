"""Several results in one figure: their labels, their colours and key, and drawings one under the other."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypeAlias, TypeVar

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.lines import Line2D

from ..errors import InputError
from ..messages import Text
from .language import Language
from .palette import GREY, PALETTE
from .style import PAGE, Ax, drawing, plain

T = TypeVar("T")
Several: TypeAlias = T | Iterable[T] | Mapping[Any, T]  # one, a list, or a dict from label to each

MOST_NAMED = 20  # colours that can be told apart. More curves shade into each other, in order
MOST_STACKED = 8  # drawings on one figure, which is then about two pages tall
LABEL_LETTERS, LINE_HEIGHT = 38, 0.19  # of a key that has two columns; the height is in inches
DASHES = "-", "--", "-.", ":"


def labelled(given: Several[T], kinds: type[T] | tuple[type[T], ...], say: Language) -> dict[str, T]:
    """Each by its key in a dict, or else by its name. A string is taken for one thing, and refused."""
    if isinstance(given, Mapping):
        items = list(given.values())
        names = [say.number(key, ".10g") if isinstance(key, float) else str(key) for key in given]
    else:
        items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        names = [getattr(each, "name", "") for each in items]
    if not items:
        raise InputError("there is nothing to draw: the list is empty.")
    for each in items:
        if not isinstance(each, kinds):
            raise InputError(
                "this figure is of a {wanted}, or a list or dict of them, but got a {found}.",
                wanted=(kinds[0] if isinstance(kinds, tuple) else kinds).__name__,
                found=type(each).__name__,
            )
    return dict(zip(told_apart(names), items, strict=True))


def renamed(given: Several[T], kind: type[T], say: Language) -> list[T]:
    """Each with its label for a name."""
    items: dict[str, Any] = labelled(given, kind, say)
    return [each if each.name == name else replace(each, name=name) for name, each in items.items()]


def told_apart(names: Sequence[str]) -> list[str]:
    """Names that would read alike in a key are all numbered, as variants of one case are."""
    if len({plain(name, LABEL_LETTERS) for name in names}) == len(names):
        return list(names)
    return [f"{number}. {name}" for number, name in enumerate(names, 1)]


def colours(count: int) -> list[Any]:
    if count <= len(PALETTE):
        return list(PALETTE[:count])
    if count <= MOST_NAMED:
        pairs = matplotlib.colormaps["tab20"](range(MOST_NAMED))
        return [*map(tuple, pairs[::2]), *map(tuple, pairs[1::2])][:count]  # the dark ones first
    return list(map(tuple, matplotlib.colormaps["viridis"](np.linspace(0, 0.9, count))))


def label(name: str, detail: str = "") -> str:
    """An entry of a key. Its detail goes on a line of its own if it must."""
    name = plain(name, LABEL_LETTERS)
    if not detail:
        return name
    fits = len(name) + len(detail) < LABEL_LETTERS
    return name + (": " if fits else ":\n") + plain(detail, LABEL_LETTERS)


class Entry(NamedTuple):
    """A line of a key, with one sample or several side by side."""

    samples: tuple[Any, ...]
    text: str


def symbol(text: str, **style: Any) -> Entry:
    """An entry that holds for every colour."""
    return Entry((Line2D([], [], color=GREY, **style),), text)


class Key(NamedTuple):
    """The legend of overlaid results.

    labels: one for each result, in the order of `colours`.
    symbols: what dashes and markers mean, in every colour.
    notes: lines above the entries.
    """

    labels: Sequence[str]
    symbols: Sequence[Entry] = ()
    notes: Sequence[str] = ()

    def _entries(self) -> list[Entry]:
        count, shades = len(self.labels), colours(len(self.labels))
        named = range(count) if count <= MOST_NAMED else np.linspace(0, count - 1, 6).round().astype(int)
        return [*(Entry((Line2D([], [], color=shades[i]),), self.labels[i]) for i in named), *self.symbols]

    @property
    def height(self) -> float:
        """In inches."""
        lines = sum(1 + each.text.count("\n") for each in self._entries())
        return LINE_HEIGHT * (math.ceil(lines / 2) + len(self.notes) + 1)

    def add_to(self, figure: Any, say: Language) -> None:
        """What a user has drawn and labelled on the same axes stays in the legend."""
        drawn = (pair for axes in figure.axes for pair in zip(*axes.get_legend_handles_labels(), strict=True))
        theirs = [Entry((each,), text) for each, text in drawn if text not in self.labels]
        notes = list(self.notes)
        if (count := len(self.labels)) > MOST_NAMED:
            notes.insert(0, say(Text("{count} results, from dark to light. Some are named.", count=count)))
        figure.legend(
            *zip(*theirs, *self._entries(), strict=True),
            handler_map={tuple: HandlerTuple(ndivide=None)},
            handlelength=3,
            loc="outside lower center",
            ncols=2,
            title="\n".join(notes),
            title_fontsize="small",
        )


class Sheet(NamedTuple):
    """One result's drawing, before it has a figure.

    size: its width and height, in inches.
    panels: how many axes it takes.
    fill: draws it on a figure, a part of one, or lent axes.
    """

    size: tuple[float, float]
    panels: int
    fill: Callable[[Any], None]


def stacked(sheet_of: Callable[[T], Sheet], items: Sequence[T], lang: str, ax: Ax) -> Figure:
    """The sheets one under the other. Of too many for a new figure, it has the first and says so."""
    sheets = [sheet_of(each) for each in (items[:MOST_STACKED] if ax is None else items)]
    widths, heights = zip(*(sheet.size for sheet in sheets), strict=True)
    with drawing(lang, (max(widths), sum(heights)), ax, sum(sheet.panels for sheet in sheets)) as figure:
        parts: Any = [figure] if len(sheets) == 1 else figure.subfigures(len(sheets), height_ratios=heights)
        for sheet, part in zip(sheets, parts, strict=True):
            sheet.fill(part)
        if len(sheets) < len(items):
            first = Text("The first {shown} of {count}", shown=len(sheets), count=len(items))
            figure.suptitle(Language(lang)(first), weight="bold")
    return figure.figure


def with_room_for(key: Key, height: float = PAGE[1]) -> tuple[float, float]:
    """The size of a figure that has a key under it."""
    return PAGE[0], height + key.height
