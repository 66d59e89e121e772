"""Refits of the ELS proposal, judged on test programmes that they have not seen.

`validation.formulas` fits any formula. These four are part of every `flexura validate`, so they take a grid
and the proposal's closed form, which is much quicker.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...codes.deflection.proposal import JORGE_K, damage
from ...constitutive.law import Array
from ..comparison import SERVICE_SHARE
from ..programmes import Bootstrapped, Programmes
from ..statistics import Statistics, summarise
from .audit import AuditedBeam

K_STEP, C_VALUES = 0.5, np.arange(1, 61) / 20


@dataclass(frozen=True)
class Refit:
    """Jorge's formula with A = K·As/(b·h) and Mr = c·fctm·Ic/yt; where one is None, it stays as published.

    K and c are fitted to all the tests. The rest is out of sample: `scatter` is the root mean square of
    ln(predicted/measured), and `gain` is how far it falls below the published formula's.
    """

    K: Bootstrapped | None
    c: Bootstrapped | None
    ratios: tuple[float, ...]
    statistics: Statistics
    scatter: Bootstrapped
    gain: Bootstrapped

    @property
    def beats_original(self) -> bool:
        return self.gain.low > 0


def log_ratios(beams: Sequence[AuditedBeam], K: Array, c: Array | None) -> Array:
    """ln(predicted/measured) at the service load, shaped (constants, beams). No c: the published Mr."""
    columns = []
    for beam in beams:
        traits, point = beam.traits, beam.points["test", SERVICE_SHARE]
        assert point.Ma is not None
        Mr = traits.Mr if c is None else c * traits.section_Mr
        held, loaded = (
            1 - damage(Ma, Mr, K * traits.steel_ratio, traits.fck) for Ma in (traits.held_Ma, point.Ma)
        )
        total = (traits.held_gross + point.load * traits.unit_gross) / loaded
        columns.append(np.log((total - traits.held_gross / held) / point.reference))
    return np.column_stack(columns)


def refits(beams: Sequence[AuditedBeam]) -> dict[str, Refit]:
    """The published formula, then K, c and both refitted by least squares on the logarithms."""
    groups, published = Programmes([beam.programme for beam in beams]), np.array([JORGE_K])
    # K stops where A would pass 1 on the most heavily reinforced beam.
    free = np.arange(0.0, 1 / max(beam.traits.steel_ratio for beam in beams), K_STEP)
    both = [grid.ravel() for grid in np.meshgrid(free, C_VALUES)]
    grids = {
        "published": (published, None),
        "K": (free, None),
        "c": (np.full_like(C_VALUES, JORGE_K), C_VALUES),
        "K_and_c": (both[0], both[1]),
    }

    original, found = groups.scatter(log_ratios(beams, published, None)[0]), {}
    for name, (K, c) in grids.items():
        logs = log_ratios(beams, K, c)
        fitted, folds = (_best(logs**2, weights) for weights in (groups.samples, groups.without))
        unseen = logs[folds[groups.index], np.arange(len(beams))]
        found[name] = Refit(
            K=groups.estimate(K[fitted]) if np.ptp(K) else None,
            c=None if c is None else groups.estimate(c[fitted]),
            ratios=tuple(np.exp(unseen).tolist()),
            statistics=summarise(np.exp(unseen)),
            scatter=groups.estimate(groups.scatter(unseen)),
            gain=groups.estimate(original - groups.scatter(unseen)),
        )
    return found


def _best(losses: Array, weights: Array) -> np.ndarray:
    """For each row of weights, the constants with the least loss. The blocks keep memory small."""
    blocks = np.array_split(weights, 1 + len(weights) // 200)
    return np.concatenate([(block @ losses.T).argmin(axis=1) for block in blocks])
