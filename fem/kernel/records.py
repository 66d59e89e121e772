"""The records that the compiled solver works in. `y` is a depth below the beam's axis.

Each class only names the fields of a numpy record: `records(Station, n)` makes n of them, filled with zeros.
"""

import functools
from typing import Annotated, Any, NamedTuple, cast, get_args, get_origin

import numpy as np

from ...constitutive.law import Array

Records = Any  # a numpy array of one of the record types below
Sides = Annotated[Any, float, 2]  # one value for each of:
TENSION, COMPRESSION = 0, 1
ALONG, DOWN, TURN = 0, 1, 2  # the freedoms of a node
BAND_WIDTH = 6  # the freedoms of one element
LEVER = 0.25  # of the height: turns an axial force into a moment of like importance
AXIAL_SHARE = 0.15  # of an axial compression, by which the web's cracking shear rises (Eurocode 2, 6.2.2)
NONE = -1  # in place of an index

# Why the solver stops. The first six are events, each of which happens when a ratio reaches 1.
CRACKING, YIELD, RUPTURE, ULTIMATE_STRAIN, DEFLECTION_LIMIT, TARGET = range(6)
EVENTS = 6
BIFURCATION, LOST, OUT_OF_ROOM, GOING = range(EVENTS, EVENTS + 4)
# The load is well below its peak, or an imposed movement is crushing concrete: that may be a failure.
WEAKENED = GOING + 1
# What a step can hold fixed while it iterates.
WORK, LOAD_FACTOR, DEFLECTION, STRAIN, NONLOCAL_STRAIN = range(5)

# The states that are kept. The first three take turns as the previous, committed and trial one.
# They are numpy's integers, since numba would compile a function anew for each of Python's.
ORIGIN = cast(int, np.int64(3))  # where the phase began
# These hold changes of state: the last step, Newton's correction, and the response to a unit of load factor.
DIRECTION, CORRECTION, UNIT = (cast(int, np.int64(state)) for state in (4, 5, 6))
STATES = 7
CONSTANT = 0  # the first of a state's factors: 1 in a state, and 0 in a change of state


class Action:
    """A force, a support movement or an imposed strain, which is `constant + λ·reference`."""

    constant: float
    reference: float


class Strains:
    axial: float
    curvature: float


class SectionForces:
    axial: float  # positive in tension, here
    moment: float


class BasicForces:
    """The forces of an element, from which statics gives those on its sections."""

    axial: float
    start_moment: float
    end_moment: float


class Stiffness:
    EA: float
    ES: float
    EI: float


class Flexibility:
    axial: float
    coupling: float
    bending: float


class Freedom:
    spring: float  # infinite at a rigid support
    force: Action
    movement: Action  # of the support


class Web:
    """What diagonal cracks add to an element. Without a `flexibility` it has none."""

    cracking_shear: float
    flexibility: float  # the truss's shear strain for a unit of shear
    shift: float  # z·cot θ/2: the truss's shear times this is the moment that its struts add for the bars,
    sagging_flexibility: float  # and that moment times this is the curvature
    hogging_flexibility: float
    by_tendons: float  # the shear that sloping tendons take off it
    truss_share: float  # of the shear, at the most so far
    # At the last linearisation:
    tangent: float
    shear_strain: float
    curvature: float


class Element:
    x: float
    length: float
    stations: Annotated[Any, int, 3]  # at its start, middle and end
    hinged: bool  # its end carries no moment
    shear_flexibility: float  # 1/GA
    web: Web
    free_moment: Action  # at its middle, from the load along it: qL²/8
    stiffness: Annotated[Any, float, (3, 3)]
    # The deformation that its sections do not account for: now, and for a unit of load factor.
    residual_deformation: Annotated[Any, float, 3]
    unit_deformation: Annotated[Any, float, 3]


class ConcreteSum:
    """The concrete's share of a station, and the strains at which its layers were last summed."""

    forces: SectionForces
    tangent: Stiffness
    strains: Strains
    nonlocal_strains: Strains


class Station:
    """A cross-section along the beam. Neighbouring elements share one where nothing jumps."""

    x: float
    weight: float  # the length that it stands for
    height: float
    middle: float  # the y halfway between its faces
    hinge_length: float  # the radius over which strains are averaged,
    first_neighbour: int  # and the stations within it
    end_neighbour: int
    imperfection: float  # the share, a mere hair, by which its averaged strains are lowered
    first_patch: int
    end_patch: int
    applied: SectionForces  # what equilibrium asks of it
    resisted: SectionForces  # what its fibres give
    tangent: Stiffness
    flexibility: Flexibility
    relief: SectionForces  # by how much a unit of load factor lowers `resisted`, through imposed strains
    elastic: Stiffness  # of its uncracked concrete
    elastic_relief: SectionForces
    concrete: ConcreteSum
    tail_share: float  # of a law's long tensile tail, that the bars still support


class Fibre:
    """A layer of concrete or a row of bars. A face, and the concrete beside a bar, have no area."""

    station: int
    y: float
    area: float  # less while a concrete is young, in proportion to its strength
    thickness: float
    imposed_strain: Action  # ε0: its law sees gain·(ε - ε0)
    gain: float  # 1, unless a concrete's age or its creep makes it stiffer or softer than its law
    nonlocal_offset: float  # by how much the nonlocal strain exceeded its own when it joined


