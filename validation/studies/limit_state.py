"""A study's limit state: a formula of inputs and results that is negative where the beam fails."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass

from ...cases.keys import suggest
from ...errors import InputError
from ...messages import Text, joined
from . import expression
from .columns import PEAKS, is_path, unit_of
from .expression import PLAIN, Expression, Powers
from .inputs import Names


@dataclass(frozen=True)
class LimitState:
    """A formula, and the results that it reads.

    results: for each one's column, the factor that turns a cell into the formula's value, as 1000 for kN.
    """

    formula: Expression
    results: dict[str, float]

    @classmethod
    def read(cls, text: str, results: Sequence[str], names: Names) -> "LimitState":
        """A result is a quantity, as in "peak_load - 100 kN", or else the number in "peak_load_kN - 100"."""
        if set(text) & set("<>=≤≥"):
            raise InputError('give a difference that is negative on failure, such as "peak_load - 100 kN".')
        try:
            return cls._read(text, results, names, as_numbers=False)
        except InputError:
            with contextlib.suppress(InputError):
                found = cls._read(text, results, names, as_numbers=True)
                if len(set(map(unit_of, found.results))) == 1:  # or else kN would pass for mm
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
                if name.startswith("service_"):
                    cure = joined([cure, Text("List its method under deflections.")])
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
        return any(column in PEAKS for column in self.results)
