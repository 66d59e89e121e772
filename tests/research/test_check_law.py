"""The checker passes sound laws, and finds each kind of fault in laws built to have it."""

import math
from pathlib import Path

import pytest

from flexura import cases, constitutive
from flexura.cases.plugins import load_plugins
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


@material("concrete", state=("most",))
def forgets_between(strain, state, side=1.0, start=0.004, end=0.02):
    """Level up to `start`, with secant unloading. Up to `end` it then falls by half, with no memory."""
    size = side * strain
    if size <= 0.0:
        return 5e4 * strain, state
    most = max(state[0], size if size > end else min(size, start))
    if start < size <= end and most <= start:
        return side * 8.0 * (1.0 - 0.5 * (size - start) / (end - start)), (most,)
    return strain * (4.0 if most > end else min(5e4 * most, 8.0)) / most, (most,)


@material("concrete", state=("most",))
def heals(strain, state, at=0.0):
    """Sound, until the strain comes back to `at`."""
    most = max(state[0], strain) if strain > at else 0.0
    return 3e4 * math.exp(-most / 2e-4 * (strain > 0.0)) * strain, (most,)


@material("concrete", state=("most", "last"))
def reloads_as_new(strain, state):
    most = abs(strain) if abs(strain) > state[1] else state[0]
    return 3e4 * math.exp(-most / 2e-3) * strain, (most, abs(strain))


@material("bar", state=("plastic",))
def stops_flowing(strain, state, most=0.06, ultimate_strain=0.1):
    stress = min(max(2e5 * (strain - state[0]), -500.0), 500.0)
    return stress, (min(strain - stress / 2e5, most),)


@material("bar", state=("plastic",))
def necks_without_memory(strain, state):
    if strain > 0.1:
        return 500.0 * math.exp(1.0 - 10.0 * strain), state
    stress = min(max(2e5 * (strain - state[0]), -500.0), 500.0)
    return stress, (strain - stress / 2e5,)


@material("concrete", state=("most",))
def wrong_tangent_far_out(strain, state):
    most = max(state[0], abs(strain))
    stress = min(3e4 * most, 5.0) * min(max((0.03 - most) / 0.015, 0.0), 1.0)
    secant = stress / most if most else 3e4
    return secant * strain, secant if abs(strain) < state[0] or 3e4 * most < 5.0 else 0.0, (most,)


@material("bar", state=("plastic", "flow"))
def hardens_with_each_cycle(strain, state):
    """Sound, though it reloads above its first curve."""
    trial = 2e5 * (strain - state[0])
    flow = max(abs(trial) - 500.0 - 2e3 * state[1], 0.0) / (2e5 + 2e3)
    return trial - math.copysign(2e5 * flow, trial), (state[0] + math.copysign(flow, trial), state[1] + flow)


@pytest.mark.parametrize(
    ("law", "words", "strains"),
    [
        (forgets_between(), "climbs back", (0.004, 0.02)),
        (forgets_between(side=-1, start=0.012), "climbs back", (-0.02, -0.012)),
        (forgets_between(start=0.1, end=0.3), "climbs back", (0.1, 0.3)),
        (forgets_between(start=0.0101, end=0.0103), "climbs back", (0.0101, 0.0103)),
        (heals(), "on reloading", (2e-4, 4e-4)),
        (heals(at=-2e-4), "on reloading", (2e-4, 4e-4)),
        (reloads_as_new(), "On reloading", (0, 0.002)),
        (stops_flowing(), "the way it came", (0.0625, 0.1)),
        (necks_without_memory(), "climbs back", (0.1, 0.5)),
    ],
)
def test_a_law_that_forgets_is_caught_where_it_does_and_drawn_there(law, words, strains):
    check = check_law(law)
    unloading = check.findings[2]
    assert not unloading.passed and words in unloading.detail
    strain = unloading.detail.values["strain"]
    assert strains[0] < strain < strains[1] and strain in check.histories[int(strain < 0)].strain


def test_the_forgetful_law_of_a_fibre_concrete_fails_as_a_command(command, write):
    text = """
    from flexura.constitutive import material

    @material("concrete", state=("t",))
    def bad(strain, state, fc, Ec, ft):
        if strain < 0.0:
            return max(Ec*strain, -fc), state
        t = max(state[0], min(strain, 0.004))
        if strain > 0.004:
            return max(0.0, ft*(0.02-strain)/0.016), (t,)
        return (min(Ec*t, ft)/t*strain if t > 0 else 0.0), (t,)
    """
    values = "--set", "fc=150 MPa", "--set", "Ec=50 GPa", "--set", "ft=8 MPa"
    status, report, _ = command("check-law", "bad", "--plugin", write("law.py", text), *values, "--json")
    assert status == 2
    assert [each["test"] for each in report["laws"][0]["findings"] if not each["passed"]] == ["unloading"]


@pytest.mark.parametrize("name", ["uhpc", "sfrc"])
def test_sound_fibre_concretes_pass(name):
    load_plugins(Path(__file__).parents[1] / "data" / "simulation" / "laws.py")
    (check,) = cases.check_laws(name, {"fc": 150, "Ec": 50e3, "ft": 7})
    assert check.passed and repr(check) == f"<LawCheck {name}: passed>"
    assert name == "sfrc" or 0.018 < check.histories[0].strain.max() < 0.021  # it is spent at 20‰


@material("bar", state=("plastic",))
def never_updates_its_state(strain, state):
    return min(max(2e5 * (strain - state[0]), -500.0), 500.0), state


@material("concrete", state=("largest",))
def softens_through_zero(strain, state):
    largest = max(state[0], strain)
    secant = 3e4 if largest <= 1e-4 or strain < 0 else 3.0 * (1 - (largest - 1e-4) / 2e-3) / largest
    return secant * strain, (largest,)


def test_a_stress_that_changes_sign_is_found_where_it_does():
    dissipation = check_law(softens_through_zero()).findings[3]
    assert not dissipation.passed and dissipation.detail.values["strain"] == pytest.approx(2.1e-3, rel=0.01)


def test_cyclic_hardening_is_no_healing_and_a_law_with_no_memory_is_named():
    assert check_law(hardens_with_each_cycle()).passed
    assert "own curve" not in check_law(constitutive.steel(500)).findings[2].detail
    assert "In compression it unloads" in check_law(constitutive.parabola_rectangle(30)).findings[2].detail


@pytest.mark.parametrize(
    ("model", "faults"),
    [
        (secant_for_tangent, ["tangent"]),
        (forgets_its_damage, ["unloading"]),
        (wrong_tangent_far_out, ["tangent"]),
        (stiffens, ["dissipation"]),
        (jumps, ["unloading"]),
        (never_updates_its_state, ["unloading"]),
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
        ["precast-beam"],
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
        "strains_tried",
    ]
    assert [check.name for check in cases.check_laws("frp-beam")] == ["pituba", "steel", "frp"]


def test_the_findings_and_errors_are_given_in_portuguese(command):
    status, out, _ = command("check-law", "steel", "--lang", "pt")
    assert status == 0 and "dissipação" in out and "O aço rompe com deformação de 0,08." in out
    assert "Você quis dizer pituba?" in command("check-law", "pitbua", "--lang", "pt")[2]
