"""Answer the thesis's two open questions on the shipped study els-questions, and rewrite docs/verdict.md.

python benchmarks/els_questions.py [--check]
"""

import argparse
import functools
import math
import re
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from flexura.codes.deflection import proposal, refit
from flexura.files import write_text
from flexura.validation.formulas.fit import fit_to
from flexura.validation.formulas.job import find_formula, ranges_of
from flexura.validation.formulas.notes import UNIDENTIFIED
from flexura.validation.formulas.sample import sample_of

PAGE = Path(__file__).parents[1] / "docs" / "verdict.md"
BLOCK = re.compile(r"(<!-- els-questions:(\w+) -->\n).*?(<!-- /els-questions -->)", re.DOTALL)
JORGE, NBR, EC2 = map(find_formula, ("jorge", "nbr6118", "ec2"))
SECTION_MR = find_formula("els_refit").with_constants(c=1)  # Jorge's A, with Mr = fctm·Ic/yt
ORDINARY, HIGH = (20, 35), (55, 90)
RANGES = {"K": (0, 100), "c": (0.05, 5)}
SHARES = (0, 0.5, 1)  # of compression steel


@functools.cache
def sample():
    found = sample_of("els-questions")
    if found.left_out:
        sys.exit(f"Beams were left out: {found.left_out}")
    return found


def beams(classes, compression=0, least_steel=0.0, height=None):
    def wanted(span):
        section = span.section
        return (
            classes[0] <= span.fck <= classes[1]
            and round(section.compression_area / section.tension_area, 1) == compression
            and round(section.tension_area / section.area, 4) >= least_steel
            and height in (None, round(section.height))
        )

    return tuple(beam for beam in sample().beams if wanted(beam.span))


@functools.cache
def fit(formula, chosen, names="K", group=None):
    ranges = ranges_of(formula, {name: RANGES[name] for name in names})
    found = fit_to(formula, ranges, sample()._replace(beams=chosen), group)
    if found.left_out:
        sys.exit(f"Beams were left out: {found.left_out}")
    return found


def ratios(formula, chosen):
    return np.exp([beam.log_ratio(formula) for beam in chosen])


def spread(values):
    return f"{np.median(values):.2f} ({min(values):.2f} to {max(values):.2f})"


def constant(found, name="K", interval=True):
    each, digits = found.constants[name], 1 if name == "K" else 2
    code = each.doubt and each.doubt.code
    if interval and code in UNIDENTIFIED:
        return "not identified"
    value = f"{each.value:.{digits}f}{'†' * (code == 'constant_at_edge')}"
    return f"{value} ({each.interval[0]:.{digits}f} to {each.interval[1]:.{digits}f})" if interval else value


def markdown(header, rows):
    lines = header, ["---"] + ["---:"] * (len(header) - 1), *rows
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def by_class():
    rows = []
    for fck in sorted({beam.span.fck for beam in sample().beams}):
        every, heavier = beams((fck, fck)), beams((fck, fck), least_steel=0.01)
        moments = [proposal.cracking_moment(beam.span) / refit.section_moment(beam.span) for beam in every]
        others = (spread(ratios(each, heavier)) for each in (JORGE, NBR, EC2))
        rows.append([f"C{fck:g}", spread(moments), spread(ratios(JORGE, every)), *others])
    heavy = (f"{name}, from 1% of steel" for name in ("Jorge", "NBR 6118", "Eurocode 2"))
    return markdown(["Class", "Its Mr over fctm·Ic/yt", "Jorge, all beams", *heavy], rows)


def refits():
    rows = []
    for classes in (ORDINARY, HIGH):
        chosen, label = beams(classes), "C{} to C{}".format(*classes)
        own, section, both = fit(JORGE, chosen), fit(SECTION_MR, chosen), fit(SECTION_MR, chosen, "Kc")
        for moment, K, accuracy in (
            ("its own", "35.5", own.given),
            ("its own", constant(own), own.out_of_sample),
            ("fctm·Ic/yt", "35.5", section.given),
            ("fctm·Ic/yt", constant(section), section.out_of_sample),
            (f"c = {constant(both, 'c')}", constant(both), both.out_of_sample),
        ):
            safety = accuracy.safety
            figures = (
                f"{each:.2f}" for each in (accuracy.statistics.median, accuracy.scatter, safety.factor.value)
            )
            rows.append([label, moment, K, *figures, f"{safety.covered} of {safety.count}"])
    return markdown(
        ["Classes", "Mr", "K", "Median ratio", "Scatter", "Safety factor", "Safe out of sample"], rows
    )


