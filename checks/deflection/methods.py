"""The formulas in use: the built-in ones, each with the warnings of its range, and the users' own."""

import functools
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ...cases import plugins
from ...codes.deflection import Formula, Span, Stiffness, proposal
from ...codes.deflection.refit import els_refit
from ...codes.design_code import EDITIONS as ALL_EDITIONS
from ...codes.design_code import design_code
from ...codes.nbr6118_2003.deflection import stiffness as nbr6118_2003
from ...errors import InputError
from ...messages import Note, Text
from . import ranges

SIMULATION = "fem"  # its key among the methods
PROPOSALS = (*proposal.PARAMETERS, els_refit.name)
EDITIONS = (
    ("nbr6118-2014", ranges.nbr6118),
    ("aci318-14", ranges.aci318),
    ("aci318", ranges.aci318),
    ("ec2-2004", ranges.ec2),
)


def built_in(ic_unit: proposal.InertiaUnit = "cm4") -> list[Formula]:
    """The formulas of the codes, the ELS proposal with each A, and its refit.

    ic_unit: how the proposal reads Ic: "cm4" as in the thesis's text, or "m4" as in its worksheets.
    """
    if ic_unit not in proposal.MM4_PER_UNIT:
        raise InputError(
            'ic_unit is {unit!r}; use "cm4" (the thesis\'s text) or "m4" (its worksheets).', unit=ic_unit
        )
    methods = [(design_code(edition).deflection, warnings) for edition, warnings in EDITIONS]
    methods += [(_proposal(author, ic_unit), ranges.proposal) for author in proposal.PARAMETERS]
    methods += [(els_refit, ranges.refit)]
    return [_with_warnings(formula, warnings) for formula, warnings in methods if formula]


def with_own(formulas: Sequence[Formula]) -> list[Formula]:
    """These formulas, then the users' own, whose names must be free."""
    chosen, taken = [*formulas], {SIMULATION, *(formula.name for formula in formulas)}
    for formula in plugins.formulas():
        if formula.name.casefold() not in taken:
            chosen.append(formula)
            taken.add(formula.name.casefold())
        elif formula.function.__module__ != "__main__":  # a script may pass its own by hand, under any name
            raise InputError("The formula {name} has a name that is taken. Rename it.", name=formula.name)
    return chosen


def with_both_readings() -> list[Formula]:
    """The built-in formulas with both readings of Ic, and the users' own."""
    proposals = (each for each in built_in("m4") if each.name in proposal.PARAMETERS)
    return with_own([*built_in(), *(replace(each, name=f"{each.name}_m4") for each in proposals)])


def only(code: str, formulas: Sequence[Formula]) -> list[Formula]:
    """The formula that a method's key or an edition's name stands for. The simulation's key gives none."""
    by_key: dict[str, list[Formula]] = {each.name: [each] for each in formulas} | {SIMULATION: []}
    by_edition = {name: by_key[key] for name, key in _keys_of_editions() if key in by_key}
    if "nbr6118" in by_key:
        by_edition["nbr6118-2003"] = [_with_warnings(nbr6118_2003, ranges.nbr6118)]
    choices = dict(sorted(by_edition.items())) | by_key
    for name, chosen in choices.items():
        if name.casefold() == code.casefold():
            return chosen
    if code.casefold() in ALL_EDITIONS:
        raise InputError(
            "code {name!r} has no formula for deflection here; choose one of {names}.",
            name=code,
            names=[*choices],
        )
    raise InputError("code {name!r} is not known; choose one of {names}.", name=code, names=[*choices])


def _keys_of_editions() -> Iterator[tuple[str, str]]:
    yield "nbr6118-2023", "nbr6118"  # it keeps the formula of 2014
    for edition, _ in EDITIONS:
        if formula := design_code(edition).deflection:
            yield edition, formula.name


def _proposal(author: str, unit: proposal.InertiaUnit) -> Formula:
    function = proposal.versions(unit)[author]
    title = Text("Proposal, {author}", author=author.title())
    return Formula(function, author, Text("{title} (Ic in m⁴)", title=title) if unit == "m4" else title)


def _with_warnings(formula: Formula, warnings: Callable[[Span], Iterable[Note]]) -> Formula:
    @functools.wraps(formula.function)  # which keeps its constants in view
    def function(span: Span, **constants: float) -> Stiffness:
        stiffness = formula.function(span, **constants)  # the new formula checks it, and once is enough
        assert isinstance(stiffness, Stiffness)
        return replace(stiffness, warnings=list(warnings(span)))

    return replace(formula, function=function)
