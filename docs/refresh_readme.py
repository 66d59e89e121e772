"""Copy the headline errors from validation.md into the README: python docs/refresh_readme.py

It rewrites what stands between <!-- headlines --> and <!-- /headlines -->, and simulates nothing.
docs/refresh.py ends by calling it.
"""

import re
from pathlib import Path

README = Path(__file__).parents[1] / "README.md"
VALIDATION = Path(__file__).with_name("validation.md")
BLOCK = re.compile(r"(?<=<!-- headlines -->\n).*?(?=<!-- /headlines -->)", re.DOTALL)
# The README's words for each table of tests.
PEAK_LOADS = {
    "flexure": "bending",
    "flexure_light": "bending, with very little steel",
    "shear_slender": "shear, in slender beams without stirrups",
    "shear_stirrups": "shear, with stirrups",
    "shear_short": "shear, in short spans",
    "shear_frp_bars": "shear, with FRP bars",
    "columns": "columns",
}


def section(page: str, heading: str) -> str:
    return page.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def row(text: str, start: str) -> dict[str, str]:
    """The first row of a table in `text` that begins with `start`, by the headings of its columns."""
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        headings, *lines = table.splitlines()
        for line in lines:
            if line.startswith(f"| {start} |"):
                names, cells = ([cell.strip() for cell in each.split("|")] for each in (headings, line))
                return dict(zip(names, cells, strict=True))
    raise LookupError(f"{VALIDATION.name} has no row that begins with '{start}'.")


def headlines(page: str) -> str:
    """The README's table, from the text of validation.md."""
    tables, failure = section(page, "Tables of tests"), section(page, "Failure deflection")
    found = {f"Peak load: {words}": row(tables, name) for name, words in PEAK_LOADS.items()}
    found["Peak load: beams strengthened with bonded FRP"] = row(page, "`aci440`, the default")
    found["Deflection at 40% of the peak load: the bundled curves"] = row(page, "All | Deflection at 40%")
    rows = [(label, each["Beams"], each["Median error"]) for label, each in found.items()]
    cleaner = row(page, "All eight: median error")["Deflection at half of the measured peak"]
    rows.append(("Deflection at half of the peak load: tests with measured materials", "8", cleaner))
    count = len(re.findall(r"^\| \w+\d{4}-", failure, re.MULTILINE))
    error = row(failure, "Median error")["Ratio"]
    rows.append(("Deflection at failure: the bundled curves that reach it", str(count), error))
    lines = [("Result and kind of test", "Tests", "Median error"), ("---", "---:", "---:"), *rows]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def refreshed() -> str:
    """The text that the README should have."""
    table = headlines(VALIDATION.read_text(encoding="utf-8"))
    return BLOCK.sub(table, README.read_text(encoding="utf-8"))


def main() -> None:
    README.write_text(refreshed(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
