"""Format 1 of the case file: every table and key, with its kind and its usual range."""

from collections.abc import Collection
from typing import Annotated, Any, NamedTuple, Self, TypeVar, get_args

from pydantic import BeforeValidator, ConfigDict, Field, PlainValidator, field_validator, model_validator

from ..constitutive.concrete import MEAN_MARGIN
from ..errors import InputError
from ..fem.analysis import MAX_LAYERS, MAX_TARGETS, Target
from ..fem.beam import SupportKind
from ..fem.result import FailureMode
from ..messages import Text
from . import units
from .grades import GRADES, STRANDS, ClassStrength, MeanStrength, plain_grade
from .keys import (
    Choice,
    Measure,
    Position,
    ScaledUnit,
    StageName,
    Stretch,
    Table,
    Varying,
    fold,
    match,
    unaccented,
)
from .life_tables import NO_UNBONDED, LaminateTable, StageTable, TendonTable, TimeTable, is_unbonded
from .outlines import Age, Pair, RegionTable, SectionTable, SegmentTable
from .service_table import ServiceTable, Use

FORMAT = 1
MAX_SPANS = 500
MAX_ITEMS = 1_000  # of each: sections, rows of bars, zones of stirrups, loads and gauges
_LATER_TABLES = "sections", "regions", "laminates", "tendons", "stages", "time"
OLDER = " (material)"  # sets a bar material apart from the later table of its name
OBSERVED_MODES = tuple(dict.fromkeys(["flexure", "shear", "debonding", *get_args(FailureMode)]))
# Other words that a laboratory may record for them, in English and Portuguese.
_MODE_WORDS = {
    "flexure": ("bending", "flexural", "flexão", "flexao"),
    "shear": ("cisalhamento", "cortante", "força cortante", "forca cortante", "esforço cortante", "corte"),
    "debonding": ("descolamento", "destacamento"),
    "concrete_crushing": ("crushing", "esmagamento", "esmagamento do concreto"),
    "bar_rupture": ("ruptura da armadura", "ruptura das barras", "ruptura do aço", "ruptura do aco"),
    "cracking": ("fissuração", "fissuracao"),
    "instability": ("instabilidade", "flambagem"),
}
_HINGE_WORDS = "hinge hinged rótula rotulado articulação articulado"
_SUPPORT_WORDS = {
    "pin": f"pinned {_HINGE_WORDS}",
    "roller": "rollers rolete móvel",
    "fixed": "clamped engaste engastado",
    "free": "livre",
    "spring": "mola",
}

Span = Annotated[float, Measure("length", 200, 6e4)]
Diameter = Annotated[float, Measure("length", 3, 60)]
BarArea = Annotated[float, Measure("area", 5, 1e5)]
YieldStress = Annotated[float, Measure("stress", 200, 1200)]
GradeName = Annotated[str, Choice(*GRADES)]
Parameters = dict[str, Annotated[float, Field(strict=True)] | str]


def _whole(given: Any) -> Any:
    if isinstance(given, bool):
        raise InputError("it needs a whole number, such as 2.")
    return given


def _listed(given: Any) -> Any:
    """Take [table] for [[table]], and one span for a list of them."""
    return given if isinstance(given, list | tuple) else [given]


Count = Annotated[int, Field(ge=1, le=10_000), BeforeValidator(_whole)]
Line = Annotated[int, Field(ge=1), BeforeValidator(_whole)]
Column = Annotated[str | Count | None, Field(description="Its number from 1, or its heading.")]
LOAD_MEASURES = {
    "point": Measure("force", 0, 1e7, "any"),
    "uniform": Varying("force_per_length", 0, 900, "any"),
    "moment": Measure("moment", 0, 2e10, "any"),
    "axial": Measure("force", 0, 1e8, "any"),
    "settlement": Measure("length", 0, 300, "any"),
    "temperature": Measure("temperature", 0, 80, "any"),
}
Degrees = Annotated[float, LOAD_MEASURES["temperature"]]
Entry = TypeVar("Entry")
Listed = Annotated[list[Entry], BeforeValidator(_listed)]
Entries = Annotated[list[Entry], Field(max_length=MAX_ITEMS), BeforeValidator(_listed)]


class SupportTable(Table):
    """A support. Its type alone may stand for the table."""

    type: Annotated[SupportKind, Choice(*get_args(SupportKind), also=_SUPPORT_WORDS)]
    stiffness: Annotated[float, Measure("force_per_length", 1, 1e13)] | None = None
    rotational_stiffness: Annotated[float, Measure("rotational_stiffness", 1e3, 1e20)] | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        return {"type": given} if isinstance(given, str) else given


