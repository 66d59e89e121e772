"""The stages of a beam's life, and how its concrete changes with time. Ages and durations are in days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..constitutive.long_term import CODES, TimeRules
from ..constitutive.long_term.mix import CEMENTS, MATURE, Mix
from ..errors import InputError, require_positive

HUMIDITY, CEMENT, CURING = 60.0, "N", 7.0  # where none is given
YOUNGEST = 0.5  # days: neither code knows a younger concrete
YEAR = 365.25  # days
MONTH = YEAR / 12
LONGEST = 500 * YEAR  # days, of an age or a stage
MAX_STAGES = 100


@dataclass(frozen=True)
class Stage:
    """A stage of a beam's life.

    name: parts and held loads that give it as their `stage` join at its start.
    duration: the time that then passes, in days.
    """

    name: str
    duration: float = 0.0

    def __post_init__(self) -> None:
        if not 0.0 <= self.duration <= LONGEST:
            raise InputError(
                "duration is {days:g} days; give one from 0 to 500 years.", key="stages", days=self.duration
            )


@dataclass(frozen=True)
class Time:
    """How a beam's concrete ages. None takes the default, which the result then lists as an assumption.

    model: "ec2", the default, for Eurocode 2's annex B and 3.1.4, or "nbr6118" for NBR 6118's annex A.
    age: of the beam's own concrete at the first stage, in days. It is 28 by default.
    humidity: of the air, in %. It is 60 by default.
    cement: "S", "N" (the default) or "R", or a Brazilian one such as "CP II".
    curing: the age at which drying starts, in days. It is 7 by default.
    creep, shrinkage: True for the model's, False for none, or the final value, from the age at which a
        concrete joins, to which the model's curve is scaled. Creep is the coefficient φ. Shrinkage is a
        strain, positive in shortening. Of several concretes, it is that of the one with most left to shrink.
    notional_size: 2·Ac/u of the beam's own concrete, in mm, with u the perimeter that dries.
    fck: of each concrete by its name, in MPa, where the law's own strength should not stand for it.
    """

    model: Literal["ec2", "nbr6118"] | None = None
    age: float | None = None
    humidity: float | None = None
    cement: str | None = None
    curing: float | None = None
    creep: float | bool = True
    shrinkage: float | bool = True
    notional_size: float | None = None
    fck: Mapping[str, float] | Sequence[tuple[str, float]] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "fck", tuple(dict(self.fck).items()))
        for key, known in (("model", CODES), ("cement", CEMENTS)):
            if (given := getattr(self, key)) not in (None, *known):
                raise InputError(
                    "{kind!r} is unknown; use {kinds}.", key=f"time.{key}", kind=given, kinds=[*known]
                )
        require_positive("time", notional_size=self.notional_size, **dict(self.fck))
        check_age("time.age", self.age)
        for name, most in (("curing", LONGEST), ("creep", 10), ("shrinkage", 0.005)):
            value = getattr(self, name)
            if not (value is None or isinstance(value, bool) or 0 <= value <= most):
                raise InputError(
                    "{name} is {value:g}; give a value from {low} to {high}.",
                    key="time",
                    name=name,
                    value=value,
                    low=0,
                    high=most,
                )
        low, high = self.rules.HUMIDITIES
        if self.humidity is not None and not low - 1e-9 <= self.humidity <= high + 1e-9:
            raise InputError(
                "{humidity:g} % is outside the range of {code}'s creep and shrinkage, {low:g} to {high:g} %.",
                key="time.humidity",
                humidity=self.humidity,
                code=self.rules.TITLE,
                low=low,
                high=high,
            )

    @property
    def rules(self) -> TimeRules:
        """The curves of `model` for creep, shrinkage, ageing and relaxation."""
        return CODES[self.model or "ec2"]

    @property
    def first_age(self) -> float:
        """`age` in days, or its default."""
        return self.age or MATURE


def check_age(key: str, age: float | None) -> None:
    if age is not None and not YOUNGEST <= age <= LONGEST:
        raise InputError("it is {days:g} days; give an age from half a day to 500 years.", key=key, days=age)


def mix_of(time: Time, fck: float, notional_size: float) -> Mix:
    """What the curves of ageing, creep and shrinkage need, with the defaults for what `time` leaves open."""
    curing = CURING if time.curing is None else time.curing
    return Mix(fck, time.humidity or HUMIDITY, notional_size, CEMENTS[time.cement or CEMENT], curing)
