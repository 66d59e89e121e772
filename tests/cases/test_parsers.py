"""Whatever the text, a parser gives a result or our own input error. What it should read, it reads."""

import contextlib
import functools
import math
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flexura import InputError, cases
from flexura.cases import library, units
from flexura.cases.json_schema import json_schema
from flexura.cases.readers.measured import parse_measured, read_measured
from flexura.cases.schema import MeasuredTable

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)
TEXTS = [library.shipped(name).read_text(encoding="utf-8") for name in cases.examples()]
SCHEMA = json_schema()
KEYS = sorted({key for table in (SCHEMA, *SCHEMA["$defs"].values()) for key in table.get("properties", ())})
WORDS = ["polygon", "tee", "spring", "axial", "mazars", "elastic", "frp", "CA-25", "load", "concrete", ""]

numbers = st.text("0123456789.,-e ", max_size=8) | st.floats().map(str) | st.integers(0, 999).map(str)
quantities = st.builds(
    "{} {}".format, numbers, st.sampled_from(["mm", "m", "cm2", "kN", "MPa", "kN/m", "%", ""])
)
values = st.recursive(
    quantities
    | st.sampled_from(WORDS)
    | st.text(max_size=5)
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.dates(),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from([*KEYS, "A1", "B2"]), inner, max_size=3)
    ),
    max_leaves=5,
)


def use(case):
    assert math.isfinite(case.beam.section.inertia)
    assert all(np.isfinite(law.values).all() for law in case.materials.values())
    assert cases.loads(case.to_toml()).beam == case.beam
    case.check()
    assert case.nominal.fck > 0


@functools.cache
def beam_of(text):
    return cases.loads(text).beam


SIZES = [("cm", "length", 10), ("KN", "force", 1e3), ("kN/cm²", "stress", 10), ("%", "ratio", 0.01)]


@seeded
@given(
    st.text() | quantities,
    st.sampled_from(list(units.UNITS)),
    st.decimals("0.01", "9999", places=2),
    st.sampled_from(["{}.{} {}", "{},{}{}", " {},{}\xa0{} "]),
    st.sampled_from(SIZES),
)
def test_units(text, dimension, number, form, unit):
    spelling, measures, size = unit
    sound = form.format(*str(number).split("."), spelling)
    assert units.parse(sound, measures) == pytest.approx(float(number) * size)
    assert units.parse_any(sound) == (pytest.approx(float(number) * size), measures)
    with contextlib.suppress(InputError):
        assert math.isfinite(units.parse(text, dimension))
    with contextlib.suppress(InputError):
        assert math.isfinite(units.parse_any(text)[0])


@seeded
@given(
    st.sampled_from(["", *TEXTS]),
    st.integers(0, 900),
    st.integers(0, 20),
    st.text() | st.text("[]{}\"'=,.\n#\\1", max_size=4),
)
def test_case_text(text, place, cut, typed):
    if text and typed.isprintable():  # in a comment, it changes nothing
        assert cases.loads(f"# {typed}\n{text}").beam == beam_of(text)
    with contextlib.suppress(InputError):
        use(cases.loads(text[:place] + typed + text[place + cut :]))


@seeded
@given(st.sampled_from(TEXTS), st.data(), values)
def test_case_values(text, draw, value):
    data = tomllib.loads(text)
    rows = [row for each in data.values() for row in (each if isinstance(each, list) else [each])]
    table = draw.draw(st.sampled_from([data, *(row for row in rows if isinstance(row, dict))]))
    key = draw.draw(st.sampled_from(list(table)) | st.sampled_from(KEYS))
    if key in table:  # in capitals, it changes nothing
        table[key.upper()] = table.pop(key)
        assert cases.Case.from_data(data).beam == beam_of(text)
        del table[key.upper()]
    table[key] = value
    with contextlib.suppress(InputError):
        use(cases.Case.from_data(data))


@seeded
@given(
    st.sampled_from(["pituba", "mazars", "parabola_rectangle"]),
    st.dictionaries(
        st.sampled_from(
            ["fcm", "Ec", "ft", *(f"parameters.{key}" for key in ("A1", "A2", "B1", "B2", "Y01", "Y02"))]
        ),
        st.floats(-12, 7).map(lambda power: 10**power),
        max_size=3,
    ),
)
def test_concretes_of_any_size(model, sizes):
    case = cases.loads(TEXTS[-1]).with_values({"concrete.model": model})
    with contextlib.suppress(InputError) if sizes else contextlib.nullcontext():
        use(case.with_values({f"concrete.{key}": size for key, size in sizes.items()}))


cells = numbers | st.sampled_from(["Flecha (mm)", "Carga (kN)", "mm", "N", '"', "#", "total", "(", ""])
tables = st.builds(
    lambda head, rows, mark: "\n".join(mark.join(row) for row in [head, *rows]),
    st.sampled_from([[], ["d(mm)", "P(kN)"]]),
    st.lists(
        st.lists(cells, max_size=4) | st.lists(st.integers(-9, 99).map(str), min_size=2, max_size=4),
        max_size=6,
    ),
    st.sampled_from(",;\t "),
)
options = st.fixed_dictionaries(
    {},
    optional={
        "decimal": st.sampled_from(".,"),
        "load_column": st.integers(1, 3) | cells,
        "load_unit": st.just("N"),
    },
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("curves")


@seeded
@given(
    st.binary() | (st.text() | tables).map(str.encode) | tables.map(str.encode),
    options,
    st.lists(st.tuples(st.integers(1, 9999), st.integers(1, 10**6)), min_size=1, max_size=4),
    st.sampled_from(",;\t |"),
)
def test_curves(folder, content, chosen, points, separator):
    lines = [["d(mm)", "P(N)"], *([f"{d / 100:.2f}", str(P)] for d, P in [(0, 0), *points])]
    sound = parse_measured(MeasuredTable(curve="sound"), "\n".join(map(separator.join, lines)).encode())
    assert [*zip(np.round(100 * sound.deflection), sound.load, strict=True)] == [(0, 0), *points]

    (folder / "curve.csv").write_bytes(content)
    with contextlib.suppress(InputError):
        curve = read_measured(MeasuredTable(curve="curve.csv", **chosen), folder)
        assert len(curve.load) == len(curve.deflection) >= 2
        assert np.isfinite([curve.load, curve.deflection]).all()
