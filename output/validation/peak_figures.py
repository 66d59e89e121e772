"""The figures of tests that have a peak load: simulated against measured, and the ratio's trends."""

import itertools
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...messages import Text
from ...validation import Validation
from ...validation.comparison import Comparison
from ...validation.modes import NO_FAILURE
from ...validation.statistics import GROSS
from ...validation.trends import band_of
from ..language import Language
from ..lent_axes import LentAxes
from ..palette import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION
from ..style import Ax, drawing
from ..units import KN
from .figures import UNSAFE, plain_log_ticks, square
from .peak_tables import MODES, TRAITS

MODE_COLOURS = BLUE, VERMILION, GREEN, PURPLE, SKY, BLACK, ORANGE  # the second orange is for a rare mode
FEWEST = 3  # tests in a band, for its median to be drawn


def draw_peaks(validation: Validation, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw simulated against measured peak load, beside the spread of their ratio, and return the figure.

    validation: what `validate` gives.
    lang: "en" or "pt".
    ax: two matplotlib Axes to draw on.
    """
    say, beams = Language(lang), validation.with_peak
    with drawing(lang, (7.2, 3.6), ax, panels=2) as figure:
        parity, spread = figure.subplots(1, 2)
        peaks = np.array([(beam.measured_peak_load, beam.peak_load) for beam in beams], float) / KN
        _by_mode(parity, dict(zip(beams, peaks, strict=True)), say)
        square(parity, "", peaks, True, say)
        parity.set(xlabel=say(Text("Measured peak (kN)")), ylabel=say(Text("Simulated peak (kN)")))
        ratios = [beam.peak_ratio or 0.0 for beam in beams]
        low, high = min(0.5, *ratios), max(1.05 * GROSS, *ratios)
        spread.axvspan(1, high, color=UNSAFE, lw=0, zorder=0)
        spread.hist(ratios, bins=30, range=(low, high), color=GREY, rwidth=0.9)
        spread.axvline(GROSS, color=BLACK, lw=0.7, ls=":")
        spread.set(xlabel=say(Text("Simulated / measured")), ylabel=say(Text("Tests")), xlim=(low, high))
        spread.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
        _legend(figure, parity)
    return figure.figure


def draw_peak_trends(validation: Validation, lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the ratio of the peaks against a/d, size, steel ratio and strength, and return the figure.

    validation: what `validate` gives.
    lang: "en" or "pt".
    ax: four matplotlib Axes to draw on.
    """
    say, beams = Language(lang), validation.with_peak
    ratios = [beam.peak_ratio or 0.0 for beam in beams]
    low, high = 0.95 * min(0.5, *ratios), 1.05 * max(GROSS, *ratios)
    with drawing(lang, (7.2, 5.2), ax, panels=4) as figure:
        grid = figure.subplots(2, 2, sharey=True)
        for axes, (trait, (label, factor)) in zip(grid.flat, TRAITS.items(), strict=True):
            points = {
                beam: (factor * x, beam.peak_ratio or 0.0) for beam in beams if (x := beam.proportions[trait])
            }
            _by_mode(axes, points, say)
            groups: dict[int, list[tuple[float, float]]] = {}
            for point in sorted(points.values()):
                groups.setdefault(band_of(trait, point[0] / factor), []).append(point)
            medians = [np.median(group, axis=0) for group in groups.values() if len(group) >= FEWEST]
            axes.plot(*np.reshape(medians, (-1, 2)).T, "s-", color=BLACK, lw=1.2, ms=3)
            axes.axhspan(1, high, color=UNSAFE, lw=0, zorder=0)
            axes.axhline(1, color=GREY, lw=0.7, zorder=1.5)
            axes.axhline(GROSS, color=BLACK, lw=0.7, ls=":")
            axes.set(xlabel=say(label), ylim=(low, high))
            along = [x for x, _ in points.values()] or [1.0]
            axes.set_xlim(min(along) / 1.1, max(along) * 1.1)  # all the tests may share one value
            if max(along) > 10 * min(along):
                axes.set_xscale("log")
                plain_log_ticks(axes.xaxis, (1, 2, 5), say)
        figure.supylabel(say(Text("Simulated / measured")), size=9)
        _legend(figure, axes)
    return figure.figure


def _by_mode(axes: Axes, places: Mapping[Comparison, ArrayLike], say: Language) -> None:
    """Each simulated mode has the same colour and marker in every figure."""
    modes = ["shear", *(mode for mode in MODES if mode not in ("shear", "flexure", "debonding")), "debonding"]
    for mode, color, marker in zip(modes, itertools.cycle(MODE_COLOURS), itertools.cycle("o^sDvPX*")):
        if points := [at for beam, at in places.items() if (beam.failure_mode or NO_FAILURE) == mode]:
            x, y = np.array(points, float).T
            axes.plot(x, y, marker, color=color, ms=3.5, mew=0, alpha=0.7, label=say(MODES[mode]))


def _legend(figure: Figure | LentAxes, axes: Axes) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4, markerscale=1.8)
