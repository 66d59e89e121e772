"""The values to fit: where each starts, the range that is searched, and the scale on which it moves."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...cases import Case, units
from ...cases.case import key_at
from ...cases.keys import fold, suggest
from ...cases.supplied import number_at
from ...errors import InputError, naming
from ...messages import Text

Bounds = tuple[float | str, float | str] | None
Wanted = Sequence[str] | Mapping[str, Bounds]

REACH = 10.0  # without bounds, a value may move this many times from its start
SHAPES, LEAST_SHAPE = ("a1", "a2"), -1.0  # Pituba's law depends on 1 + A, which must be positive
SHAPE_RANGE = 0.01, 10.0  # of 1 + A: every default range covers this
MESH_LENGTHS = "hinge_length", "element_length"  # below their usual range, a run takes thousands of elements


@dataclass(frozen=True)
class Unknown:
    """A value to fit. It moves by ratios of its distance from `origin`.

    If its range includes the origin, it moves by differences near there.
    may_change_sign: whether its range was supplied, and keeps to one side of zero though the key need not.
    """

    name: str
    start: float
    low: float
    high: float
    dimension: units.Dimension = "ratio"
    origin: float = 0.0
    may_change_sign: bool = False

    @classmethod
    def around(cls, name: str, start: float | None, bounds: tuple[float, float] | None = None) -> "Unknown":
        """A start that is missing, or outside the bounds, gives way to their middle."""
        if bounds is None:
            if not start:
                raise InputError(
                    "{name} has no value to start from, or is 0. Give the range to search.", name=name
                )
            bounds = (start / REACH, start * REACH) if start > 0.0 else (start * REACH, -start * REACH)
        low, high = bounds
        if not -math.inf < low < high < math.inf:
            raise InputError(
                "the range runs from {low:g} to {high:g}; give the lower end first.",
                key=name,
                low=low,
                high=high,
            )
        return cls(name, start if start is not None and low <= start <= high else (low + high) / 2, low, high)

    def quantity(self, value: float) -> Text:
        """Rounded, and with its unit."""
        return units.quantity(float(f"{value:.4g}"), self.dimension)

    def through_zero(self) -> "Unknown":
        return replace(self, low=-self.high, may_change_sign=False)

    def scaled(self, value: float) -> float:
        """0 at the start. A step of 0.1 is a change of about 10%."""
        if self.low > self.origin:
            return math.log((value - self.origin) / (self.start - self.origin))
        return math.asinh(value / self._knee) - math.asinh(self.start / self._knee)

    def value(self, x: float) -> float:
        """The inverse of `scaled`."""
        if not x:
            return self.start
        if self.low > self.origin:
            return self.origin + (self.start - self.origin) * math.exp(x)
        return self._knee * math.sinh(x + math.asinh(self.start / self._knee))

    @property
    def _knee(self) -> float:
        return (self.high - self.low) / (2 * REACH)


def unknowns_of(cases: Sequence[Case], values: Wanted) -> list[Unknown]:
    """Each starts from the first case, and must be a key of them all."""
    values = [values] if isinstance(values, str) else values
    wanted = values if isinstance(values, Mapping) else dict.fromkeys(values)
    for path in wanted:
        if "." not in path:
            raise InputError(
                "give the value's whole path. {cure}", key=path, cure=suggest(path, _usual_paths(cases[0]))
            )
        for case in cases[1:]:
            key_at(case, path)
    if len({fold(str(key_at(cases[0], path)[0])) for path in wanted}) < len(wanted):
        raise InputError("A value to fit is named twice. Keep one.")
    return [_unknown(cases[0], path, bounds) for path, bounds in wanted.items()]


def _unknown(case: Case, path: str, given: Bounds) -> Unknown:
    (steps, measure), start = key_at(case, path), number_at(case, path)
    if start is False and measure:  # switched off, as creep may be
        start = 0.0
    if not isinstance(start, float | None) or (start is None and not measure):
        raise InputError(
            "only a quantity that can take any size can be fitted, and this is not one.", key=path
        )
    is_shape = bool(measure) and fold(str(steps[-1])) in SHAPES
    signed = measure is None or measure.sign == "any"
    bounds = (_bound(case, path, given[0]), _bound(case, path, given[1])) if given else None
    if not bounds and start is not None and is_shape:
        above = start - LEAST_SHAPE
        low, high = min(above / REACH, SHAPE_RANGE[0]), max(above * REACH, SHAPE_RANGE[1])
        bounds = LEAST_SHAPE + low, LEAST_SHAPE + high
    elif not bounds and start == 0.0 and measure:  # there is no size to go by but the key's usual one
        most = case.beam.length if steps[-1] in ("from", "at") else measure.high
        bounds = -most if signed and steps[-1] not in ("from", "at") else 0.0, most
    elif not bounds and start and measure and steps[-1] in MESH_LENGTHS:
        bounds = max(start / REACH, min(measure.low, start / 2)), start * REACH
    unknown = Unknown.around(path, start, bounds)
    return replace(
        unknown,
        dimension=case.dimension(path) or "ratio",
        origin=LEAST_SHAPE if is_shape else 0.0,
        may_change_sign=signed and not bounds and unknown.low > 0.0,
    )


def _usual_paths(case: Case) -> list[str]:
    own = [name for name in case.materials["concrete"].parameters if name not in ("fc", "Ec", "ft")]
    keys = ["fcm", "Ec", "ft", *(f"parameters.{name}" for name in own)]
    return [*(f"concrete.{key}" for key in keys), "steel.fy", Text("or any other path")]


def _bound(case: Case, path: str, given: float | str) -> float:
    if not isinstance(given, str):
        return float(given)
    with naming(path):
        dimension = case.dimension(path)
        return units.parse(given, dimension) if dimension else units.parse_any(given)[0]
