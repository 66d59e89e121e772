"""Where the beams of a fit come from: cases, folders, tables and studies."""

import functools
import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ... import cases
from ...cases import Case, library
from ...cases.keys import match
from ...cases.readers.text import decode, read_bytes
from ...cases.readers.toml import MAX_BYTES, parse_toml
from ...errors import InputError, naming
from .. import studies
from ..sources import read_folder
from ..studies import Study
from ..studies.reader import shipped_studies
from .results import LeftOut

Source = str | Path | Case | Study
MAX_BEAMS = 5000  # all are held in memory, and each is worked out for every trial


class PendingBeam(NamedTuple):
    """A beam that is yet to be built. `key` is the same for one that is named twice."""

    id: str
    key: object
    case: Callable[[], Case]


def with_studies(sources: Sequence[Source]) -> list[Source]:
    """The same sources, with each study file or shipped study read."""
    return [
        studies.load_study(each) if isinstance(each, str | Path) and _is_study(each) else each
        for each in sources
    ]


def entries_of(
    sources: Sequence[Source], base: str | Path | None, measured: bool
) -> list[PendingBeam | LeftOut]:
    """Each beam once; with no sources, the bundled ones. `measured` reads their curves."""
    library.check_base(
        base, [each for each in sources if isinstance(each, str | Path) and library.is_table(each)]
    )
    found: dict[object, tuple[int, PendingBeam | LeftOut]] = {}
    for number, source in enumerate(sources or map(library.shipped, library.bundled()), 1):
        for each in _entries(source, base, measured):
            found.setdefault(each.key if isinstance(each, PendingBeam) else each, (number, each))
            if len(found) > MAX_BEAMS:
                raise InputError("A fit takes at most {most} beams. Give fewer.", most=MAX_BEAMS)
    return _named_apart(list(found.values()))


def _named_apart(found: Sequence[tuple[int, PendingBeam | LeftOut]]) -> list[PendingBeam | LeftOut]:
    """Where sources share an id, as two studies made from dicts do, their numbers go before all their ids."""
    sources_of = defaultdict[str, set[int]](set)
    for number, each in found:
        sources_of[each.id].add(number)
    clashing = {number for numbers in sources_of.values() if len(numbers) > 1 for number in numbers}
    return [
        each._replace(id=f"{number}: {each.id}") if number in clashing else each for number, each in found
    ]


def _entries(source: Source, base: str | Path | None, measured: bool) -> Iterator[PendingBeam | LeftOut]:
    """A bad file that is named stops everything. One in a folder, or a bad row, stops nothing else."""
    if isinstance(source, Case):
        yield _built(source, source)
    elif isinstance(source, Study):
        yield from _runs(source)
    elif os.path.isdir(source):
        for path in read_folder(Path(source), "").cases:
            assert isinstance(path, Path)
            yield PendingBeam(
                path.stem, path.resolve(), functools.partial(cases.load, path, measured=measured)
            )
    elif library.is_table(source):
        table = cases.load_table(source, base, measured=measured)
        yield from (LeftOut(Path(source).name, error.text, faulty=True) for error in table.problems)
        yield from (_built(case, (case.path.resolve(), case.row and case.row.number)) for case in table)
    else:
        case = cases.load(source, measured=measured)
        yield _built(case, case.path.resolve())


def _runs(study: Study) -> Iterator[PendingBeam]:
    if study.method == "importance_sampling":
        raise InputError(
            "{study}: importance sampling aims its runs as it goes, so its beams are not known beforehand. "
            "Give the study another method.",
            study=study.id,
        )
    design = study.design()
    beams = study.settings, study.runs, study.case.to_toml()  # a study made from a dict has no file
    for run in range(1, study.runs + 1):
        build = functools.partial(study.build, design.point(run), {})
        yield PendingBeam(f"{study.id}-{run}", (beams, run), build)


def _built(case: Case, key: object) -> PendingBeam:
    return PendingBeam(case.id, key, lambda: case)


def _is_study(source: str | Path) -> bool:
    if not os.path.isfile(source):
        return not os.path.isdir(source) and str(source) in shipped_studies()
    if library.is_table(source):
        return False
    with naming(source):
        return bool(match("vary", parse_toml(decode(read_bytes(Path(source), MAX_BYTES)))))
