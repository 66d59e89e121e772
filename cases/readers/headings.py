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
    (?: (?P<times>[x×*]\ ?)? (?: (?P<decimal>0?[.,](?:0{1,8}[125]|1)) (?!\ ?(?:m|ft)\b)
                        | 1/(?P<divisor>10{1,9}) | (?:10\^?|1e)-(?P<below>0?[1-9]) )
      | (?:10\^|1e)\+?(?P<above>0?[1-9]) )
    \ ? (?P<unit>[^\W\d][^\s()\[\]]*) \ ? (?:[)\]]|$)""",
    re.VERBOSE | re.IGNORECASE,
)
# Other ways to write such a unit. "(kN/10)" is not among them: it may be a tenth of the load.
_RESPELLINGS = {
    r"(?<=[(\[])(mm|in) ?/ ?(1000?)(?=[)\]])": r"1/\2 \1",
    r"(?<=[(\[])(\w+) ?[x×*·] ?(10\^?-[1-9]|0[.,]0*1)(?=[)\]])": r"x\2 \1",
    r"\b(cent[eé]simos de|hundredths of an?) ": "1/100 ",
    r"\b(mil[eé]simos de|thousandths of an?) ": "1/1000 ",
    r"\b([kM]) (?=N\b)": r"\1",
}
_PLACE = re.compile(r"(?:\b(?:at|a|x ?=)|@) ?[0-9][0-9.,]* ?(?:mm|cm|m|ft)\b", re.IGNORECASE)
# The range of a gauge, as in "LVDT 50 mm". But "Load 1 kN", with no unit after it, is the first load.
_RANGE = re.compile(
    r"""(?<![\w.,/^×*·]) (?<!\bx\ ) (?<![×*·/]\ ) (?![0-9]\ ?(?:k?N|tf|kgf|lb|kip|MPa)[^(\[]*$)
    [1-9][0-9]*(?:[.,][0-9]+)? \ ?
    (?:mm|cm|m|ft|k?N|tf?|tons?|kgf?|lbf?s?|kips?|MPa|Hz|s|min|dias|days)\b""",
    re.VERBOSE | re.IGNORECASE,
)
# Numbers in a heading that are no factors.
_NO_FACTOR = re.compile(
    r"""(?:(?<![a-z])l|v[aã]o|span) \ ?/\ ?[0-9]+ | \b[1-7]/[2-8]\b  # a place, as L/2
    | 0[.,][0-9]+\ ?(?:l|m)\b(?=.*[(\[])                             # a place, as 0.5 L
    | \bx\ ?=\ ?[0-9.,]+ | \bx\ ?[0-9]+\ ?c?m+\b(?=.*[(\[])          # a place, as x = 2500
    | \b(?:[pfq]|load|carga)\ ?/\ ?2\b | \+[^()]*\)\ ?/\ ?2\b        # a part of the load, a mean
    | \b[1-9][0-9]+(?:\ ?[x×]\ ?[1-9][0-9]+)+                        # a size
    | [0-9]+(?:[-/.][0-9]+){2} | /(?:19|20)[0-9]{2}\b                # a date
    | (?:\bx1|\b(?:lvdt|ch|canal|channel|gau?ge|sensor|viga|beam|cp|specimen)\W{0,2}[1-9][0-9.]*)\b  # a name
    | [0-9]+\ \([0-9],[0-9]\): | ±\ ?[0-9.,]+                        # a controller's channel, a tolerance
    | (?<=[mn])\^2 | \b1/c?m+\b                                      # within a unit""",
    re.VERBOSE | re.IGNORECASE,
)
# Of any other number, only a whole one that is no power of ten and has no operator is taken for an index.
# "Load x1000" may be a thousand times the load, or the load in thousands.
_FACTOR = re.compile(
    r"""(?: [×*·/÷^] | (?<![a-z])x | (?<!ma)x(?=10|0)
        | \b(?:fac?tor|e?scal[ae]|times|vezes|p[eo]r|by)\W{1,3}(?:de\ |of\ )?
        | \be[-+] ) \ ?\(? [-+]?[0-9]*[.,]?[0-9]+
    | (?<![\w.,]) (?: [0-9.,]*[0-9]\ ?(?:[×*·÷^]|x(?![a-z])|e[-+]?[0-9]+)
                   | [0-9]*[.,][0-9]+ | (?<!\w-)10+(?:s|ths?)?\b )
    | \b(?:(?:tenth|hundred(?:th)?|thousand(?:th)?|million(?:th)?|(?:cent|mil)[eé]simo|d[eé]cimo)s?
         | cent | milhar(?:es)? | mils? | div | divis(?:ions?|[oõ]es|[aã]o) | counts | mv | volts? | tons?
         | dobro | double | twice
         | (?:k|da|kilo|quilo|mega|mill?i|micro)[ -](?:n|lbf?s?|newtons?|m) | (?-i:mN) )\b
    | [)\]]\ ?(?:/|p[eo]r\ )\ ?(?:m|metr[eo]|meter|cm|mm|s|min)\b""",
    re.VERBOSE | re.IGNORECASE,
)
_IN = re.compile(r"^(?:in|em|en) (?=\w)")  # "(em mm)"
_BRACKETS = re.compile(r"[(\[]([^()\[\]]+)[)\]]")


class Heading(NamedTuple):
    """What a heading says of the numbers below it.

    size: of a reading of 1, in N, mm and MPa. It includes `factor`, as the 0.01 of "(0.01 mm)".
    doubt: the part that is not understood, and may change that size.
    may_be_resolution: whether the factor could instead be the least step that the gauge shows.
    hint: what it seems to measure, where there is a doubt.
    """

    dimension: Dimension | None = None
    size: float = 0.0
    factor: float = 1.0
    doubt: str = ""
    may_be_resolution: bool = False
    hint: Dimension | None = None


@functools.lru_cache(maxsize=1024)
def read_heading(heading: str) -> Heading:
    """The unit of a heading such as "Carga (kN)", "deflection_mm" or "Flecha (0,01 mm)"."""
    if len(heading) > _LONGEST:
        return Heading()
    text = _PLACE.sub("?", normalised(heading))
    if (scaled := _SCALED_UNIT.search(text)) and (unit := _unit(scaled["unit"], text)):
        rest = _unscaled(text.replace(scaled[0], "(?)", 1))
        if rest.doubt or rest.dimension == unit[0]:
            return Heading(doubt=rest.doubt or scaled[0].strip("()[] "), hint=unit[0])
        factor, is_bare = _factor(scaled), bool(scaled["decimal"]) and not scaled["times"]
        return Heading(unit[0], unit[1] * factor, factor, may_be_resolution=is_bare)
    return _unscaled(text)


def _unscaled(text: str) -> Heading:
    stated = {word: unit for word in _unit_words(text) if (unit := _unit(word, text))}
    if not stated:
        quantity = _RANGE.search(text.replace("_", " "))  # "(100 kN)" may be a range, or the unit
        return Heading(doubt=scale_in(text) or (quantity[0] if quantity else ""))
    dimension, size = next(iter(stated.values()))
    if doubt := scale_in(text):
        return Heading(doubt=doubt, hint=dimension)
    # "in" is a word too, and M may name a gauge.
    rivals = [word for word, unit in stated.items() if unit[0] == dimension and word not in ("in", "M")]
    if len({stated[word] for word in rivals}) > 1:
        return Heading(doubt=rivals[-1], hint=dimension)
    return Heading(dimension, size)


def normalised(heading: str) -> str:
    """One spelling for powers of ten, minus signs, scaled units and the like."""
    text = numerals.tidy(unicodedata.normalize("NFKC", re.sub("(?<=10)(?=[⁻⁺⁰¹²³⁴-⁹])", "^", heading)))
    for written, meant in _RESPELLINGS.items():
        text = re.sub(written, meant, text, flags=re.IGNORECASE)
    return text


def scale_in(text: str) -> str:
    """The part of a normalised heading that may be a scale factor, if any."""
    found = _FACTOR.search(_NO_FACTOR.sub("?", _RANGE.sub("?", text.replace("_", " "))))
    return found[0].strip("()[] ") if found else ""


def bare_unit(cell: str) -> Dimension | None:
    """What a cell measures if it holds a unit and nothing else, as in a row of units."""
    if len(cell) > _LONGEST_UNIT:
        return None
    heading = f"({cell.strip('()[] ')})"
    is_whole = _SCALED_UNIT.fullmatch(normalised(heading)) or _unit(normalised(heading)[1:-1], heading)
    return read_heading(heading).dimension if is_whole else None


def _factor(found: re.Match[str]) -> float:
    if found["decimal"]:
        return float(found["decimal"].replace(",", "."))
    if found["divisor"]:
        return 1 / int(found["divisor"])
    return float(f"1e-{found['below']}" if found["below"] else f"1e{found['above']}")


def _unit_words(heading: str) -> list[str]:
    """What may be the unit, the likeliest first: each bracket from the right, then the last word outside."""
    heading = _RANGE.sub("?", heading.replace("_um", "_µm").replace("_", " "))
    before, after = re.split(r"[(\[]", heading)[0], re.split(r"[)\]]", heading)[-1]
    words = [*_BRACKETS.findall(heading)[::-1], _last_word(before), _last_word(after)]
    return [_IN.sub("", word.strip()) for word in words if word.strip()]


def _last_word(text: str) -> str:
    *others, last = re.split(r"[\s,:/-]+", text.strip(" .:"))
    # Outside brackets a lone letter is mostly a name: N may count the readings. "um" is Portuguese for one.
    if last == "um" or (len(last) == 1 and not (others and last in "Nm%‰")):
        return ""
    if others and text.count("/") == 1 and units.find_unit(others[-1]) and len(others[-1]) > 1:
        return f"{others[-1]}/{last}"  # kN/m, unlike F/kN
    return last


def _unit(word: str, heading: str) -> tuple[Dimension, float] | None:
    """Not a letter that names a gauge, as in "LVDT (C)", nor a mass or a time. Nor is mN a meganewton."""
    if word in ("T", "mN") or (word == "M" and not heading.isupper()):
        return None
    if word.lower() in ("t", "kg") and re.search("time|tempo|mass", heading, re.IGNORECASE):
        return None
    unit = units.find_unit(_UNIT_WORDS.get(word.lower(), word))
    return unit if unit and unit[0] != "temperature" else None
