"""First-order and total Sobol indices, from scipy, and the runs that they need."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...constitutive.law import Array
from .design import Design
from .distributions import Input

BITS = 30  # of each draw
MIN_BLOCKS = 32
RESAMPLES = 400
MOST_INCOMPLETE = 0.01  # of the blocks. To leave out more would change the distribution of the inputs


@dataclass(frozen=True)
class SobolIndex:
    """Shares of a result's variance, by the estimators of Saltelli et al. (2010) that scipy gives.

    first_order: what an input causes alone. By chance, an estimate may fall a little below 0.
    total: what it causes alone and together with the other inputs.
    first_order_interval, total_interval: their 95% bootstrap intervals.
    """

    first_order: float
    total: float
    first_order_interval: tuple[float, float]
    total_interval: tuple[float, float]


class SobolSample(Design):
    """Blocks of runs: two draws A and B, and then A with the values of each group in turn taken from B.

    groups: the places of the inputs that are correlated with each other, and so count as one.
    """

    def __init__(
        self, inputs: Sequence[Input], runs: int, seed: int, groups: Sequence[Sequence[int]]
    ) -> None:
        from scipy.stats import qmc  # which is slow to import

        super().__init__("sobol", inputs, runs, seed)
        self.groups, self.block = groups, len(groups) + 2
        sequence = qmc.Sobol(2 * self.size, scramble=False, bits=BITS).random(runs // self.block)
        # The seed flips the binary digits of Sobol's sequence. scipy's own scrambling may change with it.
        draw = self._chance("digits")
        flips = [int(draw() * 2**BITS) for _ in range(2 * self.size)]
        self.draws = (((sequence * 2**BITS).astype(np.int64) ^ flips) + 0.5) / 2**BITS

    def point(self, run: int) -> list[float]:
        block, place = divmod(run - 1, self.block)
        a, b = self.draws[block].reshape(2, -1).tolist()
        from_b = [(), range(self.size), *self.groups][place]
        return [b[i] if i in from_b else a[i] for i in range(self.size)]

    def suits(self, values: Array) -> bool:
        """Whether enough blocks have a result in every run. A missing one is NaN."""
        return np.isnan(values.reshape(-1, self.block)).any(axis=1).mean() <= MOST_INCOMPLETE

    def indices(self, values: Array) -> list[SobolIndex]:
        """Of each group, from a result of every run. Empty if it is constant, or if too many runs lack it."""
        blocks = values.reshape(-1, self.block)
        complete = blocks[np.isfinite(blocks).all(axis=1)]
        if not self.suits(values) or complete[:, :2].std() <= 1e-9 * np.abs(complete).max():
            return []
        found = _estimate(np.resize(complete, blocks.shape))  # scipy needs a power of 2
        chance = np.random.default_rng(0)
        resampled = [_estimate(chance.choice(complete, len(blocks))) for _ in range(RESAMPLES)]
        low, high = np.percentile(resampled, (2.5, 97.5), axis=0).tolist()
        return [
            SobolIndex(first, total, (low[i][0], high[i][0]), (low[i][1], high[i][1]))
            for i, (first, total) in enumerate(found.tolist())
        ]


def _estimate(blocks: Array) -> Array:
    """A row for each group, with its first-order and its total index."""
    from scipy.stats import sobol_indices

    # scipy takes several results, and cannot do without two of them where there is one group.
    a, b, *mixed = np.repeat(blocks.T[:, None, :], 2, axis=1)
    found = sobol_indices(func={"f_A": a, "f_B": b, "f_AB": np.array(mixed)}, n=len(blocks))
    return np.column_stack([found.first_order[0], found.total_order[0]])
