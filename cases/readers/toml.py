"""TOML as people type it."""

import re
import tomllib
from typing import Any

from ...errors import InputError
from ...messages import Text

MAX_BYTES = 1_000_000
MAX_PARTS = 20  # of a dotted key. tomllib's time and memory grow with their square
_DOTTED = rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:\\.|[^"\\\n])*+"|'[^'\n]*+')[ \t]*+){{{MAX_PARTS}}}"""

# What people type that TOML does not allow.
# Plain lines, strings and comments are matched only to be passed over.
_SLIPS = re.compile(
    r"""(?P<path>^[ \t]*curve[ \t]*=[ \t]*"[^"\n]*\\[^"\n]*")
    | ^(?:(?:\w+\ =\ (?:\[?"[^"\\\n]*"\]?|[0-9]{1,99}) | \[+\w+\]+ | )\n)+
    | \#.* | \"{3}[\s\S]*?(?:\"{3}|\Z) | '{3}[\s\S]*?(?:'{3}|\Z) | "(?:\\.|[^"\\\n]+)*+"? | '[^'\n]*'?
    | [“”„](?P<curly>[^“”"\n]*)[“”"]
    | =[ \t\xa0]*(?:(?P<comma>[-+]?[0-9]+,[0-9]+(?:e[-+]?[0-9]+)?) | (?P<truth>true|false)\b)
    | (?P<space>\xa0 | ^```\w*)
    | (?P<endless>\b0[xob][0-9a-f_]{1000,} | """
    + _DOTTED
    + ")",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)


def parse_toml(text: str) -> dict[str, Any]:
    """TOML, allowing decimal commas, True, curly quotes, a code fence and a Windows path to the curve."""
    try:
        return tomllib.loads(mended(text))
    except (ValueError, RecursionError) as error:
        place = re.search(r"at line (\d+)", str(error))  # before Python 3.14, the error has no `lineno`
    lines = text.rstrip().split("\n")
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line, above = lines[number - 1].strip(), "\n".join(lines[: number - 1])
    raise InputError(
        "`{text}` is not valid TOML. {cure}", line=number, text=line[:80], cure=_cure(line, above)
    )


def mended(text: str) -> str:
    """The same text with those slips put right."""
    return _SLIPS.sub(_mend, text)


def _mend(slip: re.Match[str]) -> str:
    kind = slip.lastgroup
    if kind is None:
        return slip[0]
    text = slip[kind]
    if kind == "endless":  # a number that Python would read and then refuse to print, or such a key
        return "?"
    if kind == "path":
        return re.sub(r"\\+", "/", text)
    return {"curly": f'"{text}"', "comma": f'= "{text}"', "truth": f"= {text.lower()}", "space": " "}[kind]


def _is_valid(text: str) -> bool:
    try:
        tomllib.loads(mended(text))
    except (ValueError, RecursionError):
        return False
    return True


def _cure(line: str, above: str) -> Text:
    if not _is_valid(above):
        return Text(
            "It continues a list or a text that opens above it. Close every quote and bracket, put commas "
            "between entries, and give each key once."
        )
    if re.search(_DOTTED, line[:2000]):
        return Text("A key may have {most} dotted parts at most.", most=MAX_PARTS)
    if _is_valid(line):
        return Text("Give each key once. A table that repeats takes double brackets, as in [[bars]].")
    if line.startswith("["):
        return Text("Write a table's heading on a line of its own, in English, as in [steel] or [[bars]].")
    if bare := re.fullmatch(r"(\w+) *= *([^\"'\[{#]+?) *(#.*)?", line[:200]):
        return Text('Put the value in quotes: {name} = "{value}".', name=bare[1], value=bare[2])
    return Text('Write each line as key = "value", and close every quote and bracket.')
