"""The envelopes of a verified beam, and its resistance over its demand."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...checks.verification import Verification
from ...checks.verification.names import STATES
from ...checks.verification.results import Coverage, Forces
from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text
from ..language import Language
from ..palette import BLACK, BLUE, GREEN, GREY, ORANGE, SKY, VERMILION
from ..several import Several, Sheet, renamed, stacked
from ..style import Ax, plain
from ..units import KN, KNM, METRE
from .drawing import WIDTH
from .extremes import span_extremes, support_extremes

__all__ = ["draw_coverage", "draw_envelopes"]

SERVICE_LINES = {"rare": (GREY, "-"), "frequent": (GREEN, "--"), "quasi_permanent": (ORANGE, ":")}
MOST_LABELLED = 8  # spans: with more, the values would cover each other, and the tables have them


def draw_envelopes(found: Several[Verification], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the moment, shear and reactions with their design values, and return the figure.

    found: what `verify` gives, or a list of them or a dict from label to each, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on, three for each beam.
    """
    say, titled = Language(lang), not isinstance(found, Verification)
    return stacked(lambda each: _envelopes(each, titled, say), renamed(found, Verification, say), lang, ax)


def _forces_of(found: Verification) -> Forces:
    if found.forces is None:
        raise InputError("{name}: nothing could be checked, so there are no forces to draw.", name=found.name)
    return found.forces


def _add_key(figure: Any, panels: Iterable[Axes], title: str) -> None:
    """Above the drawing, unless a title is there."""
    key = {str(each.get_label()): each for axes in panels for each in axes.get_legend_handles_labels()[0]}
    figure.legend(key.values(), key, loc=f"outside {'lower' if title else 'upper'} center", ncols=4)
    if title:
        figure.suptitle(plain(title))


def _envelopes(found: Verification, titled: bool, say: Language) -> Sheet:
    forces = _forces_of(found)
    x = forces.x / METRE

    def fill(figure: Any) -> None:
        panels = moments, shears, reactions = figure.subplots(3, sharex=True, height_ratios=[3, 2.4, 1.4])
        for axes, by_state, unit in ((moments, forces.moment, KNM), (shears, forces.shear, KN)):
            design = np.array(by_state["ultimate"]) / unit
            axes.fill_between(
                x, *design, facecolor=SKY + "55", edgecolor=BLUE, lw=1.2, label=say(STATES["ultimate"])
            )
            for state, (colour, dashes) in SERVICE_LINES.items():
                least, most = np.array(by_state[state]) / unit  # type: ignore[index]
                axes.plot(
                    x,
                    np.where(most > 0, most, np.nan),
                    dashes,
                    color=colour,
                    lw=0.9,
                    label=say(STATES[state]),
                )
                axes.plot(x, np.where(least < 0, least, np.nan), dashes, color=colour, lw=0.9)
        supports = list(support_extremes(found))
        at = [each.position / METRE for each in supports]
        least, most = np.array([each.reaction["ultimate"] for each in supports]).T / KN
        reactions.vlines(at, least, most, color=BLUE, lw=4)
        reactions.plot(at, most, "_", color=BLUE, ms=8)
        if len(supports) <= MOST_LABELLED + 1:
            _label_envelopes(found, (moments, shears, reactions), say)
        for axes, title in zip(panels, ("M (kN·m)", "V (kN)", say(Text("Reaction (kN)"))), strict=True):
            _frame(axes, found, title)
        moments.yaxis.set_inverted(True)
        reactions.set_xlabel(say(Text("Position (m)")))
        _add_key(figure, panels[:1], found.name if titled else "")

    return Sheet((WIDTH, 5.4), 3, fill)


