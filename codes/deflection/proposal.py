"""The ELS proposal of Pituba and Delalibera (2014), as Jorge (2022) gives it: Ic with a damaged modulus.

ELS is "estado-limite de serviço", the serviceability limit state. The proposal is no part of NBR 6118.
"""

import functools
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ...constitutive.law import Array
from ...messages import Text
from ..nbr6118_2014.deflection import creep_factor, initial_modulus, modulus_ratio, progress
from ..nbr6118_2014.materials import STEEL_MODULUS
from .branson import no_tension_bars
from .formula import Function, Stiffness, Undefined
from .span import Span

# The thesis's text gives Ic in cm⁴, and its worksheets enter it in m⁴.
InertiaUnit = Literal["cm4", "m4"]
MM4_PER_UNIT = {"cm4": 1e4, "m4": 1e12}
CLASSES = (20.0, 35.0)  # MPa: the range of fck that it claims
UPPER_CLASSES_FROM = 27.5  # MPa: halfway from C25 to C30, and where the worksheets change formula
OLIVEIRA_A, JORGE_K = 0.35, 35.5


def damage(Ma: ArrayLike, Mr: ArrayLike, A: ArrayLike, fck: ArrayLike) -> Array:
    """D = 1 - Mr·(1 - A)/Ma - A/exp[(fct/1000)·(Ma - Mr)], and 0 at least. Moments are in N·mm here."""
    Mr, A = np.asarray(Mr), np.asarray(A)
    Ma = np.maximum(Ma, Mr)
    fct = 0.21 * np.power(fck, 2 / 3)
    return np.maximum(1 - Mr * (1 - A) / Ma - A * np.exp(-fct / 1000 * (Ma - Mr) / 1e6), 0.0)


def cracking_moment(span: Span, unit: InertiaUnit = "cm4") -> float:
    """The proposal's own Mr, in N·mm."""
    inertia, symmetric = span.section.inertia / MM4_PER_UNIT[unit], span.supports in ("simple", "fixed")
    if span.fck < UPPER_CLASSES_FROM:
        return 1e6 * ((8.0 if symmetric else 6.0) + 0.00004 * inertia)
    return 1e6 * ((4.5 if symmetric else 2.0) + 0.00015 * inertia)


def oliveira_A(span: Span, A: float = OLIVEIRA_A) -> float:
    """The same for every beam."""
    return A


def costa_A(span: Span) -> float:
    """From the ultimate neutral axis of the singly reinforced section, in strain domains 2 and 3.

    Domain 3 ends where steel of NBR 6118's modulus yields, whatever the bars' own.
    """
    force = yield_strain = 0.0
    for row, grade in zip(span.section.tension_bars, span.tension_grades, strict=True):
        if grade.fy is None:
            raise Undefined(Text("Costa's A needs bars that yield."))
        fyd = 435.0 if grade.fy == 500 and not grade.measured else grade.fy / 1.15  # the thesis rounds CA-50
        force, yield_strain = force + fyd * row.area, max(yield_strain, 1000 * fyd / STEEL_MODULUS)
    x, d = span.section.block_depth(force / (0.85 * span.fck / 1.4)) / 0.8, span.section.effective_depth
    if x / d <= 0.259:
        return 1 / (10 * x / (d - x) + 10)
    if x / d <= (limit := 3.5 / (3.5 + yield_strain)):
        return x / d
    raise Undefined(
        Text(
            "Costa's A stops at strain domain 3 (x/d ≤ {limit:.3f}), and here x/d is {ratio:.3f}.",
            limit=limit,
            ratio=x / d,
        )
    )


def jorge_A(span: Span, K: float = JORGE_K) -> float:
    """K·As/(b·h). A flanged section takes its gross area for b·h."""
    return K * span.section.tension_area / span.section.area


PARAMETERS: dict[str, Callable[[Span], float]] = {"oliveira": oliveira_A, "costa": costa_A, "jorge": jorge_A}


def versions(unit: InertiaUnit) -> dict[str, Function]:
    """The proposal with each author's A, and their constants. `c` multiplies the proposal's own Mr."""

    def oliveira(span: Span, A: float = OLIVEIRA_A, c: float = 1.0) -> Stiffness:
        return stiffness(span, functools.partial(oliveira_A, A=A), c * cracking_moment(span, unit))

    def costa(span: Span, c: float = 1.0) -> Stiffness:
        return stiffness(span, costa_A, c * cracking_moment(span, unit))

    def jorge(span: Span, K: float = JORGE_K, c: float = 1.0) -> Stiffness:
        return stiffness(span, functools.partial(jorge_A, K=K), c * cracking_moment(span, unit))

    return {"oliveira": oliveira, "costa": costa, "jorge": jorge}


def stiffness(span: Span, parameter: Callable[[Span], float], Mr: float) -> Stiffness:
    """Eci·(1 - D)·Ic, with the A that `parameter` gives."""
    if span.Ma > Mr and not span.section.tension_bars:
        raise no_tension_bars(span.position)
    Eci, A = modulus_ratio(span) * initial_modulus(span.materials), parameter(span)
    if A > 1:
        raise Undefined(
            Text("A is {A:.2f}. Above 1 the damage law no longer loses stiffness at cracking.", A=A)
        )
    D, alpha_f = float(damage(span.Ma, Mr, A, span.fck)), creep_factor(span)
    EI = Eci * (1 - D) * span.section.inertia
    working = {"Ma_kNm": span.Ma / 1e6, "E_MPa": Eci, "Mr_kNm": Mr / 1e6}
    working |= {"A": A, "damage": D, "alpha_f": alpha_f}
    return Stiffness(EI, EI / (1 + alpha_f), working, progress=functools.partial(progress, span.service))
