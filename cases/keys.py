"""The kinds of key that a case file has, and the table that matches them in any letter case."""

import difflib
import functools
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, model_validator
from pydantic_core import CoreSchema, core_schema

from ..errors import InputError, blaming
from ..messages import Text, joined
from . import numerals, units
from .units import Dimension

ABSURD = 100.0  # a size this many times outside its usual range is refused, not just warned of
_IN_PAIR = ""  # in place of a key, for one value of a pair

# Symbols, synonyms and Portuguese words, offered when the spelling suggests nothing.
_MEANT = {
    "width": "b bw largura",
    "height": "h altura depth",
    "depth": "d y",
    "area": "as asw",
    "spans": "length l vao vão vaos vãos",
    "supports": "apoios",
    "at": "x position",
    "from": "start",
    "to": "end",
    "type": "kind tipo",
    "count": "n number quantidade",
    "diameter": "phi bitola",
    "spacing": "s espaçamento",
    "fcm": "fc",
    "fck": "fc f'c grade class classe",
    "ft": "fct fctm",
    "points": "vertices corners outline",
    "flange_width": "bf",
    "flange_thickness": "hf",
    "beam": "viga",
    "bars": "barras armadura reinforcement",
    "stirrups": "estribos",
    "steel": "aço aco",
    "loads": "cargas",
    "tee": "t",
    "uniform": "distributed udl",
    "moment": "couple",
    "settlement": "recalque",
    "temperature": "thermal temperatura",
    "hinges": "rotulas rótulas",
    "stages": "etapas fases phases",
    "stage": "etapa fase phase",
    "duration": "duração duracao time",
    "humidity": "rh umidade",
    "laminates": "strengthening reforço reforco laminados",
    "tendons": "strands cables prestress cabos cordoalhas protensão",
    "draw_in": "slip seating encunhamento",
    "friction": "mu atrito",
    "wobble": "k",
    "thickness": "t tf espessura plies layers",
    "stress": "force prestress tensão tensao",
    "fpu": "fptk fpk",
    "fpy": "fpyk fp01k",
    "time": "tempo",
    "age": "idade t0",
    "creep": "phi fluência fluencia",
    "shrinkage": "retração retracao",
    "cement": "cimento",
    "curing": "cura",
    "sections": "haunch haunches misulas mísulas",
}
_OTHER_STRENGTH = re.compile(r"f[a-z]{1,3}d|fc.*cub.*|fcu|fctk.*")  # design values, cubes and fractiles
_SLIP = 0.8  # of the letters in common: a word this near to another is a slip of the hand


class UnknownKey(InputError):
    """A key that the table does not have."""


@functools.lru_cache(maxsize=1024)
def fold(name: str) -> str:
    """One form for every letter case and width, with or without spaces, hyphens and underscores."""
    return re.sub(r"[\s_-]", "", unicodedata.normalize("NFKC", name)).casefold()


def match(name: str, known: Iterable[str]) -> str | None:
    """The known name that is meant, if they differ in spelling only."""
    names = list(known)
    return name if name in names else next((each for each in names if fold(each) == fold(name)), None)


def nearest(name: str, known: Collection[str]) -> Text:
    """A question that offers the known name nearest to an unknown one, or nothing if none is near."""
    folded = {fold(each): each for each in known}
    near = [each for each in known if name.casefold() in _MEANT.get(each, "").split()]
    if not near and not _OTHER_STRENGTH.fullmatch(word := fold(name)[:50]):
        near = [folded[each] for each in difflib.get_close_matches(word, folded, n=1)]
    return Text("Did you mean {name}? ", name=either(near[:2])) if near else joined([])


def _misspelt(name: str, word: str) -> bool:
    """CA-45 is no slip for CA-40, nor "fixo" for "fixed": either would make another beam."""
    given, meant = fold(name)[:50], fold(word)
    alike = given[:1] == meant[:1] and difflib.SequenceMatcher(None, given, meant).ratio() >= _SLIP
    return (alike and not re.search("[0-9]", given)) or name.casefold() in _MEANT.get(word, "").split()


def suggest(name: str, known: Collection[str]) -> Text:
    """The cure for an unknown name: the nearest known one, and the whole list."""
    return Text("{nearest}Use one of: {known}.", nearest=nearest(name, known), known=[*known])


def offer(name: str, known: Collection[str]) -> Text:
    """The same for a value that describes the beam, where only a sure slip of the hand is guessed at."""
    meant = [word for word in known if _misspelt(name, word)]
    return Text("{nearest}Use one of: {known}.", nearest=nearest(name, meant), known=[*known])


