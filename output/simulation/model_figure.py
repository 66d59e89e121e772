"""The beam as it was entered: its elevation with supports and loads, and its sections with their bars."""

import math
import string
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...fem.beam import Beam
from ...fem.cross_section import CrossSection
from ...fem.section import Bars
from ...messages import Text
from ..language import Language
from ..names import material_name
from ..palette import BLACK, BLUE, GREY
from ..style import drawing, plain
from . import elevation
from .elevation import Cut
from .load_symbols import MAX_LABELS, plot_loads, plot_supports
from .units import METRE

CUTS_PER_ROW, MAX_CUTS = 3, 12
MAX_STIRRUPS = 300  # more would merge into a grey band
IN_METRES = np.array([1 / METRE, 1.0])  # scales an (x, depth) point for the elevation's axes


def draw_model(beam: Beam, lang: str = "en") -> Figure:
    """The elevation and each different section. Growing loads are coloured, and held ones grey."""
    say = Language(lang)
    if not beam.parts:
        with drawing(lang, (9.5, 2.9)) as figure:
            side, across = figure.subplots(1, 2, width_ratios=[3.4, 1])
            _plot_elevation(side, beam, say)
            _plot_section(across, beam, CrossSection(beam.cross_section(0).pieces, beam.bars), say)
            across.set_xlabel(say(Text("Section (mm)")))
        return figure
    cuts = elevation.distinct_cuts(beam)
    rows = math.ceil(min(len(cuts), MAX_CUTS) / CUTS_PER_ROW)
    with drawing(lang, (9.5, 3.3 + 2.1 * rows)) as figure:
        above, below = figure.subfigures(2, height_ratios=[3.3, 2.1 * rows], squeeze=False)[:, 0]
        side = above.subplots()
        _plot_elevation(side, beam, say)
        # Each section has an empty column on its right, for the labels of its bars.
        grid = below.add_gridspec(rows, 2 * min(len(cuts), CUTS_PER_ROW))
        places = [grid[2 * number] for number in range(min(len(cuts), MAX_CUTS))]
        _plot_cuts(side, [below.add_subplot(place) for place in places], beam, cuts, say)
        caption = Text("Sections (mm)")
        if len(cuts) > MAX_CUTS:
            caption = Text("The first {shown} of {count} sections (mm)", shown=MAX_CUTS, count=len(cuts))
        below.supxlabel(say(caption), size=9)
    return figure


def _plot_elevation(axes: Axes, beam: Beam, say: Language) -> None:
    tones, panels = elevation.tones(beam), list(elevation.panels(beam))
    corners, colours = np.array([each.corners for each in panels]), [tones[each.material] for each in panels]
    axes.add_collection(
        PolyCollection(list(corners * IN_METRES), facecolors=colours, edgecolors=colours, lw=0.4)
    )
    for ring in elevation.outlines(beam):
        axes.plot(*(ring * IN_METRES).T, color=BLACK, lw=0.8)
    for x, _ in elevation.concrete_stretches(beam)[1:]:  # a change of width would not show otherwise
        axes.plot([x / METRE] * 2, elevation.faces(beam, x), ":", color=BLACK, lw=0.7)
    _plot_reinforcement(axes, beam)
    plot_supports(axes, beam)
    top, bottom = corners[..., 1].min(), corners[..., 1].max()
    height = bottom - top
    highest = plot_loads(axes, beam, top, height, say)
    if len(beam.spans) + len(beam.hinges) <= MAX_LABELS:
        axes.set_xticks(np.array([*beam.support_positions, *beam.hinges]) / METRE)
    axes.set(
        xlabel=say(Text("Position (m)")), yticks=[], ylim=(bottom + 0.5 * height, highest - 0.4 * height)
    )
    axes.spines.left.set_visible(False)
    axes.grid(False)
    if len(tones) > 1:
        key = [
            Patch(facecolor=tone, edgecolor=BLACK, lw=0.6, label=plain(say(material_name(name)), 20))
            for name, tone in tones.items()
            if any(panel.material == name for panel in panels)
        ]
        axes.legend(handles=key, loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)


