"""Laws and formulas that a notebook's cells define, and the cache of their compiled code."""

import subprocess
import sys
import types
import uuid
from pathlib import Path

import pytest

from flexura import InputError
from flexura.cases import load, plugins
from flexura.validation import service_deflections, validate
from flexura.validation.studies import read_rows, run_study

LAW = """
from flexura.constitutive import material
SHARE = 1.0
def modulus(Ec):
    return SHARE * Ec
@material("concrete")
def linear(strain, state, Ec):
    return modulus(Ec) * strain, state
"""
FORMULA = """
from flexura.codes.deflection import formula
@formula
def half(span):
    return 0.5 * 6.25e13
"""
PLAIN = {"concrete.model": "linear", "bars": [], "analysis.until": "load"}
DEFLECTION = 20e3 * 5000**3 / (48 * 6.25e13)


@pytest.fixture
def cell(monkeypatch):
    """Run text as a notebook does: in a module that stands in for __main__."""
    notebook = types.ModuleType("__main__")
    monkeypatch.setitem(sys.modules, "__main__", notebook)
    return lambda text: exec(text, vars(notebook))


def deflection():
    return load("reference-beam").with_values(PLAIN).run().deflection[-1]


def test_a_case_takes_a_law_as_the_cells_have_last_left_it(cell):
    cell(LAW)
    assert deflection() == pytest.approx(DEFLECTION, rel=1e-3)
    cell("SHARE = 0.5")
    assert deflection() == pytest.approx(2 * DEFLECTION, rel=1e-3)
    cell("earlier = _7 = linear\n" + LAW.replace("modulus(Ec) * strain", "4 * modulus(Ec) * strain"))
    assert deflection() == pytest.approx(DEFLECTION / 4, rel=1e-3)
    cell("del linear, earlier")
    with pytest.raises(InputError, match='"linear" is unknown'):
        deflection()


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_study_takes_them_to_its_workers_and_notices_a_change(cell, jobs):
    cell(LAW + FORMULA)
    study = {"case": "reference-beam", "deflections": ["half"], "vary": {"concrete.model": ["linear"]}}
    study["set"] = {"analysis.until": "load", "bars": []}
    run_study(study, "out", jobs=jobs)
    (row,) = read_rows("out")
    assert (row["ultimate_deflection_mm"], row["service_half_mm"]) == pytest.approx(
        (DEFLECTION, 2 * DEFLECTION), rel=1e-3
    )
    cell("\n\n" + LAW)
    assert run_study(study, "out", jobs=jobs).resumed == 1
    cell("SHARE = 0.5")
    with pytest.raises(InputError, match="before the plug-ins changed"):
        run_study(study, "out", jobs=jobs)
    run_study(study, "out", jobs=jobs, restart=True)
    assert next(read_rows("out"))["ultimate_deflection_mm"] == pytest.approx(2 * DEFLECTION, rel=1e-3)


def test_validate_takes_them_to_its_workers(cell, write):
    cell(LAW + FORMULA)
    Path("beams").mkdir()
    for name in "ab":
        write(
            f"beams/{name}.toml", load("santos2006-ref1").with_values({"concrete.model": "linear"}).to_toml()
        )
    found = validate("beams", jobs=2)
    assert not found.problems and "half" in found.methods
    here, in_worker = found.beams
    assert in_worker.peak_load == here.peak_load > 2 * here.measured.peak_load  # this concrete never cracks


def test_a_formula_keeps_the_constants_that_a_cell_gives_it(cell):
    cell(FORMULA.replace("(span)", "(span, share=0.5)").replace("0.5 *", "share *"))
    for share in (0.5, 0.25):
        cell(f"half = half.with_constants(share={share})")
        found = service_deflections(load("reference-beam"), long_term=False).methods["half"]
        assert found.governing.immediate == pytest.approx(DEFLECTION / share, rel=1e-3)


def test_a_law_follows_a_helper_of_another_module(cell, monkeypatch):
    helpers = types.ModuleType("helpers")
    monkeypatch.setitem(sys.modules, "helpers", helpers)
    exec("def modulus(Ec):\n    return SHARE * Ec", vars(helpers))
    cell(LAW + "from helpers import modulus")
    for helpers.SHARE in (1.0, 0.5):
        assert deflection() == pytest.approx(DEFLECTION / helpers.SHARE, rel=1e-3)


