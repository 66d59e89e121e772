"""Run the shipped study els-map, and redraw its map and its table in docs/verdict.md.

python benchmarks/els_map.py [--jobs N] [--check]
"""

import argparse
import re
import sys
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from flexura.files import write_text
from flexura.output.style import drawing, save
from flexura.validation.studies import load_study, read_rows, run_study

DOCS = Path(__file__).parents[1] / "docs"
BLOCK = re.compile(r"(?<=<!-- els-map -->\n).*?(?=<!-- /els-map -->)", re.DOTALL)
METHODS = {
    "nbr6118": "NBR 6118",
    "oliveira": "Proposal, Oliveira",
    "costa": "Proposal, Costa",
    "jorge": "Proposal, Jorge",
}
COLUMNS = METHODS | {"ec2": "Eurocode 2"}  # an outside check on the simulation, in the table only
FCK = "concrete.fck_MPa"
GROUPS = {
    "supports": str.capitalize,
    "span_mm": lambda value: f"Span {value / 1000:g} m",
    "slenderness": lambda value: f"Span/height {value:g}",
    "steel_ratio": lambda value: f"Steel ratio {value:.1%}",
    "compression": lambda value: f"Compression steel {value:.0%} of As",
    FCK: lambda value: f"C{value:g}",
    "load_level": lambda value: f"Load {value:.0%} of the design moment",
}


def ratios(rows, method, **where):
    """The formula's deflection over the simulation's, on the beams where both give one."""
    pairs = [
        (row[f"service_{method}_mm"], row["service_fem_mm"])
        for row in rows
        if all(row[key] == value for key, value in where.items())
    ]
    return np.array([hand / simulated for hand, simulated in pairs if hand and simulated])


def levels(rows, key):
    return list(dict.fromkeys(row[key] for row in rows))


def table(rows):
    def line(label, beams=rows, **where):
        found = (ratios(beams, method, **where) for method in COLUMNS)
        return f"| {label} | {' | '.join(f'{np.median(r):.2f} ({np.mean(r < 1):.0%})' for r in found)} |"

    simulated = sum(row["service_fem_mm"] is not None for row in rows)
    lines = [
        f"Of {len(rows)} beams, {simulated} carried their service load in the simulation.",
        "",
        f"| Beams | {' | '.join(COLUMNS.values())} |",
        "|---" * (len(COLUMNS) + 1) + "|",
        f"| Number for which it is defined | {' | '.join(str(len(ratios(rows, m))) for m in COLUMNS)} |",
        line("**All**"),
        line("**C20 to C35, no compression steel**", [row for row in rows if row[FCK] <= 35], compression=0),
        *(line(label(value), **{key: value}) for key, label in GROUPS.items() for value in levels(rows, key)),
    ]
    return "\n".join(lines) + "\n"


def draw(rows):
    classes, steel, supports = (levels(rows, key) for key in (FCK, "steel_ratio", "supports"))
    with drawing(size=(10.0, 7.6)) as figure:
        grid = figure.subplots(len(METHODS), len(supports), sharex=True, sharey=True)
        for panels, (method, title) in zip(grid, METHODS.items(), strict=True):
            for axes, support in zip(panels, supports, strict=True):
                medians = np.full((len(steel), len(classes)), np.nan)
                for i, j in np.ndindex(medians.shape):
                    found = ratios(rows, method, supports=support, steel_ratio=steel[i], **{FCK: classes[j]})
                    medians[i, j] = np.median(found) if found.size else np.nan
                    text = f"{medians[i, j]:.2f}" if found.size else "–"
                    colour = "white" if abs(np.log2(medians[i, j])) > 0.6 else "black"
                    axes.text(j, i, text, ha="center", va="center", fontsize=7.5, color=colour)
                image = axes.imshow(
                    np.log2(medians), cmap="RdBu", vmin=-1, vmax=1, origin="lower", aspect="auto"
                )
                axes.set_xticks(range(len(classes)), [f"C{each:g}" for each in classes])
                axes.set_yticks(range(len(steel)), [f"{each:.1%}" for each in steel])
                axes.grid(False)
            panels[0].set_ylabel(f"{title}\nsteel ratio")
        for axes, support in zip(grid[0], supports, strict=True):
            axes.set_title(support.capitalize())
        bar = figure.colorbar(image, ax=grid, shrink=0.6, extend="both")
        ticks = (0.5, 0.7, 1.0, 1.4, 2.0)
        bar.set_ticks(np.log2(ticks), labels=[f"{each:g}" for each in ticks])
        bar.set_label("Median deflection, formula over simulation. Below 1 (red) is unsafe")
        figure.suptitle(
            f"Simulation, not test: immediate service deflection of {len(rows)} building-size beams"
        )
    return figure


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int)
    parser.add_argument(
        "--check", action="store_true", help="write nothing; fail if the table is out of date"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        summary = run_study(load_study("els-map"), folder, jobs=options.jobs)
        rows = list(read_rows(folder))
    if summary.failed:
        sys.exit("\n".join(summary.warnings))
    print(table(rows))
    page = (DOCS / "verdict.md").read_text(encoding="utf-8")
    if options.check:
        sys.exit(BLOCK.search(page)[0] != table(rows) and "docs/verdict.md is out of date.")
    image = save(draw(rows), DOCS / "images" / "els-map.png")
    Image.open(image).convert("RGB").reduce(2).quantize().save(image)  # smaller, for the repository
    write_text(DOCS / "verdict.md", BLOCK.sub(table(rows), page))


if __name__ == "__main__":
    main()
