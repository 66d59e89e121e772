"""Which inputs matter, from any grid or sample: the share of an output's variance that each causes alone."""

import itertools
from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import cg

from ...constitutive.law import Array
from .distributions import Input, Levels

MAX_PIECES = 20


class Variance:
    """Fits each output as a sum of one function of each input, from running sums of products.

    A list has a term for each level, so on a grid the functions are the main effects of an ANOVA. A drawn
    input has a broken line, whose variance estimates its first-order Sobol index. Fitting all of them
    together keeps the chance correlations of a small sample out of the shares.
    """

    def __init__(self, inputs: Sequence[Input], outputs: int, runs: int) -> None:
        self.inputs, self.pieces = inputs, int(np.clip(runs**0.5 / 3, 1, MAX_PIECES))
        widths = [len(each.levels) if isinstance(each, Levels) else self.pieces + 1 for each in inputs]
        self.blocks = [np.arange(*ends) for ends in itertools.pairwise([0, *itertools.accumulate(widths)])]
        size = sum(widths) + 2  # the terms, then 1, then the output
        self.sums = [sparse.csr_array((size, size)) for _ in range(outputs)]

    def add(self, points: Array, outputs: Array) -> None:
        """Rows of the inputs' shares and of their outputs, with NaN where a run has none."""
        terms = [self._terms(each, shares) for each, shares in zip(self.inputs, points.T, strict=True)]
        for i, output in enumerate(outputs.T):
            last = sparse.csr_array(np.column_stack([np.ones(len(output)), output]))
            table = sparse.hstack([*terms, last], format="csr")[np.flatnonzero(np.isfinite(output))]
            self.sums[i] = self.sums[i] + table.T @ table

    def shares(self, output: int, sampled: bool, groups: Sequence[Sequence[int]] = ()) -> dict[str, float]:
        """Empty if the output does not vary, or if there are too few runs to tell.

        groups: the places of the inputs that are correlated, and so have one share together.
        """
        groups = groups or [[place] for place in range(len(self.inputs))]
        names = [name_of(self.inputs, group) for group in groups]
        sums = self.sums[output]
        gram, (times_one, times_output) = sums[:-2, :-2], sums[-2:].toarray()
        totals, count, squares = times_one[:-2], times_one[-2], times_output[-1]
        mean = times_one[-1] / count
        total, products = squares - count * mean**2, times_output[:-2] - mean * totals
        if total <= 1e-11 * squares:
            return {}
        if len(groups) == 1:
            return {names[0]: 1.0}
        # An input's terms add up to 1, so one of them is not free.
        freedoms = np.array(
            [sum(np.count_nonzero(totals[self.blocks[i]]) - 1 for i in group) for group in groups]
        )
        if sampled and count < 2 * freedoms.sum() + 10:
            return {}
        scaling = sparse.diags_array(1.0 / np.maximum(gram.diagonal(), 1e-9))
        weights, _ = cg(gram, products, rtol=1e-12, atol=1e-10 * total**0.5, M=scaling)
        columns = (np.concatenate([self.blocks[i] for i in group]) for group in groups)
        owned = (weights * np.isin(np.arange(len(weights)), each) for each in columns)
        parts = np.array([own @ (gram @ own) - (own @ totals) ** 2 / count for own in owned])
        rest = max(total - weights @ products, 0.0)
        if sampled:  # every term also explains one run's worth of the rest, by chance
            chance = rest / (count - 1 - freedoms.sum())
            parts, rest = parts - chance * freedoms, chance * (count - 1)
        parts = np.maximum(parts, 0.0)
        return dict(zip(names, (parts / (parts.sum() + rest)).tolist(), strict=True))

    def _terms(self, each: Input, shares: Array) -> sparse.csr_array:
        """An indicator of each level, or the weights that interpolate a drawn value between knots."""
        if isinstance(each, Levels):
            places = np.arange(len(shares)), [each.index(share) for share in shares]
            return sparse.csr_array((np.ones(len(shares)), places), shape=(len(shares), len(each.levels)))
        values = [each.at(share) for share in shares]
        knots = [each.at(share) for share in np.linspace(0.0, 1.0, self.pieces + 1)]
        return sparse.csr_array(
            np.column_stack([np.interp(values, knots, one) for one in np.eye(len(knots))])
        )


def name_of(inputs: Sequence[Input], group: Sequence[int]) -> str:
    """That of an input, or of several that are correlated."""
    return " + ".join(inputs[place].name for place in group)
