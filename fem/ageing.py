"""One concrete's strength, modulus, creep and shrinkage against its age in days, as `Time` says."""

import functools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..constitutive.envelope import envelope
from ..constitutive.law import Array, Law
from ..constitutive.long_term.mix import FOREVER, fck_from_mean
from ..errors import InputError
from .beam import Beam
from .cross_section import CrossSection
from .mesh import SIMPSON, Mesh
from .polygon import perimeter_of
from .timeline import mix_of

# The Kelvin chain has two units to a decade of days, which follows either code's curve within 0.5%.
RETARDATION = np.geomspace(0.01, 1e5, 15)
_FITTED_AT = np.geomspace(0.005, 2e5, 60)
RAPID_CREEP = 0.2  # days: what a code counts at once comes with this delay, so within the first day
# A given shrinkage over what the code has left. Beyond it, the flat tail of the curve would be blown up.
LARGEST_SHRINKAGE_SCALE = 10.0
THICKEST = 1600.0  # mm: the notional size of concrete that the air hardly reaches


class TimeStep(NamedTuple):
    """What a step of time does, with strains in units of stress over the modulus at 28 days.

    kept: of the creep that each unit of the chain still owed.
    compliance, owed: for a stress that grows steadily by 1 during it, the strain by its end and the creep
        that each unit then owes.
    """

    kept: Array
    compliance: float
    owed: Array


class Ageing:
    """Of the concrete called `name`, which joins at the age `first_age`."""

    def __init__(self, beam: Beam, mesh: Mesh, name: str, law: Law) -> None:
        time, (stage, self.first_age) = beam.time, beam.castings[name]
        self._rules, self.mean_strength = time.rules, envelope(law).mean_strength
        self.mix = mix_of(
            time,
            fck=dict(time.fck).get(name) or fck_from_mean(self.mean_strength),
            notional_size=(None if stage else time.notional_size) or notional_size(beam, mesh, stage),
        )
        self._shrunk = self._rules.shrinkage(self.first_age, self.mix)
        creep = float(self._rules.creep_coefficient(np.array(FOREVER), self.first_age, self.mix))
        self._creep_scale = float(time.creep) if isinstance(time.creep, bool) else time.creep / creep
        self.shrinkage_scale = 1.0 if time.shrinkage else 0.0  # `ageings` scales it to a given value

    def strength(self, age: float) -> float:
        """Over the law's own. A later gain is left out, since lasting load takes as much away."""
        return min(self._rules.strength_ratio(age, self.mix), 1.0)

    def modulus(self, age: float) -> float:
        """Over the law's own."""
        return self._rules.modulus_ratio(age, self.mix)

    def shrinkage(self, age: float) -> float:
        """Since it joined, positive in shortening."""
        return self.shrinkage_scale * (self._rules.shrinkage(age, self.mix) - self._shrunk)

    def creep(self, days: Array, loaded_at: float) -> Array:
        """φ, so many days after loading."""
        curve = self._rules.creep_coefficient(loaded_at + np.append(0.0, days), loaded_at, self.mix)
        return self._creep_scale * (curve[1:] - curve[0] * np.exp(-days / RAPID_CREEP))

    def chain(self, loaded_at: float) -> Array:
        """The creep that each unit owes to a stress from this age: φ = Σ a·[1 - exp(-days/τ)]."""
        return _least_squares() @ self.creep(_FITTED_AT, loaded_at)

    def step(self, start: float, end: float) -> TimeStep:
        """By the exponential algorithm, which is exact for a stress that is linear in time."""
        middle, lengths = (start + end) / 2, max(end - start, 1e-12) / RETARDATION
        chain, delayed = self.chain(middle), -np.expm1(-lengths) / lengths
        compliance = 1.0 / self.modulus(middle) + float(chain @ (1.0 - delayed))
        return TimeStep(np.exp(-lengths), compliance, chain * delayed)


def ageings(beam: Beam, mesh: Mesh, concretes: Mapping[str, Law]) -> dict[str, Ageing]:
    """Of each concrete. A given shrinkage is that of the one with most left, and scales all of them alike.

    So an old beam does not shrink as much as its new topping.
    """
    found = {name: Ageing(beam, mesh, name, law) for name, law in concretes.items()}
    given = beam.time.shrinkage
    if isinstance(given, bool) or not given or "lasting" not in beam.features:
        return found
    left = max(each.shrinkage(FOREVER) for each in found.values())
    if given > LARGEST_SHRINKAGE_SCALE * left:
        raise InputError(
            "{given:.3g}‰ is over ten times the {left:.3f}‰ that {code} leaves to shrink from this age, in "
            "this air. Give only what is still to come, or remove this key.",
            key="time.shrinkage",
            given=1e3 * given,
            left=1e3 * left,
            code=beam.time.rules.TITLE,
        )
    for each in found.values():
        each.shrinkage_scale = given / left
    return found


@functools.cache
def _least_squares() -> Array:
    return np.linalg.pinv(-np.expm1(-np.divide.outer(_FITTED_AT, RETARDATION)))


def notional_size(beam: Beam, mesh: Mesh, stage: int) -> float:
    """2·Ac/u in mm, over the length of all concrete that joins at a stage. u is what the air reaches then."""
    new = [name for name, (joins, _) in beam.castings.items() if joins == stage]
    weights = np.multiply.outer(mesh.lengths, SIMPSON).ravel()
    lengths = np.bincount(mesh.section_of[mesh.element_stations.ravel()], weights)
    sizes = [_area_and_perimeter(each.only(beam.concretes_at(stage)), new) for each in mesh.sections]
    area, perimeter = lengths @ np.array(sizes)
    return float(2 * area / perimeter if THICKEST * perimeter > 2 * area else THICKEST)


def _area_and_perimeter(section: CrossSection, names: list[str]) -> tuple[float, float]:
    """Of some concretes. Holes are closed to the air."""
    if not (own := section.only(names)).pieces:
        return 0.0, 0.0
    if len(section.pieces) == 1:
        return own.area, perimeter_of(own.pieces[0].outline)
    import shapely  # slow to import, and a beam of one concrete does without it

    hair = 1e-3  # mm: closes the seams between pieces
    whole, part = (
        shapely.union_all(
            [shapely.Polygon(piece.outline, piece.holes).buffer(grown) for piece in each.pieces]
        )
        for each, grown in ((section, hair), (own, 2 * hair))
    )
    return own.area, sum((body.exterior & part).length for body in shapely.get_parts(whole))
