"""A whole `flexura run CASE --json`: at first against release 1.0.0, and warm against the imports.

    python benchmarks/command.py [FOLDER]   (Linux or macOS)

The release comes from git, unless FOLDER holds a copy of it called flexura. The processes take turns.
Python keeps its bytecode, as it does for an installed package, so only numba's code is missing at first.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from release import CHECKOUT, release_from_git

RUN = "-m", "flexura", "run", "santos2006-ref2", "--json"
IMPORTS = "-c", "import numpy, scipy.linalg, numba"
FIRST_TURNS, WARM_TURNS = 2, 15


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float


def measure(arguments, folder, cache):
    """Of one process, with the flexura in a folder, and with its compiled code in `cache`."""
    environment = os.environ | {
        "PYTHONPATH": str(folder),
        "NUMBA_CACHE_DIR": str(cache),
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(cache.parent / "bytecode"),
    }
    start, quiet = time.perf_counter(), subprocess.DEVNULL
    command = [sys.executable, *arguments]
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, f"{arguments} failed"
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, megabytes)


def compare(title, labels, turns, pick, limit):
    """Each turn has the cost of what is compared with, and then ours."""
    theirs, ours = (Cost(*map(pick, zip(*costs, strict=True))) for costs in zip(*turns, strict=True))
    print(f"{title:26}{'elapsed':>10}{'CPU':>10}{'memory':>10}")
    for label, cost in zip(labels, (theirs, ours), strict=True):
        print(f"  {label:24}{cost.seconds:8.2f} s{cost.cpu_seconds:8.2f} s{cost.megabytes:7.0f} MB")
    ratios = ours.seconds / theirs.seconds, ours.cpu_seconds / theirs.cpu_seconds
    print(f"  {f'ratio (limit {limit})':24}{ratios[0]:8.2f}{ratios[1]:10.2f}")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        scratch = Path(scratch)
        release = Path(sys.argv[1]).resolve() if sys.argv[1:] else release_from_git(scratch)
        (here := scratch / "checkout").mkdir()
        (here / "flexura").symlink_to(CHECKOUT)  # whatever its own folder is called
        # The best turn counts, since the first also writes the bytecode.
        first = [
            [measure(RUN, release, scratch / f"release-{turn}"), measure(RUN, here, scratch / f"ours-{turn}")]
            for turn in range(FIRST_TURNS)
        ]
        warm = [
            [measure(each, here, scratch / "ours-0") for each in (IMPORTS, RUN)] for _ in range(WARM_TURNS)
        ]
    compare("First run, compiling", ("release 1.0.0", "this checkout"), first, min, 1)
    compare("Warm run", ("importing the libraries", "this checkout"), warm, statistics.median, 2)


if __name__ == "__main__":
    main()
