"""A run that would fill the memory is refused, and asking for the fields never changes the curve."""

import subprocess
import sys

import pytest

from flexura import InputError, cases
from flexura.fem import following, memory, solver

# The cap is set once the solver is loaded, at 150 MB above what the process has by then.
UNDER_A_CAP = """
import resource
from flexura import InputError, cases

case = cases.load("reference-beam").with_values({"analysis.element_length": "80 mm"})
case.run()
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 150_000_000, resource.RLIM_INFINITY))
for layers in (150, 400):
    try:
        case.with_values({"analysis.layers": layers}).run(fields=True)
    except InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it caps the address space")
def test_under_a_cap_a_large_mesh_is_refused_beforehand_and_a_smaller_one_when_the_memory_ends():
    smaller, large = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP], text=True).splitlines()
    assert "not enough memory" in smaller
    assert "GB of memory" in large and "without --out" in large


def test_counting_the_steps_first_changes_nothing_where_the_fields_fit(monkeypatch):
    case = cases.load("reference-beam")
    plain = case.run(fields=True)
    monkeypatch.setattr(solver, "MANY_FIBRES", 0)
    monkeypatch.setattr(memory, "MAX_CELLS", plain.fields.stress.size)
    assert (case.run(fields=True).fields.stress == plain.fields.stress).all()
    monkeypatch.setattr(memory, "MAX_CELLS", plain.fields.stress.size - 1)
    with pytest.raises(InputError, match=f"each of the {len(plain.load)} steps"):
        case.run(fields=True)


def test_a_full_record_of_fields_is_a_refusal_and_not_a_shorter_curve(monkeypatch):
    case = cases.load("reference-beam")
    monkeypatch.setattr(following, "MAX_RECORDED", 100_000)
    assert case.run().end_reason == "failure"
    with pytest.raises(InputError, match="not enough memory"):
        case.run(fields=True)
