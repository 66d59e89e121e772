"""Service deflection by Eurocode 2 (EN 1992-1-1:2004), 7.4.3. A `Span` is in N, mm and MPa."""

import functools

import numpy as np

from ...constitutive.law import Array
from ...constitutive.long_term import ec2 as ageing
from ...constitutive.long_term.mix import FOREVER
from ...fem.section import Section
from ...fem.timeline import MONTH
from ...messages import Text
from ..deflection.bent_section import BentSection
from ..deflection.branson import no_tension_bars
from ..deflection.formula import Stiffness, formula, require_class
from ..deflection.span import Service, Span
from .materials import STEEL_MODULUS, mean_tensile_strength, secant_modulus

SHORT_TERM, SUSTAINED = 1.0, 0.5  # β of (7.19)


def effective_modulus(Ecm: float, creep: float) -> float:
    """Ec,eff in MPa, from Ecm in MPa and φ (7.4.3)."""
    return Ecm / (1 + creep)


def distribution_coefficient(moment: Array, Mcr: Array, beta: float) -> Array:
    """ζ = 1 - β·(Mcr/M)², and 0 where the section is uncracked (7.19)."""
    cracked = np.abs(moment) > Mcr
    return np.where(cracked, 1 - beta * (Mcr / np.where(cracked, moment, 1.0)) ** 2, 0.0)


def cracking_moment(section: BentSection, modulus: float, fctm: float) -> float:
    """Mcr of the transformed section, in N·mm (7.4.3)."""
    centroid, inertia, _ = section.uncracked(modulus, STEEL_MODULUS)
    return fctm * inertia / (section.height - centroid)


def shrinkage_strain(service: Service, fck: float, section: Section) -> float:
    """εcs, positive in shortening: the one given, or else the final value of 3.1.4(6)."""
    given = service.time.shrinkage
    if given is True:
        return ageing.shrinkage(FOREVER, service.mix(fck, section))
    return float(given)


def progress(span: Span, age: float) -> tuple[float, float]:
    """The shares of the final φ (B.7) and of the final εcs (3.8) that have come by an age in months.

    A given εcs is what comes after the age at loading, as in the simulation.
    """
    service, mix = span.service, span.service.mix(span.fck, span.section.shape)
    start = service.days_at_loading
    days = min(max(age * MONTH, start), FOREVER)
    crept, final = ageing.creep_coefficient(np.array([days, FOREVER]), start, mix)
    before = 0.0 if service.time.shrinkage is True else ageing.shrinkage(start, mix)
    shrunk, left = (ageing.shrinkage(each, mix) - before for each in (days, FOREVER))
    return float(crept / final), shrunk / left if left else 1.0


class Curvatures:
    """A span between states I and II, by κ = ζ·κII + (1 - ζ)·κI (7.18), as functions of its moments."""

    def __init__(self, span: Span, Ecm: float, fctm: float, creep: float, beta: float) -> None:
        self._span, self._Ecm, self._fctm, self._beta = span, Ecm, fctm, beta
        self._modulus = effective_modulus(Ecm, creep)

    def rigidity(self, moment: Array) -> Array:
        """EI in N·mm²."""
        Mcr, uncracked, cracked = self._look_up(moment, [0, 1, 2])
        zeta = distribution_coefficient(moment, Mcr, self._beta)
        if (bare := (zeta > 0) & (cracked == 0)).any():
            raise no_tension_bars(self._span.x[bare][np.abs(moment[bare]).argmax()])
        return 1 / (zeta * cracked + (1 - zeta) * uncracked)

    def of_shrinkage(self, strain: float, moment: Array) -> Array:
        """εcs·αe·S/I in 1/mm (7.21), positive in sagging."""
        Mcr, uncracked, cracked = self._look_up(moment, [0, 3, 4])
        zeta = distribution_coefficient(moment, Mcr, self._beta)
        return strain * (zeta * cracked + (1 - zeta) * uncracked)

    def _look_up(self, moment: Array, rows: list[int]) -> Array:
        return np.where(moment >= 0, self._tables[0, rows], self._tables[1, rows])

    @functools.cached_property
    def _tables(self) -> Array:
        """For sagging and hogging, at each element: Mcr, then 1/EI and αe·S/I of states I and II."""
        span, modulus = self._span, self._modulus
        tables = np.zeros((2, 5, len(span.x), 1))
        for elements, *sections in span.stretches:
            for table, section, sign in zip(tables, sections, (1, -1), strict=True):
                # With ft = 0, the rounding error of a zero moment must not count as a crack.
                table[0, elements] = max(cracking_moment(section, self._Ecm, self._fctm), 1e-6 * span.Ma)
                states = (section.uncracked, section.cracked)[: 2 if section.tension_bars else 1]
                for index, state in enumerate(states):
                    axis, inertia, _ = state(modulus, STEEL_MODULUS)
                    table[1 + index, elements] = 1 / (modulus * inertia)
                    table[3 + index, elements] = (
                        sign * section.bar_moment(axis, modulus, STEEL_MODULUS) / inertia
                    )
        return tables


@formula(name="ec2", title=Text("Eurocode 2"))
def stiffness(span: Span, c: float = 1.0, beta: float = SHORT_TERM) -> Stiffness:
    """A stiffness between states I and II at every section, and the curvature of shrinkage (7.4.3).

    c, beta: a factor on Mcr, and the β of the immediate deflection.
    """
    require_class(span.fck, "ec2-2004")
    maturity, creep = span.maturity(ageing), span.service.creep
    strain = shrinkage_strain(span.service, span.fck, span.section.shape)
    Ecm = maturity.modulus * (span.materials.Ec or secant_modulus(span.fck))  # (3.5)
    mature_fctm = mean_tensile_strength(span.fck) if span.materials.ft is None else span.materials.ft
    fctm = c * maturity.strength * mature_fctm  # (3.4)
    Mcr, lasting = cracking_moment(span.section, Ecm, fctm), Curvatures(span, Ecm, fctm, creep, SUSTAINED)
    zeta = float(distribution_coefficient(np.array(span.Ma), np.array(Mcr), SUSTAINED))
    working = {"Ma_kNm": span.Ma / 1e6, "E_MPa": Ecm, "Mr_kNm": Mcr / 1e6}
    return Stiffness(
        Curvatures(span, Ecm, fctm, 0.0, beta).rigidity,
        lasting.rigidity,
        working | {"creep": creep, "shrinkage": strain, "zeta": zeta},
        shrinkage=functools.partial(lasting.of_shrinkage, strain) if strain else None,
        progress=functools.partial(progress, span),
    )
