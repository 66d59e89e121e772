"""The one error that bad input raises, in every part of the package."""

import contextlib
import errno
import math
import os
from collections.abc import Iterator
from typing import Any

from .messages import Text, joined, printable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the cure.

    message: a template for the other keywords, as `Text` takes it, or a `Text`.
    key, line: the key at fault, such as "bars[2].depth", and its line in the file, where they are known.
    values: what fills the template's fields.
    within: the file or other whole that they belong to, outermost first.

    An error that lists several faults of a case also has `errors`, with one for each.
    """

    def __init__(
        self, message: str = "", /, *, key: str | None = None, line: int | None = None, **values: Any
    ) -> None:
        self.message = message if isinstance(message, Text) else Text(str(message), **values)
        self.key, self.line = key, line
        self.within: tuple[str, ...] = ()
        super().__init__(self.message)

    @property
    def text(self) -> Text:
        """The place, then the message."""
        line = self.line and Text("line {number}", number=self.line)
        return joined([part for part in (*self.within, line, self.key, self.message) if part], ": ")

    def __str__(self) -> str:
        return "\n".join(map(printable, self.text.split("\n")))  # a traceback prints it


@contextlib.contextmanager
def naming(label: object) -> Iterator[None]:
    """Put the name of a file, or of another whole, before any input error of the block."""
    try:
        yield
    except InputError as error:
        error.within = (label if isinstance(label, str) else str(label), *error.within)
        raise


@contextlib.contextmanager
def blaming(key: str) -> Iterator[None]:
    """Give any input error of the block this key, in place of the general one that it had."""
    try:
        yield
    except InputError as error:
        error.key = key
        raise


def cause_of(error: BaseException) -> Text:
    """What a user's own code raised. If that was one of our errors, it can still be translated."""
    if isinstance(error, InputError):
        words: str = error.text
    else:
        words = str(error.msg if isinstance(error, SyntaxError) else error)
    return joined([type(error).__name__, words], ": ")


def reason_for(error: OSError) -> str:
    """Why a file could not be used. The system's common reasons are repeated here, to be translated."""
    reasons: dict[int | None, Text] = {
        errno.EACCES: Text("Permission denied"),
        errno.EEXIST: Text("File exists"),
        errno.EFBIG: Text("File too large"),
        errno.EISDIR: Text("Is a directory"),
        errno.ENAMETOOLONG: Text("File name too long"),
        errno.ENOENT: Text("No such file or directory"),
        errno.ENOSPC: Text("No space left on device"),
        errno.ENOTDIR: Text("Not a directory"),
        errno.EPERM: Text("Operation not permitted"),
        errno.EROFS: Text("Read-only file system"),
    }
    return reasons.get(error.errno) or (
        os.strerror(error.errno) if error.errno else " ".join(str(error).split())
    )


def require_positive(owner: str, **values: float | None) -> None:
    """Refuse zero, negative, infinite and NaN values. None stands for a default and passes."""
    for name, value in values.items():
        if value is not None and not 0.0 < value < math.inf:
            raise InputError(
                "{name} is {value:g}; give a finite value above zero.", key=owner, name=name, value=value
            )


def require_finite(owner: str, **values: float | None) -> None:
    """Refuse infinite and NaN values. None stands for a default and passes."""
    for name, value in values.items():
        if value is not None and not math.isfinite(value):
            raise InputError("{name} is {value:g}; give a finite value.", key=owner, name=name, value=value)
