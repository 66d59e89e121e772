"""The one interface of every material: strain and committed state in, stress and trial state out."""

import contextlib
import functools
import inspect
import math
import numbers
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, require_finite
from ..messages import Note, assumption
from .compiling import is_built_in

if TYPE_CHECKING:
    from numba.core.ccallback import CFunc

Array = NDArray[np.float64]
State = tuple[float, ...]
Kind = Literal["concrete", "bar"]
_sweeps: dict["Model", "CFunc"] = {}


@dataclass(frozen=True, eq=False)
class Model:
    """A family of laws. Call it with the values of its parameters to get a `Law`. `material` makes one.

    function: `law(strain, state, parameter, ...)`, in N, mm and MPa.
    kind: "concrete" or "bar".
    state: the names of its state variables.
    name: what a case calls it under `model`.
    """

    function: Callable[..., tuple[Any, ...]]
    kind: Kind
    state: tuple[str, ...]
    name: str

    def __post_init__(self) -> None:
        arguments = inspect.signature(self.function).parameters.values()
        if len(arguments) < 2 or any(each.kind != each.POSITIONAL_OR_KEYWORD for each in arguments):
            raise InputError(
                "The law {law} must take (strain, state, parameter, ...), each by name.", law=self.name
            )
        for name, default in self.defaults.items():
            if not isinstance(default, numbers.Real | None):
                raise InputError(
                    "The law {law}: the default of {name} is {default!r}; give a number.",
                    law=self.name,
                    name=name,
                    default=default,
                )

    @functools.cached_property
    def defaults(self) -> dict[str, float | None]:
        """The parameters in order, each with its default or None."""
        _strain, _state, *rest = inspect.signature(self.function).parameters.values()
        return {p.name: None if p.default is p.empty else p.default for p in rest if p.name != "table"}

    @functools.cached_property
    def has_table(self) -> bool:
        """Whether the function's last argument is a table of precomputed values."""
        return "table" in inspect.signature(self.function).parameters

    @property
    def built_in(self) -> bool:
        """True for flexura's own laws, and false for a user's."""
        return is_built_in(self.function)

    def __call__(self, **parameters: float) -> "Law":
        if unknown := [name for name in parameters if name not in self.defaults]:
            raise InputError(
                "it has no parameter {name}; it takes {known}.",
                key=self.name,
                name=unknown[0],
                known=[*self.defaults],
            )
        values, assumptions = {}, []
        for name, default in self.defaults.items():
            if (value := parameters.get(name, default)) is None:
                raise InputError(
                    "the parameter {name} has no default; give its value.", key=self.name, name=name
                )
            values[name] = float(value)
            if name not in parameters:
                assumptions.append(
                    assumption(
                        "default_parameter",
                        "The parameter {name} of {law} is {value:g}, its default.",
                        name=name,
                        law=self.name,
                        value=value,
                    )
                )
        require_finite(self.name, **values)
        return Law(self, values, tuple(assumptions))


def material(
    kind: Kind, state: Sequence[str] = (), name: str | None = None
) -> Callable[[Callable[..., Any]], Model]:
    """Make a `Model` of a plain function `law(strain, state, parameter, ...)`, which will run compiled.

    The function returns (stress, tangent, trial state), or (stress, trial state) to have the tangent found
    numerically. Stresses are in MPa, and tension is positive. A parameter called `ultimate_strain` is where
    a bar breaks or a concrete crushes, and one called `fy` is where a bar yields.

    kind: "concrete" or "bar".
    state: the names of the state variables. The function gets a tuple with a float for each, all 0 at first.
    name: what a case calls the law, by default the function's name.
    """
    if kind not in ("concrete", "bar"):
        raise InputError('the kind is {kind!r}; use "concrete" or "bar".', key="material", kind=kind)
    states = (state,) if isinstance(state, str) else tuple(state)
    return lambda function: Model(function, kind, states, name or function.__name__)


class Response(NamedTuple):
    """A law's answer at each strain of a history; `state` is shaped (strains, state variables)."""

    stress: Array
    tangent: Array
    state: Array


