"""Nonlocal damage: softening with a length of its own, so that it does not follow the mesh.

A layer's own strain drives its law up to the peak, and then a plateau. The nonlocal strain, averaged along
the beam, drives the falling branch. This needs nothing of the law but its curve, so it serves any law.
"""

from typing import NamedTuple

import numpy as np

from ...constitutive.law import Array
from .compiled import compiled, inlined
from .records import COMPRESSION, TENSION, FibreHistory, Material, Problem, Records
from .softening import softening_function, table_start
from .tension_stiffening import faded_tail


@inlined
def averaged_strains(stations: Records, strains: Records, i: int) -> tuple[float, float]:
    """Axial strain and curvature around station i, weighted by (1 - (s/R)²)².

    What is averaged is the strain at the faces, so that sections of different heights can share it.
    """
    here = stations[i]
    per_radius = 1.0 / here.hinge_length
    total = at_middle = across = 0.0
    for j in range(np.uint64(here.first_neighbour), np.uint64(here.end_neighbour)):
        there, own = stations[j], strains[j]
        distance = (there.x - here.x) * per_radius
        weight = there.weight * (1.0 - distance * distance) ** 2
        total += weight
        at_middle += weight * (own.axial + own.curvature * there.middle)
        across += weight * own.curvature * there.height
    total *= 1.0 + here.imperfection
    curvature = across / (total * here.height)
    return at_middle / total - curvature * here.middle, curvature


@compiled
def update_nonlocal_strains(p: Problem) -> None:
    strains, averaged = p.strains[p.stepping.trial], p.nonlocal_strains[p.stepping.trial]
    for i in range(len(p.stations)):
        averaged[i].axial, averaged[i].curvature = averaged_strains(p.stations, strains, i)


class Branch(NamedTuple):
    """How a concrete softens in tension or in compression."""

    side: int
    table_start: int
    per_peak_strain: float  # 0 if it never softens
    peak_stress: float
    tail_share: float


@inlined
def branch(material: Material, m: int, side: int, tail_share: float) -> Branch:
    tail_share = tail_share if side == TENSION and material.tail_fades else 1.0
    per_peak_strain = 1.0 / material.softening_strain[side]
    return Branch(int(side), table_start(m, side), per_peak_strain, material.peak_stress[side], tail_share)


@inlined
def is_softening(
    branches: tuple[Branch, Branch], past: FibreHistory, strain: float, nonlocal_strain: float, stress: float
) -> bool:
    """Whether `regularise` may change what the law gave. Most layers are short of their peak."""
    if strain > 0.0:
        return stress < 0.0 or _is_past_peak(branches[TENSION], past, strain, nonlocal_strain)
    return stress > 0.0 or _is_past_peak(branches[COMPRESSION], past, -strain, -nonlocal_strain)


@inlined
def _is_past_peak(way: Branch, past: FibreHistory, strain: float, nonlocal_strain: float) -> bool:
    before = max(past.largest_strain[way.side], past.largest_nonlocal_strain[way.side])
    return max(before, max(strain, nonlocal_strain)) * way.per_peak_strain > 1.0


@inlined
def regularise(
    tables: Array,
    branches: tuple[Branch, Branch],
    past: FibreHistory,
    strain: float,
    nonlocal_strain: float,
    stress: float,
    tangent: float,
) -> tuple[float, float]:
    """A layer's stress and tangent, from what its law gave at its own strain.

    The tangent is clipped at zero, which keeps each iteration's problem convex.
    """
    if strain > 0.0 and stress >= 0.0:
        stress, tangent = _soften(tables, branches[TENSION], past, strain, nonlocal_strain, stress, tangent)
    elif strain <= 0.0 and stress <= 0.0:
        size, tangent = _soften(
            tables, branches[COMPRESSION], past, -strain, -nonlocal_strain, -stress, tangent
        )
        stress = -size
    else:
        stress, tangent = _soften_offset(tables, branches, past, strain, nonlocal_strain, stress, tangent)
    return stress, max(tangent, 0.0)


@inlined
def _soften(
    tables: Array,
    way: Branch,
    past: FibreHistory,
    strain: float,
    nonlocal_strain: float,
    stress: float,
    tangent: float,
) -> tuple[float, float]:
    """Swap the softening that the law found at its own strain for that at the nonlocal one. All are sizes."""
    largest = past.largest_strain[way.side]
    own = max(strain, largest) * way.per_peak_strain
    averaged = max(nonlocal_strain, past.largest_nonlocal_strain[way.side]) * way.per_peak_strain
    if own <= 1.0 and averaged <= 1.0:
        return stress, tangent
    found, slope = softening_function(tables, way.table_start, own)
    wanted = faded_tail(softening_function(tables, way.table_start, averaged)[0], averaged, way.tail_share)
    on_plateau = own > 1.0 and strain >= largest
    if wanted < found:
        share = wanted / found
        return share * stress, 0.0 if on_plateau else share * tangent
    # Stress is added, not scaled up, since the law may have none left.
    added = (wanted - found) * way.peak_stress
    if on_plateau:
        return stress + added, tangent - slope * way.per_peak_strain * way.peak_stress
    secant = added * way.per_peak_strain / max(own, 1.0)
    return stress + secant * strain, tangent + secant


@compiled
def _soften_offset(
    tables: Array,
    branches: tuple[Branch, Branch],
    past: FibreHistory,
    strain: float,
    nonlocal_strain: float,
    stress: float,
    tangent: float,
) -> tuple[float, float]:
    """Where a permanent strain has put stress and strain on opposite sides.

    The law's stress is scaled as on the side of its own sign, and stress is added as on the strain's.
    """
    total = total_tangent = 0.0
    for way in branches:
        sign = 1.0 if way.side == TENSION else -1.0
        own_strain, own_stress = max(sign * strain, 0.0), max(sign * stress, 0.0)
        size, slope = _soften(
            tables, way, past, own_strain, sign * nonlocal_strain, own_stress, tangent * (own_stress > 0.0)
        )
        total += sign * size
        total_tangent += slope
    return total, total_tangent
