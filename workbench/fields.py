"""The keys of a case that have a form, with their labels. Every other key is edited in the text."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ..cases.grades import GRADES, OLD_BRAZILIAN, STRANDS
from ..cases.service_table import EXPOSURES
from ..cases.units import UNITS
from ..checks.actions import USE_NAMES
from ..messages import Text

Kind = Literal["quantity", "count", "text", "column", "choice", "switch"]


class Field(NamedTuple):
    """unit: what a bare number takes, until the case shows that its author likes another.

    options: of a choice, each with its label.
    default: what the case means without the key, if a word can say it.
    optional: whether it is out of sight while it is empty.
    """

    key: str
    label: str
    kind: Kind = "quantity"
    unit: str = ""
    options: Mapping[str, str] = {}
    default: str | bool = ""
    optional: bool = False


def _choice(key: str, label: str, options: Mapping[str, str], default: str = "") -> Field:
    return Field(key, label, "choice", options=options, default=default)


def _plain(*names: str) -> dict[str, str]:
    return {name: name for name in names}


def _optional(*fields: Field) -> list[Field]:
    return [field._replace(optional=True) for field in fields]


_OLD = [str(each.grade) for each in OLD_BRAZILIAN]
_GRADE = _choice("grade", Text("Grade"), _plain(*(name for name in GRADES if name not in _OLD), *_OLD))
# The diameters that are sold, in mm, which the up and down keys go through: in Brazil, and elsewhere.
BRAZILIAN_SIZES = 4.2, 5, 6.3, 8, 10, 12.5, 16, 20, 25, 32, 40
OTHER_SIZES = 5, 6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40
_DIALS = "0.01 mm", "0.001 mm", "0.001 in"  # the usual divisions of a dial gauge
_FY = Field("fy", Text("Measured fy"), unit="MPa")
_STRETCH = _optional(Field("from", Text("From"), unit="m"), Field("to", Text("To"), unit="m"))
_DIAMETER, _AREA = Field("diameter", Text("Diameter"), unit="mm"), Field("area", Text("Area"), unit="cm2")
_AT = Field("at", Text("Position"), unit="m")

NAME = Field("name", Text("Name"), "text")
SPAN = Field("spans", Text("Span"), unit="m")
SUPPORT = _choice(
    "type",
    Text("Support"),
    {
        "pin": Text("pinned"),
        "roller": Text("on rollers"),
        "fixed": Text("fixed"),
        "free": Text("free"),
        "spring": Text("spring"),
    },
)
SPRINGS = _optional(
    Field("stiffness", Text("Spring"), unit="kN/m"),
    Field("rotational_stiffness", Text("Rotation spring"), unit="kN.m/rad"),
)
SELF_WEIGHT = Field("self_weight", Text("Self-weight"), "switch", default=True)

[UNTIL] = _optional(
    _choice("until", Text("Grow the loads"), {"failure": Text("to failure"), "load": Text("to their values")})
)

SHAPE = _choice("shape", Text("Shape"), {"rectangle": Text("rectangle"), "tee": "T", "i": "I"}, "rectangle")
POLYGON = Text("polygon")  # whose points are edited in the text
SIZES = (
    Field("width", Text("Width"), unit="cm"),
    Field("height", Text("Height"), unit="cm"),
    Field("flange_width", Text("Flange width"), unit="cm"),
    Field("flange_thickness", Text("Flange depth"), unit="cm"),
)

BARS = (
    Field("count", Text("Bars"), "count"),
    _DIAMETER,
    _AREA,
    Field("depth", Text("From the top"), unit="cm"),
    *_STRETCH,
)
STIRRUPS_ARE = _choice(
    "stirrups",
    "",
    {"given": Text("given below"), "none": Text("there are none"), "unknown": Text("not known")},
)
STIRRUPS = (
    _DIAMETER,
    _AREA,
    Field("spacing", Text("Spacing"), unit="cm"),
    _GRADE,
    *_optional(Field("legs", Text("Legs"), "count", default="2"), _FY),
    *_STRETCH,
)

CONCRETE = (
    Field("fck", "fck", unit="MPa"),
    Field("fcm", Text("Measured fcm"), unit="MPa"),
    *_optional(Field("Ec", "Ec", unit="GPa"), Field("ft", "ft", unit="MPa")),
)
STEEL = (
    _GRADE,
    _FY,
    *_optional(
        Field("fyk", "fyk", unit="MPa"),
        Field("fu", "fu", unit="MPa"),
        Field("Es", "Es", unit="GPa"),
        Field("strain_at_fu", Text("Strain at fu"), unit="%"),
    ),
)
FRP = Field("E", "E", unit="GPa"), Field("fu", "fu", unit="MPa")
STRAND = (
    _GRADE._replace(options=_plain(*STRANDS)),
    *_optional(
        Field("fpy", "fpy", unit="MPa"), Field("fpu", "fpu", unit="MPa"), Field("Ep", "Ep", unit="GPa")
    ),
)

LOAD_TYPE = _choice(
    "type",
    Text("Type"),
    {
        "point": Text("point"),
        "uniform": Text("uniform"),
        "moment": Text("couple"),
        "axial": Text("axial"),
        "settlement": Text("settlement"),
        "temperature": Text("temperature"),
    },
)
_HELD = Field("held", Text("Held (permanent)"), "switch", default=False)
_VALUE = Field("value", Text("Value"))
LOADS = {
    "point": (_VALUE._replace(unit="kN"), _AT, _HELD),
    "uniform": (_VALUE._replace(unit="kN/m"), _HELD, *_STRETCH),
    "moment": (_VALUE._replace(unit="kN.m"), _AT, _HELD),
    "axial": (_VALUE._replace(unit="kN"), _HELD, *_optional(_AT), *_STRETCH),
    "settlement": (_VALUE._replace(unit="mm"), Field("support", Text("Support"), "count")),
    "temperature": (
        Field("top", Text("Top face"), unit="°C"),
        Field("bottom", Text("Bottom face"), unit="°C"),
    ),
}

STAGES = NAME, Field("duration", Text("Duration"), unit=Text("days"))
TIME = (
    Field("age", Text("Age at the start"), unit=Text("days")),
    Field("humidity", Text("Humidity"), unit="%"),
)
SERVICE = (
    _choice("use", Text("Use"), USE_NAMES),
    _choice("exposure", Text("Exposure"), _plain(*EXPOSURES)),
    *_optional(Field("walls_at", Text("Walls built at"), unit=Text("months"))),
)
MEASURED = _optional(
    Field("peak_load", Text("Measured peak"), unit="kN"),
    _choice("load_is", Text("The load is"), {"total": Text("the total"), "per_point": Text("per point")}),
    _choice("decimal", Text("Decimal mark"), {".": "1.5", ",": "1,5"}),
    Field("sheet", Text("Sheet"), "column"),
    Field("first_line", Text("First line"), "count"),
    Field("last_line", Text("Last line"), "count"),
    Field("deflection_column", Text("Deflection column"), "column"),
    _choice("deflection_unit", Text("Deflection unit"), _plain(*UNITS["length"], *_DIALS)),
    Field("deflection_offset", Text("Deflection offset"), unit="mm"),
    Field("load_column", Text("Load column"), "column"),
    _choice("load_unit", Text("Load unit"), _plain(*UNITS["force"])),
)
