"""How concrete creeps, shrinks and ages, and how tendons relax, by two codes. Ages are in days.

Each code is a module with the functions of `TimeRules`.
"""

from typing import Protocol

from ..law import Array
from . import ec2, nbr6118
from .mix import Mix, Relaxation

__all__: list[str] = []


class TimeRules(Protocol):
    TITLE: str
    HUMIDITIES: tuple[float, float]

    def creep_coefficient(self, age: Array, loaded_at: float, mix: Mix) -> Array: ...
    def shrinkage(self, age: float, mix: Mix) -> float: ...
    def strength_ratio(self, age: float, mix: Mix) -> float: ...
    def modulus_ratio(self, age: float, mix: Mix) -> float: ...
    def relaxation(self, days: float, level: Array, kind: Relaxation) -> Array: ...
    def transfer_length(self, diameter: float, stress: float, fctm: float) -> float: ...


CODES: dict[str, TimeRules] = {"ec2": ec2, "nbr6118": nbr6118}
