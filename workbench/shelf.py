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
    """A case to start from. `curve` is the name by which it calls its measured curve."""

    id: str
    name: str
    text: str
    curve: str | None = None
    recording: bytes | None = None


class Shelf:
    """`start` is the key of the case that a page opens with."""

    def __init__(self, source: str | Path | None) -> None:
        shipped = {name: _item(library.shipped(name)) for name in library.examples() + library.bundled()}
        self.start, self.items = NEW, dict(shipped)
        if source is not None:
            path = library.find(source)
            self.start = path.stem if path.stem in shipped and path == library.shipped(path.stem) else OWN
            self.items[self.start] = _item(path)
        # Many a case calls its curve test.csv, so the user's own is never found by its name alone.
        self.named = {
            each.curve: each.recording for each in shipped.values() if each.curve and each.recording
        }
        self._bundled = {digest_of(each.recording) for each in shipped.values() if each.recording}
        self._held = {
            digest_of(each.recording): each.recording for each in self.items.values() if each.recording
        }
        self._dropped: dict[str, bytes] = {}

    def opened(self, key: str, say: Language) -> dict[str, Any]:
        """For the page. `origin` tells its drafts of this text from those of any other."""
        item = _new_item(say) if key == NEW else self.items[key]
        digest = item.recording and digest_of(item.recording)
        return {
            "key": key,
            "id": item.id,
            "text": item.text,
            "origin": key if key == NEW else digest_of(f"{item.id} {digest} {item.text}".encode()),
            "curve": {"name": item.curve, "digest": digest, "bundled": digest in self._bundled}
            if digest
            else None,
        }

    def for_program(self, text: str, lang: Lang) -> Draft:
        """A text that comes from no page. It may name the starting case's curve."""
        start = self.items.get(OWN, Item("", "", ""))
        own = (
            CurveName(name=start.curve, digest=digest_of(start.recording))
            if start.curve and start.recording
            else None
        )
        return Draft(
            text=text, id=start.id if start.text and text == start.text else NO_FILE, curve=own, lang=lang
        )

    def keep(self, recording: bytes) -> str:
        """Hold a curve that a page has sent, and return its digest."""
        digest = digest_of(recording)
        others = [pair for pair in self._dropped.items() if pair[0] != digest]
        self._dropped = dict([*others, (digest, recording)][-MAX_DROPPED:])
        return digest

    def recording(self, digest: str) -> bytes | None:
        return self._held.get(digest, self._dropped.get(digest))

    def curves(self, own: CurveName | None) -> dict[str, bytes] | None:
        """Those that a draft may name. None if its `own` is not held."""
        if own is None:
            return self.named
        recording = self.recording(own.digest)
        return None if recording is None else self.named | {own.name: recording}


def _new_item(say: Language) -> Item:
    case, name = CaseText(template_text(say)), say(Text("My beam"))
    case.put(["name"], name)
    return Item(say(Text("beam")), name, case.text)


def _item(path: Path) -> Item:
    """A case with faults, or with no file for its curve, still opens. The page then names the fault."""
    with naming(path):
        text = decode(read_bytes(path, MAX_CASE_BYTES))
    item = Item(path.stem, path.stem, text)
    with contextlib.suppress(InputError):
        tables = parse_toml(text)
        item = item._replace(name=str(value_at(tables, ["name"]) or path.stem))
        if isinstance(curve := value_at(tables, ["measured", "curve"]), str):
            return item._replace(
                curve=curve, recording=read_bytes(curve_path(curve, path.parent), MAX_CURVE_BYTES)
            )
    return item