class BeamTable(Table):
    """Spans and supports, from left to right."""

    spans: Annotated[list[Span], Field(max_length=MAX_SPANS), BeforeValidator(_listed)]
    supports: list[SupportTable] | None = Field(
        default=None, description="One more than spans [pin, then rollers]."
    )
    self_weight: bool = True
    axial_restraint: bool = Field(default=False, description="Every pin and fixed support holds the axis.")
    hinges: Listed[Position] = Field(default_factory=list, description="Positions that carry no moment.")

    @field_validator("supports", mode="before")
    @classmethod
    def _refuse_inner_hinges(cls, given: Any) -> Any:
        """At an end of the beam, a hinge can only be a pin."""
        for number, support in enumerate(given[1:-1] if isinstance(given, list | tuple) else (), 2):
            for word in support.values() if isinstance(support, dict) else [support]:
                if isinstance(word, str) and match(unaccented(word), map(unaccented, _HINGE_WORDS.split())):
                    raise InputError(
                        '"{given}" can be read two ways between two spans. For a support under a continuous '
                        'beam, write "pin". For a joint that carries no moment, list its position in hinges.',
                        key=f"[{number}]",
                        given=word,
                    )
        return given


class BarsTable(Stretch):
    """A row of bars: its area, or a count and a diameter."""

    area: BarArea | None = None
    count: Count | None = None
    diameter: Diameter | None = None
    depth: Annotated[Pair, Varying("length", 10, 5000, "any")] = Field(
        description="From the top face, and negative above it."
    )
    material: str = Field(default="steel", description="The name of the table that describes the material.")
    surface: Annotated[str, Choice("ribbed", "plain")] | None = Field(
        default=None, description="For cracks, anchorage and deflection [by grade]."
    )
    stage: StageName | None = None

    def model_post_init(self, _: Any) -> None:
        if self.area is None:
            self.need(Text("a row with no area needs count and diameter."), "count", "diameter")
        else:
            self.refuse(Text("the area is given too. Give area, or count and diameter."), "count", "diameter")


class StirrupsTable(Stretch):
    """Vertical stirrups, or none = true. Without the table they are unknown."""

    diameter: Diameter | None = None
    legs: Count = 2
    area: BarArea | None = Field(default=None, description="Of all the legs of one stirrup.")
    spacing: Annotated[float, Measure("length", 25, 800)] | None = None
    fy: YieldStress | None = None
    grade: GradeName | None = None
    none: bool = False

    def model_post_init(self, _: Any) -> None:
        if self.none:
            reason = Text("none = true says that the beam has no stirrups. Remove one of the two.")
            self.refuse(reason, *(key for key in self.attributes() if key != "none"))
            return
        if self.area is None:
            self.need(Text("a stirrup with no area needs diameter."), "diameter")
        else:
            self.refuse(Text("the area is given too. Give area, or diameter and legs."), "diameter", "legs")
        self.need(Text("a stirrup needs spacing."), "spacing")
        if self.grade is None:
            self.need(Text("a stirrup with no grade needs fy."), "fy")


class ConcreteTable(Table):
    """The concrete: its measured mean strength fcm, its characteristic strength fck, or both."""

    fcm: Annotated[float, MeanStrength("stress", 10, 120)] | None = None
    fck: Annotated[float, ClassStrength("stress", 10, 120)] | None = None
    Ec: Annotated[float, Measure("stress", 8000, 70000)] | None = None
    ft: Annotated[float, Measure("stress", 0.5, 10, "not_negative")] | None = None
    model: str = Field(
        default="pituba", description="pituba, mazars, parabola_rectangle, elastic, or a plug-in."
    )
    tension: bool = Field(True, description="For the elastic model: false removes all tension.")
    Gf: Annotated[float, Measure("force_per_length", 0.02, 1)] | None = Field(
        default=None, description="Fracture energy, for Pituba's model."
    )
    permanent_strains: bool = Field(default=False, description="For Pituba's model.")
    age: Age | None = Field(default=None, description="When it joins the beam [28 days].")
    parameters: Parameters = Field(default_factory=dict)

    def model_post_init(self, _: Any) -> None:
        if self.fck and self.fcm and self.fck > self.fcm:
            raise InputError(
                "{fck:g} MPa is above fcm, {fcm:g} MPa. The characteristic strength cannot "
                "exceed the mean: swap them, or give only one.",
                key="fck",
                fck=self.fck,
                fcm=self.fcm,
            )

    @property
    def mean_strength(self) -> float | None:
        return self.fcm or (self.fck and self.fck + MEAN_MARGIN)