def choose(name: object, known: Collection[str], key: str | None = None) -> str:
    """The known name that is meant. Any other is refused."""
    if isinstance(name, str) and (found := match(name, known)):
        return found
    raise InputError('"{given}" is unknown. {cure}', key=key, given=str(name), cure=offer(str(name), known))


def either(options: Iterable[str]) -> Text:
    first, *others = options
    return joined([first, *(Text("or {option}", option=each) for each in others)])


@dataclass(frozen=True)
class Measure:
    """A quantity and its usual range of size, in N, mm and MPa.

    The range settles "2.125 m", picks the units to offer for a bare number, and sets off warnings.
    """

    dimension: Dimension
    low: float = 0.0
    high: float = math.inf
    sign: Literal["positive", "not_negative", "any"] = "positive"

    def __get_pydantic_core_schema__(self, *_: Any) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda given, info: self.read(given, info.field_name or "value")
        )

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        if self.dimension == "ratio":
            return {"type": ["number", "string"]}
        return {"type": "string", "pattern": r"[0-9].*[A-Za-z]", "examples": [f"1 {self._common_units[0]}"]}

    def read(self, given: Any, key: str) -> float:
        if isinstance(given, bool) or not isinstance(given, str | int | float):
            example = "0.5" if self.dimension == "ratio" else f'"1 {self._common_units[0]}"'
            raise InputError("it needs one value, such as {example}.", example=example)
        text = (
            self.plain(given) if isinstance(given, str) else f"{given:.17e}" if abs(given) < 1e300 else "inf"
        )
        try:
            value = units.parse(text, self.dimension, (self.low, self.high))
        except InputError:
            values, unit = units.split(text)
            if unit or self.dimension == "ratio":
                raise
            lines = self._lines(key, values[0])
            raise InputError("{given} has no unit. Write {lines}.", given=str(given), lines=lines) from None
        if self.sign == "positive" and value <= 0:
            raise InputError("it is {given}. Give a value above zero.", given=given)
        if self.sign == "not_negative" and value < 0:
            raise InputError("it is {given}. Give a value of zero or more.", given=given)
        if value and not self.low / ABSURD <= abs(value) <= self.high * ABSURD:
            raise InputError(
                "{given} is far outside the usual {usual}. Check the number and its unit.",
                given=given,
                usual=self.usual,
            )
        return value

    def plain(self, text: str) -> str:
        """The same quantity, without any spelling of a unit that only this key takes."""
        return text

    @property
    def usual(self) -> Text:
        return Text("{low:g} to {high}", low=self.low, high=units.quantity(self.high, self.dimension))

    @property
    def _common_units(self) -> list[str]:
        return units.KINDS[self.dimension].usual.split()[:3]

    def _lines(self, key: str, number: float) -> Text:
        """The lines that would be right, in each common unit that makes the number plausible."""
        common, sizes = self._common_units, units.UNITS[self.dimension]
        fitting = [unit for unit in common if self.low <= abs(number) * sizes[unit] <= self.high]
        texts = [f'"{numerals.write(number)} {unit}"' for unit in fitting or common[:1]]
        if key in ("points", "holes", _IN_PAIR):
            return either(texts)
        key = {"start": "from", "end": "to"}.get(key, key)
        return either(
            f"{key} = [{text}]" if key in ("spans", "hinges") else f"{key} = {text}" for text in texts
        )


class Varying(Measure):
    """A quantity, or a pair of them that varies linearly from `from` to `to`."""

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        one = super().__get_pydantic_json_schema__()
        return {"anyOf": [one, {"type": "array", "items": one, "minItems": 2, "maxItems": 2}]}

    def read(self, given: Any, key: str) -> Any:
        if not isinstance(given, list | tuple):
            return super().read(given, key)
        if len(given) != 2:
            raise InputError(
                "it has {count} entries. Give one value, or a pair: at from, then at to.", count=len(given)
            )
        pair = []
        for number, each in enumerate(given, 1):
            with blaming(f"[{number}]"):
                pair.append(super().read(each, _IN_PAIR))
        return pair


@dataclass(frozen=True)
class Switch(Measure):
    """A quantity, one of a few words, or false for none. True leaves the key at its default."""

    words: tuple[str, ...] = ()

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return {"type": ["boolean", "number", "string"]}

    def read(self, given: Any, key: str) -> Any:
        if truth := match(str(given), ("true", "false")):
            return None if truth == "true" else False
        if isinstance(given, str) and given.strip()[:1].isalpha():
            return match(given, self.words) or choose(given, [*self.words, "false", Text("or a number")])
        return super().read(given, key)


def at_end(value: Any, end: int) -> float:
    """A value that may be a pair, at the start (0) or the end (1) of its stretch."""
    return value[end] if isinstance(value, list) else value


