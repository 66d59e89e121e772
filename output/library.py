"""The list of the beams that ship with the package."""

from collections.abc import Sequence
from typing import Any

from ..messages import Text, joined
from .document import Column, Document, Paragraph, Table


def describe_cases(
    cases: Sequence[dict[str, Any]], examples: Sequence[dict[str, Any]], tables: Sequence[dict[str, Any]] = ()
) -> Document:
    """What `flexura cases` prints, from the lists of `start.list_cases`."""
    curves = sum(each["has_curve"] for each in cases)
    tested = Table(
        Text("{count} tested beams, {curves} of them with a measured curve", count=len(cases), curves=curves),
        [Column(title) for title in ("id", Text("tested by"), Text("span, m"), "b × h, cm", Text("curve"))],
        [
            (
                each["id"],
                each["info"]["programme"],
                each["spans_mm"][0] / 1000,
                Text("{b:g} × {h:g}", b=each["width_mm"] / 10, h=each["height_mm"] / 10),
                Text("yes") if each["has_curve"] else Text("no"),
            )
            for each in cases
        ],
    )
    samples = Table(
        Text("Examples, which are not tests"),
        [Column("id"), Column(Text("name"))],
        [(each["id"], each["name"]) for each in examples],
    )
    many = Table(
        Text("Tables of tests with a peak load only, for `flexura validate ID`"),
        [Column("id"), Column(Text("tests")), Column(Text("source"))],
        [(each["id"], each["tests"], joined([*each["notes"], each["credit"]])) for each in tables],
    )
    advice = Text("Simulate one with `flexura run ID`, or copy it with `flexura new FILE --from ID`.")
    return Document("", [tested, samples, Paragraph(advice), many])
