"""The stages, time, laminates and tendons that a case file describes."""

import math
from collections.abc import Callable, Iterator
from typing import Any

from ..constitutive.long_term.mix import MATURE, fck_from_mean
from ..errors import InputError, blaming
from ..fem import Beam, Laminate, Stage, Tendon, Time
from ..messages import Text, joined
from .grades import STRANDS
from .keys import fold, match, suggest
from .life_tables import TendonTable
from .schema import CaseFile
from .service_table import ServiceTable
from .units import days, quantity


def build_stages(file: CaseFile) -> list[Stage]:
    stages = []
    for number, table in enumerate(file.stages, 1):
        with blaming(f"stages[{number}].duration"):
            stages.append(Stage(table.name or str(number), days(table.duration)))
    if len({fold(each.name) for each in stages}) < len(stages):  # since a name is matched in any spelling
        raise InputError("two have the same name. Give each its own.", key="stages")
    return stages


def stage_named(file: CaseFile, name: str | None) -> str | None:
    """As [[stages]] spells it. One that is unknown is left for the beam to refuse."""
    if name is None:
        return None
    return match(name, (each.name or str(n) for n, each in enumerate(file.stages, 1))) or name


def has_life(file: CaseFile) -> bool:
    """Whether its simulation counts the concrete's age. [service] alone speaks only to the code checks."""
    aged = any(each.given("age") for each in (*file.concretes.values(), *file.regions))
    return bool(file.given("time") or file.stages or file.tendons or aged)


def build_time(file: CaseFile) -> Time:
    table, (age, creep) = file.time, _age_and_creep(file)
    strengths = {name: file.concretes[source] for name, source in concrete_tables(file).items()}
    return Time(
        model=table.model,  # type: ignore[arg-type]
        age=age and days(age),
        humidity=None if table.humidity is None else 100 * table.humidity,
        cement=table.cement,
        curing=table.curing and days(table.curing),
        creep=True if creep is None else creep or False,
        shrinkage=True if table.shrinkage is None else table.shrinkage or False,
        notional_size=table.notional_size,
        fck={
            name: each.fck or fck_from_mean(each.fcm or 0.0)
            for name, each in strengths.items()
            if each.mean_strength
        },
    )


def build_service(file: CaseFile) -> ServiceTable:
    """[service], with the age and the creep that [time] gives in its place."""
    given = zip(("age_at_loading", "creep"), _age_and_creep(file), strict=True)
    return file.service.model_copy(update={key: value for key, value in given if value is not None})


def _age_and_creep(file: CaseFile) -> tuple[float | None, float | None]:
    """In months and as a final value, from whichever table gives them."""
    time, service = file.time, file.service
    ages = {"time.age": time.age, "concrete.age": file.concrete.age}
    ages["service.age_at_loading"] = service.age_at_loading if service.given("age_at_loading") else None
    creeps = {"time.creep": None if time.creep is None else float(time.creep)}
    creeps["service.creep"] = service.creep if service.given("creep") else None
    return _agreed(ages, _in_days), _agreed(creeps, _as_number)


def _in_days(months: float) -> Text:
    return Text("{days:.4g} days", days=days(months))


def _as_number(value: float) -> Text:
    return quantity(value, "ratio")


def _agreed(values: dict[str, float | None], shown: Callable[[float], Text]) -> float | None:
    """The value of keys that say the same thing, or None if none of them is given."""
    given = [(key, value) for key, value in values.items() if value is not None]
    for key, value in given[1:]:
        if not math.isclose(value, given[0][1], rel_tol=1e-6):
            raise InputError(
                "it is {value}, but {other}, which says the same thing, is {differing}. Keep one of the two.",
                key=key,
                value=shown(value),
                other=given[0][0],
                differing=shown(given[0][1]),
            )
    return given[0][1] if given else None


def castings(file: CaseFile) -> Iterator[tuple[str, str, float | None]]:
    """For each region: the name of its concrete, the table that describes that, and its age in days if given.

    Concrete of one table that joins at another stage or age has a history of its own, and so another name.
    """
    first_age = days(_age_and_creep(file)[0] or 0.0) if has_life(file) else 0.0
    first_stage = stage_named(file, file.stages[0].name or "1") if file.stages else None
    names = {("concrete", first_stage, first_age or MATURE): "concrete"}
    for number, region in enumerate(file.regions, 1):
        if (table := match(region.material, file.concretes)) is None:
            raise InputError(
                "there is no concrete called [{table}]. Add that table, with the keys of [concrete]. {cure}",
                key=f"regions[{number}].material",
                table=region.material,
                cure=suggest(region.material, file.concretes),
            )
        of_table = None if table == "concrete" else file.concretes[table].age
        months = _agreed({f"{table}.age": of_table, f"regions[{number}].age": region.age}, _in_days)
        age, stage = months and days(months), stage_named(file, region.stage) or first_stage
        history = table, stage, age or (first_age if stage == first_stage else 0.0) or MATURE
        yield names.setdefault(history, f"{table} {number}" if table in names.values() else table), table, age


def concrete_tables(file: CaseFile) -> dict[str, str]:
    """The table of each concrete, by its name in the beam."""
    return {"concrete": "concrete"} | {name: table for name, table, _ in castings(file)}


def build_laminates(file: CaseFile) -> Iterator[Laminate]:
    for number, table in enumerate(file.laminates, 1):
        cure = Text("Add it, with E and fu for FRP, or fy for a steel plate")
        material = _material(file, table.material, f"laminates[{number}]", cure)
        keys: dict[str, Any] = vars(table) | {"material": material, "stage": stage_named(file, table.stage)}
        if table.debonding is None:
            del keys["debonding"]
        with blaming(f"laminates[{number}]"):
            yield Laminate(**keys)


def build_tendons(file: CaseFile) -> Iterator[Tendon]:
    for number, table in enumerate(file.tendons, 1):
        cure = Text('Add it, with a grade such as "CP-190 RB", or with fpy, fpu and Ep')
        material = _material(file, table.material, f"tendons[{number}]", cure)
        keys: dict[str, Any] = vars(table) | {"material": material, "stage": stage_named(file, table.stage)}
        keys["depth"] = keys.pop("profile") or _line(file, table)
        keys.update(dict.fromkeys(table.unused))  # a warning names those that are given
        grade = STRANDS.get(file.bar_materials[material].grade or "")
        if grade and grade.relaxation != "low":  # low is the default, which the result lists
            keys["relaxation"] = table.relaxation or grade.relaxation
        with blaming(f"tendons[{number}]"):
            yield Tendon(**keys)


def _line(file: CaseFile, table: TendonTable) -> Any:
    """One depth, or the straight profile that a pair of them stands for."""
    if not isinstance(table.depth, list):
        return table.depth
    start, end = table.start or 0.0, sum(file.beam.spans) if table.end is None else table.end
    if start >= end:  # which the beam refuses
        return table.depth[0]
    return list(zip((start, end), table.depth, strict=True))


def _material(file: CaseFile, name: str, owner: str, cure: Text) -> str:
    if found := match(name, file.bar_materials):
        return found
    others = (Text('; or write material = "{table}"', table=each) for each in file.bar_materials)
    raise InputError(
        "there is no table [{table}]. {cure}{others}.",
        key=f"{owner}.material",
        table=name,
        cure=cure,
        others=joined(others, ""),
    )


def last_part_stage(beam: Beam) -> int:
    """The index of the stage at which its last part joins."""
    return max((beam.stage_of(part) for _, part in beam.named_parts), default=0)
