"""The checker passes sound laws, and finds each kind of fault in laws built to have it."""

import math
from pathlib import Path

import pytest

from flexura import cases, constitutive
from flexura.constitutive import material
from flexura.constitutive.check import check_law


@material("concrete", state=("most",))
def secant_for_tangent(strain, state):
    most = max(state[0], abs(strain))
    secant = 3e4 * math.exp(-most / 2e-3)
    return secant * strain, secant, (most,)


@material("concrete")
def forgets_its_damage(strain, state):
    return 3e4 * math.exp(-abs(strain) / 2e-3) * strain, state


@material("concrete", state=("most",))
def stiffens(strain, state):
    most = max(state[0], abs(strain))
    return 3e4 * (1 + 100 * most) * strain, (most,)


@material("bar", state=("most",))
def jumps(strain, state):
    return 2e5 * strain * (0.5 if abs(strain) < state[0] else 1.0), (max(state[0], abs(strain)),)


@material("concrete")
def wrong_sign(strain, state):
    return -3e4 * strain, state


@pytest.mark.parametrize(
    ("model", "faults"),
    [
        (secant_for_tangent, ["tangent"]),
        (forgets_its_damage, ["unloading"]),
        (stiffens, ["dissipation"]),
        (jumps, ["unloading"]),
        (wrong_sign, ["start", "unloading"]),
    ],
)
def test_each_fault_is_found(model, faults):
    assert [finding.test for finding in check_law(model()).findings if not finding.passed] == faults


@pytest.mark.parametrize(
    "arguments",
    [
        ["pituba"],
        ["pituba", "--set", "fc=90 MPa", "--set", "permanent_strains=true", "--set", "a1=50"],
        ["mazars"],
        ["parabola_rectangle"],
        ["elastic", "--set", "tension=false"],
        ["steel"],
        ["frp"],
        ["santos2006-ref2"],
    ],
)
def test_built_in_laws_pass(command, arguments):
    status, report, _ = command("check-law", *arguments, "--json")
    assert status == 0 and report["passed"] and report["files"] == []


def test_work_is_that_of_plastic_flow():
    tension = check_law(constitutive.steel(500, fu=500, strain_at_fu=0.05)).histories[0]
    first_yielding_turn = 3 * 60
    assert tension.strain[first_yielding_turn] == pytest.approx(0.004)
    assert tension.work[first_yielding_turn] == pytest.approx(500 * (0.004 - 0.0025 / 2), rel=1e-3)


def test_a_failing_law_is_still_plotted(command, write):
    text = """
    from flexura.constitutive import material

    @material("bar")
    def soft(strain, state, E):
        return E * strain, 0.5 * E, state
    """
    status, out, error = command("check-law", "soft", "--plugin", write("law.py", text))
    assert status == 2 and "FAILED" in out and "soft fails the test of its tangent" in error
    assert Path("results/soft-check.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        (["law.py"], "--plugin law.py"),
        (["pitbua"], "Did you mean pituba"),
        (["steel", "--set", "fx=3"], "fy"),
        (["steel", "--set", "fy"], "a value"),
    ],
)
def test_bad_input(command, arguments, cure):
    status, _, error = command("check-law", *arguments)
    assert status == 2 and cure in error


def test_python_does_what_the_command_does():
    (check,) = cases.check_laws("steel", {"Es": "210 GPa", "fu": 600})
    assert check.passed
    assert check.parameters == {"Es": 210e3, "fy": 500, "fu": 600, "ultimate_strain": 0.08, "curved": 1}
    assert [each.code for each in check.assumptions] == [
        "usual_parameter",
        "steel_rupture_strain",
        "steel_curve",
    ]
    assert [check.name for check in cases.check_laws("frp-beam")] == ["pituba", "steel", "frp"]


def test_the_findings_and_errors_are_given_in_portuguese(command):
    status, out, _ = command("check-law", "steel", "--lang", "pt")
    assert status == 0 and "dissipação" in out and "O aço rompe com deformação de 0,08." in out
    assert "Você quis dizer pituba?" in command("check-law", "pitbua", "--lang", "pt")[2]
