"""Simulated failure modes against observed ones."""

import collections
from collections.abc import Iterable
from dataclasses import dataclass

NOT_BENDING = ("shear", "debonding")
NO_FAILURE = "none"  # the simulation reached its deflection limit, or was lost


@dataclass(frozen=True)
class Modes:
    """counts: of the tests, by observed and then by simulated mode.  right: how many of them agree."""

    counts: dict[str, dict[str, int]]
    count: int
    right: int

    @property
    def right_share(self) -> float | None:
        return self.right / self.count if self.count else None


def agrees(simulated: str | None, observed: str) -> bool:
    """An observed "flexure" stands for any bending mode."""
    if observed == "flexure":
        return simulated is not None and simulated not in NOT_BENDING
    return simulated == observed


def tally(pairs: Iterable[tuple[str | None, str | None]]) -> Modes:
    """From each beam's simulated and observed mode. A beam with no observed mode does not count."""
    known = [(simulated, observed) for simulated, observed in pairs if observed]
    counts: dict[str, dict[str, int]] = {}
    for (simulated, observed), count in collections.Counter(known).most_common():
        counts.setdefault(observed, {})[simulated or NO_FAILURE] = count
    return Modes(counts, len(known), sum(agrees(*pair) for pair in known))