@dataclass(frozen=True, eq=False)
class Law:
    """A model with its parameters, and the assumptions that supplied them.

    model: its family.
    parameters: their values by name, in N, mm and MPa.
    assumptions: a note for each value that was not given.
    table: precomputed values, for a function whose last argument is called `table`.
    damage_exponent: n in stiffness = E·(1 - D)^n, by which lost stiffness is reported as damage.
    resize: makes the law again for a length, if its softening follows from a fracture energy.
    strength: the mean one in MPa, of the concrete that a law with no peak stands for.
    """

    model: Model
    parameters: dict[str, float]
    assumptions: tuple[Note, ...] = ()
    table: Array = field(default_factory=lambda: np.zeros(0), repr=False)
    damage_exponent: float = 1.0
    resize: "Callable[[float], Law] | None" = field(default=None, repr=False)
    strength: float | None = None

    def over(self, length: float) -> "Law":
        """The law of a material whose cracks are spread over a length.

        length: in mm.
        """
        return self if self.resize is None else self.resize(length)

    @property
    def ultimate_strain(self) -> float:
        """The size of the strain at which a bar breaks or a design law crushes; infinite if there is none."""
        return abs(self.parameters.get("ultimate_strain", math.inf))

    @functools.cached_property
    def values(self) -> Array:
        """The parameters as the compiled function takes them."""
        return np.array([self.parameters[name] for name in self.model.defaults])

    def respond(self, strains: ArrayLike) -> Response:
        """Take one virgin fibre through a history of strains. A bar that has broken carries nothing.

        strains: plain ratios, positive in tension, in their order.

        Return the stress and the tangent in MPa, and the state, at each strain.
        """
        history = np.array(strains, dtype=float, ndmin=1)
        response = self.intact_response(history)
        if self.model.kind == "bar":
            broken = np.maximum.accumulate(history) > self.ultimate_strain
            response.stress[broken] = response.tangent[broken] = 0.0
        return response

    def intact_response(self, history: Array) -> Response:
        """The function's own answer, without rupture.

        history: a contiguous array of strains.
        """
        from .compiling.sweep import follow_history  # numba is slow to import, and reading a case needs none

        count = len(history)
        stress, tangent = np.empty(count), np.empty(count)
        state = np.zeros((count + 1, len(self.model.state)))
        done = follow_history(self.sweep.address, history, state, self.values, self.table, stress, tangent)
        if done < count:
            raise self.failure_at(history[done])
        return Response(stress, tangent, state[1:])

    def interpret(self, strain: float) -> Any:
        """The function's answer for a virgin fibre as plain Python: no compiler, and readable errors.

        strain: a plain ratio, positive in tension.
        """
        model = self.model
        table = [self.table] * model.has_table
        try:
            return model.function(strain, (0.0,) * len(model.state), *self.values, *table)
        except Exception as error:
            raise InputError(
                "The law {law} raised {error}: {cause}",
                law=model.name,
                error=type(error).__name__,
                cause=str(error),
            ) from error

    def failure_at(self, strain: float) -> InputError:
        """The error to raise when the law gives no finite answer.

        strain: where that happened.
        """
        return InputError(
            "The law {law} raised an error, or gave a value that is not finite, at a strain of {strain:.6g}. "
            "It must answer for any strain, far past failure too.",
            law=self.model.name,
            strain=strain,
        )

    @property
    def sweep(self) -> "CFunc":
        """The function compiled into a loop over fibres, once for each model."""
        model = self.model
        if model not in _sweeps:
            from .compiling.sweep import compile_sweep

            _sweeps[model] = compile_sweep(
                model.function,
                model.name,
                states=len(model.state),
                parameters=len(model.defaults),
                has_table=model.has_table,
                has_tangent=self._returns_tangent(),
            )
        return _sweeps[model]

    def _returns_tangent(self) -> bool:
        answer, states = self.interpret(-1e-6), len(self.model.state)
        with contextlib.suppress(TypeError, ValueError):
            *response, state = answer
            shaped = len(response) in (1, 2) and isinstance(state, tuple) and len(state) == states
            if shaped and all(isinstance(each, numbers.Real | np.bool_) for each in (*response, *state)):
                return len(response) == 2
        raise InputError(
            "The law {law} returned {answer}. Return (stress, state) or (stress, tangent, state), "
            "where state is a tuple of {states} number(s).",
            law=self.model.name,
            answer=repr(answer),
            states=states,
        )
