"""The figure of a calibration: each measured curve, with the model before and after the fit."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...messages import Text
from ...validation.calibration.results import Curve, Fit
from ..language import Language
from ..style import BLACK, BLUE, GREY, ORANGE, Ax, drawing, plain

BEYOND = 3.0  # a simulated curve runs off its panel once it is this many times as long as the test


def draw_fit(fit: Fit, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw a panel for each test. Each simulated curve ends where it really does, with a cross if it fails.

    fit: the outcome of a calibration.
    lang: "en" or "pt".
    ax: your own Axes, one for each test.

    Returns the figure.
    """
    columns = min(len(fit.curves), 3)
    rows = math.ceil(len(fit.curves) / columns)
    with drawing(lang, (max(6.5, 3.9 * columns), 0.6 + 3.4 * rows), ax, len(fit.curves)) as figure:
        for place, curve in enumerate(fit.curves, 1):
            _draw_test(figure.add_subplot(rows, columns, place), curve, Language(lang))
    return figure.figure


def _draw_test(axes: Axes, curve: Curve, say: Language) -> None:
    if curve.stress_strain:
        x_scale, y_scale, labels = 1e3, 1.0, (Text("Strain (‰)"), Text("Stress (MPa)"))
    else:
        x_scale, y_scale, labels = 1.0, 1e-3, (Text("Deflection (mm)"), Text("Load (kN)"))
    record = curve.measured
    axes.plot(
        x_scale * curve.x, y_scale * curve.y, "o", color=BLACK, markersize=2.5, label=say(Text("measured"))
    )
    if len(record.x) > len(curve.x):
        label = say(Text("not compared"))
        left_out = ~np.isin(record.x + 1j * record.y, curve.x + 1j * curve.y)
        points = x_scale * record.x[left_out], y_scale * record.y[left_out]
        axes.plot(*points, ".", color=ORANGE, markersize=2.5, zorder=1, label=label)
    for line, style, colour, label in (
        (curve.start, "--", GREY, Text("start: error {error:.1%}", error=curve.error_before)),
        (curve.fitted, "-", BLUE, Text("fitted: error {error:.1%}", error=curve.error_after)),
    ):
        x, y = x_scale * line.x, y_scale * line.y
        end = {"marker": "x", "markevery": [-1], "markersize": 7} if line.failure else {}
        axes.plot(x, y, color=colour, linestyle=style, label=say(label), **end)  # type: ignore[arg-type]
    if (furthest := BEYOND * record.x.max()) < axes.dataLim.x1 and not curve.stress_strain:
        axes.set_xlim(-0.03 * furthest, furthest)
    axes.set(title=plain(curve.name, 45), xlabel=say(labels[0]), ylabel=say(labels[1]))
    axes.legend()