@pytest.mark.parametrize(
    "helper",
    [
        "class Fit:\n    def k(self): return self.inner()\n    def inner(self): return {}\n"
        "fit = Fit()\nshare = lambda: fit.k()",
        "import functools\n@functools.cache\ndef share(): return {}",
        "import numpy\nshare = numpy.vectorize(lambda x=0: {}).__call__",
        "import functools\nshare = functools.partial(lambda x: x, {})",
    ],
    ids=["method", "cache", "vectorize", "partial"],
)
def test_a_study_notices_a_change_anywhere_behind_a_formula(cell, helper):
    study = {"case": "reference-beam", "deflections": ["half"], "vary": {"section.width": ["20 cm"]}}
    cell(FORMULA.replace("0.5", "float(share())") + helper.format(0.5))
    run_study(study, "out", jobs=1)
    cell(helper.format(0.25))
    with pytest.raises(InputError, match="before the plug-ins changed"):
        run_study(study, "out", jobs=1)
    run_study(study, "out", jobs=1, restart=True)
    assert next(read_rows("out"))["service_half_mm"] == pytest.approx(4 * DEFLECTION, rel=1e-3)


def test_a_study_notices_a_change_in_a_file_that_its_plugin_reads(write):
    study = {"case": "reference-beam", "deflections": ["half"], "vary": {"section.width": ["20 cm"]}}
    write("k.txt", "0.5")
    plugins.load_plugins(write("f.py", "K = float(open('k.txt').read())" + FORMULA.replace("0.5", "K")))
    run_study(study, "out", jobs=1)
    write("k.txt", "0.25")
    plugins._run.cache_clear()  # as in a new process
    plugins.load_plugins("f.py")
    with pytest.raises(InputError, match="before the plug-ins changed"):
        run_study(study, "out", jobs=1)


def test_a_script_keeps_formulas_that_cannot_be_copied_or_have_a_built_in_name(cell):
    cell("import threading\nlock = threading.Lock()" + FORMULA.replace("0.5", "(0.5 + lock.locked())"))
    cell(FORMULA.replace("half", "nbr6118").replace("0.5", "1e-3"))
    methods = service_deflections(load("reference-beam"), long_term=False).methods
    assert methods["half"].governing.immediate == pytest.approx(2 * DEFLECTION, rel=1e-3)
    assert methods["nbr6118"].governing.immediate < 10 * DEFLECTION
    assert not run_study(
        {"case": "reference-beam", "vary": {"section.width": ["20 cm"]}}, "out", jobs=1
    ).failed


def test_two_laws_of_one_name_are_refused(cell):
    cell(LAW + "first = linear\n" + LAW + "second = linear\ndel linear")
    with pytest.raises(InputError, match="2 laws of this notebook or script are called linear"):
        deflection()


def test_a_name_in_both_a_file_and_a_cell_is_refused_unless_they_agree(cell, write):
    plugins.load_plugins(write("law.py", LAW))
    cell(LAW)
    assert deflection() == pytest.approx(DEFLECTION, rel=1e-3)
    cell("SHARE = 0.5")
    with pytest.raises(InputError, match="both in a plug-in file and in this notebook"):
        deflection()


def test_a_plugin_compiles_once_and_again_only_when_something_that_it_reads_changes(write):
    script = """
    import sys
    from flexura.cases import plugins
    plugins.load_plugins(sys.argv[1])
    law = plugins.find_model("linear")(Ec=1000)
    print(law.respond([1.0]).stress[0], law.sweep.cache_hits)
    """
    write("script.py", script)
    unique = uuid.uuid4().hex  # so that no earlier run of the tests has compiled it
    text = f"# {unique}\nimport shares\n{LAW}".replace("SHARE * Ec", "shares.SHARE * Ec")

    def run(share, file="law.py"):
        write("shares.py", f"SHARE = {share}")
        arguments = [sys.executable, "-B", "script.py", write(file, text)]
        return subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.strip()

    assert [run(1), run(1), run(2), run(2, "moved.py")] == ["1000.0 0", "1000.0 1", "2000.0 0", "2000.0 0"]
