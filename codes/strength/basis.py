"""A design basis: what one code, edition and concrete law make of the characteristic strengths."""

import functools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple, cast

from ...errors import InputError, require_positive
from ...messages import Note, assumption, joined, warning
from ..design_code import BendingClauses, design_code, design_codes
from ..design_laws import LAWS, PROPOSALS, DesignLaw
from ..reinforcement import GUARANTEED_STRAINS, Grade

RUPTURE_MARGIN = 0.9  # εud/εuk (Eurocode 2, figure 3.8), which keeps every strain plane short of rupture


class Steel(NamedTuple):
    """Design steel: elastic up to fyd, then flat up to the elongation `limit`."""

    fyd: float
    Es: float
    limit: float

    @property
    def yield_strain(self) -> float:
        return self.fyd / self.Es


@dataclass(frozen=True, eq=False)
class Basis:
    """The design laws of one code, as `design_basis` makes them.

    code, law: the names of the edition and of the concrete's law.
    fck, fcd: the concrete's characteristic and design strengths, in MPa. fcd is αcc·fck/γc.
    gamma_c, gamma_s: the partial factors on concrete and steel. Both are 1 for ACI 318.
    concrete: its design law, with the `peak` stress in MPa, and the strains `eps_c2` and `eps_cu` as ratios.
    steels: the design steel of each material, as `steel` gives it.
    working: the factors behind the concrete's law, under their usual symbols.
    assumptions: what was not given, and so was taken from the code.
    """

    code: str
    law: str
    fck: float
    gamma_c: float
    gamma_s: float
    fcd: float
    concrete: DesignLaw
    steels: dict[str, Steel]
    working: dict[str, float]
    assumptions: tuple[Note, ...]

    @functools.cached_property
    def clauses(self) -> BendingClauses:
        """The edition's rules for bending."""
        return bending_clauses(self.code)

    @property
    def code_title(self) -> str:
        """The edition's name in print."""
        return design_code(self.code).title

    @property
    def title(self) -> str:
        """The names in print of the edition and the law."""
        return joined([self.code_title, LAWS[self.law]], ", ")

    def steel(self, material: str | None = None) -> Steel:
        """The design steel of a row of bars: `fyd` and `Es` in MPa, and the elongation `limit` as a ratio.

        material: its name, by default the first.
        """
        if material is None:
            return next(iter(self.steels.values()))
        if material not in self.steels:
            raise InputError(
                "the material {name!r} has no steel grade; give one under that name.",
                key="bars",
                name=material,
            )
        return self.steels[material]

    def fyk(self, material: str | None = None) -> float:
        """A steel's characteristic yield stress, in MPa.

        material: its name, by default the first.
        """
        return self.steel(material).fyd * self.gamma_s


def bending_clauses(code: str) -> BendingClauses:
    return cast(BendingClauses, design_code(code, "bending").bending)


def design_basis(
    code: str,
    fck: float,
    steel: float | Grade | Mapping[str, Grade] = 500.0,
    law: str = "parabola",
    *,
    gamma_c: float | None = None,
    gamma_s: float | None = None,
    alpha_cc: float | None = None,
) -> Basis:
    """The design laws that a code makes of the characteristic strengths.

    code: one of `codes.properties.CODES`, or "aci318" with its block.
    fck: the concrete's characteristic strength, in MPa.
    steel: fyk in MPa, a `Grade`, or one for each material that the bars name.
    law: "parabola", "block", "marino", "jarquio" or "aci_hybrid". The last three bring their own strains and
        take the code's partial factors.
    gamma_c, gamma_s: the partial factors on concrete and steel, by default the code's for normal
        combinations.
    alpha_cc: Eurocode 2's factor on fck, which a national annex may set below 1.

    Return the `Basis`.

    Sources: NBR 6118:2014 and 2023, 8.2.10.1 and 17.2.2; Eurocode 2, 3.1.7; ACI 318-19, 22.2. Model Code
    1990's laws, Marino's and Jarquio's come through Henrich (2003).
    """
    check_factors(gamma_c, gamma_s, alpha_cc)
    require_positive("design basis", fck=fck)
    edition, clauses = design_code(code, "bending"), bending_clauses(code)
    edition.check_class(fck)
    if not clauses.partial_factors and (law not in clauses.laws or gamma_c or gamma_s):
        raise InputError(
            '{title} has a stress block and no partial factors; use law="block" alone.', title=edition.title
        )
    if law not in (laws := {**clauses.laws, **PROPOSALS}):
        raise InputError("law {law!r} is not known; choose one of {names}.", law=law, names=list(laws))
    if alpha_cc is not None and not clauses.takes_alpha_cc:
        raise InputError(
            "alpha_cc belongs to {names}; the other codes fix their own factor. Leave it out.",
            names=[each.name for each in design_codes() if each.bending and each.bending.takes_alpha_cc],
        )
    notes = list(_assumed(code, fck, law, {"γc": gamma_c, "γs": gamma_s}, alpha_cc))
    usual_c, usual_s = clauses.partial_factors or (1.0, 1.0)
    gamma_c, gamma_s = gamma_c or usual_c, gamma_s or usual_s
    fcd = (alpha_cc or 1.0) * fck / gamma_c
    if not isinstance(steel, Mapping):
        steel = {"steel": steel if isinstance(steel, Grade) else Grade(steel)}
    steels = {name: _steel(clauses, grade, gamma_s, notes) for name, grade in steel.items()}
    concrete, assumed = laws[law](fck, fcd), tuple(dict.fromkeys(notes))
    return Basis(code, law, fck, gamma_c, gamma_s, fcd, concrete, steels, concrete.working, assumed)


