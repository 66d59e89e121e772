"""The files of `flexura section`: each figure, and a CSV table of what it shows."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path

from ...checks.section import SectionStudy
from ...files import safe_name, staged, write_csv
from ..style import save
from ..units import KN, KNM, in_unit
from . import figures

__all__ = ["write_section"]

Table = Iterator[Sequence[object]]  # the header, then the rows


def write_section(
    study: SectionStudy, folder: Path, name: str, lang: str = "en", format: str = "png"
) -> list[Path]:
    """Write what the study has, all or nothing, and return the paths.

    study: what `study_section` gives.
    folder, name: where the files go, and what they are called.
    lang: "en" or "pt".
    format: "png", "svg" or "pdf".
    """
    stem = f"{safe_name(name)}.section" + (f".{study.basis.code}" if study.basis else "")
    sides = study.sides.values()
    fails = study.basis and any(side.ultimate_curvature for side in sides)
    parts = (
        ("moment-curvature", any(side.curve for side in sides), figures.draw_moment_curvature, curve_rows),
        ("interaction", study.interactions, figures.draw_interaction, _diagrams),
        ("failure", fails, figures.draw_failure, None),
        ("laws", study.comparison, figures.draw_comparison, _comparison),
    )
    with staged(folder) as scratch:
        for subject, present, draw, table in parts:
            if present:
                save(draw(study, lang), scratch / f"{stem}.{subject}.{format}")
            if present and table:
                header, *rows = table(study)
                write_csv(scratch / f"{stem}.{subject}.csv", list(map(str, header)), rows)
        return [folder / path.name for path in sorted(scratch.iterdir())]


def curve_rows(study: SectionStudy) -> Table:
    yield "sense", "curvature_per_mm", "moment_kNm"
    for sense, side in study.sides.items():
        if curve := side.curve:
            yield from ((sense, *point) for point in zip(curve.curvature, curve.moment / KNM, strict=True))


def _diagrams(study: SectionStudy) -> Table:
    yield "law", "axial_kN", "moment_kNm", "domain"
    for law, diagram in study.interactions.items():
        for point in itertools.zip_longest(diagram.axial / KN, diagram.moment / KNM, diagram.domain):
            yield law, *point


def _comparison(study: SectionStudy) -> Table:
    yield "code", "law", "moment_kNm", "x_over_d", "domain", "required_area_mm2", "reason"
    for row in study.comparison:
        at, moment = row.failure, in_unit(row.moment, KNM)
        yield row.code, row.law, moment, at and at.x / at.d, at and at.domain, row.required_area, row.reason
