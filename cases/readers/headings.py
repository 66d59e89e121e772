"""The unit in a column's heading. A heading that may hide a scale factor gives none."""

import functools
import re
import unicodedata
from typing import NamedTuple

from .. import numerals, units
from ..units import Dimension

_LONGEST = 300  # characters; more is a remark
_LONGEST_UNIT = 30
_UNIT_WORDS = {
    word: unit
    for unit, words in {
        "kip": "kips",
        "lbf": "lb lbs",
        "in": "inch inches",
        "N": "newton newtons",
        "kN": "kilonewton kilonewtons quilonewton quilonewtons",
        "tf": "tonf tonne tonnes tonelada toneladas",
        "mm": "millimetre millimetres millimeter millimeters milímetro milímetros",
        "µm": "micron microns micrometre micrometres micrometer micrometers micrômetro micrômetros",
    }.items()
    for word in words.split()
}
# "(0,01 mm)" and "in 10^3 N" are units. "(100 kN)" may be the range of a load cell.
_SCALED_UNIT = re.compile(
    r"""(?:[(\[] | \b(?:in|em|en)\ ) \ ?
    (?: (?P<times>[x×*]\ ?)? (?: (?P<decimal>0[.,](?:0{1,8}[125]|1)) (?!\ ?(?:m|ft)\b)
                        | 1/(?P<divisor>10{1,9}) | (?:10\^?|1e)-(?P<below>0?[1-9]) )
      | (?:10\^|1e)\+?(?P<above>0?[1-9]) )
    \ ? (?P<unit>[^\W\d][^\s()\[\]]*) \ ? (?:[)\]]|$)""",
    re.VERBOSE | re.IGNORECASE,
)
# "Load x1000" may be a thousand times the load, or the load in thousands.
_SCALE = re.compile(
    r"""(?<![\w.,]) (?:[x×*·]\ ?\(?[0-9]*[.,]?[0-9]+(?<![x×*·]1) (?![0-9.,]*\ ?(?:mm|cm|m|ft)\b.*[(\[])
                     | 10+\ ?[x×*](?!\ ?[0-9]) | 0[.,](?:0[0-9]+|1(?![0-9]))(?!\ ?l\b) | 1e[-+]?[0-9]+ )
    | (?:(?<![0-9])[×*·] | [/÷]) \ ?\(?10+(?![0-9/]) | \b10\ ?(?:\^|\*\*) [-+(]*[0-9]* | \b10-[1-9]\b
    | (?<=[a-z])(?<!ma)x(?:100+|0[.,][0-9]+)\b | (?<![\w.])\.0[0-9]+ | \bincrement\w*
    | \b(?:fac?tor|e?scal[ae])\W{1,3}(?:de\ |of\ )?[0-9][0-9.,]*
    | \be[-+][0-9]+ | (?:[(\[]|\b(?:in|em|per|por|by|times|vezes)\ ) 10+(?:s|ths?)?\b(?![.,][0-9])
    | \b(?:(?:tenth|hundred(?:th)?|thousand(?:th)?|million(?:th)?|(?:cent|mil)[eé]simo|d[eé]cimo)s?
         | milhar(?:es)? | mils? | div | divis(?:ions?|[oõ]es|[aã]o) | counts | mv | volts?)\b
    | [)\]]\ ?(?:/|p[eo]r\ )\ ?(?:m|metr[eo]|meter|cm|mm|s|min)\b""",
    re.VERBOSE | re.IGNORECASE,
)
_PLACE = re.compile(r"(?:\b(?:at|a|x ?=)|@) ?[0-9][0-9.,]* ?(?:mm|cm|m|ft)\b", re.IGNORECASE)
_SIZE = re.compile(r"\b[0-9]+ ?(?:mm|cm|m|ft)\b|\b10+ ?(?:k?N|tf|kgf|lbf?s?|kips?)\b")  # "LVDT 50 mm"
_IN = re.compile(r"^(?:in|em|en) (?=\w)")  # "(em mm)"
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


class Heading(NamedTuple):
    """What a heading says of the numbers below it.

    size: of a reading of 1, in N, mm and MPa. It includes `factor`, as the 0.01 of "(0.01 mm)".
    doubt: the part that is not understood, and may change that size.
    may_be_resolution: whether the factor could instead be the least step that the gauge shows.
    """

    dimension: Dimension | None = None
    size: float = 0.0
    factor: float = 1.0
    doubt: str = ""
    may_be_resolution: bool = False


