"""Tutorial 2: fit a law to a cylinder test, and a beam to its load-deflection curve, past their peaks.

From the command line, the second fit is:

    flexura calibrate santos2006-ref1 --fit "steel.fy=400 MPa..700 MPa" --fit analysis.hinge_length
"""

from pathlib import Path

import numpy as np

from flexura.cases import load
from flexura.cases.plugins import load_plugins
from flexura.validation.calibration import StressStrain, calibrate, calibrate_material, calibrated


def report(fit):
    print(f"Error: {fit.error_before:.1%} of the peak before, {fit.error_after:.1%} after")
    for name, each in fit.estimates.items():
        certainty = "95%: {:.4g} to {:.4g}".format(*each.interval) if each.interval else each.doubt
        print(f"  {name} = {each.value:.4g} ({certainty})")


load_plugins(Path(__file__).with_name("my_concrete.py"))
case = load("reference-beam").with_values({"concrete.model": "my_concrete"})

# A made-up cylinder test, so that the answer is known. For a real one, use read_stress_strain(path).
truth = {"concrete.fcm": 41.0, "concrete.Ec": 34_000.0, "concrete.parameters.brittleness": 6.0}
strain = np.linspace(0.0, -0.005, 80)
stress = case.with_values(truth).materials["concrete"].respond(strain).stress
cylinder = StressStrain(strain, stress + np.random.default_rng(1).normal(0.0, 0.5, 80), "cylinder")

# A test in compression says nothing about ft, and the fit says so.
law_fit = calibrate_material(case, [cylinder], [*truth, "concrete.ft"])
report(law_fit)

# A real test, up to its failure. The hinge length shapes the falling branch, and starts from its default.
# A value may come with the range to search. To fit a cylinder in the same call, add compression=[path].
beam = load("santos2006-ref1")
beam_fit = calibrate(beam, {"steel.fy": ("400 MPa", "700 MPa"), "analysis.hinge_length": None})
report(beam_fit)
Path("calibrated.toml").write_text(calibrated(beam, beam_fit).to_toml(), encoding="utf-8")
