"""`flexura validate` on a user's own folder."""

import json
from pathlib import Path

import pytest

from flexura import cases
from flexura.cases.plugins import load_plugins
from flexura.cli.main import main

FORMULA = "from flexura.codes.deflection import formula\n@formula\ndef mine(span):\n    return {}\n"


@pytest.fixture
def validate(tmp_path, monkeypatch, capsys):
    """The folder has an elastic beam whose test is 1.25 times as soft, a tested beam, and an untested one."""
    monkeypatch.chdir(tmp_path)
    Path("own").mkdir()
    values = {"name": "<b>=1+1", "beam.self_weight": False, "measured.curve": str(tmp_path / "own" / "a.csv")}
    Path("own/a.csv").write_text(f"deflection_mm,load_kN\n0,0\n{1.25 * 10e3 * 5000**3 / 48 / 6.25e13},10\n")
    Path("own/a.toml").write_text(cases.load("reference-beam").with_values(values).to_toml("own"))
    Path("own/b.toml").write_text(cases.load("santos2006-ref2").to_toml(), encoding="utf-8")
    Path("own/c.toml").write_text(cases.load("floor-beam").to_toml(), encoding="utf-8")

    def call(*arguments, status=0):
        with pytest.raises(SystemExit) as stop:
            main(["validate", *arguments])
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return json.loads(out) if "--json" in arguments and out else out, err

    yield call
    load_plugins(None)


def test_own_cases_and_an_own_formula_on_one_process_or_two(validate):
    Path("mine.py").write_text(FORMULA.format("6.25e13 * span.Ma / span.Ma"))
    found, _ = validate("own", "--json", "--plugin", "mine.py")
    assert [beam["id"] for beam in found["beams"]] == ["a", "b", "c"]
    assert [beam["measured_peak_load_kN"] for beam in found["beams"]] == [
        10,
        pytest.approx(219.4, abs=0.1),
        None,
    ]
    assert (found["summary"]["with_curve"], found["summary"]["without_curve"], found["verdict"]) == (
        2,
        1,
        None,
    )
    service = found["beams"][0]["deflections"][0]
    assert service["predicted_mm"]["mine"] / service["measured_mm"] == pytest.approx(0.8)
    assert found["summary"]["deflection_at_40"]["mine"]["count"] == 2
    assert not Path("results").exists()
    assert validate("own", "--json", "--plugin", "mine.py", "--jobs", "2")[0] == found


def test_an_unreadable_curve_or_case_is_named_and_stops_nothing_else(validate):
    Path("own/a.csv").write_text("deflection_mm,load_kN\n0,0\n1,5\n2,<oops>\n3,15\n")
    Path("own/d.toml").write_text("format = 1\n[beam]\nspans = [5]\n")
    found, err = validate("own", "--json", "--out", "out", "--lang", "pt", "--format", "svg", status=2)
    assert [beam["id"] for beam in found["beams"]] == ["a", "b", "c"]
    assert found["summary"]["with_curve"] == 1
    assert sorted(map(Path, found["files"])) == sorted(Path("out").iterdir())
    curve, case = found["problems"]
    assert "a.csv" in curve and "line 4" in curve and "d.toml" in case
    assert "a.csv" in err and "A viga é simulada sem o seu ensaio." in err
    page = Path("out/validation.html").read_text(encoding="utf-8")
    assert "linha 4" in page and "Vigas simuladas: 3" in page and "<oops>" not in page


def test_a_folder_with_no_test_still_gets_its_report(validate):
    for name in "ab":
        Path(f"own/{name}.toml").unlink()
    out, _ = validate("own", "--format", "svg")
    assert "With a measured curve: 0" in out and Path("results/validation.tables/beams.csv").exists()


def test_a_broken_formula_and_a_wrong_folder_are_refused(validate):
    Path("mine.py").write_text(FORMULA.format("float('nan')"))
    assert "formula mine returned nan" in validate("own", "--plugin", "mine.py", status=2)[1]
    assert "not a folder" in validate("own/a.toml", status=2)[1]
    assert "no case file" in validate(".", status=2)[1]
    assert not Path("results").exists()


def test_a_deflection_limit_makes_no_false_peak(validate):
    whole, _ = validate("own", "--json")
    short = cases.load("santos2006-ref2").with_values({"analysis.max_deflection": 5})
    Path("own/b.toml").write_text(short.to_toml(), encoding="utf-8")
    assert validate("own", "--json")[0]["beams"][1] == whole["beams"][1]
    endless = {"concrete.model": "elastic", "steel.strain_at_fu": 0.3}
    Path("own/b.toml").write_text(short.with_values(endless).to_toml(), encoding="utf-8")
    assert "may be below their peak: b." in " ".join(validate("own")[0].split())
