"""Mazars's damage model: one variable, driven by extension, so a closed crack regains no stiffness."""

import math
from dataclasses import replace

from ..errors import InputError, require_positive
from .concrete import complete, merge, peak_strain
from .law import Law, State, material

LATERAL = math.sqrt(2.0) * 0.2  # extension per unit of shortening, at Poisson's ratio 0.2


@material("concrete", state=("D",), name="mazars")
def _mazars(
    strain: float, state: State, Ec: float, eps0: float, At: float, Bt: float, Ac: float, Bc: float
) -> tuple[float, float, State]:
    D = state[0]
    A, B, extension = (At, Bt, strain) if strain > 0.0 else (Ac, Bc, -LATERAL * strain)
    if eps0 == 0.0 and strain > 0.0:
        return 0.0, 0.0, state
    if extension > eps0:
        decay = A * math.exp(-B * (extension - eps0))
        intact = eps0 * (1.0 - A) / extension + decay
        if intact <= 0.0:
            return 0.0, 0.0, (1.0,)
        if 1.0 - intact >= D:
            return Ec * intact * strain, Ec * decay * (1.0 - B * extension), (1.0 - intact,)
    return Ec * (1.0 - D) * strain, Ec * (1.0 - D), state


def mazars(fc: float, Ec: float | None = None, ft: float | None = None, **given: float) -> Law:
    """Concrete by Mazars's damage model, which starts at slope Ec and peaks at ft and fc.

    It has one damage variable, so a closed crack stays soft: do not use it for reversed loads.

    fc: the mean compressive strength, in MPa.
    Ec, ft: the initial modulus and the tensile strength, in MPa. By default they follow from fc, as in
        `pituba`.
    given: any of eps0, At, Bt, Ac and Bc, all plain numbers, which are then used as they are. eps0 is the
        strain at which damage starts, and 0 means no tension.

    Return a `Law`. The model is in its commonly used form; the original paper was not consulted.
    """
    Ec, ft, assumptions = complete(fc, Ec, ft)
    eps0 = given.get("eps0", ft / Ec)
    onset, peak = eps0 / LATERAL, peak_strain(fc, Ec)
    if not 0.0 <= onset < fc / Ec:
        raise InputError(
            "Mazars's model needs ft = Ec·eps0 from 0 to below {most:.3g} MPa, 0.28·fc.",
            key="concrete",
            most=LATERAL * fc,
        )
    derived = {
        "eps0": eps0,
        "At": 1.0,
        "Bt": 1.0 / (eps0 or 1.0),
        "Ac": (fc / Ec - onset) / (peak * math.exp(onset / peak - 1.0) - onset),
        "Bc": 1.0 / (LATERAL * peak),
    }
    parameters = merge("Mazars", derived, given, assumptions)
    require_positive("concrete.parameters", **{name: parameters[name] for name in ("At", "Bt", "Ac", "Bc")})
    return replace(_mazars(Ec=Ec, **parameters), assumptions=tuple(assumptions))
