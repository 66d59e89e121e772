"""What users do with flexura, from a case to its files, with whichever versions are installed.

python .ci/main_job.py FOLDER             works in FOLDER, and leaves the answers in its answers.json
python .ci/main_job.py FOLDER OTHER       compares the answers of two such folders
"""

import contextlib
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

ANSWERS = "answers.json"
TOLERANCE = 1e-4  # another compiler rounds otherwise, and may end the iterations a little sooner
TUTORIALS = Path(__file__).resolve().parents[1] / "docs" / "tutorials"
OWN_LAW = "--plugin", "my_concrete.py"
STUDY = """
format = 1
case = "beam.toml"
method = "latin_hypercube"
runs = 4
seed = 1
set = { "concrete.model" = "my_concrete" }
vary = { "concrete.fcm" = { distribution = "lognormal", mean = "30 MPa", cov = 0.1 } }
"""


def flexura(*arguments, statuses=(0,)):
    """What a command prints. It runs in this process, which saves starting Python each time."""
    from flexura.cli.main import main

    with contextlib.redirect_stdout(io.StringIO()) as printed:
        try:
            main(list(arguments))
        except SystemExit as stop:
            assert stop.code in statuses, f"flexura {' '.join(arguments)} ended with status {stop.code}"
    return json.loads(printed.getvalue()) if "--json" in arguments else printed.getvalue()


def of_a_run(run):
    return [run["failure_mode"], run["peak_load_kN"], run["cracking_load_kN"]]


def run_to_all_files():
    """A tested beam, and one with stages and prestress."""
    from flexura.output import load_result

    names = "santos2006-ref2", "precast-beam"
    runs = flexura("run", *names, "--out", "results", "--lang", "pt", "--json")["runs"]
    for name, run in zip(names, runs, strict=True):
        assert {Path(file).suffix for file in run["files"]} >= {".html", ".png", ".csv", ".h5", ".pvd"}
        assert all(Path(file).stat().st_size for file in run["files"])
        stored = load_result(f"results/{name}.h5")
        assert math.isclose(stored.to_frame()["load_kN"].max(), run["peak_load_kN"], rel_tol=TOLERANCE)
    return [[*of_a_run(run), sorted(run["files"])] for run in runs]


def run_a_workbook():
    import openpyxl

    book = openpyxl.Workbook()
    for row in (["name", "section.width (cm)"], ["V1", 20], ["V2", 25.5]):
        book.active.append(row)
    book.save("vigas.xlsx")
    assert "V2" in flexura("run", "vigas.xlsx", "--base", "beam.toml", "--format", "pdf")
    return [of_a_run(run) for run in flexura("run", "*.xlsx", "--base", "beam.toml", "--json")["runs"]]


def check_by_code():
    found = flexura("check", "floor-beam", "--out", "check", "--json", statuses=(0, 4))
    assert "kN" in flexura("section", "reference-beam", "--format", "svg")
    assert "kN" in flexura("shear", "reference-beam") and "mm" in flexura("deflection", "reference-beam")
    return [[each["name"], each["status"], each["utilisation"]] for each in found["checks"]]


def sweep_with_a_users_law():
    """On this machine's cores, and on a cluster of its own."""
    from distributed import LocalCluster

    from flexura.validation.studies import read_rows

    Path("study.toml").write_text(STUDY, encoding="utf-8")
    assert flexura("sweep", "study.toml", *OWN_LAW, "--jobs", "2", "--out", "study", "--json")["failed"] == 0
    peaks = [row["peak_load_kN"] for row in read_rows("study")]
    addresses = {"dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", **addresses) as cluster:
        rows = flexura("sweep", "study.toml", *OWN_LAW, "--dask", cluster.scheduler_address, "--json")["rows"]
    assert [row["peak_load_kN"] for row in rows] == peaks
    return peaks


def calibrate():
    """The yield stress comes back from a curve that was made with it."""
    from flexura import cases
    from flexura.output import write_results

    write_results(
        cases.load("beam.toml").with_values({"steel.fy": "450 MPa"}).run(), ".", "test", curve_only=True
    )
    found = flexura(
        "calibrate", "beam.toml", "--curve", "test.curve.csv", "--fit", "steel.fy", "--out", "fit", "--json"
    )
    fitted = found["values"]["steel.fy"]["value"]
    assert math.isclose(fitted, 450, rel_tol=0.01), fitted
    return fitted


def use_the_workbench():
    command = [sys.executable, "-m", "flexura", "serve", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0].rstrip("/")
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def ask(path, body=None):
                with opener.open(address + path, body and json.dumps(body).encode(), timeout=300) as answer:
                    return answer.read().decode()

            assert "main.js" in ask("/") and "import" in ask("/assets/main.js")
            edit = {"action": "set", "steps": ["section", "width"], "value": "27 cm"}
            draft = {"text": Path("beam.toml").read_text(encoding="utf-8"), "edits": [edit]}
            assert "<svg" in ask("/api/report", draft)
            solved = json.loads(ask("/api/solve", draft))
            return [json.loads(ask("/api/read", draft))["text"], solved["outcome"]]
        finally:
            server.terminate()


JOBS = run_to_all_files, run_a_workbook, check_by_code, sweep_with_a_users_law, calibrate, use_the_workbench


def work_in(folder):
    folder.mkdir()
    os.chdir(folder)
    for name in ("beam.toml", "my_concrete.py"):
        shutil.copy(TUTORIALS / name, name)
    assert "--out" in flexura("run", "--help")
    answers = {}
    for job in JOBS:
        start = time.perf_counter()
        answers[job.__name__] = job()
        print(f"{folder.name}: {job.__name__} took {time.perf_counter() - start:.0f} s", flush=True)
    Path(ANSWERS).write_text(json.dumps(answers), encoding="utf-8")


def differences(one, other, place):
    """Words must be the same, and numbers close."""
    if isinstance(one, list) and isinstance(other, list) and len(one) == len(other):
        for number, pair in enumerate(zip(one, other, strict=True)):
            yield from differences(*pair, f"{place}[{number}]")
    elif isinstance(one, float) and isinstance(other, float):
        if not math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=1e-9):
            yield f"{place}: {one} against {other}"
    elif one != other:
        yield f"{place}: {one!r} against {other!r}"


def compare(*folders):
    one, other = (json.loads((folder / ANSWERS).read_text(encoding="utf-8")) for folder in folders)
    names = [job.__name__ for job in JOBS]
    if found := [line for name in names for line in differences(one[name], other[name], name)]:
        sys.exit("\n".join(found))
    print(f"The answers of all {len(JOBS)} jobs agree.")


if __name__ == "__main__":
    folders = [Path(each) for each in sys.argv[1:]]
    work_in(*folders) if len(folders) == 1 else compare(*folders)
