"""The calculation report (memória de cálculo): one HTML file, laid out for A4."""

import functools
import itertools
import math
from collections.abc import Iterable, Iterator
from pathlib import Path

from ... import __version__
from ...checks.verification import Check, Verification
from ...checks.verification.names import loading_words, place_name, title
from ...checks.verification.notes import SECONDARY_SOURCES
from ...checks.verification.results import Anchorage
from ...files import write_text
from ...messages import Text, joined
from ..document import (
    Blanks,
    Block,
    Bullets,
    Calculation,
    Cell,
    Column,
    Document,
    Heading,
    Paragraph,
    Picture,
    Table,
)
from ..page import as_html
from ..simulation.model_figure import draw_model
from . import diagrams, drawing, extremes, findings, inputs
from .formulas import symbol, written
from .units import Units, units_for

# The symbols of each check's demand and capacity.
COMPARED = {
    "bending": ("Md", "MRd"),
    "end_tie": ("Fd", "FRd"),
    "minimum_steel": ("As,min", "As,ef"),
    "ductility": ("x/d", "(x/d)_[lim]"),
    "maximum_steel": ("As,ef", "As,max"),
    "support_steel": ("As,min", "As,ef"),
    "bar_spacing": ("bmin", "b"),
    "shear": ("Vd", "VRd"),
    "minimum_stirrups": ("Asw,min/s", "Asw/s"),
    "stirrup_spacing": ("s", "smax"),
    "leg_spacing": ("st", "st,max"),
    "crack_width": ("wk", "wlim"),
    "steel_stress": ("σs", "σs,lim"),
    "concrete_stress": ("σc", "σc,lim"),
    "deflection": ("a", "alim"),
    "deflection_from_variable": ("a", "alim"),
    "deflection_after_walls": ("a", "alim"),
}
TO_SIGN = (
    Text("Engineer in charge"),
    Text("Professional registration"),
    Text("Place and date"),
    Text("Signature"),
)


def write_calculation(
    found: Verification, path: str | Path, lang: str = "en", units: str | None = None
) -> Path:
    """Write the calculation report of a verified beam, and return its path.

    found: what `verify` gives.
    path: the .html file.
    lang: "en" or "pt".
    units: "cm" or "mm". By default they are cm in Portuguese only.
    """
    write_text(path, as_html(calculation(found, units_for(units, lang)), lang, "calculation.html"))
    return Path(path)


def calculation(found: Verification, units: Units) -> Document:
    chapters: dict[str, Iterable[Block]] = {
        Text("The beam"): _beam(found, units),
        Text("Materials"): inputs.materials(found, units),
        Text("Loads and combinations"): inputs.loads(found, units),
        Text("Forces"): _forces(found, units),
        Text("Summary of the checks"): _summary(found, units),
        Text("The checks in detail"): _details(found, units),
        Text("Anchorage"): _anchorage(found, units),
        Text("Largest variable load"): _largest_load(found),
        findings.SECOND_OPINION: findings.second_opinion(found, units),
        Text("Assumptions"): [Bullets("", found.assumptions), Bullets(Text("Warnings"), found.warnings)],
        Text("Conclusion"): [findings.verdict(found), Blanks(TO_SIGN)],
    }
    source = Text(
        "Code: {code}. Calculated with flexura {version}.", code=found.rules.code.title, version=__version__
    )
    blocks: list[Block] = [Paragraph(joined([source, SECONDARY_SOURCES])), findings.verdict(found)]
    for heading, chapter in chapters.items():
        if content := list(chapter):
            blocks += [Heading(heading), *content]
    return Document(Text("Calculation report: {name}", name=found.name), blocks)


def _beam(found: Verification, units: Units) -> Iterator[Block]:
    if found.forces is None:
        yield Picture("beam", functools.partial(draw_model, found.beam), Text("The beam and its loads."))
    else:
        caption = Text(
            "The beam, with permanent loads in grey. Below it is each row of bars, with its anchorage dotted."
        )
        yield Picture("beam", functools.partial(drawing.draw_beam, found), caption)
    if found.sections:
        caption = Text("The sections at the largest moments, in {unit}.", unit=units.usual["length"].name)
        yield Picture("sections", functools.partial(drawing.draw_sections, found, units), caption)
    yield from inputs.geometry(found, units)


def _forces(found: Verification, units: Units) -> Iterator[Block]:
    if found.forces:
        caption = Text(
            "Elastic envelopes over all load patterns. Moments are drawn on the side that they stretch."
        )
        yield Picture("envelopes", functools.partial(diagrams.draw_envelopes, found), caption)
        yield from extremes.tables(found, units)


