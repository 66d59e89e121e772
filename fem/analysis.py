"""What to do with a beam: how far to load it, how finely to model it, and what to read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..errors import InputError, require_finite, require_positive

LAYERS = 40
# λ/4, with cracks at λ = 0.75 of their largest spacing: halfway between the tension chord's two bounds.
TENSION_STIFFENING = 0.1875

MAX_ELEMENTS = 20_000
MAX_ELEMENTS_PER_SPAN = 2_000
MAX_LAYERS = 1_000
MAX_FIBRES = 2_000_000
MAX_STEPS = 50_000
MAX_RECORDED = 500_000_000  # numbers kept over all steps: 4 GB
MAX_TARGETS = 1_000


@dataclass(frozen=True)
class Target:
    """One leg of a load history.

    kind: what to reach: the total growing load, the load factor, or the monitored deflection.
    value: in N for a load, a plain number for a load factor, and in mm for a deflection.
    """

    kind: Literal["load", "load_factor", "deflection"]
    value: float

    def __post_init__(self) -> None:
        if self.kind not in ("load", "load_factor", "deflection"):
            raise InputError(
                "{kind!r} is unknown; use load, load_factor or deflection.", key="history", kind=self.kind
            )
        require_finite("history", value=self.value)


@dataclass(frozen=True)
class Gauge:
    """A named reading from the held state on: a deflection in mm, or a strain, positive in tension.

    name: its key in the result's `gauges`.
    at: its position, in mm from the left end.
    depth: where the strain is read, in mm below the top face. None reads the deflection.
    """

    name: str
    at: float
    depth: float | None = None


@dataclass(frozen=True)
class Analysis:
    """Settings of a run. None takes the default, which the result then lists as an assumption.

    until: "failure" (the default without a history), or "load" to stop at load factor 1.
    history: each `Target` to visit in turn. The run stops at the last, or goes on from there as `until` says.
    monitor: where the curve's deflection is read, in mm from the left end. By default it is where the growing
        loads deflect the uncracked beam most, in the span that moves most in the end.
    gauges: each further `Gauge` to read.
    element_length: the longest element allowed, in mm. By default it is half the height, or less.
    layers: about how many the section has, 40 by default.
    max_deflection: ends the run, in mm. By default it is a fifth of the longest span.
    hinge_length: the radius over which strains are averaged to drive softening, in mm. By default it is the
        section's height.
    tension_stiffening: the share of ft that cracked concrete near bars carries, 0.1875 by default. 0 leaves
        the bars bare.
    second_order: add the moment of the axial force on the deflected beam.
    shear_deformation: add the web's shear strain. By default that is done where the stirrups are known and
        the concrete is not elastic.
    step_scale: multiplies the automatic step size, from 0.01 to 2.
    aggregate_size: the largest aggregate, for the shear check, in mm. It is 16 by default.
    """

    until: Literal["failure", "load"] | None = None
    history: Sequence[Target] = ()
    monitor: float | None = None
    gauges: Sequence[Gauge] = ()
    element_length: float | None = None
    layers: int | None = None
    max_deflection: float | None = None
    hinge_length: float | None = None
    tension_stiffening: float | None = None
    second_order: bool = False
    shear_deformation: bool | None = None
    step_scale: float = 1.0
    aggregate_size: float | None = None

    @property
    def stiffening(self) -> float:
        """`tension_stiffening`, or its default."""
        return TENSION_STIFFENING if self.tension_stiffening is None else self.tension_stiffening

    def __post_init__(self) -> None:
        object.__setattr__(self, "history", tuple(self.history))
        object.__setattr__(self, "gauges", tuple(self.gauges))
        require_positive(
            "analysis",
            element_length=self.element_length,
            max_deflection=self.max_deflection,
            hinge_length=self.hinge_length,
            aggregate_size=self.aggregate_size,
        )
        if self.until not in ("failure", "load", None):
            raise InputError('until is {until!r}; use "failure" or "load".', key="analysis", until=self.until)
        ranges = {"layers": (4, MAX_LAYERS), "tension_stiffening": (0, 1), "step_scale": (0.01, 2)}
        for name, (low, high) in ranges.items():
            value = getattr(self, name)
            if value is not None and not low <= value <= high:
                raise InputError(
                    "{name} is {value:g}; give a value from {low} to {high}.",
                    key="analysis",
                    name=name,
                    value=value,
                    low=low,
                    high=high,
                )
        if len(self.history) > MAX_TARGETS:
            raise InputError(
                "it has {count} targets; the limit is {limit}.",
                key="history",
                count=len(self.history),
                limit=MAX_TARGETS,
            )
        if len({gauge.name for gauge in self.gauges}) < len(self.gauges):
            raise InputError("two have the same name. Give each its own.", key="gauges")
