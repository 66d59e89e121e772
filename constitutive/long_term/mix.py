"""What the codes need to know of a concrete and of the air around it."""

from typing import Literal, NamedTuple

Cement = Literal["S", "N", "R"]  # slow, normal or rapid in hardening
Relaxation = Literal["low", "normal", "bar"]  # two kinds of strand or wire, and hot-rolled bars

# Eurocode 2's classes, and the Brazilian cements that NBR 6118 gives the same rate of hardening.
CEMENTS: dict[str, Cement] = {"S": "S", "N": "N", "R": "R"}
CEMENTS |= {"CP I": "N", "CP II": "N", "CP III": "S", "CP IV": "S", "CP V": "R", "CP V-ARI": "R"}
HARDENING: dict[Cement, float] = {"S": 0.38, "N": 0.25, "R": 0.20}  # s, in both codes
MATURE = 28.0  # days: the age to which strengths and moduli refer
FOREVER = 1e9  # days: where both codes' curves have reached their final values
EC2_MARGIN = 8.0  # fcm - fck in Eurocode 2's formulas, in MPa. A case's own strengths differ by 6.6


class Mix(NamedTuple):
    """fck in MPa, relative humidity in %, 2·Ac/u in mm, and the age in days at which drying starts."""

    fck: float
    humidity: float
    notional_size: float
    cement: Cement
    curing: float


def fck_from_mean(fcm: float) -> float:
    """The fck from which Eurocode 2's formulas come back to this mean strength."""
    return max(fcm - EC2_MARGIN, 1.0)
