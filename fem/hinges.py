"""Plastic hinges: where the bars have yielded, how far each hinge has turned, and the moment that it shed."""

import numpy as np

from ..constitutive.law import Array
from .diagrams import moments
from .kernel.records import YIELD, Records
from .mesh import Indices
from .path import Path
from .planes import Planes, outer_bars, strains_of
from .result import Diagrams, PlasticHinge

ALIKE = 1e-6  # curvatures within this share of each other are alike
CENTRED = 1e-3  # of the height: an axial force this near the axis only stretches a section
YIELDED = 1e-3  # of the yield strain: the step that lands on first yield may pass it by this much


def plastic_hinges(
    path: Path, own: Planes, shown: Planes, along: Diagrams, origin: int
) -> tuple[PlasticHinge, ...]:
    """From left to right. The planes and the diagrams start from the unloaded beam."""
    structure = path.structure
    if path.step_of(YIELD) is None:
        return ()
    stations, load = structure.problem.stations, own.factors[:, path.stages[-1].factor]
    point = np.zeros(len(stations), np.int64)
    point[structure.mesh.element_stations.ravel()] = np.arange(len(along.x))
    elastic = own.factors[:, list(path.elastic)] @ moments(path, np.concatenate([*path.elastic.values()]))
    hinges = []
    for sense, sign, bars, faces in _senses(path):
        at, plastic = _plastic_curvatures(path, own, bars, faces)
        least = CENTRED * stations["height"][at] * np.abs(along.axial[:, point[at]])
        bent = sign * along.moment[:, point[at]] > least
        plastic = np.maximum.accumulate(plastic * bent)
        for zone in _zones(stations[at], plastic[-1]):
            rotation = plastic[:, zone] @ stations["weight"][at[zone]]
            acts = (rotation > 0.0) & bent[:, zone].any(axis=1)
            step = origin + int(np.where(acts, np.abs(load), -1.0)[origin:].argmax())
            most = zone[plastic[step, zone] >= (1.0 - ALIKE) * plastic[step, zone].max()]
            i = at[most[len(most) // 2]]
            bar, face = strains_of(path, shown, np.array([bars[i], faces[i]]))[step]
            hinges.append(
                PlasticHinge(
                    position=float(stations["x"][i]),
                    sense=sense,
                    rotation=rotation[origin:],
                    step=step - origin,
                    depth_ratio=float(max(-face, 0.0) / (bar - min(face, 0.0))),
                    moment=float(along.moment[step, point[i]]),
                    elastic_moment=float(elastic[step, point[i]]),
                )
            )
    return tuple(sorted(hinges, key=lambda hinge: hinge.position))


def _senses(path: Path) -> list[tuple]:
    """For sagging and hogging: the moment's sign, and each station's outermost bar and compressed face."""
    problem, (outer, _) = path.structure.problem, outer_bars(path)
    faces = np.append(problem.patches["top_face"], problem.patches["bottom_face"])
    faces = faces[np.lexsort((problem.fibres["y"][faces], problem.fibres["station"][faces]))]
    top, bottom = faces[2 * problem.stations["first_patch"]], faces[2 * problem.stations["end_patch"] - 1]
    bars = problem.bars["fibre"][outer]
    return [("sagging", 1.0, bars[:, 0], top), ("hogging", -1.0, bars[:, 1], bottom)]


def _plastic_curvatures(path: Path, own: Planes, bars: Indices, faces: Indices) -> tuple[Indices, Array]:
    """The stations whose bar yields, and at each step their (εs - εy)/(d - x), which is κ·(1 - εy/εs)."""
    problem, fibres = path.structure.problem, path.structure.problem.fibres
    limit = problem.bars["yield_strain"][bars - problem.bars["fibre"][0]]
    limit[fibres["station"][bars] != np.arange(len(bars))] = np.inf  # a station with no bars
    strain = strains_of(path, own, bars)
    at = (strain.max(axis=0) > (1.0 + YIELDED) * limit).nonzero()[0]
    strain, limit, depth = strain[:, at], limit[at], np.abs(fibres["y"][bars[at]] - fibres["y"][faces[at]])
    curvature = np.maximum(strain - strains_of(path, own, faces[at]), 0.0) / depth
    return at, curvature * (1.0 - limit / np.maximum(strain, limit))


def _zones(stations: Records, plastic: Array) -> list[Indices]:
    """Those of these stations that have turned, in runs. A gap of more than a hinge length parts two runs."""
    turned = plastic.nonzero()[0]
    gaps = np.diff(stations["x"][turned]) > stations["hinge_length"][turned[1:]]
    return np.split(turned, gaps.nonzero()[0] + 1) if turned.size else []
