"""Tables of cases in `run`, `shear`, `deflection` and `validate`."""

import csv
import dataclasses
import json
from pathlib import Path

import pytest

from flexura.cases import Case, load
from flexura.cli.main import main
from flexura.output.simulation.hdf5 import load_result

BASE = "--base", "reference-beam"
TABLE = """name;section.width (cm);loads[1].at (m);measured.peak_load (kN);measured.failure_mode
V1;20;2,5;100;flexure
v1;25;2,5;160;shear
../../<b>x;30;1,8;200;
bad;largo;2,5;100;shear
=1+1;20;2,5;;
"""


@pytest.fixture
def flexura(tmp_path, monkeypatch, capsys):
    (tmp_path / "in" / "here").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "in" / "here")
    monkeypatch.setattr("flexura.output.style.render", lambda *_: b"")  # drawing takes most of the time
    Path("t.csv").write_text(TABLE)

    def call(*arguments, status=2):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return json.loads(out) if "--json" in arguments else out, err

    return call


def rows(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    ("command", "subject"), [("run", "curve"), ("shear", "shear"), ("deflection", "deflection")]
)
def test_each_good_row_gets_a_line_and_files_of_its_own(flexura, command, subject, tmp_path):
    out, err = flexura(command, "t.csv", *BASE)
    assert 'row 5, "bad": section.width' in err and len(out.splitlines()) < 30
    written = {path.name for path in tmp_path.rglob(f"*.{subject}.csv") if path.parent.name == "results"}
    assert written == {f"{name}.{subject}.csv" for name in ("V1", "v1-2", "b-x", "1-1")}
    assert [row["id"] for row in rows(f"results/t.{command}s.csv")] == ["V1", "v1", "../../<b>x", "'=1+1"]
    assert "assumption" in {row["severity"] for row in rows(f"results/t.{command}s.notes.csv")}

    found, _ = flexura(command, "t.csv", *BASE, "--json")
    alone, _ = flexura(command, "reference-beam", "--json", status=0)
    assert [run["row"] for run in found["runs"]] == [2, 3, 4, 6] and len(found["problems"]) == 1
    key = "curve" if command == "run" else "methods"
    assert found["runs"][0][key] == alone[key] != found["runs"][1][key]
    several, _ = flexura(command, "reference-beam", "cantilever", "--json", status=0)
    assert [run["id"] for run in several["runs"]] == ["reference-beam", "cantilever"]


def test_a_row_that_only_the_command_refuses_stops_nothing_else(flexura):
    Path("t.csv").write_text("name,beam.spans (m)\nshort,5\nlong,7\n")
    found, err = flexura("shear", "t.csv", *BASE, "--at", "6 m", "--json")
    assert [run["id"] for run in found["runs"]] == ["long"] and 'row 2, "short": --at' in err


def test_a_base_needs_a_table_and_a_section_needs_one_case(flexura):
    assert "no table is given" in flexura("run", "cantilever", *BASE)[1]
    assert "one case is needed" in flexura("section", "t.csv")[1]


def test_a_run_is_compared_with_a_peak(flexura):
    test = {"measured.peak_load": "100 kN", "measured.failure_mode": "flexure"}
    Path("beam.toml").write_text(load("reference-beam").with_values(test).to_toml())
    run, _ = flexura("run", "beam.toml", "--json", "--out", "out", status=0)
    assert run["measured"]["peak_load_error"] == pytest.approx(run["peak_load_kN"] / 100 - 1)
    assert load_result("out/beam.h5").measured_peak_load == 1e5
    out, _ = flexura("run", "beam.toml", status=0)
    assert "100.0 kN (simulation +" in out and "flexure" in out
    assert flexura("validate", ".", "--json", status=0)[0]["summary"]["peak_load"]["count"] == 1


def test_validate_gives_ratios_modes_and_trends(flexura):
    found, _ = flexura("validate", "t.csv", *BASE, "--json", "--out", "out")
    beams, summary = found["beams"], found["summary"]
    ratios = [beam["peak_load_kN"] / test for beam, test in zip(beams, (100, 160, 200), strict=False)]
    assert (summary["beams"], summary["with_peak"], len(found["problems"])) == (4, 3, 1)
    assert summary["peak_load"]["median_ratio"] == pytest.approx(sorted(ratios)[1])
    # By hand, Mu = 500 kN × 0.40 m, so the first beam carries 160 kN: 1.6 times its "test".
    assert ratios[0] == pytest.approx(1.6, rel=0.05)
    assert summary["peak_load"]["share_over_1_5"] == pytest.approx(1 / 3)
    assert [beam["right_mode"] for beam in beams] == [True, False, None, None]
    assert (summary["failure_mode"]["count"], summary["failure_mode"]["right_share"]) == (2, 0.5)
    traits = [beams[2][key] for key in ("a_over_d", "depth_mm", "steel_ratio", "fcm_MPa")]
    assert traits == pytest.approx([1800 / 450, 450, 1000 / 300 / 450, 30], rel=1e-3)
    bands = [(band["from"], band["to"], band["count"]) for band in summary["trends"]["steel_ratio"]]
    assert bands == [(0.005, 0.01, 2), (0.01, 0.02, 1)]
    page = Path("out/validation.html").read_text(encoding="utf-8")
    assert "<b>x" not in page and "are in no statistic: 1" in page
    assert [row["row"] for row in rows("out/validation.tables/t.tests.csv")] == ["2", "3", "4", "6"]
    assert flexura("validate", "t.csv", *BASE, "--json", "--jobs", "2")[0] == found | {"files": []}


def test_a_beam_that_fails_under_held_loads_or_is_lost_counts_and_is_named(flexura, monkeypatch):
    head = "name,loads[2].type,loads[2].value (kN/m),loads[2].held,measured.peak_load (kN)"
    Path("t.csv").write_text(f"{head}\nweak,uniform,200,true,100\nlost,,,,100\n")
    run = Case.run
    lose = {"end_reason": "not_converged", "failure_mode": None}
    monkeypatch.setattr(
        Case, "run", lambda case: dataclasses.replace(run(case), **lose if case.id == "lost" else {})
    )
    found, _ = flexura("validate", "t.csv", *BASE, "--json", status=3)
    summary = found["summary"]
    assert (summary["failed_under_held_loads"], summary["not_converged"]) == (["weak"], ["lost"])
    assert (summary["peak_load"]["count"], found["beams"][0]["peak_ratio"]) == (2, 0)
    out, _ = flexura("validate", "t.csv", *BASE, status=3)
    assert "ratio of 0: weak" in out and "it reached: lost" in out
