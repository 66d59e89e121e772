"""What a simulation found, as plain data in N, mm and MPa. Step 0 is the beam under its held loads."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ..constitutive.law import Array
from ..shown import Shown, one_line, short_repr
from .analysis import Analysis
from .beam import Beam
from .shape import Layers

EndReason = Literal["failure", "target_load", "deflection_limit", "not_converged"]
FailureMode = Literal[
    "concrete_crushing", "bar_rupture", "cracking", "crack_opening", "shear", "instability", "debonding"
]
EventName = Literal["cracking", "yield", "peak", "failure", "target"]


@dataclass(frozen=True)
class Event:
    """Something that happened exactly at a step of the curve.

    name: "cracking", "yield", "peak", "failure", or "target", which ends a leg of a load history.
    step: its index in the curve.
    load_factor, load, deflection: the curve there, with the load in N and the deflection in mm.
    position: where along the beam it happened, in mm, if that is known.
    """

    name: EventName
    step: int
    load_factor: float
    load: float
    deflection: float
    position: float | None = None


@dataclass(frozen=True, eq=False)
class Diagrams:
    """Values along the beam, shaped (steps, points), held loads included.

    Each element gives three points (start, middle, end), so `x` repeats at the nodes, where values may jump.
    Deflection is positive downwards, `axial` in compression, moment and curvature in sagging, and shear
    where the moment rises with x. `axial_strain` is at the gross centroid, positive in tension.
    Inside a hinge, it and `curvature` are averages over the hinge length, which do not follow the mesh.

    The forces are those on the whole section, tendons included, so of prestress they show only the secondary
    effects. `prestress`, shaped (3, points), is the axial force, shear and moment that the tendons' force
    adds on the rest of the section. It is None until tendons have been stressed.

    x: the positions, in mm from the left end.
    deflection: from the unloaded beam, in mm.
    axial, shear: in N.
    moment: in N·mm.
    curvature: in 1/mm.
    axial_strain: a plain ratio.
    prestress: in N, N and N·mm.
    """

    x: Array
    deflection: Array
    axial: Array
    shear: Array
    moment: Array
    curvature: Array
    axial_strain: Array
    prestress: Array | None = None

    __repr__ = short_repr

    def since(self, step: int) -> "Diagrams":
        """Return the diagrams without the steps before one.

        step: the first to keep.
        """
        names = "deflection", "axial", "shear", "moment", "curvature", "axial_strain"
        return replace(self, **{name: getattr(self, name)[step:] for name in names})


@dataclass(frozen=True, eq=False)
class Fibres:
    """The concrete layers at each point along the beam, shaped (points, layers).

    A layer lies between the depths `top` and `bottom`, and is sampled at `depth`. Its `material` is an index
    into `materials`. Each concrete keeps its own columns, which have no area where it needs fewer or none.
    """

    depth: Array
    area: Array
    top: Array
    bottom: Array
    material: NDArray[np.int64]
    materials: tuple[str, ...]

    __repr__ = short_repr

    @classmethod
    def prismatic(cls, layers: Layers, points: int) -> "Fibres":
        """The same layers of one concrete at every point."""
        columns = layers.depth, layers.area, layers.edges[:-1], layers.edges[1:]
        depth, area, top, bottom = (np.tile(each, (points, 1)) for each in columns)
        return cls(depth, area, top, bottom, np.zeros(depth.shape, np.int64), ("concrete",))


@dataclass(frozen=True, eq=False)
class Fields:
    """Every layer, shaped (steps, points, layers), and row, (steps, points, rows). Tension is positive.

    The rows are those of `Beam.reinforcement`. A strain is what the law sees, without creep and shrinkage.

    A bar's strain is the mean between cracks, and its stress is the one at a crack. Both are 0 where the
    row is absent. Inside a hinge, strains and damage follow the averages of `Diagrams`, while stresses are
    still those that balance each section's forces.

    strain, stress: of each layer, as a plain ratio and in MPa.
    tension_damage, compression_damage: of each layer, from 0 for sound concrete to 1.
    bar_strain, bar_stress: of each row, as a plain ratio and in MPa.
    fibres: where each layer is.
    layers: the same in short, for a beam of one concrete and one outline; otherwise None.
    bar_yield_strain, bar_breaking_strain: (points, rows), the mean strains at which that happens at a crack.
    """

    layers: Layers | None
    strain: Array
    stress: Array
    tension_damage: Array
    compression_damage: Array
    bar_strain: Array
    bar_stress: Array
    fibres: Fibres = None  # type: ignore[assignment]
    bar_yield_strain: Array | None = None
    bar_breaking_strain: Array | None = None

    __repr__ = short_repr

    def __post_init__(self) -> None:
        if self.fibres is None and self.layers is not None:
            object.__setattr__(self, "fibres", Fibres.prismatic(self.layers, self.strain.shape[1]))


@dataclass(frozen=True, eq=False)
class Cracks:
    """Mean cracks at the points of `Diagrams`, in mm. The last index is 0 at the bottom and 1 at the top.

    width: (steps, points, 2), at the level of the resultant of that face's bars.
    spacing, depth: (points, 2), of the cracks and of that resultant. Both are 0 where there are no bars.
    """

    width: Array
    spacing: Array
    depth: Array

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class PlasticHinge:
    """A stretch of beam whose outermost ductile bars have yielded in tension.

    rotation: at each step, in radians: ∫(εs - εy)/(d - x)·dx, with the most that each section has reached.
    step: that of the largest load that bends the hinge its own way. All else is read then, at `position`,
        the section with the most plastic curvature.
    depth_ratio: x/d, the depth of the neutral axis over that of the outermost bars.
    elastic_moment: what the uncracked concrete would have there, under the same actions.
    """

    position: float
    sense: Literal["sagging", "hogging"]
    rotation: Array
    step: int
    depth_ratio: float
    moment: float
    elastic_moment: float

    __repr__ = short_repr

    @property
    def redistribution(self) -> float | None:
        """The share of the elastic moment that was shed. None if that is under a tenth of the real one."""
        alike = self.elastic_moment * self.moment > 0.1 * self.moment**2
        return 1.0 - self.moment / self.elastic_moment if alike else None


@dataclass(frozen=True, eq=False)
class Energy:
    """In N·mm, counted from the held state.

    work: of all forces, held ones too, up to each step.
    dissipated: the last work, less the gain in stored energy. None where that cannot be estimated.
    cycles: what was dissipated up to each return of a load history to zero load, since the one before.
    """

    work: Array
    dissipated: float | None
    cycles: tuple[float, ...]

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class StageEnd:
    """The beam at the end of a stage.

    age: of its own concrete, in days.
    deflection: at the monitor, from the unloaded beam.
    crack_width: of the widest mean crack. None for a beam without bars or tendons.
    reactions: (supports, 3), as those of `Result`.
    tendon_stresses: of each tendon at the monitor. None for one that has not joined, or does not reach it.
    """

    name: str
    age: float
    deflection: float
    crack_width: float | None
    reactions: Array
    tendon_stresses: tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class LifeCurve:
    """What `StageEnd` has, from the unloaded beam on: after each action, and after each step of time.

    stage: the index of the one that each point belongs to.
    tendon_stress: (points, tendons), and NaN in place of None.
    """

    age: Array
    stage: NDArray[np.int64]
    deflection: Array
    crack_width: Array | None
    tendon_stress: Array

    __repr__ = short_repr


@dataclass(frozen=True)
class Interruption:
    """The stage in which a run ended, the age in days of the beam's own concrete, and what was acting."""

    stage: str
    age: float
    during: Literal["forces", "imposed", "prestress", "time"]


