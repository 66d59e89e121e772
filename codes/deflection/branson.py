"""What NBR 6118 and ACI 318 share: an effective inertia between the gross and the cracked one."""

from ...messages import Text
from .formula import Undefined
from .span import Span

EXPONENT = 3.0  # Branson's, for one inertia along a whole span


def cube_rule(Ma: float, Mr: float, gross: float, cracked: float, exponent: float = EXPONENT) -> float:
    """Branson's effective inertia in mm⁴, never above the gross one. Moments are in N·mm."""
    if Ma <= Mr:
        return gross
    share = (Mr / Ma) ** exponent
    return min(gross, share * gross + (1 - share) * cracked)


def cracked_inertia(span: Span, modulus: float, Mr: float, Es: float | None = None) -> float:
    """The cracked inertia of the critical section, which needs tension bars once Ma passes Mr."""
    if span.section.tension_bars:
        return span.section.cracked(modulus, Es).inertia
    if span.Ma > Mr:
        raise no_tension_bars(span.position)
    return 0.0


def working(span: Span, modulus: float, Mr: float, cracked: float, effective: float) -> dict[str, float]:
    """The numbers of an effective inertia, as `Stiffness.working` names them."""
    return {
        "Ma_kNm": span.Ma / 1e6,
        "E_MPa": modulus,
        "Mr_kNm": Mr / 1e6,
        "gross_inertia_mm4": span.section.inertia,
        "cracked_inertia_mm4": cracked,
        "inertia_mm4": effective,
    }


def no_tension_bars(position: float) -> Undefined:
    return Undefined(
        Text("The section at {x:.0f} mm cracks, and has no bars on its tension side.", x=position)
    )
