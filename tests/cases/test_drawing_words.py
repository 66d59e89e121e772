"""What engineers copy from a drawing is read as they mean it, and nothing else is guessed at."""

import pytest

from flexura import cases
from flexura.cases.readers.toml import parse_toml

SUPPORTS, STRENGTH = '["pin", "roller"]', 'fcm = "30 MPa"'


@pytest.mark.parametrize("name", ["C25", "c 25", "C25/30"])
def test_a_class_is_a_characteristic_strength(edited, refusal, name):
    case = edited(STRENGTH, f'fck = "{name}"')
    assert (case.nominal.fck, case.nominal.fcm) == pytest.approx((25, 31.6))
    assert f'fck = "{name}"' in refusal(edited, STRENGTH, f'fcm = "{name}"')


def test_a_table_of_cases_takes_the_same_words(tmp_path):
    (tmp_path / "beams.csv").write_text(
        "concrete.fck (MPa);bars.count;bars.diameter (in);loads[1].value\nC25;2;5/8;3 t\nC25;2;1 1/4 in;3 t\n"
    )
    first, second = cases.load_table(tmp_path / "beams.csv", "reference-beam")
    assert (first.value("bars[1].diameter"), second.value("bars[1].diameter")) == pytest.approx(
        (15.875, 31.75)
    )
    assert (first.nominal.fck, first.value("loads[1].value")) == pytest.approx((25, 29419.95))


@pytest.mark.parametrize("word", ["hinge", "Pinned", "rótula"])
def test_a_hinge_at_an_end_is_a_pin(edited, word):
    assert edited(SUPPORTS, f'["{word}", "roller"]').beam == edited().beam


@pytest.mark.parametrize("hinge", ['"hinge"', '{ type = "Rotula" }'])
def test_a_hinge_between_spans_is_in_doubt(edited, refusal, hinge):
    message = refusal(edited, '["5 m"]', '["5 m", "5 m"]', SUPPORTS, f'["fixed", {hinge}, "roller"]')
    assert all(part in message for part in ("beam.supports[2]", '"pin"', "hinges"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"pin"', '"fixo"'),  # a pin, in Brazil
        ('"pin"', '"unfixed"'),
        ("[steel]", '[steel]\ngrade = "CA-45"'),
        ("[steel]", '[steel]\ngrade = "B500D"'),
        ("[steel]", '[steel]\nfyd = "435 MPa"'),
        ("fcm", "fcd"),
        ("fcm", "fcu"),
        ("fcm", 'model = "elastoplastic"\nfcm'),
    ],
)
def test_nothing_is_suggested_that_would_make_another_beam(edited, refusal, old, new):
    message = refusal(edited, old, new)
    assert "is unknown" in message and "Did you mean" not in message


def test_a_bare_fc_may_be_either_strength(edited, refusal):
    assert "Did you mean fcm or fck?" in refusal(edited, "fcm", "fc")


@pytest.mark.parametrize("line", ["{} = 1", "[{}]", "x = {{ {} = 1 }}"])
@pytest.mark.parametrize("part", ["a", '"a"', " 'a' "])
def test_a_key_of_thousands_of_parts_is_refused_unread(refusal, line, part):
    assert "20 dotted parts" in refusal(parse_toml, line.format(".".join([part] * 30_000)))
    assert parse_toml(line.format(".".join([part] * 20)))
