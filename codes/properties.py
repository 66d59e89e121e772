"""Concrete moduli and tensile strengths, by code and edition. Everything is in MPa.

`CODES` names the editions. A class that the edition does not cover is refused. `AGGREGATES` has αE of each
rock (NBR 6118:2014, 8.2.8).
"""

from typing import cast

from .aci318_19.materials import modulus as aci_modulus
from .aci318_19.materials import rupture_modulus as aci_rupture_modulus
from .design_code import ConcreteClauses, design_code, design_codes
from .nbr6118_2014.materials import AGGREGATES

__all__ = [
    "AGGREGATES",
    "CODES",
    "aci_modulus",
    "aci_rupture_modulus",
    "check_class",
    "initial_modulus",
    "mean_tensile_strength",
    "secant_modulus",
    "title",
]

CODES = tuple(code.name for code in design_codes("concrete"))


def title(code: str) -> str:
    """The edition's name in print, such as "NBR 6118:2023".

    code: one of `CODES`.
    """
    return design_code(code, "concrete").title


def check_class(fck: float, code: str) -> None:
    """Refuse an unknown code, and a concrete that the edition does not cover.

    fck: the characteristic strength, in MPa.
    code: one of `CODES`.
    """
    design_code(code, "concrete").check_class(fck)


def mean_tensile_strength(fck: float, code: str) -> float:
    """fctm in MPa. Its fractiles are 0.7 and 1.3 times this. C50 itself takes the power law.

    fck: the characteristic strength, in MPa.
    code: one of `CODES`.

    Sources: NBR 6118:2014 and 2023, 8.2.5; Eurocode 2, table 3.1. Model Code 1990's is from general
    knowledge.
    """
    return _clauses(fck, code).mean_tensile_strength(fck)


def initial_modulus(fck: float, code: str, aggregate_factor: float = 1.0) -> float:
    """Eci in MPa, the tangent at the origin.

    fck: the characteristic strength, in MPa.
    code: one of `CODES`.
    aggregate_factor: αE, which NBR 6118:2003 does not have.

    Sources: NBR 6118:2014 and 2023, 8.2.8; Eurocode 2, 3.1.4(2). Model Code 1990's is from general knowledge.
    """
    return _clauses(fck, code).initial_modulus(fck, aggregate_factor)


def secant_modulus(fck: float, code: str, aggregate_factor: float = 1.0) -> float:
    """The modulus for elastic analysis in MPa: Ecs of NBR 6118, Ecm of Eurocode 2, Ec of Model Code 1990.

    fck: the characteristic strength, in MPa.
    code: one of `CODES`.
    aggregate_factor: αE, which NBR 6118:2003 does not have.

    Sources: NBR 6118:2014 and 2023, 8.2.8; Eurocode 2, table 3.1. Model Code 1990's is from general
    knowledge.
    """
    return _clauses(fck, code).secant_modulus(fck, aggregate_factor)


def _clauses(fck: float, code: str) -> ConcreteClauses:
    check_class(fck, code)
    return cast(ConcreteClauses, design_code(code).concrete)