class BarMaterialTable(Table):
    """Steel (fy, a grade or a nominal fyk), FRP (E and fu), strand (fpu or a grade), or a plug-in model."""

    model: str | None = Field(
        default=None, description="steel, frp, strand or a plug-in [by the keys that are given]."
    )
    fy: YieldStress | None = None
    grade: Annotated[str, Choice(*GRADES, *STRANDS)] | None = None
    fyk: YieldStress | None = None
    Es: Annotated[float, Measure("stress", 150_000, 260_000)] | None = None
    E: Annotated[float, Measure("stress", 20_000, 600_000)] | None = None
    fu: Annotated[float, Measure("stress", 200, 5000)] | None = None
    strain_at_fu: Annotated[float, Measure("ratio", 0.005, 0.3)] | None = None
    hardening: Annotated[str, Choice("curved", "linear")] | None = None
    fpy: Annotated[float, Measure("stress", 700, 2100)] | None = Field(
        default=None, description="At a strain of 1%."
    )
    fpu: Annotated[float, Measure("stress", 900, 2400)] | None = None
    Ep: Annotated[float, Measure("stress", 160_000, 215_000)] | None = None
    parameters: Parameters = Field(default_factory=dict)

    @field_validator("grade", mode="before")
    @classmethod
    def _read_grade(cls, given: Any) -> Any:
        if is_unbonded(str(given)):
            raise InputError(NO_UNBONDED)
        return plain_grade(given) if isinstance(given, str) else given

    @property
    def nominal_yield(self) -> float | None:
        return GRADES[self.grade].fyk if self.grade in GRADES else self.fyk


class LoadTable(Stretch):
    """A load: downwards, clockwise, in compression or warming when positive."""

    type: Annotated[str, Choice(*LOAD_MEASURES)]
    value: Pair | None = None
    at: Position | None = None
    support: Count | None = Field(default=None, description="The one that settles, from 1 at the left end.")
    top: Degrees | None = Field(default=None, description="The change of temperature at the top face.")
    bottom: Degrees | None = None
    held: bool = Field(default=False, description="A held load acts first and stays; the others then grow.")
    stage: StageName | None = Field(default=None, description="At which a held load joins [the first].")
    use: Use | None = Field(default=None, description="Of a variable load, if not that of [service].")

    @field_validator("value", mode="plain", json_schema_input_type=str | list[str])
    @classmethod
    def _read_value(cls, given: Any, info: Any) -> float:
        return LOAD_MEASURES[info.data["type"]].read(given, "value") if "type" in info.data else 0.0

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        kind = self.type
        if kind != "settlement":
            self.refuse(Text('only type = "settlement" takes it. Remove it.'), "support")
        if kind == "temperature":
            reason = Text("a change of temperature acts along the whole beam, and takes only top and bottom.")
            self.refuse(reason, "value", "at", "from", "to")
            self.need(Text("give top and bottom, which are equal for a uniform change."), "top", "bottom")
        else:
            self.refuse(Text('only type = "temperature" takes it. Remove it.'), "top", "bottom")
            self.need(Text("a {type} load needs value.", type=kind), "value")
        if kind == "settlement":
            reason = Text("a settlement moves one support. Give support, from 1, instead.")
            self.refuse(reason, "at", "from", "to")
            self.need(Text("a settlement needs support, counted from 1 at the left end."), "support")
        elif kind in ("point", "moment"):
            self.refuse(Text("a {type} load acts at one place. Give at instead.", type=kind), "from", "to")
            self.need(Text("a {type} load needs at.", type=kind), "at")
        elif kind == "uniform":
            self.refuse(Text("a uniform load covers a stretch. Give from and to, or neither."), "at")
        if self.held or kind in ("settlement", "temperature"):
            self.refuse(Text("a held load is permanent, and only a variable one has a use."), "use")
        if self.held or kind not in ("settlement", "temperature"):
            return self
        self.refuse(Text("a settlement or a change of temperature is always held. Remove this key."), "held")
        return self.model_copy(update={"held": True})


