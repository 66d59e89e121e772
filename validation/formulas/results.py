"""What the fit of a formula gives."""

from dataclasses import dataclass
from typing import NamedTuple

from ...codes.deflection import Formula
from ...messages import Note
from ...shown import Shown, one_line
from ..programmes import Bootstrapped, SafetyFactor
from ..statistics import Statistics


@dataclass(frozen=True)
class FittedConstant:
    """One constant, in the units that its formula gives it.

    given: its value in the formula as given.
    value: the one with the least error on all the beams.
    interval: 95%, by resampling whole groups. None with too few groups, or if it cannot be identified.
    range: where it was sought.
    profile: pairs of a value and the least scatter with it, the other constants being fitted again. It
        runs across the range, wherever the formula covers all the beams.
    doubt: says that the profile is flat, or that the value or its interval lies at an end; else None.
    """

    given: float
    value: float
    interval: tuple[float, float] | None
    range: tuple[float, float]
    profile: tuple[tuple[float, float], ...]
    doubt: Note | None


@dataclass(frozen=True)
class Accuracy:
    """How one set of predictions matches the reference deflections.

    statistics: of predicted over reference.
    scatter: the root mean square of ln(predicted/reference), which the fit makes least.
    safety: None with too few groups, and for the fit in sample, which would flatter it.
    """

    statistics: Statistics
    scatter: float
    safety: SafetyFactor | None


class FittedBeam(NamedTuple):
    """One beam of a fit.

    id, group: its name, and that of the beams with which it is left out.
    moment: the critical moment Ma at the load of the comparison, in N·mm.
    reference: the measured or simulated deflection, in mm.
    given, fitted: the formula's deflection in mm, with the constants as given and as fitted to all beams.
    out_of_sample: the same with those fitted without its group. None with too few groups.
    """

    id: str
    group: str
    moment: float
    reference: float
    given: float
    fitted: float
    out_of_sample: float | None


class LeftOut(NamedTuple):
    """A beam that is in no figure of a fit.

    id: its name.
    reason: why.
    faulty: whether its file, row or run was refused.
    """

    id: str
    reason: str
    faulty: bool = False


@dataclass(frozen=True, eq=False)
class FormulaFit(Shown):
    """A formula's fitted constants, and how far to trust them. `fit_formula` gives it.

    formula: the fitted one, for `service_deflections`. Its name ends in "_fitted".
    original: the formula as given.
    constants: each fitted constant, by name.
    simulated: whether the reference is the simulation, so that no test stands behind the fit.
    share: the load of the comparison over the peak load. None for each case's service load.
    grouped_by: what tells the groups apart: "programme", "beam", a trait or an [info] key.
    beams: those in the fit.
    left_out: all the others.
    given, in_sample: the accuracy with the constants as given, and as fitted to all the beams.
    out_of_sample: that with each group predicted from the others. None with too few groups.
    gain: how far the scatter out of sample falls below that as given. None with too few groups.
    assumptions, warnings: how the fit was made, and what may make it mean less.
    """

    formula: Formula
    original: Formula
    constants: dict[str, FittedConstant]
    simulated: bool
    share: float | None
    grouped_by: str
    beams: tuple[FittedBeam, ...]
    left_out: tuple[LeftOut, ...]
    given: Accuracy
    in_sample: Accuracy
    out_of_sample: Accuracy | None
    gain: Bootstrapped | None
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {each.value:.4g}" for name, each in self.constants.items())
        kind = "simulated beams" if self.simulated else "tests"
        return one_line(
            self, self.original.name, f"{values} on {len(self.beams)} {kind}", warnings=self.warnings
        )