def _label_envelopes(found: Verification, panels: tuple[Axes, Axes, Axes], say: Language) -> None:
    assert found.forces
    (moments, shears, reactions), forces = panels, found.forces
    for span in span_extremes(found):
        if moment := span.sagging["ultimate"] / KNM:
            _write(moments, span.position, moment, (0, -8), say)
    for support in support_extremes(found):
        x, (least, most) = support.position, np.array(support.reaction["ultimate"]) / KN
        if moment := support.hogging["ultimate"] / KNM:
            _write(moments, x, -moment, (0, 7), say)
        right = int(forces.x.searchsorted(x))
        for station, side in ((right - 1, -1), (right, 1)):
            if 0 <= station < len(forces.x):
                shear = max((each[station] for each in forces.shear["ultimate"]), key=abs) / KN
                _write(shears, x, shear, (12 * side, 7 if shear > 0 else -8), say)
        _write(reactions, x, most, (0, 7), say)
        _write(reactions, x, least, (-17 if x == found.beam.length else 17, 0), say)


def draw_coverage(found: Several[Verification], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the shifted design moments and the shear inside their resistances, and return the figure.

    found: what `verify` gives, or a list of them or a dict from label to each, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: two for each beam, or one if its stirrups are unknown.
    """
    say, titled = Language(lang), not isinstance(found, Verification)
    return stacked(lambda each: _coverage(each, titled, say), renamed(found, Verification, say), lang, ax)


def _coverage(found: Verification, titled: bool, say: Language) -> Sheet:
    forces = _forces_of(found)
    x, count = forces.x / METRE, 2 if forces.shear_coverage else 1

    def fill(figure: Any) -> None:
        panels = figure.subplots(count, sharex=True, squeeze=False, height_ratios=[3, 2][:count])[:, 0]
        for coverage in (forces.sagging_coverage, forces.hogging_coverage):
            _plot_coverage(panels[0], x, coverage, KNM, say)
        least, most = np.array(forces.moment["ultimate"]) / KNM
        for unshifted in (np.where(most > 0, most, np.nan), np.where(least < 0, least, np.nan)):
            panels[0].plot(x, unshifted, "--", color=BLUE, lw=0.7, label=say(Text("Before the shift")))
        _frame(panels[0], found, "M (kN·m)")
        panels[0].yaxis.set_inverted(True)
        if forces.shear_coverage:
            _plot_coverage(panels[1], x, forces.shear_coverage, KN, say)
            _frame(panels[1], found, "|V| (kN)")
            panels[1].set_ylim(bottom=0)
        panels[-1].set_xlabel(say(Text("Position (m)")))
        _add_key(figure, panels, found.name if titled else "")

    return Sheet((WIDTH, 1.2 + 1.7 * count), count, fill)


def _plot_coverage(axes: Axes, x: Array, coverage: Coverage, unit: float, say: Language) -> None:
    demand, resistance = coverage.demand / unit, coverage.resistance / unit
    axes.fill_between(x, demand, facecolor=SKY + "55", edgecolor=BLUE, lw=1, label=say(Text("Design value")))
    axes.plot(x, resistance, color=BLACK, lw=1.4, label=say(Text("Resistance")))
    if (short := np.abs(demand) > np.abs(resistance) * (1 + 1e-9)).any():
        axes.fill_between(
            x,
            demand,
            resistance,
            where=short,
            color=VERMILION,
            lw=1.5,
            zorder=3,
            label=say(Text("Shortfall")),
        )


def _frame(axes: Axes, found: Verification, title: str) -> None:
    axes.axhline(0, color=BLACK, lw=0.7)
    axes.set_ylabel(title)
    axes.margins(x=0.04, y=0.18)
    if len(found.beam.spans) <= 2 * MOST_LABELLED:
        axes.set_xticks(np.array(found.beam.support_positions) / METRE)


def _write(axes: Axes, x: float, value: float, shift: tuple[int, int], say: Language) -> None:
    text = say.number(value, "z.1f").replace("-", "−")
    axes.annotate(
        text, (x / METRE, value), shift, textcoords="offset points", ha="center", va="center", size=8
    )