def stiffening(share):
    """Each beam's simulated deflection over that of its twin without compression steel."""
    twins = zip(beams(ORDINARY, share), beams(ORDINARY), strict=True)
    return [beam.deflection / twin.deflection for beam, twin in twins]


def by_compression():
    def row(label, cell):
        return [label, *(cell(beams(ORDINARY, share)) for share in SHARES)]

    def against(deflection):
        """K, were the reference deflections these."""
        return lambda chosen: constant(
            fit(JORGE, tuple(replace(beam, deflection=deflection(beam)) for beam in chosen)), interval=False
        )

    rows = [
        ["Simulated deflection over that without", "1", *(spread(stiffening(each)) for each in SHARES[1:])],
        row("K, with its own Mr", lambda chosen: constant(fit(JORGE, chosen))),
        row("Scatter with K = 35.5", lambda chosen: f"{fit(JORGE, chosen).given.scatter:.2f}"),
        row(
            "Scatter with that K, out of sample",
            lambda chosen: f"{fit(JORGE, chosen).out_of_sample.scatter:.2f}",
        ),
        row("K, with Mr = fctm·Ic/yt", lambda chosen: constant(fit(SECTION_MR, chosen))),
        row(
            "K, fitted to Eurocode 2 instead",
            against(lambda beam: beam.deflection * math.exp(beam.log_ratio(EC2))),
        ),
        row("K, if beams deflect 10% less than simulated", against(lambda beam: 0.9 * beam.deflection)),
        row("K, if they deflect 10% more", against(lambda beam: 1.1 * beam.deflection)),
        ["K for C55 to C90", *(constant(fit(JORGE, beams(HIGH, share))) for share in SHARES)],
    ]
    for height in heights():
        rows.append(
            [
                f"K for a height of {height} mm",
                *(constant(at_height(height, each), interval=False) for each in SHARES),
            ]
        )
    return markdown(["A′s/As", *(f"{share:.0%}" for share in SHARES)], rows)


def heights():
    return sorted({round(beam.span.section.height) for beam in sample().beams})


def at_height(height, share):
    return fit(JORGE, beams(ORDINARY, share, height=height), group="span")  # so few groups spare the folds


def answers():
    ordinary, high = (ratios(JORGE, beams(classes)) for classes in (ORDINARY, HIGH))
    without, equal = (fit(JORGE, beams(ORDINARY, share)).constants["K"].value for share in (0, 1))
    sizes = [at_height(height, 0).constants["K"].value for height in heights()]
    return (
        "- **Does the proposal hold for high-strength concrete? No, and it hardly holds for ordinary "
        f"concrete.** From C55 to C90 it gives {high.min():.2f} to {high.max():.1f} times the simulated "
        f"deflection, and too little for {np.mean(high < 1):.0%} of the beams. In its own classes it gives "
        f"{ordinary.min():.2f} to {ordinary.max():.1f} times, and too little for "
        f"{np.mean(ordinary < 1):.0%}. The lowest of these ratios owe something to the simulation's own "
        "error. Strength widens the scatter, and [neither another K nor another cracking moment mends it]"
        "(#high-strength-concrete).\n"
        f"- **Does K change with compression steel? It rises,** from about {without:.0f} with none to "
        f"{equal:.0f} with as much as the tension steel. [That is not worth a rule](#compression-steel): "
        f"the beam's size alone moves K from {min(sizes):.0f} to {max(sizes):.0f} or more, and the new K "
        "gains nothing out of sample."
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing; fail if the page is out of date")
    options = parser.parse_args()
    blocks = {each.__name__: each() for each in (by_class, refits, by_compression, answers)}
    print(*blocks.values(), sep="\n\n")
    page = PAGE.read_text(encoding="utf-8")
    fresh = BLOCK.sub(lambda found: f"{found[1]}{blocks[found[2]]}\n{found[3]}", page)
    if options.check:
        sys.exit(fresh != page and "docs/verdict.md is out of date.")
    write_text(PAGE, fresh)


if __name__ == "__main__":
    main()
