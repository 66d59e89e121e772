"""The fall of Pituba's tensile law, from the energy that a crack takes. That gives the size effect."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..messages import Note, assumption
from .law import Array

TENSION_A, TENSION_BY0 = 50.0, 40.0  # A1 and B1·Y01 of the steepest fall that is derived
GENTLEST_BY0 = 1e-6  # the stress then falls as 1/ε, and can fall no more slowly
LEVEL = 3.0  # 1 + A1 ≤ this times B1·Y01 keeps the peak at ft


def tensile_fall(
    Y01: float, Gf: float, length: float, given: Mapping[str, float]
) -> tuple[dict[str, float], list[Note]]:
    """A1 and B1 of the law that peaks at ft and encloses Gf/length, as nearly as one can. In N, mm and MPa.

    Where one of the two is given, the other keeps the peak at ft.
    """
    if "B1" in given:
        return {"A1": float(_shape(given["B1"] * Y01))}, []
    areas, steepness = _areas()
    b = max(math.exp(np.interp(Gf / length / Y01, areas, steepness)), (1.0 + given.get("A1", -1.0)) / LEVEL)
    parameters = {"A1": float(_shape(b)), "B1": b / Y01}
    if length == math.inf:
        return parameters, []
    enclosed = float(_area(max(given.get("A1", parameters["A1"]), GENTLEST_BY0 - 1.0), b)) * Y01 * length
    if math.isclose(enclosed, Gf, rel_tol=0.01):
        made = assumption(
            "fracture_energy",
            "A crack takes Gf = {Gf:.3f} N/mm, spread over {length:.0f} mm.",
            Gf=Gf,
            length=length,
        )
    else:
        made = assumption(
            "fracture_energy_limit",
            "A crack takes {enclosed:.3f} N/mm, spread over {length:.0f} mm: "
            "the nearest that this law comes to Gf = {Gf:.3f} N/mm.",
            enclosed=enclosed,
            length=length,
            Gf=Gf,
        )
    return parameters, [made]


def _shape(b: Any) -> Any:
    """A1, for b = B1·Y01."""
    return np.minimum(TENSION_A, LEVEL * b - 1.0)


def _area(A: Any, b: Any) -> Any:
    """The area under the law, over Y01 = ft²/E. All the work goes into damage, so it is ∫Y·dD from 0 to 1."""
    A = A + 1e-12 * (A == 0.0)
    return 1.0 + (1.0 + A) * np.log1p(A) / (A * b)


@functools.cache
def _areas() -> tuple[Array, Array]:
    """Areas in rising order, and the ln b of each."""
    b = np.geomspace(TENSION_BY0, GENTLEST_BY0, 2000)
    return _area(_shape(b), b), np.log(b)
