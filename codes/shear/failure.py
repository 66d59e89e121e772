"""Shear failure in a simulation: the check of every step, and what the result says of it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...constitutive.envelope import envelope
from ...constitutive.law import Array, Law
from ...fem.beam import Beam
from ...fem.failure import first_exceeded
from ...fem.materials import concretes
from ...fem.notes import at_load
from ...fem.parts import Stirrups
from ...fem.result import Diagrams, Result
from ...messages import Note, assumption, warning
from .cracks import Cracks, place_cracks
from .resistance import FITTED, Constants
from .stations import GENTLE_SLOPE
from .web import AGGREGATE_SIZE

__all__ = ["ShearCheck"]

CRITERION = assumption(
    "shear_criterion",
    "Shear is checked against a mean resistance fitted to tests. It counts arching, which needs anchored "
    "bars, and loads and supports that press on opposite faces.",
)
NO_BARS = assumption("shear_no_bars", "Shear failure is not checked, because the beam has no bars.")
NO_STRENGTH = assumption(
    "shear_no_strength", "Shear failure is not checked, because the concrete's law has no strength."
)


@dataclass(frozen=True)
class ShearCheck:
    """The `check` of `fem.solve`. Afterwards `notes` gives the result's assumptions and warnings.

    Its resistance is our own formula, fitted to tests. The manual's page on shear gives it.

    fc: the mean strength, in MPa. Infinite for a concrete that never crushes, which is not checked.
    moduli: the elastic modulus of each bar material, in MPa.
    aggregate_size: the largest, in mm. It is 16 by default.
    strengths: the mean strength of each other concrete, and of the bar materials where it is known, in MPa.
    residuals: the tension that a concrete keeps across a crack, as fibres give it, in MPa.
    """

    fc: float
    moduli: Mapping[str, float]
    aggregate_size: float | None = None
    strengths: Mapping[str, float] = field(default_factory=dict)
    residuals: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def from_materials(
        cls, materials: Mapping[str, Law], aggregate_size: float | None = None
    ) -> "ShearCheck":
        """Read the strength and the moduli off the laws themselves, so that any law will do.

        materials: the law of "concrete", and of each material that the beam's parts name.
        aggregate_size: the largest, in mm. It is 16 by default.
        """
        moduli = {name: envelope(law).modulus for name, law in materials.items() if law.model.kind == "bar"}
        strengths = {name: envelope(law).compression.stress for name, law in concretes(materials).items()}
        strengths |= {name: envelope(materials[name]).strength for name in moduli}
        residuals = {name: envelope(law).residual_tension for name, law in concretes(materials).items()}
        return cls(strengths.pop("concrete"), moduli, aggregate_size, strengths, residuals)

    def __call__(self, beam: Beam, diagrams: Diagrams) -> tuple[Array, Array]:
        """The middle of each crack that is tried, and shear over resistance there, shaped (steps, cracks).

        There are none where the stirrups are unknown, so that the curve is not cut.
        """
        cracks = None if beam.stirrups is None else self._cracks(beam)
        if cracks is None:
            return np.zeros(0), np.zeros((len(diagrams.shear), 0))
        return cracks.x, cracks.under(diagrams).utilisation()

    def notes(self, result: Result) -> tuple[tuple[Note, ...], tuple[Note, ...]]:
        """The assumptions and the warnings that the check adds to a result.

        result: of a run with this check.
        """
        if cracks := self._cracks(result.beam):
            return tuple(self._assumptions(result.beam, cracks)), tuple(self._warnings(result, cracks))
        return (NO_STRENGTH if result.beam.bars or result.beam.tendons else NO_BARS,), ()

    def _assumptions(self, beam: Beam, cracks: Cracks) -> Iterator[Note]:
        yield CRITERION
        if self.aggregate_size is None:
            yield assumption(
                "shear_aggregate",
                "The largest aggregate is {size:g} mm, for the shear check.",
                size=AGGREGATE_SIZE,
            )
        if cracks.chords.weighted_taper.any():
            yield assumption(
                "shear_inclined_chords",
                "Where the effective depth d varies, the web's shear is V - (M/d)·dd/dx: "
                "the inclined chords carry the rest.",
            )
        if beam.regions:
            yield assumption(
                "shear_mixed_web",
                "The shear check takes the mean strength of the concretes in the middle half of the height. "
                "Shear along the joint between two concretes is not checked.",
            )
        if beam.tendons:
            yield assumption(
                "shear_prestress",
                "In the shear check, prestress acts as an axial force and carries shear where it slopes. "
                "No test checks that.",
            )
        for name in beam.concretes:
            if residual := self.residuals.get(name):
                yield assumption(
                    "shear_fibres",
                    "[{table}] keeps {stress:.2f} MPa across an open crack, which counts in shear as "
                    "stirrups would. No test checks that.",
                    table=name,
                    stress=residual,
                )
            if not _is_strength(self.strengths.get(name, self.fc)):
                yield assumption(
                    "shear_borrowed_strength",
                    "[{table}] has no strength, so the shear check gives it that of [concrete].",
                    table=name,
                )
        if any(abs(beam.bar_slope(row)) > GENTLE_SLOPE for row in beam.bars):
            yield assumption("shear_bent_up_bars", "Bent-up bars are not counted as shear reinforcement.")

    def _warnings(self, result: Result, cracks: Cracks) -> Iterator[Note]:
        beam = result.beam
        if beam.stirrups is None:
            yield self._unknown_stirrups(result, cracks)
        elif any(_far_apart(beam, zone, cracks) for zone in beam.stirrups):
            yield warning(
                "stirrups_far_apart",
                "Some stirrups are further apart than the effective depth. A shear crack can pass between "
                "them, so the beam may fail in shear earlier than shown.",
            )

    def _cracks(self, beam: Beam, constants: Constants = FITTED) -> Cracks | None:
        if not ((beam.bars or beam.tendons) and _is_strength(self.fc)):
            return None
        known = {name: each for name, each in self.strengths.items() if _is_strength(each)}
        moduli, strengths = (
            tuple(self.moduli.items()),
            tuple((dict.fromkeys(beam.concretes, self.fc) | known).items()),
        )
        aggregate = self.aggregate_size or AGGREGATE_SIZE
        return place_cracks(
            beam, moduli, strengths, tuple(self.residuals.items()), aggregate, constants.reach
        )

    def _unknown_stirrups(self, result: Result, cracks: Cracks) -> Note:
        ratio = cracks.under(result.diagrams).utilisation()
        if failure := _first_failure(result, cracks, ratio):
            return warning(
                "stirrups_unknown_needed",
                "The stirrups are unknown, so shear does not end the curve. "
                "Without any, the beam would fail in shear {when}, {x:.0f} mm from the left end.",
                **failure,
            )
        if not ratio.any():
            return warning("stirrups_unknown", "The stirrups are unknown, so shear does not end the curve.")
        return warning(
            "stirrups_unknown_spare",
            "The stirrups are unknown, so shear does not end the curve. "
            "Without any, the beam would still hold: its shear reaches {percent}% of the resistance.",
            percent=math.floor(100 * ratio.max()),
        )


def _is_strength(fc: float) -> bool:
    return 0.0 < fc < math.inf


def _far_apart(beam: Beam, zone: Stirrups, cracks: Cracks) -> bool:
    """Whether a zone's spacing is above the effective depth of the shallowest section in it."""
    start, end = beam.extent(zone)
    heights = cracks.webs.height
    least = heights[(start <= cracks.x) & (cracks.x <= end)].min(initial=heights.max())
    return bool(zone.spacing > (cracks.chords.effective_depth(heights) / heights).max() * least)


def _first_failure(result: Result, cracks: Cracks, ratio: Array) -> dict[str, Any]:
    """When and where the ratio first reaches 1; empty if it never does."""
    if (exceeded := first_exceeded(cracks.x, ratio)) is None:
        return {}
    step, position = exceeded
    factor = float(np.interp(step, np.arange(len(ratio)), result.load_factor))
    return {"when": at_load(result.beam, factor if step else None), "x": position}
