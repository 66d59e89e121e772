"""Service deflections by every method, as JSON and as a document."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..checks.deflection import Deflections, ServiceDeflections, SpanDeflection
from ..checks.deflection.answers import LimitCheck
from ..checks.deflection.methods import SIMULATION
from ..codes.deflection import Span
from ..messages import Text, joined
from .document import Bullets, Column, Document, Table, by_remark, notes, written
from .units import KNM, METRE

SUPPORTS = {
    "simple": Text("simply supported"),
    "propped": Text("fixed and propped"),
    "fixed": Text("fixed at both ends"),
    "cantilever": Text("cantilever"),
}
VERDICTS = {True: Text("within"), False: Text("EXCEEDS"), None: None}
OVERLOADED = Text("OVERLOADED")
METHOD, LOADED = Column(Text("Method")), Column(Text("Loaded spans"))
COLUMNS = (
    Column("Mr (kN·m)", ".1f"),
    Column(Text("Immediate (mm)"), ".2f"),
    Column(Text("Long-term (mm)"), ".2f"),
    Column(Text("Limit")),
)
ACI_COLUMNS = (
    Column(Text("Span"), "d"),
    METHOD,
    Column(Text("Live load (mm)"), "z.2f"),
    Column("L/360", ".1f"),
    Column(Text("After partitions (mm)"), "z.2f"),
    Column("L/480", ".1f"),
    Column("L/240", ".1f"),
)
MOST_LISTED = 4  # of the loaded spans; a longer run of them is cut short


def describe(service: ServiceDeflections, files: Sequence[Path] = ()) -> Document:
    """A table for each span, then what each method has to say."""
    spans = range(len(service.spans))
    tables = [*(span_table(service, index) for index in spans), *aci_table(service, spans)]
    ending = [remarks(service), *notes(service.assumptions, service.warnings), written(files)]
    return Document(service.name, [*tables, *ending])


def span_numbers(loaded: Sequence[int]) -> list[int]:
    """Users count spans from 1."""
    return [index + 1 for index in loaded]


def summary(service: ServiceDeflections) -> dict[str, Any]:
    """The object that `flexura deflection --json` prints, but for its files."""
    spans = [
        {
            "span": number,
            "from_mm": span.start,
            "to_mm": span.end,
            "supports": span.supports,
            "Ma_kNm": span.Ma / KNM if isinstance(span, Span) else None,
            "critical_section_mm": span.position if isinstance(span, Span) else None,
            "limit_mm": limit,
        }
        for number, (span, limit) in enumerate(zip(service.spans, service.limits, strict=True), 1)
    ]
    return {
        "name": service.name,
        "spans": spans,
        "methods": {name: _method(method, service.limits) for name, method in service.methods.items()},
        "assumptions": list(service.assumptions),
        "warnings": list(service.warnings),
    }


def span_table(service: ServiceDeflections, index: int) -> Table:
    span, limit = service.spans[index], service.limits[index]
    supports = Text("hinged within the span") if span.hinged else SUPPORTS[span.supports]
    values = {"number": index + 1, "length": span.length / METRE, "supports": supports, "limit": limit}
    title = Text("Span {number}, {length:g} m, {supports}: limit {limit:.1f} mm", **values)
    # With patterns, each method has its own Ma.
    if isinstance(span, Span) and not service.patterned:
        values["moment"] = span.Ma / KNM
        title = Text(
            "Span {number}, {length:g} m, {supports}: Ma = {moment:.1f} kN·m, limit {limit:.1f} mm", **values
        )
    # Where no hand method applies, a remark says why, and their rows would be empty.
    methods = service.methods.values() if isinstance(span, Span) else [service.methods[SIMULATION]]
    rows = []
    for method in methods:
        each = method.spans[index]
        pattern = (_loaded(each.loaded), each.working.get("Ma_kNm")) if service.patterned else ()
        numbers = each.working.get("Mr_kNm"), each.immediate, each.long_term
        rows.append((method.title, *pattern, *numbers, _verdict(each, limit)))
    of_pattern = (LOADED, Column("Ma (kN·m)", ".1f")) if service.patterned else ()
    return Table(title, (METHOD, *of_pattern, *COLUMNS), rows)


def _verdict(answer: SpanDeflection, limit: float) -> str | None:
    within = answer.within(limit)
    if answer.overloaded and within is None:
        return OVERLOADED
    verdict = VERDICTS[within]
    return joined([verdict, "*"], "") if verdict and answer.checks else verdict


def _loaded(loaded: Sequence[int]) -> str:
    numbers = [str(each) for each in span_numbers(loaded)]
    if len(numbers) > MOST_LISTED and len({b - a for a, b in itertools.pairwise(loaded)}) == 1:
        numbers[2:-1] = ["…"]
    return ", ".join(numbers) or Text("none")


def aci_table(service: ServiceDeflections, spans: Sequence[int]) -> Iterator[Table]:
    rows = []
    for index in spans:
        for method in service.methods.values():
            if checks := method.spans[index].checks:
                live, fragile, other = checks
                values = live.deflection, live.limit, fragile.deflection, fragile.limit, other.limit
                rows.append((index + 1, method.title, *values))
    if rows:
        title = Text("* ACI 318's own limits in mm. L/240, for sturdy partitions, does not decide.")
        yield Table(title, ACI_COLUMNS, rows)


def remarks(service: ServiceDeflections) -> Bullets:
    """Each remark once, after the methods that it concerns."""
    said = (
        (method.title, remark)
        for method in service.methods.values()
        for answer in method.spans
        for remark in answer.remarks
    )
    return Bullets(Text("Remarks"), by_remark(dict.fromkeys(said)))


def _method(method: Deflections, limits: list[float]) -> dict[str, Any]:
    """The span that deflects most, then every span."""
    spans = [_span(index + 1, answer, limits[index]) for index, answer in enumerate(method.spans)]
    warnings = list(dict.fromkeys(warning for span in spans for warning in span["warnings"]))
    governing = spans[method.spans.index(method.governing)]
    return {"title": method.title, **governing, "warnings": warnings, "spans": spans}


def _span(number: int, answer: SpanDeflection, limit: float) -> dict[str, Any]:
    deciding = answer.deciding(limit)
    return {
        "span": number,
        "immediate_mm": answer.immediate,
        "long_term_mm": answer.long_term,
        "position_mm": answer.position,
        "loaded_spans": span_numbers(answer.loaded),
        "checked_mm": deciding.deflection,
        "limit_mm": deciding.limit,
        "within_limit": answer.within(limit),
        "overloaded": answer.overloaded,
        "checks": {each.key: _check(each) for each in answer.checks or [deciding]},
        "reason": answer.reason,
        "warnings": list(answer.warnings),
        "working": dict(answer.working),
    }


def _check(check: LimitCheck) -> dict[str, Any]:
    return {
        "deflection_mm": check.deflection,
        "limit_mm": check.limit,
        "decides": check.decides,
        "loaded_spans": span_numbers(check.loaded),
    }
