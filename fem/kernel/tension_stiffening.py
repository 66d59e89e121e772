"""Bars in cracked concrete. Their stress at a crack exceeds the bare bar's at the same mean strain.

`fem.tension_chord` tabulates by how much. That adds no strength, and a built-in law's long tensile tail
must add none either, so it fades as the bars near yield.
"""

from ...constitutive.law import Array
from .compiled import inlined
from .records import TENSION, Bar, Material
from .softening import softening_function, table_start

FADING_STARTS, FADING_ENDS = 0.5, 0.9  # shares of the yield strain, between which a law's tail fades
PLAIN_TAIL = 2.0  # without bars, cracked concrete keeps at most this times ft·(εcr/ε)²
BOND_RETURNS = 0.8  # of the yield strain: from here on, fresh slip regains the bond that time has taken
ROUGHNESS = 1.002  # by which a curved law may lie above the straight pieces of its table


@inlined
def cracked_share(bar: Bar, concrete: Material, tables: Array, largest_nonlocal: float) -> float:
    """How much of the tension that cracking can release around a bar has been released, from 0 to 1."""
    ratio = largest_nonlocal / concrete.softening_strain[TENSION]
    if not ratio > 1.0:
        return 0.0
    kept = softening_function(tables, table_start(bar.concrete, TENSION), ratio)[0]
    if concrete.tail_fades:
        kept = faded_tail(kept, ratio, supported_tail(bar, largest_nonlocal))
    return min((1.0 - kept) / concrete.tension_lost, 1.0)


@inlined
def lasting_bond(bar: Bar, largest_nonlocal: float) -> float:
    """The share of its tension stiffening that a bar has left. By yield it has all of it again."""
    below_yield = (1.0 - largest_nonlocal / bar.elastic_limit) / (1.0 - BOND_RETURNS)
    return 1.0 - bar.lost_bond * min(max(below_yield, 0.0), 1.0)


@inlined
def stress_at_crack(
    bar: Bar, chord: Array, cracked: float, strain: float, largest: float, stress: float, tangent: float
) -> tuple[float, float]:
    """A bar's stress and tangent, from those of the bare bar. The excess unloads along its secant."""
    knots, at_crack, excess = chord[0], chord[1], chord[2]
    if strain > knots[-1]:  # only one section of a hinge gets here, and no law should count past its end
        return (at_crack[-1], 0.0) if strain >= largest or stress > at_crack[-1] else (stress, tangent)
    if not (strain > 0.0 and cracked > 0.0):
        return stress, tangent
    i = bar.knot = _knot_above(knots, largest, bar.knot)
    per_width = 1.0 / (knots[i] - knots[i - 1]) if largest <= knots[i] else 0.0
    before = (knots[i] - largest) * per_width
    slope = (excess[i] - excess[i - 1]) * per_width
    secant = (excess[i] - before * (excess[i] - excess[i - 1])) / largest
    more, slope = secant * strain, slope if strain >= largest else secant
    # A bar that has yielded in compression regains its tension early, and must not pass its envelope.
    room = ROUGHNESS * (at_crack[i] - before * (at_crack[i] - at_crack[i - 1])) - stress
    if more > room:
        more, slope = (room, -tangent) if room > 0.0 else (0.0, 0.0)
    return stress + cracked * more, tangent + cracked * slope


@inlined
def _knot_above(knots: Array, strain: float, i: int) -> int:
    """The first that is not below a positive strain, or else the last. The walk to it from i is short."""
    while i < len(knots) - 1 and knots[i] < strain:
        i += 1
    while knots[i - 1] >= strain:
        i -= 1
    return i


@inlined
def supported_tail(bar: Bar, largest_nonlocal: float) -> float:
    """The share of the concrete's tensile tail that a bar still supports; over 1 means all of it."""
    return max((FADING_ENDS - largest_nonlocal / bar.elastic_limit) / (FADING_ENDS - FADING_STARTS), 0.0)


@inlined
def faded_tail(kept: float, ratio: float, tail_share: float) -> float:
    """The softening function at `ratio` times the cracking strain, where bars support a share of its tail."""
    if tail_share < 1.0 and kept * ratio * ratio > PLAIN_TAIL:
        return tail_share * kept + (1.0 - tail_share) * PLAIN_TAIL / (ratio * ratio)
    return kept
