"""`flexura run` and `flexura redraw`, as a user meets them."""

import csv
import dataclasses
import errno
import gc
import io
import json
import os
import subprocess
import sys
import weakref
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from flexura.cases import Case, load
from flexura.cli.main import main

ELASTIC = """
format = 1
name = "../=1+1 $x_$"
[beam]
spans = ["5 m"]
self_weight = false
[section]
width = "200 mm"
height = "500 mm"
[concrete]
model = "elastic"
fcm = "30 MPa"
Ec = "30000 MPa"
[[loads]]
type = "uniform"
value = "2.5 kN/m"
held = true
[[loads]]
type = "point"
value = "20 kN"
at = "2.5 m"
[[analysis.gauges]]
name = "=1+1"
at = "2.5 m"
depth = "500 mm"
[analysis]
until = "load"
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "cálculo de vigas"
    folder.mkdir()
    (folder / "beam.toml").write_text(ELASTIC, encoding="utf-8")
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def flexura(capsys):
    def call(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(list(arguments))
        return stop.value.code, *capsys.readouterr()

    return call


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


def table(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_json_gives_the_closed_form_answers_and_writes_nothing(flexura):
    status, out, _ = flexura("run", "beam.toml", "--json")
    run = json.loads(out)
    assert (status, run["end_reason"], run["held_share"]) == (0, "target_load", 1)
    assert [run[key] for key in ("failure_mode", "cracking_load_kN", "yield_load_kN", "measured")] == [
        None
    ] * 4
    assert run["held_deflection_mm"] == pytest.approx(0.3255, rel=1e-3)
    assert run["ultimate_deflection_mm"] == pytest.approx(0.8333, rel=1e-3)
    assert (run["curve"]["load_kN"][-1], run["curve"]["load_factor"][-1]) == pytest.approx((20, 1))
    reaction = pytest.approx({"vertical_kN": 16.25, "horizontal_kN": 0, "moment_kNm": 0}, abs=1e-4)
    assert run["reactions"] == [reaction, reaction]
    assert run["gauges"]["=1+1"]["strain"][-1] == pytest.approx(25e6 * 250 / 6.25e13, rel=1e-3)
    assert os.listdir() == ["beam.toml"]


def test_errors_against_a_test_are_simulated_over_measured(flexura):
    Path("beam.csv").write_text("deflection_mm,load_kN\n0,0\n0.5,8\n1,16\n")
    Path("beam.toml").write_text(ELASTIC + '[measured]\ncurve = "beam.csv"\n')
    measured = json.loads(flexura("run", "beam.toml", "--json")[1])["measured"]
    assert [each["error"] for each in measured["deflections"]] == pytest.approx([-1 / 3] * 3, rel=1e-3)
    assert (measured["peak_load_kN"], measured["peak_load_error"]) == (16, None)  # stopped before its peak


def test_a_plain_run_prints_a_summary_and_writes_the_curve(flexura):
    run = json.loads(flexura("run", "santos2006-ref2", "--json")[1])
    status, out, _ = flexura("run", "santos2006-ref2", "--assumptions")
    assert status == 0
    error = run["peak_load_kN"] / run["measured"]["peak_load_kN"] - 1
    for text in ("Failure by", f"{run['peak_load_kN']:.1f} kN", f"{error:+.1%}", *run["assumptions"]):
        assert text in out
    assert "Tested by Santos (2006)" in out and "read off a plot" in out
    assert sorted(os.listdir("results")) == ["santos2006-ref2.curve.csv", "santos2006-ref2.curve.png"]
    rows = table("results/santos2006-ref2.curve.csv")
    np.testing.assert_allclose([float(row["load_kN"]) for row in rows], run["curve"]["load_kN"])
    assert " ".join(row["event"] for row in rows).split() == ["cracking", "yield", "peak", "failure"]


def test_out_writes_everything_and_redraw_needs_no_solver(flexura, monkeypatch):
    run = json.loads(flexura("run", "beam.toml", "--out", "saída", "--json", "--format", "svg")[1])
    figures = [f"{subject}.svg" for subject in ("curve", "damage", "diagrams", "gauges", "materials")]
    expected = [*figures, "curve.csv", "diagrams.csv", "gauges.csv", "h5", "html", "pvd", "steps"]
    assert sorted(os.listdir("saída")) == sorted(f"beam.{ending}" for ending in expected)
    assert sorted(os.listdir()) == ["beam.toml", "saída"]
    assert float(table("saída/beam.gauges.csv")[-1]["'=1+1_strain"]) == pytest.approx(1e-4, rel=1e-3)
    moments = [float(row["moment_kNm"]) for row in table("saída/beam.diagrams.csv")]
    assert max(moments) == pytest.approx(25 + 2.5 * 25 / 8, rel=1e-4)

    monkeypatch.delattr(Case, "run")
    assert json.loads(flexura("redraw", "saída/beam.h5", "--json")[1]) == run | {"files": []}
    status, out, _ = flexura("redraw", "saída/beam.h5", "--lang", "pt", "--format", "svg")
    assert status == 0 and "20,0 kN com 0,83 mm" in out
    assert "Carga total (kN)" in Path("results/beam.curve.svg").read_text(encoding="utf-8")
    assert Path("results/beam.curve.csv").read_bytes() == Path("saída/beam.curve.csv").read_bytes()


def test_cases_of_the_same_name_keep_their_own_files(flexura):
    Path("other").mkdir()
    Path("other/Beam.toml").write_text(ELASTIC.replace("20 kN", "10 kN"))
    assert flexura("run", "beam.toml", "other/Beam.toml")[0] == 0
    loads = [float(table(f"results/{name}.curve.csv")[-1]["load_kN"]) for name in ("beam", "Beam-2")]
    assert loads == pytest.approx([20, 10])
    assert len(json.loads(flexura("run", "beam.toml", "other/Beam.toml", "--json")[1])["runs"]) == 2


def words(svg):
    return " | ".join("".join(each.itertext()) for each in ElementTree.parse(svg).iterfind(".//{*}text"))


def test_several_beams_also_get_one_plot(flexura):
    Path("all.toml").write_text(ELASTIC.replace("20 kN", "10 kN"))
    Path("held.toml").write_text(ELASTIC.replace('value = "20 kN"', 'value = "20 kN"\nheld = true'))
    status, out, _ = flexura("run", "beam.toml", "all.toml", "held.toml", "--format", "svg")
    assert (
        status == 0 and str(Path("results/all.curves.svg")) in out and Path("results/all.curve.svg").exists()
    )
    shown = words("results/all.curves.svg")  # the three have one name, so they go by their files
    assert all(each in shown for each in ("beam: end of the history", "all: end of", "held: no load grows"))

    assert json.loads(flexura("run", "beam.toml", "all.toml", "--json")[1])["files"] == []
    status, out, _ = flexura("run", "held.toml", "held.toml", "--format", "svg")
    assert status == 0 and "curves" not in out


def test_a_table_gets_one_plot_of_the_rows_that_ran_and_keeps_no_result(flexura, monkeypatch):
    results, alive, run = [], [], Case.run

    def watched(case, **options):
        gc.collect()
        alive.append(sum(each() is not None for each in results))
        results.append(weakref.ref(result := run(case, **options)))
        return result

    monkeypatch.setattr(Case, "run", watched)
    monkeypatch.setattr("flexura.output.simulation.folder.write_results", lambda *_, **__: [])
    Path("floor.csv").write_text("name,section.width (mm)\nV1,200\nV2,-1\nV3,300\nV4,400\n")
    options = "--base", "beam.toml", "--out", "out", "--json", "--lang", "pt", "--format", "svg"
    status, out, _ = flexura("run", "floor.csv", *options)
    assert status == 2 and str(Path("out/floor.curves.svg")) in json.loads(out)["files"]
    shown = words("out/floor.curves.svg")
    assert all(each in shown for each in ("V1", "V3", "V4", "Carga total (kN)")) and "V2" not in shown
    assert alive == [0, 0, 0]


@pytest.mark.parametrize(
    ("good", "bad"),
    [('"200 mm"', "200"), ('at = "2.5 m"\n[[analysis.gauges]]', 'at = "2.5 m"\nheld = true\n[[gauges]]')],
)
def test_one_bad_case_stops_all_before_anything_is_written(flexura, good, bad):
    Path("bad.toml").write_text(ELASTIC.replace(good, bad))
    status, out, err = flexura("run", "beam.toml", "bad.toml", "--out", "out")
    assert (status, out) == (2, "") and "bad.toml" in err
    assert not Path("out").exists()


def test_a_beam_that_fails_under_its_held_loads_says_at_what_share(flexura):
    case = load("reference-beam")
    held = {"type": "uniform", "value": "500 kN/m", "held": True}
    values = {"concrete.model": "parabola_rectangle", "loads": [held, held | {"held": False}]}
    Path("heavy.toml").write_text(case.with_values(values).to_toml())
    run = json.loads(flexura("run", "heavy.toml", "--json")[1])
    assert run["held_share"] == pytest.approx(8 * 203.59 / 5**2 / 500, rel=0.01)  # the section's Mu, by hand
    assert run["peak_load_kN"] is None
    status, out, _ = flexura("run", "heavy.toml", "--out", "out")
    assert status == 0 and f"under {run['held_share']:.1%} of the held loads" in out


def test_held_loads_alone_give_a_state_and_no_curve(flexura):
    Path("beam.toml").write_text(ELASTIC.replace('value = "20 kN"', 'value = "20 kN"\nheld = true'))
    status, out, _ = flexura("run", "beam.toml")
    # 5wL⁴/384EI + PL³/48EI, wL²/8 + PL/4, and half of the load.
    assert status == 0 and all(text in out for text in ("1.16 mm at x = 2.50 m", "32.81 kN·m", "16.25"))
    assert sorted(os.listdir("results")) == ["beam.diagrams.csv", "beam.diagrams.png", "beam.reactions.csv"]
    reactions = [float(row["vertical_kN"]) for row in table("results/beam.reactions.csv")]
    assert reactions == pytest.approx([16.25, 16.25])


def test_the_table_of_sections_follows_a_haunch(flexura, monkeypatch):
    monkeypatch.setattr("flexura.output.style.render", lambda *_: b"")  # drawing takes most of the time
    Path("beam.toml").write_text(
        ELASTIC + '[[sections]]\nfrom = "0 m"\nto = "5 m"\nheight = ["50 cm", "1 m"]\n'
    )
    assert flexura("run", "beam.toml", "--out", "out")[0] == 0
    x, area = np.array([[row["x_mm"], row["area_mm2"]] for row in table("out/beam.sections.csv")], float).T
    np.testing.assert_allclose(area, 200 * (500 + x / 10))


def test_the_json_gives_each_note_a_code_and_the_same_words_in_any_language(flexura):
    run = json.loads(flexura("run", "santos2006-ref2", "--json", "--lang", "pt")[1])
    for severity in ("assumption", "warning"):
        assert [each["text"] for each in run["notes"] if each["severity"] == severity] == run[f"{severity}s"]
    assert "user" not in {each["code"] for each in run["notes"]}
    assert run == json.loads(flexura("run", "santos2006-ref2", "--json")[1])


def test_a_plug_in_that_raises_is_named(flexura):
    Path("law.py").write_text("1 / 0")
    status, _, err = flexura("run", "beam.toml", "--plugin", "law.py")
    assert status == 2 and "law.py: line 1: it raised ZeroDivisionError" in err


def test_a_lost_path_is_exit_3_and_is_still_written(flexura, monkeypatch):
    run = Case.run
    monkeypatch.setattr(
        Case, "run", lambda *a, **k: dataclasses.replace(run(*a, **k), end_reason="not_converged")
    )
    status, out, err = flexura("run", "beam.toml")
    assert status == 3 and "not a failure of the beam" in out and "lost the path of beam" in err
    assert table("results/beam.curve.csv")


@pytest.mark.parametrize(
    ("target", "error", "status", "message"),
    [
        ("pathlib.Path.write_bytes", KeyboardInterrupt(), 130, "Interrupted"),
        ("pathlib.Path.write_bytes", OSError(errno.ENOSPC, ""), 2, "cannot write in results: No space left"),
        ("pathlib.Path.mkdir", OSError(errno.EROFS, ""), 2, "cannot write in results: Read-only"),
    ],
)
def test_a_write_that_stops_leaves_earlier_results_whole(
    flexura, monkeypatch, target, error, status, message
):
    def fail(*_, **__):
        raise error

    flexura("run", "beam.toml")
    earlier = contents("results")
    Path("beam.toml").write_text(ELASTIC.replace("20 kN", "10 kN"))
    monkeypatch.setattr(target, fail)
    code, _, err = flexura("run", "beam.toml", "--out", "results")
    assert code == status and message in err and err.count("\n") == 1
    assert contents("results") == earlier


@pytest.mark.parametrize("name", ["beam.toml", "missing.h5", "."])
def test_redraw_refuses_what_is_no_result(flexura, name):
    status, out, err = flexura("redraw", name)
    assert (status, out) == (2, "") and err.startswith(f"Error: {name}: ")


def test_a_name_that_the_console_cannot_show_does_not_stop_the_run(monkeypatch):
    Path("beam.toml").write_text(ELASTIC.replace("$x_$", "δ térreo"), encoding="utf-8")
    monkeypatch.setattr(
        sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp1252", write_through=True)
    )
    with pytest.raises(SystemExit, match="0"):
        main(["run", "beam.toml"])
    assert "térreo" in console.buffer.getvalue().decode("cp1252")


def test_compiling_is_announced_once_and_only_when_it_happens(capsys):
    import numba

    from flexura.cli.compiling import announce_compiling

    double = numba.njit(lambda x: 2 * x)
    for lines in (1, 0):
        with announce_compiling():
            double(1), double(1.5)
        assert capsys.readouterr().err.count("Compiling") == lines


@pytest.mark.parametrize(
    ("case", "unwanted"),
    [
        ("missing.toml", {"numba"}),
        ("--help", {"numba", "numpy"}),
        ("beam.toml", {"matplotlib", "plotly", "h5py", "meshio", "pandas", "rich", "scipy.optimize"}),
    ],
)
def test_a_run_imports_only_what_it_needs(case, unwanted):
    script = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules));"
        f"from flexura.cli.main import main; main(['run', '{case}', '--json'])"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout
    modules = set(out.splitlines()[-1].split())
    assert "flexura.cli.run" in modules and not modules & unwanted


def test_a_beam_for_which_time_passes_gets_its_life_without_out_and_is_redrawn(flexura):
    life = '[[stages]]\nname = "=use"\nduration = "300 years"\n[time]\ncreep = 2\nshrinkage = false\n'
    Path("beam.toml").write_text(ELASTIC + life, encoding="utf-8")
    status, out, _ = flexura("run", "beam.toml", "--format", "svg")
    assert status == 0 and "1. =use" in out
    names = {f"beam.{subject}.{suffix}" for subject in ("curve", "life") for suffix in ("csv", "svg")}
    assert set(os.listdir("results")) == names
    last = table("results/beam.life.csv")[-1]
    assert (last["stage"], float(last["deflection_mm"])) == ("'=use", pytest.approx(3 * 0.3255, rel=0.02))

    run = json.loads(flexura("run", "beam.toml", "--out", "out", "--json", "--format", "svg")[1])
    again = json.loads(flexura("redraw", "out/beam.h5", "--out", "again", "--json", "--format", "svg")[1])
    assert again["stages"] == run["stages"] and run["stages"][0]["age_days"] == 28 + 300 * 365.25
    assert Path("again/beam.life.svg").read_bytes() == Path("results/beam.life.svg").read_bytes()


def test_memory_that_ends_while_the_files_are_written_is_one_line(flexura, monkeypatch):
    monkeypatch.setattr("flexura.output.simulation.folder.save", lambda *_: np.empty(2**59))
    status, _, err = flexura("run", "beam.toml")
    assert (status, err) == (2, "Error: there is not enough memory. Earlier results are whole.\n")
    assert not os.listdir("results")
