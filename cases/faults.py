"""Check the tables of a case or a study against their schema, and put every fault in the user's words."""

import re
from typing import Any, TypeVar

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from ..errors import InputError
from ..messages import Text, joined
from .keys import Table, UnknownKey, either, fold, match
from .paths import path_of
from .schema import OLDER, CaseFile

_MOST_FAULTS = 8  # that one message shows
File = TypeVar("File", bound=Table)


class Faults(InputError):
    """Several faults in one case. Each of `errors` has its own key."""

    errors: tuple[InputError, ...] = ()


def check(data: dict[str, Any], schema: type[File], format: int) -> File:
    """Check every table and convert every quantity."""
    version = next((value for key, value in data.items() if fold(str(key)) == "format"), format)
    if version not in (format, str(format)):
        raise InputError(
            "it is {given}, and this flexura reads format {known}. "
            "Upgrade flexura if the file is from a newer one; otherwise write format = {known}.",
            key="format",
            given=str(version),
            known=format,
        )
    errors: dict[str, InputError] = {}
    try:
        return schema.model_validate(data)
    except ValidationError as invalid:
        for fault in invalid.errors(include_url=False):
            key = _key(fault)
            errors.setdefault(key, InputError(_cure(fault, schema), key=key))
    if len(errors) == 1:
        raise errors[key]
    faults = Faults(joined([error.text for error in errors.values()][:_MOST_FAULTS], "\n  "))
    faults.errors = tuple(errors.values())
    raise faults


def _key(fault: ErrorDetails) -> str:
    """The key at fault, as a path from the top of the file."""
    # Pydantic adds to the path the alternative that it tried, for a key that takes a number or text.
    parts = [part for part in fault["loc"] if not re.fullmatch(r"str|float|int|bool|function-.*", str(part))]
    if key := getattr(fault.get("ctx", {}).get("error"), "key", None):
        parts.append(key)
    return path_of(parts).replace(OLDER, "").replace(".[", "[")  # a pair gives its own index


def _cure(fault: ErrorDetails, schema: type[Table]) -> Text:
    context, kind = fault.get("ctx", {}), fault["type"]
    cause = context.get("error")
    if isinstance(cause, UnknownKey) and schema is CaseFile:
        key, tables = str(cause.key), CaseFile.kinds().items()
        if homes := [f"[{name}]" for name, table in tables if match(key, table.attributes())]:
            return joined([cause.message, Text("Or move it under {tables}.", tables=either(homes))])
        if not fault["loc"] and isinstance(fault["input"].get(key), dict):
            cure = Text(
                'If it is a material, give material = "{table}" to a row of bars or a region.', table=key
            )
            return joined([cause.message, cure])
    if isinstance(cause, InputError):
        return cause.message
    match kind:
        case "missing" if len(fault["loc"]) == 1:
            return Text(
                "the table [{table}] is missing. Add it; `flexura new FILE` writes a case to start from.",
                table=fault["loc"][0],
            )
        case "missing" if fault["loc"][::2] == ("tendons", "type"):
            return Text('it is missing. Add type = "pretensioned" or type = "post_tensioned".')
        case "missing":
            return Text("it is missing. Add it.")
        case "too_long":
            return Text("it has {actual_length} entries; give at most {max_length}.", **context)
        case "too_short":
            return Text("it has {actual_length} entries; give at least {min_length}.", **context)
        case "greater_than_equal":
            return Text("it is too small; give at least {ge}.", **context)
        case "less_than_equal":
            return Text("it is over the limit; give at most {le}.", **context)
    needs = {
        "bool": Text("write true or false."),
        "int": Text("it needs a whole number, such as 2."),
        "float": Text("it needs a number, or a quantity in quotes."),
        "string": Text("it needs text in quotes."),
        "list": Text("it needs a list in square brackets."),
        "dict": (table := Text("it needs a table: a heading in square brackets, with its keys below.")),
        "model": table,
    }
    return needs.get(kind.partition("_")[0], Text("it cannot take this value. See the manual for its form."))
