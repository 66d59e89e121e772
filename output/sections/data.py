"""The results of a section and of a chart as JSON data, in the units that the keys name."""

import math
from collections.abc import Sequence
from typing import Any

from ...checks.chart import ChartStudy
from ...checks.section.results import Bending, SectionStudy
from ...codes.strength import Basis
from ...codes.strength.comparison import Compared
from ...codes.strength.design import Design
from ...codes.strength.resistance import Failure, Interaction, LoadCheck, Strength
from ...fem import Bars
from ..units import KN, KNM

__all__ = ["chart_data", "section_data"]

Data = dict[str, Any]


def section_data(study: SectionStudy) -> Data:
    """The sagging results stand at the top level, and the hogging ones, as sizes, under "hogging".

    study: what `study_section` gives.
    """
    diagrams = {key: _interaction(each) for key, each in study.interactions.items()}
    sense = "hogging" if study.compared_in_hogging else "sagging"
    laws = list(map(_compared, study.comparison))
    return {
        "name": study.name,
        "code": study.basis and study.basis.code,
        "position_mm": study.position,
        "axial_kN": study.axial / KN,
        **_bending(study.sagging),
        "hogging": _bending(study.hogging),
        "interaction": diagrams.get("parabola", diagrams.get("own")),
        "block_interaction": diagrams.get("block"),
        "loads": [_check(each) for each in study.checks],
        "basis": {law: _basis(basis) for law, basis in study.bases.items()} or None,
        "design": study.design and _design(study.design),
        "comparison": {"sense": sense, "laws": laws} if laws else None,
        "assumptions": study.assumptions,
        "warnings": study.warnings,
    }


def chart_data(study: ChartStudy) -> Data:
    """Return the object that `flexura chart --json` prints, but for its files.

    study: what `study_chart` gives.
    """
    chart = study.chart
    return {
        "basis": _basis(chart.basis),
        "cover_ratio": chart.cover_ratio,
        "layout": chart.layout,
        "curves": [
            {"omega": omega, "nu": curve.axial.tolist(), "mu": curve.moment.tolist(), "domain": curve.domain}
            for omega, curve in chart.curves.items()
        ],
        "omega_at_maximum_steel": chart.omega_max,
        "points": [point._asdict() for point in study.points],
        "assumptions": study.assumptions,
        "warnings": study.warnings,
    }


def _basis(basis: Basis) -> Data:
    steels = {
        name: {"fyd_MPa": steel.fyd, "Es_MPa": steel.Es, "eps_su_permil": 1e3 * steel.limit}
        for name, steel in basis.steels.items()
    }
    return {
        "code": basis.code,
        "law": basis.law,
        "fck_MPa": basis.fck,
        "gamma_c": basis.gamma_c,
        "gamma_s": basis.gamma_s,
        "fcd_MPa": basis.fcd,
        **basis.working,
        "peak_stress_MPa": basis.concrete.peak,
        "eps_c2_permil": 1e3 * basis.concrete.eps_c2,
        "eps_cu_permil": 1e3 * basis.concrete.eps_cu,
        "steels": steels,
    }


def _scaled(value: float | None, unit: float = 1.0) -> float | None:
    return value / unit if value is not None and math.isfinite(value) else None


def _bending(side: Bending) -> Data:
    curve, cracks = side.curve, side.cracking
    at = curve and curve.at_code_strain
    return {
        "cracking_moment_kNm": cracks and cracks.moment / KNM,
        "yield_moment_kNm": curve and _scaled(curve.yield_moment, KNM),
        "ultimate_moment_kNm": _scaled(side.ultimate_moment, KNM),
        "ultimate_curvature_per_mm": side.ultimate_curvature,
        "at_3_5_permil": at and {"curvature_per_mm": at[0], "moment_kNm": at[1] / KNM},
        "least_moment_kNm": side.least_moment / KNM,
        "loaded": side.loaded,
        "tension_steel_mm2": side.tension_area,
        "minimum_steel_mm2": side.minimum_area,
        "end_reason": curve and curve.end_reason,
        "failure_mode": curve and curve.failure_mode,
        "cracking": cracks
        and {
            "ft_MPa": cracks.ft,
            "Ec_MPa": cracks.Ec,
            "area_mm2": cracks.area,
            "centroid_mm": cracks.centroid,
            "inertia_mm4": cracks.inertia,
        },
        "curve": curve
        and {"curvature_per_mm": curve.curvature.tolist(), "moment_kNm": (curve.moment / KNM).tolist()},
        "strength": {law: _strength(each) for law, each in side.strengths.items()} or None,
    }


def _strength(strength: Strength | None) -> Data:
    return {
        "moment_kNm": strength and strength.moment / KNM,
        "least_moment_kNm": strength and strength.least_moment / KNM,
        "failure": strength and strength.failure and _failure(strength.failure),
    }


def _failure(failure: Failure) -> Data:
    bars = [
        {
            "depth_mm": row.depth,
            "area_mm2": row.area,
            "strain_permil": 1e3 * row.strain,
            "stress_MPa": row.stress,
        }
        for row in failure.bars
    ]
    return {
        "domain": failure.domain,
        "governs": failure.governs,
        "x_mm": _scaled(failure.x),
        "x23_mm": failure.x23,
        "x34_mm": failure.x34,
        "d_mm": failure.d,
        "x_over_d": _scaled(failure.x / failure.d),
        "ductility_limit": failure.ductility_limit,
        "ductile": failure.ductile,
        "top_strain_permil": 1e3 * failure.top_strain,
        "curvature_per_mm": failure.curvature,
        "concrete_force_kN": failure.concrete_force / KN,
        "concrete_depth_mm": failure.concrete_depth,
        "narrowing_factor": failure.narrowing,
        "phi": failure.phi,
        "bars": bars,
    }


def _interaction(diagram: Interaction) -> Data:
    return {
        "axial_kN": (diagram.axial / KN).tolist(),
        "moment_kNm": (diagram.moment / KNM).tolist(),
        "domain": diagram.domain or None,
    }


def _check(check: LoadCheck) -> Data:
    return {
        "axial_kN": check.axial / KN,
        "moment_kNm": check.moment / KNM,
        "inside": check.inside,
        "moment_range_kNm": check.moments and [each / KNM for each in check.moments],
    }


def _rows(rows: Sequence[Bars]) -> list[Data]:
    return [{"area_mm2": row.area, "depth_mm": row.depth} for row in rows]


def _design(design: Design) -> Data:
    return {
        "axial_kN": design.axial / KN,
        "moment_kNm": design.moment / KNM,
        "symmetric": design.symmetric,
        "adequate": design.adequate,
        "governs": design.governs,
        "verdict": design.verdict,
        "total_area_mm2": design.total_area,
        "compressed_face": "bottom" if design.moment < 0 else "top",
        "bars": _rows(design.bars),
        "required": _rows(design.required),
        "minimum_mm2": design.minimum,
        "maximum_mm2": design.maximum,
        "maximum_each_face": design.maximum_each_face,
        "limit_moment_kNm": _scaled(design.limit_moment, KNM),
        "failure": design.failure and _failure(design.failure),
    }


def _compared(row: Compared) -> Data:
    return {
        "code": row.code,
        "law": row.law,
        "title": row.title,
        **_strength(row.strength),
        "required_area_mm2": row.required_area,
        "reason": row.reason,
        "basis": row.strength and _basis(row.strength.basis),
    }
