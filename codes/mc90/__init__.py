"""CEB-FIP Model Code 1990. Its laws come through Henrich (2003), and the rest from general knowledge."""

from dataclasses import replace

from ...messages import Text
from .. import ec2_2004
from ..design_code import ConcreteClauses, DesignCode
from ..design_laws import Block, Parabola


def mean_tensile_strength(fck: float) -> float:
    """fctm in MPa from fck in MPa, by general knowledge of the code."""
    return 1.4 * (fck / 10) ** (2 / 3)


def initial_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """Eci in MPa from fck in MPa and αE, by general knowledge of the code."""
    return aggregate_factor * 21500 * ((fck + 8) / 10) ** (1 / 3)


def secant_modulus(fck: float, aggregate_factor: float = 1.0) -> float:
    """The reduced modulus Ec = 0.85·Eci in MPa, from fck in MPa and αE, by general knowledge of the code."""
    return 0.85 * initial_modulus(fck, aggregate_factor)


def parabola(fck: float, fcd: float) -> Parabola:
    """The parabola-rectangle law, whose εcu falls above C50; strengths in MPa. Through Henrich (2003)."""
    return Parabola(0.85 * fcd, 2e-3, 3.5e-3 * min(1.0, 50 / fck), working={"n": 2.0})


def block(fck: float, fcd: float) -> Block:
    """fcd1 over the whole compressed depth, from strengths in MPa. Through Henrich (2003)."""
    return Block(0.85 * (1 - fck / 250) * fcd, 2e-3, (4 - 0.02 * fck) / 1e3, 1.0, working={"lambda": 1.0})


CONCRETE = ConcreteClauses(mean_tensile_strength, initial_modulus, secant_modulus)
BENDING = replace(
    ec2_2004.BENDING,  # which has the same γc, γs and Es
    elongation_limit=0.010,
    laws={"parabola": parabola, "block": block},
    limits_from=Text("Eurocode 2"),
    takes_alpha_cc=False,
)
CODE = DesignCode("mc90", "CEB-FIP Model Code 1990", 80.0, CONCRETE, BENDING)
