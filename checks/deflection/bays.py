"""A beam cut into the spans that hand formulas know, and the critical section of each."""

import itertools
from typing import NamedTuple

import numpy as np

from ...codes.deflection.bent_section import BentSection
from ...codes.deflection.span import Bay, Materials, Service, Span, Stretch, Supports
from ...constitutive.law import Array
from ...fem import Beam, Section, Support
from ...fem.mesh import SIMPSON
from ...fem.supports import has_springs

ROUNDING = 1e-6  # the solver's moments may be off by this share of the largest
BY_FREE_ENDS: list[Supports] = ["fixed", "propped", "simple"]  # with 0, 1 and 2 ends free to turn


def cut_into_bays(beam: Beam) -> list[Bay]:
    """A free joint inside the beam does not end a span, and a hinge over a bearing ends the continuity."""
    supports, positions, near = beam.supports, beam.support_positions, beam.resolution
    bearings = beam.bearings
    inner = [index for index in bearings[1:-1] if all(abs(x - positions[index]) > near for x in beam.hinges)]
    elastic = has_springs(supports)
    bays = []
    for ends in itertools.pairwise(sorted({0, *bearings, len(beam.spans)})):
        start, end = (positions[index] for index in ends)
        restraints = [_restraint(supports[index], index in inner) for index in ends]
        overhang = not set(ends) <= set(bearings)
        hinged = any(start + near < x < end - near for x in beam.hinges)
        kind = "cantilever" if overhang else BY_FREE_ENDS[restraints.count("none")]
        continuous = "partial" in restraints or (overhang and "full" not in restraints)
        bays.append(
            Bay(start, end, kind, continuous, rigid=not (overhang or elastic or hinged), hinged=hinged)
        )
    return bays


def equivalent_span(bay: Bay) -> float:
    """The length by which the codes' limits go. A cantilever counts as a span of twice its length."""
    return 2 * bay.length if bay.supports == "cantilever" else bay.length


class BentSpan(NamedTuple):
    """A span in sagging (`sense` 1) or hogging (-1), with that sense's share of the moment diagram's area."""

    sense: int
    span: Span
    share: float


class MeshedBay:
    """A bay's share of the beam's points `x`, shaped (elements, 3), and the sections along it."""

    def __init__(self, bay: Bay, x: Array, section: Section, materials: Materials) -> None:
        first, last = x[:, 1].searchsorted((bay.start, bay.end))
        self.bay, self.elements, self.nodes = bay, slice(first, last), slice(first, last + 1)
        self._x, self._materials = x[self.elements], materials
        self._stretches = _stretches(section, self._x[:, 1], materials)

    def loaded(self, moment: Array, deflection: Array, service: Service) -> list[BentSpan]:
        """Each sense in which it bends, under the whole beam's moments and its deflections at the nodes.

        First comes the sense in which it bows; with a free end or a hinge, that of the largest moment.
        """
        bay, x, moment, deflection = self.bay, self._x, moment[self.elements], deflection[self.nodes]
        if bay.supports == "cantilever" or bay.hinged:
            lead = moment.max() + moment.min()
        else:
            chord = np.interp(np.append(x[:, 0], bay.end), (bay.start, bay.end), deflection[[0, -1]])
            lead = (deflection - chord).max() + (deflection - chord).min()
        senses = [sense for sense in ((1, -1) if lead >= 0 else (-1, 1)) if (sense * moment > 0).any()] or [1]
        areas = [(x[:, 2] - x[:, 0]) @ np.maximum(sense * moment, 0.0) @ SIMPSON for sense in senses]
        return [
            BentSpan(sense, self._span(moment, sense, service), float(area / sum(areas)) if area else 1.0)
            for sense, area in zip(senses, areas, strict=True)
        ]

    def _span(self, moment: Array, sense: int, service: Service) -> Span:
        """With its critical section where the moment of that sense is largest."""
        sizes = sense * moment
        plateau = np.flatnonzero(sizes >= sizes.max() * (1 - ROUNDING))
        point = plateau[len(plateau) // 2]
        stretch = next(each for each in self._stretches if point // 3 < each.elements.stop)
        return Span(
            **vars(self.bay),
            Ma=abs(float(moment.flat[point])),
            position=float(self._x.flat[point]),
            section=stretch.sagging if sense > 0 else stretch.hogging,
            materials=self._materials,
            service=service,
            x=self._x,
            moment=moment,
            stretches=self._stretches,
        )


def _restraint(support: Support, inner: bool) -> str:
    if support.kind == "fixed":
        return "full"
    return "partial" if inner or support.rotational_stiffness else "none"


def _stretches(section: Section, middles: np.ndarray, materials: Materials) -> tuple[Stretch, ...]:
    moduli = {name: grade.modulus for name, grade in materials.bars.items()}
    bar_ends = [x for row in section.bars for x in (row.start, row.end) if x is not None]
    cuts = sorted({0, len(middles), *np.searchsorted(middles, bar_ends).tolist()})
    shapes = [section.at(middles[first]) if bar_ends else section for first in cuts[:-1]]
    return tuple(
        Stretch(
            slice(*ends),
            *(BentSection(each, moduli, materials.usual_moduli) for each in (shape, shape.flipped())),
        )
        for ends, shape in zip(itertools.pairwise(cuts), shapes, strict=True)
    )
