"""The figure of a beam's life: its deflection, cracks and tendons' stress against age, stage by stage."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ...constitutive.law import Array
from ...errors import InputError
from ...fem.logbook import stage_names
from ...fem.result import LifeCurve, Result
from ...messages import Text
from ..language import Language
from ..palette import BLACK, EVENT_COLOURS, GREY, STAGE_COLOURS
from ..several import Key, Several, Sheet, colours, label, renamed, stacked, symbol, with_room_for
from ..style import Ax, drawing, plain
from .life import stage_words, time_passes
from .life_panels import (
    AGE_TITLE,
    STAGE_TITLE,
    abscissae,
    age_reached,
    caption,
    end_label,
    panels_of,
    points_of,
)
from .overlaid_curves import outcome

MARKERS = "osD^v"  # one fewer than the colours, so that many stages differ
MOST_NAMED = 16  # stages in the legend
NAME_LETTERS, LINE_HEIGHT = 44, 0.17  # in the legend; the height is in inches


def draw_life(result: Several[Result], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the deflection, crack width and tendon stress through the stages, and return the figure.

    They are drawn against age or, if no time passes, from stage to stage.

    result: the result of a staged beam, or a list of them or a dict from label to result. They are overlaid
        if time passes for all of them, and otherwise stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, one for each of the three quantities that the beams have.
    """
    say = Language(lang)
    results = renamed(result, Result, say)
    if len(results) > 1 and all(map(time_passes, results)):
        return _overlay(results, say, ax)
    return stacked(lambda each: _life(each, say), results, lang, ax)


def _life_of(result: Result) -> LifeCurve:
    if result.life is None:
        raise InputError("{name}: the beam has no stages, so there is no life to draw.", name=result.name)
    return result.life


