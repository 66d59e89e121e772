"""All that `flexura section` does, as one call."""

from collections.abc import Sequence
from dataclasses import replace

from ...cases import Case
from ...cases.grades import GRADES
from ...codes.design_code import design_code
from ...codes.strength import Grade, Resistance, compare_laws, design_basis
from ...codes.strength.basis import bending_clauses, measured_strengths
from ...errors import InputError
from ...messages import Note, assumption, by_severity, warning
from ..actions import may_carry_axial_force
from .bending import Loads, by_code, by_own_laws
from .cut import cut, hogs, senses_loaded
from .design import designer, with_design
from .notes import notes_on
from .results import SectionStudy

USUAL_FYK = 500.0
AXIAL_LEFT_OUT = warning(
    "axial_left_out", "The beam carries axial force, but these results are for none; give it with --axial."
)


def study_section(
    case: Case,
    code: str | None = None,
    *,
    axial: float | None = None,
    at: float | None = None,
    loads: Loads = (),
    design: float | None = None,
    symmetric: bool = False,
    layout: Sequence[int] | None = None,
    d_prime: float | None = None,
    compare: bool = False,
    gamma_c: float | None = None,
    gamma_s: float | None = None,
    alpha_cc: float | None = None,
) -> SectionStudy:
    """Study one cross-section by a code or by the case's own materials, as `flexura section` does.

    case: the beam.
    code: "nbr6118-2003", "nbr6118-2014", "nbr6118-2023", "ec2-2004" or "mc90". None takes the case's own laws
        and mean strengths, with no safety factor.
    axial: the force under which moments are found, in N, positive in compression. By default there is none,
        whatever the case's loads.
    at: in mm from the left end. By default it is where the elastic moment is largest.
    loads: pairs of axial force in N and moment in N·mm, to set against the N-M diagram.
    design: the factored moment to find steel for, in N·mm, negative in hogging. It needs a code.
    symmetric: design symmetric steel, for `axial` and `design` together.
    layout: the number of bars in each layer of a symmetric design, (1, 1) by default.
    d_prime: from each face to the centre of the designed bars, in mm. By default they lie where the case's
        bars do.
    compare: also give the strength by every code and law.
    gamma_c, gamma_s, alpha_cc: the factors on the materials, in place of the code's own.

    Return the `SectionStudy`.
    """
    factors = {"gamma_c": gamma_c, "gamma_s": gamma_s, "alpha_cc": alpha_cc}
    if any(each is not None for each in factors.values()) and not (code or compare):
        raise InputError("Partial factors belong to a code; add --code.")
    if design is not None and not code:
        raise InputError("--design needs a code, as in --code nbr6118-2023.")
    if design is None and (symmetric or d_prime is not None):
        raise InputError('--symmetric and --d-prime need --design, as in "90 kN.m".')
    if layout is not None and not symmetric:
        raise InputError("--layout is for a symmetric design; add --symmetric.")
    if design is not None and axial and not symmetric:
        raise InputError("A design with --axial has symmetric steel; add --symmetric.")
    if code is not None:
        design_code(code, "concrete", "bending").check_class(case.nominal.fck)

    force = axial or 0.0
    notes = [AXIAL_LEFT_OUT] if axial is None and may_carry_axial_force(case.beam) else []
    grades = _grades(case, notes) if code or compare else {}
    notes += measured_strengths(grades)
    position, section = cut(case, at, design is not None and design < 0, notes)
    layers = (layout or (1, 1)) if symmetric else None
    design_by = None if design is None else designer(section, force, design, layers, d_prime, notes)

    if code is None:
        study = by_own_laws(case, section, force, loads)
    else:
        laws = bending_clauses(code).laws
        bases = {law: design_basis(code, case.nominal.fck, grades, law, **factors) for law in laws}
        if design_by is None:  # in a design the case's bars are only a sketch, and may be too few
            Resistance(section, bases["parabola"]).strength(force)
        study = by_code(case, section, force, loads, bases)
        if design_by:
            study = with_design(study, design_by(bases["parabola"]))
    if compare:
        hogging = hogs(case, position) if design is None else design < 0
        needed = (lambda basis: design_by(basis).required_area) if design_by else None
        rows = compare_laws(
            section, case.nominal.fck, grades, force, hogging, required_area=needed, **factors
        )
        if not study.design and not any(row.strength for row in rows):
            raise InputError("No law can be compared. {reason}", reason=rows[-1].reason)
        study = replace(study, comparison=rows, compared_in_hogging=hogging)

    moments = [design or 0.0, *(moment for _, moment in loads)]
    asked = {"sagging" if moment > 0 else "hogging" for moment in moments if moment}
    loaded = senses_loaded(case, position) | asked
    study = replace(
        study,
        sagging=replace(study.sagging, loaded="sagging" in loaded),
        hogging=replace(study.hogging, loaded="hogging" in loaded),
    )
    made = dict.fromkeys([*notes, *notes_on(case, study)])
    assumptions, own_warnings = by_severity(made)
    warnings = (*case.warnings, *own_warnings)
    return replace(study, name=case.name, position=position, assumptions=assumptions, warnings=warnings)


def _grades(case: Case, notes: list[Note]) -> dict[str, Grade]:
    """The grade of each bar material. A case with no bars may still name the steel to design with."""
    # A modulus that the case does not give is the code's, which the design basis lists itself. A measured
    # strength gets a warning instead.
    notes += [
        each for each in case.nominal.assumptions if each.code not in ("nominal_modulus", "strength_as_fyk")
    ]
    if frp := [name for name, grade in case.nominal.bars.items() if grade.kind == "frp"]:
        raise InputError(
            "the bars of [{name}] are FRP, for which these codes have no rules. "
            "Leave out --code and --compare to use the case's own materials.",
            key=case.id,
            name=frp[0],
        )
    if case.nominal.bars:
        return case.nominal.bars
    name, fyk, fy, Es = (case.value(f"steel.{key}") for key in ("grade", "fyk", "fy", "Es"))
    if not (name or fyk or fy):
        notes.append(
            assumption("usual_steel", "The case names no steel, so fyk = {fyk:g} MPa.", fyk=USUAL_FYK)
        )
    grade = GRADES[name] if name else Grade(fyk or fy or USUAL_FYK, measured=bool(fy and not fyk))
    return {"steel": replace(grade, Es=Es, usual_modulus=False)}
