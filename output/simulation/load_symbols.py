"""Supports, hinges and loads, drawn on axes in metres along the beam and mm down."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.markers import CARETDOWN, CARETUP
from matplotlib.path import Path

from ...constitutive.law import Array
from ...fem.beam import Beam
from ...fem.loads import AxialLoad, Couple, Force, PointLoad, UniformLoad
from ...messages import joined
from ..language import Language
from ..palette import BLACK, GREY, VERMILION
from ..units import METRE
from .elevation import axial_pushes, faces, uniform_tiers
from .labels import has_load_labels, load_label, settlement_label, temperature_labels

BACKING = {"facecolor": "white", "alpha": 0.8, "pad": 0.5, "linewidth": 0}  # keeps a label clear of lines
TRIANGLE = [(0.0, 0.0), (0.6, -1.0), (-0.6, -1.0), (0.0, 0.0)]
SYMBOLS: dict[str, list[list[tuple[float, float]]]] = {  # strokes that hang from the point of support
    "pin": [TRIANGLE, [(-1, -1), (1, -1)]],
    "roller": [TRIANGLE, [(-1, -1.35), (1, -1.35)]],
    "spring": [
        [(0, 0), (0, -0.2), (0.5, -0.35), (-0.5, -0.65), (0.5, -0.95), (0, -1.1), (0, -1.35)],
        [(-1, -1.35), (1, -1.35)],
    ],
}


def plot_supports(axes: Axes, beam: Beam, sag: Callable[[float], float] = lambda x: 0.0) -> None:
    """Draw the supports and the hinges. `sag` is how far the drawing has moved down at a position."""
    size, overhang = min(20, 400 / len(beam.supports)), 0.2 * beam.section.height
    for support, x in zip(beam.supports, beam.support_positions, strict=True):
        top, bottom = np.add(faces(beam, x), sag(x))
        axes.update_datalim([(x / METRE, bottom + overhang)])  # room for the symbol
        if support.kind == "fixed":
            axes.plot([x / METRE] * 2, [top - overhang, bottom + overhang], color=BLACK, lw=size / 5)
        elif support.kind != "free":
            symbol = Path.make_compound_path(*(Path(stroke) for stroke in SYMBOLS[support.kind]))
            scale = np.abs(symbol.vertices).max()  # matplotlib shrinks each marker to fit a square
            axes.plot(
                x / METRE, bottom, marker=symbol, ms=0.8 * size * scale, mfc="none", mec=BLACK, clip_on=False
            )
        if support.rotational_stiffness:
            axes.plot(x / METRE, bottom, "o", ms=size / 2, mfc="none", mec=BLACK)
    for x in beam.hinges:
        top, bottom = np.add(faces(beam, x), sag(x))
        axes.plot([x / METRE] * 2, [top, bottom], color=BLACK, lw=0.8)
        axes.plot(
            x / METRE, (top + bottom) / 2, "o", ms=0.4 * size, mfc="white", mec=BLACK, mew=1.2, zorder=5
        )


def plot_loads(axes: Axes, beam: Beam, face: float, height: float, say: Language) -> float:
    """Stack the uniform loads on the depth `face`, with the others above them. Return the top of the stack.

    `height` is that of the beam's drawing, and sets the size of the arrows.
    """
    uniform, labelled = uniform_tiers(beam), has_load_labels(beam)
    top, tiers = face, max((level + 1 for _, level in uniform), default=0)
    forces = [load for load in beam.loads if isinstance(load, Force)]
    others = [(load, tiers) for load in forces if not isinstance(load, UniformLoad)]
    for load, level in [*uniform, *others]:
        colour = GREY if load.held else VERMILION
        if isinstance(load, UniformLoad):
            x, y = _plot_uniform(axes, beam, load, face - 0.6 * height * level, 0.3 * height, colour)
        elif isinstance(load, PointLoad):
            x, y = load.at, face - (0.6 * tiers + (0.3 if tiers else 0.7)) * height
            _arrows(axes, np.array([x]), faces(beam, x)[0], np.array([y]), np.array([load.value]), colour)
        elif isinstance(load, Couple):
            x, y = load.at, faces(beam, load.at)[0] - 0.05 * height
            turn = "↻" if load.value > 0 else "↺"
            axes.text(
                x / METRE, sum(faces(beam, x)) / 2, turn, color=colour, size=26, ha="center", va="center"
            )
        else:
            x, y = _plot_axial(axes, beam, load, colour), beam.section.centroid
        if labelled:
            _label(
                axes,
                say(load_label(beam, load)),
                (x, y),
                (0, 2),
                ha="center",
                va="bottom",
                color=colour,
            )
        top = min(top, y)
    _plot_imposed(axes, beam, say)
    return top


def _plot_uniform(
    axes: Axes, beam: Beam, load: UniformLoad, base: float, height: float, colour: str
) -> tuple[float, float]:
    """Draw arrows as long as the load is large, and return where the label goes."""
    start, end = beam.extent(load)
    at = np.linspace(start, end, 2 + int(24 * (end - start) / beam.length))
    values = np.linspace(load.value, load.value + load.rise, len(at))
    tails = base - height * np.abs(values) / (np.abs(values).max() or 1.0)
    long = base - tails > 0.25 * height  # a shorter arrow would be all head
    _arrows(axes, at[long], base, tails[long], values[long], colour)
    axes.plot(at / METRE, tails, color=colour, lw=0.8)
    if load.rise:
        axes.fill_between(at / METRE, base, tails, color=colour, alpha=0.12, lw=0)
    return (start + end) / 2, base - height


def _arrows(axes: Axes, at: Array, base: float, tails: Array, values: Array, colour: str) -> None:
    axes.vlines(at / METRE, base, tails, color=colour, lw=1)
    down = values > 0
    # The caret markers have their tip on the point.
    axes.plot(at[down] / METRE, np.full(down.sum(), base), ls="", marker=CARETDOWN, color=colour)
    axes.plot(at[~down] / METRE, tails[~down], ls="", marker=CARETUP, color=colour)


def _plot_axial(axes: Axes, beam: Beam, load: AxialLoad, colour: str) -> float:
    """Draw the force or the pair of forces, and return where the label goes."""
    pushes = axial_pushes(beam, load)
    head = "<|-" if load.value > 0 else "-|>"
    style = {"arrowstyle": head, "color": colour, "shrinkA": 0, "shrinkB": 0}
    for x, side in pushes:
        at = x / METRE, beam.section.centroid
        axes.annotate("", at, (28 * side, 0), textcoords="offset points", arrowprops=style)
    x, side = pushes[-1]
    return x + 0.07 * side * beam.length


def _plot_imposed(axes: Axes, beam: Beam, say: Language) -> None:
    """Write each settlement beside its support, and the changes of temperature above the drawing."""
    for number, x in enumerate(beam.support_positions, 1):
        if text := settlement_label(beam, number):
            align, shift = ("right", -13) if number == len(beam.supports) else ("left", 13)
            _label(axes, say(text), (x, faces(beam, x)[1]), (shift, -9), ha=align, va="center", color=GREY)
    axes.set_title(say(joined(temperature_labels(beam), "\n")), loc="right", size=9, color=GREY)


def _label(axes: Axes, text: str, at: tuple[float, float], shift: tuple[int, int], **style: Any) -> None:
    """Write near the point (x, depth), `shift` points to the right and up."""
    place = at[0] / METRE, at[1]
    axes.annotate(text, place, shift, textcoords="offset points", zorder=4, bbox=BACKING, **style)
