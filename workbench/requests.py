"""What a page may ask, how much of it, and what it gets back."""

import json
from typing import Any, NamedTuple

from pydantic import BaseModel, Field

from ..cases.readers import sheets, toml
from ..errors import InputError
from ..output.language import Lang, Language
from .edits import Edit

MAX_CASE_BYTES, MAX_CURVE_BYTES = toml.MAX_BYTES, sheets.MAX_BYTES  # as on the command line
MAX_DRAFT_BYTES = 2 * MAX_CASE_BYTES  # JSON escapes every quote and end of line
NO_FILE = "case"  # the id of a text that comes from no file


class CurveName(BaseModel):
    """A measured curve that the server holds, and the name by which a case calls it."""

    name: str
    digest: str


class Draft(BaseModel):
    """A case as the page has it: a text, and the edits of its forms that are not yet in that text.

    id: stands for the stem of its file. It is never opened.
    code: for the code check.
    """

    text: str = Field(max_length=MAX_CASE_BYTES)
    edits: list[Edit] = Field(default_factory=list, max_length=1000)
    id: str = Field(default=NO_FILE, max_length=300)
    curve: CurveName | None = None
    lang: Lang = Lang.en
    code: str = Field(default="nbr6118-2023", max_length=100)


class Reply(NamedTuple):
    content: bytes
    media_type: str = "application/json"
    status: int = 200


def as_json(data: Any, status: int = 200) -> Reply:
    return Reply(json.dumps(data, allow_nan=False, separators=(",", ":")).encode(), status=status)


def faults_of(error: InputError, say: Language) -> list[dict[str, Any]]:
    """Each fault with its place. `message` is for beside its field, and `text` for anywhere.

    `undecided` says that a measured curve could be read, if a key settled what its file leaves open.
    """
    faults = getattr(error, "errors", None) or [error]
    for each in faults:
        each.within = ()  # the page has one case, and it has no file
    return [
        {
            "key": each.key,
            "line": each.line,
            "message": say(each.message),
            "text": say(each.text),
            "undecided": isinstance(each.__cause__, sheets.Undecided),
        }
        for each in faults
    ]


def refusal(error: InputError, lang: str, status: int = 400) -> Reply:
    faults = faults_of(error, Language(lang))
    return as_json({"error": "\n".join(each["text"] for each in faults), "errors": faults}, status)
