"""What every code's shear check takes and gives, in N, mm, MPa and degrees."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...errors import InputError, require_positive
from .truss import cot

__all__ = ["Forces", "Resistance", "Step", "Web"]

AGGREGATE_SIZE = 16.0  # the largest stone, where none is given


@dataclass(frozen=True)
class Web:
    """A section as the shear rules see it.

    bw, d: the web's least width and the effective depth, in mm.
    fck: the concrete's characteristic strength, in MPa.
    tension_area: of the tension bars, in mm². For FRP, give the area of steel that is as stiff.
    stirrups: Asw/s of all legs, in mm²/mm.
    fywk, alpha: the stirrups' characteristic yield stress in MPa, and their angle to the axis, from 45 to 90
        degrees.
    modulus, fyk: of the tension bars, in MPa.
    aggregate_size: the largest, in mm.
    area, kern, bar_eccentricity: the concrete's area in mm², its W/A for the stretched face in mm, and the
        distance from its centroid to the tension bars in mm. They matter only with axial force.
    gamma_c, gamma_s, alpha_cc: in place of the code's own factors. Only Eurocode 2 has an αcc.
    curtailed: half or more of the span's bottom steel stops short of a support, for NBR 6118's VRd1.
    """

    bw: float
    d: float
    fck: float
    tension_area: float = 0.0
    stirrups: float = 0.0
    fywk: float = 500.0
    alpha: float = 90.0
    modulus: float = 200_000.0
    fyk: float = 500.0
    aggregate_size: float = AGGREGATE_SIZE
    area: float | None = None
    kern: float | None = None
    bar_eccentricity: float | None = None
    gamma_c: float | None = None
    gamma_s: float | None = None
    alpha_cc: float | None = None
    curtailed: bool = False

    def __post_init__(self) -> None:
        require_positive("shear", bw=self.bw, d=self.d, fck=self.fck, fywk=self.fywk, modulus=self.modulus)
        require_positive("shear", gamma_c=self.gamma_c, gamma_s=self.gamma_s, alpha_cc=self.alpha_cc)
        if not (self.stirrups >= 0 and self.tension_area >= 0):
            raise InputError(
                "the areas of the stirrups and the tension bars cannot be negative.", key="shear"
            )
        if not 45 <= self.alpha <= 90:
            raise InputError(
                "The stirrup angle is {alpha:g}°; give an angle from 45° to 90°.", alpha=self.alpha
            )

    @property
    def sin_alpha(self) -> float:
        """The sine of the stirrups' angle."""
        return math.sin(math.radians(self.alpha))

    @property
    def cot_alpha(self) -> float:
        """The cotangent of the stirrups' angle."""
        return cot(self.alpha)

    def geometry(self) -> tuple[float, float, float]:
        """`area`, `kern` and `bar_eccentricity`, which a check with axial force cannot do without."""
        if self.area is None or self.kern is None or self.bar_eccentricity is None:
            raise InputError(
                "with an axial force, give the Web's area, kern and bar_eccentricity.", key="shear"
            )
        return self.area, self.kern, self.bar_eccentricity


class Forces(NamedTuple):
    """The design forces on a section.

    shear, moment: their sizes, in N and N·mm.
    axial: in N, positive in compression.
    unfactored_axial, span_moment: the axial force with no load factor in N, and the span's largest design
        moment in N·mm, for NBR 6118's gain from compression. By default they are `axial` and `moment`.
    """

    shear: float
    moment: float = 0.0
    axial: float = 0.0
    unfactored_axial: float | None = None
    span_moment: float | None = None


class Step(NamedTuple):
    """One line of the working.

    symbol: such as "VRd2".
    value: in its unit.
    unit: "N", "N·mm", "mm", "MPa" or "mm2/mm", or empty for a plain number.
    """

    symbol: str
    value: float
    unit: str = ""


@dataclass(frozen=True)
class Resistance:
    """One code's answer for one section.

    resistance: the shear that the section carries, in N.
    governs: the limit that sets it: "struts", "stirrups", "both" or "concrete".
    theta: the strut angle in degrees. None where the concrete acts alone.
    calculated: the Asw/s that the design shear calls for, before the minimum, in mm²/mm. None where the
        struts would crush whatever the stirrups.
    design_theta: its strut angle in degrees. None in that case too, and where no truss is needed.
    minimum: the least Asw/s, in mm²/mm.
    spacing, leg_spacing: the largest allowed along the beam and across it, in mm. None for Model Code 2010.
    working: each `Step` of the calculation.
    """

    resistance: float
    governs: str
    theta: float | None
    calculated: float | None
    design_theta: float | None
    minimum: float
    spacing: float | None
    leg_spacing: float | None
    working: tuple[Step, ...]

    @property
    def needed(self) -> float | None:
        """Asw/s in mm²/mm with the minimum applied, or None if the section is too small."""
        return None if self.calculated is None else max(self.calculated, self.minimum)


class ShearMethod(NamedTuple):
    """A code's check of one section, with its key in results and its factors γg and γq.

    `check` also takes the strut angle in degrees, or None for the best one.
    partial_factors: its usual γc and γs.
    """

    name: str
    title: str
    load_factors: tuple[float, float]
    check: Callable[[Web, Forces, float | None], Resistance]
    partial_factors: tuple[float, float] | None = None
