"""The one interface of every deflection formula: a span in, a flexural stiffness out."""

import functools
import inspect
import math
import numbers
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self, overload

import numpy as np

from ...constitutive.law import Array
from ...errors import InputError
from ...messages import Text
from ..design_code import design_code
from .span import Span

# EI in N·mm²: one value for the span, or a function from moments shaped like `Span.x` to EI at each point.
Rigidity = float | Callable[[Array], Array]


class Undefined(Exception):
    """Raise this in a formula, with the reason, for a span that it does not cover."""

    @property
    def reason(self) -> str:
        """The reason that was given, or a general one."""
        if self.args and isinstance(self.args[0], Text):
            return self.args[0]
        return str(self) or Text("The formula does not cover this span.")


def require_class(fck: float, edition: str) -> None:
    """A concrete that the edition does not cover is `Undefined`."""
    try:
        design_code(edition).check_class(fck)
    except InputError as error:
        raise Undefined(error.text) from None


@dataclass(frozen=True)
class Stiffness:
    """A formula's full answer.

    immediate, long_term: EI in N·mm², at once and in the end. Each is one value for the span, or a function
        from moments in N·mm, shaped like `Span.x`, to EI at each of those points.
    working: its intermediate values, each with its unit in its name.
    warnings: sentences on how the span departs from the formula's range.
    shrinkage: a sagging curvature in 1/mm that the long term adds, as a function of the moments.
    progress: from an age in months, the shares of the creep and of the shrinkage that have come by then.
    """

    immediate: Rigidity
    long_term: Rigidity | None = None
    working: Mapping[str, float] = field(default_factory=dict)
    warnings: Sequence[str] = ()
    shrinkage: Callable[[Array], Array] | None = None
    progress: Callable[[float], tuple[float, float]] | None = None


Function = Callable[..., float | Stiffness]  # of a span, and of any constants


@dataclass(frozen=True)
class Formula:
    """A method of service deflection. Make one with `@formula`.

    function: from a `Span` to EI in N·mm², or to a `Stiffness`.
    name: its key in results.
    title: its name in print.
    changed: the constants that `with_constants` has set, as pairs of a name and a value.
    """

    function: Function
    name: str
    title: str
    changed: tuple[tuple[str, float], ...] = ()

    @property
    def constants(self) -> dict[str, float]:
        """The value of each constant: the function's arguments after the span, whose defaults are numbers."""
        others = list(inspect.signature(self.function).parameters.values())[1:]
        named = (each for each in others if each.kind is not each.POSITIONAL_ONLY)
        defaults = {each.name: float(each.default) for each in named if _is_number(each.default)}
        return defaults | dict(self.changed)

    def with_constants(self, /, **values: float) -> Self:
        """The same formula, under the same name, with other values of some constants.

        values: a finite number for each constant that changes, as in `with_constants(K=20)`.
        """
        known = self.constants
        for key, value in values.items():
            if key not in known:
                raise self._no_such_constant(key)
            if not _is_number(value):
                raise InputError("it is {value}. Give a finite number.", key=key, value=repr(value)[:40])
        changed = dict(self.changed) | {key: float(value) for key, value in values.items()}
        return replace(self, changed=tuple(changed.items()))

    def _no_such_constant(self, key: str) -> InputError:
        if not self.constants:
            return InputError(
                "The formula {name} has no constants. Give its function arguments with numbers as defaults, "
                "as in def mine(span, K=35.5).",
                name=self.name,
            )
        return InputError(
            'The formula {name} has no constant "{given}". It has {known}.',
            name=self.name,
            given=key,
            known=[*self.constants],
        )

    def __call__(self, span: Span) -> Stiffness:
        """The function's answer. Anything but a usable stiffness or `Undefined` is an error with its name."""
        answer = self._guard(self.function, span, self.changed)
        stiffness = answer if isinstance(answer, Stiffness) else Stiffness(answer)  # type: ignore[arg-type]
        for key, value in stiffness.working.items():
            if not (isinstance(value, numbers.Real) and math.isfinite(value)):
                raise InputError(
                    "The formula {name} gave {value!r} as {symbol}. Give a finite number.",
                    name=self.name,
                    value=value,
                    symbol=key,
                )
        return replace(
            stiffness,
            immediate=self._checked(stiffness.immediate),
            long_term=None if stiffness.long_term is None else self._checked(stiffness.long_term),
            warnings=[stiffness.warnings] if isinstance(stiffness.warnings, str) else stiffness.warnings,
            shrinkage=stiffness.shrinkage and functools.partial(self._curvature, stiffness.shrinkage),
        )

    def _curvature(self, function: Callable[[Array], Array], moment: Array) -> Array:
        values = np.asarray(self._guard(function, moment))
        if values.dtype.kind in "fiu" and values.shape in (moment.shape, ()) and np.isfinite(values).all():
            return values
        raise InputError(
            "The formula {name} gave {value!r} as {symbol}. Give a finite number.",
            name=self.name,
            value=str(values)[:40],
            symbol="shrinkage",
        )

    def _checked(self, rigidity: Rigidity) -> Rigidity:
        if isinstance(rigidity, float) and 0 < rigidity < math.inf:
            return rigidity
        if not callable(rigidity):
            return float(self._positive(rigidity, ()))
        return lambda moment: self._positive(self._guard(rigidity, moment), moment.shape)

    def _positive(self, value: object, shape: tuple[int, ...]) -> Array:
        values = np.asarray(value)
        if values.dtype.kind in "fiu" and values.shape in (shape, ()):
            usable = np.isfinite(values) & (values > 0)
            if usable.all():
                return np.broadcast_to(values, shape)
            value = float(values[~usable][0])
        raise InputError(
            "The formula {name} returned {value}. It must return EI in N·mm², finite and above zero, "
            "or raise Undefined with the reason.",
            name=self.name,
            value=repr(value)[:40],
        )

    def _guard(
        self, function: Callable[..., object], argument: object, constants: Sequence[tuple[str, float]] = ()
    ) -> object:
        try:
            return function(argument, **dict(constants))
        except Undefined:
            raise
        except (Exception, SystemExit) as error:
            frame = traceback.extract_tb(error.__traceback__)[:2][-1]
            raise InputError(
                "The formula {name} raised {kind} on line {number} of {file}: {error}",
                name=self.name,
                kind=type(error).__name__,
                number=frame.lineno,
                file=frame.filename,
                error=error.text if isinstance(error, InputError) else str(error),
            ) from error


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool) and math.isfinite(value)


@overload
def formula(function: Function, /) -> Formula: ...
@overload
def formula(*, name: str | None = None, title: str | None = None) -> Callable[[Function], Formula]: ...
def formula(
    function: Function | None = None, /, *, name: str | None = None, title: str | None = None
) -> Formula | Callable[[Function], Formula]:
    """Make a `Formula` of a plain function that takes a `Span` and returns EI in N·mm², or a `Stiffness`.

    Write `@formula`, or `@formula(title="Silva (2030)")`.

    function: its further arguments with numbers as defaults are constants, which `fit_formula` can fit:
        `def mine(span, K=35.5)`.
    name: its key in results; the function's name unless given.
    title: its name in print; the key unless given.
    """

    def make(function: Function) -> Formula:
        key = name or function.__name__
        return Formula(function, key, title or key)

    return make(function) if function else make
