"""A column of a table of cases: the key that its heading names, and what its cells give that key."""

import contextlib
import re
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from ..messages import Text
from . import numerals, units
from .keys import Measure, Table, fold, match, suggest
from .paths import Step, split
from .readers.cells import Unreadable
from .readers.sheets import Cell
from .schema import MAX_ITEMS, BarMaterialTable, CaseFile, ConcreteTable

_HEADING = re.compile(r"(.*?)\s*(?:\(([^()]*)\)|\[(?![0-9 ]+\])([^\[\]]*)\])?", re.DOTALL)
_QUANTITY = re.compile(rf"({numerals.NUMBER})\s*(.*)")
_REMARKS = re.compile(r"remarks?|comments?|obs\.?|observa[cç]([aã]o|[oõ]es)|coment[aá]rios?", re.IGNORECASE)
_LONGEST = 200  # characters of a heading, or of a number
_TRUTHS = dict.fromkeys(["true", "verdadeiro", "verdadero", "vrai", "wahr", "yes", "sim", "1"], True)
_TRUTHS |= dict.fromkeys(["false", "falso", "faux", "falsch", "no", "não", "nao", "0"], False)


@dataclass(frozen=True)
class Column:
    """steps: the path, with an index for every list.  types: of its values; none if the key is unknown.

    cure: for a key that its table does not have.
    """

    heading: str
    steps: tuple[Step, ...]
    unit: str = ""
    types: frozenset[type] = frozenset()
    measure: Measure | None = None
    cure: Text | None = None

    @property
    def takes_numbers(self) -> bool:
        return bool(self.types & {int, float}) and self.steps[0] != "info"

    def check(self) -> None:
        """Refuse a heading that no row could be read under."""
        if len(self.steps) == 1 and not self.types:
            raise InputError(
                "this heading is no key of a case file. Write one such as section.width (cm), or "
                "info.{heading} to keep the column as a remark.",
                heading=self.heading[:40],
            )
        if self.cure:
            raise InputError("this key is unknown. {cure}", cure=self.cure)
        if self.unit and self.measure:
            units.parse(self.measure.plain(f"1 {self.unit}"), self.measure.dimension)
        elif self.unit and self._needs_unit:
            units.parse_any(f"1 {self.unit}")

    @property
    def _needs_unit(self) -> bool:
        """A load's measure depends on its type."""
        return (
            self.measure.dimension != "ratio" if self.measure else self.steps[::2][:2] == ("loads", "value")
        )

    def value(self, cell: Cell, mark: str | None) -> Any:
        """What a case file would say. `mark` is the table's decimal mark, if it shows one."""
        if isinstance(cell, Unreadable) and (self.takes_numbers or cell == "?"):
            raise InputError(cell.reason)
        words = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
        if self.types == {bool}:
            return _TRUTHS.get(words.casefold(), words)
        if bool in self.types and words.isalpha():  # time.creep, where 1 and 0 are numbers
            return _TRUTHS.get(words.casefold(), words)
        if not self.types & {int, float}:
            return words
        for given in (words, f"{words} {self.unit}"):
            if self._needs_unit and units.fraction_of_inches(given):
                return given
        number, unit = (numerals.write(cell), "") if isinstance(cell, float) else quantity_in(cell)
        values = self._readings(number, unit or self.unit, mark)
        if not values or (self.steps[0] == "info" and (unit or len(values) > 1)):
            return words
        if self._needs_unit and not (unit or self.unit):
            raise InputError(
                "{given} has no unit. Put one in the cell, or in brackets in the heading.", given=words
            )
        if len(values) > 1:  # the usual size of the key may still settle it
            return f"{number} {unit or self.unit}".strip()
        if unit := unit or self.unit:
            return f"{numerals.write(values[0])} {unit}"
        return int(values[0]) if values[0].is_integer() and abs(values[0]) < 1e15 else values[0]

    def _readings(self, number: str, unit: str, mark: str | None) -> list[float]:
        """The values that a number may have: "1.250" has two, unless the table's mark settles it."""
        found = numerals.readings(number)
        if len(set(found.values())) < 2 or mark is None:
            return [*set(found.values())]
        if self.measure and (known := units.find_unit(unit)):
            usual = [
                k for k, v in found.items() if self.measure.low <= abs(v) * known[1] <= self.measure.high
            ]
            if usual and mark not in usual and abs(found[mark]) > abs(found[usual[0]]):
                raise InputError(
                    'the decimal mark of this table is "{mark}", which makes {value} of {cell}. '
                    "Write the number with that mark, and none for thousands.",
                    mark=mark,
                    value=f"{found[mark]:g} {unit}",
                    cell=number,
                )
        return [found[mark]]


def quantity_in(cell: str) -> tuple[str, str]:
    """The number at the start of a cell and what follows it. Both are empty if it starts with none."""
    found = _QUANTITY.fullmatch(numerals.tidy(cell)) if len(cell) <= _LONGEST else None
    return (found[1], found[2]) if found else ("", "")


def read_heading(heading: str) -> Column:
    """A heading such as "bars[2].area (cm2)". One that names no key is left for the schema to refuse."""
    found = _HEADING.fullmatch(heading[:_LONGEST])
    assert found
    table, _, name = heading.partition(".")
    if fold(table) == "info" and name:
        return Column(heading, ("info", name.strip()), types=frozenset({str, float}))
    if fold(heading) in ("nome", "nombre"):
        return Column(heading, ("name",), types=frozenset({str}))
    if _REMARKS.fullmatch(heading):
        return Column(heading, ("info", heading), types=frozenset({str}))
    unit = (found[2] or found[3] or "").strip(" -")
    with contextlib.suppress(InputError):
        return _follow(heading, split(found[1]), unit)
    return Column(heading, (heading,))


def _follow(heading: str, parts: list[tuple[str, list[int]]], unit: str) -> Column:
    steps: list[Step] = []
    kind: Any = CaseFile
    types: frozenset[type] = frozenset()
    for name, numbers in parts:
        if not all(1 <= number <= MAX_ITEMS for number in numbers):
            return Column(heading, (heading,))
        # Any other table at the top is a material that the user has named.
        tables = [kind] if kind else [BarMaterialTable, ConcreteTable] if len(steps) == 1 else []
        owners = [each for each in tables if isinstance(each, type) and issubclass(each, Table)]
        if owner := next((each for each in owners if match(name, each.attributes())), None):
            name = match(name, owner.attributes()) or name
            kind, types = owner.kinds().get(name), owner.types(name)
        elif steps and kind in owners:
            return Column(heading, (*steps, name), cure=suggest(name, kind.attributes()))
        else:
            kind, types = None, frozenset({str, float} if dict in types else ())
        if not numbers and list in types and isinstance(kind, type):
            numbers = [1]  # stirrups.area is that of the first zone
        steps += [name, *(number - 1 for number in numbers)]
    unit = unit if float in types else ""  # "count (bars)"
    return Column(heading, tuple(steps), unit, types - {list}, kind if isinstance(kind, Measure) else None)