@dataclass(frozen=True, eq=False)
class Unstrengthened:
    """The same beam and loads without the parts that join last. It deflects from its own held state.

    parts: their keys, such as "laminates[1]".
    peak_load_factor: None unless it carried its held loads, and then failed.
    """

    parts: tuple[str, ...]
    load_factor: Array
    deflection: Array
    held_deflection: float
    held_share: float
    failure_mode: FailureMode | None
    peak_load_factor: float | None

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class MaterialRecord:
    """A law as it was used, with its curve under growing strain from compression to tension."""

    model: str
    parameters: dict[str, float]
    strain: Array
    stress: Array

    __repr__ = short_repr


@dataclass(frozen=True, eq=False)
class MeasuredCurve:
    """A test's curve, in the order recorded.

    deflection: in mm.
    load: the total load, in N.
    """

    deflection: Array
    load: Array

    __repr__ = short_repr

    @property
    def peak_load(self) -> float:
        """The largest load, in N."""
        return float(self.load.max())

    def deflection_at(self, load: float) -> float | None:
        """The deflection in mm where the test first reaches a load, or None if it never does.

        load: the total load, in N.
        """
        return _first_reaching(self.load, self.deflection, load)


@dataclass(frozen=True)
class Evidence:
    """The published tests that a beam resembles.

    text: says which they are or, where `kind` is None, why no range can be given.
    median_ratio: their simulated peak over their measured one.
    peak_load_range: where nine in ten such tests of this beam would peak.
    shares: how much of the range comes from each kind, for a beam that lies between several.
    remarks: what to bear in mind when reading the range.
    """

    text: str
    kind: str | None = None
    tests: int = 0
    source: str | None = None
    median_ratio: float | None = None
    peak_load_range: tuple[float, float] | None = None
    shares: dict[str, float] = field(default_factory=dict)
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Result(Shown):
    """A simulated beam, in N, mm and MPa. `to_frame()` is its curve, and a notebook shows it in brief.

    beam, analysis, materials: what was simulated, with each law by its name.
    end_reason: "failure", "target_load", "deflection_limit" or "not_converged".
    failure_mode: how it failed, such as "concrete_crushing" or "shear". None if it did not.
    load_factor, load, deflection: the curve. `load` sums the growing transverse loads, and `deflection`
        is read at `monitor`, counted from the held state.
    monitor: the position at which the deflection is read, in mm.
    held_deflection: the deflection there under the held loads, in mm.
    held_share: the share of the held loads that the beam carried. Below 1, the curve is that one state.
    events: cracking, yield, the peak and the like, in order.
    diagrams: the forces and deflections along the beam, at each step.
    gauges: each gauge's reading at each step, by its name: a deflection in mm, or a strain.
    reactions: (steps, supports, 3): vertical (upwards), horizontal (to the right) and moment (clockwise).
    imbalance: the largest error of equilibrium in any section, over the largest section force.
    fields: None unless they were asked for.
    assumptions, warnings: sentences, each with a `code` and `values`.
    name: that of the case.
    measured, measured_peak_load, measured_failure_mode: its test's curve or else its peak, and its mode.
    source: the text of the case file, if there was one.
    evidence: None from `fem.solve` alone, and in a file saved by release 1.0.0.
    cracks, plastic_hinges, energy: None in such a file too.
    ductility: of a beam that yields and fails: its largest deflection over that at first yield, both
        counted from the unloaded beam.
    stages, life: the stages that the beam came through, and its way there. It has none unless it `is_staged`.
    ended_in: None unless the run ended in a stage. `held_share` is then that of what was under way.
    unstrengthened: None from `fem.solve` alone, and for a beam with no laminate and no later part.
    remarks: the credit and the notes of the case.
    """

    beam: Beam
    analysis: Analysis
    materials: dict[str, MaterialRecord]
    end_reason: EndReason
    failure_mode: FailureMode | None
    load_factor: Array
    load: Array
    deflection: Array
    monitor: float
    held_deflection: float
    held_share: float
    events: tuple[Event, ...]
    reactions: Array
    diagrams: Diagrams
    gauges: dict[str, Array]
    imbalance: float
    fields: Fields | None = None
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    name: str = "beam"
    measured: MeasuredCurve | None = None
    source: str = ""
    evidence: Evidence | None = None
    measured_peak_load: float | None = None  # of a test with no curve
    measured_failure_mode: str | None = None
    cracks: Cracks | None = None
    plastic_hinges: tuple[PlasticHinge, ...] | None = None
    ductility: float | None = None
    energy: Energy | None = None
    stages: tuple[StageEnd, ...] = ()
    life: LifeCurve | None = None
    ended_in: Interruption | None = None
    unstrengthened: Unstrengthened | None = None
    remarks: tuple[str, ...] = ()

    def __repr__(self) -> str:
        peak, top = self.event("peak"), ""
        if peak:  # of a run that stopped early, it is only the largest load
            size = f"{peak.load / 1e3:.4g} kN" if peak.load else f"load factor {peak.load_factor:.4g}"
            top = f"{'peak' if self.end_reason == 'failure' else 'up to'} {size} at {peak.deflection:.3g} mm"
        held = "" if peak else f"{self.held_deflection:.3g} mm under {self.held_share:.0%} of the held loads"
        when = f"in the stage {self.ended_in.stage!r}" if self.ended_in else held
        return one_line(
            self, self.name, self.failure_mode or self.end_reason, top, when, warnings=self.warnings
        )

    def event(self, name: EventName) -> Event | None:
        """The first event of that name, or None if the growing loads did not bring it about.

        name: "cracking", "yield", "peak", "failure" or "target".
        """
        return next((event for event in self.events if event.name == name), None)

    @property
    def elements(self) -> int:
        """The number of elements in the mesh."""
        return len(self.diagrams.x) // 3

    @property
    def peak_load(self) -> float | None:
        """The load at the peak of the curve, or None if the growing loads never acted."""
        peak = self.event("peak")
        return peak.load if peak else None

    @property
    def peak_load_range(self) -> tuple[float, float] | None:
        """Where nine in ten real tests of this kind would peak. If None, `evidence` says why."""
        return self.evidence.peak_load_range if self.evidence else None

    @property
    def crack_width(self) -> Array | None:
        """At each step, the widest mean crack. None for a beam without bars."""
        return self.cracks.width.max(axis=(1, 2)) if self.cracks else None

    @property
    def crack_spacing(self) -> float | None:
        """The mean spacing at the widest crack of the run, or None if there is no crack."""
        if not (self.cracks and self.cracks.width.any()):
            return None
        return float(self.cracks.spacing.flat[self.cracks.width.max(axis=0).argmax()])

    @property
    def ultimate_deflection(self) -> float:
        """The deflection of largest size on the curve."""
        return float(self.deflection[np.abs(self.deflection).argmax()])

    @property
    def residual_deflections(self) -> tuple[float, ...]:
        """The deflection each time that a load history comes back to zero load."""
        if not self.analysis.history:
            return ()
        return tuple(
            float(self.deflection[i] + share * (self.deflection[i + 1] - self.deflection[i]))
            for i, share in returns_to_zero(self.load_factor)
        )

    def deflection_at(self, load: float) -> float | None:
        """The deflection in mm where the curve first reaches a load, or None if it never does.

        load: the sum of the growing loads, in N.
        """
        return _first_reaching(self.load, self.deflection, load)


def returns_to_zero(load: Array) -> list[tuple[int, float]]:
    """Each time that a load comes back to zero: the step before, and the share of the way to the next."""
    size = np.abs(load)
    side = np.sign(load) * (size > 1e-8 * size.max())  # a target of zero is met to rounding
    steps = np.flatnonzero((side[:-1] != 0) & (side[:-1] != side[1:]))
    return [(int(i), float(size[i] / (size[i] + size[i + 1]))) for i in steps]


def _first_reaching(loads: Array, deflections: Array, load: float) -> float | None:
    reached = np.flatnonzero(loads >= load if load >= 0 else loads <= load)
    if not reached.size:
        return None
    i = reached[0]
    if i == 0:  # a record that starts under load is joined to the origin
        return float(deflections[0] * load / loads[0]) if loads[0] else float(deflections[0])
    share = (load - loads[i - 1]) / (loads[i] - loads[i - 1])
    return float(deflections[i - 1] + share * (deflections[i] - deflections[i - 1]))
