"""Read the tables [vary] and [derive] of a study file against its base case."""

import contextlib
import math
import re
import tomllib
from collections.abc import Iterator
from typing import Any, cast, get_args

import numpy as np

from ...cases import Case, plugins, units
from ...cases.keys import choose, fold, match, nearest
from ...cases.supplied import number_at
from ...errors import InputError, naming
from ...messages import Text
from . import expression
from .columns import is_model, is_path
from .distributions import Distribution, Input, Levels, Scatter
from .expression import POWERS, Expression, Powers, describe

MAX_STEPS = 10_000
LEAST_KEPT = 1e-3  # of a distribution that is cut off. Less is taken for a slip
_KEYS = ("from", "to", "steps", "mean", "sd", "cov", "distribution")  # of a range
_ONLY_ENTRY = re.compile(r"(?<!\])\[1\](?!\[)")  # but not an index of points[1][2]
_NAMES = ".stage", ".cement"  # keys whose words may start with a digit
_SIZE = re.compile(r"\.(area|count|diameter|legs)$")  # a row's area follows from the others


def flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Undo TOML's nesting of a path that was written without quotes."""
    for key, value in table.items():
        if isinstance(value, dict) and value and not any(match(each, _KEYS) for each in value):
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def require_units(given: Any, dimension: units.Dimension | None) -> Any:
    """Refuse bare numbers, which `Case.with_values` would take for N, mm and MPa."""
    listed = given if isinstance(given, list) else [given]
    if dimension and any(isinstance(each, int | float) for each in listed):
        raise InputError(
            '{given} has no unit. Write each value in quotes with its unit, as in "30 cm".', given=str(given)
        )
    return given


def _identity(name: str) -> str:
    """One form for all spellings of a path: Bars.Area is bars[1].area where there is one row."""
    return _ONLY_ENTRY.sub("", fold(name)) if is_path(name) else name


