"""The mean width and spacing of the cracks, from the tension chord of each face."""

import numpy as np

from ..constitutive.grid import KNOTS
from ..constitutive.law import Array
from .analysis import Analysis
from .bond import crack_spacing
from .kernel.records import TENSION
from .outermost import Outermost
from .path import Path
from .planes import Planes, strains_of
from .result import Cracks
from .structure import Structure


def cracks(path: Path, planes: Planes, outer: Outermost, origin: int, analysis: Analysis) -> Cracks | None:
    """w = sr·(εsm - εcm), from `origin` on, for planes that start unloaded. A beam without bars has none."""
    structure = path.structure
    if not structure.beam.bars:
        return None
    steel, points = structure.steel, structure.mesh.element_stations.ravel()
    of_bars = strains_of(path, planes, steel.bars["fibre"])
    strain, depth = np.zeros((len(of_bars), *outer.face.shape)), np.zeros(outer.face.shape)
    np.add.at(strain.swapaxes(0, 1), steel.station, (of_bars[..., None] * outer.share).swapaxes(0, 1))
    np.add.at(depth, steel.station, steel.depth[:, None] * outer.share)
    # Bars under a compressed face may be stretched too, but by a crack from the other face.
    strain = np.maximum(np.minimum(strain, strains_of(path, planes, outer.face)), 0.0)
    largest, strain = np.maximum.accumulate(strain)[origin:], strain[origin:]
    opened = np.zeros(strain.shape)
    for m in set(steel.bars["concrete"].tolist()):
        share, these = np.zeros(depth.shape), steel.bars["concrete"] == m
        np.add.at(share, steel.station[these], outer.share[these])
        opened += share * _opened_share(path, m, largest, analysis.stiffening)
    spacing = _spacings(structure, outer)
    return Cracks((spacing * strain * opened).take(points, axis=1), spacing[points], depth[points])


def _spacings(structure: Structure, outer: Outermost) -> Array:
    """(stations, 2), and 0 where there are no bars."""
    spacing = np.zeros(outer.face.shape)
    for (index, cut), alike in structure.steel.cuts.items():
        section, rows = structure.mesh.sections[index], [(structure.beam.bars[i], at) for i, at in cut]
        spacing[structure.steel.station[alike][:, 0]] = [
            crack_spacing(section, rows, outer.share[alike[0], side].tolist(), face)
            for side, face in enumerate((section.bottom, section.top))
        ]
    return spacing


def _opened_share(path: Path, m: int, largest: Array, stiffening: float) -> Array | float:
    """1 - εcm/εsm in concrete m, which unloads along its secant from the largest strain so far."""
    problem = path.structure.problem
    material = problem.materials[m]
    cracking, strength = material["cracking_strain"], material["peak_stress"][TENSION]
    if cracking == np.inf:
        return float(strength == 0.0)
    table = problem.softening_tables.reshape(-1, 2, len(KNOTS) - 1, 4)[m, TENSION, :, 0]
    kept = np.interp(largest / material["softening_strain"][TENSION], KNOTS[:-1], table, left=1.0)
    elastic = cracking * (kept + stiffening * (1.0 - kept))
    return 1.0 - elastic / np.maximum(largest, cracking)
