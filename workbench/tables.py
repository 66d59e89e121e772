"""Find one's way in a case's tables as they are written: in any spelling, and perhaps with faults."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..cases.keys import match

Steps = Sequence[str | int]  # keys, and entries counted from 0


def as_spelled(tables: Any, steps: Steps) -> list[str | int]:
    """The same steps in the case's own spelling, and without the 0 of one entry that has no list."""
    spelled: list[str | int] = []
    for step in steps:
        if isinstance(step, str):
            spelled.append((isinstance(tables, Mapping) and match(step, tables)) or step)
        elif step or tables is None or isinstance(tables, list):
            spelled.append(step)
        else:
            continue
        tables = _within(tables, spelled[-1])
    return spelled


def value_at(tables: Any, steps: Steps) -> Any:
    """None where the case has nothing."""
    for step in as_spelled(tables, steps):
        tables = _within(tables, step)
    return tables


def entries_at(tables: Any, steps: Steps) -> list[Any]:
    """A list, which a case may write as its only entry."""
    value = value_at(tables, steps)
    return [] if value is None else value if isinstance(value, list) else [value]


def leaves(tables: Any, steps: Steps = ()) -> Iterator[tuple[Steps, Any]]:
    """Every plain value, with the steps to it."""
    if not isinstance(tables, Mapping | list):
        yield steps, tables
        return
    for step, inner in tables.items() if isinstance(tables, Mapping) else enumerate(tables):
        yield from leaves(inner, (*steps, step))


def _within(tables: Any, step: str | int) -> Any:
    if isinstance(step, str):
        return tables.get(step) if isinstance(tables, Mapping) else None
    return tables[step] if isinstance(tables, list) and step < len(tables) else None
