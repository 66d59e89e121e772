"""The strains at which the checker turns a law back, taken from the law's own curve."""

import math

import numpy as np

from .law import Array, Law

NEAR = 1e-6  # every law is still on its first line here
FAR = 0.5  # a solver's trial strains go far past failure
USUAL_TURNS = {1: (5e-5, 1.5e-4, 3e-4, 1e-3), -1: (5e-4, 1.5e-3, 2.5e-3, 4e-3, 7e-3)}  # of a concrete
BAR_TURNS = (0.02, 0.08, 0.25, 0.9)  # shares of the ultimate strain, or of 5%
SPACING = 1.15  # the ratio between neighbouring trials
CYCLE_GROWTH = 2.0  # the most by which a drawn cycle outgrows the one before
SETTLED = 0.97  # the share of a law's bends that the drawn cycles pass
SAMPLES = 6000  # so a branch that spans 0.5% of its strain is seen
MOST_BRANCHES = 100


class Side:
    """A law under growing tension (sign 1) or compression (-1). Strains and stresses are sizes here.

    It is followed up to its ultimate strain or, with none on this side, up to `FAR`.
    """

    def __init__(self, law: Law, sign: int) -> None:
        self.law, self.sign = law, sign
        ends = law.model.kind == "bar" or sign < 0
        self.limit = 0.999 * min(FAR, (law.ultimate_strain or math.inf) if ends else math.inf)
        self.strain = np.geomspace(min(NEAR, self.limit / 100), self.limit, SAMPLES)
        self.stress = self.follow(self.strain)
        self.slope = np.diff(self.stress) / np.diff(self.strain)

    def follow(self, strains: Array) -> Array:
        """The stresses of a virgin fibre."""
        return self.sign * self.law.intact_response(self.sign * strains).stress

    def strength(self, strain: float) -> float:
        """The largest stress up to a strain."""
        return float(np.abs(self.stress[: np.searchsorted(self.strain, strain) + 1]).max())

    @property
    def trials(self) -> Array:
        """Strains all the way out, and one in the middle of each branch, however short that is."""
        count = math.ceil(math.log(self.limit / self.strain[0], SPACING))
        secant = np.maximum.accumulate(np.abs(self.stress))[2:] / self.strain[2:]
        bend = np.abs(np.diff(self.slope)) - 0.05 * (np.abs(self.slope[1:]) + 0.01 * secant)
        corners = np.flatnonzero(bend > 0.0) + 1
        starts, ends = corners[:-1], corners[1:]
        middles = ((starts + ends) // 2)[ends - starts > 1][:MOST_BRANCHES]
        return np.union1d(np.geomspace(self.strain[0], self.limit, count), self.strain[middles])

    def cycles(self, end: float | None = None) -> list[float]:
        """The turns of growing cycles: the usual ones, and then on to `end`, or to where the law settles."""
        if self.law.model.kind == "concrete":
            turns = list(USUAL_TURNS[self.sign])
        else:
            turns = [share * min(self.law.ultimate_strain, 0.05) for share in BAR_TURNS]
        end = end or self._settled()
        more = math.ceil(math.log(end / turns[-1], CYCLE_GROWTH)) if end > 1.1 * turns[-1] else 0
        return turns + np.geomspace(turns[-1], end, more + 1)[1:].tolist()

    def _settled(self) -> float:
        """The strain by which the law has all but come to its last straight line."""
        departure = (np.abs(self.slope - self.slope[-1]) * np.diff(self.strain)).cumsum()
        if departure[-1] <= 1e-6 * np.abs(self.stress).max():
            return float(self.strain[0])
        return float(self.strain[np.searchsorted(departure, SETTLED * departure[-1])])
