"""The characteristic values of a bar material, which every code check shares. Stresses are in MPa."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

# εuk, the least strain at fu of each ductility class (Eurocode 2, table C.1).
GUARANTEED_STRAINS = {"A": 0.025, "B": 0.05, "C": 0.075}


@dataclass(frozen=True)
class Grade:
    """The characteristic values of a bar material. What is left out comes from the design code.

    fyk: the characteristic yield stress, in MPa. For FRP it is the strength fu.
    Es: the modulus, in MPa.
    strain_at_fu: εuk, as a ratio.
    grade: its name, such as "CA-50", if it has one.
    kind: the material. The codes' bending rules refuse FRP.
    usual_modulus: Es was not given but is the usual one, so that a design basis takes its code's.
    measured: fyk is a tested value, not a guaranteed one.
    plain: the bars have no ribs.
    """

    fyk: float
    Es: float | None = None
    strain_at_fu: float | None = None
    _: KW_ONLY
    grade: str | None = None
    kind: Literal["steel", "frp", "other"] = "steel"
    usual_modulus: bool = False
    measured: bool = False
    plain: bool = False

    @property
    def low_ductility(self) -> bool:
        """Whether εuk is known to be below the 5% of class B (Eurocode 2, table C.1)."""
        return self.strain_at_fu is not None and self.strain_at_fu < GUARANTEED_STRAINS["B"]
