"""The figures of a validation: each beam, predicted against measured, and the evidence for the verdict."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ...messages import Text
from ...validation import Validation
from ...validation.comparison import CURVE_SHARES, SHARES, Comparison
from ...validation.els.verdict import Verdict
from ..deflection import method_lines
from ..language import Language
from ..style import BLACK, BLUE, GREEN, GREY, VERMILION, Ax, drawing, plain
from ..units import KN
from .verdict_tables import trait_labels

__all__ = ["draw_beams", "draw_parity"]

UNSAFE = "#FBEBE0"


def drawn_methods(validation: Validation) -> dict[str, str]:
    """Jorge's A alone shows the second reading of Ic. The tables have all three."""
    return {
        name: title for name, title in validation.methods.items() if name not in ("oliveira_m4", "costa_m4")
    }


def service_range(beam: Comparison) -> tuple[float, float] | None:
    """How far a plot of it goes: the largest deflection that is compared in mm, and the load in kN."""
    share = SHARES[-1]
    point = beam.points.get(("test" if beam.measured else "simulation", share))
    if point is None or point.load <= 0:
        return None
    finite = [value for value in point.predicted.values() if value and math.isfinite(value)]
    return max([point.reference, *finite]), point.load / share * CURVE_SHARES[-1] / KN


def draw_beams(
    validation: Validation, beams: Sequence[Comparison], lang: str = "en", *, ax: Ax = None
) -> Figure:
    """Draw each beam's whole curves beside its service range, and return the figure.

    validation: what `validate` gives.
    beams: those of its beams to draw.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, two for each beam.
    """
    say, rows = Language(lang), math.ceil(len(beams) / 2)
    lines, height = method_lines(drawn_methods(validation)), 0.9 + 1.4 * rows
    with drawing(lang, (7.2, height), ax, 2 * len(beams)) as figure:
        # Fixed margins: a layout engine would take longer than everything else in the report.
        if isinstance(figure, Figure):
            figure.set_layout_engine("none")
        margins = {"left": 0.075, "right": 0.99, "top": 1 - 0.25 / height, "bottom": 0.95 / height}
        grid = figure.add_gridspec(rows, 4, hspace=0.5, wspace=0.27, **margins)
        for index, beam in enumerate(beams):
            whole, service = (figure.add_subplot(grid[2 * index + side]) for side in (0, 1))
            _draw_beam(whole, service, beam, lines)
        handles = [Line2D([], [], color=BLACK, marker=".", lw=0.6, label=say(Text("Test")))]
        handles = handles * any(beam.measured for beam in beams) + [
            Line2D([], [], color=color, ls=dashes, label=plain(say(validation.methods[name]), 30))
            for name, (color, dashes) in lines.items()
        ]
        figure.legend(handles=handles, loc="lower center", ncols=max(4, -(-len(handles) // 3)), fontsize=7)
        figure.supxlabel(say(Text("Deflection (mm)")), y=0.52 / height, size=9)
        figure.supylabel(say(Text("Total load (kN)")), x=0.005, size=9)
    return figure.figure


def _draw_beam(whole: Axes, service: Axes, beam: Comparison, lines: dict[str, tuple[str, str]]) -> None:
    for axes in (whole, service):
        axes.plot(beam.simulated.deflection, beam.simulated.load / KN, color=BLUE, lw=1.5, zorder=3)
        if beam.measured:
            axes.plot(
                beam.measured.deflection, beam.measured.load / KN, ".-", color=BLACK, lw=0.5, ms=2, zorder=4
            )
        axes.tick_params(labelsize=7, length=2, pad=1.5)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    for name, (color, dashes) in lines.items():
        if curve := beam.curves.get(name):
            service.plot(curve.deflection, curve.load / KN, dashes, color=color, lw=0.8)
    whole.set_title(plain(beam.id, 45), size=8.5, pad=3, y=1)
    whole.set_xlim(left=0)
    whole.set_ylim(bottom=0)
    if reach := service_range(beam):
        service.set(xlim=(0, 1.15 * max(reach[0], 1e-3)), ylim=(0, reach[1]))


def draw_parity(validation: Validation, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the simulated peak and each method's deflection against the tests, and return the figure.

    validation: what `validate` gives.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: one for the peak, and one for each method.
    """
    say, beams, methods = Language(lang), validation.tested, drawn_methods(validation)
    rows = math.ceil((len(methods) + 1) / 4)
    with drawing(lang, (7.2, 0.5 + 1.95 * rows), ax, len(methods) + 1) as figure:
        grid = figure.add_gridspec(rows, 4)
        peaks = np.array(
            [(beam.measured.peak_load, beam.peak_load) for beam in beams if beam.measured], float
        )
        axes = figure.add_subplot(grid[0])
        axes.plot(*peaks.T / KN, "s", color=BLACK, ms=3)
        square(axes, say(Text("Peak load (kN)")), peaks / KN, True, say)
        levels = [[beam.points["test", share] for beam in beams] for share in (0.4, 0.6)]
        pairs = np.array(
            [[[(p.reference, p.predicted[name]) for p in level] for level in levels] for name in methods],
            float,
        )
        for index, title in enumerate(methods.values()):
            axes = figure.add_subplot(grid[index + 1])
            for points, share, marker, color in zip(
                pairs[index], (0.4, 0.6), "o^", (BLUE, VERMILION), strict=True
            ):
                label = say(Text("Deflection (mm) at {share:.0%} of the peak", share=share))
                axes.plot(*points.T, marker, color=color, ms=3, mew=0, alpha=0.85, label=label)
            square(axes, plain(say(title), 18), pairs, False, say)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=2, markerscale=2)
        figure.supxlabel(say(Text("Measured")), size=9)
        figure.supylabel(say(Text("Predicted")), size=9)
    return figure.figure


def square(axes: Axes, title: str, values: np.ndarray, high_is_unsafe: bool, say: Language) -> None:
    usable = values[np.isfinite(values) & (values > 0)]
    ends = (usable.min() / 1.5, usable.max() * 1.5) if usable.size else (0.1, 10.0)
    axes.fill_between(ends, ends, ends[high_is_unsafe], color=UNSAFE, lw=0, zorder=0)
    axes.plot(ends, ends, color=GREY, lw=0.7, zorder=1)
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, box_aspect=1)
    axes.set_title(title, size=8.5)
    axes.tick_params(labelsize=7)
    for axis in (axes.xaxis, axes.yaxis):
        plain_log_ticks(axis, (1,) if ends[1] > 100 * ends[0] else (1, 2, 5), say)


def plain_log_ticks(axis: Axis, steps: tuple[int, ...], say: Language) -> None:
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_minor_locator(NullLocator())
    axis.set_major_formatter(FuncFormatter(lambda value, _: say.number(value)))


def draw_capacity(verdict: Verdict, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw each test's peak over its capacity, by both readings of the load, and return the figure.

    verdict: the `verdict` of what `validate` gives.
    lang: "en" or "pt".
    ax: a matplotlib Axes to draw on.
    """
    say, beams = Language(lang), sorted(verdict.capacities, key=lambda each: (each.disputed, each.audited))
    names, audited, thesis = zip(*((each.id, each.audited, each.thesis) for each in beams), strict=True)
    with drawing(lang, (6.5, 4.6), ax) as figure:
        axes = figure.subplots()
        axes.axvline(1, color=BLACK, lw=0.8)
        axes.hlines(names, audited, thesis, color=GREY, lw=0.6)
        axes.plot(
            thesis, names, "D", color=VERMILION, mfc="none", ms=6, label=say(Text("As the thesis read it"))
        )
        axes.plot(audited, names, "o", color=BLUE, ms=4, label=say(Text("Audited")))
        axes.set(xlabel=say(Text("Measured peak over plastic capacity")), xlim=0)
        axes.tick_params(axis="y", labelsize=7.5)
        axes.legend(loc="lower right")
    return figure.figure


def draw_trends(verdict: Verdict, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the errors of Jorge's formula and NBR 6118 against each trait, and return the figure.

    verdict: the `verdict` of what `validate` gives.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, a row of four for the tests and one for the simulation.
    """
    say, jorge = Language(lang), Text("Proposal, {author}", author="Jorge")
    series = {
        "jorge": (say(jorge), "o", VERMILION, VERMILION),
        "jorge_m4": (say(Text("{title} (Ic in m⁴)", title=jorge)), "o", VERMILION, "none"),
        "nbr6118": ("NBR 6118", "+", GREEN, GREEN),
    }
    references = say(Text("Predicted / measured")), say(Text("Predicted / simulated"))
    with drawing(lang, (7.2, 4.6), ax, panels=8) as figure:
        grid = figure.subplots(2, 4, sharex="col", sharey=True)
        for row, trends, reference in zip(grid, verdict.trends.values(), references, strict=True):
            for axes, trait in zip(row, trait_labels(say), strict=True):
                x = [each.traits[trait] for each in trends]
                for name, (label, marker, color, face) in series.items():
                    ratios = np.array([each.ratios[name] for each in trends], dtype=float)
                    axes.plot(x, ratios, marker, color=color, mfc=face, ms=3.5, mew=0.7, label=label)
                axes.set_yscale("log")
            row[0].set_ylabel(reference)
        low = min(axes.get_ylim()[0] for axes in grid.flat)
        high = max(axes.get_ylim()[1] for axes in grid.flat)
        for axes in grid.flat:
            axes.axhspan(low, 1, color=UNSAFE, lw=0, zorder=0)
            axes.axhline(1, color=GREY, lw=0.7, zorder=1.5)
            axes.set_ylim(low, high)
            plain_log_ticks(axes.yaxis, (1, 2, 5), say)
        for axes, label in zip(grid[1], trait_labels(say).values(), strict=True):
            axes.set_xlabel(label)
        figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=3, markerscale=1.5)
    return figure.figure
