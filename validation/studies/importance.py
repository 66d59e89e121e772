"""Importance sampling: look for the failures, draw most runs near them, and weigh each run for that.

It works on normal scores, where the inputs are independent and standard normal. Runs are drawn from a mixture
of normal clouds. Several clouds are aimed at once, since a beam may fail in several ways.
"""

import bisect
import itertools
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ...constitutive.law import Array
from .design import Design
from .distributions import Input, normal_score
from .reliability import Flags

SEARCHES = 4  # rounds that only look for the failures
SEARCH_SHARE = 0.1  # of the runs, in each of those rounds
MIN_RUNS = 300
WIDE = 2.5  # with this deviation, one draw in fifteen passes a plane at β = 3.8, whichever way it faces
WIDER = 3.5  # for a search that has found no failure yet
MOST_CLUSTERS = 8
REACH = 8.0  # the largest β at which a cloud is placed
# Some runs always go to the wide cloud, for failures that the search missed, and in the end some are drawn
# as the inputs really are, which bounds every weight and gives the statistics of the results.
WIDE_WHILE_SEARCHING, WIDE_IN_THE_END, TYPICAL = 0.2, 0.1, 0.2


class Cloud(NamedTuple):
    """A normal distribution of the normal scores, and the share of a round's runs that it gets."""

    share: float
    deviation: float
    centre: list[float]

    @property
    def is_typical(self) -> bool:
        """Whether it is the inputs' own distribution."""
        return self.deviation == 1.0 and not any(self.centre)


Mixture = list[Cloud]


class ImportanceSample(Design):
    """Rounds that search for the failures, each aimed by those before it, and then the runs that count.

    mixtures: those of the rounds that have been aimed already.
    """

    def __init__(
        self,
        inputs: Sequence[Input],
        runs: int,
        seed: int,
        earlier: Sequence[int],
        mixtures: Sequence[Mixture],
    ) -> None:
        super().__init__("importance_sampling", inputs, runs, seed, earlier)
        self.per_search = round(SEARCH_SHARE * self.ends[1])  # an extension only adds runs that count
        self.searching = SEARCHES * self.per_search
        self.mixtures = [*mixtures] or [[Cloud(1.0, WIDE, [0.0] * self.size)]]

    @property
    def aimed(self) -> int:
        """The number of runs that can be drawn so far."""
        return len(self.mixtures) * self.per_search if len(self.mixtures) <= SEARCHES else self.runs

    def aim(self, failed: Flags, margins: Array) -> None:
        """Add a round, from what all the runs so far gave. A margin is NaN where there is none."""
        scores = np.array([self._draw(run)[1] for run in range(1, self.aimed + 1)])
        self.mixtures.append(_next_mixture(self.mixtures, scores, failed, margins))

    def point(self, run: int) -> list[float]:
        return special.ndtr(self._draw(run)[1]).tolist()

    def weight(self, run: int) -> float | None:
        """What a run counts for in the probability of failure. One of the search does not count."""
        return float(_weights(self.mixtures[-1], self._draw(run)[1])) if run > self.searching else None

    def is_typical(self, run: int) -> bool:
        return self._draw(run)[0].is_typical

    def _draw(self, run: int) -> tuple[Cloud, Array]:
        """The cloud that a run comes from, and its normal scores."""
        mixture, draw = self.mixtures[min((run - 1) // self.per_search, SEARCHES)], self._chance(run)
        ends = list(itertools.accumulate(cloud.share for cloud in mixture))
        cloud = mixture[bisect.bisect(ends[:-1], draw())]
        return cloud, np.array([centre + cloud.deviation * normal_score(draw()) for centre in cloud.centre])


def _weights(mixture: Mixture, scores: Array) -> Array:
    """For each row of scores: how likely it really is, over how likely the mixture was to draw it."""
    total, size = sum(cloud.share for cloud in mixture), scores.shape[-1]
    logs = [
        np.log(share / total)
        - size * np.log(deviation)
        - np.square((scores - centre) / deviation).sum(-1) / 2
        for share, deviation, centre in mixture
    ]
    return np.exp(-np.square(scores).sum(-1) / 2 - special.logsumexp(logs, axis=0))


def _next_mixture(earlier: Sequence[Mixture], scores: Array, failed: Flags, margins: Array) -> Mixture:
    """Where to draw after the `earlier` rounds, from all their runs."""
    origin = [0.0] * scores.shape[1]
    if failed.any():
        likelihood = _weights([cloud for mixture in earlier for cloud in mixture], scores[failed])
        aimed = _aim(scores[failed], likelihood, scores[np.isfinite(margins)], margins[np.isfinite(margins)])
    else:
        aimed = [Cloud(1.0, WIDER, origin)]
    if len(earlier) < SEARCHES:
        safeguards = [Cloud(WIDE_WHILE_SEARCHING, WIDE, origin)]
    else:
        safeguards = [Cloud(WIDE_IN_THE_END, WIDE, origin), Cloud(TYPICAL, 1.0, origin)]
    rest = (1.0 - sum(cloud.share for cloud in safeguards)) / sum(cloud.share for cloud in aimed)
    return [*(cloud._replace(share=rest * cloud.share) for cloud in aimed), *safeguards]


def _aim(failures: Array, likelihood: Array, scores: Array, margins: Array) -> Mixture:
    """Two clouds for each cluster of failures: on its centre, and on the likeliest failure beside it.

    Half of the runs go to the clusters by their probability, and half equally, in case that is misjudged.
    """
    from scipy.cluster.vq import kmeans2  # which is slow to import, and no worker needs

    directions = failures / np.linalg.norm(failures, axis=1, keepdims=True)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "One of the clusters is empty")
        count = min(MOST_CLUSTERS, len(np.unique(directions, axis=0)))
        _, labels = kmeans2(directions, count, minit="++", seed=0)
    clusters = [labels == label for label in np.unique(labels)]
    clouds = []
    for cluster in clusters:
        share = float(likelihood[cluster].sum() / likelihood.sum() + 1 / len(clusters))
        # The root keeps a single likely failure from being the centre by itself.
        centre = np.average(failures[cluster], axis=0, weights=np.sqrt(likelihood[cluster]))
        clouds += [
            Cloud(share, 1.0, each.tolist()) for each in (centre, _design_point(centre, scores, margins))
        ]
    return clouds


def _design_point(near: Array, scores: Array, margins: Array) -> Array:
    """The point nearest to the origin where a plane through the neighbouring runs' margins is zero."""
    neighbours = np.square(scores - near).sum(axis=1).argsort()[: 3 * (len(near) + 1)]
    terms = np.column_stack([np.ones(len(neighbours)), scores[neighbours]])
    height, *slope = np.linalg.lstsq(terms, margins[neighbours])[0]
    steepness = np.linalg.norm(slope)
    if not 0.0 < height < REACH * steepness:  # the plane fails at the origin, or out of reach
        return near
    return -height * np.array(slope) / steepness**2
