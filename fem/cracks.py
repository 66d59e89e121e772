"""The mean width and spacing of the cracks, from the tension chord of the bars nearest each face."""

import numpy as np

from ..constitutive.grid import KNOTS
from ..constitutive.law import Array
from .analysis import Analysis
from .kernel.records import TENSION
from .outermost import Outermost
from .path import Path
from .planes import Planes, strains_of
from .result import Cracks


def cracks(path: Path, planes: Planes, outer: Outermost, origin: int, analysis: Analysis) -> Cracks | None:
    """w = sr·(εsm - εcm), from `origin` on, for planes that start unloaded. A beam without bars has none."""
    structure = path.structure
    if not structure.beam.bars:
        return None
    bars, points = structure.problem.bars, structure.mesh.element_stations.ravel()
    bar = outer.bar[outer.reinforced]
    strain = np.maximum(strains_of(path, planes, bars["fibre"][bar]), 0.0)
    largest = np.maximum.accumulate(strain)[origin:]
    # Bars under a compressed face may be stretched too, but by a crack from the other face.
    face = strains_of(path, planes.since(origin), outer.face[outer.reinforced])
    strain = np.minimum(strain[origin:], np.maximum(face, 0.0))
    for m in set(bars["concrete"][bar].tolist()):
        these = bars["concrete"][bar] == m
        strain[:, these] *= _opened_share(path, m, largest[:, these], analysis.stiffening)
    spacing = structure.steel.crack_spacing[outer.bar] * outer.reinforced
    width = np.zeros((len(strain), *spacing.shape))
    width[:, outer.reinforced] = strain * spacing[outer.reinforced]
    return Cracks(width.take(points, axis=1), spacing[points], structure.steel.depth[outer.bar[points]])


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
