"""Bring the manual's validation figures up to date: python docs/refresh.py [FOLDER]

It rewrites what stands between <!-- validate:NAME --> and <!-- /validate --> in any page, redraws the
pictures, copies the headline errors into the README, and lowers the limits of
tests/data/accuracy_limits.json where the simulation has improved.
FOLDER holds the tables of tests that do not ship. Without it, their rows stay as they are.
"""

import json
import math
import re
import statistics
import sys
from pathlib import Path

from flexura.output.validation import peak_tables, text
from flexura.output.validation.tables import validation_tables
from flexura.output.validation.verdict_tables import verdict_tables
from flexura.validation import Validation, validate

DOCS = Path(__file__).parent
PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]
LIMITS = DOCS.parent / "tests" / "data" / "accuracy_limits.json"
BLOCK = re.compile(r"(<!-- validate:(\w+) -->)(.*?)(<!-- /validate -->)", re.DOTALL)
NOT_SHIPPED = ("shear_stirrups", "shear_short", "shear_frp_bars", "flexure", "columns")

# The curves that seem to run to failure.
TO_FAILURE = (
    *("barros2007-r1", "barros2007-r2", "barros2007-r3", "brixner2017-v01"),
    *("oliveira2021-vc1", "ribeiro2013-v2", "santos2006-ref1", "santos2006-ref2"),
)


def failure_ratios(validation: Validation) -> dict[str, float]:
    """Simulated over measured failure deflection."""
    beams = (beam for beam in validation.tested if beam.id in TO_FAILURE)
    return {beam.id: beam.simulated.deflection.max() / beam.measured.deflection.max() for beam in beams}


def failure_deflection(validation: Validation) -> str:
    ratios = failure_ratios(validation)
    rows = [f"| {name} | {ratio:.2f} |" for name, ratio in ratios.items()]
    error = statistics.median(abs(ratio - 1) for ratio in ratios.values())
    return "\n".join(["| Beam | Ratio |", "| --- | ---: |", *rows, f"| Median error | {error:.1%} |"])


def peaks(tables: dict[str, Validation]) -> str:
    """The rows of these tables of tests, then those that the page has of the others."""
    table = peak_tables.overview(tables)
    page = (DOCS / "validation.md").read_text(encoding="utf-8")
    (written,) = (found[2] for found in BLOCK.findall(page) if found[1] == "peaks")
    others = [name for name in NOT_SHIPPED if name not in tables]
    kept = [row for name in others for row in written.splitlines() if row.startswith(f"| {name} |")]
    return "\n".join([table.title, "", table.markdown(), *kept])


def blocks(validation: Validation) -> dict[str, str]:
    """The Markdown for each name that a marker may carry."""
    verdict = validation.verdict
    tables = validation_tables(validation) | verdict_tables(verdict, validation.methods)
    return {name: f"{table.title}\n\n{table.markdown()}" for name, table in tables.items()} | {
        "peaks": peaks(validation.tables),
        "failure_deflection": failure_deflection(validation),
        "scope": text.scope(validation),
        "definitions": text.DEFINITIONS,
        "audit": text.audit(verdict),
        "refit_method": text.refit_method(verdict),
        "long_term_method": text.long_term_method(verdict),
        "findings": "\n".join(f"- {finding}" for finding in text.findings(verdict)),
    }


def accuracy(validation: Validation) -> dict[str, float]:
    """The simulation's statistics that must not grow."""
    found = {"peak load": validation.peak()}
    found |= {f"deflection at {share:.0%}": validation.deflection("fem", share) for share in (0.4, 0.5, 0.6)}
    return {
        f"{quantity}, {name}": value
        for quantity, each in found.items()
        for name, value in (("median error", each.median_error), ("CoV", each.cov))
    }


def main(folder: str | None = None) -> None:
    import refresh_readme

    from flexura.output.style import save
    from flexura.output.validation.figures import draw_capacity, draw_parity, draw_trends

    validation = validate()
    fresh = blocks(validation)
    if folder:
        others = validate([Path(folder) / f"{name}.csv" for name in NOT_SHIPPED])
        print(*others.problems, *text.mishaps(others), sep="\n")
        fresh["peaks"] = peaks(validation.tables | others.tables)
    for page in PAGES:
        old = page.read_text(encoding="utf-8")
        if (new := BLOCK.sub(lambda found: f"{found[1]}\n{fresh[found[2]]}\n{found[4]}", old)) != old:
            page.write_text(new, encoding="utf-8", newline="\n")
    refresh_readme.main()
    save(draw_parity(validation), DOCS / "images" / "predicted-against-measured.png")
    save(draw_capacity(validation.verdict), DOCS / "images" / "capacity.png")
    save(draw_trends(validation.verdict), DOCS / "images" / "trends.png")
    limits = json.loads(LIMITS.read_text()) if LIMITS.exists() else {}
    for name, value in accuracy(validation).items():
        # Half a thousandth is left for the rounding errors of other machines.
        limits[name] = min(limits.get(name, math.inf), math.ceil(1000 * value + 0.5) / 1000)
        if value > limits[name]:
            print(f"Worse: {name} is {value:.3f}, above its limit of {limits[name]}.")
    LIMITS.write_text(json.dumps(limits, indent=2) + "\n", newline="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
