"""The load-deflection curves of several results on one plot."""

import contextlib
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...constitutive.law import Array
from ...errors import InputError
from ...fem.key_figures import failure_peak
from ...fem.result import Result
from ...messages import Text, joined
from ..language import Language
from ..names import ENDINGS, EVENTS
from ..palette import EVENT_MARKERS, GREY
from ..several import MOST_NAMED, Entry, Key, colours, label, symbol, told_apart, with_room_for
from ..style import Ax, drawing, save
from ..units import KN
from .curve_axes import deflection_title, load_title
from .growing_loads import force, has_load, held_only
from .importance import serious

# The lines that go with a simulated curve, in its colour.
COMPANIONS: dict[str, tuple[Text, dict[str, Any]]] = {
    "test": (Text("Test"), {"ls": "--", "lw": 1.0}),
    "test_peak": (Text("Measured peak"), {"ls": ":", "lw": 1.0}),
    "bare": (Text("Before strengthening"), {"ls": "-.", "lw": 1.0}),
}
_EARLIER = "_flexura_curves"  # on a user's axes: the curves drawn so far, and their artists


class OverlaidCurve(NamedTuple):
    """All that the plot needs of a result, so that a long table's results need not be kept.

    lines: rows of deflection and load factor, under "simulation" and the keys of COMPANIONS.
    growing_load: at a load factor of 1, in N. None where the load factor must stand for the load.
    events: the step of each.
    """

    name: str
    outcome: Text
    lines: dict[str, Array]
    growing_load: float | None
    events: dict[str, int]
    monitor: float
    warned: bool

    @classmethod
    def of(cls, result: Result) -> Self:
        growing = result.beam.growing_load if has_load(result) else None
        lines = {} if held_only(result) else {"simulation": (result.deflection, result.load_factor)}
        if lines and (bare := result.unstrengthened):
            lines["bare"] = bare.deflection, bare.load_factor
        if growing and (test := result.measured):
            lines["test"] = test.deflection, test.load / growing
        elif growing and (peak := result.measured_peak_load):
            lines["test_peak"] = np.array([0, result.ultimate_deflection]), np.full(2, peak / growing)
        return cls(
            result.name,
            outcome(result),
            {name: np.column_stack(line) for name, line in lines.items()},
            growing,
            {event.name: event.step for event in result.events if lines and event.name != "target"},
            result.monitor,
            bool(serious(result.warnings)) or result.end_reason == "not_converged",
        )


def outcome(result: Result) -> Text:
    """The peak and the way of failing, in a few words."""
    ending = ENDINGS[result.failure_mode or result.end_reason]
    if result.held_share < 1 or result.ended_in:
        return Text("{ending}, under held loads", ending=ending)
    if held_only(result):
        return Text("no load grows")
    if not (peak := failure_peak(result)):
        return ending
    factor = Text("factor {factor:.4g}", factor=peak.load_factor)
    return joined([force(peak.load) if peak.load and has_load(result) else factor, ending], ", ")


def draw_overlaid(curves: Sequence[OverlaidCurve], lang: str = "en", ax: Ax = None) -> Figure:
    """A beam with held loads only has no curve, and the key says so."""
    say = Language(lang)
    if not any(curve.lines for curve in curves):
        raise InputError("no load grows on any of these beams, so there is no curve. Use draw_diagrams.")
    with drawing(lang, with_room_for(_key(curves, say)), ax) as figure:
        axes = figure.subplots()
        curves = [*take_back(axes), *curves]
        key, drawn = _key(curves, say), [curve for curve in curves if curve.lines]
        in_kN = all(curve.growing_load for curve in drawn)
        with remembered(axes, curves):
            if len(curves) <= MOST_NAMED:
                _plot_each(axes, curves, key, in_kN)
            else:
                _plot_all(axes, curves, in_kN)
        monitors = {round(curve.monitor) for curve in drawn}
        axes.set(
            xlabel=say(deflection_title(drawn[0].monitor) if len(monitors) == 1 else Text("Deflection (mm)")),
            ylabel=say(load_title(in_kN)),
        )
        start_at_zero(axes)
        key.add_to(figure, say)
    return figure.figure


def write_overlaid(curves: Mapping[str, OverlaidCurve], path: Path, lang: str) -> list[Path]:
    """The plot of a command's beams, which are keyed by the names of their files.

    Those tell apart beams of the same name. There is no plot for one beam, or if no load grows on any.
    """
    if len(curves) < 2 or not any(curve.lines for curve in curves.values()):
        return []
    uses = Counter(curve.name for curve in curves.values())
    named = [curve._replace(name=file) if uses[curve.name] > 1 else curve for file, curve in curves.items()]
    return [save(draw_overlaid(named, lang), path)]