class TargetTable(Table):
    """One leg of a load history. A total load or a deflection alone, as text, may stand for the table."""

    load: Annotated[float, LOAD_MEASURES["point"]] | None = None
    deflection: Annotated[float, Measure("length", 0, 1000, "any")] | None = None
    load_factor: Annotated[float, Measure("ratio", 0, 1000, "any")] | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        known = units.find_unit(units.split(given)[1]) if isinstance(given, str) else None
        if known and known[0] in ("force", "length"):
            return {"load" if known[0] == "force" else "deflection": given}
        if not isinstance(given, dict) or len(given) != 1:
            raise InputError('give a load as "40 kN", a deflection as "15 mm", or { load_factor = 0.5 }.')
        return given

    @property
    def target(self) -> Target:
        return Target(*next(pair for pair in self if pair[1] is not None))  # type: ignore[arg-type]


class GaugeTable(Table):
    """A named reading: the deflection at a position, or the strain at a depth there."""

    name: str
    at: Position
    depth: Annotated[float, Measure("length", 0, 5000, "not_negative")] | None = None


class AnalysisTable(Table):
    """How far to load the beam, how finely to model it, and what to read."""

    until: Annotated[str, Choice("failure", "load")] | None = None
    history: list[TargetTable] = Field(default_factory=list, max_length=MAX_TARGETS)
    monitor: Position | None = Field(default=None, description="Where the curve's deflection is read.")
    gauges: Entries[GaugeTable] = Field(default_factory=list)
    element_length: Annotated[float, Measure("length", 2, 2e4)] | None = None
    layers: Annotated[int, Field(ge=4, le=MAX_LAYERS)] | None = None
    max_deflection: Annotated[float, Measure("length", 0.1, 2e4)] | None = None
    hinge_length: Annotated[float, Measure("length", 20, 1e4)] | None = None
    tension_stiffening: Annotated[float, Measure("ratio", 0, 1, "not_negative")] | None = None
    second_order: bool = False
    shear_deformation: bool | None = Field(default=None, description="[true where the stirrups are known]")
    step_scale: Annotated[float, Measure("ratio", 0.01, 2)] = 1.0
    aggregate_size: Annotated[float, Measure("length", 2, 64)] | None = None


class MeasuredTable(Table):
    """A test: its load-deflection curve, with keys for what that file leaves open, or its peak load alone."""

    curve: str | None = Field(
        default=None, description="A CSV, TSV, text or xlsx file, relative to the case file."
    )
    peak_load: Annotated[float, Measure("force", 100, 2e7)] | None = Field(
        default=None, description="The sum of the growing loads, for a test with no curve."
    )
    failure_mode: Annotated[str, Choice(*OBSERVED_MODES)] | None = Field(
        default=None, description="As observed. flexure stands for any bending mode."
    )
    sheet: str | Count | None = None
    first_line: Line | None = Field(default=None, description="Of the points to read [the longest block].")
    last_line: Line | None = None
    decimal: Annotated[str, Choice(".", ",")] | None = None
    deflection_column: Column = None
    load_column: Column = None
    deflection_unit: Annotated[str, ScaledUnit("length", also={"µm": "um micron microns"})] | None = Field(
        default=None, description='What a reading of 1 stands for, as "mm" or "0.01 mm".'
    )
    load_unit: Annotated[str, ScaledUnit("force")] | None = None
    deflection_offset: Annotated[float, Measure("length", 0, 1000, "any")] | None = Field(
        default=None, description="Subtracted from each deflection, for a gauge that was not set to zero."
    )
    load_is: Annotated[str, Choice("total", "per_point")] | None = None

    @field_validator("failure_mode", mode="before")
    @classmethod
    def _read_mode(cls, given: Any) -> Any:
        return next((mode for mode, words in _MODE_WORDS.items() if match(str(given), words)), given)

    def model_post_init(self, _: Any) -> None:
        if self.curve is not None:
            self.refuse(Text("the curve gives the peak. Give curve or peak_load, not both."), "peak_load")
        elif not self.given("peak_load", "failure_mode"):
            self.need(Text("a test needs curve or peak_load."), "curve")

    @property
    def lines(self) -> tuple[int | None, int | None]:
        return self.first_line, self.last_line


class _OfRegion(NamedTuple):
    """The keys of a table that a region names, which are therefore those of a concrete."""

    table: Any


def _material(given: Any) -> ConcreteTable | BarMaterialTable:
    if isinstance(given, _OfRegion):
        return ConcreteTable.model_validate(given.table)
    return BarMaterialTable.model_validate(given)


