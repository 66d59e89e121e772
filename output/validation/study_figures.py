"""The figures of a study: the scatter band of its curves, which inputs matter, and how they are drawn."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...messages import Text
from ...validation.studies import Study
from ...validation.studies.band import Band
from ...validation.studies.design import Method
from ...validation.studies.distributions import Input, Levels
from ...validation.studies.summary import Spread
from ..language import Language
from ..style import BLUE, GREY, SKY, VERMILION, Ax, drawing, plain
from ..units import KN

KINDS = {"grid": Text("main effects of an ANOVA"), "sobol": Text("Sobol indices, with their 95% intervals")}
MOST_NAMED = 8  # levels of one input, for their names to stay legible


def draw_band(name: str, band: Band, lang: str = "en", *, ax: Ax = None) -> Figure:
    say = Language(lang)
    p5, p25, median, p75, p95 = band.load / KN
    with drawing(lang, ax=ax) as figure:
        axes = figure.subplots()
        for low, high, alpha, ends in ((p5, p95, 0.18, (5, 95)), (p25, p75, 0.35, (25, 75))):
            label = say(Text("{low} to {high}%", low=ends[0], high=ends[1]))
            axes.fill_between(band.deflection, low, high, color=BLUE, linewidth=0, alpha=alpha, label=label)
        axes.plot(band.deflection, median, color=BLUE, label=say(Text("median")))
        label = say(Text("peaks of {count} runs", count=band.curves))
        axes.plot(
            band.peaks[0], band.peaks[1] / KN, ".", color=VERMILION, markersize=2.5, alpha=0.6, label=label
        )
        axes.set(
            title=plain(name),
            xlabel=say(Text("Deflection (mm)")),
            ylabel=say(Text("Load (kN); 0 once a beam has failed")),
            xlim=(0, None),
            ylim=(0, None),
        )
        figure.legend(loc="outside lower center", ncols=4)
    return figure.figure


def draw_shares(
    name: str, outputs: dict[str, Spread], method: Method, lang: str = "en", *, ax: Ax = None
) -> Figure:
    """One panel for each output. They are keyed by title, and all must have shares."""
    say = Language(lang)
    names = [plain(each, 30) for each in next(iter(outputs.values())).shares]
    # Only on a grid is the sum of the inputs' effects exact, so that what is left must be interactions.
    rest = (
        []
        if method == "sobol"
        else [say(Text("interactions") if method == "grid" else Text("not explained"))]
    )
    labels = names + rest * (len(names) > 1)
    columns = min(len(outputs), 3)
    rows = math.ceil(len(outputs) / columns)
    size = 2.5 + 2.2 * columns, 0.8 + rows * (0.7 + (0.4 if method == "sobol" else 0.3) * len(labels))
    with drawing(lang, size, ax, len(outputs)) as figure:
        panels = list(figure.subplots(rows, columns, sharey=True, squeeze=False).flat)
        for axes, (output, spread) in zip(panels, outputs.items(), strict=False):
            if method == "sobol":
                _draw_indices(axes, spread, say)
            else:
                shares = [100 * share for share in spread.shares.values()]
                lengths = [*shares, max(100 - sum(shares), 0)][: len(labels)]
                bars = axes.barh(range(len(labels)), lengths, color=[BLUE] * len(shares) + [GREY])
                axes.bar_label(bars, fmt="%.0f", padding=2)
            axes.set(title=plain(say(output), 30), xlim=(0, 112), ylim=(len(labels) - 0.4, -0.6))
            axes.set_yticks(range(len(labels)), labels)
            axes.grid(False, axis="y")
        for axes in panels[len(outputs) :]:
            axes.remove()
        if method == "sobol":
            figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=2)
        kind = say(KINDS.get(method) or Text("from a fitted sum of the inputs' effects"))
        figure.supxlabel(say(Text("Share of the variance (%): {kind}", kind=kind)), fontsize=9)
        figure.suptitle(plain(name, 45), x=0.01, horizontalalignment="left")
    return figure.figure


def _draw_indices(axes: Axes, spread: Spread, say: Language) -> None:
    indices, places = spread.sobol.values(), np.arange(len(spread.sobol))
    for label, colour, shift, found in (
        (
            Text("First order"),
            BLUE,
            -0.19,
            [(each.first_order, *each.first_order_interval) for each in indices],
        ),
        (Text("Total"), SKY, 0.19, [(each.total, *each.total_interval) for each in indices]),
    ):
        index, low, high = 100 * np.transpose(found)
        axes.barh(places + shift, index, 0.38, color=colour, label=say(label))
        axes.hlines(places + shift, low, high, color="black", linewidth=0.8)


def draw_inputs(study: Study, inputs: Sequence[Input], lang: str = "en", *, ax: Ax = None) -> Figure:
    """How each of these inputs of a study is distributed."""
    columns = min(len(inputs), 3)
    rows = math.ceil(len(inputs) / columns)
    with drawing(lang, (0.5 + 2.2 * columns, 1.6 * rows), ax, len(inputs)) as figure:
        for place, each in enumerate(inputs, 1):
            axes, (heading, size) = figure.add_subplot(rows, columns, place), study.column(each.name)
            if isinstance(each, Levels) and not all(type(level) in (int, float) for level in each.levels):
                axes.bar(range(len(each.levels)), 1.0, 0.6, color=BLUE)
                names = [plain(str(level), 12) for level in each.levels[:MOST_NAMED]]
                axes.set_xticks(range(len(names)), names, rotation=30, horizontalalignment="right")
            elif isinstance(each, Levels):
                axes.vlines(np.array(each.levels) / size, 0.0, 1.0, color=BLUE)
            else:
                values = [each.at(share) / size for share in np.linspace(0.001, 0.999, 2000)]
                axes.hist(values, 40, color=BLUE)
            axes.set(xlabel=plain(heading, 30), yticks=[])
            axes.spines["left"].set_visible(False)
    return figure.figure
