"""Service deflection by NBR 6118:2003. Only its secant modulus differs from that of 2014."""

from ..deflection.branson import EXPONENT
from ..deflection.formula import Stiffness, formula, require_class
from ..deflection.span import Span
from ..nbr6118_2014.deflection import stiffness_with
from . import initial_modulus, secant_modulus


@formula(name="nbr6118", title="NBR 6118:2003")
def stiffness(span: Span, c: float = 1.0, m: float = EXPONENT) -> Stiffness:
    """(EI)eq in N·mm² (17.3.2.1.1), with Ecs = 0.85·Eci. `c` multiplies Mr; `m` is Branson's exponent."""
    require_class(span.fck, "nbr6118-2003")
    Eci = initial_modulus(span.fck)
    return stiffness_with((span.materials.Ec or Eci) * secant_modulus(span.fck) / Eci, span, c, m)
