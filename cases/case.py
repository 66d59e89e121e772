"""A case: what a user wrote, with the model that it describes."""

import contextlib
import copy
import functools
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from ..constitutive.concrete import complete, fracture_energy
from ..constitutive.law import Law
from ..errors import InputError, blaming, naming
from ..fem.analysis import Analysis
from ..fem.beam import Beam
from ..fem.checks import checked_mesh
from ..fem.materials import crack_band
from ..fem.result import MeasuredCurve, Result
from ..fem.timeline import Time
from ..messages import Text, note, printable
from ..shown import Shown
from . import curve_guards, faults, guards, library, life_guards, paths
from .keys import Measure, match
from .life import build_service, build_time
from .materials import build_materials
from .nominal import Nominal, build_nominal
from .readers import text, toml
from .readers.measured import Recording, read_measured, to_total
from .schema import FORMAT, CaseFile
from .simulation import simulate
from .structure import beam_assumptions, build_analysis, build_beam
from .units import Dimension


class TableRow(NamedTuple):
    """Where a table has a case. `label` names the table and the row in a message."""

    number: int
    id: str
    label: Text


class Case(Shown):
    """A beam with its materials, its analysis and perhaps a test to compare with, in N, mm and MPa.

    Get one from `load`, `loads` or `Case.from_data`. It never changes; `with_values` makes a new one.

    data, source: the tables of its file, and that file's text if there is one.
    path: that of its file, from whose folder its measured curve is read.
    recording: a curve that has been read already, or whether to read the one that is named.
    row: where a table of cases has it, or None.
    id, name: the stem of its file or the id of its row, and the name that it gives itself.
    beam, materials, analysis: what `simulate` takes. `materials` has the law of each table by its name.
    measured: the test's curve, or None.
    measured_peak_load: in N, of that curve, or as given for a test with none.
    measured_failure_mode: as given, or None.
    service: its [service] table, for the code checks.
    credit, notes, info: its author's own words and keys.
    assumptions, warnings: what was supplied on reading it, and what looks unlikely.
    """

    beam: Beam
    materials: dict[str, Law]
    analysis: Analysis
    measured: MeasuredCurve | None
    measured_peak_load: float | None
    measured_failure_mode: str | None

    def __init__(
        self,
        data: dict[str, Any],
        path: Path,
        source: str | None = None,
        recording: Recording | bool = True,
        row: TableRow | None = None,
    ) -> None:
        self._data, self._source, self.row = data, source, row
        self.path, self.id = path.absolute(), row.id if row else path.stem
        self.label = row.label if row else str(path)
        with naming(self.label):
            self._file = file = faults.check(data, CaseFile, FORMAT)
            self.beam, self.analysis = build_beam(file), build_analysis(file)
            used = {row.material for row in self.beam.reinforcement}
            self.materials, supplied = build_materials(file, used, crack_band(self.beam, self.analysis))
            if recording is True and file.measured and file.measured.curve is not None:
                recording = read_measured(file.measured, self.path.parent)
            self._recording = recording
            self.measured, read = (
                recording.curve(self.beam) if isinstance(recording, Recording) else (None, ())
            )
            self.measured_peak_load = self.measured.peak_load if self.measured else None
            self.measured_failure_mode = file.measured.failure_mode if file.measured else None
            if recording and (test := file.measured) and test.peak_load:
                factor, read = to_total(self.beam, test.load_is == "per_point" if test.load_is else None)
                self.measured_peak_load = factor * test.peak_load
            self.service = build_service(file)
            self.load_uses = tuple(load.use for load in file.loads)  # None where [service] gives it
            self.warnings = (*guards.unlikely(file, self.beam), *(n for n in read if n.severity == "warning"))
            supplied += [each for each in read if each.severity == "assumption"]
        self.name = file.name or self.id
        self.info = dict(file.info)
        # An author's words are looked up whole, so those of the shipped cases have their Portuguese.
        self.credit, self.notes = Text(file.credit), tuple(map(Text, file.notes))
        authored = [note("assumption", "author", words, {}) for words in file.assumptions]
        self.assumptions = tuple(dict.fromkeys([*authored, *beam_assumptions(file), *supplied]))

    @classmethod
    def from_data(cls, data: Mapping[str, Any], path: str | Path = "case") -> "Case":
        """Make a case from the tables of its file.

        data: those tables, as `tomllib` would read them.
        path: gives its id and the folder of its curve.
        """
        return cls(copy.deepcopy(dict(data)), Path(path))

    def __repr__(self) -> str:
        return printable(f"<Case {self.id}: {self.name}>")

    def __reduce__(self) -> tuple[Any, ...]:
        return Case, (self._data, self.path, self._source, self._recording, self.row)

    @functools.cached_property
    def nominal(self) -> Nominal:
        """The characteristic values that code checks use."""
        with naming(self.label):
            used = {row.material for row in self.beam.bars}
            return build_nominal(self._file, {name: self.materials[name] for name in used})

    @functools.cached_property
    def time(self) -> Time:
        """What [time] and [service] say of creep, shrinkage and age, whether or not the beam has stages."""
        with naming(self.label):
            return build_time(self._file)

    @property
    def concrete_tables(self) -> list[str]:
        """The names of those in the file. `materials` has one more for each further casting of a table."""
        return list(self._file.concretes)

    def check(self) -> None:
        """Refuse, without starting the solver, what `run` would. Code checks need no growing load."""
        with naming(self.label):
            checked_mesh(self.beam, self.materials, self.analysis)

    def run(self, fields: bool = False) -> Result:
        """Simulate the beam, and return its `Result`.

        fields: whether to record the strain, stress and damage of every layer at every step too.
        """
        with naming(self.label):
            result = simulate(self.beam, self.materials, self.analysis, fields=fields)
            doubts = [*curve_guards.doubts(self.measured, result, self.materials)] if self.measured else []
            doubts += life_guards.idle_time(self._file, self.beam)
        return replace(
            result,
            name=self.name,
            remarks=tuple(each for each in (self.credit, *self.notes) if each),
            measured=self.measured,
            measured_peak_load=None if self.measured else self.measured_peak_load,
            measured_failure_mode=self.measured_failure_mode,
            source=self._source or tomli_w.dumps(self._data),
            assumptions=(*self.assumptions, *result.assumptions),
            warnings=(*self.warnings, *result.warnings, *doubts),
        )

    def value(self, path: str) -> Any:
        """The value of one key, in N, mm, MPa and months.

        path: such as "bars[1].area". Entries are counted from 1.

        A material property that the file leaves out is given as the program supplies it, and a size that
        [[sections]] leaves out as it is inherited. Any other is None.
        """
        steps, value, _ = self._locate(path)
        if steps[0] in ("bars", "stirrups") and steps[-1] == "area":
            rows = self.beam.bars if steps[0] == "bars" else self.beam.stirrups
            return rows[int(steps[1])].area if rows else None
        if steps[0] == "sections" and len(steps) == 3:  # what it leaves out is as in [section]
            value = getattr(self._file.sections[int(steps[1])].over(self._file.section), str(steps[2]), value)
        if steps[0] not in self.materials or len(steps) == 1:
            return copy.deepcopy(value)
        key, used = str(steps[-1]), self.materials[str(steps[0])].parameters
        if "parameters" in steps[:-1]:
            if (name := match(key, used)) is None:
                with naming(self.label):
                    raise InputError("the model has only {known}.", key=path, known=[*used])
            return used[name]
        if (concrete := self._file.concretes.get(str(steps[0]))) and (fc := concrete.mean_strength):
            used = {"fcm": fc, "ft": complete(fc, None, None)[1], "Gf": fracture_energy(fc)} | used
        return used.get("ultimate_strain" if key == "strain_at_fu" else key) if value is None else value

    def dimension(self, path: str) -> Dimension | None:
        """What a key measures, such as "length" or "stress"; None if it has no unit.

        path: as for `value`.
        """
        _, _, measure = self._locate(path)
        return measure.dimension if measure and measure.dimension != "ratio" else None

    def with_values(self, values: Mapping[str, Any]) -> "Case":
        """Return a case with other values at some paths.

        values: for each path, text with a unit, a number in N, mm and MPa, or None.

        None removes a key. A new area displaces a count and a diameter, and a new fcm an fck above it.
        Gf and B1 displace each other, and so do a tendon's depth and profile. Times are in months.
        """
        changes = [(*self._locate(path)[::2], value) for path, value in values.items()]
        data = self._data
        for steps, _, value in changes:
            for displaced in paths.displaced(self._file, steps, value):
                data = paths.assign(data, displaced, None, None)
        for steps, measure, value in changes:
            data = paths.assign(data, steps, value, measure)
        reread = any(steps[0] == "measured" for steps, _, _ in changes)
        return Case(data, self.path, None, reread or self._recording, self.row)

    def to_toml(self, folder: str | Path | None = None) -> str:
        """The text of a case file.

        folder: where it will be saved, to make its path to the measured curve relative and not absolute.
        """
        if self._file.measured is None or self._file.measured.curve is None:
            return tomli_w.dumps(self._data)
        curve = self.path.parent / self._file.measured.curve
        if folder is not None:
            with contextlib.suppress(ValueError):  # on another drive
                curve = Path(os.path.relpath(curve, folder))
        return tomli_w.dumps(paths.assign(self._data, ["measured", "curve"], curve.as_posix(), None))

    def _locate(self, path: str) -> tuple[list[paths.Step], Any, Measure | None]:
        with naming(self.label), blaming(path):
            return paths.locate(self._file, path)


def key_at(case: Case, path: str) -> tuple[list[paths.Step], Measure | None]:
    """The steps of a path as the schema spells them, and the measure of its key if it has one."""
    steps, _, measure = case._locate(path)
    return steps, measure


def load(source: str | Path, *, measured: bool = True) -> Case:
    """Read a case, and return it as a `Case`.

    source: a case file, or the id of a bundled beam or example.
    measured: False skips its measured curve.
    """
    path = library.find(source)
    with naming(path):
        content = text.decode(text.read_bytes(path, toml.MAX_BYTES))
    return loads(content, path, measured=measured)


def loads(content: str, path: str | Path = "case", *, measured: bool = True) -> Case:
    """Read the text of a case file, and return it as a `Case`.

    content: that text, in TOML.
    path: gives its id and the folder of its curve.
    measured: False skips its measured curve.
    """
    with naming(path):
        data = toml.parse_toml(content)
    return Case(data, Path(path), content, measured)
