"""Running studies: the table, failed runs, workers, a cluster, and resuming."""

import csv
import linecache
import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from flexura import InputError
from flexura.cases import load
from flexura.validation.studies import load_study, pool, read_rows, run_study, runner, worker
from flexura.validation.studies.journal import open_journal

STUDY = """
format = 1
case = "beam.toml"
method = "monte_carlo"
runs = 24
seed = 4
[set]
"concrete.model" = "{model}"
[vary]
"concrete.fcm" = {{ distribution = "lognormal", mean = "30 MPa", cov = 0.1 }}
"bars[1].depth" = {{ from = "40 cm", to = "52 cm" }}
"""
LOOPBACK = {"host": "127.0.0.1"} | dict.fromkeys(
    ("dashboard_address", "worker_dashboard_address"), "127.0.0.1:0"
)


@pytest.fixture
def study(write):
    write("beam.toml", load("reference-beam").to_toml())
    return write("study.toml", STUDY.format(model="pituba"))


def table(folder):
    return Path(folder, "table.csv").read_bytes()


def test_the_table_of_an_elastic_grid_is_the_closed_form(command, write):
    text = """
    format = 1
    case = "reference-beam"
    [set]
    "concrete.model" = "elastic"
    "analysis.until" = "load"
    bars = []
    [vary]
    "section.width" = ["20 cm", "-1 cm", "40 cm"]
    "loads[1].value" = ["20 kN", "4 tf"]
    """
    status, out, progress = command("sweep", write("s.toml", text), "--jobs", 1)
    assert status == 0 and "2 run(s) failed" in out and "6/6" in progress
    with open("results/s/table.csv", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["run"] for row in rows] == list("123456")
    for row in rows:
        width, force = float(row["section.width_mm"]), 1e3 * float(row["loads[1].value_kN"])
        if width < 0:
            assert (
                row["end_reason"] == "error" and "section.width" in row["error"] and not row["peak_load_kN"]
            )
        else:
            expected = force * 5000**3 / (48 * 30000 * width * 500**3 / 12)
            assert float(row["ultimate_deflection_mm"]) == pytest.approx(expected, rel=1e-3)
    assert all(Path("results/s", name).stat().st_size for name in ("band.png", "sensitivity.png"))


def test_the_band_of_elastic_beams_is_that_of_their_stiffness(write):
    text = """
    format = 1
    case = "reference-beam"
    set = { concrete.model = "elastic", analysis.until = "load", bars = [] }
    vary = { "section.width" = { from = "10 cm", to = "50 cm", steps = 5 } }
    """
    band = run_study(load_study(write("s.toml", text)), "out", jobs=1).band
    widths = np.array([120, 200, 300, 400, 480])  # percentiles 5, 25, 50, 75 and 95
    stiffness = 48 * 30000 * widths * 500**3 / 12 / 5000**3
    assert band.load == pytest.approx(np.outer(stiffness, band.deflection), rel=2e-3)


def test_json_alone_writes_nothing_and_an_unknown_key_starts_nothing(command, study, write):
    status, report, _ = command("sweep", study, "--jobs", 1, "--json")
    outside = [row for row in report["rows"] if row["bars[1].depth_mm"] >= 500]
    assert status == 0 and report["failed"] == len(outside) > 0
    assert report["outputs"]["peak_load_kN"]["count"] == 24 - len(outside)
    status, _, error = command("sweep", write("bad.toml", "sede = 1\n" + Path(study).read_text()))
    assert status == 2 and "sede" in error
    assert sorted(os.listdir()) == ["bad.toml", "beam.toml", "study.toml"]


def test_serial_parallel_and_dask_runs_of_a_plugin_give_the_same_table(
    command, study, write, tutorials, monkeypatch
):
    from distributed import LocalCluster

    write(study, STUDY.format(model="my_concrete"))
    common = "sweep", study, "--plugin", tutorials / "my_concrete.py", "--json", "--out"
    assert command(*common, "serial", "--jobs", 1)[1]["failed"] < 12
    monkeypatch.delattr(worker, "_run")  # from here on, no run may be done in this process
    assert command(*common, "parallel", "--jobs", 2)[0] == 0
    with LocalCluster(n_workers=1, threads_per_worker=1, **LOOPBACK) as cluster:
        assert command(*common, "dask", "--dask", cluster.scheduler_address)[0] == 0
    assert table("serial") == table("parallel") == table("dask")


