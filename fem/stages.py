"""The stages of a beam's loading. In each, parts join, and then its actions grow with a load factor λ.

The solver sees `constant + λ·reference` of every force, support movement and imposed strain. The reference
is that of the present stage, and the constant is all that the earlier ones left.
"""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ..constitutive.law import Array
from .actions import Actions, place
from .beam import Beam
from .kernel.records import ORIGIN, UNIT, Records
from .layering import FACES
from .loads import Force
from .mesh import Mesh
from .structure import Structure

# With no force at all, imbalance is judged against that of uncracked concrete at this strain.
NEGLIGIBLE_STRAIN = 1e-7


@dataclass(frozen=True)
class Stage:
    """`factor` is which of a state's factors is its λ, from 1.

    concretes, rows: the materials, by name, and the rows of bars, by index, that join at its start.
    """

    factor: int
    actions: Actions
    concretes: Collection[str] = ()
    rows: Collection[int] = ()


def stages_of(beam: Beam, mesh: Mesh) -> list[Stage]:
    """The held forces, on the whole beam; then settlement and temperature; and last the growing loads.

    Forces are followed by the deflection that they cause, and imposed movements by their own size, which is
    why they have a stage each.
    """
    forces = [load for load in beam.loads if isinstance(load, Force)]
    held = place([load for load in forces if load.held], beam, mesh, beam.self_weight)
    imposed = place([load for load in beam.loads if not isinstance(load, Force)], beam, mesh)
    growing = place([load for load in forces if not load.held], beam, mesh)
    return [Stage(1, held, beam.concretes, range(len(beam.bars))), Stage(2, imposed), Stage(3, growing)]


def begin(structure: Structure, stage: Stage) -> None:
    """Hold all that acts so far, and make a stage's actions the ones that grow. Its parts have joined."""
    problem = structure.problem
    stepping, committed = problem.stepping, problem.stepping["committed"]
    reached = problem.factors[committed, problem.stage["factor"]]
    actions = problem.freedoms["force"], problem.freedoms["movement"], problem.elements["free_moment"]
    for action in actions + (problem.fibres["imposed_strain"],) * bool(problem.stage["imposes_strains"]):
        action["constant"] += reached * action["reference"]
    refer_to(structure, stage)
    problem.numbers[ORIGIN, : problem.linear_size] = problem.numbers[committed, : problem.linear_size]
    stepping["largest_work"] = stepping["work_scale"] = stepping["peak"] = stepping["located_peak"] = 0.0
    if not stage.actions.adds_forces:
        least = NEGLIGIBLE_STRAIN * (problem.stations["elastic"]["EI"] / problem.stations["height"]).min()
        stepping["force_scale"] = max(stepping["force_scale"], least)


def join(structure: Structure, stage: Stage) -> None:
    """Make a stage's parts present, free of stress: their imposed strain is the strain at their place."""
    if not (stage.concretes or stage.rows):
        return
    problem, names = structure.problem, list(structure.laws)
    patches, bars, fibres = problem.patches, problem.bars, problem.fibres
    material = patches["layers"]["material"]
    new_patches = np.array([name in stage.concretes for name in names])[material]
    new_bars = np.array([row in stage.rows for row in range(len(structure.beam.bars))], bool)[bars["row"]]
    patches["present"] |= new_patches
    bars["present"] |= new_bars
    sizes, moduli = patches["layers"]["count"] + FACES, problem.materials["modulus"][material]
    structure.moduli[: len(structure.layering.depth)] = (moduli * patches["present"]).repeat(sizes)
    find_elastic_stiffness(structure)
    if problem.stepping["recorded"] > 1:
        new = np.append(new_patches.repeat(sizes), new_bars).nonzero()[0]
        state = structure.states[problem.stepping["committed"]]
        own, averaged = (plane_strains(state[name], fibres[new]) for name in ("strains", "nonlocal_strains"))
        imposed = fibres["imposed_strain"]
        imposed["constant"][new], imposed["reference"][new] = own, 0.0
        fibres["nonlocal_offset"][new] = averaged - own


def plane_strains(strains: Records, fibres: Records) -> Array:
    """The strain of the plane sections at some fibres, for one state or for many."""
    return (
        strains["axial"][..., fibres["station"]] + strains["curvature"][..., fibres["station"]] * fibres["y"]
    )


def find_elastic_stiffness(structure: Structure) -> None:
    fibres, elastic = structure.problem.fibres, structure.problem.stations["elastic"]
    station, y, stiffness = fibres["station"].copy(), fibres["y"].copy(), structure.moduli * fibres["area"]
    for name in ("EA", "ES", "EI"):
        elastic[name] = np.bincount(station, stiffness)
        stiffness *= y


def refer_to(structure: Structure, stage: Stage) -> None:
    """Make a stage's actions the reference."""
    problem, actions = structure.problem, stage.actions
    stations, fibres = problem.stations, problem.fibres
    problem.freedoms["force"]["reference"] = actions.forces
    problem.freedoms["movement"]["reference"] = actions.movements
    problem.elements["free_moment"]["reference"] = actions.free_moments
    imposes_strains = actions.imposes_strains
    if imposes_strains or problem.stage["imposes_strains"]:
        station, y = fibres["station"], fibres["y"]
        top, bottom = actions.face_strains[station].T
        below_middle = (y - stations["middle"][station]) / stations["height"][station]
        strain = fibres["imposed_strain"]["reference"] = (top + bottom) / 2 + (bottom - top) * below_middle
        force, relief = structure.moduli * fibres["area"] * strain, stations["elastic_relief"]
        relief["axial"], relief["moment"] = np.bincount(station, force), np.bincount(station, force * y)
    problem.stage["factor"], problem.stage["adds_forces"] = stage.factor, actions.adds_forces
    problem.stage["imposes_strains"] = imposes_strains


def elastic_response(structure: Structure) -> Records:
    """What the reference actions would do to the uncracked concrete, as an array of one state."""
    from .kernel.path import follow  # numba is slow to import

    problem = structure.problem
    problem.stage["sign"], problem.stepping["begun"] = 1.0, False
    follow(problem, np.zeros((0, 0)))
    problem.stepping["work_scale"] = 0.0
    kind = structure.recording_type(with_history=False)
    return problem.numbers[UNIT, : kind.itemsize // 8].copy().view(kind)