def _key(curves: Sequence[OverlaidCurve], say: Language) -> Key:
    names = told_apart([curve.name for curve in curves])
    labels = [
        label(name, say(curve.outcome)) + " *" * curve.warned
        for name, curve in zip(names, curves, strict=True)
    ]
    symbols = [
        symbol(say(text), **style)
        for name, (text, style) in COMPANIONS.items()
        if any(name in curve.lines for curve in curves)
    ]
    events = {name for curve in curves for name in curve.events} if len(curves) <= MOST_NAMED else ()
    if marked := [name for name in EVENT_MARKERS if name in events]:
        samples = tuple(
            Line2D([], [], ls="", marker=EVENT_MARKERS[name], color=GREY, ms=4.5) for name in marked
        )
        symbols.append(Entry(samples, ", ".join(say(EVENTS[name]) for name in marked).capitalize()))
    notes = []
    if warned := sum(curve.warned for curve in curves):
        notes.append(Text("* With serious warnings: {count}", count=warned))
    if len(curves) > MOST_NAMED and (held := sum(not curve.lines for curve in curves)):
        notes.append(Text("With no growing load, and so no curve: {count}", count=held))
    return Key(labels, symbols, [*map(say, notes)])


def _scaled(curve: OverlaidCurve, in_kN: bool) -> dict[str, Array]:
    scale = 1.0, curve.growing_load / KN if in_kN and curve.growing_load else 1.0
    return {name: line * scale for name, line in curve.lines.items()}


def _plot_each(axes: Axes, curves: Sequence[OverlaidCurve], key: Key, in_kN: bool) -> None:
    for curve, colour, text in zip(curves, colours(len(curves)), key.labels, strict=True):
        lines = _scaled(curve, in_kN)
        for name, line in lines.items():
            style = COMPANIONS[name][1] if name in COMPANIONS else {"ls": "-", "label": text, "zorder": 3}
            axes.plot(*line.T, color=colour, **style)
        for name, step in curve.events.items():
            size = 9 if name == "peak" else 6.5  # it shows around a failure at the same point
            point = lines["simulation"][step]
            axes.plot(*point, EVENT_MARKERS[name], color=colour, mec="white", mew=0.6, ms=size, zorder=4)


def _plot_all(axes: Axes, curves: Sequence[OverlaidCurve], in_kN: bool) -> None:
    """Thin lines with no markers, and each kind of them in one stroke."""
    scaled = list(zip((_scaled(curve, in_kN) for curve in curves), colours(len(curves)), strict=True))
    for name in ("simulation", *COMPANIONS):
        if found := [(lines[name], colour) for lines, colour in scaled if name in lines]:
            lines, shades = zip(*found, strict=True)
            dashes, width = (COMPANIONS[name][1]["ls"], 0.5) if name in COMPANIONS else ("-", 0.8)
            axes.add_collection(LineCollection(lines, colors=shades, ls=dashes, lw=width, alpha=0.8))
    axes.autoscale_view()


@contextlib.contextmanager
def remembered(axes: Axes, curves: Sequence[OverlaidCurve]) -> Iterator[None]:
    """Note what the block draws, so that curves drawn one by one on the same axes end up as one plot."""
    before = set(axes.get_children())
    yield
    added = [each for each in (*axes.lines, *axes.patches, *axes.collections) if each not in before]
    vars(axes)[_EARLIER] = list(curves), added


def has_curves(axes: Axes) -> bool:
    """Whether an earlier call drew some that the user has not cleared since."""
    _, artists = vars(axes).get(_EARLIER, ([], []))
    return any(each.axes for each in artists)


def take_back(axes: Axes) -> list[OverlaidCurve]:
    """Rub out the curves of earlier calls, to be drawn again with the new ones."""
    if not has_curves(axes):
        return []
    curves, artists = vars(axes).pop(_EARLIER)
    for each in (*artists, axes.get_legend()):
        if each and each.axes:
            each.remove()
    axes.relim()
    for collection in axes.collections:  # which `relim` may overlook
        axes.update_datalim(collection.get_datalim(axes.transData).get_points())
    return curves


def start_at_zero(axes: Axes) -> None:
    """Limits that a user has set stay, and the others still follow what is drawn later."""
    if axes.get_autoscalex_on() and axes.dataLim.x0 >= 0 and axes.get_xscale() == "linear":
        axes.set_xlim(left=0, auto=None)
    if axes.get_autoscaley_on() and axes.dataLim.y0 >= 0 and axes.get_yscale() == "linear":
        axes.set_ylim(bottom=0, auto=None)
