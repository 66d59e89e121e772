"""Letters that a stream's encoding lacks. On Windows, output to a file or a pipe has no Greek, for one.

The stream keeps its encoding, since that is the one that the program at its other end expects.
"""

import codecs
import io
import unicodedata
from typing import TextIO

SIGNS = {
    **{"−": "-", "─": "-", "·": "*", "×": "x", "′": "'", "⁻": "^-", "√": "sqrt ", "∫": "integral "},
    **{"≤": "<=", "≥": ">=", "±": "+/-", "→": "->", "∞": "infinity", "‰": " per mil", "°": " deg ", "µ": "u"},
}


def spell_out_missing_letters(*streams: TextIO) -> None:
    """Have "γc ≤ 1.4" come out as "gamma_c <= 1.4" where it cannot be written as it is."""
    codecs.register_error("flexura.spell_out", _spell_out)
    for stream in streams:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="flexura.spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """What stands for the first letter at fault, and where to go on."""
    assert isinstance(error, UnicodeEncodeError)
    letter, after = error.object[error.start], error.start + 1
    match unicodedata.name(letter, "").lower().split():
        case ["greek", size, "letter", name]:
            name = name.replace("lamda", "lambda")  # as Unicode spells it
            has_subscript = error.object[after : after + 1].isalnum()
            return (name.title() if size == "capital" else name) + "_" * has_subscript, after
    plain = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()  # ⁴ is 4, and ç is c
    return SIGNS.get(letter) or plain or letter.encode("ascii", "backslashreplace").decode(), after
