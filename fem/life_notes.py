"""The assumptions and warnings that come with stages, time, tendons and laminates."""

import math
from collections.abc import Iterator

import numpy as np

from ..constitutive.envelope import envelope
from ..constitutive.long_term.mix import MATURE
from ..messages import Note, Text, assumption, warning
from .creep import Creep
from .failure import Ending
from .life import Life
from .materials import concretes
from .path import Path
from .prestress import Prestress
from .result import Interruption
from .tendon import DIAMETER
from .timeline import CEMENT, CURING, HUMIDITY

LINEAR_CREEP = 0.45  # of the strength: above it, creep grows faster than the stress (Eurocode 2, 3.1.4)
LIMIT_AT_TRANSFER = 0.7  # of fck at that age: the most that NBR 6118 allows (17.2.4.3.2)
RULES = {"aci440": "ACI 440.2R", "fib": "fib"}
RELAXATIONS = {
    "low": Text("relaxes as low-relaxation strand does"),
    "none": Text("does not relax"),
}


def assumptions(path: Path, life: Life | None) -> Iterator[Note]:
    yield from _of_laminates(path)
    yield from _of_strengths(path)
    if life is None:
        return
    beam = path.structure.beam
    lasting = "lasting" in beam.features
    if lasting or any(age != MATURE for _, age in beam.castings.values()):
        yield from _of_ageing(path)
    if lasting:
        yield from _of_air(path)
        for name, concrete in life.concretes.items():
            yield from _of_concrete(name, concrete)
    for number, region in enumerate(beam.regions, 1):
        if beam.stage_of(region) and region.age is None:
            yield assumption("region_age", "regions[{number}] is 28 days old when it joins.", number=number)
    for each in life.tendons:
        yield from _of_tendon(each, lasting)


def _of_strengths(path: Path) -> Iterator[Note]:
    beam = path.structure.beam
    if not beam.features.keys() & {"laminates", "tendons", "lasting"}:
        return
    for name, law in concretes(path.structure.laws).items():
        if envelope(law).compression.stress == math.inf and not (law.strength or name in dict(beam.time.fck)):
            yield assumption(
                "strength_from_modulus",
                "[{table}] has no strength. For creep, shrinkage and bond it is taken as {fc:.0f} MPa, "
                "from its modulus.",
                table=name,
                fc=envelope(law).mean_strength,
            )


def _of_ageing(path: Path) -> Iterator[Note]:
    time = path.structure.beam.time
    yield assumption(
        "ageing",
        "Strengths and moduli are those at 28 days, and change with age by {code}. "
        "No strength is gained after that.",
        code=time.rules.TITLE,
    )
    if time.age is None:
        yield assumption("first_age", "The concrete is 28 days old at the first stage.")
    if time.cement is None:
        yield assumption(
            "cement", "The cement hardens normally: class {cement}, as CP I and CP II.", cement=CEMENT
        )


def _of_air(path: Path) -> Iterator[Note]:
    time = path.structure.beam.time
    if time.humidity is None and (time.creep or time.shrinkage):
        yield assumption("humidity", "The air's relative humidity is {humidity:g} %.", humidity=HUMIDITY)
    if time.shrinkage:
        yield assumption(
            "shrinkage_from_joining",
            "Concrete dries from an age of {days:g} days. What it shrinks before it joins is left out.",
            days=CURING if time.curing is None else time.curing,
        )
    if time.creep and path.structure.problem.bars["lost_bond"].any():
        yield assumption("lasting_bond", "Under lasting load, tension stiffening falls to half.")


def _of_concrete(name: str, concrete: Creep) -> Iterator[Note]:
    ageing = concrete.ageing
    if days := concrete.age - ageing.first_age:
        yield assumption(
            "creep_and_shrinkage",
            "From {first:.5g} to {last:.0f} days of age, [{table}] has a creep coefficient of {creep:.2f} "
            "and shrinks by {shrinkage:.3f}‰. Its notional size, 2·Ac/u, is {size:.0f} mm.",
            table=name,
            first=ageing.first_age,
            last=concrete.age,
            creep=float(ageing.creep(np.array([days]), ageing.first_age)[0]),
            shrinkage=1e3 * ageing.shrinkage(concrete.age),
            size=ageing.mix.notional_size,
        )


