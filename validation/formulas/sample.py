"""The beams of a fit, each with its reference deflection or with the reason why it has none."""

import contextlib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from ...cases import Case
from ...codes.deflection import Undefined
from ...errors import InputError
from ...messages import Text
from ..comparison import SERVICE_SHARE
from ..studies import Study
from .references import Reference, reference_of
from .results import LeftOut
from .sources import PendingBeam, Source, entries_of, with_studies

Progress = Callable[[str, int], contextlib.AbstractContextManager[Callable[[int], None]]]


class Sample(NamedTuple):
    """`share` is that of the peak at which the beams are compared; None for their service load."""

    beams: Sequence[Reference]
    left_out: Sequence[LeftOut]
    simulated: bool
    share: float | None


def silent(_label: str, _total: int) -> contextlib.AbstractContextManager[Callable[[int], None]]:
    return contextlib.nullcontext(lambda _done: None)


def sample_of(
    sources: Source | Sequence[Source] | None,
    simulated: bool = False,
    share: float | None = None,
    base: str | Path | None = None,
    progress: Progress = silent,
) -> Sample:
    """With the arguments of `fit_formula`."""
    if share is not None and not 0 < share < 1:
        raise InputError("it is {share:g}. Give a share of the peak load, as 0.4.", key="share", share=share)
    named = with_studies([sources] if isinstance(sources, str | Path | Case | Study) else [*(sources or ())])
    if sources is not None and not named:
        raise InputError("No beams are given.")
    studies = [isinstance(each, Study) for each in named]
    if any(studies) and not (simulated or all(studies)):
        raise InputError(
            "A study's beams are simulated, and cannot be mixed with tests. Remove the study, or add "
            "--simulated to simulate them all."
        )
    simulated = simulated or any(studies)
    share = SERVICE_SHARE if share is None and not simulated else share
    entries = entries_of(named, base, measured=not simulated)
    beams, left_out = [], [each for each in entries if isinstance(each, LeftOut)]
    pending = [each for each in entries if isinstance(each, PendingBeam)]
    with progress(Text("Beams"), len(pending)) as report:
        for done, entry in enumerate(pending, 1):
            try:
                beams.append(reference_of(entry.id, entry.case(), simulated, share))
            except Undefined as undefined:
                left_out.append(LeftOut(entry.id, undefined.reason))
            except InputError as error:
                left_out.append(LeftOut(entry.id, error.text, faulty=True))
            report(done)
    return Sample(beams, left_out, simulated, share)
