import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from flexura.cases import units


# The customary factors are those of NIST Special Publication 811, to its seven digits.
@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("2,4 m", "length", 2400),
        ("0,125 m", "length", 125),
        ("2.125 m", "length", 2125),
        ("30cm", "length", 300),
        (" .5 M ", "length", 500),
        ("12 in", "length", 304.8),
        ("5/8 in", "length", 15.875),
        ('3/8"', "length", 9.525),
        ("1 1/2 in", "length", 38.1),
        ("1-1/4 pol", "length", 31.75),
        ("1½ in", "length", 38.1),
        ("250 µm", "length", 0.25),
        ("250 μm", "length", 0.25),
        ("3 t", "force", 29419.95),
        ("2 t/m", "force_per_length", 19.6133),
        ("1,5 t.m", "moment", 14_709_975),
        ("150 kg/cm2", "stress", 14.709975),
        ("10 ft", "length", 3048),
        ("1.234,5 mm", "length", 1234.5),
        ("1,234.5 mm", "length", 1234.5),
        ("6,03 cm²", "area", 603),
        ("603 mm^2", "area", 603),
        ("1 in2", "area", 645.16),
        ("−20 KN", "force", -20e3),
        ("1.250.000 N", "force", 1.25e6),
        ("2 tf", "force", 19613.3),
        ("1 kip", "force", 4448.222),
        ("210\u00a0000 Mpa", "stress", 210e3),
        ("2,1e5 N/mm2", "stress", 210e3),
        ("3 kN/cm2", "stress", 30),
        ("100 kgf/cm²", "stress", 9.80665),
        ("4000 psi", "stress", 27.57903),
        ("60 ksi", "stress", 413.6854),
        ("12 kN/m", "force_per_length", 12),
        ("1 kip/ft", "force_per_length", 14.59390),
        ("10 kN·m", "moment", 1e7),
        ("10 kNm", "moment", 1e7),
        ("1000 kN*cm", "moment", 1e7),
        ("5 kN.m/rad", "rotational_stiffness", 5e6),
        ("6500 1/MPa", "inverse_stress", 6500),
        ("2 anos", "time", 24),
        ("5 %", "ratio", 0.05),
        ("3,5‰", "ratio", 0.0035),
    ],
)
def test_quantities_are_converted(text, dimension, expected):
    assert units.parse(text, dimension) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "dimension", "parts"),
    [
        ("30", "length", ["no unit", "cm"]),
        ("30 kN", "length", ["force", "cm"]),
        ("30 furlongs", "length", ["unknown unit"]),
        ("1.250 kN", "force", ['"1.25 kN"', '"1250 kN"']),
        ("1,000 mm2", "area", ['"1 mm2"', '"1000 mm2"']),
        ("1.2.3 m", "length", ["not a number"]),
        ("11/2 in", "length", ["unknown unit"]),
        ("8/16 cm", "length", ["unknown unit"]),
        ("3 ton", "force", ["unknown unit"]),
        ("nan m", "length", ["not a number"]),
        ("1e999 m", "length", ["finite"]),
    ],
)
def test_what_cannot_be_read_is_refused(refusal, text, dimension, parts):
    message = refusal(units.parse, text, dimension)
    assert all(part in message for part in parts), message


def test_every_unit_is_found_as_itself():
    for dimension, sizes in units.UNITS.items():
        for unit, size in sizes.items():
            assert units.parse_any(f"2 {unit}") == (2 * size, dimension)


@settings(derandomize=True, deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False) | st.integers(1, 10**6).map(lambda n: n / 1000))
def test_written_values_read_back_exactly(value):
    assert units.parse(units.write(value, "force"), "force") == value
