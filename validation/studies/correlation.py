"""Correlated inputs, by Nataf's model: their normal scores are jointly normal."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special
from scipy.sparse import csgraph

from ...constitutive.law import Array
from ...errors import InputError
from .distributions import Input, Scatter, normal_score

NODES = 48  # of the Gauss-Hermite rule that gives the correlation of two inputs

Pairs = Mapping[tuple[int, int], float]  # a coefficient for the places of two inputs


@dataclass(frozen=True, eq=False)
class Correlation:
    """How a study's inputs go together.

    tied: the groups of inputs that are correlated with each other, by their places.
    mixing: turns independent normal scores into correlated ones.
    """

    tied: tuple[tuple[int, ...], ...] = ()
    mixing: np.ndarray | None = None

    @classmethod
    def of(cls, inputs: Sequence[Input], pairs: Pairs) -> "Correlation":
        """From the ordinary (Pearson) correlations of the values. Any other pair has none."""
        matrix = np.eye(len(inputs))
        for (i, j), wanted in pairs.items():
            matrix[i, j] = matrix[j, i] = _of_scores(inputs[i], inputs[j], wanted)
        count, labels = csgraph.connected_components(matrix != 0.0)
        groups = tuple(tuple(np.flatnonzero(labels == label).tolist()) for label in range(count))
        for group in groups:
            if np.linalg.eigvalsh(matrix[np.ix_(group, group)])[0] < 1e-9:
                raise InputError(
                    "{names} cannot have these correlations all at once: their matrix is not positive "
                    "definite. A pair that is not listed has a correlation of 0.",
                    names=[inputs[place].name for place in group],
                )
        return cls(tuple(group for group in groups if len(group) > 1), np.linalg.cholesky(matrix))

    def groups_of(self, inputs: Sequence[Input]) -> list[tuple[int, ...]]:
        """The groups that are independent of each other: those that are tied, and each other input alone."""
        alone = set(range(len(inputs))).difference(*self.tied)
        return sorted([*self.tied, *((place,) for place in alone)])

    def apply(self, point: Sequence[float]) -> list[float]:
        """Correlated shares, from independent ones. Those of independent inputs stay exactly as they are."""
        shares = list(point)
        if self.mixing is not None:
            mixed = special.ndtr(self.mixing @ [normal_score(share) for share in point])
            for place in itertools.chain(*self.tied):
                shares[place] = float(mixed[place])
        return shares


INDEPENDENT = Correlation()


def _of_scores(first: Input, second: Input, wanted: float) -> float:
    """The correlation of two inputs' normal scores that gives their values the wanted one."""
    for each in (first, second):
        if not isinstance(each, Scatter):
            raise InputError(
                "{name} is a list. Only inputs with a distribution can be correlated.", name=each.name
            )
    if not wanted:
        return 0.0
    nodes, weights = np.polynomial.hermite_e.hermegauss(NODES)
    weights = np.outer(weights, weights) / weights.sum() ** 2

    def standardised(each: Input, scores: Array) -> Array:
        values = np.vectorize(each.at, otypes=[float])(special.ndtr(scores))
        values = values - (weights * values).sum()
        return values / np.sqrt((weights * values**2).sum())

    def of_values(rho: float) -> float:
        x, y = nodes[:, None], rho * nodes[:, None] + np.sqrt(1.0 - rho**2) * nodes
        return float((weights * standardised(first, x) * standardised(second, y)).sum())

    least, most = of_values(-1.0), of_values(1.0)
    if not least + 1e-6 < wanted < most - 1e-6:
        raise InputError(
            "with their distributions, the correlation of {first} and {second} must lie between {least:.3g} "
            "and {most:.3g}, and it is {wanted:g}. A value that follows another exactly goes under [derive].",
            first=first.name,
            second=second.name,
            least=least,
            most=most,
            wanted=wanted,
        )
    return optimize.brentq(lambda rho: of_values(rho) - wanted, -1.0, 1.0, xtol=1e-12)
