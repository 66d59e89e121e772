"""All that `flexura chart` does, as one call."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..cases.grades import GRADES
from ..cases.keys import match
from ..codes.design_code import design_code
from ..codes.strength import Grade, design_basis, design_chart
from ..codes.strength.chart import Chart
from ..errors import InputError
from ..messages import Note, warning
from ..shown import Shown, one_line

__all__ = ["ChartStudy", "study_chart"]

MAX_CURVES = 101


class ChartPoint(NamedTuple):
    """A load, and the ω that it needs before minimum steel: None if no ω would do."""

    nu: float
    mu: float
    omega: float | None


@dataclass(frozen=True, eq=False)
class ChartStudy(Shown):
    """A design chart. `to_frame()` has the points of its curves, and a notebook shows it.

    chart: the curves of μ against ν, one for each ω.
    points: the loads that were asked for, each as (ν, μ, ω).
    assumptions, warnings: sentences, each with a `code` and `values`.
    """

    chart: Chart
    points: tuple[ChartPoint, ...]
    assumptions: tuple[Note, ...]
    warnings: tuple[Note, ...]

    def __repr__(self) -> str:
        basis, curves = self.chart.basis, f"{len(self.chart.curves)} curves"
        return one_line(self, basis.code, f"C{basis.fck:g}", curves, warnings=self.warnings)


def study_chart(
    code: str = "nbr6118-2023",
    fck: float = 30.0,
    steel: str | float | Grade = "CA-50",
    *,
    law: str = "parabola",
    cover_ratio: float = 0.1,
    layout: Sequence[int] = (1, 1),
    omega_max: float = 2.0,
    omega_step: float = 0.1,
    points: Sequence[tuple[float, float]] = (),
    gamma_c: float | None = None,
    gamma_s: float | None = None,
    alpha_cc: float | None = None,
) -> ChartStudy:
    """Return a rectangle's design chart, and the ω of each point, as a `ChartStudy`.

    code: the edition of a design code, such as "nbr6118-2023" or "ec2-2004".
    fck: the concrete's characteristic strength, in MPa.
    steel: a grade's name, or fyk in MPa.
    law: "parabola" or "block", for the concrete's stresses.
    cover_ratio: d′/h, the depth of the outermost bars over the height.
    layout: the number of bars in each layer, from top to bottom.
    omega_max, omega_step: the last curve's ω = As·fyd/(b·h·fcd), and the step between curves.
    points: loads to mark, each as ν = Nd/(b·h·fcd) and μ = Md/(b·h²·fcd).
    gamma_c, gamma_s, alpha_cc: factors to use in place of the code's.
    """
    design_code(code, "concrete", "bending")  # a chart needs fcd, which a code without partial factors lacks
    basis = design_basis(code, fck, _grade(steel), law, gamma_c=gamma_c, gamma_s=gamma_s, alpha_cc=alpha_cc)
    chart = design_chart(basis, cover_ratio, layout, _omegas(omega_max, omega_step))
    marked = tuple(ChartPoint(nu, mu, chart.omega(nu, mu)) for nu, mu in points)
    warnings = tuple(
        warning(
            "point_beyond_maximum_steel",
            "The section is too small for ν = {nu:g}, μ = {mu:g}: "
            "{most:.0%} of steel is only ω = {omega:.3f}.",
            nu=nu,
            mu=mu,
            most=basis.clauses.maximum_ratio,
            omega=chart.omega_max,
        )
        for nu, mu, omega in marked
        if omega is None or omega > chart.omega_max
    )
    return ChartStudy(chart, marked, basis.assumptions, warnings)


def _grade(steel: str | float | Grade) -> float | Grade:
    if not isinstance(steel, str):
        return steel
    if name := match(steel, GRADES):
        return GRADES[name]
    raise InputError(
        '"{text}" is unknown. Give fyk, as in "500 MPa", or one of {names}.',
        key="--steel",
        text=steel,
        names=list(GRADES),
    )


def _omegas(last: float, step: float) -> list[float]:
    if not 0 < step <= last < step * MAX_CURVES:
        raise InputError(
            "--omega-step {step:g} and --omega-max {last:g} must be above zero, and give 2 to {most} curves.",
            step=step,
            last=last,
            most=MAX_CURVES,
        )
    return [round(index * step, 10) for index in range(int(last / step + 1e-9) + 1)]
