"""Each numerical rule is needed: without it, some beam gets a wrong answer or takes much more work.

An answer is right if it is the one that much shorter steps and a closer tolerance converge to.
"""

import math
import runpy
from dataclasses import fields, replace
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
import pytest

from flexura.constitutive import elastic, pituba, steel
from flexura.fem import Analysis, AxialLoad, Bars, Beam, Section, Target, UniformLoad, solver, structure
from flexura.fem.curvature import one_element
from flexura.fem.kernel.rules import Rules

drawn = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "random_beams.py"))
laboratory, building = drawn["laboratory_beam"], drawn["building_beam"]
NEVER = 1e9
BANDS = 0.005, 0.02, 0.02  # of the peak, of the deflection at half of it, and of the last deflection
MORE_WORK = 1.25


def column(seed):
    """One element of a laboratory beam, squeezed a little off its centre."""
    beam, materials, _ = laboratory(seed)
    angle = 7 * math.pi / 8
    load = AxialLoad(-8e7 / beam.section.height * math.cos(angle))
    element, analysis = one_element(beam.section, 1e7 * math.sin(angle), load)
    return drawn["Model"](element, materials, analysis)


# Each rule, the value that switches it off, and a beam that needs it.
WRONG_WITHOUT = [
    ("step_when_cracked", Rules.longest_step, laboratory, 54),
    ("shortest_step", 1e-6, building, 2),
    ("strain_control_refinement", 1, column, 69),
    ("peak_refinement", 1, building, 2514),
    ("first_strain", 1e-2, building, 0),
    ("predictor_error", NEVER, laboratory, 59),
    ("scale_overestimate", NEVER, laboratory, 23),
    ("event_tolerance", 0, building, 0),
    ("distinct_peak", 0, building, 98),
    ("tolerance", 0.1, laboratory, 5),
    ("nonlocal_tolerance", NEVER, laboratory, 1),
    ("least_stiffness", 0, building, 23),
]
SLOW_WITHOUT = [
    ("longest_step", NEVER, building, 0),
    ("step_after_event", Rules.longest_step, laboratory, 2),
    ("steepest_fall", NEVER, column, 10),
    ("accepted_excess", 1, building, 7),
    ("largest_growth", NEVER, laboratory, 6),
    ("largest_cut", NEVER, column, 15),
    ("least_direction", 0, building, 3198),
    ("peak_tolerance", 0, column, 18),
    ("cut_after_failure", 0.9, building, 177),
    ("tries_before_holding", 1000, building, 1470),
    ("loosening_load_change", NEVER, building, 100),
    ("least_loosening", 0, laboratory, 1780),
    ("nonlocal_updates", NEVER, building, 2),
    ("iterations", 1000, building, 33),
    ("overshoot", NEVER, laboratory, 1),
    ("search_tolerance", 0, building, 33),
    ("searches", 1, building, 3),
    ("search_retreat", 0.5, building, 23),
    ("drift", 0, building, 45),
    ("drift_strain", NEVER, building, 73),
    ("split_range", NEVER, building, 0),
]


class Outcome(NamedTuple):
    ending: tuple
    answers: tuple
    work: int  # evaluations of a law

    def agrees_with(self, other):
        errors = np.abs(np.divide(self.answers, other.answers) - 1)
        return self.ending == other.ending and bool((errors <= BANDS).all())


def solve(beam, materials, analysis, **changes):
    """The result, and the work that it took, with some rules changed."""
    rules = structure.RULES.copy()
    for name, value in changes.items():
        rules[name] = value
    with (
        mock.patch.object(structure, "RULES", rules),
        mock.patch.object(solver, "trace", wraps=solver.trace) as trace,
    ):
        result = solver.solve(beam, materials, analysis)
    return result, trace.call_args.args[0].problem.stepping["evaluations"]


def outcome(model, **changes):
    result, work = solve(*model, **changes)
    ending = result.end_reason, result.failure_mode
    if result.event("peak") is None:  # it never carried its held loads
        return Outcome(ending, (result.held_share, 1.0, 1.0), work)
    peak = result.event("peak").load_factor
    half = replace(result, load=result.load_factor).deflection_at(peak / 2)
    return Outcome(ending, (peak, half, result.deflection[-1]), work)


def converged(model):
    return outcome(model._replace(analysis=replace(model.analysis, step_scale=0.1)), tolerance=1e-5)


@pytest.mark.parametrize(("rule", "off", "draw", "seed"), WRONG_WITHOUT)
def test_the_answer_is_wrong_without(rule, off, draw, seed):
    model = draw(seed)
    right = converged(model)
    assert outcome(model).agrees_with(right)
    assert not outcome(model, **{rule: off}).agrees_with(right)


@pytest.mark.parametrize(("rule", "off", "draw", "seed"), SLOW_WITHOUT)
def test_the_work_is_much_more_without(rule, off, draw, seed):
    model = draw(seed)
    assert outcome(model, **{rule: off}).work > MORE_WORK * outcome(model).work


def test_euler_s_load_is_missed_without_closing_in_on_the_bifurcation():
    column = Beam([20_000], Section.rectangle(200, 500), [AxialLoad(1e3)], self_weight=False)
    model = column, {"concrete": elastic(30_000)}, Analysis(second_order=True)
    euler = pytest.approx(math.pi**2 * 6.25e13 / 20_000**2 / 1e3, rel=2e-3)
    assert solve(*model)[0].load_factor[-1] == euler
    assert solve(*model, bifurcation_step=NEVER)[0].load_factor[-1] != euler


def test_rounding_decides_which_of_two_equal_spans_fails_without_an_imperfection():
    def fails_on_the_right(area, **changes):
        section = Section.rectangle(200, 500, [Bars(area, 450), Bars(area, 50, start=3500, end=6500)])
        beam = Beam([5000, 5000], section, [UniformLoad(1.0)])
        result, _ = solve(beam, {"concrete": pituba(30), "steel": steel(500)}, Analysis(), **changes)
        return result.event("failure").position > 5000

    areas = range(1500, 2600, 100)
    assert not any(fails_on_the_right(area) for area in areas)
    assert any(fails_on_the_right(area, imperfection=0) for area in areas)


def test_the_fifth_digit_of_the_deflection_at_a_target_is_wrong_without_a_closer_last_state():
    beam, materials, to_failure = laboratory(5)
    target = Target("load", 0.6 * solve(beam, materials, to_failure)[0].peak_load)

    def deflection(**changes):
        return solve(beam, materials, Analysis(history=[target]), **changes)[0].deflection[-1]

    right = pytest.approx(deflection(last_state_tolerance=1e-5), rel=1e-5)
    assert deflection() == right
    assert deflection(last_state_tolerance=1) != right


def test_a_solver_that_cannot_converge_works_much_longer_without_a_hopeless_step():
    model = laboratory(0)
    result, work = solve(*model, iterations=0)
    assert result.end_reason == "not_converged"
    assert solve(*model, iterations=0, hopeless_step=1e-20)[1] > MORE_WORK * work


def test_every_rule_has_its_beam():
    by_themselves = ["bifurcation_step", "imperfection", "last_state_tolerance", "hopeless_step"]
    tested = [rule for rule, *_ in WRONG_WITHOUT + SLOW_WITHOUT] + by_themselves
    assert sorted(tested) == sorted(field.name for field in fields(Rules))
