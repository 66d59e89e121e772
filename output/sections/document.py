"""A section's results as the tables and working that an engineer would write down."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from ...checks.chart import ChartStudy
from ...checks.section.notes import told_apart
from ...checks.section.results import Bending, SectionStudy
from ...codes.strength import Basis
from ...codes.strength.comparison import SHORT_NAMES
from ...codes.strength.design import Design
from ...codes.strength.resistance import Failure, LoadCheck
from ...messages import Text, joined
from ..document import Block, Bullets, Cell, Column, Document, Number, Paragraph, Table, notes, written
from ..names import FAILURE_MODES
from ..units import KN, KNM, METRE, in_unit

__all__ = ["describe_chart", "describe_section"]

SIDES = {"sagging": Text("Sagging"), "hogging": Text("Hogging")}
DIAGRAMS = {**SHORT_NAMES, "own": Text("own materials"), "design": Text("designed steel")}
SYMBOLS = {"eta_c": "ηc", "eta": "η", "alpha_c": "αc", "lambda": "λ", "beta_1": "β1", "n": "n"}

Lines = list[tuple[str, Cell]]  # one column of a table, with each row's label


def section_title(study: SectionStudy) -> Text:
    return Text(
        "{name}: {place}, N = {axial:g} kN, by {by}",
        name=study.name,
        place=place(study),
        axial=study.axial / KN,
        by=source(study),
    )


def moments_table(study: SectionStudy) -> Table:
    moments = _side_by_side(_moments(side, bool(study.bases)) for side in study.sides.values())
    return Table("", _headings("", *SIDES.values()), moments)


def answers(study: SectionStudy) -> list[Block]:
    """What came of the loads that were to be checked or designed for, without the working."""
    return [_load_pairs(study), *(_design(study.design, study.section.height)[:1] if study.design else ())]


def describe_section(study: SectionStudy, files: Sequence[str | Path] = ()) -> Document:
    """Return the document that `flexura section` prints.

    study: what `study_section` gives.
    files: those that were written, to be listed.
    """
    blocks = [
        moments_table(study),
        _cracking(study),
        *(_by_code(study) if study.bases else ()),
        *_diagram(study),
        *(_design(study.design, study.section.height) if study.design else ()),
        *_comparison(study),
    ]
    return Document(
        section_title(study), [*blocks, *notes(study.assumptions, study.warnings), written(files)]
    )


def describe_chart(study: ChartStudy, files: Sequence[str | Path] = ()) -> Document:
    """Return the document that `flexura chart` prints.

    study: what `study_chart` gives.
    files: those that were written, to be listed.
    """
    title, blocks = chart_answers(study)
    return Document(title, [*blocks, *notes(study.assumptions, study.warnings), written(files)])


def chart_answers(study: ChartStudy) -> tuple[Text, list[Block]]:
    """Its title, how to read it, and the ω of each point."""
    chart, basis = study.chart, study.chart.basis
    title = Text(
        "{law}: C{fck:g}, fyk = {fyk:.0f} MPa, d'/h = {ratio:g}, bars by layer {layout}",
        law=basis.title,
        fck=basis.fck,
        fyk=basis.fyk(),
        ratio=chart.cover_ratio,
        layout=",".join(map(str, chart.layout)),
    )
    key = Text(
        "As = ω·b·h·fcd/fyd, with fcd = {fcd:.2f} MPa and fyd = {fyd:.1f} MPa.",
        fcd=basis.fcd,
        fyd=basis.steel().fyd,
    )
    columns = Column("ν"), Column("μ"), Column(Text("ω, before minimum steel"), ".3f")
    return title, [Paragraph(key), Table("", columns, study.points)]


def place(study: SectionStudy) -> Text:
    if study.position is None:
        return Text("section")
    return Text("section at {position:.2f} m", position=study.position / METRE)


def source(study: SectionStudy) -> str:
    """Where the strengths come from."""
    return study.basis.code_title if study.basis else Text("the case's own materials")


def in_cell(value: float | None, unit: float, spec: str = ".2f") -> Number:
    return Number(in_unit(value, unit), spec)


def _headings(*titles: str) -> list[Column]:
    return [Column(title) for title in titles]


def _side_by_side(columns: Iterable[Lines]) -> list[Sequence[Cell]]:
    """The rows of a table, each led by its label. A column with no lines is blank."""
    given = list(columns)
    labels = [label for label, _ in max(given, key=len, default=[])]
    return list(itertools.zip_longest(labels, *([cell for _, cell in lines] for lines in given)))


def _moments(side: Bending, by_code: bool) -> Lines:
    cracks, curve, least = side.cracking, side.curve, side.minimum_area
    lines: Lines = [
        (Text("Cracking moment, mean (kN·m)"), in_cell(cracks.moment if cracks else None, KNM)),
        (Text("Yield moment (kN·m)"), in_cell(curve.yield_moment if curve else None, KNM)),
        (
            Text("Design strength MRd (kN·m)") if by_code else Text("Ultimate moment (kN·m)"),
            in_cell(side.ultimate_moment, KNM),
        ),
        (Text("Curvature at failure (1/m)"), in_cell(side.ultimate_curvature, 1e-3, ".5f")),
        (Text("Failure"), _ending(side)),
    ]
    if not by_code:  # a code's own curve ends at its ultimate strain
        curvature, moment = (curve and curve.at_code_strain) or (None, None)
        lines.append((Text("Moment with the face at 3.5‰ (kN·m)"), in_cell(moment, KNM)))
        lines.append((Text("Curvature with the face at 3.5‰ (1/m)"), in_cell(curvature, 1e-3, ".5f")))
    else:
        least = least if side.loaded else None
        unmet = least and side.tension_area < least and Text("{area:.2f} NOT MET", area=least / 1e2)
        lines.append((Text("Tension steel (cm²)"), in_cell(side.tension_area, 1e2)))
        lines.append((Text("  a beam's minimum"), unmet or in_cell(least, 1e2)))
    return lines


def _ending(side: Bending) -> Cell:
    if strength := side.strengths.get("parabola"):
        return Text("domain {name}", name=strength.failure.domain) if strength.failure else None
    if side.curve is None:
        return None
    return FAILURE_MODES[side.curve.failure_mode] if side.curve.failure_mode else Text("none reached")


def _cracking(study: SectionStudy) -> Bullets:
    lines = [
        Text(
            "{sense}: ft = {ft:.2f} MPa, Ec = {Ec:.0f} MPa, A = {area:.0f} cm², "
            "I = {inertia:.0f} cm⁴, yt = {yt:.1f} mm",
            sense=SIDES[sense],
            ft=each.ft,
            Ec=each.Ec,
            area=each.area / 1e2,
            inertia=each.inertia / 1e4,
            yt=side.section.height - each.centroid,
        )
        for sense, side in study.sides.items()
        if (each := side.cracking)
    ]
    return Bullets(Text("Cracking of the transformed section"), lines)


def _by_code(study: SectionStudy) -> list[Block]:
    strengths = {
        joined([SIDES[sense], SHORT_NAMES[law]], "\n"): (each, side.loaded)
        for sense, side in study.sides.items()
        for law, each in side.strengths.items()
    }
    rows = _side_by_side(_working(each.failure, loaded) for each, loaded in strengths.values())
    rows.append(["MRd (kN·m)", *(in_cell(each.moment, KNM) for each, _ in strengths.values())])
    title = Text("At failure (compression positive; depths from the compressed face)")
    limits = [
        Text("{sense}: {limit}.", sense=SIDES[sense], limit=failure.governs)
        for sense, side in study.sides.items()
        if side.loaded and side.strengths and (failure := side.strengths["parabola"].failure)
    ]
    return [
        Bullets(Text("Design laws"), list(_laws(*study.bases.values()))),
        Table(title, _headings("", *strengths), rows if strengths else []),
        Bullets(Text("Governing limit"), limits),
    ]


def _laws(first: Basis, *others: Basis) -> Iterator[Text]:
    yield Text(
        "fck = {fck:g} MPa, γc = {gamma:g}, fcd = {fcd:.2f} MPa",
        fck=first.fck,
        gamma=first.gamma_c,
        fcd=first.fcd,
    )
    for basis in (first, *others):
        factors = [(SYMBOLS.get(key, key), value) for key, value in basis.working.items()]
        yield Text(
            "{law}: {factors}, σc = {peak:.2f} MPa, εc2 = {eps_c2:.2f}‰, εcu = {eps_cu:.2f}‰",
            law=SHORT_NAMES[basis.law],
            factors=[Text("{symbol} = {value:.3g}", symbol=symbol, value=value) for symbol, value in factors],
            peak=basis.concrete.peak,
            eps_c2=1e3 * basis.concrete.eps_c2,
            eps_cu=1e3 * basis.concrete.eps_cu,
        )
    for name, steel in first.steels.items():
        yield Text(
            "{name}: γs = {gamma:g}, fyd = {fyd:.1f} MPa, εyd = {eps_yd:.2f}‰, εsu = {eps_su:g}‰",
            name=name,
            gamma=first.gamma_s,
            fyd=steel.fyd,
            eps_yd=1e3 * steel.yield_strain,
            eps_su=1e3 * steel.limit,
        )


def _depth_ratio(at: Failure) -> Text:
    if at.ductile:
        return Text("{ratio:.3f} ≤ {limit:.3g}", ratio=at.x / at.d, limit=at.ductility_limit)
    ratio, limit = told_apart(at.x / at.d, at.ductility_limit)
    return Text("{ratio:.12g} > {limit:.12g}", ratio=ratio, limit=limit)


def _working(at: Failure | None, judged: bool = True) -> Lines:
    if at is None:
        return []
    force, ductile = at.concrete_force / KN, Text("yes") if at.ductile else Text("NO")
    narrowed = Text("{force:.1f} (×{factor:.2f})", force=force, factor=at.narrowing)
    lines: Lines = [
        (Text("Domain"), at.domain),
        ("x (mm)", Number(at.x, ".1f")),
        ("x23; x34 (mm)", f"{at.x23:.0f}; {at.x34:.0f}"),
        ("d (mm)", Number(at.d, ".1f")),
        ("x/d", _depth_ratio(at) if judged else Number(at.x / at.d, ".3f")),
        (Text("Ductile beam"), ductile if judged else None),
        ("εc, face (‰)", Number(1e3 * at.top_strain, ".2f")),
        ("Rc (kN)", narrowed if at.narrowing < 1 else Number(force, ".1f")),
        (Text("  depth (mm)"), Number(at.concrete_depth, ".1f")),
    ]
    for number, row in enumerate(at.bars, 1):
        lines += [
            (f"As{number} (cm²)", in_cell(row.area, 1e2)),
            (Text("  depth (mm)"), Number(row.depth, ".1f")),
            ("  εs (‰)", in_cell(row.strain, 1e-3)),
            ("  σs (MPa)", Number(row.stress, ".1f")),
        ]
    return lines


def _diagram(study: SectionStudy) -> list[Block]:
    ranges = [
        Text(
            "{law}: N from {tension:.1f} to {compression:.1f} kN, M from {hogging:.1f} to {sagging:.1f} kN·m",
            law=DIAGRAMS[key],
            tension=each.axial.min() / KN,
            compression=each.axial.max() / KN,
            hogging=each.moment.min() / KNM,
            sagging=each.moment.max() / KNM,
        )
        for key, each in study.interactions.items()
    ]
    return [Bullets(Text("N-M diagram"), ranges), _load_pairs(study)]


def _load_pairs(study: SectionStudy) -> Table:
    columns = _headings("N (kN)", "M (kN·m)", Text("M carried at that N"), "")
    return Table(Text("Load pairs"), columns, [_load_pair(check) for check in study.checks])


def _load_pair(check: LoadCheck) -> list[Cell]:
    carried, verdict = Text("N is beyond capacity"), Text("inside") if check.inside else Text("OUTSIDE")
    if check.moments:
        carried = Text("{low:.2f} to {high:.2f}", low=check.moments[0] / KNM, high=check.moments[1] / KNM)
    return [check.axial / KN, check.moment / KNM, carried, verdict]


def _design(design: Design, height: float) -> list[Block]:
    axial, moment = design.axial / KN, design.moment / KNM
    title = Text("Design for Md = {moment:g} kN·m", moment=moment)
    if design.symmetric:
        title = Text("Design for Nd = {axial:g} kN, Md = {moment:g} kN·m", axial=axial, moment=moment)
    working = _working(design.failure) if design.adequate else []
    columns = _headings(Text("Steel for the load alone"), Text("At failure"))
    return [Bullets(title, [design.verdict, *_amounts(design, height)]), Table("", columns, working)]


def _amounts(design: Design, height: float) -> Iterator[Text]:
    for row in design.bars:
        depth = height - row.depth if design.moment < 0 else row.depth
        yield Text(
            "Provide {area:.2f} cm² at {depth:.0f} mm below the top.", area=row.area / 1e2, depth=depth
        )
    if design.required_area is not None:
        yield Text("Steel for the load alone: {area:.2f} cm² in all.", area=design.required_area / 1e2)
    if (limit := design.limit_moment) is not None:
        yield Text("Without compression steel it can carry {moment:.1f} kN·m.", moment=limit / KNM)
    for rule, area in design.minimum.items():
        yield Text("Minimum, {rule}: {area:.2f} cm².", rule=rule, area=area / 1e2)
    most, area = design.basis.clauses.maximum_ratio, design.maximum / 1e2
    if design.maximum_each_face:
        yield Text("Maximum at each face, {most:.0%} of Ac: {area:.2f} cm².", most=most, area=area)
    else:
        yield Text("Maximum, {most:.0%} of Ac: {area:.2f} cm².", most=most, area=area)


def _comparison(study: SectionStudy) -> list[Block]:
    title = Text("The laws compared, in sagging")
    if study.compared_in_hogging:
        title = Text("The laws compared, in hogging")
    columns = _headings(Text("Law"), "γc", "x/d", "Dom.", "MRd\n(kN·m)", *["As\n(cm²)"] * bool(study.design))
    rows = []
    for row in study.comparison:
        at, moment = row.failure, in_cell(row.moment, KNM)
        factor: Cell = row.strength.basis.gamma_c if row.strength else None
        if at and at.phi < 1:
            factor = Text("φ {phi:.2f}", phi=at.phi)
        plane = (Number(at.x / at.d, ".3f"), at.domain) if at else (Number(None), None)
        rows.append([row.title, factor, *plane, moment, in_cell(row.required_area, 1e2)][: len(columns)])
    reasons = dict.fromkeys(row.reason for row in study.comparison if row.reason)
    return [Table(title, columns, rows), Bullets(Text("Left out"), list(reasons))]
