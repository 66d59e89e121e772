"""The beam as entered, as data for sketch.js. Positions are in m and depths in mm. It needs no result."""

import math
import string
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...constitutive.law import Array
from ...fem.beam import Beam
from ...fem.loads import AxialLoad, Couple, Force, PointLoad, all_held
from ...fem.section import Bars
from ...messages import Text, joined
from ..language import Language
from ..simulation import elevation, labels
from ..simulation.elevation import MAX_CUTS, Cut
from ..simulation.rows import Mark, kind_of, row_line, stands_out
from ..units import METRE, Unit

MAX_DOTS = 24  # more bars in a row are drawn as a strip


def sketch(beam: Beam, say: Language, unit: Unit) -> dict[str, Any]:
    """The elevation, each different section, and the key to them."""
    tones, panels = elevation.tones(beam), list(elevation.panels(beam))
    cuts = elevation.distinct_cuts(beam) if beam.parts else [elevation.typical_cut(beam)]
    letters = string.ascii_uppercase[:MAX_CUTS] if beam.parts else [""]
    concretes = labels.concrete_key(beam, {panel.material for panel in panels})
    return side_view(beam) | {
        "panels": [{"tone": tones[each.material], "corners": _in_metres(each.corners)} for each in panels],
        "joints": [_place(beam, x) for x, _ in elevation.concrete_stretches(beam)[1:]],
        "stirrups": _in_metres(elevation.stirrup_lines(beam)),
        "settlements": [say(labels.settlement_label(beam, n + 1)) for n in range(len(beam.supports))],
        "spans": [say(Text("{value:g} {unit}", value=span / METRE, unit="m")) for span in beam.spans],
        "axis": beam.section.centroid,
        "loads": _loads(beam, say),
        "cuts": [_cut(beam, cut, letter, say, unit) for cut, letter in zip(cuts, letters, strict=False)],
        "key": [
            *({"label": say(label), "tone": tone} for label, tone in concretes),
            *({"label": say(label), "colour": colour} for label, colour in labels.row_key(beam).items()),
        ],
        "note": say(_note(beam, len(cuts))),
    }


def side_view(beam: Beam) -> dict[str, Any]:
    """What every drawing of the beam from the side has."""
    return {
        "outlines": [_in_metres(ring) for ring in elevation.outlines(beam)],
        "rows": [
            {"kind": kind_of(row), "line": _in_metres(row_line(beam, row)), "thick": stands_out(beam, row)}
            for row in beam.reinforcement
        ],
        "supports": [
            _place(beam, x) | {"kind": support.kind, "resistsTurning": bool(support.rotational_stiffness)}
            for x, support in zip(beam.support_positions, beam.supports, strict=True)
        ],
        "hinges": [_place(beam, x) for x in beam.hinges],
    }


def outline_path(*rings: Any) -> str:
    """Closed lines as one SVG path."""
    return "".join("M" + "L".join(f"{x:.5g} {y:.5g}" for x, y in ring) + "Z" for ring in rings)


def _in_metres(points: Array) -> list[list[float]]:
    """Rows of a position and its depths."""
    return np.column_stack([points[:, 0] / METRE, points[:, 1:]]).round(6).tolist()


def _place(beam: Beam, x: float) -> dict[str, Any]:
    return {"x": x / METRE, "faces": elevation.faces(beam, x)}


def _loads(beam: Beam, say: Language) -> list[dict[str, Any]]:
    labelled = labels.has_load_labels(beam)

    def common(load: Force, kind: str) -> dict[str, Any]:
        label = say(labels.load_label(beam, load)) if labelled else ""
        return {"kind": kind, "value": load.value, "held": load.held, "label": label}

    loads = [
        common(load, "uniform")
        | {"tier": tier, "rise": load.rise, "stretch": [x / METRE for x in beam.extent(load)]}
        for load, tier in elevation.uniform_tiers(beam)
    ]
    for load in beam.loads:
        if isinstance(load, PointLoad | Couple):
            loads.append(
                common(load, "point" if isinstance(load, PointLoad) else "couple") | _place(beam, load.at)
            )
        elif isinstance(load, AxialLoad):
            pushes = [(x / METRE, side) for x, side in elevation.axial_pushes(beam, load)]
            loads.append(common(load, "axial") | {"pushes": pushes})
    return loads


