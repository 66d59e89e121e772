"""The bars and the faces that lie furthest out at each station."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .mesh import Indices
from .structure import Structure


class Outermost(NamedTuple):
    """All shaped (stations, 2), with 0 at the bottom and 1 at the top.

    face: the fibre of the concrete's face.
    bar: the index of the bar nearest to it, or -1 if the station has none.
    reinforced: whether that bar lies in the face's half of the section.
    """

    face: Indices
    bar: Indices
    reinforced: NDArray[np.bool_]


def outermost(structure: Structure) -> Outermost:
    problem, station = structure.problem, structure.steel.station
    y, middle = problem.fibres["y"], problem.stations["middle"]
    faces = np.append(problem.patches["top_face"], problem.patches["bottom_face"])
    below_middle = y[problem.bars["fibre"]] - middle[station]
    shape = len(middle), 2
    found = Outermost(np.full(shape, -1), np.full(shape, -1), np.zeros(shape, bool))
    for side, sign in enumerate((1.0, -1.0)):  # of those at one station, the last one written stays
        order = faces[np.argsort(sign * y[faces])]
        found.face[problem.fibres["station"][order], side] = order
        order = np.argsort(sign * below_middle)
        found.bar[station[order], side] = order
        found.reinforced[station[order], side] = sign * below_middle[order] >= 0.0
    return found
