"""Pituba's uniaxial damage model: D1 grows in tension, D2 in compression, and cracks close.

    stretched:  σ = E·(1 - D1)²·(1 - D2)²·ε        compressed:  σ = E·(1 - D2)²·ε
    D = 1 - (1 + A)/(A + exp[B·(Y - Y0)]),  with Y = -∂(σ·ε/2)/∂D

D is implicit in ε, so 1 - D is tabulated once against the strain over its value at the onset of damage.
"""

import functools
import math
from collections.abc import Callable

import numpy as np

from ..errors import InputError, require_positive
from .concrete import complete, fracture_energy, merge, peak_strain
from .grid import KNOTS, TABLE_SIZE, look_up, tabulate
from .law import Array, Law, State, material
from .pituba_fracture import TENSION_A, TENSION_BY0, tensile_fall

ONSET = 0.2  # compressive damage starts at this share of fc
# Debris keeps a crack open by about 0.05 mm in 150. Unbounded, a wide crack would bear again while wide open.
WIDEST_SET = 3e-4
_STIFFEST = 2.15  # Ec·εc1/fc: the model cannot pass 9/4
_COMPRESSION = TABLE_SIZE  # where the second table starts


def _integrity(ratio: float, table: Array, start: int) -> tuple[float, float]:
    """1 - D and its slope, at a strain of `ratio` times that of the onset."""
    return look_up(table, start, ratio) if ratio > 1.0 else (1.0, 0.0)


def _damage(
    strain: float, state: State, Ec: float, Y01: float, Y02: float, table: Array
) -> tuple[float, float, float, float]:
    """Stress, tangent, D1 and D2 at an elastic strain."""
    D1, D2 = state[0], state[1]
    if strain <= 0.0:
        scale = -math.sqrt(Ec / Y02)
        intact, slope = _integrity(scale * strain, table, _COMPRESSION)
        if 1.0 - intact < D2:
            return Ec * (1.0 - D2) ** 2 * strain, Ec * (1.0 - D2) ** 2, D1, D2
        return (
            Ec * intact**2 * strain,
            Ec * intact * (intact + 2.0 * slope * scale * strain),
            D1,
            1.0 - intact,
        )
    if Y01 == 0.0:
        return 0.0, 0.0, 1.0, D2
    modulus, scale = Ec * (1.0 - D2) ** 2, math.sqrt(Ec / Y01) * (1.0 - D2)
    intact, slope = _integrity(scale * strain, table, 0)
    if 1.0 - intact < D1:
        return modulus * (1.0 - D1) ** 2 * strain, modulus * (1.0 - D1) ** 2, D1, D2
    return (
        modulus * intact**2 * strain,
        modulus * intact * (intact + 2.0 * slope * scale * strain),
        1.0 - intact,
        D2,
    )


@material("concrete", state=("D1", "D2"), name="pituba")
def _pituba(
    strain: float,
    state: State,
    Ec: float,
    A1: float,
    B1: float,
    Y01: float,
    A2: float,
    B2: float,
    Y02: float,
    table: Array,
) -> tuple[float, float, State]:
    stress, tangent, D1, D2 = _damage(strain, state, Ec, Y01, Y02, table)
    return stress, tangent, (D1, D2)