def _of_tendon(prestress: Prestress, lasting: bool) -> Iterator[Note]:
    tendon, number = prestress.tendon, prestress.index + 1
    if tendon.type == "pretensioned" and tendon.transfer_length is None:
        yield assumption(
            "transfer_length",
            "tendons[{number}] takes up its stress over {length:.0f} mm from each end, as a strand of "
            "{diameter:g} mm does in good bond, if it is released gradually.",
            number=number,
            length=prestress.transfer_length,
            diameter=tendon.diameter or DIAMETER,
        )
    if tendon.type == "post_tensioned":
        if None in (tendon.friction, tendon.wobble, tendon.draw_in, tendon.jack):
            friction, wobble, draw_in = tendon.losses
            ends = {"right": Text("the right end"), "both": Text("both ends")}
            yield assumption(
                "tendon_losses",
                "tendons[{number}] is stressed from {end}, with a friction of {friction:g}, a wobble of "
                "{wobble:.3g} per metre and a draw-in of {draw_in:g} mm.",
                number=number,
                end=ends.get(tendon.jack or "left", Text("the left end")),
                friction=friction,
                wobble=1e3 * wobble,
                draw_in=draw_in,
            )
        yield assumption(
            "stressed_together",
            "The post-tensioned tendons of a stage are stressed together and grouted at once. "
            "Their ducts displace no concrete.",
        )
    if lasting and tendon.relaxation is None:
        yield assumption(
            "relaxation", "tendons[{number}] {how}.", number=number, how=RELAXATIONS[prestress.relaxation]
        )


def _of_laminates(path: Path) -> Iterator[Note]:
    structure, beam, bars = path.structure, path.structure.beam, path.structure.problem.bars
    for number, laminate in enumerate(beam.laminates, 1):
        these = (bars["row"] == len(beam.bars) + number - 1) & structure.steel.debonds
        if isinstance(laminate.debonding, str) and these.any():
            yield assumption(
                "debonding_strain",
                "laminates[{number}] comes off at a strain of {strain:.2f}‰ since its bonding, by {rule}.",
                number=number,
                strain=1e3 * float(bars["ultimate_strain"][these].min()),
                rule=RULES[laminate.debonding],
            )


def warnings(
    life: Life | None, ending: Ending, ended_in: Interruption | None, share: float
) -> Iterator[Note]:
    if life is None:
        return
    if ended_in:
        values = {"stage": ended_in.stage, "age": ended_in.age, "during": under_way(ended_in, share)}
        if ending.reason == "failure":
            yield warning(
                "fails_in_stage",
                'The beam fails in the stage "{stage}", at an age of {age:.5g} days, {during}.',
                **values,
            )
        else:
            yield warning(
                "ends_in_stage",
                'The run ended in the stage "{stage}", at an age of {age:.5g} days, {during}.',
                **values,
            )
    for name, ratio in life.at_transfer.items():
        if ratio > LIMIT_AT_TRANSFER:
            yield warning(
                "squeezed_at_transfer",
                "The prestress squeezes [{table}] to {ratio:.0%} of its fck at that age, and NBR 6118 allows "
                "{limit:.0%} at most. A real beam may split or crush then. Stress it later, or less.",
                table=name,
                ratio=ratio,
                limit=LIMIT_AT_TRANSFER,
            )
    for name, ratio in life.compression.items():
        if ratio > LINEAR_CREEP and life.path.structure.beam.time.creep:
            yield warning(
                "nonlinear_creep",
                "[{table}] creeps under {ratio:.0%} of its strength. Above {limit:.0%} real concrete creeps "
                "more than the model's, and above about 80% it fails in time.",
                table=name,
                ratio=ratio,
                limit=LINEAR_CREEP,
            )


def under_way(ended_in: Interruption, share: float) -> Text:
    """What was happening when a run ended in a stage, and how far that had come."""
    return {
        "forces": Text("under {share:.1%} of the loads that it adds", share=share),
        "imposed": Text("under {share:.1%} of its settlement and temperature", share=share),
        "prestress": Text("under at most {share:.0%} of its prestress", share=share),
        "time": Text("under its lasting loads"),
    }[ended_in.during]