class Choice:
    """One of a few words, in any letter case. `also` has synonyms for some, with or without their accents."""

    def __init__(self, *words: str, also: Mapping[str, str] | None = None) -> None:
        self.words = words
        self._meant = {
            unaccented(each): word for word, others in (also or {}).items() for each in others.split()
        }

    def read(self, given: Any) -> str:
        if given in self.words:
            return given
        return self._meant.get(unaccented(str(given))) or choose(given, self.words)

    def __get_pydantic_core_schema__(self, *_: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return {"enum": list(self.words)}


class ScaledUnit(Choice):
    """A unit of one dimension, alone or with a factor, as "0.01 mm"."""

    def __init__(self, dimension: units.Dimension, also: Mapping[str, str] | None = None) -> None:
        super().__init__(*units.UNITS[dimension], also=also)
        self.dimension = dimension

    def read(self, given: Any) -> str:
        if not isinstance(given, str) or not re.match(r"\s*[-+.,0-9]", given):
            return super().read(given)
        if units.parse(given, self.dimension, (0.0, math.inf)) <= 0:
            raise InputError('"{text}" is no unit, since its factor is not positive.', text=given)
        return given

    def __get_pydantic_json_schema__(self, *_: Any) -> dict[str, Any]:
        return {"anyOf": [{"enum": list(self.words)}, {"type": "string", "pattern": "^[.,0-9]"}]}


def unaccented(word: str) -> str:
    return "".join(
        each for each in unicodedata.normalize("NFD", fold(word)) if not unicodedata.combining(each)
    )


def _within(*annotations: Any) -> Iterator[Any]:
    for each in annotations:
        yield each
        yield from _within(*get_args(each))


class Table(BaseModel):
    """A table of a case file."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    @functools.cache
    def attributes(cls) -> dict[str, str]:
        """Each key as a file spells it, with the name of its attribute."""
        return {field.alias or name: name for name, field in cls.model_fields.items()}

    @classmethod
    @functools.cache
    def kinds(cls) -> dict[str, Any]:
        """Each key that holds quantities, with their measure, or that holds tables, with their class."""
        return {
            field.alias or name: each
            for name, field in cls.model_fields.items()
            for each in _within(*field.metadata, field.annotation)
            if isinstance(each, Measure) or (type(each) is type(Table) and issubclass(each, Table))
        }

    @classmethod
    @functools.cache
    def types(cls, key: str) -> frozenset[type]:
        """The plain types that a key's value is made of. A choice of words is text."""
        within = _within(cls.model_fields[cls.attributes()[key]].annotation)
        plain = {str if isinstance(each, str) else get_origin(each) or each for each in within}
        return frozenset(plain & {bool, int, float, str, list, dict})

    @classmethod
    def expand(cls, given: Any) -> Any:
        """The table that a shorter form stands for."""
        return given

    @classmethod
    def other_keys(cls, table: dict[str, Any]) -> Collection[str]:
        """Keys that the user's own names add to this table."""
        return ()

    @model_validator(mode="before")
    @classmethod
    def _match_keys(cls, table: Any) -> Any:
        table = cls.expand(table)
        if not isinstance(table, dict) or table.keys() <= cls.attributes().keys():
            return table
        matched = {}
        for given, value in table.items():
            key = match(str(given), cls.attributes()) or match(str(given), cls.other_keys(table))
            if key is None:
                cure = suggest(str(given), dict.fromkeys([*cls.attributes(), *cls.other_keys(table)]))
                raise UnknownKey(Text("this key is unknown. {cure}", cure=cure), key=str(given))
            if key in matched:
                raise InputError("it is given twice, in two spellings. Keep one.", key=key)
            matched[key] = value
        return matched

    def get(self, key: str) -> Any:
        return getattr(self, self.attributes()[key])

    def given(self, *keys: str) -> list[str]:
        """Those of the keys that the file sets."""
        names, written = self.attributes(), self.__pydantic_fields_set__
        return [key for key in keys if names[key] in written and getattr(self, names[key]) is not None]

    def need(self, reason: Text, *keys: str) -> None:
        for key in keys:
            if self.get(key) is None:
                raise InputError("it is missing. Add it: {reason}", key=key, reason=reason)

    def refuse(self, reason: Text, *keys: str) -> None:
        for key in self.given(*keys):
            raise InputError(reason, key=key)


Position = Annotated[float, Measure("length", 0, 9e5, "any")]
StageName = Annotated[str, Field(coerce_numbers_to_str=True, min_length=1, max_length=100)]


class Stretch(Table):
    start: Position | None = Field(default=None, alias="from", description="Where it starts [the left end].")
    end: Position | None = Field(default=None, alias="to", description="Where it ends [the right end].")
