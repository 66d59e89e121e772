"""The planes of strain that results show: a section's own, and inside a hinge the nonlocal one.

In a hinge, strain gathers in as short a length as the mesh allows. Only its average means anything there,
and it is the average that crushes concrete and breaks ductile bars.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..constitutive.law import Array
from .kernel.records import COMPRESSION, TENSION, Problem, Records
from .layering import FACES
from .mesh import Indices
from .outermost import Outermost
from .path import Path

# In units of the strain that starts a hinge: where the nonlocal strain has wholly taken over,
FULL_HINGE = 1.5
LEAST_LEAD = 0.05  # and by how much the shown strain may lead it until then, which rounds off the corner.
# From this share of a limit that is judged by a section's own strain, that strain is shown again.
NEAR_OWN_LIMIT = 0.75
# Bars bridge a face's cracks fully at the first share of h from the other face, and not at all at the second.
BRIDGED, UNBRIDGED = 0.5, 0.25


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


def nonlocal_planes(states: Records) -> Planes:
    return _recorded(states, "nonlocal_strains", 1.0)


def readable(path: Path, states: Records) -> Records:
    """The states, with each that came before the present constants replaced by the first under them."""
    first = min(path.since, len(states) - 1)
    return states[np.arange(len(states)).clip(min=first)] if first else states


def averaged_planes(path: Path, states: Records, own: Planes, outer: Outermost) -> Planes:
    """For the states from the unloaded beam on. A hinge that has formed stays one.

    A section's own strain is shown until it starts a hinge. It then waits there for the nonlocal strain, and
    follows that one. So nothing that is shown depends on how far the own strain has run ahead.
    """
    problem, around = path.structure.problem, nonlocal_planes(states)
    usage = _usage(path, *_hinge_limits(problem, outer), own, around)
    here, nearby = (np.maximum.accumulate(each) for each in usage)
    if max(here.max(), nearby.max()) <= 1.0:
        return own
    lead = np.maximum(1.0 - nearby, LEAST_LEAD)
    kept = lead / (lead + np.maximum(here - 1.0, 0.0))
    kept *= ((FULL_HINGE - nearby) / (FULL_HINGE - 1.0)).clip(0.0, 1.0)
    return _between(own, around, 1.0 - kept)


def shown_planes(path: Path, states: Records, own: Planes, averaged: Planes) -> Planes:
    """The averaged planes, but a section's own as it nears a limit that is judged by its own strain."""
    if averaged is own:
        return own
    problem, around = path.structure.problem, nonlocal_planes(states)
    bars, kept, (fibres, limits) = problem.bars, 1.0 - averaged.averaged, _own_limits(problem)
    if np.isfinite(limits).any():
        (near,) = _usage(path, fibres, limits, own)
        kept = np.maximum(kept, np.minimum((near - NEAR_OWN_LIMIT) / (1.0 - NEAR_OWN_LIMIT), 1.0))
    if np.isfinite(limits).any() or (bars["ultimate_strain"] < 2 * FULL_HINGE * bars["yield_strain"]).any():
        # Even then, a ductile bar is never shown beyond the strain that breaks it.
        breaking = np.where(np.isfinite(bars["yield_strain"]), bars["ultimate_strain"], np.inf)
        here, nearby = _usage(path, bars["fibre"], breaking, own, around)
        room = np.maximum(1.0 - nearby, 0.0) / np.maximum(here - nearby, 1e-12)
        kept = np.where(here > 1.0, np.minimum(kept, room), kept)
    return _between(own, around, 1.0 - kept)


def _between(own: Planes, around: Planes, share: Array) -> Planes:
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
    # The fibres hold what was imposed when the last phase began, so an earlier state has had less of it.
    left = fibres["imposed_strain"]["constant"][chosen]
    for phase in path.phases:
        if phase.actions.imposes_strains:
            top, bottom = np.moveaxis(phase.actions.face_strains[station], -1, 0)
            below_middle = (y - problem.stations["middle"][station]) / problem.stations["height"][station]
            imposed = (top + bottom) / 2 + (bottom - top) * below_middle
            strain -= np.multiply.outer(planes.factors[:, phase.factor], imposed)
            left = (
                left - imposed * (phase is not path.phase) * path.states["factors"][path.last, phase.factor]
            )
    if path.structure.beam.is_staged:
        strain -= left + planes.averaged.take(station, axis=1) * fibres["nonlocal_offset"][chosen]
        strain *= fibres["gain"][chosen]
    return strain


def has_joined(path: Path) -> NDArray[np.bool_]:
    """For each fibre. Not all have in a run that ends at an early stage."""
    beam, problem = path.structure.beam, path.structure.problem
    layers = problem.patches["present"].repeat(problem.patches["layers"]["count"] + FACES)
    bars = np.array([beam.stage_of(row) <= path.built for row in beam.reinforcement], bool)[
        problem.bars["row"]
    ]
    return np.concatenate([layers, bars, bars])


def _recorded(states: Records, name: str, averaged: float) -> Planes:
    axial, curvature = states[name]["axial"].copy(), states[name]["curvature"].copy()
    return Planes(axial, curvature, np.full(axial.shape, averaged), states["factors"])


def _hinge_limits(problem: Problem, outer: Outermost) -> tuple[Indices, Array]:
    """Fibres, and the strains that start a hinge: of yield, of crushing, and of a crack that no bar holds."""
    faces, concrete = _faces(problem)
    crushing = -problem.materials["peak_strain"][concrete, COMPRESSION]
    reach = outer.reach[problem.patches["station"]].T.ravel()
    loose = ((BRIDGED - reach) / (BRIDGED - UNBRIDGED)).clip(0.0, 1.0)
    with np.errstate(divide="ignore"):
        cracking = problem.materials["softening_strain"][concrete, TENSION] / loose**2
    return (
        np.concatenate([problem.bars["fibre"], faces, faces]),
        np.concatenate([problem.bars["yield_strain"], crushing, cracking]),
    )


def _own_limits(problem: Problem) -> tuple[Indices, Array]:
    """Fibres, and the own strains at which they fail: brittle bars, and the faces of a design law."""
    bars, (faces, concrete) = problem.bars, _faces(problem)
    breaking = np.where(np.isinf(bars["yield_strain"]) & bars["present"], bars["ultimate_strain"], np.inf)
    crushing = -problem.materials["ultimate_strain"][concrete]
    return np.append(bars["fibre"], faces), np.append(breaking, crushing)


def _faces(problem: Problem) -> tuple[Indices, Indices]:
    """The bottom faces of all patches and then their top faces, and the material of each."""
    patches, material = problem.patches, problem.patches["layers"]["material"]
    return np.append(patches["bottom_face"], patches["top_face"]), np.append(material, material)


def _usage(path: Path, fibres: Indices, limits: Array, *planes: Planes) -> list[Array]:
    """For each of the planes, (steps, stations): the largest ratio of a fibre's strain to its limit."""
    problem = path.structure.problem
    watched = (np.isfinite(limits) & has_joined(path)[fibres]).nonzero()[0]
    station = problem.fibres["station"][fibres[watched]]
    watched, station = watched[station.argsort()], np.sort(station)
    rank = np.arange(len(station)) - station.searchsorted(station)
    # A table with a column for each station. Its gaps have no limit.
    shape = rank.max(initial=0) + 1, len(problem.stations)
    table, per_limit = np.zeros(shape, np.int64), np.zeros(shape)
    table[rank, station], per_limit[rank, station] = fibres[watched], 1.0 / limits[watched]
    return [(strains_of(path, each, table) * per_limit).max(axis=1) for each in planes]
