"""The tables of the verdict on the ELS proposal."""

from collections.abc import Mapping

from ...constitutive.long_term import CODES
from ...messages import Text
from ...validation.els.verdict import Verdict, VerdictBand
from ...validation.statistics import Statistics
from ..document import Cell, Column, Table
from ..language import Language
from .tables import COV, METHOD, SAFETY_FACTORS, STATISTICS, by_method, statistics_cells

TRAITS = {
    "steel_ratio": "As/(b·h) (%)",
    "height": Text("Height (mm)"),
    "fck": "fck (MPa)",
    "moment_ratio": "Ma/Mr",
}
READINGS = {
    "thesis": Text("Thesis's loads"),
    "audited": Text("Audited loads"),
    "undisputed": Text("Undisputed"),
    "disputed": Text("Disputed"),
}
REFITS = {
    "published": Text("Jorge, as published"),
    "K": Text("K refitted"),
    "c": "Mr = c·fctm·Ic/yt",
    "K_and_c": Text("Both"),
}
FORMULA = Column(Text("Formula"), key="formula")
THESIS_METHODS = ("nbr6118", "oliveira", "costa", "jorge")  # the last three with either reading of Ic


def verdict_tables(verdict: Verdict, methods: Mapping[str, str], lang: str = "en") -> dict[str, Table]:
    """The tables of the verdict, each by the name of its CSV file.

    verdict: that of a `Validation` of the bundled beams.
    methods: the title of each method by name, as in `Validation.methods`.
    lang: "en" or "pt".
    """
    return {name: table.translated(lang) for name, table in evidence(verdict, methods).items()}


def trait_labels(say: Language) -> dict[str, str]:
    """The label of each trait of the verdict's bands, by its key.

    say: the language.
    """
    return {trait: say(label) for trait, label in TRAITS.items()}


def evidence(verdict: Verdict, methods: Mapping[str, str]) -> dict[str, Table]:
    titles = {name: methods[name] for name in verdict.safety_factors}
    tables = (
        _capacity(verdict),
        _readings(
            Text("Predicted over measured deflection at 40% of the peak, by each reading of the loads."),
            "readings",
            titles,
            {name: verdict.readings[name] for name in ("thesis", "audited")},
        ),
        _readings(
            Text("The same with audited loads, for the beams whose load is undisputed and for the others."),
            "undisputed",
            titles,
            {name: verdict.readings[name] for name in ("undisputed", "disputed")},
        ),
        _readings(
            Text(
                "The same counted as in the thesis, which leaves the self-weight's deflection in the "
                "prediction."
            ),
            "with_self_weight",
            {name: title for name, title in titles.items() if name.removesuffix("_m4") in THESIS_METHODS},
            verdict.with_self_weight,
        ),
        by_method(
            Text("Predicted over simulated deflection at 40% of the simulated peak, for every beam."),
            "against_simulation",
            titles,
            verdict.readings["simulation"],
        ),
        _bands(verdict),
        _refits(verdict),
        _constants(verdict),
        _safety_factors(verdict, titles),
        _long_term(verdict),
    )
    return {table.name: table for table in tables}


def _capacity(verdict: Verdict) -> Table:
    title = Text("The measured peak over the load that takes the section to its plastic moment.")
    columns = [
        Column(Text("Beam"), key="id"),
        Column(Text("Load"), key="load"),
        Column(Text("As the thesis read it"), ".2f", "thesis"),
        Column(Text("Audited"), ".2f", "audited"),
    ]
    rows = [
        (each.id, Text("disputed") if each.disputed else Text("undisputed"), each.thesis, each.audited)
        for each in verdict.capacities
    ]
    return Table(title, columns, rows, "capacity")


def _readings(
    title: Text, name: str, titles: Mapping[str, str], readings: Mapping[str, Mapping[str, Statistics]]
) -> Table:
    columns = [METHOD]
    rows: list[list[Cell]] = [[each] for each in titles.values()]
    for key, reading in readings.items():
        columns += [
            Column(Text("{reading}: median", reading=READINGS[key]), ".2f", f"{key}_median"),
            Column(COV, ".2f", f"{key}_cov"),
            Column(Text("Too low"), "s", f"{key}_too_low"),
        ]
        for row, each in zip(rows, (reading[method] for method in titles), strict=True):
            row += [each.median, each.cov, _part(each.unsafe, each.count - each.missing)]
    return Table(title, columns, rows, name)


def _part(some: int, count: int) -> Text:
    return Text("{some} of {count}", some=some, count=count)


