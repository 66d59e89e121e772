"""The beam as it was entered: its elevation with supports and loads, and its reinforced sections."""

import math
import string
import textwrap
from collections.abc import Collection, Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ...fem.beam import Beam
from ...messages import Text
from ..language import Language
from ..palette import BLACK, GREY, ROW_COLOURS
from ..several import Several, Sheet, labelled, stacked
from ..style import Ax, plain
from ..units import METRE
from . import elevation
from .elevation import MAX_CUTS, Cut
from .labels import MAX_LABELS, concrete_key, row_key, row_label, stages_label
from .load_symbols import plot_loads, plot_supports
from .rows import kind_of, row_line, stands_out

CUTS_PER_ROW = 3
LINE_LETTERS, LINE_HEIGHT = 150, 0.15  # of the stages' names; the height is in inches
IN_METRES = np.array([1 / METRE, 1.0])  # scales an (x, depth) point for the elevation's axes


@runtime_checkable
class WithBeam(Protocol):
    """A case, a result or a check."""

    @property
    def beam(self) -> Beam: ...


def draw_model(beam: Several[Beam | WithBeam], lang: str = "en", *, ax: Ax = None) -> Figure:
    """Draw the elevation and each different section, and return the figure.

    Growing loads are coloured, and held ones grey.

    beam: a beam, case or result, or a list of them or a dict from label to each, which are stacked.
    lang: "en" or "pt".
    ax: matplotlib Axes to draw on: for each beam, one for the elevation and one for each section.
    """
    say = Language(lang)
    kinds: tuple[Any, ...] = Beam, WithBeam
    beams: list[tuple[str, Any]] = [
        (name, getattr(each, "beam", each)) for name, each in labelled(beam, kinds, say).items()
    ]
    return stacked(lambda named: _model(*named, say), beams, lang, ax)


def _model(name: str, beam: Beam, say: Language) -> Sheet:
    heading = [*plain(name).splitlines(), *_stage_lines(beam, say)]
    cuts = elevation.distinct_cuts(beam) if beam.parts else []
    shown = min(len(cuts), MAX_CUTS)
    rows = math.ceil(shown / CUTS_PER_ROW)

    def side_by_side(figure: Any) -> None:
        side, across = figure.subplots(1, 2, width_ratios=[3.4, 1])
        plot_elevation(side, beam, say)
        _plot_section(across, beam, elevation.typical_cut(beam), say)
        across.set_xlabel(say(Text("Section (mm)")))
        _head(figure, heading, bool(name))

    def with_cuts(figure: Any) -> None:
        above, below = figure.subfigures(2, height_ratios=[3.3, 2.1 * rows], squeeze=False)[:, 0]
        side = above.subplots()
        plot_elevation(side, beam, say)
        # Each section has an empty column on its right, for the labels of its bars.
        grid = below.add_gridspec(rows, 2 * min(len(cuts), CUTS_PER_ROW))
        _plot_cuts(side, [below.add_subplot(grid[2 * number]) for number in range(shown)], beam, cuts, say)
        caption = Text("Sections (mm)")
        if len(cuts) > MAX_CUTS:
            caption = Text("The first {shown} of {count} sections (mm)", shown=MAX_CUTS, count=len(cuts))
        below.supxlabel(say(caption), size=9)
        _head(figure, heading, bool(name))

    if not beam.parts:
        return Sheet((9.5, 2.9 + LINE_HEIGHT * len(heading)), 2, side_by_side)
    return Sheet((9.5, 3.3 + 2.1 * rows + LINE_HEIGHT * len(heading)), 1 + shown, with_cuts)


def plot_elevation(axes: Axes, beam: Beam, say: Language) -> None:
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
    if key := _key(beam, {panel.material for panel in panels}, say):
        axes.legend(handles=key, loc="lower left", bbox_to_anchor=(0, 1), ncols=4, borderaxespad=0)


def _key(beam: Beam, seen: Collection[str], say: Language) -> list[Artist]:
    """The concretes, if there are several, and the laminates and tendons."""
    key: list[Artist] = [
        Patch(facecolor=tone, edgecolor=BLACK, lw=0.6, label=plain(say(label), 36))
        for label, tone in concrete_key(beam, seen)
    ]
    return key + [
        Line2D([], [], color=colour, lw=2, label=say(label)) for label, colour in row_key(beam).items()
    ]


