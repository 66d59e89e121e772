"""The beam as a checker wants to see it: each row of bars drawn out below the elevation, and its sections."""

import collections
import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from ...checks.verification import Verification
from ...checks.verification.face import Face
from ...checks.verification.names import place_name
from ...checks.verification.results import Anchorage
from ...fem import Bars, Stirrups
from ...messages import Text, joined
from ..language import Language
from ..palette import BLACK, BLUE, CONCRETE, GREY
from ..simulation.model_figure import plot_elevation
from ..style import drawing
from ..units import METRE
from .units import Units, number

WIDTH = 7.0  # inches: the text of an A4 page
MOST_ROWS, MOST_SECTIONS, PER_LINE = 30, 12, 3  # that are drawn; the tables have them all


def bar_label(index: int, row: Bars) -> Text:
    """As on a drawing: "N2: 3 φ 16", with the diameter in mm."""
    if row.count and row.diameter:
        return Text("N{index}: {count} φ {diameter:.3g}", index=index, count=row.count, diameter=row.diameter)
    return Text("N{index}: {area:.0f} mm²", index=index, area=row.area)


def stirrup_label(zone: Stirrups, units: Units) -> Text:
    spacing = units.shown(zone.spacing, "length")
    if not zone.diameter:
        return Text("{area} every {spacing}", area=units.shown(zone.area, "area"), spacing=spacing)
    return Text(
        "φ {diameter:.3g} every {spacing}, {legs} legs",
        diameter=zone.diameter,
        spacing=spacing,
        legs=zone.legs,
    )


def anchorage_length(anchorage: Anchorage) -> float:
    """The straight one, or else that with a hook; 0 if there is neither."""
    return (anchorage.length and (anchorage.length.straight or anchorage.length.hooked)) or 0.0


def draw_beam(found: Verification, lang: str = "en") -> Figure:
    say, beam = Language(lang), found.beam
    rows = sorted(enumerate(beam.bars[:MOST_ROWS], 1), key=lambda each: each[1].depth)
    below = 0.3 + 0.24 * len(rows)
    with drawing(lang, (WIDTH, 2.9 + below)) as figure:
        side, bars = figure.subplots(2, sharex=True, height_ratios=[2.4, below])
        plot_elevation(side, beam, say)
        side.set_xlabel("")
        for level, (index, row) in enumerate(rows):
            start, end = (x / METRE for x in beam.extent(row))
            left, right = (
                anchorage_length(each) / METRE for each in found.anchorages if each.number == index
            )
            bars.plot([start, end], [level] * 2, color=BLUE, lw=2, solid_capstyle="butt")
            bars.plot([start - left, end + right], [level] * 2, ":", color=BLUE, lw=1.2)
            label = say(bar_label(index, row))
            bars.annotate(
                label, ((start + end) / 2, level), (0, 3), textcoords="offset points", ha="center", size=8
            )
        bars.set(xlabel=say(Text("Position (m)")), yticks=[], ylim=(len(rows) - 0.5, -0.9))
        bars.spines.left.set_visible(False)
    return figure


def draw_sections(found: Verification, units: Units, lang: str = "en") -> Figure:
    """Those that are alike share a drawing."""
    say, alike = Language(lang), dict[object, tuple[Face, list[Text]]]()
    for place, _, face in found.sections:
        rows = sorted((row.depth, row.area, row.diameter or 0.0) for row in face.section.bars)
        alike.setdefault((*face.section.rings, *rows), (face, []))[1].append(place_name(place))
    shown = list(alike.values())[:MOST_SECTIONS]
    lines = math.ceil(len(shown) / PER_LINE)
    corners = np.concatenate([face.section.outline for face, _ in shown])
    size = np.ptp(corners, axis=0)
    with drawing(lang, (WIDTH, lines * (0.75 + min(1.3, 1.5 * size[1] / size[0])))) as figure:
        panels = figure.subplots(lines, min(len(shown), PER_LINE), squeeze=False).ravel()
        for axes, (face, names) in zip(panels, shown, strict=False):
            _plot_section(axes, face, units, say)
            axes.set_title(say(joined([*names[:3], *["…"] * (len(names) > 3)], "; ")), size=8.5)
            axes.set(
                xlim=corners[:, 0].min() + np.array([-0.03, 1.03]) * size[0],
                ylim=np.array([1.03, -0.03]) * size[1],
            )
        for axes in panels[len(shown) :]:
            axes.remove()
    return figure


def _plot_section(axes: Axes, face: Face, units: Units, say: Language) -> None:
    section = face.section
    for ring, colour in ((section.outline, CONCRETE), *((hole, "white") for hole in section.holes)):
        axes.fill(*np.array(ring).T, facecolor=colour, edgecolor=BLACK, lw=0.8)
    labels = []
    for layer in face.layers or ():
        bars = [row for row in layer.rows for _ in range(row.count or 0)]
        outside_in = bars[::2] + bars[1::2][::-1]  # so that the first row takes the corners
        for row, offset in zip(outside_in, np.linspace(-0.5, 0.5, len(bars)) * layer.spread, strict=True):
            axes.add_patch(
                Circle(
                    (section.centre_at(row.depth) + offset, row.depth),
                    (row.diameter or 0.0) / 2,
                    color=BLUE,
                    lw=0.3,
                )
            )
        counts = collections.Counter(row.diameter for row in bars)
        sizes = (Text("{count} φ {diameter:.3g}", count=n, diameter=size) for size, n in counts.items())
        labels.append((layer.depth, joined(sizes, " + ")))
    for row in () if face.layers else section.bars:
        axes.plot(
            section.centre_at(row.depth) + np.array([-0.35, 0.35]) * section.web_width,
            [row.depth] * 2,
            color=BLUE,
            lw=2,
        )
        labels.append((row.depth, units.shown(row.area, "area")))
    for depth, label in labels:
        axes.annotate(
            say(label), (1.02, depth), xycoords=axes.get_yaxis_transform(), va="center", size=7.5, color=BLUE
        )
    # Sizes run from the left of the outline, and from its top.
    across, down = (sorted({round(corner[way], 1) for corner in section.outline}) for way in (0, 1))
    across, down = (each if len(each) <= 4 else [each[0], each[-1]] for each in (across, down))
    axes.set_xticks(
        across, [say(number(units.of(x - across[0], "length"))) for x in across], size=7.5, color=GREY
    )
    axes.set_yticks(down, [say(number(units.of(y, "length"))) for y in down], size=7.5, color=GREY)
    axes.set_aspect("equal")
    axes.spines[:].set_visible(False)
    axes.grid(False)
