"""A study's limit state: a formula of inputs and results that is negative where the beam fails."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from ...cases.keys import suggest
from ...errors import InputError
from ...messages import Text
from . import expression
from .columns import PEAKS, is_path, unit_of
from .expression import PLAIN, Expression, Powers
from .inputs import Names

Verdict = Literal["holds", "fails", "undecided"]
STRONGER = 10.0  # how many times its last load a beam that stopped unbroken might still have carried


class Judgement(NamedTuple):
    """The margin is the formula's value, in N, mm and MPa. `reason` says why a run is undecided."""

    verdict: Verdict
    margin: float | None = None
    reason: Text | None = None


@dataclass(frozen=True)
class LimitState:
    """sizes: for each result that the formula reads, by its column: the size of that column's unit in it."""

    formula: Expression
    sizes: dict[str, float]

    @classmethod
    def read(cls, text: str, results: Sequence[str], names: Names) -> "LimitState":
        """A result is a quantity, as in "peak_load - 100 kN", or else the number in "peak_load_kN - 100"."""
        try:
            return cls._read(text, results, names, as_numbers=False)
        except InputError:
            with contextlib.suppress(InputError):
                found = cls._read(text, results, names, as_numbers=True)
                if len(set(map(unit_of, found.sizes))) == 1:  # or else kN would pass for mm
                    return found
            raise

    @classmethod
    def _read(cls, text: str, results: Sequence[str], names: Names, as_numbers: bool) -> "LimitState":
        short = {column.removesuffix(unit_of(column).suffix): column for column in results}
        sizes: dict[str, float] = {}

        def resolve(name: str) -> tuple[float | str, Powers]:
            if is_path(name) or name in names.variables:
                return names.resolve(name)
            if (column := short.get(name, name)) not in results:
                cure = suggest(name, [*results, *names.variables])
                raise InputError('"{given}" is unknown. {cure}', given=name, cure=cure)
            _, size, powers = unit_of(column)
            if as_numbers and name not in short:
                size, powers = 1.0, PLAIN
            if sizes.setdefault(column, size) != size:
                raise InputError("it is given twice, in two spellings. Keep one.", key=column)
            return column, powers

        formula = expression.parse(text, resolve)
        if not any(isinstance(term, str) for term in formula.terms):
            raise InputError("it reads no result and no input that varies, so it is the same in every run.")
        return cls(formula, sizes)

    @property
    def reads_peak(self) -> bool:
        return any(column in PEAKS for column in self.sizes)

    def margin(self, values: Mapping[str, Any], results: Mapping[str, Any]) -> Judgement:
        """The formula's verdict, for a run's inputs and its results by their columns."""
        if missing := [column for column in self.sizes if results.get(column) is None]:
            return Judgement("undecided", reason=Text("It has no {result}.", result=missing[0]))
        try:
            margin = self.formula(
                {**values, **{key: results[key] * size for key, size in self.sizes.items()}}
            )
        except InputError as error:
            return Judgement("undecided", reason=error.text)
        return Judgement("fails" if margin < 0.0 else "holds", margin)

    def judge(self, values: Mapping[str, Any], results: Mapping[str, Any], broke_early: bool) -> Judgement:
        """broke_early: whether the beam gave way before it reached the state that its results describe."""
        found = self.margin(values, results)
        if not self.sizes:
            return found
        if broke_early and found.verdict != "fails":  # its deflection may be small, but it has not passed
            return Judgement("fails")
        if found.verdict == "fails" and self.reads_peak and results["end_reason"] == "target_load":
            stronger = {key: STRONGER * results[key] for key in PEAKS}
            if self.margin(values, {**results, **stronger}).verdict == "holds":
                reason = Text('It stopped unbroken, below its peak. Set analysis.until = "failure".')
                return Judgement("undecided", reason=reason)
        return found
