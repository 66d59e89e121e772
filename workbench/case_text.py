"""Change a case's text by key, and leave its other lines and its comments as they are.

tomlkit finds and writes the values. It counts the comments under a table as part of it, though they often
introduce the next one. So whole lines are added and taken out here, at the places that it finds.
"""

import re
import tomllib
import uuid
from collections.abc import Mapping
from typing import Any

import tomlkit

from ..cases.readers.toml import mended
from .tables import Steps, as_spelled, entries_at, value_at

Lines = tuple[int, int]  # where some whole lines of the text start and end
_KEY = r"""(?:[\w-]+|"[^"\n]*"|'[^'\n]*')"""
_HEADING = re.compile(r"^[ \t]*\[.*\n(?:[ \t]*(?:#.*)?\n)*\Z", re.MULTILINE)  # with no key after it
_SPACED_COMMENT = re.compile(r"""((?:[^"'#]|"[^"\\]*"|'[^']*')*?)(?<! )  +(#.*)""")
_COMMENTS = re.compile(r"(?:[ \t]*#.*\n)*")


class CaseText:
    """The text must be one that `parse_toml` reads. `tables` is what it holds at the moment."""

    def __init__(self, text: str) -> None:
        self._become(tomlkit.parse(mended(text)).as_string())

    def put(self, steps: Steps, value: Any) -> None:
        """Set a key or an entry. A new key goes under the last of its table, and a new table at the end."""
        *home, key = as_spelled(self.tables, steps)
        table = value_at(self.tables, home)
        if table is None:
            self._become(self.text + "\n" + tomlkit.dumps({str(home[0]): {key: value}}))
        elif isinstance(table, Mapping) and key not in table and (lines := self._lines_of_keys(home)):
            self._splice((lines[1], lines[1]), tomlkit.dumps({str(key): value}))
        else:
            self._become(_aligned(self.text, self._with([*home, key], value)))

    def drop(self, steps: Steps) -> None:
        """Take out a key, an entry or a table. A key that has a comment is switched off with a #."""
        value, steps = value_at(self.tables, steps), as_spelled(self.tables, steps)
        if value is None:
            return
        if isinstance(value, Mapping) and (lines := self._lines_of_table(steps)):
            self._splice((lines[0], lines[1] + self.text.startswith("\n", lines[1])), "")
        elif lines := self._lines_of_key(steps):
            own = self.text[slice(*lines)]
            self._splice(lines, re.sub(r"(?m)^(?=.)", "# ", own) if "#" in own else "")
        else:
            document = tomlkit.parse(self.text)
            del value_at(document, steps[:-1])[steps[-1]]
            self._become(document.as_string())

    def append(self, steps: Steps, value: Any) -> None:
        """Add an entry to a list in square brackets, which is made if need be."""
        if not isinstance(value_at(self.tables, steps), list):
            self.put(steps, [*entries_at(self.tables, steps), value])
            return
        document = tomlkit.parse(self.text)
        value_at(document, steps).append(value)
        self._become(_aligned(self.text, document.as_string()))

    def append_table(self, name: str, table: Mapping[str, Any]) -> None:
        """Add a [[table]] after the last of its name, and after the comments that hang under that one."""
        [name] = map(str, as_spelled(self.tables, [name]))
        earlier = entries_at(self.tables, [name])
        if earlier and (lines := self._lines_of_table(as_spelled(self.tables, [name, len(earlier) - 1]))):
            own = self.text[slice(*lines)]
            if not isinstance(self.tables[name], list):
                own = own.replace("[", "[[", 1).replace("]", "]]", 1)
            hanging = _COMMENTS.match(self.text, lines[1])
            assert hanging
            self._splice((lines[0], hanging.end()), f"{own}{hanging[0]}\n{tomlkit.dumps({name: [table]})}")
        else:  # there are none, or they are written in line
            self.drop([name])
            self._become(f"{self.text}\n{tomlkit.dumps({name: [*earlier, table]})}")

    def _become(self, text: str) -> None:
        self.text = text.removesuffix("\n") + "\n"
        self.tables = tomllib.loads(self.text)

    def _splice(self, lines: Lines, new: str) -> None:
        self._become(self.text[: lines[0]] + new + self.text[lines[1] :])

    def _with(self, steps: Steps, value: Any) -> str:
        document = tomlkit.parse(self.text)
        if isinstance(value, Mapping):
            value, keys = tomlkit.inline_table(), value
            value.update(keys)
        value_at(document, steps[:-1])[steps[-1]] = value
        return document.as_string()

    def _lines_of_key(self, steps: Steps) -> Lines | None:
        """Those of `key = value`. None for one that shares its line, or has dots, and for a table."""
        mark = uuid.uuid4().hex
        if isinstance(steps[-1], int):
            return None
        marked = self._with(steps, mark)
        found = re.search(rf'^[ \t]*{_KEY}[ \t]*=[ \t]*"{mark}"[ \t]*(#.*)?\n', marked, re.MULTILINE)
        if not found:
            return None
        above, below = marked[: found.start()], marked[found.end() :]
        in_place = self.text.startswith(above) and self.text.endswith(below)
        return (len(above), len(self.text) - len(below)) if in_place else None

    def _lines_of_keys(self, steps: Steps) -> Lines | None:
        """From the first plain key of a table to its last."""
        table = value_at(self.tables, steps)
        keys = [key for key, value in table.items() if not _holds_tables(value)]
        first, last = (
            (self._lines_of_key([*steps, key]) for key in (keys[0], keys[-1])) if keys else (None, None)
        )
        return (first[0], last[1]) if first and last else None

    def _lines_of_table(self, steps: Steps) -> Lines | None:
        """From a table's heading to its last key. None for one with no heading, or with tables inside."""
        table = value_at(self.tables, steps)
        if not isinstance(table, Mapping) or any(map(_holds_tables, table.values())):
            return None
        keys = self._lines_of_keys(steps)
        heading = keys and _HEADING.search(self.text[: keys[0]])
        return (heading.start(), keys[1]) if keys and heading else None


def _aligned(old: str, new: str) -> str:
    """The new text, with the comment of a changed line back in its column if there is room."""
    lines = new.split("\n")
    for number, (before, after) in enumerate(zip(old.split("\n"), lines, strict=False)):
        if before != after:
            was, found = _SPACED_COMMENT.fullmatch(before), _SPACED_COMMENT.fullmatch(after)
            if was and found and was[2] == found[2]:
                lines[number] = f"{found[1]}  ".ljust(was.start(2)) + found[2]
            break
    return "\n".join(lines)


def _holds_tables(value: Any) -> bool:
    return isinstance(value, Mapping) or (
        isinstance(value, list) and any(isinstance(each, Mapping) for each in value)
    )
