"""A stress-strain test, the material that it is of, and how far that material's law is from it."""

import math
from collections.abc import Collection, Iterator

import numpy as np
from numpy.typing import NDArray

from ...cases import Case
from ...cases.keys import choose
from ...constitutive.envelope import Envelope
from ...constitutive.law import Array, Law
from ...errors import InputError
from ...fem.failure import FAILURE_SHARE
from ...messages import Note, Text, assumption, warning
from .comparison import Answer, end_error
from .results import Line
from .search import Misfit
from .stress_strain import StressStrain

LARGEST_STRAIN = {"concrete": 0.05, "bar": 0.4}
CONCRETE_STRESSES = -300.0, 150.0  # MPa: a test that goes beyond them is of no concrete
BAR_TENSION = 30.0  # MPa: a test that reaches this may be of a bar
NECKING = 0.02  # of the peak: a bar whose record ends this much lower has begun to neck
BURST = 3.0  # times its modulus: a concrete that loses stress more steeply has burst
DRAWN_POINTS = 400  # at least, so that a sparse record does not cut the law's corners


class MaterialTest:
    """A record of one of a case's materials, which is compared up to its peak or to its end."""

    stress_strain = True

    def __init__(self, case: Case, curve: StressStrain, material: str, up_to_peak: bool) -> None:
        law = case.materials[material]
        _check(curve, law)
        self.case, self.name, self.material, self.up_to_peak = case, curve.name, material, up_to_peak
        count, failure = len(curve.strain), None
        if up_to_peak:
            count -= int(np.abs(curve.stress)[::-1].argmax())
        elif _only_breaks(law) and (last := _last_before_breaking(curve)) is not None:
            count, failure = last + 1, float(curve.strain[last])
        elif law.model.kind == "concrete":
            count = _before_bursting(curve)
        self._burst = not (up_to_peak or failure) and count < len(curve.strain)
        self.x, self.y = curve.strain[:count], curve.stress[:count]
        self.measured = Line(curve.strain, curve.stress, failure)

    def answer(self, case: Case) -> Answer:
        """The law is compared as if it never broke, and the miss of that strain is counted by itself."""
        law, failure = case.materials[self.material], self.measured.failure
        stress = law.intact_response(self.x).stress
        missed = end_error(law.ultimate_strain, failure) if failure else 0.0
        misfit = Misfit((stress - self.y) / np.abs(self.y).max(), missed)
        return Answer(self._line(law), np.where(_is_past_end(law, self.x), np.nan, stress), misfit)

    def notes(self, fitted: Case) -> tuple[list[str], list[str]]:
        """The assumptions and the warnings of the fitted law."""
        law = fitted.materials[self.material]
        warnings = list(fitted.warnings)
        if _is_past_end(law, self.x / 1.001).any():
            warnings.append(
                warning(
                    "past_ultimate_strain",
                    "The test goes past the law's ultimate strain, {limit:.4g}, where a simulated beam "
                    "would fail.",
                    limit=law.ultimate_strain,
                )
            )
        return [*self._compared(), *law.assumptions], [*warnings]

    def _line(self, law: Law) -> Line:
        path = np.append(self.x, law.ultimate_strain) if self.measured.failure else self.x
        parts = math.ceil(DRAWN_POINTS / len(path))
        places = np.linspace(0, len(path) - 1, parts * (len(path) - 1) + 1)
        strain = np.interp(places, np.arange(len(path)), path)
        past = _is_past_end(law, strain * (1.0 + 1e-9))
        end = math.copysign(law.ultimate_strain, strain[past.argmax()]) if past.any() else None
        strain = strain if end is None else np.append(strain[~past], end)
        return Line(strain, law.intact_response(strain).stress, end)

    def _compared(self) -> Iterator[Note]:
        yield assumption(
            "one_fibre",
            "One fibre of [{table}] follows the measured strains in their order, {how_far}.",
            table=self.material,
            how_far=Text("up to the measured peak") if self.up_to_peak else Text("past the peak too"),
        )
        if self.measured.failure:
            yield assumption(
                "breaking_compared",
                "The bar necks or breaks at a strain of {strain:.4g}, and is compared up to there. Missing "
                "that strain by 10% counts as an error of 1% of the peak stress.",
                strain=self.measured.failure,
            )
        if self._burst:
            yield assumption(
                "burst_left_out",
                "The specimen bursts after a strain of {strain:.4g}, and the later points are not compared.",
                strain=self.x[-1],
            )