class FibreHistory:
    strain: float
    stress: float
    largest_strain: Sides
    largest_nonlocal_strain: Sides


class Batch:
    """Consecutive fibres of one material, which its law takes in one call."""

    material: int
    first: int
    count: int
    first_law_state: int


class Patch:
    """The layers of one concrete at one station, and its two faces."""

    present: bool
    station: int
    layers: Batch
    top_face: int
    bottom_face: int
    thickest_layer: float
    top_cracked: bool  # before the growing loads, which close it: so it is no longer watched
    bottom_cracked: bool


class Bar:
    """A row of bars, a laminate or a tendon at one station. Its strains are means between cracks."""

    present: bool
    row: int
    fibre: int
    host: int  # the fibre of the concrete beside it
    yield_strain: float  # infinite if it breaks first
    ultimate_strain: float
    strength: float
    elastic_limit: float  # by how much it can be stretched before it yields or breaks
    lost_bond: float  # the share of its tension stiffening that lasting load has taken
    pull: float  # the force in a tendon that is stressed, and not yet bonded
    chord: int  # its table,
    knot: int  # and where that was last read
    concrete: int  # the material around it


class Material:
    sweep: int  # the addresses of the law's compiled loop and of its two arrays
    parameters: np.uint64
    table: np.uint64
    table_size: int
    law_states: int  # of each fibre
    modulus: float
    ultimate_strain: float
    peak_strain: Sides
    peak_stress: Sides
    softening_strain: Sides  # the peak strain if the law falls after it, else infinite
    cracking_strain: float
    tension_lost: float  # the share of the peak stress that cracking releases in the end
    tail_fades: bool


class LoadPhase:
    """The phase that is being loaded, and the target that it is heading for."""

    factor: int  # which of a state's factors is its λ
    at_once: bool  # one step takes λ to the target, under constants that have just changed
    may_break: bool  # even if that step jumps past a rupture or another limit
    adds_forces: bool
    imposes_strains: bool
    second_order: bool
    step_scale: float
    deflection_limit: float
    pause_share: float  # the solver pauses whenever the load falls below this share of its peak
    monitor: float
    monitor_element: int
    sign: float  # which way λ must go
    target_kind: int
    target: float
    departure: float  # the value of the target's measure at the start


class Stepping:
    """All that the solver remembers between steps, besides the states."""

    previous: int
    committed: int
    trial: int
    recorded: int
    records_fields: bool
    begun: bool
    size: float  # of the next step, as a share of `work_scale`
    largest_work: float
    work_scale: float
    force_scale: float  # the largest section force so far, as a moment
    peak: Annotated[Any, float, 2]  # of λ, forwards and backwards
    held_factor: float  # the λ that would load a section as much as the earlier phases did
    located_peak: float
    control_face: int  # the face whose nonlocal strain controls the steps, or NONE
    crushing: bool  # in the last step, concrete past its peak was squeezed further
    has_direction: bool  # the last step shows where the curve is heading
    may_rewind: bool
    drops: bool  # bars have just been taken out, so the load drops at once
    failures: int  # of tries at this step
    unstable_modes: int
    imbalance: float
    worst_imbalance: float
    failed_material: int
    failed_strain: float
    evaluations: int
    event_step: Annotated[Any, int, EVENTS]
    event_x: Annotated[Any, float, EVENTS]


class Problem(NamedTuple):
    """Everything that the solver reads and writes. It is called `p` throughout the kernel."""

    rules: Any  # one record of `Rules`
    phase: Any  # one LoadPhase
    stepping: Any  # one Stepping
    # The model.
    freedoms: Records  # (nodes, 3)
    elements: Records
    stations: Records
    patches: Records
    bars: Records
    bar_batches: Records
    fibres: Records
    materials: Records
    softening_tables: Array  # two for each material
    chords: Array  # the tables of `fem.tension_chord`
    # The states, with the state as first index. `numbers` is the same memory as all the others.
    numbers: Array
    linear_size: int  # how many of a state's numbers are those of the next four
    factors: Array  # CONSTANT, then the λ of each phase
    displacements: Array  # (states, nodes, 3)
    strains: Records
    basic_forces: Records
    nonlocal_strains: Records
    history: Records
    law_states: Array
    # Working space.
    response: Array  # (3, fibres): each fibre's strain, stress and tangent
    band: Array
    right_sides: Array


@functools.cache
def record_type(kind: type) -> np.dtype[Any]:
    """The numpy type with the fields that a class declares."""
    fields: list[Any] = []
    for name, hint in kind.__annotations__.items():
        if get_origin(hint) is Annotated:
            fields.append((name, *get_args(hint)[1:]))
        else:
            fields.append((name, hint if hint in (float, int, bool, np.uint64) else record_type(hint)))
    return np.dtype(fields, align=True)


def records(kind: type, shape: int | tuple[int, ...]) -> Records:
    return np.zeros(shape, record_type(kind))
