"""The beam as plain data: spans, supports, parts and loads. Positions run from the left end."""

import functools
import itertools
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..constitutive.law import Array
from ..constitutive.long_term.mix import MATURE
from ..errors import InputError
from ..messages import Text
from . import soundness
from .cross_section import CrossSection, Piece, overlay
from .loads import AxialLoad, Force, Load, PointLoad, Settlement, Temperature, UniformLoad, oppose
from .parts import Laminate, Part, Region, Row, Segment, Stirrups
from .section import Bars, Section
from .supports import Support, SupportKind
from .tendon import Tendon
from .timeline import Stage, Time

UNIT_WEIGHT = 25e-6  # N/mm³
Stretch = Part | Stirrups | UniformLoad | AxialLoad  # whatever runs along the beam

# What a beam may have beyond one prismatic concrete under forces.
FEATURES = {
    "sections": Text("a section that changes along the beam"),
    "regions": Text("a further region of concrete"),
    "sloping_bars": Text("bars that slope"),
    "hinges": Text("an internal hinge"),
    "varying_loads": Text("a load that varies along the beam"),
    "settlement": Text("a support's settlement"),
    "temperature": Text("a change of temperature"),
    "laminates": Text("a bonded laminate"),
    "tendons": Text("prestress"),
    "late_parts": Text("a part that joins at a later stage"),
    "relief": Text("a load that acts against one of an earlier stage"),
    "lasting": Text("a stage in which time passes"),
    "young": Text("concrete that is loaded before it is 28 days old"),
}


