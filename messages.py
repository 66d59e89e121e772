"""Words for people, kept as data: an English template and the values that fill it.

A message is the English sentence, so it prints and compares as one. `output.language` fills the same values
into the template's translation. Code decides by a note's `code` and `values`, never by its words.
"""

import numbers
import string
from collections.abc import Iterable, Mapping
from typing import Any, Literal, Self

Severity = Literal["assumption", "warning"]


class Filler(string.Formatter):
    """Fills a template as `str.format` does. A list or tuple becomes its items, each with the format."""

    number_separator = ", "

    def fill(self, template: str, values: Mapping[str, Any]) -> str:
        """A template with no values is taken as it is, braces and all."""
        return self.vformat(template, (), values) if values else template

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            numeric = any(map(_holds_number, value))
            separator = self.number_separator if numeric else ", "
            return separator.join(self.format_field(item, format_spec) for item in value)
        return format(value, format_spec)


def _holds_number(value: Any) -> bool:
    inner = value.values.values() if isinstance(value, Text) else ()
    return isinstance(value, numbers.Real) or any(map(_holds_number, inner))


class Text(str):
    """`Text("Peak {load:.1f} kN", load=12.34)`. A value may be a number, a name, a `Text` or a list of them.

    The template must be a literal, so that it can be collected for translation. A plain string among the
    values is a user's own, and is never translated.
    """

    template: str
    values: dict[str, Any]

    def __new__(cls, template: str, /, **values: Any) -> Self:
        # Every run makes a dozen notes, and `str.format` is much the quicker where it can serve.
        simple = values and not any(isinstance(value, (list, tuple)) for value in values.values())
        text = super().__new__(
            cls, template.format_map(values) if simple else Filler().fill(template, values)
        )
        text.template, text.values = template, values
        return text

    def __getnewargs_ex__(self) -> tuple[tuple[str, ...], dict[str, Any]]:
        return (self.template,), self.values


class Note(Text):
    """An assumption or a warning. Its `code` stays the same when its wording changes."""

    code: str
    severity: Severity


def note(severity: Severity, code: str, template: str, values: Mapping[str, Any]) -> Note:
    made = Note(template, **values)
    made.code, made.severity = code, severity
    return made


def assumption(code: str, template: str, /, **values: Any) -> Note:
    """Something that the program supplied because the user did not."""
    return note("assumption", code, template, values)


def warning(code: str, template: str, /, **values: Any) -> Note:
    """Something that may make the answer mean less than it seems to."""
    return note("warning", code, template, values)


def code_of(said: str) -> str:
    """A note's code. A plain string, as a user's own law may give, has "user"."""
    return said.code if isinstance(said, Note) else "user"


def by_severity(notes: Iterable[Note]) -> tuple[tuple[Note, ...], tuple[Note, ...]]:
    """The assumptions and the warnings, each in their order."""
    listed = list(notes)
    assumptions = tuple(each for each in listed if each.severity == "assumption")
    return assumptions, tuple(each for each in listed if each.severity == "warning")


def joined(parts: Iterable[str], separator: str = " ") -> Text:
    """Several messages as one, each of which is still translated by itself."""
    values = {f"part{number}": part for number, part in enumerate(parts)}
    template = separator.join(f"{{{name}}}" for name in values)
    return Text(template, **values)


def printable(text: str) -> str:
    """A user's text without the control characters that a terminal would obey."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