@functools.lru_cache(maxsize=1024)
def read_heading(heading: str) -> Heading:
    """The unit of a heading such as "Carga (kN)", "deflection_mm" or "Flecha (0,01 mm)"."""
    if len(heading) > _LONGEST:
        return Heading()
    text = _PLACE.sub("?", plain(heading))
    if (scaled := _SCALED_UNIT.search(text)) and (unit := _unit(scaled["unit"], text)):
        rest = _unscaled(text.replace(scaled[0], "(?)", 1))
        if rest.doubt or rest.dimension == unit[0]:
            return Heading(doubt=rest.doubt or scaled[0].strip("()[] "))
        factor, is_bare = _factor(scaled), bool(scaled["decimal"]) and not scaled["times"]
        return Heading(unit[0], unit[1] * factor, factor, may_be_resolution=is_bare)
    return _unscaled(text)


def _unscaled(text: str) -> Heading:
    stated = {word: unit for word in _unit_words(text) if (unit := _unit(word, text))}
    if doubt := scale_in(text):
        return Heading(doubt=doubt)
    if not stated:
        return Heading()
    dimension, size = next(iter(stated.values()))
    # "in" is a word too, and M may name a gauge.
    rivals = [word for word, unit in stated.items() if unit[0] == dimension and word not in ("in", "M")]
    if len({stated[word] for word in rivals}) > 1:
        return Heading(doubt=rivals[-1])
    return Heading(dimension, size)


def plain(heading: str) -> str:
    """One spelling for powers of ten, minus signs and the like."""
    return numerals.tidy(unicodedata.normalize("NFKC", re.sub("(?<=10)(?=[⁻⁺⁰¹²³⁴-⁹])", "^", heading)))


def scale_in(text: str) -> str:
    """The part of a plain heading that looks like a scale factor, if any."""
    found = _SCALE.search(text.replace("_", " "))
    return found[0].strip("()[] ") if found else ""


def bare_unit(cell: str) -> Dimension | None:
    """What a cell measures if it holds a unit and nothing else, as in a row of units."""
    if len(cell) > _LONGEST_UNIT:
        return None
    heading = f"({cell.strip('()[] ')})"
    is_whole = _SCALED_UNIT.fullmatch(plain(heading)) or _unit(plain(heading)[1:-1], heading)
    return read_heading(heading).dimension if is_whole else None


def _factor(found: re.Match[str]) -> float:
    if found["decimal"]:
        return float(found["decimal"].replace(",", "."))
    if found["divisor"]:
        return 1 / int(found["divisor"])
    return float(f"1e-{found['below']}" if found["below"] else f"1e{found['above']}")


def _unit_words(heading: str) -> list[str]:
    """What may be the unit, the likeliest first: each bracket from the right, then the last word before."""
    heading = re.sub(
        r"\b([kKM]) (?=N\b)", r"\1", _SIZE.sub("?", heading).replace("_um", "_µm").replace("_", " ")
    )
    *others, last = re.split(r"[\s,:/-]+", re.split(r"[(\[]", heading)[0].strip(" .:"))
    # Outside brackets a lone letter is mostly a name: N may count the readings. "um" is Portuguese for one.
    if last == "um" or (len(last) == 1 and not (others and last in "Nm%‰")):
        last = ""
    elif others and heading.count("/") == 1 and units.find_unit(others[-1]) and len(others[-1]) > 1:
        last = f"{others[-1]}/{last}"  # kN/m, unlike F/kN
    return [_IN.sub("", word.strip()) for word in (*_BRACKETS.findall(heading)[::-1], last) if word.strip()]


def _unit(word: str, heading: str) -> tuple[Dimension, float] | None:
    """Not a letter that names a gauge, as in "LVDT (C)", nor a mass or a time. Nor is mN a meganewton."""
    if word in ("T", "mN") or (
        word.lower() in ("t", "kg") and re.search("time|tempo|mass", heading, re.IGNORECASE)
    ):
        return None
    unit = units.find_unit(_UNIT_WORDS.get(word.lower(), word))
    return unit if unit and unit[0] != "temperature" else None