def _stage_lines(beam: Beam, say: Language) -> list[str]:
    lines = textwrap.wrap(say(stages_label(beam)), LINE_LETTERS, max_lines=6)
    return [line.replace("$", r"\$") for line in lines]


def _head(figure: Figure, lines: Sequence[str], named: bool) -> None:
    if lines:
        figure.suptitle("\n".join(lines), x=0.01, ha="left", size=8.5 + named, color=BLACK if named else GREY)


def _plot_reinforcement(axes: Axes, beam: Beam) -> None:
    x, top, bottom = elevation.stirrup_lines(beam).T
    axes.vlines(x / METRE, top, bottom, color=GREY, lw=0.4)
    for row in beam.reinforcement:
        line, width = row_line(beam, row) * IN_METRES, 2.4 if stands_out(beam, row) else 1.2
        axes.plot(*line.T, color=ROW_COLOURS[kind_of(row)], lw=width, solid_capstyle="butt")


def _plot_cuts(side: Axes, panels: Sequence[Axes], beam: Beam, cuts: Sequence[Cut], say: Language) -> None:
    """Letter the cuts on the elevation, and draw them all to one scale."""
    corners = np.concatenate([ring for cut in cuts for ring in cut.section.rings])
    low, high = corners.min(axis=0), corners.max(axis=0)
    margin = 0.04 * (high - low).max()
    for axes, cut, letter in zip(panels, cuts, string.ascii_uppercase, strict=False):
        x, section, along = cut.x, cut.section, side.get_xaxis_transform()
        side.plot([x / METRE] * 2, [section.top, side.get_ylim()[0]], "-.", color=GREY, lw=0.6, zorder=1.5)
        side.annotate(
            letter, (x / METRE, 0), (3, 3), xycoords=along, textcoords="offset points", weight="bold"
        )
        _plot_section(axes, beam, cut, say)
        for label in axes.texts:
            label.set_in_layout(False)
        axes.set(
            xlim=(low[0] - margin, high[0] + margin), ylim=(high[1] + margin, low[1] - margin), anchor="E"
        )
        axes.set_title(say(Text("{letter}: x = {x:.2f} m", letter=letter, x=x / METRE)), size=9)


def _plot_section(axes: Axes, beam: Beam, cut: Cut, say: Language) -> None:
    tones, section = elevation.tones(beam), cut.section
    # The largest first, so that a piece inside another's hole is not painted over.
    for piece in sorted(section.pieces, key=lambda piece: -np.ptp(piece.outline, axis=0).prod()):
        for ring, colour in (
            (piece.outline, tones[piece.material]),
            *((hole, "white") for hole in piece.holes),
        ):
            axes.fill(*np.array(ring).T, facecolor=colour, edgecolor=BLACK, lw=0.8)
    for row, depth, strips in cut.marks:
        for strip in strips:
            axes.plot(strip, [depth] * 2, color=ROW_COLOURS[kind_of(row)], lw=2.5, clip_on=False)
    _label_rows(axes, beam, cut, say)
    across = np.concatenate(section.rings)[:, 0]
    axes.set_xticks([across.min(), across.max()], ["0", say.number(np.ptp(across), ".4g")])
    axes.set_yticks(
        [section.top, section.bottom], [say.number(y, "z.4g") for y in (section.top, section.bottom)]
    )
    axes.set_aspect("equal")
    axes.yaxis.set_inverted(True)
    axes.grid(False)


def _label_rows(axes: Axes, beam: Beam, cut: Cut, say: Language) -> None:
    """Rows that lie close together share a block of lines."""
    blocks: list[tuple[float, list[tuple[str, str]]]] = []
    for each in sorted(cut.marks, key=lambda each: each.depth):
        if not blocks or each.depth - blocks[-1][0] > 0.25 * cut.section.height:
            blocks.append((each.depth, []))
        blocks[-1][1].append((plain(say(row_label(beam, each)), 45), ROW_COLOURS[kind_of(each.row)]))
    for depth, labels in blocks:
        lines = [(line, colour) for text, colour in labels for line in text.split("\n")]
        lines = lines if len(lines) <= 4 else [*lines[:3], ("…", GREY)]
        for number, (line, colour) in enumerate(lines):
            axes.annotate(
                line,
                (1.04, depth),
                (0, 9.6 * ((len(lines) - 1) / 2 - number)),
                xycoords=axes.get_yaxis_transform(),
                textcoords="offset points",
                annotation_clip=False,
                va="center",
                size=8,
                color=colour,
            )