def measured_strengths(grades: Mapping[str, Grade]) -> Iterator[Note]:
    """A warning for each steel whose tested strength stands for the guaranteed one, on the unsafe side."""
    for name, grade in grades.items():
        if grade.measured and grade.kind != "frp":
            yield warning(
                "measured_fy_as_fyk",
                "[{name}] has no grade or fyk, so its measured strength, {fy:g} MPa, serves as fyk. The real "
                "fyk is lower, so the design strengths are too high: add grade or fyk.",
                name=name,
                fy=grade.fyk,
            )


def check_factors(gamma_c: float | None, gamma_s: float | None, alpha_cc: float | None) -> None:
    """Refuse factors that no code would take."""
    require_positive("design basis", gamma_c=gamma_c, gamma_s=gamma_s, alpha_cc=alpha_cc)
    for name, value in (("gamma_c", gamma_c), ("gamma_s", gamma_s)):
        if value is not None and not 1.0 <= value <= 3.0:
            raise InputError(
                "{name} is {value:g}; a partial factor divides the strength: give 1 to 3.",
                name=name,
                value=value,
            )
    if alpha_cc is not None and not 0.8 <= alpha_cc <= 1.0:  # Eurocode 2, 3.1.6(1)
        raise InputError("alpha_cc is {value:g}; Eurocode 2 allows 0.8 to 1.", value=alpha_cc)


def _assumed(
    code: str, fck: float, law: str, given: dict[str, float | None], alpha_cc: float | None
) -> Iterator[Note]:
    """`given` has the user's partial factors, by their symbols."""
    clauses = bending_clauses(code)
    if not clauses.partial_factors:
        yield assumption(
            "reduced_strength",
            "{code} takes f'c = fck, and reduces the section's strength by φ, as for tied members.",
            code=design_code(code).title,
        )
    for symbol, usual in zip(given, clauses.partial_factors or (), strict=False):
        if given[symbol] is None:
            yield assumption(
                "usual_partial_factor",
                "{symbol} = {value:g}, for normal combinations.",
                symbol=symbol,
                value=usual,
            )
    if clauses.takes_alpha_cc and alpha_cc is None:
        yield assumption("usual_alpha_cc", "αcc = 1, the recommended value; some national annexes take 0.85.")
    if law in PROPOSALS and fck > 50:
        yield assumption(
            "fixed_crushing_strain",
            "{law} keeps a strain limit of 3.5‰, more than the codes allow above C50.",
            law=LAWS[law],
        )


def _steel(clauses: BendingClauses, grade: Grade, gamma_s: float, notes: list[Note]) -> Steel:
    require_positive("steel", fyk=grade.fyk, Es=grade.Es, strain_at_fu=grade.strain_at_fu)
    if grade.kind == "frp":
        raise InputError("these bars are FRP, for which these codes have no rules.", key="steel")
    Es, limit = grade.Es, clauses.elongation_limit
    if Es is None or grade.usual_modulus:
        Es = clauses.steel_modulus
        notes.append(
            assumption("design_steel_modulus", "Es = {Es:.0f} MPa in design, the code's value.", Es=Es)
        )
    if limit is None:
        at_fu = grade.strain_at_fu or GUARANTEED_STRAINS["C"]
        limit = RUPTURE_MARGIN * at_fu
        notes.append(
            assumption(
                "design_elongation_limit",
                "Design steel stretches to at most {limit:g}‰, 0.9 times εuk = {at_fu:g}‰.",
                limit=1e3 * limit,
                at_fu=1e3 * at_fu,
            )
        )
    steel = Steel(grade.fyk / gamma_s, Es, limit)
    if steel.yield_strain >= limit:
        raise InputError(
            "with fyk = {fyk:g} MPa and Es = {Es:g} MPa it would not yield before the code's limit of "
            "{limit:g}‰. Check both values.",
            key="steel",
            fyk=grade.fyk,
            Es=Es,
            limit=1e3 * limit,
        )
    return steel
