"""Which beams are left out together: the tests of one programme, or simulated beams that are alike."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...cases.keys import choose, fold, match
from ...codes.deflection import Span
from ...errors import InputError
from ...messages import Note, Text, assumption, warning
from ..programmes import FEWEST_TO_RESAMPLE
from .notes import some
from .references import Reference

PROGRAMME, BEAM, INFO = "programme", "beam", "info."
SPELLINGS = ("programme", "program", "programa")
MOST_BANDS = 10
# In the order in which they are tried: a formula's error changes most with a beam's size and its steel.
TRAITS: dict[str, tuple[Callable[[Span], float], str]] = {
    "height": (lambda span: span.section.height, "mm"),
    "steel_ratio": (lambda span: 100 * span.section.tension_area / span.section.area, "%"),
    "fck": (lambda span: span.fck, "MPa"),
    "span": (lambda span: span.length, "mm"),
    "moment": (lambda span: span.Ma / 1e6, "kN·m"),
}
WORDS = {
    PROGRAMME: Text("test programme"),
    "height": Text("section height"),
    "steel_ratio": Text("steel ratio"),
    "span": Text("span length"),
    "moment": Text("critical moment"),
}
UNNAMED: str = Text("not named")


class Groups(NamedTuple):
    """`names` has each beam's group."""

    by: str
    names: list[str]
    notes: list[Note]


def checked(by: str | None) -> str | None:
    """The way of grouping that is meant."""
    if by is None or by.casefold().startswith(INFO):
        return by
    return (
        PROGRAMME if match(by, SPELLINGS) else choose(by, [PROGRAMME, BEAM, *TRAITS, f"{INFO}KEY"], "group")
    )


def groups_of(beams: Sequence[Reference], by: str | None, simulated: bool) -> Groups:
    """By default, tests go by programme, and simulated beams by the first trait that varies enough."""
    if by is None and simulated:
        by = max(TRAITS, key=lambda trait: min(len(set(_bands(beams, trait))), FEWEST_TO_RESAMPLE))
    if by is None or by == PROGRAMME:
        return _named(PROGRAMME, beams, [_info(beam, *SPELLINGS) or beam.credit for beam in beams])
    if by == BEAM:
        groups = Groups(by, [f"{number}: {beam.id}" for number, beam in enumerate(beams, 1)], [])
        return groups._replace(notes=[_flattering(by)])
    if by in TRAITS:
        names = _bands(beams, by)
        return Groups(by, names, [_listed(by, names), *([] if simulated else [_flattering(by)])])
    names = [_info(beam, by[len(INFO) :]) for beam in beams]
    if not any(names):
        raise InputError("no beam has {name}.", key="group", name=by)
    return _named(by, beams, names)


def _info(beam: Reference, *keys: str) -> str:
    found = next(filter(None, (match(key, beam.info) for key in keys)), None)
    value = beam.info[found] if found else ""
    return f"{value:.15g}" if isinstance(value, float) else str(value).strip()


def _named(by: str, beams: Sequence[Reference], given: Sequence[str]) -> Groups:
    """Beams with no name are one group: to take them for several would flatter the fit."""
    spellings: dict[str, str] = {"": UNNAMED}
    names = [spellings.setdefault(fold(each), each) for each in given]
    notes = [_listed(by, names)]
    if by == PROGRAMME:
        notes.append(
            assumption("programmes", "A beam's programme is its info.programme or, without one, its credit.")
        )
    if unnamed := [beam.id for beam, name in zip(beams, names, strict=True) if name is UNNAMED]:
        notes.append(
            warning(
                "no_programme",
                "These have no {key}, and count as one group: {beams}.",
                key=INFO + by if by == PROGRAMME else by,
                beams=some(unnamed),
            )
        )
    return Groups(by, names, notes)


def _bands(beams: Sequence[Reference], trait: str) -> list[str]:
    """A group for each value or, where there are many, ten bands with about as many beams each."""
    of_span, unit = TRAITS[trait]
    values = np.array([float(f"{of_span(beam.span):.4g}") for beam in beams])
    edges = np.unique(values)
    if len(edges) > MOST_BANDS:
        edges = np.unique(np.quantile(values, np.arange(MOST_BANDS) / MOST_BANDS, method="higher"))
    bands = edges.searchsorted(values, side="right")
    names = {}
    for band in set(bands.tolist()):
        low, high = values[bands == band].min(), values[bands == band].max()
        one = Text("{value:g} {unit}", value=low, unit=unit)
        names[band] = (
            one if low == high else Text("{low:g} to {high:g} {unit}", low=low, high=high, unit=unit)
        )
    return [names[band] for band in bands.tolist()]


def _listed(by: str, names: Sequence[str]) -> Note:
    counts = [Text("{name} [{count}]", name=name, count=count) for name, count in Counter(names).items()]
    return assumption(
        "groups",
        "Beams are left out in whole groups, by {by}. The groups, with their numbers of beams: {groups}.",
        by=WORDS.get(by, by),
        groups=some(counts),
    )


def _flattering(by: str) -> Note:
    return warning(
        "groups_flatter",
        'With groups by "{by}", a beam may be predicted from others of its own programme or family. The '
        "error out of sample is then too small for new ones, and the intervals are too narrow.",
        by=by,
    )
