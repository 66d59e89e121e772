"""Which values each run of a study takes: a share from 0 to 1 for each input, before any correlation."""

import bisect
import itertools
import random
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from .distributions import Input, Levels
from .distributions import Scatter as Scatter  # release 1.0.0 had it here

Method = Literal["grid", "latin_hypercube", "monte_carlo", "importance_sampling", "sobol"]


class Design:
    """A point in the unit cube for each run, counted from 1. `importance` and `sobol` have their own kinds.

    earlier: the numbers of runs that the study had before it was extended. The runs that were added to a
        Latin hypercube are a hypercube of their own.
    """

    def __init__(
        self, method: Method, inputs: Sequence[Input], runs: int, seed: int, earlier: Sequence[int] = ()
    ) -> None:
        self.method, self.runs, self.seed, self.size = method, runs, seed, len(inputs)
        self.counts = [len(each.levels) for each in inputs if isinstance(each, Levels)]
        self.ends = [0, *earlier, runs]
        if method == "latin_hypercube":
            self.cubes = [self._strata(start, end - start) for start, end in itertools.pairwise(self.ends)]

    def point(self, run: int) -> list[float]:
        if self.method == "grid":
            place, shares = run - 1, []
            for count in reversed(self.counts):
                place, index = divmod(place, count)
                shares.append((index + 0.5) / count)
            return shares[::-1]
        draw = self._chance(run)
        if self.method == "monte_carlo":
            return [draw() for _ in range(self.size)]
        cube = bisect.bisect_left(self.ends, run) - 1
        strata = self.cubes[cube]
        return [(stratum + draw()) / len(strata) for stratum in strata[run - 1 - self.ends[cube]].tolist()]

    def is_typical(self, run: int) -> bool:
        """Whether a run is drawn as the inputs are distributed, and so belongs in the results' statistics."""
        return True

    def _strata(self, start: int, runs: int) -> np.ndarray:
        draw = self._chance(f"strata/{start}" if start else "strata")
        orders = (np.fromiter((draw() for _ in range(runs)), float, runs).argsort() for _ in range(self.size))
        return np.stack([order.astype(np.int32) for order in orders], axis=1)

    def _chance(self, purpose: object) -> Callable[[], float]:
        """Only `random.random` is used, because Python keeps its sequence the same in every version."""
        return random.Random(f"{self.seed}/{purpose}").random
