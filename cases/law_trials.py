"""Laws to check, found by name or in a case."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import constitutive
from ..constitutive import Law, Model
from ..constitutive.check import LawCheck, check_law
from ..constitutive.concrete import complete
from ..errors import InputError
from ..messages import assumption
from . import library, plugins, units
from .case import load
from .keys import match, suggest

# What a law is tried with, in MPa, where neither the user nor the law gives a value.
USUAL = {"fc": 30.0, "fy": 500.0, "E": 50_000.0, "fu": 700.0}


def check_laws(source: str | Path, values: Mapping[str, str | float] | None = None) -> list[LawCheck]:
    """Test a built-in or plug-in law by its name, or every material of a case.

    source: the name of a law, a case file, or the id of a bundled beam.
    values: the law's parameters, or paths of the case, as text with a unit or as numbers in N, mm and MPa.

    Returns a `LawCheck` for each law.
    """
    name, known = str(source), [*plugins.BUILT_IN, *plugins.model_names()]
    if found := match(name, known):
        maker = plugins.find_model(found) or getattr(constitutive, found)
        return [check_law(_make(found, maker, values or {}))]
    if name.endswith(".py"):
        raise InputError(
            "{name} is a plug-in. Name one of its laws: check-law LAW --plugin {name}", name=name
        )
    try:
        library.find(name)
    except InputError:
        raise InputError(
            "{name} is no law and no case. {cure} Pass your own law's file with --plugin.",
            name=name,
            cure=suggest(name, known),
        ) from None
    return [check_law(law) for law in load(name, measured=False).with_values(values or {}).materials.values()]


def _make(name: str, maker: Callable[..., Law], values: Mapping[str, str | float]) -> Law:
    """Call a model or a built-in factory, with usual values for what it needs and was not given."""
    needs, given = _parameters(maker), dict[str, Any]()
    for key, value in values.items():
        if (parameter := match(key, needs)) is None:
            cure = suggest(key, needs)
            raise InputError("{law} has no such parameter. {cure}", key=f"--set {key}", law=name, cure=cure)
        if isinstance(value, str):
            truth = {"true": True, "false": False}.get(value.casefold())
            value = units.parse_any(value)[0] if truth is None else truth
        given[parameter] = value
    fc, fy = (given.get(key, USUAL[key]) for key in ("fc", "fy"))
    usual = USUAL | dict(zip(("Ec", "ft"), complete(fc, None, None), strict=False))
    usual |= constitutive.steel(fy).parameters if "fy" in needs else {}
    made = []
    for key in [key for key, needed in needs.items() if needed and key not in given]:
        if key not in usual:
            raise InputError(
                "the parameter {name} has no default. Give it with --set {name}=VALUE.", key=name, name=key
            )
        given[key] = usual[key]
        made.append(
            assumption(
                "usual_parameter",
                "{name} = {value:.5g}, a usual value; change it with --set.",
                name=key,
                value=usual[key],
            )
        )
    law = maker(**given)
    return replace(law, assumptions=(*made, *law.assumptions))


def _parameters(maker: Callable[..., Law]) -> dict[str, bool]:
    """Each parameter, and whether it must be given."""
    if isinstance(maker, Model):
        return {key: default is None for key, default in maker.defaults.items()}
    arguments = inspect.signature(maker).parameters.values()
    own = {each.name: each.default is each.empty for each in arguments if each.kind is not each.VAR_KEYWORD}
    derived = maker(USUAL["fc"]).parameters if len(own) < len(arguments) else {}  # as a damage model's are
    return own | {key: False for key in derived if key not in own}
