"""The mean width and spacing of the cracks, from the tension chord of the bars nearest each face."""

import numpy as np

from ..constitutive.grid import KNOTS
from ..constitutive.law import Array
from .analysis import Analysis
from .kernel.records import TENSION, Records
from .path import Path
from .result import Cracks, Diagrams


def cracks(path: Path, states: Records, along: Diagrams, analysis: Analysis) -> Cracks | None:
    """w = sr·(εsm - εcm), for states in which all that is held is on. A beam without bars has none."""
    structure = path.structure
    if not structure.beam.bars:
        return None
    problem, points = structure.problem, structure.mesh.element_stations.ravel()
    bar, present = (each[points] for each in _outer_bars(path))
    fibres = problem.fibres[problem.bars["fibre"][bar]]
    imposed, factor = fibres["imposed_strain"], states["factors"][:, path.stage.factor, None, None]
    strain = along.axial_strain[..., None] + along.curvature[..., None] * fibres["y"]
    strain = np.maximum(strain - imposed["constant"] - factor * imposed["reference"], 0.0)
    largest, concrete = np.maximum.accumulate(strain), problem.bars["concrete"][bar]
    opened = np.zeros_like(strain)
    for m in np.unique(concrete).tolist():
        opened[:, concrete == m] = _opened_share(path, m, largest[:, concrete == m], analysis.stiffening)
    spacing = structure.steel.crack_spacing[bar] * present
    return Cracks(spacing * strain * opened, spacing, structure.steel.depth[bar])


def _outer_bars(path: Path) -> tuple[Records, Records]:
    """(stations, 2): the lowest bar and the highest, and whether each lies in its own half of the section."""
    steel, middle = path.structure.steel, path.structure.problem.stations["middle"]
    y = steel.depth - path.structure.beam.section.centroid
    outer, present = np.zeros((len(middle), 2), np.int64), np.zeros((len(middle), 2), bool)
    for face, sign in enumerate((1.0, -1.0)):
        order = np.argsort(sign * y)  # of a station's bars, the last one written stays
        outer[steel.station[order], face] = order
        present[steel.station[order], face] = sign * (y - middle[steel.station])[order] >= 0.0
    return outer, present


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
