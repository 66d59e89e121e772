"""The bars as fibres, one for each row at each station that it reaches, each with its tension chord."""

import bisect
import itertools
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..constitutive.envelope import envelope
from ..constitutive.law import Array, Law
from .beam import Beam
from .bond import bonds
from .kernel.records import Bar, Records, records
from .mesh import Indices, Mesh
from .section import Bars
from .tension_chord import KNOTS, chord

LARGEST_ELASTIC_LIMIT = 0.05  # for a law that neither yields nor breaks

Cut = tuple[int, tuple[tuple[int, float], ...]]  # a section's index, and the index and depth of each row


class Reinforcement(NamedTuple):
    """The bars, grouped by material, and for each its material, station, depth and area.

    chords: the tables that the bars point to.
    cuts: for each distinct cut through the beam, the bars of every station that has it.
    """

    bars: Records
    material: Indices
    station: Indices
    depth: Array
    area: Array
    chords: Array
    cuts: dict[Cut, list[list[int]]]


def place_bars(beam: Beam, mesh: Mesh, laws: Mapping[str, Law], stiffening: float) -> Reinforcement:
    """`stiffening` is the share of its tensile strength that the concrete between cracks carries.

    A row whose material is not among the laws is left out, as in a linear analysis of the concrete alone.
    """
    names, middles = list(laws), [(a + b) / 2 for a, b in itertools.pairwise(mesh.nodes)]
    rows = [(index, row) for name in names for index, row in enumerate(beam.bars) if row.material == name]
    reaches = [_stations_of(row, beam, mesh, middles) for _, row in rows]
    total = sum(map(len, reaches))
    bars, (depth, area) = records(Bar, total), np.zeros((2, total))
    material, station = np.zeros((2, total), np.int64)
    done = 0
    for (index, row), stations in zip(rows, reaches, strict=True):
        these = slice(done, done := done + len(stations))
        (start, end), slope = beam.extent(row), beam.bar_slope(row)
        material[these], station[these], bars["row"][these] = names.index(row.material), stations, index
        depth[these] = row.depth + slope * (mesh.stations[stations].clip(start, end) - start)
        area[these] = row.area / math.hypot(1.0, slope)  # only its force along the beam bends it

    tables: list[Array] = []
    cuts = _distinct_cuts(mesh, station, bars["row"], depth)
    for (section, cut), alike in cuts.items():
        in_cut = [(beam.bars[index], level) for index, level in cut]
        found = bonds(mesh.sections[section], in_cut, laws, stiffening)
        for (row, _), bond, these in zip(in_cut, found, np.transpose(alike), strict=True):
            law, bar = laws[row.material], bars[these]
            table, bar["yield_strain"], bar["ultimate_strain"] = curve = chord(law, bond.fall)
            bar["elastic_limit"] = min(curve.yield_strain, curve.ultimate_strain, LARGEST_ELASTIC_LIMIT)
            bar["strength"], bar["chord"], bar["concrete"] = (
                envelope(law).strength,
                len(tables),
                bond.concrete,
            )
            bars[these] = bar
            tables.append(table)
    return Reinforcement(bars, material, station, depth, area, np.reshape(tables, (-1, 3, KNOTS)), cuts)


def _stations_of(row: Bars, beam: Beam, mesh: Mesh, middles: list[float]) -> Indices:
    """Those of the elements whose middle the row covers."""
    first, end = (bisect.bisect(middles, x) for x in beam.extent(row))
    if first == end:
        return np.arange(0)
    return np.arange(mesh.element_stations[first, 0], mesh.element_stations[end - 1, 2] + 1)


def _distinct_cuts(mesh: Mesh, station: Indices, row: Indices, depth: Array) -> dict[Cut, list[list[int]]]:
    """For each, the bars of every station that has it."""
    at_station: dict[int, list[int]] = {}
    for bar, each in enumerate(station.tolist()):
        at_station.setdefault(each, []).append(bar)
    places, sections = list(zip(row.tolist(), depth.tolist(), strict=True)), mesh.section_of.tolist()
    cuts: dict[Cut, list[list[int]]] = {}
    for each, bars in at_station.items():
        cuts.setdefault((sections[each], tuple(places[bar] for bar in bars)), []).append(bars)
    return cuts
