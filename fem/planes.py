"""The planes of strain that results show: a section's own, and inside a hinge the nonlocal one.

In a hinge, strain gathers in as short a length as the mesh allows. Only its average means anything there,
and it is the average that crushes concrete and breaks ductile bars.
"""

from typing import NamedTuple

import numpy as np

from ..constitutive.law import Array
from .kernel.records import COMPRESSION, TENSION, Records
from .mesh import Indices
from .path import Path

# In units of the strain that starts a hinge: where the nonlocal strain has wholly taken over,
FULL_HINGE = 1.5
LEAST_LEAD = 0.05  # and by how much the shown strain may lead it until then, which rounds off the corner.
# From this share of a limit that is judged by a section's own strain, that strain is shown again.
NEAR_OWN_LIMIT = 0.75


class Planes(NamedTuple):
    """Strains and how far each has moved from its own to the nonlocal one, all shaped (steps, stations).

    factors: those of the states, which say what strains were imposed.
    """

    axial: Array
    curvature: Array
    averaged: Array
    factors: Array

    def since(self, step: int) -> "Planes":
        return Planes(*(each[step:] for each in self))


def own_planes(states: Records) -> Planes:
    return _recorded(states, "strains", 0.0)


def shown_planes(path: Path, states: Records, own: Planes) -> Planes:
    """For the states from the unloaded beam on. A hinge that has formed stays one.

    A section's own strain is shown until it starts a hinge. It then waits there for the nonlocal strain, and
    follows that one. So nothing that is shown depends on how far the own strain has run ahead.
    """
    around, bars = _recorded(states, "nonlocal_strains", 1.0), path.structure.problem.bars
    here, nearby = (np.maximum.accumulate(each) for each in _usage(path, *_hinge_limits(path), own, around))
    if max(here.max(), nearby.max()) <= 1.0:
        return own
    lead = np.maximum(1.0 - nearby, LEAST_LEAD)
    kept = lead / (lead + np.maximum(here - 1.0, 0.0))
    kept *= ((FULL_HINGE - nearby) / (FULL_HINGE - 1.0)).clip(0.0, 1.0)
    fibres, limits = _own_limits(path)
    if np.isfinite(limits).any():
        (near,) = _usage(path, fibres, limits, own)
        kept = np.maximum(kept, np.minimum((near - NEAR_OWN_LIMIT) / (1.0 - NEAR_OWN_LIMIT), 1.0))
    if np.isfinite(limits).any() or (bars["ultimate_strain"] < 2 * FULL_HINGE * bars["yield_strain"]).any():
        # Even then, a ductile bar is never shown beyond the strain that breaks it.
        breaking = np.where(np.isfinite(bars["yield_strain"]), bars["ultimate_strain"], np.inf)
        here, nearby = _usage(path, bars["fibre"], breaking, own, around)
        room = np.maximum(1.0 - nearby, 0.0) / np.maximum(here - nearby, 1e-12)
        kept = np.where(here > 1.0, np.minimum(kept, room), kept)
    share = 1.0 - kept
    return Planes(
        own.axial + share * (around.axial - own.axial),
        own.curvature + share * (around.curvature - own.curvature),
        share,
        own.factors,
    )


def strains_of(path: Path, planes: Planes, chosen: Indices) -> Array:
    """What the laws of some fibres feel at each step: the plane's strain, less any that is imposed."""
    problem = path.structure.problem
    fibres = problem.fibres
    station, y = fibres["station"][chosen], fibres["y"][chosen]
    strain = planes.curvature.take(station, axis=1)
    strain *= y
    strain += planes.axial.take(station, axis=1)
    # The fibres hold what was imposed when the last stage began, so an earlier state has had less of it.
    left = fibres["imposed_strain"]["constant"][chosen]
    for stage in path.stages:
        if stage.actions.face_strains.any():
            top, bottom = np.moveaxis(stage.actions.face_strains[station], -1, 0)
            below_middle = (y - problem.stations["middle"][station]) / problem.stations["height"][station]
            imposed = (top + bottom) / 2 + (bottom - top) * below_middle
            strain -= np.multiply.outer(planes.factors[:, stage.factor], imposed)
            left = left - imposed * (stage.factor < path.stage.factor)
    if left.any():  # a part that joined later
        strain -= left + planes.averaged.take(station, axis=1) * fibres["nonlocal_offset"][chosen]
    return strain


def outer_bars(path: Path) -> tuple[Indices, Records]:
    """(stations, 2): the lowest bar and the highest, and whether each lies in its own half of the section."""
    steel, middle = path.structure.steel, path.structure.problem.stations["middle"]
    y = steel.depth - path.structure.beam.section.centroid
    outer, present = np.zeros((len(middle), 2), np.int64), np.zeros((len(middle), 2), bool)
    for face, sign in enumerate((1.0, -1.0)):
        order = np.argsort(sign * y)  # of a station's bars, the last one written stays
        outer[steel.station[order], face] = order
        present[steel.station[order], face] = sign * (y - middle[steel.station])[order] >= 0.0
    return outer, present


def _recorded(states: Records, name: str, averaged: float) -> Planes:
    axial, curvature = states[name]["axial"].copy(), states[name]["curvature"].copy()
    return Planes(axial, curvature, np.broadcast_to(averaged, axial.shape), states["factors"])


def _faces(path: Path) -> tuple[Indices, Records]:
    """The bottom faces of all patches and then their top faces, and the material of each."""
    problem, patches = path.structure.problem, path.structure.problem.patches
    materials = problem.materials.take(np.tile(patches["layers"]["material"], 2))
    return np.append(patches["bottom_face"], patches["top_face"]), materials


def _hinge_limits(path: Path) -> tuple[Indices, Array]:
    """Fibres, and the strains that start a hinge: of yield, of crushing, and of a crack that no bar holds."""
    problem, (faces, concrete) = path.structure.problem, _faces(path)
    held = outer_bars(path)[1][problem.patches["station"]].T.ravel()
    cracking = np.where(held, np.inf, concrete["softening_strain"][:, TENSION])
    return (
        np.concatenate([problem.bars["fibre"], faces, faces]),
        np.concatenate([problem.bars["yield_strain"], -concrete["peak_strain"][:, COMPRESSION], cracking]),
    )


def _own_limits(path: Path) -> tuple[Indices, Array]:
    """Fibres, and the own strains at which they fail: brittle bars, and the faces of a design law."""
    bars, (faces, concrete) = path.structure.problem.bars, _faces(path)
    breaking = np.where(np.isinf(bars["yield_strain"]), bars["ultimate_strain"], np.inf)
    return np.append(bars["fibre"], faces), np.append(breaking, -concrete["ultimate_strain"])


def _usage(path: Path, fibres: Indices, limits: Array, *planes: Planes) -> list[Array]:
    """For each of the planes, (steps, stations): the largest ratio of a fibre's strain to its limit."""
    problem, watched = path.structure.problem, np.isfinite(limits).nonzero()[0]
    station = problem.fibres["station"][fibres[watched]]
    watched, station = watched[station.argsort()], np.sort(station)
    rank = np.arange(len(station)) - station.searchsorted(station)
    # A table with a column for each station. Its gaps have no limit.
    shape = rank.max(initial=0) + 1, len(problem.stations)
    table, per_limit = np.zeros(shape, np.int64), np.zeros(shape)
    table[rank, station], per_limit[rank, station] = fibres[watched], 1.0 / limits[watched]
    return [(strains_of(path, each, table) * per_limit).max(axis=1) for each in planes]
