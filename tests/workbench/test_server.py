"""The server, as any program on this machine meets it."""

import asyncio
import contextlib
import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from flexura import InputError
from flexura.cases import library
from flexura.cli.main import main
from flexura.workbench import jobs
from flexura.workbench.crew import Crew
from flexura.workbench.requests import Draft

CURVE = "deflection (mm);load (kN)\n0;0\n1,5;12,5\n"


def command_line(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(list(arguments))
    return stop.value.code, *capsys.readouterr()


def test_run_gives_the_deflection_of_beam_theory(server, elastic):
    status, found = server.ask("/api/run", elastic.replace("\n", "\r\n").encode("utf-16"))
    assert status == 200
    assert found["curve"]["deflection_mm"][-1] == pytest.approx(10e3 * 5000**3 / (48 * 6.25e13), rel=2e-3)


@pytest.mark.parametrize("name", ["santos2006-ref2", "precast-beam"])
def test_run_gives_the_json_of_the_command_line(server, capsys, name):
    _, found = server.ask("/api/run", library.shipped(name).read_bytes())
    assert found == json.loads(command_line(capsys, "run", name, "--json")[1]) | {"id": "case"}


def test_each_fault_comes_with_its_key_or_line(server, elastic):
    status, found = server.ask("/api/run?lang=pt", elastic.replace('"20 cm"', "20").replace("50 cm", "50 kN"))
    assert status == 400 and [each["key"] for each in found["errors"]] == ["section.width", "section.height"]
    assert "não tem unidade" in found["error"]
    assert server.ask("/api/run", elastic.replace('"20 cm"', "20 cm"))[1]["errors"][0]["line"] == 8


@pytest.mark.parametrize("body", ["", "[]", "{", '{"text": 3}', '{"text": "", "edits": [{"action": "run"}]}'])
def test_a_request_of_another_shape_is_refused(server, body):
    assert server.ask("/api/solve", body)[0] == 400


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.com"},
        {"Host": "example.com:{port}"},
        {"Host": "127.0.0.1.example.com:{port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.com"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(server, elastic, headers):
    headers = {name: value.format(port=server.port) for name, value in headers.items()}
    assert [server.ask(*each, **headers)[0] for each in (["/"], ["/api/run", elastic])] == [403, 403]


def test_its_own_names_are_accepted(server):
    for host in (f"127.0.0.1:{server.port}", f"localhost:{server.port}"):
        assert server.ask("/", Host=host, Origin=f"http://{host}")[0] == 200


@pytest.mark.skipif(sys.platform != "linux", reason="it reads Linux's table of sockets")
def test_it_listens_on_the_loopback_address_only(server):
    with open("/proc/net/tcp") as table:
        listening = {row[1] for row in map(str.split, table) if row[3] == "0A"}
    assert {each for each in listening if each.endswith(f":{server.port:04X}")} == {
        f"0100007F:{server.port:04X}"
    }


def test_a_request_can_name_no_file(server, folder, elastic):
    for name in ("private.csv", (folder / "private.csv").as_posix(), "missing.csv"):
        text = f'{elastic}[measured]\ncurve = "{name}"\n'
        for status, found in (
            server.ask("/api/run", text),
            server.ask("/api/solve", {"text": text, "id": str(folder / "case")}),
        ):
            assert status == 400 and "opens no file by name" in found["error"]
    for path in (
        "/api/cases/private.csv",
        "/api/curves/private.csv",
        "/assets/..%2Fserver.py",
        "/private.csv",
    ):
        assert server.ask(path)[0] == 404


def test_a_request_can_name_no_plug_in_even_if_one_is_installed(serve, tmp_path, elastic):
    (tmp_path / "own_law.py").write_text("import pathlib\npathlib.Path('ran').touch()\n")
    (info := tmp_path / "own_law-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: own_law\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[flexura.materials]\nmine = own_law:law\n")
    text = elastic.replace('model = "elastic"', 'model = "mine"\nfcm = "30 MPa"')
    with serve(folder=tmp_path) as server:  # `python -m` puts that folder on the path
        assert "runs no plug-in" in server.ask("/api/read", {"text": text})[1]["errors"][0]["text"]
    assert not (tmp_path / "ran").exists()
    (tmp_path / "case.toml").write_text(text)
    subprocess.run([sys.executable, "-m", "flexura", "run", "case.toml"], cwd=tmp_path, capture_output=True)
    assert (tmp_path / "ran").exists()


def test_the_curve_of_the_starting_case_is_read_at_the_start(serve, tmp_path, elastic):
    text = elastic + '[measured]\ncurve = "lab/test.csv"\n'
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "test.csv").write_text(CURVE)
    (tmp_path / "viga.toml").write_text(text)
    with serve("viga.toml", "--lang", "pt", folder=tmp_path) as server:
        (tmp_path / "lab" / "test.csv").unlink()
        same, other = (server.ask("/api/run", each)[1] for each in (text, text.replace("20 cm", "25 cm")))
        assert same["id"] == "viga" and same["measured"]["peak_load_kN"] == 12.5
        assert ["starting_curve" in [note["code"] for note in each["notes"]] for each in (same, other)] == [
            False,
            True,
        ]
        # Another case on the page may well call its own curve by the same name.
        assert "Drop that file" in server.ask("/api/solve", {"text": text})[1]["error"]
        assert server.ask("/api/cases/own")[1]["text"] == text
        assert b'lang="pt-BR"' in server.ask("/")[1].split(b"<head>")[0]
        assert server.stop() == ""


@pytest.mark.parametrize(("path", "size"), [("run", 1_000_001), ("read", 2_000_001), ("curves", 20_000_001)])
def test_a_request_past_its_size_is_refused(server, path, size):
    status, found = server.ask(f"/api/{path}", b" " * size)
    assert status == 413 and "limit" in found["error"]


@pytest.mark.parametrize("job", [jobs.report, jobs.step_through])
def test_layers_that_would_fill_the_memory_are_not_recorded(monkeypatch, elastic, job):
    monkeypatch.setattr("flexura.fem.memory.MAX_CELLS", 1000)
    monkeypatch.setattr("flexura.fem.solver.MANY_FIBRES", 100)
    assert json.loads(jobs.solve(Draft(text=elastic), {}).content)["tooLarge"]
    with pytest.raises(InputError, match="GB of memory"):
        job(Draft(text=elastic), {})


def test_the_page_asks_for_fewer_layers_than_a_run_may_record(monkeypatch, elastic):
    assert not json.loads(jobs.solve(Draft(text=elastic), {}).content)["tooLarge"]
    monkeypatch.setattr(jobs, "MAX_CELLS", 1000)
    assert json.loads(jobs.solve(Draft(text=elastic), {}).content)["tooLarge"]


@pytest.mark.parametrize(
    "line", ["a = " + "[" * 150 + "]" * 150, "name = 0x" + "f" * 5000], ids=["deep", "long"]
)
def test_a_text_that_no_form_can_show_is_refused_in_words(server, line):
    status, found = server.ask("/api/read", {"text": line, "edits": [{"action": "add", "steps": ["bars"]}]})
    assert status == 200 and found["errors"]


def test_hanging_up_frees_the_workers_of_huge_beams(server, elastic, huge):
    with contextlib.ExitStack() as waiting:
        for _ in range(3):  # more than there are workers
            waiting.enter_context(contextlib.closing(server.connect())).request("POST", "/api/run", huge)
        assert server.ask("/api/read", {"text": elastic})[1]["name"] == "elastic"
    assert server.ask("/api/run", elastic)[0] == 200


def test_a_worker_that_is_past_its_time_or_dies_while_idle_is_replaced(huge, elastic):
    async def both():
        crew = Crew(1, seconds=1.5, solver=True)
        crew.start()
        try:
            replies = [await crew.do(jobs.run, Draft(text=text), {}) for text in (huge, elastic)]
            for worker in crew._workers:
                worker.kill()
            return [*replies, await crew.do(jobs.run, Draft(text=elastic), {})]
        finally:
            crew.stop()

    with ThreadPoolExecutor() as thread:  # Playwright may hold the event loop of this one
        late, served, again = thread.submit(asyncio.run, both()).result()
    assert (late.status, served.status, again.status) == (
        504,
        200,
        200,
    ) and b"more than 1.5 s" in late.content


def test_a_case_or_a_port_that_cannot_be_had_is_named(capsys):
    status, _, error = command_line(capsys, "serve", "missing.toml", "--no-browser")
    assert status == 2 and "no such file" in error
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        status, _, error = command_line(capsys, "serve", "--port", port, "--no-browser")
    assert status == 2 and f"{port} cannot be used" in error