def test_a_scheduler_that_does_not_answer_is_named(study, monkeypatch):
    monkeypatch.setattr(pool, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(InputError, match=f"No Dask scheduler answers at {address}"):
            run_study(load_study(study), "out", dask=address)


def test_a_cluster_without_workers_is_named(study, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(pool, "CONNECT_SECONDS", 3)
    with LocalCluster(n_workers=0, **LOOPBACK) as cluster, pytest.raises(InputError, match="no workers"):
        run_study(load_study(study), "out", dask=cluster.scheduler_address)


def test_a_lost_cluster_is_named_and_its_runs_are_kept(study, monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(pool, "CONNECT_SECONDS", 3)
    cluster = LocalCluster(n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **LOOPBACK)
    with cluster, pytest.raises(InputError, match="cluster gave up"):
        run_study(
            load_study(study), "out", dask=cluster.scheduler_address, progress=lambda n: n and cluster.close()
        )
    assert 0 < len(list(read_rows("out"))) < 24


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_killed_study_resumes_without_losing_or_repeating_runs(command, study, monkeypatch):
    script = (
        "import os, signal\n"
        "from flexura.validation.studies import load_study, run_study\n"
        "def progress(done):\n"
        "    print(done, flush=True)\n"
        "    if done:\n"
        "        os.kill(os.getpid(), signal.SIGKILL)\n"
        "run_study(load_study('study.toml'), 'killed', jobs=1, progress=progress)\n"
    )
    killed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert killed.returncode == -signal.SIGKILL
    finished, done, run_batch = int(killed.stdout.split()[-1]), [], runner.run_batch
    assert 0 < finished < 24

    def counting(parcel, points):
        done.extend(number for number, _ in points)
        return run_batch(parcel, points)

    monkeypatch.setattr(runner, "run_batch", counting)
    assert command("sweep", study, "--jobs", 1, "--json", "--out", "killed")[1]["resumed"] == finished
    assert done == list(range(finished + 1, 25))
    command("sweep", study, "--jobs", 1, "--json", "--out", "whole")
    assert table("killed") == table("whole")


@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_the_workers_of_a_killed_study_end_too(study):
    script = (
        "import os, signal\n"
        "from flexura.validation.studies import load_study, run_study\n"
        "def progress(done):\n"
        "    if done > 20:\n"
        "        os.kill(os.getpid(), signal.SIGKILL)\n"
        "run_study(load_study('study.toml'), 'killed', jobs=2, progress=progress)\n"
    )
    # The output ends only when every process that shares it has.
    killed = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=600, check=False)
    assert killed.returncode == -signal.SIGKILL


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
def test_a_worker_ends_where_the_system_goes_on_naming_its_dead_parent_as_on_windows():
    script = (
        "import os, time\n"
        "from flexura.validation.studies import pool\n"
        "parent, (started, start) = os.getpid(), os.pipe()\n"
        "os.getppid = lambda: parent\n"
        "if not os.fork():\n"
        "    pool._for_parent(parent, lambda: print('working', flush=True) or os.write(start, b'.'))\n"
        "    time.sleep(60)\n"
        "    print('still here')\n"
        "os.read(started, 1)\n"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "working\n"


def test_the_command_writes_the_table_once(command, study, write, monkeypatch):
    write(study, Path(study).read_text().replace("runs = 24", "runs = 2"))
    written, write_csv = [], runner.write_csv
    monkeypatch.setattr(runner, "write_csv", lambda *each: written.append(write_csv(*each)))
    files = command("sweep", study, "--jobs", 1, "--json", "--out", "out")[1]["files"]
    assert len(written) == 1 and len(table("out").splitlines()) == 3
    assert sorted(Path("out").glob("*.[cp]*")) == list(map(Path, files))


@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("study.toml", "seed = 4", "seed = 5", "the study file"),
        ("beam.toml", '"200 mm"', '"250 mm"', "the base case"),
        ("law.py", "tail=2.0", "tail=3.0", "the plug-ins"),
    ],
)
def test_a_resume_after_a_change_is_refused(command, study, write, tutorials, file, old, new, named):
    write(study, Path(study).read_text().replace("runs = 24", "runs = 2"))
    write("law.py", (tutorials / "my_concrete.py").read_text())
    arguments = "sweep", study, "--jobs", 1, "--plugin", "law.py", "--json", "--out", "out"
    command(*arguments)
    before = table("out"), list(read_rows("out"))
    write(file, Path(file).read_text().replace(old, new))
    status, _, error = command(*arguments)
    assert status == 2 and f"before {named} changed" in error
    assert (table("out"), list(read_rows("out"))) == before
    assert command(*arguments, "--restart")[1]["resumed"] == 0


def test_a_resume_after_an_installed_law_changed_is_refused(study, write, monkeypatch, tutorials):
    Path("edited-1.0.dist-info").mkdir()
    write("edited-1.0.dist-info/METADATA", "Name: edited\nVersion: 1.0\n")
    write("edited-1.0.dist-info/entry_points.txt", "[flexura.materials]\nmine = edited_law:my_concrete\n")
    law = (tutorials / "my_concrete.py").read_text()
    write("edited_law.py", law)
    monkeypatch.syspath_prepend(Path.cwd())
    write(study, 'format = 1\ncase = "beam.toml"\n[vary]\n"concrete.model" = ["mine"]')
    assert run_study(load_study(study), "out", jobs=1).failed == 0
    write("edited_law.py", law.replace("1.0 + x**2", "1.1 + x**2"))
    linecache.clearcache()  # as in a new process
    with pytest.raises(InputError, match="before the plug-ins changed"):
        run_study(load_study(study), "out", jobs=1)


def test_a_busy_or_damaged_folder_is_refused(study):
    with open_journal(Path("out")) as journal:
        journal.claim({}, False, Path("out"), 1)
        with pytest.raises(InputError, match="Another sweep"):
            run_study(load_study(study), "out", jobs=1)
    Path("out/runs.sqlite").write_text("not a database" * 100)
    with pytest.raises(InputError, match=r"runs\.sqlite.*Delete"):
        run_study(load_study(study), "out", jobs=1)
