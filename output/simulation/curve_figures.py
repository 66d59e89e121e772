"""Figures of curves: load against deflection, load against each gauge, and the material laws."""

import itertools
import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...errors import InputError
from ...fem.analysis import Gauge
from ...fem.result import Result
from ...messages import Text, joined, printable
from ..language import Language
from ..lent_axes import checked_axes
from ..names import material_name
from ..palette import BLACK, BLUE, EVENT_COLOURS, EVENT_MARKERS, GREY, WARNING
from ..several import DASHES, Key, Several, colours, label, renamed, symbol, with_room_for
from ..style import Ax, drawing, plain
from ..units import KN, PER_MIL
from .curve_axes import bare_curve, curve_name, deflection_title, load_axis, load_title, measured_name
from .growing_loads import has_load, held_only
from .importance import serious
from .overlaid_curves import (
    OverlaidCurve,
    draw_overlaid,
    has_curves,
    remembered,
    start_at_zero,
)
from .peak_range import range_label
from .strengthening import bare_label, origins
from .words import describe_step, ending, event_name

MOST_WARNINGS, LINE_LETTERS, LINE_HEIGHT = 4, 112, 0.135  # under a curve; the height is in inches


def draw_curve(result: Several[Result], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the load-deflection curve with its events, test and serious warnings, and return the figure.

    One curve also gets the range of its peak. A strengthened beam gets the curve that it would have without
    the strengthening.

    result: a result, or a list of them or a dict from label to result, whose curves are overlaid.
    lang: "en" or "pt".
    ax: a matplotlib Axes to draw on. Curves that an earlier call drew there join the new ones.
    """
    say = Language(lang)
    results = renamed(result, Result, say)
    if len(results) > 1 or (ax is not None and has_curves(*checked_axes(ax, 1))):
        return draw_overlaid([OverlaidCurve.of(each) for each in results], lang, ax)
    return _draw_one_curve(results[0], say, ax)


def _draw_one_curve(result: Result, say: Language, ax: Ax) -> Figure:
    if held_only(result):
        raise InputError("{name}: no load grows, so there is no curve. Use draw_diagrams.", name=result.name)
    lines, warnings = _footnote(result, say), serious(result.warnings)
    with drawing(say.lang, (6.5, 4.2 + LINE_HEIGHT * len(lines)), ax) as figure:
        axes = figure.subplots()
        with remembered(axes, [OverlaidCurve.of(result)]):
            plot_curve(axes, result, say)
        if lines and ax is None:
            colour = WARNING if warnings else GREY
            figure.supxlabel(
                "\n".join(lines), x=0.01, ha="left", fontsize=7.5, color=colour, parse_math=False
            )
        elif warnings:  # the room around a user's axes is not ours to write in
            count = Text("Serious warnings, in the summary: {count}", count=len(warnings))
            axes.legend(loc="best", title=say(count), title_fontsize="small").get_title().set_color(WARNING)
        axes.set_title(plain(say(ending(result)), 84 if ax is None else 60), fontsize=9, color=GREY)
        figure.suptitle(plain(result.name))
    return figure.figure


def _footnote(result: Result, say: Language) -> list[str]:
    """What must travel with the figure: serious warnings, the lack of tests, and where two curves start."""
    warnings = serious(result.warnings)
    notes: list[str] = [Text("Warning: {warning}", warning=each) for each in warnings[:MOST_WARNINGS]]
    if more := len(warnings[MOST_WARNINGS:]):
        notes.append(Text("Further warnings, in the summary: {count}.", count=more))
    if result.evidence and not result.peak_load_range:
        notes.append(result.evidence.text)
    notes.append(origins(result))
    return [line for each in notes for line in textwrap.wrap(printable(say(each)), LINE_LETTERS, max_lines=5)]


def plot_curve(axes: Axes, result: Result, say: Language) -> None:
    load, title = load_axis(result)
    axes.plot(result.deflection, load, color=BLUE, zorder=3, label=say(curve_name(result)))
    if result.unstrengthened:
        axes.plot(*bare_curve(result), "-.", color=GREY, zorder=2.5, label=say(bare_label(result)))
    if (test := result.measured) is not None and has_load(result):
        name = say(measured_name(test.peak_load))
        marker = "o" if len(test.load) <= 100 else ""
        axes.plot(test.deflection, test.load / KN, "--", color=BLACK, lw=1, marker=marker, ms=2.5, label=name)
    elif peak := result.measured_peak_load:
        name = say(measured_name(peak))
        axes.axhline(peak / KN, ls="--", color=BLACK, lw=1, label=name)
    if loads := result.peak_load_range:
        low, high = (each / KN for each in loads)
        band = axes.axhspan(low, high, color=EVENT_COLOURS["peak"], alpha=0.15, lw=0)
        band.set_label(say(range_label(loads)))
    for event in result.events:
        text = say(joined([event_name(result, event), describe_step(result, event.step)], ": "))
        axes.plot(
            event.deflection,
            load[event.step],
            EVENT_MARKERS[event.name],
            color=EVENT_COLOURS[event.name],
            markeredgecolor="white",
            markeredgewidth=0.6,
            markersize=13 if event.name == "peak" else 7.5,  # it shows around a failure at the same point
            zorder=4,
            clip_on=False,
            label=None if event.name == "target" else plain(text, 60),
        )
    axes.set(xlabel=say(deflection_title(result.monitor)), ylabel=say(title))
    start_at_zero(axes)
    axes.legend(loc="best")


def draw_gauges(result: Several[Result], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the load against each gauge's reading, and return the figure.

    result: a result, or a list of them or a dict from label to result, which are overlaid.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: one for the deflections and one for the strains, where there are any.
    """
    say = Language(lang)
    results = renamed(result, Result, say)
    gauges = [gauge for each in results for gauge in each.analysis.gauges]
    if not gauges and ax is not None:
        raise InputError("{name}: the case has no gauges to draw.", name=results[0].name)
    panels = [
        ([gauge for gauge in gauges if gauge.depth is None], 1.0, Text("Deflection (mm)")),
        (
            [gauge for gauge in gauges if gauge.depth is not None],
            PER_MIL,
            Text("Strain (‰), tension positive"),
        ),
    ]
    panels = [panel for panel in panels if panel[0]]
    if len(results) > 1:
        return _overlay_gauges(results, panels, say, ax)
    [one] = results
    load, title = load_axis(one)
    with drawing(lang, (6.5, 3.6), ax, len(panels)) as figure:
        for column, (gauges, unit, reading) in enumerate(panels, 1):
            axes = figure.add_subplot(1, len(panels), column, xlabel=say(reading), ylabel=say(title))
            for gauge, dashes in zip(gauges, itertools.cycle(DASHES)):
                axes.plot(one.gauges[gauge.name] / unit, load, dashes, label=plain(gauge.name, 30))
            axes.legend(loc="best", ncols=math.ceil(len(gauges) / 12)).set_in_layout(False)
        figure.suptitle(plain(one.name))
    return figure.figure


def _overlay_gauges(
    results: Sequence[Result], panels: Sequence[tuple[list[Gauge], float, Text]], say: Language, ax: Ax
) -> Figure:
    """A colour for each result, and a kind of line for each gauge."""
    names = dict.fromkeys(gauge.name for gauges, _, _ in panels for gauge in gauges)
    kinds = itertools.cycle(itertools.product(["", *"o^sDv"], DASHES))
    styles: dict[str, Any] = {
        name: {"marker": marker, "ls": ls, "ms": 4} for name, (marker, ls) in zip(names, kinds, strict=False)
    }
    labels = [label(each.name, "" if each.gauges else say(Text("no gauges"))) for each in results]
    key = Key(labels, [symbol(plain(name, 30), **style) for name, style in styles.items()])
    in_kN = all(has_load(each) for each in results if each.gauges)
    title = load_title(in_kN)
    with drawing(say.lang, with_room_for(key, 3.4), ax, len(panels)) as figure:
        for column, (gauges, unit, reading) in enumerate(panels, 1):
            axes = figure.add_subplot(1, len(panels), column, xlabel=say(reading), ylabel=say(title))
            for each, colour in zip(results, colours(len(results)), strict=True):
                load = each.load / KN if in_kN else each.load_factor
                for name in (gauge.name for gauge in each.analysis.gauges if gauge in gauges):
                    axes.plot(each.gauges[name] / unit, load, color=colour, markevery=0.2, **styles[name])
        key.add_to(figure, say)
    return figure.figure


def draw_materials(result: Several[Result], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw each material's stress against strain, as the run used it, and return the figure.

    result: a result, or a list of them or a dict from label to result. Materials of one name are overlaid.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, one for each material.
    """
    say = Language(lang)
    results = renamed(result, Result, say)
    names = list(dict.fromkeys(name for each in results for name in each.materials))
    rows, key = math.ceil(len(names) / 2), Key([label(each.name) for each in results])
    size = (6.5, 0.4 + 2.6 * rows) if len(results) == 1 else with_room_for(key, 2.6 * rows)
    with drawing(lang, size, ax, len(names)) as figure:
        for number, name in enumerate(names, 1):
            axes = figure.add_subplot(rows, min(2, len(names)), number)
            axes.axhline(0, color=GREY, lw=0.6)
            axes.axvline(0, color=GREY, lw=0.6)
            for each, colour in zip(results, colours(len(results)), strict=True):
                if law := each.materials.get(name):
                    axes.plot(law.strain / PER_MIL, law.stress, color=colour)
            model, *others = {each.materials[name].model for each in results if name in each.materials}
            which = "" if others or model == name else f" ({say(material_name(model))})"
            axes.set(
                title=plain(say(material_name(name)) + which, 36),
                xlabel=say(Text("Strain (‰), tension positive")),
                ylabel=say(Text("Stress (MPa)")),
            )
        if len(results) == 1:
            figure.suptitle(plain(results[0].name))
        else:
            key.add_to(figure, say)
    return figure.figure
