"""The design forces that can govern each section in shear, from the patterns of the variable loads.

V, M and N come from one pattern, since they must act together. Their worst mix depends on the code, so the
patterns kept are those that make V + M/a extreme, for a few arms a. Their number does not grow with the beam.
"""

import bisect
import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...codes.shear.web import Forces
from ...constitutive.law import Array
from ..patterns import Patterns, bay_ends

# Over the height. The first seeks the worst shear, and the last the worst moment; the other breaks ties.
ARMS = (1e6, 64.0, 16.0, 4.0, 1.0, 1e-6)
_WEIGHTS = np.array([(of_v, of_m / arm) for arm in ARMS for of_v in (1, -1) for of_m in (1, -1)])


class SectionLoading(NamedTuple):
    """One combination at one section. `spans` carry variable load, and count from 0."""

    load_factors: tuple[float, float]
    spans: tuple[int, ...]
    forces: Forces
    hogging: bool


class DesignForces:
    """At the positions `x`. `along` are positions all along the beam, for the largest moment of each span."""

    def __init__(self, patterns: Patterns, x: Array, along: Array) -> None:
        beam = self._beam = patterns.beam
        self.spans = (np.searchsorted(beam.support_positions, x) - 1).tolist()
        influences = patterns.at(x)
        self._permanent = np.array([each.permanent for each in influences]).T  # (x, 3)
        variable = np.array([each.variable for each in influences]).T  # (x, pieces, 3)
        ends = bay_ends(beam)
        bays = np.array([bisect.bisect(ends, start) - 1 for start in beam.support_positions[:-1]])
        on_spans = np.array([piece.bay for piece in patterns.pieces])[:, None] == bays  # (pieces, spans)
        self._patterns = []
        for pieces in variable:
            on = _extreme_patterns(pieces, beam.section.height)
            self._patterns.append((on @ pieces, on @ on_spans))
        self._moment, self._starts = patterns.at(along)[1], along.searchsorted(beam.support_positions[:-1])

    def combinations(self, gamma_g: float, gamma_q: float) -> Iterator[list[SectionLoading]]:
        """For each position, those that may govern. Permanent loads are also tried as helping, unfactored."""
        largest = {factor: self._span_moments(factor, gamma_q) for factor in (gamma_g, 1.0)}
        for span, permanent, (variable, loaded) in zip(
            self.spans, self._permanent, self._patterns, strict=True
        ):
            factors = np.repeat([gamma_g, 1.0], len(variable))
            design = factors[:, None] * permanent + gamma_q * np.vstack([variable, variable])
            found = []
            for index in _not_outdone(design := self._rounded(design)):
                (shear, moment, axial), factor = design[index].tolist(), float(factors[index])
                pattern = index % len(variable)
                spans = tuple(np.flatnonzero(loaded[pattern]).tolist())
                unfactored = float(permanent[2] + variable[pattern, 2])
                forces = Forces(abs(shear), abs(moment), axial, unfactored, largest[factor][span])
                found.append(SectionLoading((factor, gamma_q if spans else 0.0), spans, forces, moment < 0))
            yield found

    def _span_moments(self, gamma_g: float, gamma_q: float) -> list[float]:
        """The largest design moment of each span, under any pattern."""
        worst = (self._moment.most(sign, gamma_g, gamma_q) for sign in (1.0, -1.0))
        return np.maximum.reduceat(np.maximum(*worst), self._starts).tolist()

    def _rounded(self, forces: Array) -> Array:
        """With what is left of loads that cancel set to zero, since the rules branch on signs."""
        sizes = np.abs(forces) / [1.0, self._beam.length, 1.0]
        return np.where(sizes > 1e-9 * sizes.max(), forces, 0.0)


def _extreme_patterns(pieces: Array, height: float) -> Array:
    """Which pieces act, shaped (patterns, pieces), from the V, M and N of each piece at one section."""
    shear, moment, axial = pieces.T
    on = _WEIGHTS @ [shear, moment / height] > 0
    if axial.any():  # each again with the most compression, and with the most tension
        on = np.vstack([np.where(axial == 0, on, sign * axial > 0) for sign in (1, -1)])
    return np.array(list({each.tobytes(): each for each in on}.values()))


def _not_outdone(forces: Array) -> Iterator[int]:
    """The rows of V, M and N, less those that another exceeds in both V and M, in the same sense.

    An axial force can make a smaller moment the worse one, so then only repeated rows are left out.
    """
    rows = [(moment < 0, -abs(shear), -abs(moment), axial) for shear, moment, axial in forces.tolist()]
    order = sorted(range(len(rows)), key=rows.__getitem__)
    if forces[:, 2].any():
        yield from (next(alike) for _, alike in itertools.groupby(order, rows.__getitem__))
        return
    for _, by_falling_shear in itertools.groupby(order, lambda index: rows[index][0]):
        most = -1.0
        for index in by_falling_shear:
            if abs(forces[index, 1]) > most:
                most = abs(forces[index, 1])
                yield index
