"""From an edit in the workbench to its new curve on the screen: python benchmarks/workbench.py

It needs the test extra and Chromium. The clock is the browser's own, from the key to the painted frame. Each
beam's time is set against a warm `flexura run` of it, with its figure and with --json alone.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from flexura.start import new_case

FLEXURA = sys.executable, "-m", "flexura"
BEAMS = "new", "santos2006-ref2", "reference-beam", "frp-beam", "floor-beam"
EDITS, RUNS = 30, 5
LIMIT = 0.1
EDIT = """async (key) => {
    const field = document.getElementById("field-bars[1].depth");
    field.focus();
    const followed = new Promise((done) => $("curve").addEventListener("followed", done, { once: true }));
    const start = performance.now();
    field.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await followed;
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    return (performance.now() - start) / 1000;
}"""


def edit_seconds(page, key):
    seconds = page.evaluate(EDIT, key)
    page.wait_for_selector("body[data-state=ready]")
    page.wait_for_timeout(100)
    return seconds


def run_seconds(beam, folder, *options):
    start = time.perf_counter()
    subprocess.run([*FLEXURA, "run", beam, *options], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def measure(page, beam, folder):
    page.select_option("#open", f"case:{beam}")
    page.wait_for_timeout(1000)
    edits = [edit_seconds(page, key) for key in ("ArrowDown", "ArrowUp") * (EDITS // 2)]
    runs = [(run_seconds(beam, folder), run_seconds(beam, folder, "--json")) for _ in range(RUNS)]
    return statistics.median(edits), max(edits), *map(statistics.median, zip(*runs, strict=True))


def main():
    command = [*FLEXURA, "serve", "--no-browser", "--port", "0"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as folder,
    ):
        try:
            new_case(Path(folder) / "new")
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1366, "height": 660})
            page.goto(next(word for word in server.stdout.readline().split() if word.startswith("http")))
            page.wait_for_selector("body[data-state=ready]", timeout=200_000)
            page.wait_for_timeout(5000)  # the second worker starts after the first
            print(f"{'':16} edit: median, worst   run   share (limit {LIMIT})   run --json   share")
            for beam in BEAMS:
                edit, worst, run, bare = measure(page, beam, folder)
                times = f"{1e3 * edit:9.0f} ms {1e3 * worst:4.0f} ms {run:5.2f} s"
                print(f"{beam:16} {times} {edit / run:8.3f} {bare:18.2f} s {edit / bare:8.3f}")
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