def _named_materials(file: dict[str, Any], part: str) -> list[str]:
    """The tables that the entries of [[bars]] or of another part name, in a file that is not yet checked."""
    rows = [row for key, rows in file.items() if fold(str(key)) == part for row in _listed(rows)]
    pairs = [pair for row in rows if isinstance(row, dict) for pair in row.items()]
    return [name for key, name in pairs if fold(str(key)) == "material" and isinstance(name, str)]


def _older_materials(file: dict[str, Any]) -> list[str]:
    """Release 1.0.0 let bars name a material after what is now a table of its own, such as [tendons]."""
    named = [name for name in _named_materials(file, "bars") if match(name, _LATER_TABLES)]
    return [
        key
        for key, table in file.items()
        if match(str(key), named) and isinstance(table, dict) and not _has_own_keys(key, table)
    ]


def _has_own_keys(name: str, table: dict[str, Any]) -> bool:
    """Whether a table is what its name now says, rather than a bar material."""
    own = CaseFile.kinds()[match(name, _LATER_TABLES) or name].attributes()
    return any(match(key, own) and not match(key, BarMaterialTable.attributes()) for key in table)


AnyMaterial = ConcreteTable | BarMaterialTable
NamedMaterial = Annotated[AnyMaterial, PlainValidator(_material, json_schema_input_type=AnyMaterial)]


class CaseFile(Table):
    """A flexura case: one beam, its materials and its loads. Every dimensioned value is text with a unit."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, NamedMaterial] = Field(init=False)

    format: Annotated[int, Field(ge=FORMAT, le=FORMAT)] = FORMAT
    name: str | None = Field(default=None, coerce_numbers_to_str=True)
    credit: str = Field(default="", description="Who tested or designed the beam.")
    notes: Listed[str] = Field(default_factory=list)
    assumptions: Listed[str] = Field(
        default_factory=list, description="The author's own, listed in every result."
    )
    info: dict[str, str | bool | int | float] = Field(
        default_factory=dict, description="Free keys, which change no result."
    )
    beam: BeamTable
    section: SectionTable
    sections: Entries[SegmentTable] = Field(default_factory=list)
    regions: Entries[RegionTable] = Field(default_factory=list)
    bars: Entries[BarsTable] = Field(default_factory=list)
    stirrups: Entries[StirrupsTable] = Field(default_factory=list)
    laminates: Entries[LaminateTable] = Field(default_factory=list)
    tendons: Entries[TendonTable] = Field(default_factory=list)
    concrete: ConcreteTable
    steel: BarMaterialTable | None = None
    frp: BarMaterialTable | None = None
    strand: BarMaterialTable | None = None
    loads: Entries[LoadTable] = Field(default_factory=list)
    stages: Entries[StageTable] = Field(default_factory=list)
    time: TimeTable = Field(default_factory=TimeTable)
    analysis: AnalysisTable = Field(default_factory=AnalysisTable)
    service: ServiceTable = Field(default_factory=ServiceTable)
    measured: MeasuredTable | None = None

    @classmethod
    def expand(cls, given: Any) -> Any:
        if not any(fold(str(key)) in _LATER_TABLES for key in given):
            return given
        older = _older_materials(given)
        given = {key + OLDER if key in older else key: table for key, table in given.items()}
        concretes = [name for name in _named_materials(given, "regions") if not match(name, cls.attributes())]
        return {
            key: _OfRegion(table) if match(str(key), concretes) else table for key, table in given.items()
        }

    @classmethod
    def other_keys(cls, table: dict[str, Any]) -> Collection[str]:
        parts = "regions", "bars", "laminates", "tendons"
        names = [name for part in parts for name in _named_materials(table, part)]
        return names + [name + OLDER for name in names if match(name + OLDER, map(str, table))]

    @property
    def concretes(self) -> dict[str, ConcreteTable]:
        tables = {"concrete": self.concrete, **self.__pydantic_extra__}
        return {name: table for name, table in tables.items() if isinstance(table, ConcreteTable)}

    @property
    def bar_materials(self) -> dict[str, BarMaterialTable]:
        tables = {"steel": self.steel, "frp": self.frp, "strand": self.strand, **self.__pydantic_extra__}
        return {
            name.removesuffix(OLDER): table
            for name, table in tables.items()
            if isinstance(table, BarMaterialTable)
        }
