"""Single cracks to draw. The model knows their spacing and width, but not where each one lies."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...constitutive.law import Array
from ...fem.result import Cracks, Result
from ...messages import Text
from .cells import cell_edges, fields_of

CRACKED = 0.01  # the tensile damage from which a layer is drawn as cracked
KEY_WIDTHS = (0.1, 0.3, 1.0, 3.0)  # mm, in the key to a drawing
WIDTHS_SHOWN = 2.0  # times the width at yield: a chart up to failure would hide the widths in service
NO_DIAGONAL = Text("The beam fails in shear. Its diagonal crack is not drawn, and is not among these widths.")


class CrackPattern(NamedTuple):
    """For each crack, its position, its spacing and the depth of the face that it starts from.

    width, tip: (steps, cracks), its width at the bars and the depth at which it ends.
    """

    x: Array
    spacing: Array
    mouth: Array
    width: Array
    tip: Array


def has_cracks(result: Result) -> bool:
    return result.crack_spacing is not None


def crack_pattern(result: Result, steps: ArrayLike) -> CrackPattern:
    """The cracks that ever open, at steps that may have a fraction. Those of the bottom face come first."""
    cracks, fields, edges = result.cracks, fields_of(result), cell_edges(result.diagrams.x)
    assert cracks
    before, after = np.floor(steps).astype(int)[:, None], np.ceil(steps).astype(int)[:, None]
    faces = []
    for face, (layer_ends, outwards) in enumerate(((fields.fibres.top, 1.0), (fields.fibres.bottom, -1.0))):
        x = _positions(cracks, face, edges)
        point = edges[1:-1].searchsorted(x)
        opens = cracks.width[:, point, face].any(axis=0)
        x, point = x[opens], point[opens]
        first, second = cracks.width[before, point, face], cracks.width[after, point, face]
        # Depths are counted towards the face, so that both faces are alike.
        solid, outer = fields.fibres.area[point] > 0, (fields.fibres.bottom, fields.fibres.top)[face]
        mouth = np.where(solid, outwards * outer[point], -np.inf).max(axis=-1)
        cracked = solid & (fields.tension_damage[after, point] > CRACKED) & (fields.strain[after, point] > 0)
        tip = np.where(cracked, outwards * layer_ends[point], np.inf).min(axis=-1)
        tip = np.minimum(tip, outwards * cracks.depth[point, face])
        width = first + (np.asarray(steps)[:, None] - before) * (second - first)
        faces.append((x, cracks.spacing[point, face], outwards * mouth, width, outwards * tip))
    return CrackPattern(*(np.concatenate(each, axis=-1) for each in zip(*faces, strict=True)))


def widest_shown(result: Result) -> float:
    """Where the axis of crack widths ends. It shows the whole of a load history."""
    width, yielding = result.crack_width, result.event("yield")
    assert width is not None
    history = max((event.step for event in result.events if event.name == "target"), default=0)
    service = (yielding and WIDTHS_SHOWN * width[yielding.step]) or np.inf
    return float(min(1.05 * width.max(), max(service, 1.05 * width[: history + 1].max())))


def across_dips(result: Result, load: Array) -> Array:
    """The load to chart widths against. Up to its peak, a beam under a growing load jumps across a dip."""
    peak = result.event("peak")
    end = peak.step if peak and not result.analysis.history else 0
    sign = np.sign(load[end])
    return np.append(sign * np.maximum.accumulate(sign * load[:end]), load[end:])


def _positions(cracks: Cracks, face: int, edges: Array) -> Array:
    """One where the face opens most, and the others each a spacing further on."""
    spacing, widest = cracks.spacing[:, face], cracks.width[..., face].max(axis=0).argmax()
    counts = np.diff(edges) / np.where(spacing > 0, spacing, np.inf)
    count = np.append(0.0, counts.cumsum())
    return np.interp(np.arange((count[widest] + counts[widest] / 2) % 1.0, count[-1]), count, edges)