def _summary(found: Verification, units: Units) -> Iterator[Block]:
    if found.forces:
        caption = Text(
            "Resistance over demand along the beam. The moments are shifted by al, and red is a shortfall."
        )
        yield Picture("cover", functools.partial(diagrams.draw_coverage, found), caption)
    yield findings.not_checked(found)
    caption = Text("Every check at its worst place. The utilisation, demand over capacity, must not pass 1")
    yield findings.check_table(caption, found.checks, units)


def _details(found: Verification, units: Units) -> Iterator[Block]:
    if not (made := findings.made_checks(found)):
        return
    force, length, stress = (units.coherent[kind].name for kind in ("force", "length", "stress"))
    yield Paragraph(
        Text(
            "Each moment and shear is positive in the sense that is checked. The subscripts g and q mark "
            "the parts from the characteristic G and Q, and ef the steel that is there. The depths d, and x "
            "of the neutral axis, run from the compressed face. A formula that mixes forces with lengths "
            "takes them in {force}, {length} and {stress}. In any other, stresses are in MPa.",
            force=force,
            length=length,
            stress=stress,
        )
    )
    for place, checks in itertools.groupby(made, lambda each: each.place):
        yield Heading(place_name(place), 3)
        yield from (_detail(found, each, units) for each in checks)


def _detail(found: Verification, check: Check, units: Units) -> Calculation:
    facts = [found.clause(check.name) or ""]
    if check.position is not None:
        facts.append(Text("at {x}", x=units.shown(round(check.position), "length")))
    if check.loading:
        facts.append(loading_words(check.loading))
    demand, capacity = (
        joined([name if "[" in name else symbol(name), units.shown(value or 0.0, check.kind)], " = ")
        for name, value in zip(COMPARED[check.name], (check.demand, check.resistance), strict=True)
    )
    conclusion = Text(
        "{demand} {sign} {capacity}. Utilisation {use}: {status}.",
        demand=demand,
        sign="≤" if check.status == "passed" else ">",
        capacity=capacity,
        use=findings.two_decimals(findings.shown_utilisation(check) or 0.0),
        status=findings.STATUSES[check.status],
    )
    lines = functools.partial(written, check.working, units)
    return Calculation(title(check), joined(facts, " | "), lines, conclusion, findings.OUTCOMES[check.status])


def _anchorage(found: Verification, units: Units) -> Iterator[Block]:
    if not found.anchorages:
        return
    yield Paragraph(
        Text(
            "The checks hold only if the drawings take each row this far beyond the ends of its effective "
            "stretch. The room is what is left to the end of the beam, which at a support is its axis. What "
            "does not fit there must go further into the support, or into a bend. A dash is a length that "
            "the code does not allow, or that the case does not give enough for."
        )
    )
    lengths = Text("Effective to"), Text("Straight"), Text("With a hook"), Text("Room")
    columns = [Column(Text("Row of bars")), Column(Text("End")), Column(Text("Bond"))]
    columns += [Column(units.heading(each, "length"), ".0f") for each in lengths]
    yield Table(
        Text("Anchorage lengths"), columns, [_anchorage_row(each, units) for each in found.anchorages]
    )
    for _, ends in itertools.groupby(found.anchorages, lambda each: each.number):
        longer = max(ends, key=drawing.anchorage_length)
        if longer.working:
            facts = joined(
                [found.clause("anchorage") or "", Text("at {x}", x=units.shown(longer.position, "length"))],
                " | ",
            )
            yield Calculation(
                drawing.bar_label(longer.number, longer.row),
                facts,
                functools.partial(written, longer.working, units),
            )


def _anchorage_row(each: Anchorage, units: Units) -> list[Cell]:
    good, *lengths = each.length or (None, None, None)
    bond = None if good is None else Text("good") if good else Text("poor")
    needed = [None if length is None else math.ceil(units.of(length, "length") - 1e-9) for length in lengths]
    end = Text("left") if each.end == "left" else Text("right")
    position, room = (units.of(value, "length") for value in (each.position, each.room))
    return [drawing.bar_label(each.number, each.row), end, bond, position, *needed, room]


def _largest_load(found: Verification) -> Iterator[Block]:
    if limits := findings.load_limits(found):
        yield Paragraph(
            Text("All variable loads grow by one factor, with the same combinations and patterns.")
        )
        yield Bullets("", limits)