def _bands(verdict: Verdict) -> Table:
    def edges(band: VerdictBand) -> Text:
        if band.low is None:
            return Text("below {high:g}", high=band.high)
        if band.high is None:
            return Text("{low:g} and above", low=band.low)
        return Text("{low:g} to {high:g}", low=band.low, high=band.high)

    methods = {"jorge": "Jorge", "jorge_m4": "Jorge, m⁴", "nbr6118": "NBR 6118"}
    columns = [Column(Text("Trait"), key="trait"), Column(Text("Band"), key="band")]
    rows: list[list[Cell]] = [[TRAITS[band.trait], edges(band)] for band in verdict.bands]
    for basis, beams in zip(verdict.trends, (Text("Tests"), Text("Simulations")), strict=True):
        columns += [Column(beams, "d", f"{basis}_beams")]
        columns += [Column(title, ".2f", f"{basis}_{name}") for name, title in methods.items()]
        for row, band in zip(rows, verdict.bands, strict=True):
            found = band.statistics[basis]
            row += [found["jorge"].count, *(found[name].median for name in methods)]
    title = Text("Median ratios by band, against the tests (left) and against the simulation (right).")
    return Table(title, columns, rows, "bands")


def _interval(title: str, spec: str, key: str) -> list[Column]:
    low, high = Column(Text("from"), spec, f"{key}_low"), Column(Text("to"), spec, f"{key}_high")
    return [Column(title, spec, key), low, high]


def _refits(verdict: Verdict) -> Table:
    title = Text(
        "Refits, each beam predicted without its own programme. Scatter is the root mean square of "
        "ln(predicted/measured); the gain is its fall, with a 95% interval."
    )
    scatter, gain = Column(Text("Scatter"), ".2f", "scatter"), _interval(Text("Gain"), "z.2f", "gain")
    rows = [
        [REFITS[name], *statistics_cells(each.statistics)[1:], each.scatter.value, *each.gain]
        for name, each in verdict.refits.items()
    ]
    return Table(title, [FORMULA, *STATISTICS[1:], scatter, *gain], rows, "refits")


def _constants(verdict: Verdict) -> Table:
    title = Text("The constants fitted to all the tests, with 95% intervals.")
    columns = [FORMULA, *_interval("K", ".1f", "K"), *_interval("c", ".2f", "c")]
    rows: list[list[Cell]] = [
        [REFITS[name], *(each.K or [None] * 3), *(each.c or [None] * 3)]
        for name, each in verdict.refits.items()
        if each.K or each.c
    ]
    return Table(title, columns, rows, "refit_constants")


def _safety_factors(verdict: Verdict, titles: Mapping[str, str]) -> Table:
    columns = [
        METHOD,
        *_interval(Text("Factor"), ".2f", "factor"),
        Column(Text("Safe out of sample"), "s", "safe_out_of_sample"),
        Column(Text("The worst beam needs"), ".2f", "worst_beam_needs"),
    ]
    rows: list[list[Cell]] = [
        [titles[name], *each.factor, _part(each.covered, each.count), each.largest]
        for name, each in verdict.safety_factors.items()
        if each
    ]
    return Table(SAFETY_FACTORS, columns, rows, "safety_factors")


def _long_term(verdict: Verdict) -> Table:
    """A row for each beam and load, and a column for each time model and humidity."""
    rows: dict[tuple[float, ...], list[Cell]] = {}
    airs: dict[tuple[str, float], None] = {}
    for each in verdict.long_term:
        beam = tuple(100 * each.traits[key] for key in ("steel_ratio", "compression_steel", "load_level"))
        rows.setdefault(beam, [*beam, each.borrowed]).append(each.simulated)
        airs[each.traits["model"], each.traits["humidity"]] = None
    columns = [
        Column("As/(b·d) (%)", ".1f", "steel_ratio"),
        Column("A′s/As (%)", ".0f", "compression_steel"),
        Column("M/MRd (%)", ".0f", "load_level"),
        Column("1 + αf", ".2f", "borrowed_factor"),
    ]
    for model, humidity in airs:
        heading = Text("{code}, {humidity:.0%}", code=CODES[model].TITLE, humidity=humidity)
        columns.append(Column(heading, ".2f", f"{model}_{100 * humidity:.0f}"))
    title = Text(
        "Long-term over immediate deflection: the borrowed factor, then the simulation's, by its model of "
        "creep and shrinkage and the air's humidity."
    )
    return Table(title, columns, list(rows.values()), "long_term")
