"""ACI 318-14, for service deflection. Only its effective inertia differs from that of 2019."""

from ..aci318_19.deflection import stiffness_by
from ..deflection import Span, Stiffness, formula
from ..deflection.branson import EXPONENT, cube_rule
from ..design_code import DesignCode


@formula(name="aci318_14", title="ACI 318-14")
def stiffness(span: Span, c: float = 1.0, m: float = EXPONENT) -> Stiffness:
    """Ec·Ie in N·mm², by Branson's rule (24.2.3.5a). `c` multiplies Mcr, and `m` is the exponent."""
    return stiffness_by(cube_rule, c, span, m)


CODE = DesignCode("aci318-14", "ACI 318-14", deflection=stiffness)
