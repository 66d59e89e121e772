"""Fit the simulation's shear resistance to tables of tests: python benchmarks/shear_fit.py [FOLDER]

It takes the folder's shear_*.csv and columns.csv, or else the bundled table, which settles only `concrete`.
Each beam is simulated once without the check, which then only cuts that curve.
"Left out" predicts each programme (`info.programme`) with constants fitted to all the others.
"""

import sys
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from flexura import fem
from flexura.cases import library
from flexura.cases.table import load_table
from flexura.codes.shear.cracks import Demand
from flexura.codes.shear.failure import ShearCheck
from flexura.codes.shear.resistance import FITTED, Constants
from flexura.fem.failure import first_exceeded

LOWEST, HIGHEST = Constants(0.5, 0.5, 0.1, 2.0), Constants(2.0, 2.5, 0.5, 3.0)
LEVELS = np.linspace(0.02, 1.0, 24) ** 1.5  # shares of the peak in bending, at which the fit looks
SCATTER = 0.1  # a larger error counts by its size and not its square, since the tables hold some slips
WRONG_MODE = 0.7  # the weight of the shear resistance to spare, where a test failed in shear and we do not
BANDS = {
    "d (mm)": ("d", (200, 300, 500, 800)),
    "fc (MPa)": ("fc", (25, 40, 70)),
    "a/d": ("slenderness", (0.75, 1.25, 1.75, 2.25)),
}


class Test:
    def __init__(self, table, case):
        result = fem.solve(case.beam, case.materials, case.analysis)
        self.table, self.programme = table, (table, case.info.get("programme", case.id))
        self.beam, self.diagrams, self.load = case.beam, result.diagrams, result.load
        self.check = ShearCheck.from_materials(case.materials, case.analysis.aggregate_size)
        self.peak, self.mode = case.measured_peak_load, case.measured_failure_mode

    def predict(self, constants):
        """The peak over the measured one, and whether shear ends the curve, as a simulation finds them."""
        cracks = self.check._cracks(self.beam, constants)
        found = first_exceeded(cracks.x, cracks.under(self.diagrams).utilisation(constants))
        steps = np.arange(len(self.load))
        loads = np.interp(np.minimum(steps, found[0]), steps, self.load) if found else self.load
        return loads.max() / self.peak, bool(found)

    def worst_crack(self):
        """The loads of LEVELS over the measured peak, and the demand there on the crack that is used most."""
        demand = self.check._cracks(self.beam, HIGHEST).under(self.diagrams)
        reached = np.maximum.accumulate(self.load)
        rising = np.unique(reached, return_index=True)[1]
        worst, loads = demand.utilisation()[rising[-1]].argmax(), LEVELS * reached[-1]
        rows = (each[rising, worst] for each in np.broadcast_arrays(*demand))
        return loads / self.peak, *(np.interp(loads, reached[rising], row) for row in rows)


def weights(tests):
    """Each table counts as the root of its size, and within it each programme as the root of its own."""
    programmes, tables = Counter(test.programme for test in tests), Counter(test.table for test in tests)
    shares, totals = [programmes[test.programme] ** -0.5 for test in tests], Counter()
    for test, share in zip(tests, shares, strict=True):
        totals[test.table] += share
    return np.array(
        [tables[t.table] ** 0.5 * s / totals[t.table] for t, s in zip(tests, shares, strict=True)]
    )


def fit(tests, cracks):
    """Robust least squares on ln(predicted/measured). `cracks` stacks the tests' `worst_crack`."""
    ratios, demand = cracks[:, 0], Demand(*cracks[:, 1:].swapaxes(0, 1))
    sheared, scale = np.array([test.mode == "shear" for test in tests]), np.sqrt(weights(tests))

    def misfit(values):
        used = np.maximum.accumulate(demand.utilisation(Constants(*values)), axis=1)
        passed = np.clip((1 - used[:, :-1]) / (np.diff(used) + 1e-12), 0.0, 1.0)
        error = np.log(ratios[:, 0] + (passed * np.diff(ratios)).sum(axis=1))
        error -= WRONG_MODE * sheared * np.log(np.clip(used[:, -1], 0.1, 1.0))
        return scale * error / np.sqrt(1 + np.hypot(1, error / SCATTER))

    found = least_squares(
        misfit, FITTED, bounds=(LOWEST, HIGHEST), x_scale=FITTED, ftol=1e-6, method="dogbox"
    )
    return Constants(*found.x.tolist())


def report(title, tests, predictions):
    ratio, sheared = np.array(predictions).T
    tables, modes = np.array([test.table for test in tests]), np.array([test.mode or "" for test in tests])
    print(f"\n{title:<24}tests  median ratio  median error  over 1.5  right mode")
    for table in dict.fromkeys(tables):
        own = ratio[tables == table]
        right = (sheared == (modes == "shear"))[(tables == table) & (modes != "")]
        print(
            f"  {table:<22}{len(own):5}{np.median(own):14.2f}{np.median(abs(own - 1)):14.1%}"
            f"{np.mean(own > 1.5):10.1%}{np.mean(right):12.0%}"
        )


def trends(tests, cracks, ratio):
    demand, tables = Demand(*cracks[:, 1:, -1].T), np.array([test.table for test in tests])
    for label, (name, edges) in BANDS.items():
        print(f"\nMedian ratio (tests), left out, by {label} split at {edges}")
        bands = np.digitize(getattr(demand, name), edges)
        for table in dict.fromkeys(tables):
            groups = (ratio[(tables == table) & (bands == band)] for band in range(len(edges) + 1))
            cells = (f"{np.median(own):.2f} ({len(own)})" if len(own) else "" for own in groups)
            print(f"  {table:<18}" + "".join(f"{cell:>12}" for cell in cells))


def main():
    folder = Path(sys.argv[1]) if sys.argv[1:] else library.find_table("shear_slender").parent
    tests = []
    for path in [*sorted(folder.glob("shear_*.csv")), *folder.glob("columns.csv")]:
        table = load_table(path)
        for problem in table.problems:
            print(problem)
        tests += [Test(path.stem, case) for case in table]
    if not tests:
        sys.exit(f"{folder} has no shear_*.csv or columns.csv with a test in it.")
    cracks = np.array([test.worst_crack() for test in tests])
    folds = {}
    for programme in dict.fromkeys(test.programme for test in tests):
        others = [n for n, test in enumerate(tests) if test.programme != programme]
        folds[programme] = fit([tests[n] for n in others], cracks[others])
    refitted = fit(tests, cracks)

    print(f"{len(tests)} tests of {len(folds)} programmes\n{'':10}shipped  refitted  with one left out")
    for n, name in enumerate(Constants._fields):
        values = [each[n] for each in folds.values()]
        print(f"{name:<10}{FITTED[n]:7.3f}{refitted[n]:10.3f}  {min(values):.3f} to {max(values):.3f}")
    left_out = [test.predict(folds[test.programme]) for test in tests]
    report("As shipped", tests, [test.predict(FITTED) for test in tests])
    report("Refitted, in sample", tests, [test.predict(refitted) for test in tests])
    report("Left out", tests, left_out)
    trends(tests, cracks, np.array(left_out)[:, 0])


if __name__ == "__main__":
    main()
