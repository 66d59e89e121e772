"""How the simulation's fitted constants change its error: python benchmarks/constants.py [FOLDER]

It takes the bundled beams that have curves, or the cases of a folder. "Out of sample" predicts each test
programme with the value that fits the others best, by least squares on ln(predicted/measured).
"""

import sys
from pathlib import Path

import numpy as np

from flexura.cases import bundled, load

PEAK, DEFLECTION = 0, 1


def stiffening(case, share):
    return {"analysis.tension_stiffening": share}


def shrinkage(case, share):
    return {"concrete.ft": share * case.value("concrete.ft")}


def hardening(case, ratio):
    return {"steel.fu": ratio * case.value("steel.fy")} if "steel" in case.materials else {}


def mean_yield(case, ratio):
    graded = "steel" in case.materials and case.value("steel.grade")
    return {"steel.fy": ratio * case.nominal.bars["steel"].fyk} if graded else {}


LEVERS = {
    "tension stiffening": (stiffening, DEFLECTION, (0, 0.1, 0.1875, 0.25, 0.375)),
    "share of ft left by shrinkage": (shrinkage, DEFLECTION, (0.6, 0.8, 1.0)),
    "fu/fy": (hardening, PEAK, (1.05, 1.15, 1.25, 1.35)),
    "mean over nominal fy": (mean_yield, PEAK, (1.0, 1.06, 1.12, 1.18)),
}


def ratios(case):
    """Simulated over measured: the peak load, and the deflection at half of the measured peak."""
    result, half = case.run(), case.measured.peak_load / 2
    return result.peak_load / (2 * half), result.deflection_at(half) / case.measured.deflection_at(half)


def main():
    names = sorted(Path(sys.argv[1]).glob("*.toml")) if sys.argv[1:] else bundled()
    cases = [case for name in names if (case := load(name)).measured]
    programmes = np.array([case.info.get("programme", case.id) for case in cases])
    print(f"{len(cases)} beams of {len(set(programmes))} programmes. Median error (median ratio):")
    for name, (change, quantity, values) in LEVERS.items():
        found = np.array([[ratios(c.with_values(change(c, v)))[quantity] for c in cases] for v in values])
        picks = [(np.log(found[:, programmes != own]) ** 2).sum(axis=1).argmin() for own in programmes]
        print(f"{name}, in {'peak load' if quantity == PEAK else 'deflection at half of the peak'}")
        for label, row in (
            *zip(values, found, strict=True),
            ("out of sample", found[picks, range(len(cases))]),
        ):
            print(f"  {label:>14}  {np.median(abs(row - 1)):6.1%} ({np.median(row):.2f})")
        print(f"  the folds pick {sorted({values[pick] for pick in picks})}")


if __name__ == "__main__":
    main()
