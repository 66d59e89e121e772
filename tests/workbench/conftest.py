"""A real `flexura serve`, in a process of its own."""

import contextlib
import http.client
import json
import os
import re
import signal
import subprocess
import sys

import pytest

# Without self-weight and elastic, it sags P·L³/(48·E·I) = 0.4167 mm under its 10 kN.
ELASTIC = """\
name = "elastic"

[beam]
spans = ["5 m"]       # between the pins
self_weight = false

[section]
width = "20 cm"
height = "50 cm"

[concrete]
model = "elastic"
Ec = "30 GPa"

[[loads]]
type = "point"
value = "10 kN"
at = "2.5 m"

[analysis]
until = "load"
"""
# Minutes of solving.
HUGE = """\
[beam]
spans = [{spans}]
[section]
width = "20 cm"
height = "50 cm"
[[bars]]
area = "8 cm2"
depth = "45 cm"
[[bars]]
area = "8 cm2"
depth = "5 cm"
[concrete]
fck = "30 MPa"
[steel]
grade = "CA-50"
[[loads]]
type = "uniform"
value = "10 kN/m"
[analysis]
step_scale = 0.01
""".format(spans=", ".join(f'"{500 + each} cm"' for each in range(100)))


class Running:
    def __init__(self, process):
        self.process = process
        self.address = re.search(r"http://\S+", process.stdout.readline())[0]
        self.port = int(self.address.split(":")[2].strip("/"))

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=200)

    def ask(self, path, body=None, **headers):
        """The status and the answer. A dict is sent as JSON."""
        body = json.dumps(body) if isinstance(body, dict) else body
        with contextlib.closing(self.connect()) as connection:
            content = body.encode() if isinstance(body, str) else body
            connection.request("GET" if body is None else "POST", path, content, headers)
            response = connection.getresponse()
            is_json = response.getheader("content-type") == "application/json"
            return response.status, json.load(response) if is_json else response.read()

    def stop(self):
        """As Ctrl-C does, which reaches the workers too. Return what it then printed."""
        if self.process.poll() is None and os.name == "posix":
            os.killpg(self.process.pid, signal.SIGINT)
        elif self.process.poll() is None:
            self.process.terminate()
        return self.process.communicate(timeout=60)[0]  # the pipe stays open while any worker lives


@contextlib.contextmanager
def serving(*arguments, port=0, folder=None, **environment):
    process = subprocess.Popen(
        [sys.executable, "-m", "flexura", "serve", *arguments, "--no-browser", "--port", str(port)],
        cwd=folder,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        start_new_session=True,
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.default_int_handler))
        if os.name == "posix"
        else None,
    )
    running = Running(process)
    try:
        yield running
    finally:
        if not process.stdout.closed:
            assert "Traceback" not in running.stop()


@pytest.fixture(scope="session")
def serve():
    return serving


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """Where the shared server runs. It holds a curve that no request may reach."""
    folder = tmp_path_factory.mktemp("workbench")
    (folder / "private.csv").write_text("deflection (mm),load (kN)\n0,0\n1,777\n")
    return folder


@pytest.fixture(scope="session")
def server(folder):
    with serving(folder=folder) as running:
        assert running.ask("/api/run", ELASTIC)[0] == 200
        yield running


@pytest.fixture(scope="session")
def elastic():
    return ELASTIC


@pytest.fixture(scope="session")
def huge():
    return HUGE
