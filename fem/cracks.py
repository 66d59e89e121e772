"""The mean width and spacing of the cracks, from the tension chord of the bars nearest each face."""

import numpy as np

from ..constitutive.grid import KNOTS
from ..constitutive.law import Array
from .analysis import Analysis
from .kernel.records import TENSION
from .path import Path
from .planes import Planes, outer_bars, strains_of
from .result import Cracks


def cracks(path: Path, planes: Planes, origin: int, analysis: Analysis) -> Cracks | None:
    """w = sr·(εsm - εcm), from `origin` on, for planes that start unloaded. A beam without bars has none."""
    structure = path.structure
    if not structure.beam.bars:
        return None
    bars, points = structure.problem.bars, structure.mesh.element_stations.ravel()
    outer, present = outer_bars(path)
    bar, concrete = outer[present], bars["concrete"][outer[present]]
    strain = np.maximum(strains_of(path, planes, bars["fibre"][bar]), 0.0)
    strain, largest = strain[origin:], np.maximum.accumulate(strain)[origin:]
    for m in np.unique(concrete).tolist():
        strain[:, concrete == m] *= _opened_share(path, m, largest[:, concrete == m], analysis.stiffening)
    spacing, width = structure.steel.crack_spacing[outer] * present, np.zeros((len(strain), *outer.shape))
    width[:, present] = strain * spacing[present]
    return Cracks(width.take(points, axis=1), spacing[points], structure.steel.depth[outer[points]])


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