def _plot_reinforcement(axes: Axes, beam: Beam) -> None:
    cover = 0.06 * beam.section.height
    for zone in beam.stirrups or ():
        start, end = beam.extent(zone)
        at = np.arange(start + zone.spacing / 2, end, zone.spacing)
        if at.size and beam.length / zone.spacing < MAX_STIRRUPS:
            top, bottom = np.array([elevation.faces(beam, x) for x in at]).T
            axes.vlines(at / METRE, top + cover, bottom - cover, color=GREY, lw=0.4)
    for row in beam.bars:
        # Curtailed rows stand out, since they often lie on top of one that runs through.
        width = 1.2 if beam.extent(row) == (0, beam.length) else 2.4
        axes.plot(*(elevation.bar_line(beam, row) * IN_METRES).T, color=BLUE, lw=width, solid_capstyle="butt")


def _plot_cuts(side: Axes, panels: Sequence[Axes], beam: Beam, cuts: Sequence[Cut], say: Language) -> None:
    """Letter the cuts on the elevation, and draw them all to one scale."""
    corners = np.concatenate([ring for cut in cuts for ring in cut.section.rings])
    low, high = corners.min(axis=0), corners.max(axis=0)
    margin = 0.04 * (high - low).max()
    for axes, (x, section), letter in zip(panels, cuts, string.ascii_uppercase, strict=False):
        along = side.get_xaxis_transform()
        side.plot([x / METRE] * 2, [section.top, side.get_ylim()[0]], "-.", color=GREY, lw=0.6, zorder=1.5)
        side.annotate(
            letter, (x / METRE, 0), (3, 3), xycoords=along, textcoords="offset points", weight="bold"
        )
        _plot_section(axes, beam, section, say)
        for label in axes.texts:
            label.set_in_layout(False)
        axes.set(
            xlim=(low[0] - margin, high[0] + margin), ylim=(high[1] + margin, low[1] - margin), anchor="E"
        )
        axes.set_title(say(Text("{letter}: x = {x:.2f} m", letter=letter, x=x / METRE)), size=9)


def _plot_section(axes: Axes, beam: Beam, section: CrossSection, say: Language) -> None:
    tones = elevation.tones(beam)
    # The largest first, so that a piece inside another's hole is not painted over.
    for piece in sorted(section.pieces, key=lambda piece: -np.ptp(piece.outline, axis=0).prod()):
        for ring, colour in (
            (piece.outline, tones[piece.material]),
            *((hole, "white") for hole in piece.holes),
        ):
            axes.fill(*np.array(ring).T, facecolor=colour, edgecolor=BLACK, lw=0.8)
    labels: list[tuple[float, list[str]]] = []
    for row in sorted(section.bars, key=lambda row: row.depth):
        for strip in elevation.bar_strips(section, row):
            axes.plot(strip, [row.depth] * 2, color=BLUE, lw=2.5)
        if not labels or row.depth - labels[-1][0] > 0.25 * section.height:
            labels.append((row.depth, []))
        # A section of a beam with parts is cut at one place, where all of its bars are present.
        text = plain(
            say(_describe_bars(row, curtailed=not beam.parts and (row.start, row.end) != (None, None))), 45
        )
        if text not in labels[-1][1]:
            labels[-1][1].append(text)
    for depth, texts in labels:
        text = "\n".join(texts if len(texts) <= 4 else [*texts[:3], "…"])
        axes.text(1.04, depth, text, transform=axes.get_yaxis_transform(), va="center", size=8, color=BLUE)
    across = np.concatenate(section.rings)[:, 0]
    axes.set_xticks([across.min(), across.max()], ["0", say.number(np.ptp(across), ".4g")])
    axes.set_yticks(
        [section.top, section.bottom], [say.number(y, "z.4g") for y in (section.top, section.bottom)]
    )
    axes.set_aspect("equal")
    axes.yaxis.set_inverted(True)
    axes.grid(False)


def _describe_bars(row: Bars, curtailed: bool) -> Text:
    amount = Text("{area:.0f} mm²", area=row.area)
    if row.material != "steel":
        amount = Text("{area:.0f} mm² {material}", area=row.area, material=material_name(row.material))
    text = Text("{bars} at {depth:.4g} mm", bars=amount, depth=row.depth)
    return Text("{bars}, curtailed", bars=text) if curtailed else text
