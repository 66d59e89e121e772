"""All that the server has of the disk. It is read at the start, so that no request can name a file."""

import contextlib
import hashlib
from pathlib import Path
from typing import Any, NamedTuple

from ..cases import library
from ..cases.readers.measured import curve_path
from ..cases.readers.text import decode, read_bytes
from ..cases.readers.toml import parse_toml
from ..errors import InputError, naming
from ..messages import Text
from ..output.language import Lang, Language
from ..start import template_text
from .case_text import CaseText
from .requests import MAX_CASE_BYTES, MAX_CURVE_BYTES, NO_FILE, CurveName, Draft
from .tables import value_at

NEW, OWN = "new", "own"  # the keys of a new case and of the user's, beside the ids of the shipped ones
MAX_DROPPED = 8  # curves that are held. A page sends its own again if it is asked to


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]


class Item(NamedTuple):
    """A case to start from. It has no `curve` if it names none, or if that file could not be read."""

    id: str
    name: str
    text: str
    curve: CurveName | None = None


class Shelf:
    """`start` is the key of the case that a page opens with. A curve is held as its file's bytes."""

    def __init__(self, source: str | Path | None) -> None:
        self._held: dict[str, bytes] = {}  # by digest, as are the dropped ones
        self._dropped: dict[str, bytes] = {}
        self.items = {
            name: self._read(library.shipped(name)) for name in library.examples() + library.bundled()
        }
        bundled = [item.curve for item in self.items.values() if item.curve]
        self._bundled = {curve.digest for curve in bundled}
        # Only these are found by name alone, since many users' cases call theirs test.csv.
        self.named = {curve.name: self._held[curve.digest] for curve in bundled}
        self.start = NEW
        if source is not None:
            path = library.find(source)
            if path.stem in self.items and path == library.shipped(path.stem):
                self.start = path.stem
            else:
                self.start, self.items[OWN] = OWN, self._read(path)

    def opened(self, key: str, say: Language) -> dict[str, Any]:
        """For the page. `origin` tells its drafts of this text from those of any other."""
        item = _new_item(say) if key == NEW else self.items[key]
        digest = item.curve and item.curve.digest
        return {
            "key": key,
            "id": item.id,
            "text": item.text,
            "origin": key if key == NEW else digest_of(f"{item.id} {digest} {item.text}".encode()),
            "curve": item.curve and item.curve.model_dump() | {"bundled": digest in self._bundled},
        }

    def for_program(self, text: str, lang: Lang) -> Draft:
        """A text sent to /api/run. It may name the curve of the user's starting case."""
        if (own := self.items.get(OWN)) is None:
            return Draft(text=text, lang=lang)
        return Draft(text=text, id=own.id if text == own.text else NO_FILE, curve=own.curve, lang=lang)

    def keep(self, content: bytes) -> str:
        """Hold a curve that a page has sent, and return its digest."""
        digest = digest_of(content)
        others = [pair for pair in self._dropped.items() if pair[0] != digest]
        self._dropped = dict([*others, (digest, content)][-MAX_DROPPED:])
        return digest

    def content(self, digest: str) -> bytes | None:
        return self._held.get(digest, self._dropped.get(digest))

    def curves(self, own: CurveName | None) -> dict[str, bytes] | None:
        """Those that a draft may name. None if its `own` is not held."""
        if own is None:
            return self.named
        content = self.content(own.digest)
        return None if content is None else self.named | {own.name: content}

    def _read(self, path: Path) -> Item:
        """A case with faults, or with no file for its curve, still opens. The page then names the fault."""
        with naming(path):
            text = decode(read_bytes(path, MAX_CASE_BYTES))
        name, curve = path.stem, None
        with contextlib.suppress(InputError):
            tables = parse_toml(text)
            name = str(value_at(tables, ["name"]) or name)
            file = value_at(tables, ["measured", "curve"])
            if isinstance(file, str) and (
                content := read_bytes(curve_path(file, path.parent), MAX_CURVE_BYTES)
            ):
                curve = CurveName(name=file, digest=digest_of(content))
                self._held[curve.digest] = content
        return Item(path.stem, name, text, curve)


def _new_item(say: Language) -> Item:
    case, name = CaseText(template_text(say)), say(Text("My beam"))
    case.put(["name"], name)
    return Item(say(Text("beam")), name, case.text)
