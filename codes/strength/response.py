"""A section on its way to failure: the cracking moment, and moment-curvature with a code's design laws."""

from collections.abc import Mapping
from dataclasses import dataclass

from ... import constitutive, fem
from ...constitutive import Law
from ...constitutive.envelope import envelope
from ...errors import InputError
from ...fem.section import Section
from ..design_laws import Parabola
from ..geometry import transformed
from .basis import Basis
from .planes import Planes
from .resistance import Resistance


@dataclass(frozen=True)
class Cracking:
    """The moment at which the elastic section reaches ft, and that section's transformed properties."""

    moment: float
    ft: float
    Ec: float
    area: float
    centroid: float
    inertia: float


def cracking(
    section: Section, materials: Mapping[str, Law], ft: float, axial: float = 0.0
) -> Cracking | None:
    """In sagging, under a force at the gross centroid; 0 if that force alone cracks the bottom.

    None if the top would reach the compressive strength first.
    """
    concrete = envelope(materials["concrete"])
    Ec = concrete.modulus
    ratios = [envelope(materials[row.material]).modulus / Ec for row in section.bars]
    centroid, inertia, area = transformed(section, ratios)  # as in the simulator, bars displace no concrete
    gradient = (ft + axial / area) / (section.height - centroid)
    if gradient * section.height - ft > concrete.compression.stress:
        return None
    moment = gradient * inertia - axial * (centroid - section.centroid)
    return Cracking(max(moment, 0.0), ft, Ec, area, centroid, inertia)


def design_curve(section: Section, basis: Basis, axial: float = 0.0, points: int = 50) -> fem.MomentCurvature:
    """The sagging moment-curvature curve with a code's design laws, up to its ultimate strain plane.

    section: with its bars, in mm.
    basis: the design laws, with the parabola-rectangle one for concrete.
    axial: a held force in N, positive in compression.
    points: the least number of points on the curve.

    Return the curve, in 1/mm and N·mm.
    """
    if not isinstance(basis.concrete, Parabola):
        raise InputError(
            "{law} holds only at failure; moment-curvature needs the parabola-rectangle law.", law=basis.title
        )
    crushing = basis.concrete.eps_cu
    if axial > 0:
        planes = Planes(section, basis)
        if axial > planes.forces(*planes.at(5))[0][0]:  # in domain 5, pivot C stops the top short of εcu
            failure = Resistance(section, basis).strength(axial).failure
            crushing = max(failure.top_strain if failure else 0.0, basis.concrete.eps_c2)
    materials = {
        name: constitutive.steel(steel.fyd, steel.Es, steel.fyd, steel.limit)
        for name, steel in basis.steels.items()
    }
    return fem.moment_curvature(
        section, materials | {"concrete": basis.concrete.fibre_law(crushing)}, axial, points
    )
