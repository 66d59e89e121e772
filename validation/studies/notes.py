"""What a study says of its own statistics. No run is left out of one without a note that says so."""

from collections.abc import Iterator

import numpy as np

from ...messages import Note, assumption, warning
from .design import Design
from .importance import ImportanceSample
from .reliability import Reliability
from .sobol import SobolSample
from .tally import Tally


def of_design(design: Design, tally: Tally) -> Iterator[Note]:
    if isinstance(design, ImportanceSample):
        yield assumption(
            "importance_sampling",
            "The first {searching} runs look for the failures, and the others give the probability, each by "
            "its weight. Most are drawn near failure, so their counts are not frequencies. The results' "
            "statistics come from the {typical} runs that were drawn as the inputs are distributed.",
            searching=design.searching,
            typical=int(tally.typical.sum()),
        )
    if design.method == "latin_hypercube" and len(design.ends) > 2:
        yield assumption(
            "extended_hypercube",
            "The study was extended, so it is several Latin hypercubes, of {sizes} runs. "
            "In a new folder it would draw other beams.",
            sizes=np.diff(design.ends).tolist(),
        )


def of_reliability(found: Reliability | None, design: Design, tally: Tally) -> Iterator[Note]:
    if found is None:
        return
    if found.undecided:
        yield warning(
            "runs_undecided",
            "The limit state cannot be judged in {count} run(s). The probability counts them as failures, "
            "and its interval allows for either. If they matter more than chance, only that is given.",
            count=found.undecided,
        )
        assert tally.heaviest_undecided
        yield tally.heaviest_undecided
    elif isinstance(design, ImportanceSample) and not found.probability:
        yield warning(
            "few_failures",
            "Importance sampling has found too few of the likely failures, so β has only a bound. "
            "Start again with more runs, unless no beam within the inputs' ranges can fail.",
        )
    elif not found.failures:
        yield warning(
            "no_failures",
            "No run fails, so β has only a lower bound. More runs raise it, and "
            'method = "importance_sampling" serves small probabilities.',
        )


def of_runs(design: Design, tally: Tally) -> Iterator[Note]:
    if count := tally.errors.count:
        yield warning(
            "runs_failed",
            "{count} run(s) failed. They are rows of the table, but not in the statistics.",
            count=count,
        )
        yield from tally.errors.first
    if count := int(tally.collapsed.sum()):
        yield warning(
            "runs_collapsed",
            "{count} beam(s) give way under their held loads or in a stage. They count as carrying none of "
            "the growing loads, with the deflection that they had reached.",
            count=count,
        )
    yield from _of_outputs(design, tally)
    if count := tally.warnings.count:
        yield warning(
            "runs_with_warnings", "{count} run(s) have warnings, which the table gives.", count=count
        )
        yield tally.warnings.first[0]


def _of_outputs(design: Design, tally: Tally) -> Iterator[Note]:
    simulated = int((tally.typical & ~tally.has_error).sum())
    for output, values in zip(tally.outputs, tally.values.T, strict=True):
        count = int(np.isfinite(values).sum())
        if 0 < count < simulated:
            yield warning(
                "output_missing",
                "{missing} of the {simulated} simulated beams have no {output}, so its statistics describe "
                "only the others.",
                missing=simulated - count,
                simulated=simulated,
                output=output,
            )
    if isinstance(design, SobolSample):
        columns = zip(tally.outputs, tally.values.T, strict=True)
        if lacking := [
            name for name, values in columns if np.isfinite(values).any() and not design.suits(values)
        ]:
            yield warning(
                "no_sobol_indices",
                "Too many runs lack {outputs} for their Sobol indices to be given.",
                outputs=lacking,
            )
