"""Dimensionless design charts of a rectangle: ν = N/(b·h·fcd), μ = M/(b·h²·fcd), ω = As·fyd/(b·h·fcd)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...errors import InputError, require_finite
from ...fem.section import Bars, Section
from .basis import Basis
from .design import layers, least_area
from .resistance import Interaction, Resistance

OMEGAS = tuple(step / 10 for step in range(21))
_UNIT_SQUARE = Section.rectangle(1.0, 1.0)


@dataclass(frozen=True, eq=False)
class Chart:
    """One closed curve for each ω, with ν as its `axial` and μ as its `moment`."""

    basis: Basis
    cover_ratio: float
    layout: tuple[float, ...]
    curves: dict[float, Interaction]

    @property
    def symmetric(self) -> bool:
        return self.layout == self.layout[::-1]

    @property
    def omega_max(self) -> float:
        """The ω of the most steel that the codes allow away from laps."""
        return self.basis.clauses.maximum_ratio * self.basis.steel().fyd / self.basis.fcd

    def omega(self, nu: float, mu: float) -> float | None:
        """The ω whose curve passes through a point: 0 if the concrete alone will do, None if no ω will."""
        require_finite("chart", nu=nu, mu=mu)
        fcd = self.basis.fcd
        area = least_area(_UNIT_SQUARE, self.basis, nu * fcd, mu * fcd, self._rows)
        return None if area is None else area * self.basis.steel().fyd / fcd

    def _rows(self, area: float) -> tuple[Bars, ...]:
        return layers(1.0, self.cover_ratio, self.layout, area, next(iter(self.basis.steels)))


def design_chart(
    basis: Basis,
    cover_ratio: float = 0.1,
    layout: Sequence[float] = (1, 1),
    omegas: Sequence[float] = OMEGAS,
    points: int = 150,
) -> Chart:
    """A rectangle's design chart: ν = N/(b·h·fcd) against μ = M/(b·h²·fcd), for each ω = As·fyd/(b·h·fcd).

    basis: the design laws.
    cover_ratio: d'/h.
    layout: the number of equal bars in each layer, from the top down.
    omegas: the ω of each curve, with As the area of all the bars.
    points: on each of a curve's two sides.

    Return a chart whose `curves[ω]` has ν as its `axial` and μ as its `moment`. Its `omega(nu, mu)` is the ω
    that a point needs.
    """
    if not 0.0 < cover_ratio < 0.5:
        raise InputError(
            "The cover ratio d'/h is {ratio:g}; it must be above 0 and less than half.", ratio=cover_ratio
        )
    chart = Chart(basis, cover_ratio, tuple(layout), {})
    area_per_omega = basis.fcd / basis.steel().fyd
    for omega in omegas:
        if not 0.0 <= omega * area_per_omega < 1.0:
            raise InputError(
                "ω = {omega:g} is out of range; steel fills the section at {most:.1f}.",
                omega=omega,
                most=1 / area_per_omega,
            )
        section = replace(_UNIT_SQUARE, bars=chart._rows(omega * area_per_omega))
        curve = Resistance(section, basis).interaction(points)
        chart.curves[omega] = replace(curve, axial=curve.axial / basis.fcd, moment=curve.moment / basis.fcd)
    return chart