def _life(result: Result, say: Language) -> Sheet:
    life = _life_of(result)
    panels, (x, last_x) = panels_of(result, life), abscissae(result, life)
    key = _key(result, life, say)
    lines = math.ceil(len(key) / 2) * max(1 + str(each.get_label()).count("\n") for each in key)
    heights = [panel.height for panel in panels]

    def fill(figure: Any) -> None:
        column = figure.subplots(len(panels), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
        for axes, panel in zip(column, panels, strict=True):
            _plot_stages(axes, result, life, x, panel.values)
            if panel.last is not None:
                way = [x[-1], last_x], [panel.values[-1], panel.last]
                axes.plot(*way, ls="--", lw=1, markevery=[1], clip_on=False, **_end_style(result))
            axes.set_ylabel(say(panel.label))
        column[0].axhline(0, color=BLACK, lw=0.7, zorder=1)
        column[0].yaxis.set_inverted(True)
        if life.crack_width is not None:
            column[1].set_ylim(0, max(column[1].get_ylim()[1], 0.1))
        if time_passes(result):
            _age_axis(column[-1], x[0], last_x, say)
        else:
            _stage_axis(column, math.ceil(last_x), say)
        column[0].set_title(plain(say(caption(result)), 82), fontsize=9, color=GREY)
        figure.legend(handles=key, loc="outside lower center", ncols=2)
        figure.align_ylabels()
        figure.suptitle(plain(result.name))

    return Sheet((6.5, 1.5 + sum(heights) + LINE_HEIGHT * lines), len(panels), fill)


def _overlay(results: Sequence[Result], say: Language, ax: Ax) -> Figure:
    """A cross marks a run that ended in a stage, where the value then is known."""
    lives = [_life_of(each) for each in results]
    panels = [panels_of(each, life) for each, life in zip(results, lives, strict=True)]
    ends = [abscissae(each, life)[1] for each, life in zip(results, lives, strict=True)]
    titles = list(dict.fromkeys(panel.label for each in panels for panel in each))
    cross: dict[str, Any] = {"ls": "--", "lw": 1, "marker": "X"}
    ended = [symbol(say(Text("End of the run")), **cross)] * any(each.ended_in for each in results)
    key = Key([label(each.name, say(outcome(each)) if each.ended_in else "") for each in results], ended)
    with drawing(say.lang, with_room_for(key, 0.6 + 1.6 * len(titles)), ax, len(titles)) as figure:
        column = figure.subplots(len(titles), sharex=True, squeeze=False)[:, 0]
        for life, own, end, colour in zip(lives, panels, ends, colours(len(results)), strict=True):
            for panel in own:
                axes = column[titles.index(panel.label)]
                axes.plot(life.age, panel.values.round(6), color=colour)
                axes.set_ylabel(say(panel.label))
                if panel.last is not None:
                    way = [life.age[-1], end], [panel.values[-1], panel.last]
                    axes.plot(*way, color=colour, markevery=[1], **cross)
        column[0].axhline(0, color=BLACK, lw=0.7, zorder=1)
        column[0].yaxis.set_inverted(True)
        _age_axis(column[-1], min(life.age[0] for life in lives), max(ends), say)
        key.add_to(figure, say)
        figure.align_ylabels()
    return figure.figure


def _plot_stages(axes: Axes, result: Result, life: LifeCurve, x: Array, values: Array) -> None:
    """Each stage has a marker at its end if it was completed."""
    for stage in np.unique(life.stage).tolist():
        points = points_of(life, stage)
        first, last = points.start, points.stop - 1
        marked = [-1] if stage < len(result.stages) else []
        # Where nothing moves, a larger marker shows around that of the stage before.
        hidden = stage and x[last] == x[first] and np.isclose(values[last], values[first])
        style: dict[str, Any] = _style(stage) | ({"ms": 10} if hidden else {})
        axes.plot(x[points], values[points].round(6), markevery=marked, clip_on=False, **style)
        if marked:
            axes.axvline(x[last], color=GREY, lw=0.6, ls=":", zorder=1)


def _style(stage: int) -> dict[str, Any]:
    colour, marker = STAGE_COLOURS[stage % len(STAGE_COLOURS)], MARKERS[stage % len(MARKERS)]
    return {"color": colour, "marker": marker, "ms": 6, "mec": "white", "mew": 0.5, "zorder": 3 - stage / 1e3}


def _end_style(result: Result) -> dict[str, Any]:
    colour = EVENT_COLOURS["failure"] if result.end_reason == "failure" else GREY
    return {"color": colour, "marker": "X", "ms": 7.5, "mec": "white", "mew": 0.6}


def _key(result: Result, life: LifeCurve, say: Language) -> list[Artist]:
    """The stages that the beam entered, with the age at which each ended."""
    beam, key = result.beam, list[Artist]()
    names = stage_names(beam)[: life.stage[-1] + 1]
    for stage, name in enumerate(names[:MOST_NAMED]):
        text = f"{stage + 1}. {plain(say(stage_words(beam, name)), NAME_LETTERS)}"
        if until := say(age_reached(result, stage)):
            text += ("\n" if len(text + until) > NAME_LETTERS else ", ") + until
        key.append(Line2D([], [], label=text, **_style(stage)))
    if more := len(names[MOST_NAMED:]):
        key.append(Line2D([], [], ls="", label=say(Text("Further stages: {count}", count=more))))
    if result.ended_in:
        key.append(Line2D([], [], ls="--", lw=1, label=say(end_label(result)), **_end_style(result)))
    return key


def _age_axis(axes: Axes, first: float, last: float, say: Language) -> None:
    axes.set(xscale="log", xlabel=say(AGE_TITLE))
    decades = math.log10(last / first)
    steps = (1.0,) if decades > 3.2 else (1.0, 2.0, 5.0)
    axes.xaxis.set_major_locator(LogLocator(subs=steps, numticks=20) if decades > 1 else MaxNLocator(6))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.xaxis.set_major_formatter(FuncFormatter(lambda days, _: say.number(days, ".7g")))


def _stage_axis(column: Sequence[Axes], count: int, say: Language) -> None:
    axes = column[-1]
    shown = np.arange(0, count, math.ceil(count / 20))
    axes.set_xticks(shown + 0.5, [str(stage + 1) for stage in shown])
    axes.tick_params(axis="x", length=0)
    axes.set_xlabel(say(STAGE_TITLE))
    for each in column:
        each.grid(False, axis="x")
