"""Users' files as text, whichever program saved them."""

import logging
import re
from pathlib import Path

from ...errors import InputError, reason_for

# It takes an empty file for a garbled one, and would say so on the terminal.
logging.getLogger("bs4.dammit").addHandler(logging.NullHandler())
# A machine may pad a line or a cell with NUL. It is no padding within a word, among other control
# codes, or where there are no lines.
_BINARY = re.compile(r"[\w.]\0+[\w.]|[\x01-\x08\x0e-\x19]|\A[^\n]*\Z")


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            if path.is_dir():
                raise InputError("it is a folder, not a file.")
            raise InputError("there is no such file. Check its name.")
        if path.stat().st_size <= limit:
            return path.read_bytes()
    except OSError as error:
        raise InputError("it cannot be read: {reason}.", reason=reason_for(error)) from None
    raise InputError(
        "it is larger than the limit of {limit:g} MB. Check that it is the right file.", limit=limit / 1e6
    )


def decode(content: bytes) -> str:
    """UTF-8, Windows-1252, or the UTF-16 that a byte-order mark announces; any line ending."""
    from bs4 import UnicodeDammit  # slow to import, and not every command reads a file

    text = UnicodeDammit(content, user_encodings=["utf-8", "windows-1252"]).unicode_markup or ""
    if "\0" in text and _BINARY.search(text):
        raise InputError("it is not a text file. Save it as plain text, best in UTF-8.")
    return text.replace("\0", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
