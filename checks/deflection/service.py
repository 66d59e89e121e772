"""The service deflection of a case, by the hand formulas and by the simulation."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, replace

import numpy as np

from ...cases import Case
from ...codes.deflection import BarGrade, Formula, Materials, Service
from ...codes.deflection.proposal import PARAMETERS, InertiaUnit
from ...codes.deflection.span import Bay
from ...codes.ec2_2004 import actions as ec2
from ...codes.nbr6118_2014 import actions as nbr6118
from ...constitutive.bars import STEEL_MODULUS
from ...fem import Beam
from ...messages import Note, assumption
from ...shown import Shown, one_line
from ..actions import variable_actions, with_psi2
from . import notes
from .aci_limits import judged
from .alternation import has_patterns
from .answers import Deflections
from .bays import cut_into_bays, equivalent_span
from .calculation import HANDLED, HandCalculation
from .lasting import duration_by_hand
from .methods import PROPOSALS, SIMULATION, built_in, only, with_own
from .simulated import run_in_service, simulated

SPAN_OVER_LIMIT = 250  # NBR 6118, table 13.3, and Eurocode 2, 7.4.1
USES = {"nbr6118": nbr6118.USES, "ec2": ec2.USES}  # ψ by use, for the methods whose code has them


@dataclass(frozen=True, eq=False)
class ServiceDeflections(Shown):
    """The service deflections of a case in mm, as `service_deflections` gives them.

    name: that of the case.
    spans: each a `Span` with all the variable loads on, or a plain bay where the hand methods do not apply.
    methods: each formula's answer by name, and the simulation's under "fem".
    assumptions, warnings: what was supplied, and what may make the answer mean less.
    converged: whether the solver followed every run to its end.
    patterned: whether patterns of the variable loads were tried.
    """

    name: str
    spans: tuple[Bay, ...]
    methods: dict[str, Deflections]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    converged: bool
    patterned: bool = False

    def __repr__(self) -> str:
        found = ((key, each.governing.immediate) for key, each in self.methods.items())
        values = ", ".join(f"{key} {'none' if value is None else f'{value:.3g}'}" for key, value in found)
        return one_line(self, self.name, f"immediate mm by {values}", warnings=self.warnings)

    @property
    def limits(self) -> list[float]:
        """Span/250 for each span. A cantilever counts as a span of twice its length."""
        return [equivalent_span(span) / SPAN_OVER_LIMIT for span in self.spans]


def service_deflections(
    case: Case,
    formulas: Sequence[Formula] | None = None,
    *,
    ic_unit: InertiaUnit = "cm4",
    long_term: bool = True,
    code: str | None = None,
) -> ServiceDeflections:
    """What `flexura deflection` does: deflections under the permanent loads and ψ2 times the variable ones.

    case: the beam. Its deflections come back in mm, by each formula and by the simulation.
    formulas: by default those of `built_in(ic_unit)` and of the plug-ins in use.
    ic_unit: how the ELS proposal reads Ic: "cm4" or "m4".
    long_term: False spares the simulation its long-term run, which takes most of the time.
    code: keeps one of the formulas, by its key or by the name of an edition.
    """
    chosen = with_own(built_in(ic_unit)) if formulas is None else formulas
    chosen = chosen if code is None else only(code, chosen)
    case, of_use = by_use(case, {each.name for each in chosen})
    spans: tuple[Bay, ...]
    if beyond := case.beam.features_beyond(HANDLED):
        reason = notes.beyond_hand_methods(beyond)
        spans, x = tuple(cut_into_bays(case.beam)), np.array(case.beam.support_positions)
        methods = {each.name: Deflections.undefined(each.title, reason, len(spans), x) for each in chosen}
    else:
        hand = hand_calculation(case)
        spans, methods = tuple(hand.spans()), {each.name: judged(hand, each) for each in chosen}
    patterns = run_in_service(case, long_term)
    methods[SIMULATION] = simulated(patterns, spans)
    if any(runs.overloaded for runs in patterns):
        methods = {name: _overloaded(each) for name, each in methods.items()}
    by_hand = set() if beyond else {each.name for each in chosen}
    assumptions = (*of_use, *notes.assumptions(case, spans, by_hand, patterns))
    warnings = tuple(notes.warnings(case, patterns, by_hand))
    if formulas is None and by_hand & PARAMETERS.keys():
        assumptions += (
            assumption("ic_unit", "The proposal's cracking moment reads Ic in {unit}.", unit=ic_unit),
        )
    if formulas is None and methods.keys() & PROPOSALS:
        warnings += (notes.PROPOSAL_CAUTION if by_hand else notes.PROPOSAL_IS_RESEARCH,)
    converged = all(runs.converged for runs in patterns)
    return ServiceDeflections(
        case.name,
        spans,
        methods,
        assumptions,
        warnings,
        converged,
        has_patterns(case.beam, case.service.psi2),
    )


def by_use(case: Case, methods: Set[str]) -> tuple[Case, list[Note]]:
    """All methods share one load. So where uses give ψ2, it is the largest that the codes shown give."""
    if not (case.service.use or any(case.load_uses)):
        return case, []
    tables = [table for name, table in USES.items() if name in methods] or USES.values()
    found = [variable_actions(case, table) for table in tables]
    shares = [
        max(each.psi.psi2 for each in same) for same in zip(*(each.actions for each in found), strict=True)
    ]
    psi2 = max(shares, default=1.0)
    beam = found[0].scaled(case.beam, [float(bool(each) or not psi2) for each in shares])
    said = assumption(
        "psi2_by_use",
        "psi2 = {psi2:g}, the largest for these loads' use in the codes shown. Any with none is left out.",
        psi2=psi2,
    )
    return with_psi2(case, psi2, beam), [said]


def _overloaded(method: Deflections) -> Deflections:
    return replace(method, spans=tuple(replace(each, overloaded=True) for each in method.spans))


def hand_calculation(
    case: Case, beam: Beam | None = None, psi2: float | None = None, rising_tips: bool = True
) -> HandCalculation:
    """The case with its characteristic values, ready for any formula.

    case: gives the beam, its materials and its service.
    beam, psi2: replace the case's own.
    rising_tips: as `HandCalculation` takes it.
    """
    given, beam = case.service, beam or case.beam
    share = given.psi2 if psi2 is None else psi2
    service = Service(share, given.age_at_loading, duration_by_hand(case), given.creep, case.time)
    return HandCalculation(beam, materials_of(case, beam), service, rising_tips=rising_tips)


def materials_of(case: Case, beam: Beam) -> Materials:
    """The characteristic values. A row's own surface outranks that of its grade."""
    nominal, ribbed = case.nominal, {row.material for row in beam.bars if row.surface == "ribbed"}
    steels = {name for name, each in nominal.bars.items() if each.kind == "steel"}
    bars = {
        name: BarGrade(
            each.Es or STEEL_MODULUS,
            each.fyk if name in steels else None,
            each.measured,
            each.plain and name not in ribbed,
        )
        for name, each in nominal.bars.items()
    }
    usual = frozenset(name for name in steels if nominal.bars[name].usual_modulus)
    return Materials(nominal.fck, bars, nominal.Ec, nominal.ft, usual)
