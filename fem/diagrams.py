"""From recorded states to deflections, section forces, reactions and the readings of gauges."""

import functools
import itertools

import numpy as np

from ..constitutive.law import Array
from .kernel.records import ALONG, DOWN, TURN, Records
from .path import Path
from .planes import Planes
from .result import Diagrams

_POINTS = (0.0, 0.5, 1.0)
_FINE = tuple(np.linspace(0.0, 1.0, 21).tolist())


def diagrams(path: Path, states: Records) -> Diagrams:
    """With each section's own strains, which `solve` replaces inside hinges."""
    mesh, steps = path.structure.mesh, len(states)
    forces, strains, points = states["basic_forces"], states["strains"], mesh.element_stations.ravel()
    start, end = forces["start_moment"], forces["end_moment"]
    shear = ((end - start) / mesh.lengths)[:, :, None] + _acting(path, states, "free_shears")
    return Diagrams(
        x=mesh.stations[points],
        deflection=_deflections(path, states, slice(None), _POINTS).reshape(steps, -1),
        axial=(0.0 - forces["axial"]).repeat(3, axis=1),
        shear=shear.reshape(steps, -1),
        moment=moments(path, states),
        curvature=strains["curvature"][:, points],
        axial_strain=strains["axial"][:, points],
        prestress=path.prestress,
    )


def moments(path: Path, states: Records) -> Array:
    """(steps, points): at each element's start, middle and end."""
    start, end = states["basic_forces"]["start_moment"], states["basic_forces"]["end_moment"]
    middle = (start + end) / 2 + _acting(path, states, "free_moments")
    return np.array([start, middle, end]).transpose(1, 2, 0).reshape(len(states), -1)


def reactions(path: Path, states: Records) -> Array:
    """(steps, supports, 3): upwards, to the right and clockwise: what the nodes' equilibrium lacks."""
    problem, mesh, forces = path.structure.problem, path.structure.mesh, states["basic_forces"]
    axial, start, end = forces["axial"], forces["start_moment"], forces["end_moment"]
    shear = end - start
    if problem.phase["second_order"]:
        shear += axial * np.diff(states["displacements"][:, :, DOWN])
    shear /= mesh.lengths
    lacking = -_acting(path, states, "forces")
    for way, left, right in ((ALONG, -axial, axial), (DOWN, -shear, shear), (TURN, start, -end)):
        lacking[:, :-1, way] += left
        lacking[:, 1:, way] += right
    held = problem.freedoms["spring"][mesh.supports] > 0.0
    return (lacking[:, mesh.supports] * held)[:, :, (DOWN, ALONG, TURN)] * (-1.0, 1.0, 1.0) + 0.0


def deflection_at(path: Path, states: Records, x: float) -> Array:
    e, t = _locate(path, x)
    return _deflections(path, states, slice(e, e + 1), (t,))[:, 0, 0]


def strain_at(path: Path, planes: Planes, x: float, depth: float) -> Array:
    """The strain at a depth, straight between the element's stations."""
    e, t = _locate(path, x)
    stations, y = path.structure.mesh.element_stations[e], depth - path.structure.beam.section.centroid
    weights = np.maximum(1.0 - 2.0 * np.abs(np.subtract(t, _POINTS)), 0.0)
    return (planes.axial[:, stations] + planes.curvature[:, stations] * y) @ weights


def largest_deflections(path: Path, state: Records) -> list[float]:
    """Where a state, given as an array of one, deflects most in each span, the largest first.

    Of places that are alike, the left one comes first. If it deflects nowhere, there is only the middle.
    """
    mesh = path.structure.mesh
    sizes = np.abs(_deflections(path, state, slice(None), _FINE)[0])
    largest = sizes.max()
    if largest <= 1e-9 * np.abs(state["displacements"][..., ALONG]).max():
        return [mesh.nodes[-1] / 2]
    sizes = (sizes / largest).round(9)
    places = []
    for first, end in itertools.pairwise(mesh.supports):
        e, point = divmod(int(sizes[first:end].argmax()), len(_FINE))
        x = mesh.nodes[first + e] + _FINE[point] * mesh.lengths[first + e]
        places.append((-round(sizes[first + e, point], 6), float(x)))
    return [x for _, x in sorted(places)]


def _locate(path: Path, x: float) -> tuple[int, float]:
    """The element at x, and how far along it x lies."""
    mesh = path.structure.mesh
    e = mesh.element_at(x)
    return e, (x - mesh.nodes[e]) / mesh.lengths[e]


def _acting(path: Path, states: Records, name: str) -> Array:
    """One array of `Actions`, summed over the phases with the factors of each state."""
    arrays = np.array([getattr(phase.actions, name) for phase in path.phases])
    return (states["factors"][:, 1:] @ arrays.reshape(len(arrays), -1)).reshape(-1, *arrays.shape[1:])


def _deflections(path: Path, states: Records, elements: slice, shares: tuple[float, ...]) -> Array:
    """(steps, elements, shares) at some shares of each element's length, as the kernel's `deflection`."""
    chosen, nodal = path.structure.problem.elements[elements], states["displacements"][:, :, DOWN, None]
    t, bending = _shapes(shares)
    result = states["strains"]["curvature"][:, chosen["stations"]] @ bending * chosen["length"][:, None] ** 2
    if chosen["shear_flexibility"][0]:
        sag = _acting(path, states, "free_moments")[:, elements] * chosen["shear_flexibility"]
        result += sag[:, :, None] * (4 * t * (1 - t))
    return result + nodal[:, :-1][:, elements] * (1 - t) + nodal[:, 1:][:, elements] * t


@functools.lru_cache(maxsize=8)
def _shapes(shares: tuple[float, ...]) -> tuple[Array, Array]:
    """The shares, and the sag there of a unit element, from a unit curvature at each of its stations."""
    t = np.array(shares)
    return t, np.array([(1 - t) ** 2, 2 * (1 + t - t * t), t * t]) * (t * (1 - t) / 6)