@material("concrete", state=("D1", "D2"), name="pituba_permanent")
def _pituba_permanent(
    strain: float,
    state: State,
    Ec: float,
    A1: float,
    B1: float,
    Y01: float,
    A2: float,
    B2: float,
    Y02: float,
    beta1: float,
    beta2: float,
    table: Array,
) -> tuple[float, float, State]:
    """With dεp = β·dD/(1 - D)², which integrates to εp = β·D/(1 - D). In tension it stops at WIDEST_SET."""
    D1, D2 = state
    stretch, squeeze = min(beta1 * D1 / max(1.0 - D1, 1e-30), WIDEST_SET), beta2 * D2 / (1.0 - D2)
    if strain > stretch - squeeze:
        target, beta, old, start = strain + squeeze, beta1, D1, 0
        scale = math.sqrt(Ec / Y01) * (1.0 - D2) if Y01 else 0.0
    else:
        target, beta, old, start = strain - stretch, -beta2, D2, _COMPRESSION
        scale = -math.sqrt(Ec / Y02)
    elastic, rate = strain - stretch + squeeze, 1.0
    for iteration in range(60):
        intact, slope = _integrity(scale * elastic, table, start)
        if iteration == 0 and 1.0 - intact <= old:
            break
        rate = 1.0 - beta * slope * scale / intact**2
        change = (elastic + beta * (1.0 / intact - 1.0) - target) / rate
        elastic -= change
        if abs(change) <= 1e-13 * abs(elastic):
            break
    if beta > 0.0 and elastic < target - WIDEST_SET:
        elastic, rate = target - WIDEST_SET, 1.0
    stress, tangent, D1, D2 = _damage(elastic, state, Ec, Y01, Y02, table)
    return stress, tangent / rate, (D1, D2)


def pituba(
    fc: float,
    Ec: float | None = None,
    ft: float | None = None,
    *,
    permanent_strains: bool = False,
    Gf: float | None = None,
    **given: float,
) -> Law:
    """Concrete by Pituba's damage model, which starts at slope Ec and peaks at ft and fc.

    fc: the mean compressive strength, in MPa.
    Ec: the initial modulus in MPa, 21500·(fc/10)^(1/3) by default.
    ft: the tensile strength in MPa. By default it is Eurocode 2's fctm (table 3.1), with fck = fc - 6.6.
    permanent_strains: whether unloading leaves a strain.
    Gf: the fracture energy in N/mm, 0.073·fc^0.18 by default (Model Code 2010, 5.1.5.2). Unless B1 is given,
        a simulation derives that from Gf and its hinge length. Outside one, the law falls as steeply as in
        the deepest beam.
    given: any of A1 and A2 (plain numbers), B1 and B2 (in 1/MPa), and Y01 and Y02 (in MPa), which are then
        used as they are. Y01 = 0 means no tension. Giving beta1 or beta2, which are strains, turns permanent
        strains on.

    Return a `Law`. Source: Pituba (2003), as given by Jorge (2022). Our Y01 and Y02 are twice that thesis's
    for the same stress.
    """
    return pituba_by_length(fc, Ec, ft, permanent_strains, Gf, given)(math.inf)


def pituba_by_length(
    fc: float,
    Ec: float | None,
    ft: float | None,
    permanent_strains: bool,
    Gf: float | None,
    given: dict[str, float],
) -> Callable[[float], Law]:
    """What makes the law of `pituba` for the length, in mm, over which its cracks are spread."""
    require_positive("concrete", Gf=Gf)
    if Gf and "B1" in given:
        raise InputError("B1 is given too, and sets the same thing. Keep one of the two.", key="concrete.Gf")
    Ec, ft, supplied = complete(fc, Ec, ft)
    if {"A1", "B1", "Y01"} <= given.keys():  # they leave ft unused
        supplied = [note for note in supplied if note.code != "tensile_strength"]
    permanent = permanent_strains or "beta1" in given or "beta2" in given
    model, derived = _pituba_permanent if permanent else _pituba, _derive(fc, Ec, ft, permanent)
    Y01 = given.get("Y01", derived["Y01"])

    @functools.lru_cache(maxsize=4)
    def over(length: float) -> Law:
        fall, notes = tensile_fall(Y01, Gf or fracture_energy(fc), length, given) if Y01 > 0.0 else ({}, [])
        assumptions = supplied + notes
        p = merge("Pituba", derived | fall, given, assumptions)
        table, resize = _table(p), None if "B1" in given else over
        parameters = model(Ec=Ec, **p).parameters
        return Law(model, parameters, tuple(assumptions), table, damage_exponent=2.0, resize=resize)

    return over