@dataclass(frozen=True, init=False)
class Beam:
    """A straight beam. Its axis runs through the gross centroid of `section`.

    spans: their lengths in mm, from left to right. An overhang is a span with a "free" end.
    section: the cross-section, with its bars.
    loads: forces, settlements and changes of temperature.
    supports: one more than `spans`, each a `Support` or its kind. By default they are a pin, then rollers.
    stirrups: their zones. None means that they are unknown, and `[]` that the beam is known to have none.
    self_weight: whether the concrete's own weight, 25 kN/m³, acts as a held load.
    axial_restraint: whether every pin and fixed support holds the axis. Otherwise only the first does.
    parts: each `Segment` with another outline, `Region` of other concrete, further row of `Bars`, `Laminate`
        and `Tendon`.
    hinges: the positions that carry no moment, in mm from the left end.
    stages: those of its life, in order.
    time: how its concrete changes as they pass.
    """

    spans: tuple[float, ...]
    section: Section
    loads: tuple[Load, ...]
    supports: tuple[Support, ...]
    stirrups: tuple[Stirrups, ...] | None
    self_weight: bool
    axial_restraint: bool
    parts: tuple[Part, ...]
    hinges: tuple[float, ...]
    stages: tuple[Stage, ...]
    time: Time

    def __init__(
        self,
        spans: Sequence[float],
        section: Section,
        loads: Sequence[Load] = (),
        supports: Sequence[Support | SupportKind] | None = None,
        stirrups: Sequence[Stirrups] | None = None,
        self_weight: bool = True,
        axial_restraint: bool = False,
        parts: Sequence[Part] = (),
        hinges: Sequence[float] = (),
        stages: Sequence[Stage] = (),
        time: Time | None = None,
    ) -> None:
        if supports is None:
            supports = [Support("pin"), *[Support("roller")] * len(spans)]
        level_rows = [part for part in parts if isinstance(part, Bars) and not part.slopes]
        if parts and len(level_rows) == len(parts):  # a prismatic beam has all its bars in its section
            section, parts = replace(section, bars=[*section.bars, *level_rows]), ()
        vars(self).update(
            spans=tuple(map(float, spans)),
            section=section,
            loads=tuple(loads),
            supports=tuple(each if isinstance(each, Support) else Support(each) for each in supports),
            stirrups=None if stirrups is None else tuple(stirrups),
            self_weight=self_weight,
            axial_restraint=axial_restraint,
            parts=tuple(parts),
            hinges=tuple(map(float, hinges)),
            stages=tuple(stages),
            time=time or Time(),
        )
        soundness.check(self)

    @functools.cached_property
    def support_positions(self) -> tuple[float, ...]:
        """In mm from the left end, free ends included."""
        return (0.0, *itertools.accumulate(self.spans))

    @property
    def length(self) -> float:
        """The sum of the spans, in mm."""
        return self.support_positions[-1]

    @functools.cached_property
    def resolution(self) -> float:
        """In mm. Positions that are closer than this count as one, so that no element is a sliver."""
        return min(self.section.height, *self.spans) / 200

    @functools.cached_property
    def bars(self) -> tuple[Bars, ...]:
        """Every row: those of the section, then those among the parts."""
        return (*self.section.bars, *(part for part in self.parts if isinstance(part, Bars)))

    @functools.cached_property
    def segments(self) -> tuple[Segment, ...]:
        """The parts that give it another outline."""
        return tuple(part for part in self.parts if isinstance(part, Segment))

    @functools.cached_property
    def regions(self) -> tuple[Region, ...]:
        """The parts that add concrete."""
        return tuple(part for part in self.parts if isinstance(part, Region))

    @functools.cached_property
    def laminates(self) -> tuple[Laminate, ...]:
        """The parts that are bonded to a face."""
        return tuple(part for part in self.parts if isinstance(part, Laminate))

    @functools.cached_property
    def tendons(self) -> tuple[Tendon, ...]:
        """The parts that prestress it."""
        return tuple(part for part in self.parts if isinstance(part, Tendon))

    @functools.cached_property
    def reinforcement(self) -> tuple[Row, ...]:
        """The rows of bars, then the laminates, then the tendons."""
        return (*self.bars, *self.laminates, *self.tendons)

    @functools.cached_property
    def is_staged(self) -> bool:
        """Whether more happens before the growing loads than that the held ones act on mature concrete."""
        return bool(self.stages or self.tendons or {age for _, age in self.castings.values()} != {MATURE})

    def stage_of(self, item: Region | Row | Load) -> int:
        """The index, from 0, of the stage at which something joins.

        item: a part or a held load.
        """
        return 0 if item.stage is None else [stage.name for stage in self.stages].index(item.stage)

    def age_of(self, region: Region) -> float:
        """A concrete's age in days when it joins.

        region: one of the beam's.
        """
        return region.age or (MATURE if self.stage_of(region) else self.time.first_age)

    @functools.cached_property
    def castings(self) -> dict[str, tuple[int, float]]:
        """For each concrete, the index of the stage at which it joins, and its age then in days."""
        regions = {each.material: (self.stage_of(each), self.age_of(each)) for each in self.regions}
        return {"concrete": (0, self.time.first_age)} | regions

    def concretes_at(self, stage: int) -> list[str]:
        """The names of the concretes that have joined by a stage.

        stage: its index, from 0.
        """
        return [name for name, (joins, _) in self.castings.items() if joins <= stage]

    def with_parts_of(self, stage: int) -> "Beam":
        """The same beam and loads, without the parts that join after a stage.

        stage: its index, from 0.
        """
        bars = [row for row in self.section.bars if self.stage_of(row) <= stage]
        parts = [each for each in self.parts if isinstance(each, Segment) or self.stage_of(each) <= stage]
        if (len(bars), len(parts)) == (len(self.section.bars), len(self.parts)):
            return self
        return replace(self, section=replace(self.section, bars=bars), parts=tuple(parts))

    @property
    def weight(self) -> float:
        """Self-weight of `section` in N/mm, or 0 if it is left out. Segments and regions weigh their own."""
        return UNIT_WEIGHT * self.section.area if self.self_weight else 0.0

    @property
    def growing_load(self) -> float:
        """The sum of the growing transverse loads at load factor 1, in N."""
        total = 0.0
        for load in self.loads:
            if isinstance(load, PointLoad) and not load.held:
                total += load.value
            elif isinstance(load, UniformLoad) and not load.held:
                start, end = self.extent(load)
                total += (load.value + load.rise / 2) * (end - start)
        return total

    @property
    def concretes(self) -> list[str]:
        """The names of its concretes, with "concrete" first."""
        return list(dict.fromkeys(["concrete", *(region.material for region in self.regions)]))

    @property
    def bearings(self) -> list[int]:
        """Indices of the supports that carry vertical load."""
        return [index for index, each in enumerate(self.supports) if each.bears]

    @property
    def anchors(self) -> list[int]:
        """Indices of the supports that hold the axis. A spring does so only where nothing else can."""
        rigid = [index for index, each in enumerate(self.supports) if each.kind in ("pin", "fixed")]
        springs = [index for index, each in enumerate(self.supports) if each.kind == "spring"]
        return (rigid if self.axial_restraint else rigid[:1]) or springs[:1]

    @functools.cached_property
    def features(self) -> dict[str, str]:
        """What it has beyond one prismatic concrete under forces, each with the key that first gives it.

        The names are those of `flexura.fem.beam.FEATURES`, such as "tendons".
        """
        found = [("sections", "sections[1]")] * bool(self.segments)
        found += [("regions", "regions[1]")] * bool(self.regions)
        found += [("sloping_bars", f"bars[{n}].depth") for n, row in enumerate(self.bars, 1) if row.slopes]
        found += [("hinges", "beam.hinges")] * bool(self.hinges)
        for number, load in enumerate(self.loads, 1):
            if isinstance(load, UniformLoad) and load.rise:
                found.append(("varying_loads", f"loads[{number}].value"))
            elif isinstance(load, Settlement):
                found.append(("settlement", f"loads[{number}]"))
            elif isinstance(load, Temperature):
                found.append(("temperature", f"loads[{number}]"))
        found += [("laminates", "laminates[1]")] * bool(self.laminates)
        found += [("tendons", "tendons[1]")] * bool(self.tendons)
        found += [("late_parts", f"{key}.stage") for key, part in self.named_parts if self.stage_of(part)]
        found += [("relief", f"loads[{n}]") for n, load in enumerate(self.loads, 1) if self._relieves(load)]
        found += [
            ("lasting", f"stages[{n}].duration") for n, each in enumerate(self.stages, 1) if each.duration
        ]
        found += [("young", "time.age")] * (self.time.first_age < MATURE)
        keys: dict[str, str] = {}
        for feature, key in found:
            keys.setdefault(feature, key)
        return keys

    def _relieves(self, load: Load) -> bool:
        """Whether the beam may have carried more before this load came than it does in the end."""
        stage = self.stage_of(load)
        if not (stage and isinstance(load, Force)):
            return False
        earlier = [each for each in self.loads if each.held and self.stage_of(each) < stage]
        if self.self_weight:
            earlier.append(UniformLoad(1.0))  # only its direction matters
        return any(oppose(load, each) for each in earlier if isinstance(each, Force))

    @property
    def named_parts(self) -> list[tuple[str, Region | Row]]:
        """Those that join at a stage, each with its key in a case file."""
        tables: dict[str, Sequence[Region | Row]] = {"regions": self.regions, "bars": self.bars}
        tables |= {"laminates": self.laminates, "tendons": self.tendons}
        return [(f"{name}[{n}]", part) for name, parts in tables.items() for n, part in enumerate(parts, 1)]

    def features_beyond(self, handled: Collection[str]) -> dict[str, Text]:
        """The words for each of its other `features`, by the key that gives it.

        handled: the names of those to leave out.
        """
        return {key: FEATURES[feature] for feature, key in self.features.items() if feature not in handled}

    def refuse_features(self, tool: Text, handled: Collection[str] = ()) -> None:
        """Raise an `InputError` if the beam is more than a tool can take into account.

        tool: its name in the message. It knows a prismatic beam under forces.
        handled: the names of the `features` that it knows besides.
        """
        for key, feature in self.features_beyond(handled).items():
            raise InputError(
                "it gives {feature}, which {tool} cannot take into account. "
                "Simulate the beam with `flexura run` instead.",
                key=key,
                feature=feature,
                tool=tool,
            )

    def extent(self, item: Stretch) -> tuple[float, float]:
        """Where something starts and ends, in mm from the left end.

        item: a part, a zone of stirrups or a load that runs along the beam.
        """
        return item.start or 0.0, self.length if item.end is None else item.end

    def check_position(self, owner: str, x: float | None) -> None:
        """Refuse a position off the beam, rounding errors apart.

        owner: the key that the error names.
        x: in mm from the left end. None passes.
        """
        if x is not None and not -1e-9 <= x / self.length <= 1 + 1e-9:
            raise InputError(
                "{x:g} mm is off the beam. Give a position from 0 to {length:g} mm, "
                "measured from the left end.",
                key=owner,
                x=x,
                length=self.length,
            )

    def cross_section(self, x: float, side: float | None = None) -> CrossSection:
        """The concrete and the bars at a position.

        x: in mm from the left end.
        side: where a part starts or ends at x, a position in mm on the side that is meant. By default that is
            the right, except at the beam's right end.
        """
        side = min(x, self.length * (1 - 1e-9)) + 1e-10 * self.length if side is None else side
        bars = [
            replace(row, depth=self.bar_depth(row, x), end_depth=None) if row.slopes else row
            for row in self.bars
            if self.has(row, side)
        ]
        return replace(self.concrete_at(x, side), bars=tuple(bars))

    def concrete_at(self, x: float, side: float, stage: int | None = None) -> CrossSection:
        """`cross_section` without its bars.

        x, side: positions in mm, as in `cross_section`.
        stage: the index of the one at which it is wanted, from 0. None gives it as it is in the end.
        """
        if not (self.segments or self.regions):
            return self._prismatic
        segment = next((each for each in self.segments if self.has(each, side)), None)
        outline, *holes = segment.rings_at(self._share(segment, x)) if segment else self.section.rings
        pieces, keys, stages = [Piece("concrete", outline, tuple(holes))], ["section"], [0]
        for number, region in enumerate(self.regions, 1):
            if self.has(region, side) and (stage is None or self.stage_of(region) <= stage):
                stages.append(self.stage_of(region))
                outline, *holes = region.rings_at(self._share(region, x))
                pieces.append(Piece(region.material, outline, tuple(holes)))
                keys.append(f"regions[{number}]")
        concrete, loose = overlay(tuple(pieces), tuple(stages))
        if loose:
            raise InputError(
                "at {x:g} mm from the left end it is in mid-air. Move it so that it overlaps the other "
                "concrete or shares a face with it, or limit it with from and to.",
                key=keys[loose[0]],
                x=x,
            )
        return concrete

    @functools.cached_property
    def _prismatic(self) -> CrossSection:
        return CrossSection((Piece("concrete", self.section.outline, tuple(self.section.holes)),))

    def bar_slope(self, row: Bars) -> float:
        """By how much a row sinks per unit of length.

        row: one of the beam's `bars`.
        """
        start, end = self.extent(row)
        return (self.bar_depth(row, end) - row.depth) / (end - start)

    def bar_depth(self, row: Bars, x: float) -> float:
        """A row's depth below the top face, in mm.

        row: one of the beam's `bars`.
        x: in mm from the left end.
        """
        rise = 0.0 if row.end_depth is None else row.end_depth - row.depth
        return row.depth + rise * self._share(row, x)

    def line_of(self, row: Row, x: Array, sides: Array | None = None) -> tuple[Array, Array]:
        """The depth of a row in mm at some positions, and by how much it sinks per unit of length there.

        row: one of the beam's `reinforcement`.
        x: in mm from the left end.
        sides: for each position, as in `cross_section`. They matter to a laminate, which follows the steps of
            its face.
        """
        start, end = self.extent(row)
        x = np.clip(x, start, end)
        if isinstance(row, Tendon):
            return row.depths(x), row.slopes(x)
        if isinstance(row, Bars):
            slope = self.bar_slope(row)
            return row.depth + slope * (x - start), np.full(len(x), slope)
        near, outside = self.resolution, row.thickness / 2 * (1 if row.face == "bottom" else -1)
        sides = np.clip(x, start + near, end - near) if sides is None else sides

        def face(at: float, side: float) -> float:
            return getattr(self.concrete_at(at, side, self.stage_of(row)), row.face)

        pairs = list(zip(x.tolist(), sides.tolist(), strict=True))
        sinking = [(face(side + near / 2, side) - face(side - near / 2, side)) / near for _, side in pairs]
        return np.array([face(*pair) for pair in pairs]) + outside, np.array(sinking)

    def has(self, part: Stretch, x: float) -> bool:
        """Whether something is there at a position. Its start counts, and its end does not.

        part: anything that has an `extent`.
        x: in mm from the left end.
        """
        start, end = self.extent(part)
        return start <= x < end

    def _share(self, part: Part, x: float) -> float:
        start, end = self.extent(part)
        return min(max((x - start) / (end - start), 0.0), 1.0)
