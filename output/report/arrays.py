"""The numbers behind the report's sliders, thinned until they fit a budget of bytes."""

import base64
import json
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...constitutive.law import Array
from ...fem.cross_section import CrossSection
from ...fem.result import Diagrams, Fibres, Fields, Result
from ..simulation.cells import cell_corners, cell_edges, fields_of
from ..simulation.crack_pattern import crack_pattern, has_cracks
from ..simulation.rows import Mark, kind_of, marks
from ..units import KN, KNM, METRE, PER_MIL
from .sketch import outline_path

Indices = NDArray[np.intp]

MIN_STEPS, MAX_STEPS = 16, 300
MAX_POINTS = 3000  # of a diagram
MAX_SECTIONS = 600  # of the damage map: about one for each pixel
MAX_LAYERS = 40  # of each concrete
SHAPE_STEPS = 4  # the cells' shapes take the room of this many steps
MAX_CURVE = 5000
MAX_CRACKS = 3000
JUMP = 1e-3  # of a diagram's largest value: less does not show


def step_arrays(result: Result, budget: int) -> dict[str, Any]:
    """Arrays for steps.js, in the units shown, that take about `budget` characters at most."""
    fields, diagrams, beam = fields_of(result), result.diagrams, result.beam
    points, _ = _largest_of_groups(np.abs(diagrams.moment).max(axis=0), MAX_POINTS)
    groups = _layer_groups(fields.fibres)
    # Steps are given up first, then sections. Hinges are what a reader looks for, so they are what is kept.
    budget = budget * 3 // 4
    per_section = (6 if beam.is_staged else 4) * len(groups) + 16 + 8 * len(beam.reinforcement)
    cracks = len(crack_pattern(result, [0]).x) if has_cracks(result) else 0
    along_beam = 12 * len(points) + 6 * min(cracks, MAX_CRACKS)
    room = (budget // (MIN_STEPS + SHAPE_STEPS) - along_beam) // per_section
    curvature = np.abs(diagrams.curvature).max(axis=0)
    sections, bounds = _largest_of_groups(curvature, min(MAX_SECTIONS, max(room, 20)))
    shapes, layers = _shapes(result, sections, groups)
    per_step = along_beam + per_section * len(sections)
    shapes["prestress"] = _prestress(diagrams, points)
    budget -= len(json.dumps(shapes)) * 3 // 4 + 12 * min(cracks, MAX_CRACKS)
    steps = _steps(result, min(MAX_STEPS, max(budget // per_step, MIN_STEPS)))

    along, at = np.ix_(steps, points), np.ix_(steps, sections)
    cells = steps[:, None, None], sections[:, None], layers
    stops = _stops(result, sections, shapes["cutOfSection"])
    return shapes | {
        "steps": steps.tolist(),
        "x": rounded(diagrams.x[points] / METRE),
        "sections": rounded(diagrams.x[sections] / METRE),
        "edges": rounded(cell_edges(diagrams.x)[bounds] / METRE),
        "stops": stops,
        "critical": _critical(result, sections[[stop["section"] for stop in stops]]),
        "cracks": _cracks(result, steps) if cracks else None,
        "arrays": {
            "moment": _packed(diagrams.moment[along] / KNM, "<f4"),
            "shear": _packed(diagrams.shear[along] / KN, "<f4"),
            "deflection": _packed(diagrams.deflection[along], "<f4"),
            "sectionMoment": _packed(diagrams.moment[at] / KNM, "<f4"),
            "sectionShear": _packed(diagrams.shear[at] / KN, "<f4"),
            "strain": _packed(_face_strains(fields, steps, sections) / PER_MIL, "<f4"),
            "stress": _packed(fields.stress[cells], "<i2"),
            "tension": _packed(fields.tension_damage[cells], "u1"),
            "compression": _packed(fields.compression_damage[cells], "u1"),
            "barStress": _packed(fields.bar_stress[at], "<f4"),
            "barStrain": _packed(fields.bar_strain[at] / PER_MIL, "<f4"),
            # With creep, or concretes of different ages, what the layers feel is no straight line.
            **({"layerStrain": _packed(fields.strain[cells] / PER_MIL, "<i2")} if beam.is_staged else {}),
        },
    }


def _stops(result: Result, sections: Indices, cuts: Sequence[int]) -> list[dict[str, Any]]:
    """Where the section's slider stops. A node has two sections, but two stops only if something jumps."""
    diagrams = result.diagrams
    jumps = np.diff(cuts) != 0
    for forces in (diagrams.shear, diagrams.moment, diagrams.axial):
        # The floor is for a force that is nothing but rounding errors.
        least = JUMP * max(np.abs(forces).max(), 1.0)
        jumps |= np.abs(np.diff(forces[:, sections])).max(axis=0) > least
    twins = np.diff(diagrams.x[sections]) < result.beam.resolution
    stops = [{"section": 0, "side": ""}]
    for index in range(1, len(sections)):
        if not twins[index - 1]:
            stops.append({"section": index, "side": ""})
        elif jumps[index - 1]:
            stops[-1]["side"] = "left"
            stops.append({"section": index, "side": "right"})
    return stops


def _prestress(diagrams: Diagrams, points: Indices) -> dict[str, list[float]] | None:
    if diagrams.prestress is None:
        return None
    _, shear, moment = diagrams.prestress[:, points]
    return {"shear": rounded(shear / KN), "moment": rounded(moment / KNM)}


def _cracks(result: Result, steps: Indices) -> dict[str, Any]:
    """The first three arrays are the same at every step."""
    pattern = crack_pattern(result, steps)
    kept, _ = _largest_of_groups(pattern.width.max(axis=0), MAX_CRACKS)
    return {
        "count": len(pattern.x),
        "shown": len(kept),
        "arrays": {
            "x": _packed(pattern.x[kept] / METRE, "<f4"),
            "spacing": _packed(pattern.spacing[kept], "<f4"),
            "mouth": _packed(pattern.mouth[kept], "<f4"),
            "width": _packed(pattern.width[:, kept], "<f4"),
            "tip": _packed(pattern.tip[:, kept], "<i2"),
        },
    }


def _bar_limits(fields: Fields, sections: Indices) -> dict[str, Any]:
    """The mean strains at which each row yields and breaks: 0 if it never does. An old file has none."""
    limits = {"yields": fields.bar_yield_strain, "breaks": fields.bar_breaking_strain}
    return {
        name: _packed(np.nan_to_num(strain[sections], posinf=0.0) / PER_MIL, "<f4")
        for name, strain in limits.items()
        if strain is not None
    }


def _layer_groups(fibres: Fibres) -> list[Indices]:
    """The layers in runs, each of one concrete."""
    concrete = fibres.material[fibres.area.argmax(axis=0), np.arange(fibres.area.shape[1])]
    groups = []
    for index in np.unique(concrete):
        layers = np.flatnonzero(concrete == index)
        groups += np.array_split(layers, min(len(layers), MAX_LAYERS))
    return groups


def _shapes(result: Result, sections: Indices, groups: list[Indices]) -> tuple[dict[str, Any], Indices]:
    """The cells and the cut of each section, which no step changes, and the layer that each cell shows."""
    fibres, depths = fields_of(result).fibres, cell_corners(result)[sections, :, :, 1]
    area = fibres.area[sections]
    layers = np.column_stack([group[area[:, group].argmax(axis=1)] for group in groups])
    cells = sections[:, None], layers
    solid = (area > 0)[:, :, None]
    tops = [depths[:, group, :2].min(axis=1, where=solid[:, group], initial=depths.max()) for group in groups]
    bottoms = [
        depths[:, group, 2:].max(axis=1, where=solid[:, group], initial=depths.min()) for group in groups
    ]
    beam, edges = result.beam, cell_edges(result.diagrams.x)
    places = [(result.diagrams.x[i], edges[i : i + 2].mean()) for i in sections]
    cuts = [(beam.concrete_at(*place), marks(beam, *place)) for place in places]
    numbers = {cut: number for number, cut in enumerate(dict.fromkeys(cuts))}
    shapes = {
        "layerCount": len(groups),
        "cells": {
            "corners": _packed(np.concatenate([np.stack(tops, 1), np.stack(bottoms, 1)], axis=-1), "<i2"),
            "depth": _packed(fibres.depth[cells], "<f4"),
            "concrete": _packed(np.where(fibres.area[cells] > 0, fibres.material[cells], -1), "<f4"),
            **_bar_limits(fields_of(result), sections),
        },
        "cuts": [_drawn(*cut, fibres.materials) for cut in numbers],
        "cutOfSection": [numbers[cut] for cut in cuts],
    }
    return shapes, layers


def _drawn(cut: CrossSection, rows: Sequence[Mark], concretes: Sequence[str]) -> dict[str, Any]:
    """A section as SVG paths."""
    across, strips = np.concatenate(cut.rings)[:, 0], defaultdict[str, str](str)
    for each in rows:
        strips[kind_of(each.row)] += outline_path(
            *([(x, each.depth) for x in strip] for strip in each.strips)
        )
    return {
        "faces": [cut.top, cut.bottom],
        "sides": [across.min(), across.max()],
        "pieces": [
            {
                "concrete": concretes.index(piece.material),
                "path": outline_path(piece.outline, *piece.holes),
            }
            for piece in cut.pieces
        ],
        "rows": strips,
    }


def _face_strains(fields: Fields, steps: Indices, sections: Indices) -> Array:
    """Sections stay plane, so the outermost layers give the strain at the top and bottom faces."""
    fibres = fields.fibres
    depth, top, bottom = (
        np.where(fibres.area[sections] > 0, each[sections], np.nan)
        for each in (fibres.depth, fibres.top, fibres.bottom)
    )
    outer = np.column_stack([np.nanargmin(depth, axis=1), np.nanargmax(depth, axis=1)])
    strain = fields.strain[steps[:, None, None], sections[:, None], outer]
    known = np.take_along_axis(depth, outer, 1)
    faces = np.column_stack([np.nanmin(top, axis=1), np.nanmax(bottom, axis=1)])
    return strain[..., :1] + np.diff(strain) * (faces - known[:, :1]) / np.diff(known)


def thinned(*columns: Array) -> list[list[float]]:
    """A curve of at most MAX_CURVE points, which keeps the extremes of its last column."""
    kept, _ = _largest_of_groups(np.abs(columns[-1]), MAX_CURVE)
    return [rounded(column[kept]) for column in columns]


def _critical(result: Result, points: Indices) -> int:
    """The point where the beam failed, on the worse side of a jump, or else the most curved at the end."""
    diagrams, failure = result.diagrams, result.event("failure")
    curvature = np.abs(diagrams.curvature[-1, points])
    if failure is None or failure.position is None:
        return int(curvature.argmax())
    distance = np.abs(diagrams.x[points] - failure.position)
    size = np.abs(diagrams.shear[failure.step, points]) if result.failure_mode == "shear" else curvature
    return int(np.where(distance <= distance.min() + result.beam.resolution, size, -1.0).argmax())


def _largest_of_groups(sizes: Array, limit: int) -> tuple[Indices, Indices]:
    """Cut the indices into at most `limit` runs. Return the largest of each, and the bounds of the runs."""
    runs = np.array_split(np.arange(len(sizes)), min(limit, len(sizes)))
    largest = [run[sizes[run].argmax()] for run in runs]
    return np.array(largest), np.array([*(run[0] for run in runs), len(sizes)])


def _steps(result: Result, limit: int) -> Indices:
    """At most `limit` steps: the first, the last, the events, and others evenly among them."""
    last = len(result.load) - 1
    if last < limit:
        return np.arange(last + 1)
    events = sorted(result.events, key=lambda event: event.name == "target")
    kept = [event.step for event in events[: limit // 2]]
    return np.union1d(kept, np.linspace(0, last, limit - len(kept)).round()).astype(np.intp)


def rounded(values: Array) -> list[float]:
    return [float(f"{value:.6g}") for value in values]


def _packed(values: Array, dtype: str) -> dict[str, Any]:
    scale = 1.0
    if np.dtype(dtype).kind != "f":
        scale = float(np.abs(values).max() or 1.0) / np.iinfo(dtype).max
        values = (values / scale).round().clip(np.iinfo(dtype).min, None)
    text = base64.b64encode(values.astype(dtype).tobytes()).decode()
    return {"type": np.dtype(dtype).name, "scale": scale, "base64": text}
