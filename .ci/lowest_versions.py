"""Print the lowest versions that pyproject.toml declares for users, as a list of requirements for pip."""

import sys
import tomllib
from pathlib import Path

declared = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))
project = declared["project"]
for requirement in (
    *declared["build-system"]["requires"],
    *project["dependencies"],
    *project["optional-dependencies"]["dask"],
):
    if ">=" not in requirement:
        sys.exit(f"pyproject.toml gives no lowest version of {requirement}.")
    print(requirement.replace(">=", "=="))
