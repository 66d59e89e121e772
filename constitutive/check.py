"""Test a law on cycles of strain: its start, its tangent, its unloading and its dissipation."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..messages import Note, Text, assumption
from ..shown import Shown
from .law import Array, Law
from .trial_strains import FAR, Side
from .unloading import LEG, Fault, has_no_memory, memory_faults

__all__ = ["LawCheck", "check_law"]

POINTS = 60  # on each leg of a cycle


@dataclass(frozen=True)
class Finding:
    """The outcome of one test, with what was seen."""

    test: str
    passed: bool
    detail: Text


@dataclass(frozen=True, eq=False)
class History:
    """One fibre taken from rest through strains. `difference` is the tangent by finite differences."""

    name: str
    strain: Array
    stress: Array
    tangent: Array
    difference: Array

    @property
    def work(self) -> Array:
        """The work done on the fibre so far, in MPa (N·mm/mm³)."""
        steps = (self.stress[1:] + self.stress[:-1]) / 2 * np.diff(self.strain)
        return np.concatenate([[0.0], steps.cumsum()])


@dataclass(frozen=True, eq=False, repr=False)
class LawCheck(Shown):
    """What the tests of a law found.

    name: that of the law's model.
    parameters: those with which it was tried, in N, mm and MPa.
    findings: of the tests start, tangent, unloading and dissipation, each with `test`, `passed` and `detail`.
    histories: growing cycles in tension, in compression and in both, each with `strain`, and with `stress`,
        `tangent` and `work` in MPa. They include the turn at which a test failed.
    assumptions: what supplied the parameters, and how far the law was tried.
    """

    name: str
    parameters: dict[str, float]
    findings: tuple[Finding, ...]
    histories: tuple[History, ...]
    assumptions: tuple[Note, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether it passed every test."""
        return all(finding.passed for finding in self.findings)

    def __repr__(self) -> str:
        failed = ", ".join(each.test for each in self.findings if not each.passed)
        return f"<LawCheck {self.name}: {f'failed {failed}' if failed else 'passed'}>"


def check_law(law: Law) -> LawCheck:
    """Test a law's start, tangent, unloading and dissipation, on every branch of its curve.

    law: a concrete or a bar, with its parameters.

    Returns a `LawCheck`. A law that raises, does not compile or gives NaN at any strain raises InputError.
    """
    for sign in (1.0, -1.0):
        reach = sign * np.geomspace(1e-8, FAR, 2000)
        law.intact_response(np.concatenate([reach, reach[::-1], -reach]))
    modulus = max(abs(law.intact_response(np.array([strain])).tangent[0]) for strain in (-1e-8, 1e-8))
    sides = Side(law, 1), Side(law, -1)
    all_the_way = [_measure(law, "", side.sign * _cycles(side.cycles(side.limit))) for side in sides]
    branches = [_measure(law, "", side.sign * side.trials) for side in sides]
    forgets = next((fault for side in sides for fault in memory_faults(side, modulus)), None)
    forgets = forgets or _unused_state(law, sides)
    creates = next(filter(None, map(_reversal, sides)), None) or _creation(
        [*_first_losses(sides[0]), *_first_losses(sides[1]), *_losses(all_the_way)]
    )
    shown = _histories(law, *(_with_faults(side, [forgets, creates]) for side in sides))
    findings = (
        _start(law),
        _tangent([*shown, *all_the_way, *branches], modulus),
        _unloading(forgets, sides),
        _dissipation(creates, [*_losses(shown)]),
    )
    tried = assumption(
        "strains_tried",
        "The law was tried up to strains of {tension:.3g} in tension and {compression:.3g} in compression.",
        tension=sides[0].limit,
        compression=sides[1].limit,
    )
    return LawCheck(law.model.name, law.parameters, findings, shown, (*law.assumptions, tried))


def _with_faults(side: Side, faults: Sequence[Fault | None]) -> list[float]:
    """The turns to draw."""
    return sorted(
        {*side.cycles(), *(abs(each.strain) for each in faults if each and each.strain * side.sign > 0)}
    )


def _histories(law: Law, pulls: list[float], pushes: list[float]) -> tuple[History, ...]:
    pushes = [-size for size in pushes]
    both = [strain for pair in itertools.zip_longest(pulls, pushes) for strain in pair if strain]
    turns = {"tension": pulls, "compression": pushes, "reversed": both}
    return tuple(_measure(law, name, _cycles(each)) for name, each in turns.items())


def _cycles(turns: list[float]) -> Array:
    """Go out to each strain and back to zero. Both ways share their points, so an elastic loop is empty."""
    out = np.linspace(0.0, 1.0, POINTS + 1) ** 1.5
    cycle = np.concatenate([out[1:], out[-2::-1]])
    return np.concatenate([[0.0], *(turn * cycle for turn in turns)])


def _measure(law: Law, name: str, strain: Array) -> History:
    stress, tangent, _ = law.intact_response(strain)
    # From the same committed state, to either side: at a kink, both slopes are right.
    nudges = np.outer((1.0, -1.0), 1e-10 + 1e-6 * np.abs(strain))
    nudged = [[_after(law, strain[:i], each) for i, each in enumerate(row)] for row in strain + nudges]
    slopes = (nudged - stress) / nudges
    return History(name, strain, stress, tangent, np.clip(tangent, slopes.min(axis=0), slopes.max(axis=0)))


def _after(law: Law, past: Array, strain: float) -> float:
    return float(law.intact_response(np.append(past, strain)).stress[-1])


