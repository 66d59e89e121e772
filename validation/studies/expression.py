"""Arithmetic in a study file, such as "section.height - 5 cm", with its units checked. It can run no code."""

import ast
import functools
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any

from ...cases import numerals, units
from ...errors import InputError
from ...messages import Text

BASE_UNITS = ("N", "mm", "month", "°C")
Powers = tuple[float, ...]  # of the base units
POWERS = {dimension: kind.powers for dimension, kind in units.KINDS.items()}
PLAIN = POWERS["ratio"]
MAX_LENGTH = 300
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "min": min,
    "max": max,
    "abs": abs,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "log": math.log,
    "round": lambda value: float(round(value)),
}
_UNITS = "|".join(
    re.escape(unit).replace(r"\.", "[.·]?")  # kN.m, kN·m or kNm
    for unit in sorted({u for each in units.UNITS.values() for u in each if u}, key=len)[::-1]
)
_TERM = re.compile(
    rf"(?P<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)"
    rf"(?:\s*(?P<unit>{_UNITS})(?:(?P<square>\s*\*\*\s*2)|(?P<raised>(?=\s*\*\*)))?(?![\w.\[]))?"
    r"|(?P<name>[^\W\d](?:[\w.]|\[\d+\])*)(?P<call>\s*\()?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Expression:
    """`code` holds only arithmetic on v0, v1, ...: `terms` has a number or the name of a value for each."""

    text: str
    code: str
    terms: tuple[float | str, ...]
    powers: Powers

    def __call__(self, values: Mapping[str, Any]) -> float:
        scope = {f"v{i}": float(values[t] if isinstance(t, str) else t) for i, t in enumerate(self.terms)}
        try:
            value = float(eval(_compiled(self.code), {"__builtins__": {}, **_FUNCTIONS}, scope))
        except (ArithmeticError, ValueError, TypeError):
            value = math.nan
        if not math.isfinite(value):
            raise InputError('"{formula}" has no finite value for these inputs.', formula=self.text)
        return value


def parse(text: str, resolve: Callable[[str], tuple[float | str, Powers]]) -> Expression:
    """`resolve` gives a name's fixed value, or its key among a run's values, and what it measures."""
    if len(text) > MAX_LENGTH:
        raise InputError("it is longer than {limit} letters. Split it into several lines.", limit=MAX_LENGTH)
    if re.search(r"\d,\d", text):
        raise InputError("in a formula, write decimals with a point, and put a space after a comma.")
    terms: list[tuple[float | str, Powers]] = []

    def place(found: re.Match[str]) -> str:
        if found["call"]:
            if found["name"] not in _FUNCTIONS:
                raise InputError(
                    "{name}() is unknown. Use {functions}.", name=found["name"], functions=list(_FUNCTIONS)
                )
            return found[0]
        if found["name"]:
            terms.append(resolve(found["name"]))
        elif found["unit"]:
            if found["raised"] is not None:  # 2 m^3 must not pass for (2 m)^3
                raise InputError(
                    "{term} is raised to a power. Put brackets around what is raised.", term=found[0]
                )
            value, dimension = units.parse_any(
                f"{found['number']} {found['unit']}{'2' * bool(found['square'])}"
            )
            terms.append((value, POWERS[dimension]))
        else:
            terms.append((float(found[0]), PLAIN))
        return f" v{len(terms) - 1} "

    code = _TERM.sub(place, numerals.tidy(text).replace("²", "2").replace("^", "**")).strip()
    try:
        powers = _powers(ast.parse(code, mode="eval").body, terms)
    except InputError:
        raise
    except (SyntaxError, ValueError, ArithmeticError, NameError, TypeError):
        raise InputError(
            '"{text}" is not a formula. Use names, numbers with units, + - * / ^ and brackets.', text=text
        ) from None
    return Expression(text, code, tuple(term for term, _ in terms), powers)


def describe(powers: Powers) -> Text:
    """What a value measures, in words."""
    if powers == PLAIN:
        return Text("a plain number")
    if name := next((kind.name for kind in units.KINDS.values() if kind.powers == powers), None):
        return Text("of {dimension}", dimension=name)
    factors = (f"{unit}^{power:g}" for unit, power in zip(BASE_UNITS, powers, strict=True) if power)
    return Text("in {unit}", unit="·".join(factors))


@functools.lru_cache(maxsize=256)
def _compiled(code: str) -> CodeType:
    return compile(code, "<study>", "eval")


def _combine(first: Powers, second: Powers, times: float) -> Powers:
    return tuple(round(a + times * b, 9) for a, b in zip(first, second, strict=True))


def _powers(node: ast.expr, terms: list[tuple[float | str, Powers]]) -> Powers:
    """What a node measures. Anything but arithmetic is a SyntaxError."""
    match node:
        case ast.Name(name) if re.fullmatch(r"v\d+", name):
            return terms[int(name[1:])][1]
        case ast.UnaryOp(ast.USub() | ast.UAdd(), operand):
            return _powers(operand, terms)
        case ast.BinOp(left, ast.Mult() | ast.Div() as operator, right):
            sign = 1 if isinstance(operator, ast.Mult) else -1
            return _combine(_powers(left, terms), _powers(right, terms), sign)
        case ast.BinOp(left, ast.Add() | ast.Sub(), right):
            return _same(_powers(left, terms), _powers(right, terms))
        case ast.BinOp(left, ast.Pow(), right):
            base, _ = _powers(left, terms), _same(_powers(right, terms), PLAIN)
            if base == PLAIN:
                return PLAIN
            fixed = {f"v{i}": term for i, (term, _) in enumerate(terms) if not isinstance(term, str)}
            return _combine(PLAIN, base, eval(ast.unparse(right), {"__builtins__": {}}, fixed))
        case ast.Call(ast.Name("min" | "max"), [_, _, *_] as arguments, []):
            return functools.reduce(_same, (_powers(each, terms) for each in arguments))
        case ast.Call(ast.Name("abs" | "sqrt" as name), [argument], []):
            return _combine(PLAIN, _powers(argument, terms), 0.5 if name == "sqrt" else 1)
        case ast.Call(ast.Name("exp" | "log" | "round"), [argument], []):
            return _same(_powers(argument, terms), PLAIN)
    raise SyntaxError


def _same(first: Powers, second: Powers) -> Powers:
    if first != second:
        raise InputError(
            "one term is {first} and another is {second}. Give each number its unit, as in 5 cm.",
            first=describe(first),
            second=describe(second),
        )
    return first
