"""The tutorial notebook runs in a real kernel, shows what it says, and agrees with a hand calculation."""

import json
import sys
from pathlib import Path

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat.v4 import new_code_cell

NOTEBOOK = Path(__file__).parents[2] / "docs" / "tutorials" / "notebook.ipynb"
BEFORE = {
    "without-pyplot": "import sys\nfrom flexura import cases, output\n"
    "output.draw_model(cases.load('reference-beam'))",
    "pyplot-loaded": "print('matplotlib.pyplot' in sys.modules)",
}
NUMBERS = """
import json
print(json.dumps({
    "peaks": [each.peak_load for each in results.values()],
    "curve": curve.load_kN.max(),
    "bending": checks[checks.name == "bending"].resistance.max(),
    "laws": [each.peak_load for each in laws.values()],
    "model": laws["my_law"].materials["steel"].model,
    "betas": [found.reliability.beta, by_hand],
}))
"""


class ThisPython(AsyncKernelManager):
    """A kernel that the user has installed under the same name may belong to another environment."""

    kernel_spec = KernelSpec(argv=[sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"])


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    """Of each cell, by its id."""
    notebook, folder = nbformat.read(NOTEBOOK, as_version=4), tmp_path_factory.mktemp("notebook")
    first = [new_code_cell(code, id=name) for name, code in BEFORE.items()]
    notebook.cells = [*first, *notebook.cells, new_code_cell(NUMBERS, id="numbers")]
    client = NotebookClient(notebook, timeout=600, startup_timeout=300, kernel_manager_class=ThisPython)
    client.execute(cwd=str(folder))
    nbformat.write(notebook, folder / "executed.ipynb")  # to look at, after a failure
    return {cell.id: cell.outputs for cell in notebook.cells if cell.cell_type == "code"}


def shown(outputs):
    return [each.data for each in outputs if "data" in each]


def test_it_is_stored_without_outputs():
    cells = nbformat.read(NOTEBOOK, as_version=4).cells
    assert not any(cell.get("outputs") or cell.get("execution_count") or cell.metadata for cell in cells)


@pytest.mark.parametrize("cell", ["case", "result", "check", "study"])
def test_a_subject_shows_as_a_table_and_a_picture_and_is_stored_as_one_line(outputs, cell):
    [data] = shown(outputs[cell])
    assert "<img" in data["text/html"] and ("<dl>" in data["text/html"] or "<table" in data["text/html"])
    assert len(data["text/plain"]) < 200


@pytest.mark.parametrize("cell", ["without-pyplot", "axes", "damage", "law"])
def test_a_figure_shows_once(outputs, cell):
    [data] = shown(outputs[cell])
    assert "image/png" in data and outputs["pyplot-loaded"][0].text == "False\n"


def test_its_numbers_are_those_of_a_stress_block(outputs):
    def moment(tension, depth, fc, width):
        return tension * (depth - tension / (2 * 0.85 * fc * width))

    numbers = json.loads(outputs["numbers"][0].text)
    peaks = [4 * moment(500 * area, 450, 30, 200) / 5000 for area in (500, 1000, 2000)]
    assert numbers["peaks"] == pytest.approx(peaks, rel=0.05)
    assert numbers["curve"] == pytest.approx(peaks[1] / 1e3, rel=0.05)
    # The floor beam's span: four bars of 16 mm in CA-50, under a flange of C30.
    assert numbers["bending"] == pytest.approx(moment(804.2 * 500 / 1.15, 500, 30 / 1.4, 900) / 1e6, rel=0.02)
    assert all("<table" in shown(outputs[cell])[0]["text/html"] for cell in ("curve", "variants", "checks"))


def test_its_own_law_and_its_reliability_index_agree_with_closed_forms(outputs):
    numbers = json.loads(outputs["numbers"][0].text)
    _, plastic, hardening = numbers["laws"]
    assert numbers["model"] == "my_law" and hardening > 1.02 * plastic
    assert plastic == pytest.approx(4 * 5e5 * (450 - 5e5 / (2 * 0.85 * 30 * 200)) / 5000, rel=0.05)
    studied, by_hand = numbers["betas"]
    assert studied == pytest.approx(by_hand, abs=0.15)
