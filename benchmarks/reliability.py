"""Reliability indices against closed forms: python benchmarks/reliability.py

This rewrites the table in docs/research-reliability.md. The exit status is 1 if a target is missed.
"""

import math
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import stats

from flexura.output.document import Column, Table
from flexura.validation.studies import reliability, run_study
from flexura.validation.studies.distributions import Scatter
from flexura.validation.studies.importance import ImportanceSample

MANUAL = Path(__file__).parents[1] / "docs" / "research-reliability.md"
BLOCK = re.compile(r"(<!-- reliability -->).*?(<!-- /reliability -->)", re.DOTALL)
RUNS, SEEDS = 5000, 40
TARGETS = {2.0: 0.05, 3.8: 0.1}  # the largest error of each β
tail = stats.norm.sf
# Of standard normal variables: the margin, their number, and the probability that it is negative.
FUNCTIONS = {
    "A plane, 3 inputs": (lambda u: 2 - u.sum(0) / 3**0.5, 3, tail(2)),
    "A plane, 5 inputs": (lambda u: 3.8 - u.sum(0) / 5**0.5, 5, tail(3.8)),
    "A plane, 20 inputs": (lambda u: 3.8 - u.sum(0) / 20**0.5, 20, tail(3.8)),
    "A far plane": (lambda u: 5.2 - u[0], 5, tail(5.2)),
    "Two ways to fail": (lambda u: np.minimum(3.9 - u[0], 50 * (4 + u[1])), 6, tail(3.9) + tail(4)),
    "Outside a circle": (lambda u: 4.3 - np.hypot(u[0], u[1]), 4, math.exp(-(4.3**2) / 2)),
    "Two conditions at once": (lambda u: np.maximum(2.4 - u[0], 2.4 - u[1]), 6, tail(2.4) ** 2),
    "A margin with no slope": (lambda u: np.sign(3.8 - u.sum(0) / 6**0.5), 6, tail(3.8)),
}


def of_function(margin, size, runs, seed):
    """Importance sampling of a function of standard normal variables, as a study does it."""
    design = ImportanceSample([Scatter("u", "normal", 0, 1)] * size, runs, seed, (), ())

    def margins(numbers):
        return margin(stats.norm.ppf(np.clip([design.point(run) for run in numbers], 1e-16, 1 - 1e-16)).T)

    while design.aimed < runs:
        found = margins(range(1, design.aimed + 1))
        design.aim(found < 0, found)
    counted = range(design.searching + 1, runs + 1)
    weights, typical = (np.array([*map(each, counted)]) for each in (design.weight, design.is_typical))
    return reliability.from_weights("", margins(counted) < 0, np.zeros(len(counted), bool), weights, typical)


def of_beam(beta):
    """An elastic beam deflects P·L³/(48·E·I), which is lognormal if P and E are."""
    of_load, of_modulus = math.log(1 + 0.25**2), math.log(1 + 0.1**2)
    median = 20e3 * 5000**3 / (48 * 6.25e13) * math.exp((of_modulus - of_load) / 2)
    limit = median * math.exp(beta * math.sqrt(of_load + of_modulus))
    study = {
        "case": "reference-beam",
        "method": "importance_sampling",
        "runs": RUNS,
        "limit_state": f"{limit} mm - ultimate_deflection",
        "set": {"concrete.model": "elastic", "analysis.until": "load", "bars": []},
        "vary": {
            "loads[1].value": {"distribution": "lognormal", "mean": "20 kN", "cov": 0.25},
            "concrete.Ec": {"distribution": "lognormal", "mean": "30 GPa", "cov": 0.1},
        },
    }
    with tempfile.TemporaryDirectory() as folder:
        return run_study(study, folder).reliability


def row(name, beta, found):
    covered = sum(each.beta_interval[0] <= beta <= each.beta_interval[1] for each in found)
    return name, beta, max(abs(each.beta - beta) for each in found), f"{covered} of {len(found)}"


def main():
    rows = [row("A simulated elastic beam", beta, [of_beam(beta)]) for beta in TARGETS]
    for name, (margin, size, probability) in FUNCTIONS.items():
        found = [of_function(margin, size, RUNS, seed) for seed in range(SEEDS)]
        rows.append(row(name, stats.norm.isf(probability), found))
    columns = Column("Limit state"), Column("Exact β", ".2f"), Column("Largest error", ".3f")
    table = Table("", [*columns, Column("Seeds whose interval holds it")], rows).markdown()
    text = f"`python benchmarks/reliability.py` sets {RUNS:,} runs against closed forms:\n\n{table}"
    page = BLOCK.sub(rf"\1\n{text}\n\2", MANUAL.read_text(encoding="utf-8"))
    MANUAL.write_text(page, encoding="utf-8", newline="\n")
    print(table)
    return int(any(error > TARGETS[2.0 if beta < 3 else 3.8] for _, beta, error, _ in rows))


if __name__ == "__main__":
    sys.exit(main())
