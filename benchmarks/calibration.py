"""Does calibration find the values that made a noise-free curve, from five times too high and too low?

    python benchmarks/calibration.py [WORD...]    # only the rows whose test or values have every word

Every range is the default one. It prints the table of docs/research-calibration.md.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from flexura import InputError, cases
from flexura.validation.calibration import StressStrain, calibrate

OFF = 5.0
RECOVERED = 0.01  # of the true value
POINTS = 80

# It cracks, yields, hardens and crushes. Gf is large enough to count at this depth.
BEAM = """
format = 1
beam = { spans = ["3 m"], self_weight = false }
section = { width = "200 mm", height = "300 mm" }
bars = [{ area = "600 mm2", depth = "260 mm" }]
stirrups = { diameter = "10 mm", spacing = "7 cm", fy = "500 MPa" }
loads = [{ type = "point", value = "10 kN", at = "1.5 m" }]
concrete = { fcm = "35 MPa", Ec = "32 GPa", ft = "3 MPa", Gf = "0.15 N/mm" }
steel = { fy = "500 MPa", Es = "200 GPa", fu = "620 MPa", strain_at_fu = 0.08 }
analysis = { hinge_length = "300 mm" }
"""
OWN = "concrete.parameters."
IN_TENSION = ["concrete.Ec", "concrete.ft", "concrete.Gf", OWN + "A1", OWN + "B1", OWN + "Y01"]
IN_COMPRESSION = ["concrete.fcm", "concrete.Ec", OWN + "A2", OWN + "B2", OWN + "Y02"]
OF_STEEL = ["steel.fy", "steel.Es", "steel.fu", "steel.strain_at_fu"]
OF_BEAM = [*dict.fromkeys(IN_COMPRESSION + IN_TENSION), OWN + "beta1", OWN + "beta2", *OF_STEEL]
ROWS = [
    *((["beam"], [path]) for path in [*OF_BEAM, "analysis.hinge_length"]),
    *((["cylinder"], [path]) for path in [*IN_COMPRESSION, OWN + "beta2"]),
    *((["tie"], [path]) for path in [*IN_TENSION, OWN + "beta1"]),
    *((["bar"], [path]) for path in OF_STEEL),
    (["cylinder"], ["concrete.Ec", OWN + "A2", OWN + "B2", OWN + "Y02"]),
    (["tie"], ["concrete.Ec", "concrete.ft", "concrete.Gf"]),
    (["bar"], OF_STEEL),
    (["beam"], ["concrete.Ec", "concrete.ft", "steel.fy"]),
    (["beam"], ["steel.fy", "steel.fu", "analysis.hinge_length"]),
    (["cylinder", "beam"], ["concrete.fcm", "concrete.Ec", "steel.fy", "analysis.hinge_length"]),
]
STRAINS = {"cylinder": ("concrete", -0.006), "tie": ("concrete", 0.001), "bar": ("steel", 0.09)}


def true_case(paths):
    """The beam, with each of these values written out."""
    case = cases.loads(BEAM).with_values({"concrete.permanent_strains": any("beta" in p for p in paths)})
    return case.with_values({path: case.value(path) for path in paths})


def records(case, tests, folder):
    """The keywords of `calibrate` for the curves of this case."""
    made = {"curves": [], "stress_strain": []}
    for test in tests:
        if test == "beam":
            result, file = case.run(), Path(folder) / "beam.csv"
            x = result.deflection[-1] * np.linspace(0, 1, POINTS) ** 1.5
            points = np.column_stack([x, np.interp(x, result.deflection, result.load)])
            np.savetxt(file, points, delimiter=",", header="deflection (mm),load (N)", comments="")
            made["curves"].append(file)
        else:
            material, end = STRAINS[test]
            strain = end * np.linspace(0, 1, 5 * POINTS) ** 1.5
            made["stress_strain"].append(
                StressStrain(strain, case.materials[material].respond(strain).stress)
            )
    return made


def far_start(case, paths, factor):
    """Each value times the factor, wherever the case accepts that. None if it accepts none."""
    start = case
    for path in [*paths, *paths]:  # twice, since fy may have to wait for fu
        try:
            start = start.with_values({path: factor * case.value(path)})
        except InputError:
            continue
    return None if start is case else start


def recover(tests, paths, factor):
    """The fit from a far start and the true values, or None if the case refuses that start."""
    case = true_case(paths)
    if (start := far_start(case, paths, factor)) is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        return calibrate(start, paths, **records(case, tests, folder)), {p: case.value(p) for p in paths}


def main(words):
    print("| Test | Values | From 5 times | From a fifth | Evaluations | Seconds |")
    print("|---|---|---:|---:|---:|---:|")
    true_case([]).run()
    missed = 0
    for tests, paths in ROWS:
        label = f"{' and '.join(tests)} | {', '.join(path.rpartition('.')[2] for path in paths)}"
        if not all(word in label for word in words):
            continue
        cells, evaluations, seconds = [], 0, 0.0
        for factor in (OFF, 1 / OFF):
            began = time.process_time()
            if (found := recover(tests, paths, factor)) is None:
                cells.append("refused")
                continue
            fit, truth = found
            error = max(abs(fit.values[path] / truth[path] - 1) for path in paths)
            doubted = any(each.doubt for each in fit.estimates.values())
            missed += error > RECOVERED
            cells.append(f"{error:.2%}" + ", no interval" * doubted)
            evaluations, seconds = (
                max(evaluations, fit.evaluations),
                max(seconds, time.process_time() - began),
            )
        print(f"| {label} | {' | '.join(cells)} | {evaluations} | {seconds:.1f} |", flush=True)
    print(f"\n{missed} fit(s) missed a true value by more than {RECOVERED:.0%}.")


if __name__ == "__main__":
    main(sys.argv[1:])
