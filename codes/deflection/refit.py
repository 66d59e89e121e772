"""Our refit of the ELS proposal: Jorge's A, with a cracking moment that scales with the section."""

import functools

from ...messages import Text
from ..nbr6118_2014.deflection import tensile_ratio
from ..nbr6118_2014.materials import mean_tensile_strength
from . import proposal
from .formula import Stiffness, Undefined, formula
from .span import Span

CRACKING_SHARE = 0.5  # c, as `flexura validate` fits it to the 24 measured curves
TESTED_HEIGHTS = (140.0, 560.0)


def section_moment(span: Span) -> float:
    """fctm·Ic/yt in N·mm. Like the rest of the proposal it follows from fck, not from a given ft."""
    if span.fck > 90:
        raise Undefined(
            Text("fck = {fck:g} MPa is above C90, where NBR 6118's tensile strength stops.", fck=span.fck)
        )
    return tensile_ratio(span) * mean_tensile_strength(span.fck) * span.section.section_modulus


@formula(title=Text("Proposal, refit"))
def els_refit(span: Span, K: float = proposal.JORGE_K, c: float = CRACKING_SHARE) -> Stiffness:
    """Not a published method. It gives a central estimate, with no margin of safety.

    K, c: the constants of A = K·As/(b·h) and Mr = c·fctm·Ic/yt.
    """
    return proposal.stiffness(span, functools.partial(proposal.jorge_A, K=K), c * section_moment(span))