def _cut(beam: Beam, cut: Cut, letter: str, say: Language, unit: Unit) -> dict[str, Any]:
    tones, section = elevation.tones(beam), cut.section
    marks = sorted(cut.marks, key=lambda mark: mark.depth)
    across = np.concatenate(section.rings)[:, 0]
    width, height, web = (each / unit.size for each in (np.ptp(across), section.height, section.web_width))
    size = Text("{width:.4g} × {height:.4g} {unit}", width=width, height=height, unit=unit.name)
    if not math.isclose(web, width):
        size = Text("{size}, web {web:.4g}", size=size, web=web)
    place = Text("{letter}: x = {x:.2f} m", letter=letter, x=cut.x / METRE)
    return {
        "letter": letter,
        "x": cut.x / METRE,
        "title": say(joined([place, size], "; ") if letter else size),
        "sides": [across.min(), across.max()],
        "faces": [section.top, section.bottom],
        "pieces": [
            {"tone": tones[piece.material], "path": outline_path(piece.outline, *piece.holes)}
            for piece in section.pieces
        ],
        "rows": [
            {
                "kind": kind_of(mark.row),
                "depth": mark.depth,
                "strips": mark.strips,
                "dots": dots,
                "label": say(labels.row_label(beam, mark, unit)),
            }
            for mark, dots in zip(marks, _dots(beam, marks), strict=True)
        ],
    }


def _dots(beam: Beam, marks: Sequence[Mark]) -> list[list[tuple[float, float]] | None]:
    """For each row, the centre and diameter of its bars. None where they are not known, or not in one strip.

    Rows at one depth are spread over the width together, as at the section that most of their bars cross.
    """
    dots: list[list[tuple[float, float]] | None] = [None] * len(marks)
    layers = defaultdict[tuple[float, ...], list[tuple[int, Bars]]](list)  # with an entry for each bar
    for index, (row, depth, strips) in enumerate(marks):
        if (
            isinstance(row, Bars)
            and row.diameter
            and row.count
            and row.count <= MAX_DOTS
            and len(strips) == 1
        ):
            layers[depth, *strips[0]] += [(index, row)] * row.count
    for (_, left, right), layer in layers.items():
        starts = {beam.extent(row)[0] + 2 * beam.resolution for _, row in layer}
        bars = max(([bar for bar in layer if beam.has(bar[1], x)] for x in sorted(starts)), key=len)
        shares = sorted(np.linspace(-0.5, 0.5, len(bars)) * (len(bars) > 1), key=abs, reverse=True)
        placed = [
            (index, (left + right) / 2 + share * (right - left))
            for (index, _), share in zip(bars, shares, strict=True)
        ]
        for index, row in dict(layer).items():
            dots[index] = [(centre, row.diameter or 0.0) for own, centre in placed if own == index]
    return dots


def _note(beam: Beam, cuts: int) -> Text:
    if all_held(beam.loads):
        reading = Text("All loads are held. The elevation is not to scale.")
    else:
        reading = Text(
            "Growing loads are orange, at load factor 1; held loads are grey. The elevation is not to scale."
        )
    more = (
        Text("The first {shown} of {count} sections are drawn.", shown=MAX_CUTS, count=cuts)
        if cuts > MAX_CUTS
        else ""
    )
    many = "" if labels.has_load_labels(beam) else Text("There are too many loads to give their values.")
    return joined(
        filter(None, [*labels.temperature_labels(beam), labels.stages_label(beam), more, many, reading]), "\n"
    )
