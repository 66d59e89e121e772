"""A verification as a notebook shows it, and as a table for pandas."""

import functools

from ...checks.verification import Verification
from ...checks.verification.results import worst
from ...messages import Text
from ..document import Block, Bullets, Columns, Document, Heading, Picture, brief_notes
from ..simulation.model_figure import draw_model
from . import findings
from .data import check_keys
from .diagrams import draw_coverage
from .units import UNITS


def brief(found: Verification) -> Document:
    """The verdict, each kind of check where it is worst, and the forces inside their resistances."""
    units, made = UNITS["mm"], findings.made_checks(found)
    names = dict.fromkeys(each.name for each in made)
    checks = [worst(each for each in made if each.name == name) for name in names]
    warnings, assumptions = brief_notes(found.assumptions, found.warnings)
    blocks: list[Block] = [
        findings.verdict(found),
        findings.check_table(Text("Each check where it is worst. to_frame() has them all."), checks, units),
        findings.not_checked(found),
        Bullets(Text("Largest variable load"), findings.load_limits(found)),
        warnings,
        _picture(found),
    ]
    if found.second_opinion:
        blocks += [Heading(findings.SECOND_OPINION), *findings.second_opinion(found, units)]
    return Document(findings.title_of(found), [*blocks, assumptions])


def _picture(found: Verification) -> Picture:
    if found.forces is None:
        return Picture("beam", functools.partial(draw_model, found.beam), Text("The beam and its loads."))
    caption = Text("The design forces and their resistances.")
    return Picture("coverage", functools.partial(draw_coverage, found), caption)


def table(found: Verification) -> Columns:
    """A row for each check, with the keys of the JSON. Its `unit` is that of demand and resistance."""
    # JSON has no infinity, but pandas has, and a check with no resistance must sort as the worst.
    rows = [check_keys(found, each) | {"utilisation": each.utilisation} for each in found.checks]
    return {key: [row[key] for row in rows] for key in rows[0]}
