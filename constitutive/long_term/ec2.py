"""Eurocode 2 (EN 1992-1-1:2004) at 20 °C. Ages are in days, lengths in mm and stresses in MPa."""

import math

import numpy as np

from ...messages import Text
from ..law import Array
from .mix import EC2_MARGIN, HARDENING, MATURE, Mix, Relaxation

TITLE: str = Text("Eurocode 2")
HUMIDITIES: tuple[float, float] = (40.0, 100.0)  # %, 3.1.4(5)
CEMENT_FACTORS = {"S": (-1, 3, 0.13), "N": (0, 4, 0.12), "R": (1, 6, 0.11)}  # α, αds1 and αds2 of annex B
SIZE_FACTORS = (100, 200, 300, 500), (1.0, 0.85, 0.75, 0.70)  # h0 and kh, table 3.3
# The two constants of classes 1, 2 and 3 in (3.28) to (3.30), and the usual loss in % after 1000 hours.
RELAXATION = {"normal": (5.39, 6.7, 8.0), "low": (0.66, 9.1, 2.5), "bar": (1.98, 8.0, 4.0)}
LAST_HOUR = 500_000.0  # at which relaxation has its final value


def creep_coefficient(age: Array, loaded_at: float, mix: Mix) -> Array:
    """φ(t, t0), on the tangent modulus at 28 days (B.1 to B.9)."""
    fcm, RH, h0 = mix.fck + EC2_MARGIN, mix.humidity, mix.notional_size
    a1, a2, a3 = (min(35 / fcm, 1.0) ** power for power in (0.7, 0.2, 0.5))
    by_humidity = a2 * (1 + a1 * (1 - RH / 100) / (0.1 * h0 ** (1 / 3)))
    delay = min(1.5 * h0 * (1 + (0.012 * RH) ** 18) + 250 * a3, 1500 * a3)
    maturity = max(loaded_at * (1 + 9 / (2 + loaded_at**1.2)) ** CEMENT_FACTORS[mix.cement][0], 0.5)
    final = by_humidity * 16.8 / math.sqrt(fcm) / (0.1 + maturity**0.2)
    return final * ((age - loaded_at) / (delay + age - loaded_at)) ** 0.3


def shrinkage(age: float, mix: Mix) -> float:
    """εcs since casting, positive in shortening: drying (3.9, B.11) and autogenous (3.11)."""
    fcm, h0, (_, a1, a2) = mix.fck + EC2_MARGIN, mix.notional_size, CEMENT_FACTORS[mix.cement]
    basic = 0.85e-6 * (220 + 110 * a1) * math.exp(-a2 * fcm / 10) * 1.55 * (1 - (mix.humidity / 100) ** 3)
    dried = max(age - mix.curing, 0.0)
    drying = float(np.interp(h0, *SIZE_FACTORS)) * basic * dried / (dried + 0.04 * h0**1.5)
    return drying + 2.5e-6 * max(mix.fck - 10, 0.0) * (1 - math.exp(-0.2 * math.sqrt(age)))


def strength_ratio(age: float, mix: Mix) -> float:
    """βcc: the strength over that at 28 days (3.2)."""
    return math.exp(HARDENING[mix.cement] * (1 - math.sqrt(MATURE / age)))


def modulus_ratio(age: float, mix: Mix) -> float:
    """The modulus over that at 28 days (3.5)."""
    return strength_ratio(age, mix) ** 0.3


def relaxation(days: float, level: Array, kind: Relaxation) -> Array:
    """The share of its stress that a tendon loses at constant length, from `level` times fpk (3.3.2)."""
    factor, power, after_1000_hours = RELAXATION[kind]
    hours = min(24 * days, LAST_HOUR)
    return 1e-5 * factor * after_1000_hours * np.exp(power * level) * (hours / 1000) ** (0.75 * (1 - level))


def transfer_length(diameter: float, stress: float, fctm: float) -> float:
    """lpt of a strand in good bond, released gradually, with fctm at release (8.10.2.2)."""
    return 0.19 * diameter * stress / (3.2 * 0.7 * fctm / 1.5)
