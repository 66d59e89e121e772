"""What `flexura calibrate` does: read the cases and the tests, and choose what is compared with what."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ...cases import Case, load
from ...cases.case import key_at
from ...errors import InputError
from ...messages import assumption
from .beam_test import BeamTest
from .cases import Test, fit_tests, table_of
from .material_test import MaterialTest, material_of
from .results import Fit
from .stress_strain import Side, StressStrain, read_stress_strain
from .unknowns import Unknown, Wanted, unknowns_of

Files = Sequence[str | Path]
OF_THE_RISE = {"fcm", "fck", "Ec", "ft", "fy", "Es", "E"}  # a material's values that need no falling branch
FALL_LEFT_OUT = assumption(
    "fall_left_out",
    "A beam with no hinge length of its own is compared only up to its peak, since no fitted value needs its "
    "falling branch. To use that too, give or fit analysis.hinge_length.",
)


def calibrate(
    cases: Case | str | Path | Sequence[Case | str | Path],
    values: Wanted,
    *,
    curves: Files = (),
    compression: Files = (),
    tension: Files = (),
    stress_strain: Sequence[str | Path | StressStrain] = (),
    decimal: str | None = None,
    with_beam: bool = False,
    up_to_peak: bool = False,
    ends_in_failure: bool = False,
) -> Fit:
    """Fit values that the cases share to their measured curves, to stress-strain tests, or to both.

    cases: each a `Case`, a case file or the id of a bundled beam.
    values: a list of paths such as "concrete.ft", or a map of each to the (low, high) to search, or to None.
        A bound is text with a unit, or a number in N, mm and MPa.
    curves: files of load-deflection tests of one case, in place of its own.
    compression, tension, stress_strain: files of stress-strain tests of the first case's materials. The last
        keep their signs, and may be `StressStrain` curves. "topping=FILE" names a test's material.
    decimal: the decimal mark of all those files, if it is in doubt.
    with_beam: compare a single case's own curve even if stress-strain tests cover every value.
    up_to_peak: compare each test only up to its peak. A beam is anyway if its case gives no hinge length and
        the values are only strengths, moduli and sizes.
    ends_in_failure: each beam failed where its record ends, even if that is under full load.

    Returns a `Fit`.
    """
    sources = [cases] if isinstance(cases, Case | str | Path) else list(cases)
    if not sources:
        raise InputError("give at least one case.", key="calibrate")
    if decimal not in (None, ".", ","):
        raise InputError('--decimal is {mark}; give "." or ",".', mark=decimal)
    if curves and len(sources) > 1:
        raise InputError("--curve is for one CASE. Several cases each need a [measured] table.")
    if up_to_peak and ends_in_failure:
        raise InputError("A fit up to the peak compares no failure. Keep --up-to-peak or --ends-in-failure.")
    records = [
        *(_read(each, "compression", decimal) for each in compression),
        *(_read(each, "tension", decimal) for each in tension),
        *(_read(each, None, decimal) for each in stress_strain),
    ]
    given = [_loaded(each, measured=not (records or curves)) for each in sources]
    unknowns = unknowns_of(given, values)
    of_materials = _material_tests(given[0], records, unknowns, up_to_peak)
    uncovered = _uncovered(given[0], of_materials, unknowns)
    if curves:
        beams = [(_with_curve(given[0], Path(path), decimal), Path(path).name) for path in curves]
        given = [beams[0][0]]
    elif not records:
        beams = [(case, case.name) for case in given]
    elif with_beam or uncovered or len(given) > 1:
        given = [_loaded(each, measured=True) for each in sources]
        beams = [(case, case.name) for case in given]
        if uncovered and len(given) == 1 and given[0].measured is None:
            raise _needs_a_beam(uncovered)
    else:
        beams = []
    # An assumed hinge length sets the falling branch, and the values of the rise must not make up for it.
    fits_ductility = any(_is_of_ductility(given[0], each) for each in unknowns)
    may_drop_fall = not (up_to_peak or ends_in_failure or fits_ductility)
    only_rise = [may_drop_fall and case.analysis.hinge_length is None for case, _ in beams]
    of_beams = (
        BeamTest(*each, up_to_peak or rise, ends_in_failure)
        for each, rise in zip(beams, only_rise, strict=True)
    )
    tests: list[Test] = [*of_materials, *of_beams]
    _name_apart(tests)
    found = fit_tests(given, tests, unknowns)
    if any(only_rise):
        found = replace(found, assumptions=(FALL_LEFT_OUT, *found.assumptions))
    if beams or not given[0].value("measured.curve"):
        return found
    left_out = assumption(
        "own_curve_left_out",
        "The stress-strain tests cover every value, so the beam's own curve is not compared. "
        "--with-beam adds it.",
    )
    return replace(found, assumptions=(left_out, *found.assumptions))


def calibrate_material(case: Case, curves: Sequence[StressStrain], values: Wanted) -> Fit:
    """Fit values of a case's materials to stress-strain curves alone, past their peaks too.

    case: gives the laws, and the values to start from.
    curves: the tests.
    values: as for `calibrate`, such as ["concrete.parameters.B2"].

    Returns a `Fit`.
    """
    unknowns = unknowns_of([case], values)
    tests = _material_tests(case, curves, unknowns, up_to_peak=False)
    if uncovered := _uncovered(case, tests, unknowns):
        raise _needs_a_beam(uncovered)
    _name_apart(tests)
    return fit_tests([case], tests, unknowns)


def _is_of_ductility(case: Case, unknown: Unknown) -> bool:
    """Whether a value may show only past a beam's peak."""
    (table, *keys), _ = key_at(case, unknown.name)
    return table == "analysis" or (table in case.materials and keys[0] not in OF_THE_RISE)


def _loaded(source: Case | str | Path, measured: bool) -> Case:
    return source if isinstance(source, Case) else load(source, measured=measured)


def _read(source: str | Path | StressStrain, side: Side | None, decimal: str | None) -> StressStrain:
    if isinstance(source, StressStrain):
        return source
    material, named, path = str(source).partition("=")
    if named and not Path(source).exists():
        return replace(read_stress_strain(path, side, decimal), material=material.strip())
    return read_stress_strain(source, side, decimal)


def _material_tests(
    case: Case, curves: Sequence[StressStrain], unknowns: Sequence[Unknown], up_to_peak: bool
) -> list[MaterialTest]:
    tables = {table_of(case, each.name) for each in unknowns}
    fitted = [name for name in case.materials if name in tables]
    return [MaterialTest(case, each, material_of(case, each, fitted), up_to_peak) for each in curves]


def _uncovered(case: Case, tests: Sequence[MaterialTest], unknowns: Sequence[Unknown]) -> list[str]:
    """The values that are of no tested material."""
    tested = {each.material for each in tests}
    return [each.name for each in unknowns if table_of(case, each.name) not in tested]


def _needs_a_beam(names: list[str]) -> InputError:
    return InputError(
        "A stress-strain curve fits the values of one material. For {names}, add a test of that material "
        "or a load-deflection test.",
        names=names,
    )


def _with_curve(case: Case, path: Path, decimal: str | None) -> Case:
    table = {"curve": str(path.absolute())} | ({"decimal": decimal} if decimal else {})
    return case.with_values({"measured": table})


def _name_apart(tests: Sequence[Test]) -> None:
    """Number the tests that share a name, such as files of one name in two folders."""
    counts = Counter(each.name for each in tests)
    for number, test in enumerate(tests, 1):
        test.name = f"{number}: {test.name}" if counts[test.name] > 1 else test.name