def material_of(case: Case, curve: StressStrain, fitted: Collection[str]) -> str:
    """The one that the test names, or else the one of its kind among those with values to fit."""
    if curve.material:
        return choose(curve.material, case.materials, curve.name)
    least, most = CONCRETE_STRESSES
    concrete = least < curve.stress.min() and curve.stress.max() < most
    may_be = {"concrete": concrete, "bar": not concrete or curve.stress.max() > BAR_TENSION}
    found = [name for name in fitted if may_be[case.materials[name].model.kind]]
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(
            '{curve} may be a test of any of {materials}. Put the name before the file, as in "{example}".',
            curve=curve.name,
            materials=found,
            example=f"{found[-1]}={curve.name}",
        )
    raise InputError(
        "{curve} fits the values of one material, a {kind} by its stresses, and none of those is to be "
        "fitted. Fit one, or name its table before the file, as in TABLE=FILE.",
        curve=curve.name,
        kind=Text("concrete") if concrete else Text("bar"),
    )


def _is_past_end(law: Law, strain: Array) -> NDArray[np.bool_]:
    """A bar breaks in tension, and a concrete crushes."""
    return np.maximum.accumulate(strain if law.model.kind == "bar" else -strain) > law.ultimate_strain


def _only_breaks(law: Law) -> bool:
    """Whether it is a bar with no falling branch to compare with a test's."""
    return (
        law.model.kind == "bar" and law.ultimate_strain < math.inf and Envelope(law).tension.falling is None
    )


def _last_before_breaking(curve: StressStrain) -> int | None:
    """The last point at the peak, within the record's noise, if the bar then fails as it stretches on."""
    strain, stress = curve.strain, curve.stress
    noise = 3.0 * np.median(np.abs(np.diff(stress, 3))) / math.sqrt(20) if len(stress) > 3 else 0.0
    last = int(np.flatnonzero(stress >= stress.max() - noise)[-1])
    # Unloading gives strain back as it loses stress. What is lost beyond that is lost for good.
    back = np.maximum(strain[: last + 1].max() - strain[last:], 0.0)
    lost = 1.0 - (stress[last:] + 1.5 * _modulus(curve) * back) / stress.max()
    fails = (lost >= 1.0 - FAILURE_SHARE).any() or lost[-1] > NECKING + 2.0 * noise / stress.max()
    return last if strain[last] > 0.0 and fails else None


def _before_bursting(curve: StressStrain) -> int:
    """How many points come before a drop in compression that is too steep for any concrete, and is final."""
    strain, stress = -curve.strain, -curve.stress
    drop, later = -np.diff(stress), np.maximum.accumulate(stress[::-1])[::-1][1:]
    is_steep = drop > BURST * _modulus(curve) * np.abs(np.diff(strain))
    is_final = stress[:-1] - later > (1.0 - FAILURE_SHARE) * np.abs(stress).max()
    bursts = np.flatnonzero(is_steep & is_final & (stress[:-1] > 0.0))
    return int(bursts[0]) + 1 if len(bursts) else len(stress)


def _modulus(curve: StressStrain) -> float:
    """The record's own secant, where it first passes half of its peak. The law's may be far off."""
    half = int((np.abs(curve.stress) >= np.abs(curve.stress).max() / 2).argmax())
    return float(abs(curve.stress[half]) / max(abs(curve.strain[half]), 1e-12))


def _check(curve: StressStrain, law: Law) -> None:
    """Catch a wrong unit or sign, which would otherwise give a plausible wrong fit."""
    largest, reach = np.abs(curve.strain).max(), LARGEST_STRAIN[law.model.kind]
    if not 1e-5 < largest < reach:
        raise InputError(
            "{curve}: its strain reaches {strain:.3g}, which no {kind} test does. "
            "Put its unit in the heading: strain (‰), (%) or (µε). No unit means a plain ratio.",
            curve=curve.name,
            strain=largest,
            kind=Text("concrete") if law.model.kind == "concrete" else Text("bar"),
        )
    if law.model.kind == "concrete" and curve.stress.max() > 10.0 and curve.stress.min() > -1.0:
        raise InputError(
            "{curve}: it reaches {stress:.3g} MPa in tension, which looks like "
            "a compression test recorded as positive. Give it as one, with --compression.",
            curve=curve.name,
            stress=curve.stress.max(),
        )