def is_usual(law: Law, fc: float, ft: float, length: float) -> bool:
    """Whether one of these laws has, within 1%, the parameters that its peaks and a length would give."""
    usual = _derive(fc, law.parameters["Ec"], ft, law.model is _pituba_permanent)
    usual |= tensile_fall(usual["Y01"], fracture_energy(fc), length, {})[0]
    return all(math.isclose(law.parameters[name], value, rel_tol=0.01) for name, value in usual.items())


def _table(p: dict[str, float]) -> Array:
    """Of 1 - D in tension and then in compression."""
    require_positive("concrete.parameters", B1=p["B1"], B2=p["B2"], Y02=p["Y02"])
    for name in ("A1", "A2"):
        if not p[name] > -1.0:
            raise InputError(
                "{name} is {value:g}; it must be above -1 for damage to grow.",
                key="concrete.parameters",
                name=name,
                value=p[name],
            )
    for name in ("Y01", "beta1", "beta2"):
        if not p.get(name, 0.0) >= 0.0:
            raise InputError(
                "{name} is {value:g}; it cannot be negative.",
                key="concrete.parameters",
                name=name,
                value=p[name],
            )
    tables = _tabulate(p["A1"], round(p["B1"] * p["Y01"], 12) or 1.0), _tabulate(p["A2"], p["B2"] * p["Y02"])
    return np.concatenate(tables)


def _derive(fc: float, Ec: float, ft: float, permanent: bool) -> dict[str, float]:
    """The parameters that put the compressive peak at (εc1, fc) and the tensile one at (ft/Ec, ft)."""
    total = Ec * peak_strain(fc, Ec) / fc
    k = min(1.0 + 0.6 * (total - 1.0) if permanent else total, _STIFFEST)
    # At the peak 1 - D = k^-½ and Y = k^1.5·fc²/E. With t = exp[B·(Y - Y0)] scaled as below, a level
    # tangent there means (1 + t)·ln(1 + t)/t = goal, whose left side is concave: Newton rises to the root.
    intact, peak, onset = k**-0.5, k**1.5 * fc**2 / Ec, (ONSET * fc) ** 2 / Ec
    goal, t = (1.0 - onset / peak) / (3.0 * (1.0 - intact)), 1e-3
    for _ in range(20):
        t += (change := (goal - (1.0 + t) * math.log1p(t) / t) * t**2 / (t - math.log1p(t)))
        if abs(change) < 1e-9 * t:
            break
    Y01 = ft**2 / Ec
    parameters = {
        "A1": TENSION_A,
        "B1": TENSION_BY0 / (Y01 or 1.0),
        "Y01": Y01,
        "A2": t * intact / (1.0 - intact) - 1.0,
        "B2": math.log1p(t) / (peak - onset),
        "Y02": onset,
    }
    if permanent:
        parameters |= {"beta1": 0.02 * ft / Ec, "beta2": (total - k) * fc / Ec * intact / (1.0 - intact)}
    return parameters


@functools.lru_cache(maxsize=64)
def _tabulate(A: float, b: float) -> Array:
    """A cubic for 1 - D in each cell of the grid, given b = B·Y0.

    With r = D/(1 - D), the envelope is explicit: (ε/ε0)² = (1 + r)·y, y = Y/Y0 = 1 + ln[1 + (1 + A)·r]/b.
    """
    goal = KNOTS**2
    r = (goal - 1.0) / (1.0 + (1.0 + A) / b)  # Newton's first step from no damage
    for _ in range(100):
        y = 1.0 + np.log1p((1.0 + A) * r) / b
        rate = y + (1.0 + r) / (b / (1.0 + A) + b * r)
        change = (goal - (1.0 + r) * y) / rate
        r += change
        if (np.abs(change) <= 1e-9 * r).all():
            break
    intact = 1.0 / (1.0 + r)
    return tabulate(intact, -2.0 * KNOTS * intact**2 / rate)