class Names:
    """The values that a study sets, in the order that it sets them, with what each measures."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.powers: dict[str, Powers] = {}
        self._set: dict[str, str] = {}
        self._read: dict[str, str] = {}
        self._first_list: dict[str, list[Any]] = {}  # of a key such as the supports, which has no number

    @property
    def variables(self) -> list[str]:
        """The study's own, which are no values of the case."""
        return [name for name in self._set.values() if not is_path(name)]

    def spelling(self, name: str) -> str:
        """A name as the study first wrote it."""
        return self._set.get(_identity(name), name)

    def vary(self, name: str, given: Any) -> Input:
        if isinstance(given, list) and given and all(isinstance(each, dict) for each in given):
            return self._variants(name, given)
        self._declare(name)
        if isinstance(given, dict):
            return self._range(name, given)
        if not isinstance(given, list) or not given:
            raise InputError(
                "give a list of values, a range { from = .., to = .. } or { mean = .., cov = .. }."
            )
        if any(isinstance(each, list) for each in given):  # such as the supports
            labels = (" ".join(map(str, each)) if isinstance(each, list) else str(each) for each in given)
            return Levels(name, tuple(labels), tuple({name: self._value(name, each)} for each in given))
        return Levels(name, tuple(self._value(name, each) for each in given))

    def derive(self, name: str, given: Any) -> Expression:
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            raise InputError('give a formula in quotes, such as "section.height - 5 cm".')
        formula = expression.parse(str(given), self.resolve)
        self._declare(name)
        if is_path(name) and not self._takes_any_unit(name):
            self.powers[name] = POWERS[self.case.dimension(name) or "ratio"]
        if self.powers.setdefault(name, formula.powers) != formula.powers:
            raise InputError(
                "the formula's value is {found}, but this key's is {wanted}. "
                "Give each number its unit, as in 5 cm.",
                found=describe(formula.powers),
                wanted=describe(self.powers[name]),
            )
        return formula

    def check_use(self) -> None:
        """Refuse a variable that changes nothing, and a formula that would read a stale value."""
        for identity, name in self._set.items():
            if not is_path(name) and identity not in self._read:
                raise InputError(
                    "{name} is no value of the case, and no formula uses it. "
                    'Write its whole path, such as "concrete.fcm".',
                    name=name,
                )
        for identity, name in self._read.items():
            if identity not in self._set and self._follows_others(identity):
                raise InputError(
                    "a formula reads {name}, which may follow from values that vary. "
                    "Work it out from those, or give it a line of its own above that formula.",
                    name=name,
                )

    def held(self) -> list[str]:
        """The properties that the base case gives for a material that varies. They do not follow it."""
        tables = {fold(name): table for name, table in tomllib.loads(self.case.to_toml()).items()}
        varied = [name for name in self.case.materials if fold(name) in map(self._family, self._set)]
        paths = (f"{name}.{key}" for name in varied for key in tables[fold(name)])
        return [path for path in paths if _identity(path) not in self._set and self.case.dimension(path)]

    def as_given(self) -> Case:
        """The base case with a value for each key that the study sets, so that it assumes none of them."""
        case = self.case
        for path in filter(is_path, self._set.values()):
            with contextlib.suppress(InputError):  # some keys go only with others, which the base case lacks
                value = number_at(self.case, path)
                case = case.with_values({path: self._first_list.get(path) if value is None else value})
        return case

    def _follows_others(self, identity: str) -> bool:
        """Whether a value may change with those that the study sets."""
        whole = re.sub(r"\[\d+\]$", "", identity)
        inherited = re.sub(r"^sections(\[\d+\])?\.(\w+)$", r"section.\2", identity)
        in_set_list = whole in self._set and not self._set[whole].endswith("]")  # not just its first entry
        return in_set_list or inherited in self._set or self._family(identity) in map(self._family, self._set)

    def _family(self, identity: str) -> str:
        """One name for the values that may follow from each other: a material's, or the size of a row."""
        table = identity.partition(".")[0]
        is_material = is_path(identity) and match(table, self.case.materials)
        return table if is_material else _SIZE.sub(".area", identity)

    def _declare(self, name: str) -> None:
        if is_path(name):
            try:
                self.case.value(name)
            except InputError as error:  # the caller names the key, and the fault is not the case's
                raise InputError(error.message) from None
        elif not name.isidentifier():
            raise InputError("name a value of the case, or a variable of letters, digits and underscores.")
        if _identity(name) in self._set:
            raise InputError("it is set twice. Keep one.")
        if _identity(name) in self._read:
            raise InputError("a formula reads it before this line sets it. Move this line up.")
        self._set[_identity(name)] = name

    def resolve(self, name: str) -> tuple[float | str, Powers]:
        """For a formula: a name's fixed value, or its key among a run's values, and what it measures."""
        self._read[_identity(name)] = name
        if (key := self._set.get(_identity(name))) in self.powers:
            return key, self.powers[key]
        if key is None and not is_path(name):
            raise InputError(
                "{name} is unknown. {nearest}Set it on an earlier line.",
                name=name,
                nearest=nearest(name, self._set.values()),
            )
        value = None if key else self.case.value(name)
        if not isinstance(value, int | float):
            raise InputError(
                "{name} has no number for its value here, so a formula cannot use it.", name=name
            )
        return float(value), POWERS[self.case.dimension(name) or "ratio"]

    def _takes_any_unit(self, name: str) -> bool:
        """A study's own variables, and the parameters of plug-ins, have no stated dimension."""
        return not is_path(name) or (".parameters." in fold(name) and not self.case.dimension(name))

    def _value(self, name: str, given: Any) -> Any:
        """A quantity in N, mm and MPa; words, lists and truth values stay as they are."""
        dimension = self.case.dimension(name) if is_path(name) else None
        if isinstance(given, list):
            self._first_list.setdefault(name, given)
            return require_units(given, dimension)
        if dimension is None and isinstance(given, bool):
            return given
        if is_path(name) and fold(name).endswith(_NAMES):
            return str(given)
        if is_model(name) and not match(str(given), plugins.BUILT_IN):
            plugins.require_model(str(given))
        if not isinstance(given, str | int | float):
            raise InputError("{given} is not a value. Give a number, or text in quotes.", given=str(given))
        if dimension is None and isinstance(given, str) and not re.match(r"\s*[-+−]?[.,]?\d", given):
            takes_words = fold(name).endswith(".debonding")  # as well as numbers
            if is_path(name) and (takes_words or not isinstance(self.case.value(name), int | float)):
                return given
            raise InputError('"{given}" is not a number.', given=given)
        if dimension:
            value = units.parse(str(given), dimension)
        elif not isinstance(given, str):
            value, dimension = given, "ratio"
        elif self._takes_any_unit(name):
            value, dimension = units.parse_any(given)
        else:
            value, dimension = units.parse(given, "ratio"), "ratio"
        if not abs(value) < 1e300:
            raise InputError("{given} is not finite. Give a finite value.", given=str(given))
        if self.powers.setdefault(name, POWERS[dimension]) != POWERS[dimension]:
            raise InputError(
                "{given} is not {wanted}, as the others are. Add or mend its unit.",
                given=str(given),
                wanted=describe(self.powers[name]),
            )
        return value

    def _number(self, name: str, given: Any) -> float:
        value = self._value(name, given)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError("{given} is not a number. To vary words, give them as a list.", given=str(given))
        return float(value)

    def _variants(self, name: str, tables: list[dict[str, Any]]) -> Levels:
        """Named sets of values that change together."""
        settings = [dict(flatten(table)) for table in tables]
        labels = [each.pop("name", None) for each in settings]
        if is_path(name) or None in labels or any(each.keys() != settings[0].keys() for each in settings):
            raise InputError("each [[vary.label]] table needs a name, and all must set the same keys.")
        for key in settings[0]:
            with naming(key):
                self._declare(key)
                for each in settings:
                    each[key] = self._value(key, each[key])
                if any(isinstance(each[key], str | list) for each in settings):
                    self.powers.pop(key, None)
        return Levels(name, tuple(map(str, labels)), tuple(settings))

    def _range(self, name: str, given: dict[str, Any]) -> Input:
        table = {choose(key, _KEYS): value for key, value in given.items()}
        kind = table.pop("distribution", "normal" if "mean" in table else "uniform")
        if not match(str(kind), known := get_args(Distribution)):  # no guess: gumbel_min is not gumbel
            cure = Text("{nearest}Use one of: {known}.", nearest="", known=[*known])
            raise InputError('"{given}" is unknown. {cure}', given=str(kind), cure=cure)
        kind = choose(kind, known)
        if kind == "uniform" and table.keys() - {"steps"} == {"from", "to"}:
            low, high = self._number(name, table["from"]), self._number(name, table["to"])
            if not low < high:
                raise InputError("from must be less than to.")
            if "steps" not in table:
                return Scatter(name, "uniform", low, high)
            if type(table["steps"]) is not int or not 2 <= table["steps"] <= MAX_STEPS:
                raise InputError(
                    "steps counts the values, ends included; give 2 to {limit}.", limit=MAX_STEPS
                )
            return Levels(name, tuple(np.linspace(low, high, table["steps"]).tolist()))
        ends = {key: table.pop(key) for key in ("from", "to") if key in table}
        if kind == "uniform" or table.keys() not in ({"mean", "sd"}, {"mean", "cov"}):
            raise InputError(
                "a uniform range takes from and to. The other distributions take mean, and sd or cov, "
                "and may be cut off by from or to."
            )
        mean = self._number(name, table["mean"])
        if "sd" in table:
            deviation = self._number(name, table["sd"])
        elif 0.0 < (cov := units.parse(str(table["cov"]), "ratio", (0.0, 1.0))) <= 1.0:
            deviation = abs(mean) * cov
        else:
            raise InputError(
                'cov is {cov:g}; give a ratio above 0 and up to 1, such as 0.1 or "10 %".', cov=cov
            )
        if not 0.0 < deviation < math.inf or (kind in ("lognormal", "weibull") and mean <= 0.0):
            raise InputError(
                "the standard deviation must be above zero, and so must the mean of a lognormal or a Weibull."
            )
        # Zero is zero in any unit.
        ends = {key: 0.0 if end in (0, "0") else self._number(name, end) for key, end in ends.items()}
        low, high = ends.get("from", -math.inf), ends.get("to", math.inf)
        return _cut_off(Scatter(name, cast(Distribution, kind), mean, deviation, low, high))


def _cut_off(scatter: Scatter) -> Scatter:
    if not scatter.low < scatter.high:
        raise InputError("from must be less than to.")
    least, most = scatter.kept
    if most - least < LEAST_KEPT:
        raise InputError("from and to cut off nearly the whole distribution. Check them and their units.")
    return scatter