def _start(law: Law) -> Finding:
    rest = _after(law, np.zeros(0), 0.0)
    if abs(rest) > 1e-9:
        detail = Text("The stress at zero strain is {stress:.4g} MPa; it must be 0.", stress=rest)
        return Finding("start", False, detail)
    slopes = {strain: _after(law, np.zeros(0), strain) / strain for strain in (1e-8, -1e-8)}
    modulus = slopes[-1e-8 if law.model.kind == "concrete" else 1e-8]
    if modulus <= 0.0 or min(slopes.values()) < 0.0:
        detail = Text(
            "The first slope is {slope:.5g} MPa; it must be positive. "
            "Strain and stress are both positive in tension.",
            slope=min(slopes.values()),
        )
        return Finding("start", False, detail)
    detail = Text("No stress at rest, and a first slope of {slope:.5g} MPa.", slope=modulus)
    return Finding("start", True, detail)


def _tangent(histories: Sequence[History], modulus: float) -> Finding:
    strain, tangent, difference = (
        np.concatenate([getattr(history, name) for history in histories])
        for name in ("strain", "tangent", "difference")
    )
    excess = np.abs(tangent - difference) - 1e-3 * np.abs(difference) - 1e-4 * modulus
    i = excess.argmax()
    if excess[i] > 0.0:
        detail = Text(
            "At a strain of {strain:.4g} the tangent is {tangent:.5g} MPa, but the stress has a slope "
            "of {slope:.5g} MPa. Mend it, or leave it out to have it found numerically.",
            strain=strain[i],
            tangent=tangent[i],
            slope=difference[i],
        )
        return Finding("tangent", False, detail)
    detail = Text("It matches a finite difference at all {count} strains.", count=len(strain))
    return Finding("tangent", True, detail)


def _unloading(fault: Fault | None, sides: Sequence[Side]) -> Finding:
    if fault:
        return Finding("unloading", False, fault.detail)
    count = sum(len(side.trials) for side in sides)
    detail = Text("At all {count} turns the stress neither jumps, climbs back nor heals.", count=count)
    if forgetful := [
        Text("tension") if side.sign > 0 else Text("compression") for side in sides if has_no_memory(side)
    ]:
        detail = Text(
            "{passed} In {sides} it unloads along its own curve, which suits only growing strain.",
            passed=detail,
            sides=forgetful[0] if len(forgetful) == 1 else Text("tension and compression"),
        )
    return Finding("unloading", True, detail)


class _Loss(NamedTuple):
    """A closed cycle's turn, the work that it took in MPa, and the error that its points may leave there."""

    turn: float
    work: float
    slack: float


def _loss(turn: float, strain: Array, stress: Array) -> _Loss:
    steps = (stress[1:] + stress[:-1]) / 2 * np.diff(strain)
    return _Loss(turn, float(steps.sum()), 2e-3 * float(np.abs(steps).sum()))


def _first_losses(side: Side) -> Iterator[_Loss]:
    """Of a virgin fibre's cycle to each trial strain."""
    cycle = np.concatenate([[0.0], LEG, 1.0 - LEG])
    for turn in side.trials:
        yield _loss(side.sign * turn, turn * cycle, side.follow(turn * cycle))


def _losses(histories: Sequence[History]) -> Iterator[_Loss]:
    for history in histories:
        for start in range(0, len(history.strain) - 1, 2 * POINTS):
            cycle = slice(start, start + 2 * POINTS + 1)
            yield _loss(history.strain[start + POINTS], history.strain[cycle], history.stress[cycle])


def _reversal(side: Side) -> Fault | None:
    """A stress against a growing strain gives work back, as does a softening line that passes zero."""
    opposed = np.flatnonzero(side.stress < -1e-3 * np.maximum.accumulate(side.stress) - 1e-9)
    if not len(opposed) or not opposed[0]:  # a wrong sign from the first is a fault of the start
        return None
    detail = Text(
        "Under growing strain the stress changes sign, by a strain of {strain:.4g}. Stop it at zero.",
        strain=(strain := side.sign * float(side.strain[opposed[0]])),
    )
    return Fault(1.5 * strain, detail)


def _unused_state(law: Law, sides: Sequence[Side]) -> Fault | None:
    if law.model.state and all(map(has_no_memory, sides)):
        detail = Text("The law has a state, but always unloads along its own curve. Return the new state.")
        return Fault(0.0, detail)
    return None


def _creation(losses: Sequence[_Loss]) -> Fault | None:
    """A closed cycle of strain cannot give back more work than it took."""
    if (first := next((each for each in losses if each.work < -each.slack), None)) is None:
        return None
    detail = Text(
        "A cycle to a strain of {strain:.4g} and back creates {energy:.3g} kJ/m³. "
        "The law must not unload above its loading curve.",
        strain=first.turn,
        energy=-1e3 * first.work,
    )
    return Fault(first.turn, detail)


def _dissipation(fault: Fault | None, drawn: Sequence[_Loss]) -> Finding:
    if fault := fault or _creation(drawn):
        return Finding("dissipation", False, fault.detail)
    most = max(each.work for each in drawn)
    if most < 1e-12:
        detail = Text("No cycle creates energy, and none loses any: the law is elastic.")
    else:
        detail = Text(
            "No cycle creates energy; the most lost in one is {energy:.3g} kJ/m³.", energy=1e3 * most
        )
    return Finding("dissipation", True, detail)
