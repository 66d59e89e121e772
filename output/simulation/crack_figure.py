"""The figure of cracks: drawn on the beam at their spacing and width, and their width against the load."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...constitutive.law import Array
from ...errors import InputError
from ...fem.result import Result
from ...messages import Text
from ..language import Language
from ..palette import BLACK, BLUE, CONCRETE, EVENT_COLOURS, EVENT_MARKERS, GREY, ROW_COLOURS
from ..several import Several, Sheet, renamed, stacked
from ..style import Ax, plain
from ..units import METRE
from .as_built import as_built
from .beam_figures import TITLE_LETTERS, plot_failure, step_label
from .crack_pattern import (
    KEY_WIDTHS,
    NO_DIAGONAL,
    CrackPattern,
    across_dips,
    crack_pattern,
    has_cracks,
    widest_shown,
)
from .curve_axes import load_axis
from .elevation import outlines
from .growing_loads import held_only
from .load_symbols import plot_supports
from .measures import step_of_given_loads
from .rows import kind_of, row_line
from .words import event_name

PIECES = 24  # of a crack, each thinner than the one before


def draw_cracks(result: Several[Result], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the cracks under the given loads, at yield and at the peak, and return the figure.

    Where a load grows, a last panel has the widest crack against the load.

    result: a result with fields, or a list of them or a dict from label to result, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, one for each panel of each result.
    """
    say = Language(lang)
    return stacked(lambda each: _cracks(each, say), renamed(result, Result, say), lang, ax)


def _cracks(result: Result, say: Language) -> Sheet:
    if not has_cracks(result):
        raise InputError("{name}: the result holds no cracks that cross bars.", name=result.name)
    result = as_built(result)
    given, chart = step_of_given_loads(result), not (held_only(result) or result.ended_in)
    events = [each.step for each in result.events if each.name in ("yield", "peak")]
    titles: dict[float, str] = {step: step_label(result, step, say) for step in events or [0]}
    if given is not None and chart:
        titles.setdefault(given, say(Text("Under the given loads")))
    steps = sorted(titles)
    pattern, heights = crack_pattern(result, steps), [0.9 + 1.1 * len(steps)] + [2.6] * chart

    def fill(figure: Any) -> None:
        parts = figure.subfigures(len(heights), height_ratios=heights, squeeze=False)[:, 0]
        panels = parts[0].subplots(len(steps), sharex=True, squeeze=False)[:, 0]
        for number, (axes, step) in enumerate(zip(panels, steps, strict=True)):
            _plot_beam(axes, result, pattern, number)
            plot_failure(axes, result, step, lambda x: 0.0)
            axes.set_title(plain(titles[step], TITLE_LETTERS - 12), fontsize=9)
            axes.set_title(say(_widest(result, step)), loc="right", fontsize=8, color=GREY)
        panels[-1].set_xlabel(say(Text("Position (m)")))
        parts[0].supylabel(say(Text("Depth (mm)")), size=9)
        key = [Line2D([], [], color=BLACK, lw=_thickness(each)) for each in KEY_WIDTHS]
        labels = [f"{say.number(each, 'g')} mm" for each in KEY_WIDTHS]
        note = say(NO_DIAGONAL) if result.failure_mode == "shear" else None
        parts[0].legend(key, labels, loc="outside lower center", ncols=len(key), title=note, title_fontsize=8)
        if chart:
            _plot_widths(parts[1].subplots(), result, say)
        figure.suptitle(plain(result.name))

    return Sheet((6.5, 0.3 + sum(heights)), len(steps) + chart, fill)


def _widest(result: Result, step: float) -> str:
    assert result.cracks
    width, before = result.cracks.width, math.floor(step)
    now = width[before] + (step - before) * (width[math.ceil(step)] - width[before])
    spacing = result.cracks.spacing.flat[now.argmax()]
    note = Text("up to {width:.2f} mm wide, {spacing:.0f} mm apart", width=now.max(), spacing=spacing)
    return note if now.any() else ""


def _thickness(width: Any) -> Any:
    """In points. By the root, so that one key serves from service to failure."""
    return 1.6 * np.sqrt(width)


def _plot_beam(axes: Axes, result: Result, pattern: CrackPattern, number: int) -> None:
    for ring in outlines(result.beam):
        axes.fill(*(ring / [METRE, 1]).T, facecolor=CONCRETE, edgecolor=BLACK, lw=0.6)
    for row in result.beam.reinforcement:
        kind, line = kind_of(row), row_line(result.beam, row) / [METRE, 1]
        axes.plot(*line.T, color=ROW_COLOURS[kind], lw=0.7 if kind == "bars" else 1.4)
    plot_supports(axes, result.beam, lambda x: 0.0)
    width, shares = pattern.width[number], np.linspace(0.0, 1.0, PIECES + 1)[:, None]
    depth = pattern.mouth + shares * (pattern.tip[number] - pattern.mouth)
    points = np.stack(np.broadcast_arrays(pattern.x / METRE, depth), axis=-1)
    pieces: Any = np.stack([points[:-1], points[1:]], axis=2)[:, width > 0].reshape(-1, 2, 2)
    thickness: Array = (_thickness(width) * (1.0 - shares[:-1]))[:, width > 0].ravel()
    axes.add_collection(LineCollection(pieces, colors=BLACK, linewidths=thickness, capstyle="butt", zorder=3))
    axes.margins(0.025, 0.15)
    axes.yaxis.set_inverted(True)
    axes.grid(False)


def _plot_widths(axes: Axes, result: Result, say: Language) -> None:
    (load, label), width, widest = load_axis(result), result.crack_width, widest_shown(result)
    assert width is not None
    axes.plot(width, across_dips(result, load), color=BLUE)
    for event in result.events:
        if event.name != "target" and width[event.step] <= widest:
            style: dict[str, Any] = {"color": EVENT_COLOURS[event.name], "clip_on": False}
            name = say(event_name(result, event))
            axes.plot(width[event.step], load[event.step], EVENT_MARKERS[event.name], label=name, **style)
    axes.set(xlim=(0, widest), xlabel=say(Text("Widest mean crack (mm)")), ylabel=say(label))
    if load.min() >= 0:
        axes.set_ylim(bottom=0)
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="lower right")
