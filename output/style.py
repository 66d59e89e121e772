"""The one look of every figure. It needs no display and leaves matplotlib's global settings alone.

def draw_shear(design, lang="en", *, ax: Ax = None) -> Figure:
    say = Language(lang)
    # The style holds inside, and tick labels get decimal commas on the way out.
    with drawing(lang, (6.5, 6.0), ax, panels=2) as figure:
        forces, steel = figure.subplots(2, sharex=True)
        forces.plot(x, y, color=BLUE, label=plain(design.name))
        steel.set(xlabel=say(Text("Position (m)")))
        figure.legend(loc="outside lower center", ncols=2)
        figure.suptitle(plain(design.name))
    return figure.figure  # the new figure, or the one that `ax` belongs to

save(draw_shear(design), folder / "shear.svg")

With `ax`, `figure` is a `LentAxes`, which answers the same calls with the user's axes: `subplots`,
`add_subplot`, `add_gridspec`, `subfigures`, `legend`, `suptitle`, `supxlabel`, `supylabel` and
`align_ylabels`. Call those that label after the panels are drawn. Panels are handed out in the order in
which they are asked for, and a grid may have spare ones beyond `panels`, to be removed.
"""

import contextlib
import functools
import io
import sys
import textwrap
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, overload

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import ScalarFormatter

from ..errors import InputError
from ..files import atomic
from ..messages import printable
from .language import Language
from .lent_axes import Ax, LentAxes, checked_axes, one_title
from .palette import BLACK, BLUE, GREEN, GREY, ORANGE, PALETTE, PURPLE, SKY, VERMILION

__all__ = [
    "BLACK",
    "BLUE",
    "GREEN",
    "GREY",
    "ORANGE",
    "PALETTE",
    "PURPLE",
    "SKY",
    "VERMILION",
    "drawing",
    "plain",
    "render",
    "save",
]

# Without dates, the same figure gives the same bytes.
METADATA: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
STYLE: dict[Any, Any] = {
    "font.size": 9,
    "text.usetex": False,
    "text.parse_math": True,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "figure.titlesize": 11,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E6E6E6",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.6,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "savefig.dpi": 300,
    "pdf.fonttype": 42,  # journals refuse the default Type 3 fonts
    "svg.fonttype": "none",  # text stays text, for editors and searches
    "svg.hashsalt": "flexura",
}
# On a user's axes, fonts and lines are the user's. These few keep our words as they were written.
LENT_STYLE = {key: STYLE[key] for key in ("text.usetex", "text.parse_math", "axes.titlelocation")}
PAGE = 6.5, 4.2  # inches; 6.5 is a page's text width
SCREEN_DPI = 100


class _DecimalComma(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")


@overload
def drawing(
    lang: str = ..., size: tuple[float, float] = ...
) -> contextlib.AbstractContextManager[Figure]: ...
@overload
def drawing(
    lang: str = ..., size: tuple[float, float] = ..., ax: Ax = ..., panels: int = ...
) -> contextlib.AbstractContextManager[Figure | LentAxes]: ...
def drawing(lang: str = "en", size: tuple[float, float] = PAGE, ax: Ax = None, panels: int = 1) -> Any:
    """Give an empty figure, or the user's axes in its place, to be drawn inside the block.

    lang: "en" or "pt", for the decimal mark of the ticks.
    size: the width and height of a new figure, in inches.
    ax: the user's Axes, or one for each panel. The rest of their figure is left alone.
    panels: how many Axes `ax` must have.
    """
    say = Language(lang)
    return _new_figure(say, size) if ax is None else _lent_axes(say, checked_axes(ax, panels))


@contextlib.contextmanager
def _new_figure(say: Language, size: tuple[float, float]) -> Iterator[Figure]:
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=size, layout="constrained")
        yield figure
        _mark_decimals(figure.findobj(Axes), say)
    _show_in_notebooks(figure)


@contextlib.contextmanager
def _lent_axes(say: Language, panels: list[Axes]) -> Iterator[LentAxes]:
    lent = LentAxes(panels[0].figure.figure, iter(panels))
    # Our legends are long, so they are made smaller than matplotlib's default.
    size = matplotlib.rcParams["legend.fontsize"]
    style: Any = LENT_STYLE | {"legend.fontsize": "small" if size == "medium" else size}
    with contextlib.ExitStack() as stack:
        for axes in panels:
            stack.enter_context(one_title(axes))
        with matplotlib.rc_context(style):
            yield lent
    lent.label_shared_axes()
    _mark_decimals([each for axes in panels for each in axes.findobj(Axes)], say)
    _show_in_notebooks(lent.figure)


def _mark_decimals(panels: Iterable[Axes], say: Language) -> None:
    for axes in panels if say.lang == "pt" else ():
        for axis in (axes.xaxis, axes.yaxis):
            if type(axis.get_major_formatter()) is ScalarFormatter:
                axis.set_major_formatter(_DecimalComma())


def _show_in_notebooks(figure: Figure) -> None:
    """A notebook learns to show figures only when pyplot makes one, so this one is taught to show itself."""
    vars(figure)["_repr_mimebundle_"] = functools.partial(_picture, figure)


def _picture(figure: Figure, **formats: Any) -> dict[str, bytes]:
    if figure.canvas.manager is None:
        return {"image/png": render(figure, ".png", SCREEN_DPI)}
    # pyplot shows and closes its figures when a cell ends. One that is the cell's value would show twice.
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    is_value = shell and getattr(shell.displayhook, "msg", None)  # the kernel is writing out the cell's value
    if is_value and "inline" in matplotlib.get_backend():
        sys.modules["matplotlib.pyplot"].close(figure)
    return {}


def plain(text: str, width: int = 70) -> str:
    """Return a user's text, made to show as typed in a title or legend, on at most two lines.

    text: what the user wrote.
    width: the most letters on a line.
    """
    lines = textwrap.wrap(printable(text), width)
    shown = "\n".join(lines[:2]).replace("$", r"\$") + "…" * (len(lines) > 2)
    # A legend drops labels that start with an underscore.
    return "\N{ZERO WIDTH SPACE}" + shown if shown.startswith("_") else shown


def save(figure: Figure, path: str | Path) -> Path:
    """Write a figure as PNG, SVG or PDF, all or nothing, and return its path.

    figure: what a drawing function returned, or any matplotlib figure.
    path: the file, whose suffix chooses the format.
    """
    path = Path(path)
    if path.suffix.lower() not in METADATA:
        raise InputError("{path}: a figure's name must end in .png, .svg or .pdf.", path=str(path))
    image = render(figure, path.suffix.lower())
    with atomic(path) as scratch:
        scratch.write_bytes(image)
    return path


def render(figure: Figure, suffix: str, dpi: float | None = None) -> bytes:
    """Return the bytes of a figure's file, for one that goes inside a report.

    figure: any matplotlib figure.
    suffix: ".png", ".svg" or ".pdf".
    dpi: the dots per inch of a PNG, by default 300.
    """
    image = io.BytesIO()
    with matplotlib.rc_context(STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a name in a script that the font lacks
        figure.savefig(image, format=suffix[1:], dpi=dpi, metadata=METADATA[suffix])
    return image.getvalue()
